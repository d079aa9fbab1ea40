// Nonlinear quantile regression by successive linear programmes. Each step linearises the quantile
// path, and solves that regression exactly within a trust region and the bounds. At a vertex this
// converges in a few steps. Elsewhere the minimum lies along a curved valley: there a second solve
// corrects for the curvature, and the region narrows in on the lowest point.

import { scope, Vector } from '../kernel/memory.js';
import { pathLoss, type QuantilePath } from '../kernel/quantile-paths.js';
import { columnMoments, type Simplex } from '../kernel/simplex.js';
import { addScaled } from '../kernel/vector.js';

/** A path of conditional quantiles as a function of its parameters. */
export interface QuantileCurve {
  readonly y: Vector;
  readonly tau: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** Allocates in the current scope. The gradient has columns only if asked for; undefined if x is not admissible. */
  at(x: readonly number[], differentiate: boolean): QuantilePath | undefined;
}

export interface Descent {
  x: number[];
  /** The mean check loss. */
  loss: number;
  /** The trust region: how far one parameter may move the path, as a multiple of the loss. */
  radius: number;
  converged: boolean;
}

export interface DescentLimits {
  steps: number;
  /** It has converged when the linear programme promises less than this share of the loss. */
  tolerance: number;
  /** Parameters that stay as they are. */
  held?: readonly number[];
}

/** Most descents end within this many steps, before the region's shape needs to adapt. */
const PATIENCE = 4;
/** A step that fails at least halves the region, so after this many it is far below rounding. */
const MAX_SHRINKS = 100;

/** Infinite where x is not admissible. `residuals` gets y less the path. */
export function lossAt(curve: QuantileCurve, x: readonly number[], residuals?: Vector): number {
  return scope(() => {
    const path = curve.at(x, false);
    const loss = path ? pathLoss(curve.y, path.quantiles, curve.tau, residuals) : NaN;
    return Number.isFinite(loss) ? loss : Infinity;
  });
}

/** One linearisation: shrinks the region until a step lowers the loss, or none promises to. */
function improve(
  curve: QuantileCurve,
  simplex: Simplex,
  from: Descent,
  { tolerance, held = [] }: DescentLimits,
  shares: readonly number[],
): Descent | undefined {
  const { y, tau, lower, upper } = curve;
  const { x } = from;
  const path = curve.at(x, true);
  if (!path) return undefined;
  const { gradient } = path;
  const residuals = new Vector(y.length);
  const loss = pathLoss(y, path.quantiles, tau, residuals);
  const sums = columnMoments(gradient);
  const reach = x.map((_, j) => (shares[j] * loss) / Math.sqrt(sums.get(2 * x.length + j) / y.length));
  if (!Number.isFinite(loss) || !reach.every((value) => value >= 0))
    return loss === 0 ? { ...from, loss, converged: true } : undefined;
  const [linear, actual] = [new Vector(y.length), new Vector(y.length)];

  // A coordinate that the simplex left on a bound lands on it exactly.
  const destination = (): number[] =>
    x.map((value, j) => {
      const move = simplex.coefficients.get(j);
      return move <= lower[j] - value ? lower[j] : move >= upper[j] - value ? upper[j] : value + move;
    });

  let { radius } = from;
  for (let tries = 0; tries < MAX_SHRINKS; tries++) {
    x.forEach((value, j) => {
      const limit = held.includes(j) || reach[j] === Infinity ? 0 : radius * reach[j];
      simplex.lower.set(j, Math.max(lower[j] - value, -limit));
      simplex.upper.set(j, Math.min(upper[j] - value, limit));
      simplex.coefficients.set(j, 0);
    });
    if (!simplex.solve(gradient, residuals, tau, linear, sums)) return undefined;
    const promised = loss - pathLoss(linear, undefined, tau);
    if (!(promised > tolerance * loss)) return { x, loss, radius, converged: true };

    let next = destination();
    const length = Math.max(...next.map((value, j) => Math.abs(value - x[j]) / reach[j]));
    let nextLoss = lossAt(curve, next, actual);
    if (loss - nextLoss < (held.length > 0 ? 0 : 0.75 * promised) && nextLoss < Infinity) {
      // The same programme, with the error of the linearisation at the step added to its target.
      addScaled(addScaled(actual, linear, -1, actual), residuals, 1, actual);
      simplex.solve(gradient, actual, tau, linear, sums);
      const corrected = destination();
      const correctedLoss = lossAt(curve, corrected, actual);
      if (correctedLoss < nextLoss) [next, nextLoss] = [corrected, correctedLoss];
    }

    // Where a parabola through the promised and the actual fall has its minimum, in steps.
    const lowest = 0.5 / Math.max(1 - (loss - nextLoss) / promised, 0.1);
    if (nextLoss < loss) {
      const factor = Math.min(3, Math.max(0.35, Math.abs(lowest - 1)));
      return {
        x: next,
        loss: nextLoss,
        radius: factor >= 1 ? Math.max(radius, factor * length) : factor * length,
        converged: false,
      };
    }
    radius = length * Math.max(0.2, lowest);
  }
  return undefined;
}

/** Descends from `start`, with a simplex whose basis it reuses from step to step. */
export function descend(
  curve: QuantileCurve,
  simplex: Simplex,
  start: Pick<Descent, 'x' | 'radius'>,
  limits: DescentLimits,
): Descent {
  const shares = start.x.map(() => 1);
  let lastMoves = start.x.map(() => 0);
  let descent: Descent = { x: start.x, radius: start.radius, loss: Infinity, converged: false };
  for (let step = 0; step < limits.steps && !descent.converged; step++) {
    const from = descent;
    const next = scope(() => improve(curve, simplex, from, limits, shares));
    if (!next) return { ...descent, loss: lossAt(curve, descent.x) };
    // A parameter that swings back and forth would keep the whole region small, so its own side shrinks.
    const moves = next.x.map((value, j) => value - from.x[j]);
    if (step >= PATIENCE)
      moves.forEach(
        (move, j) =>
          (shares[j] = move * lastMoves[j] < 0 ? Math.max(1e-3, 0.5 * shares[j]) : Math.min(1, 1.3 * shares[j])),
      );
    lastMoves = moves;
    descent = next;
  }
  return descent;
}
