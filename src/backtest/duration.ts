// The test of Christoffersen and Pelletier, "Backtesting value-at-risk: a duration-based approach". If
// hits are independent, the wait for the next has no memory: its Weibull shape is 1.

import { sum } from '../numeric/linear.js';
import { exp, ln, pow } from '../numeric/math.js';
import type { Hits } from './hits.js';

const SHAPE_LIMIT = 10;

/** The likelihood ratio, or NaN below two hits. The spells before the first hit and after the last are censored. */
export function durationRatio({ days, n }: Hits): number {
  const complete = days.length - 1;
  if (complete < 1) return NaN;
  const logs = days.slice(1).map((day, i) => ln(day - days[i]));
  const meanLog = sum(logs) / complete;
  if (days[0] > 0) logs.push(ln(days[0] + 1));
  if (days[complete] < n - 1) logs.push(ln(n - 1 - days[complete]));

  // The log-likelihood of a complete spell with the Weibull scale profiled out, and its Newton step.
  const at = (shape: number): { value: number; step: number } => {
    let [mass, first, second] = [0, 0, 0];
    for (const log of logs) {
      const weight = exp(shape * log);
      mass += weight;
      first += weight * log;
      second += weight * log * log;
    }
    const centre = first / mass;
    return {
      value: ln(shape / mass) + shape * meanLog,
      step: (1 / shape - centre + meanLog) / (pow(shape, -2) + second / mass - centre ** 2),
    };
  };
  let shape = 1;
  for (let move = 1, i = 0; Math.abs(move) > 1e-7 && i < 100; i++) {
    move = Math.min(SHAPE_LIMIT - shape, Math.max(-shape / 2, at(shape).step));
    shape += move;
  }
  return 2 * complete * (at(shape).value - at(1).value);
}
