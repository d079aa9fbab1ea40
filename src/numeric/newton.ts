// Minimises a smooth function within bounds by projected Newton steps. The steps are the kernel's: see assembly/newton.ts.

import {
  type Bounds,
  Descent,
  EXACT,
  type Move,
  type Point,
  readPoint,
  SLOPES,
  writePoint,
} from '../kernel/descent.js';
import { scope } from '../kernel/memory.js';
import { dot, filled, zeroMatrix } from './linear.js';

export type { Point };

export interface Objective {
  lower: number[];
  upper: number[];
  /**
   * Fills in the value, gradient and curvature at `point.x`. The curvature is the Hessian if `exact`,
   * and otherwise a positive stand-in that is safer far from the minimum. The value is a mean over
   * observations, so that one tolerance suits every sample size.
   */
  evaluate(point: Point, exact: boolean): void;
  /** Fills in the value and gradient alone, where that is much cheaper. */
  slope?(point: Point): void;
}

/** An objective that the kernel evaluates itself, so that a whole descent is one call. */
export interface KernelObjective extends Bounds {
  /** Gives how the descent ended. */
  descend(descent: Descent, follows: boolean): number;
}

export interface Minimum extends Point {
  converged: boolean;
  /** If it was followed from an earlier minimum: how far the value fell from there. */
  fall: number;
}

/** How a descent ends: it converges, or from the next on it is bound for one of the known minima. */
const [CONVERGED, KNOWN] = [1, 2];
/** Values closer than this cannot be told apart. */
const ROUNDING = 1e-14;

export function newPoint(x: readonly number[]): Point {
  return { x: x.slice(), value: Infinity, gradient: filled(x.length), curvature: zeroMatrix(x.length) };
}

/** Solves the quadratic model at a point for a target within the bounds. */
export class BoundedStep {
  /** Where the last `plan` leads. A coordinate that meets a bound equals it exactly. */
  target: number[] = [];
  /** What had to be added to the curvature's diagonal, as a share of it, to make it positive. */
  damping = 0;
  private readonly bounds: Bounds;

  constructor(lower: readonly number[], upper: readonly number[]) {
    this.bounds = { lower, upper };
  }

  /** Sets `target`, and gives the rate at which the value falls towards it. */
  plan(point: Point, damping = 0): number {
    return scope(() => {
      const descent = new Descent(this.bounds);
      const gain = descent.plan(point, damping);
      [this.target, this.damping] = [descent.target, descent.damping];
      return gain;
    });
  }
}

/** Shortens the step from `point` to `target` until `trial` is lower by a fair share of `gain`. */
export function backtrack(
  point: Point,
  target: readonly number[],
  gain: number,
  trial: Point,
  evaluate: (trial: Point) => void,
): boolean {
  for (let share = 1, tries = 0; tries < 30; tries++) {
    for (let j = 0; j < target.length; j++) {
      trial.x[j] = share === 1 ? target[j] : point.x[j] + share * (target[j] - point.x[j]);
    }
    evaluate(trial);
    const rise = trial.value - point.value;
    const usable = Number.isFinite(rise + dot(trial.gradient, trial.x));
    if (usable && rise <= ROUNDING * (1 + Math.abs(point.value)) - 1e-4 * share * gain) return true;
    const parabola = usable ? (0.5 * share * gain) / (rise + share * gain) : 0;
    share *= Math.min(0.5, Math.max(0.2, parabola));
  }
  return false;
}

export function clamp(x: readonly number[], { lower, upper }: Bounds): number[] {
  return x.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));
}

export class Newton {
  private readonly objective: Objective | KernelObjective;
  private readonly tolerance: number;

  /** `tolerance` is the expected gain below which nothing is left to gain, whatever the curvature. */
  constructor(objective: Objective | KernelObjective, tolerance = 1e-13) {
    this.tolerance = tolerance;
    this.objective = objective;
  }

  /** A descent that is bound for one of the `known` minima stops early, and gives that one. */
  minimise(start: readonly number[], maxIterations: number, known: readonly Minimum[] = []): Minimum {
    return this.descend(newPoint(start), false, maxIterations, known);
  }

  /** Descends from the minimum of a similar objective, whose curvature serves for the first step. `move` is that of the window since then, if it is known. */
  follow(previous: Minimum, maxIterations: number, move?: Move): Minimum {
    return this.descend(previous, true, maxIterations, [], move);
  }

  private descend(
    from: Point,
    follows: boolean,
    maxIterations: number,
    known: readonly Minimum[],
    move?: Move,
  ): Minimum {
    const { objective } = this;
    return scope(() => {
      const descent = new Descent(objective, this.tolerance, maxIterations, known, move);
      writePoint(descent.point, from);
      const ending =
        'descend' in objective
          ? objective.descend(descent, follows)
          : descent.onHost(follows, objective.slope !== undefined, (point, order) =>
              order === SLOPES ? objective.slope?.(point) : objective.evaluate(point, order === EXACT),
            );
      if (ending >= KNOWN) return known[ending - KNOWN];
      const { x, value, gradient, curvature } = readPoint(descent.point, descent.size);
      return { x, value, gradient, curvature, converged: ending === CONVERGED, fall: descent.fall };
    });
  }
}
