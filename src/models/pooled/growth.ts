// How a tail grows with the horizon. Each day after tomorrow adds a square to that of tomorrow's quantile q:
//
//   q_h^2 = q^2 + (q / t)^(2 + 2 tilt) (t_1^2 + ... + t_(h-1)^2),   t_d = level (w_d t + (1 - w_d) anchor m)
//
// Here t is tomorrow's quantile at 5%, m the slowest mean of the returns' sizes, and w_d = 1 / (1 + (d / halfLife)^2).
// So q_h rises with h and with q, whatever the coefficients. The shortfall takes the same formula, and a calendar
// multiplies each day's term by the square of its scale.

import { pow } from '../../numeric/math.js';
import { number, positive, record } from '../../schema.js';

export interface Growth {
  /** A later day's part in the tail of the sum, over its own tail. */
  level: number;
  /** The long-run quantile at 5%, over the slowest mean. */
  anchor: number;
  /** The days after which today's risk and the long-run one count alike. */
  halfLife: number;
  /** Above 0, the far tail grows faster than the near one. */
  tilt: number;
}

export const MOST_TILT = 0.5;

export const growthSchema = record<Growth>({
  level: positive,
  anchor: positive,
  halfLife: positive,
  tilt: number(`a number from -${MOST_TILT} to ${MOST_TILT}`, (value) => Math.abs(value) <= MOST_TILT),
});

/** The weights of t and of m in t_d. */
export function weightsOn({ level, anchor, halfLife }: Growth, day: number): [today: number, usual: number] {
  const share = (halfLife * halfLife) / (halfLife * halfLife + day * day);
  return [level * share, level * (1 - share) * anchor];
}

/** What the later days' sizes are multiplied by, for a quantile that is `ratio` times that at 5%. */
export const tilted = ({ tilt }: Growth, ratio: number): number => pow(ratio, 1 + tilt);
