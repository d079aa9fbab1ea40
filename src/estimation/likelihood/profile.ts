// Intervals that invert the likelihood ratio, for a likelihood that is far from a parabola.

import type { Estimates, Interval } from '../../contract/results.js';
import type { Minimum } from '../../numeric/newton.js';
import { type Likelihood, minimiseLikelihood } from '../../numeric/secant.js';
import type { Reported } from '../estimates.js';
import { criticalValue, endOfInterval, intervalOf } from '../intervals.js';

export interface Surface {
  likelihood: Likelihood;
  minimum: Minimum;
  reportedAt(x: readonly number[]): Reported;
  n: number;
  /** The mean of the ratio under the null: 1, unless the likelihood is a quasi one. */
  dispersion: number;
}

/** A parameter is held by a penalty, under which it strays by about this share of its distance from the estimate. */
const SLACK = 0.003;
const MOST_ITERATIONS = 40;

/** Of a reported parameter, which may be any smooth function of the estimated ones. It needs a standard error. */
export function profileInterval(
  { likelihood, minimum, reportedAt, n, dispersion }: Surface,
  { params, stdErrors }: Estimates,
  name: string,
  [lowest, highest]: Interval,
  confidence: number,
): Interval {
  const [j, from, error] = [Object.keys(params).indexOf(name), params[name], stdErrors?.[name] ?? 0];
  const stiffness = dispersion / (n * SLACK * error * error);
  const heldAt = (wanted: number): Likelihood => ({
    lower: likelihood.lower,
    upper: likelihood.upper,
    evaluate(point, information) {
      likelihood.evaluate(point, information);
      const { values, jacobian } = reportedAt(point.x);
      const [gap, slopes] = [values[j] - wanted, jacobian[j].map((slope) => slope || 0)];
      point.value += (stiffness * gap * gap) / 2;
      point.gradient = point.gradient.map((slope, k) => slope + stiffness * gap * slopes[k]);
      if (information)
        point.curvature = point.curvature.map((row, i) =>
          row.map((entry, k) => entry + stiffness * slopes[i] * slopes[k]),
        );
    },
  });
  const critical = criticalValue(confidence);
  const endAt = (side: number, limit: number): number => {
    let start = minimum.x;
    const rootAt = (wanted: number): number => {
      const { x, value } = minimiseLikelihood(heldAt(wanted), start, n, MOST_ITERATIONS);
      const root = Math.sqrt((2 * n * Math.max(0, value - minimum.value)) / dispersion);
      if (root <= critical) start = x;
      return root;
    };
    return endOfInterval({ from, root: 0, step: side * error, limit, critical, rootAt });
  };
  return intervalOf([endAt(-1, lowest ?? -Infinity), endAt(1, highest ?? Infinity)]);
}
