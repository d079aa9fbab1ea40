// Minimises a likelihood within bounds by BFGS steps, started from its information matrix.

import { apply, dot, type Rows, zeroMatrix } from './linear.js';
import { backtrack, BoundedStep, clamp, type Minimum, newPoint, type Point } from './newton.js';

export interface Likelihood {
  lower: number[];
  upper: number[];
  /** Fills in the mean negative log-likelihood and its gradient, and if asked the information as curvature. */
  evaluate(point: Point, information: boolean): void;
}

/** Until the expected gain is below this, every step uses the information. */
const NEAR = 2e-3;
const SETTLED = 1e-15;
/** A fit has converged if its score statistic is below this. */
const NEGLIGIBLE_SCORE = 1e-5;
const RESTARTS = 2;

/** Sets `to.curvature` by Powell's damped BFGS update, which keeps it positive. */
function updateCurvature(from: Point, to: Point): void {
  const move = to.x.map((value, j) => value - from.x[j]);
  const expected = apply(from.curvature, move);
  const bend = dot(move, expected);
  const observed = to.gradient.map((value, j) => value - from.gradient[j]);
  const actual = dot(move, observed);
  const trust = actual >= 0.2 * bend ? 1 : (0.8 * bend) / (bend - actual);
  const change = observed.map((value, j) => trust * value + (1 - trust) * expected[j]);
  const along = dot(move, change);
  to.curvature = from.curvature.map((row, i) =>
    row.map((entry, j) =>
      bend > 0 ? entry + (change[i] * change[j]) / along - (expected[i] * expected[j]) / bend : entry,
    ),
  );
}

/** The value that one scoring step from `x` promises: a cheap way to rank starts. */
export function promise(likelihood: Likelihood, x: readonly number[]): number {
  const point = newPoint(clamp(x, likelihood));
  likelihood.evaluate(point, true);
  const value = point.value - new BoundedStep(likelihood.lower, likelihood.upper).plan(point, 1e-3) / 2;
  return Number.isFinite(value) ? value : Number.MAX_VALUE;
}

/** `n` is the sample size. `curvature` is that of a nearby minimum, for a warm start. */
export function minimiseLikelihood(
  likelihood: Likelihood,
  start: readonly number[],
  n: number,
  maxIterations: number,
  curvature?: Rows,
): Minimum {
  const step = new BoundedStep(likelihood.lower, likelihood.upper);
  let point = newPoint(clamp(start, likelihood));
  let trial = newPoint(start);
  let scoring = !curvature;
  let converged = false;
  let iterations = 0;
  let stalls = 0;
  let restarts = 0;
  likelihood.evaluate(point, scoring);
  if (curvature) point.curvature = curvature;
  const first = point.value;

  while (Number.isFinite(point.value)) {
    const gain = step.plan(point);
    const done = gain < SETTLED || stalls >= 3;
    if (!done && iterations++ >= maxIterations) break;
    scoring &&= gain > NEAR && iterations < 8;
    if (!done && backtrack(point, step.target, gain, trial, (at) => likelihood.evaluate(at, scoring))) {
      if (!scoring) updateCurvature(point, trial);
      stalls = point.value - trial.value < 1e-13 ? stalls + 1 : 0;
      [point, trial] = [trial, point];
      continue;
    }
    // The updates may have gone astray, so the information has the last word.
    const learnt = point.curvature;
    likelihood.evaluate(point, true);
    converged = n * step.plan(point, 1e-6) < NEGLIGIBLE_SCORE;
    if (converged) point.curvature = learnt;
    if (converged || restarts++ >= RESTARTS) break;
    stalls = 0;
  }
  return { ...point, converged, fall: curvature ? first - point.value : 0 };
}

/** The Hessian by differences of the gradient: central for the first `wide` parameters, else one-sided. */
export function differenceHessian(likelihood: Likelihood, centre: Point, steps: readonly number[], wide: number): Rows {
  const { x } = centre;
  const rows = steps.map((step, j) => {
    const moved = (move: number): Point => {
      const point = newPoint(
        clamp(
          x.map((value, k) => (k === j ? value + move : value)),
          likelihood,
        ),
      );
      likelihood.evaluate(point, false);
      return point;
    };
    const [up, down] =
      j < wide ? [moved(step), moved(-step)] : [moved(x[j] + step > likelihood.upper[j] ? -step : step), centre];
    return up.gradient.map((value, k) => (value - down.gradient[k]) / (up.x[j] - down.x[j]));
  });
  const hessian = zeroMatrix(x.length);
  rows.forEach((row, i) => row.forEach((entry, j) => (hessian[i][j] = (entry + rows[j][i]) / 2)));
  return hessian;
}
