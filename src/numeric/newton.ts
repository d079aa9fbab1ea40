// Minimises a smooth function within bounds by projected Newton steps.

import { dot, factorise, filled, type Rows, substitute, zeroMatrix } from './linear.js';

export interface Point {
  x: number[];
  value: number;
  gradient: number[];
  curvature: Rows;
}

export interface Objective {
  lower: number[];
  upper: number[];
  /**
   * Fills in the value, gradient and curvature at `point.x`. The curvature is the Hessian if `exact`,
   * and otherwise a positive stand-in that is safer far from the minimum. The value is a mean over
   * observations, so that one tolerance suits every sample size.
   */
  evaluate(point: Point, exact: boolean): void;
}

export interface Minimum extends Point {
  converged: boolean;
  iterations: number;
  jumped: boolean;
}

/** Below this expected gain the Hessian is trusted. */
const NEAR = 5e-3;
/** Below this one a Newton step lands on the minimum to rounding, and need not be checked. */
const LAST_STEP = 1e-9;
/** Values closer than this cannot be told apart. */
const ROUNDING = 1e-14;

export function newPoint(x: readonly number[]): Point {
  return { x: x.slice(), value: Infinity, gradient: filled(x.length), curvature: zeroMatrix(x.length) };
}

/** Solves the quadratic model at a point for a target within the bounds. */
export class BoundedStep {
  /** Where the last `plan` leads. A coordinate that meets a bound equals it exactly. */
  readonly target: number[];
  /** What had to be added to the curvature's diagonal, as a share of it, to make it positive. */
  damping = 0;
  private readonly lower: readonly number[];
  private readonly upper: readonly number[];
  private readonly factor: Rows;
  private readonly move: number[];
  private readonly free: number[];

  constructor(lower: readonly number[], upper: readonly number[]) {
    this.lower = lower;
    this.upper = upper;
    this.target = filled(lower.length);
    this.move = filled(lower.length);
    this.free = filled(lower.length);
    this.factor = zeroMatrix(lower.length);
  }

  /** Sets `target`, and gives the rate at which the value falls towards it. */
  plan(point: Point, damping = 0): number {
    for (this.damping = damping; !this.solve(point); this.damping = Math.max(1e-7, 8 * this.damping)) {
      if (this.damping > 1e12) return NaN;
    }
    let gain = 0;
    for (let j = 0; j < point.x.length; j++) gain -= point.gradient[j] * (this.target[j] - point.x[j]);
    return gain;
  }

  /** Walks towards the model's minimum, holding each coordinate that meets its bound on the way. */
  private solve({ x, gradient, curvature }: Point): boolean {
    const { lower, upper, target, move, free, factor, damping } = this;
    let count = 0;
    for (let j = 0; j < x.length; j++) {
      target[j] = x[j];
      const pressed = gradient[j] >= 0 ? x[j] <= lower[j] : x[j] >= upper[j];
      if (!pressed && (curvature[j][j] !== 0 || gradient[j] !== 0)) free[count++] = j;
    }
    while (count > 0) {
      for (let i = 0; i < count; i++) {
        const j = free[i];
        const row = curvature[j];
        const extra = damping * Math.abs(row[j]);
        for (let k = 0; k <= i; k++) factor[i][k] = row[free[k]];
        factor[i][i] += extra;
        let slope = gradient[j] + extra * (target[j] - x[j]);
        for (let k = 0; k < x.length; k++) slope += row[k] * (target[k] - x[k]);
        move[i] = -slope;
      }
      if (!factorise(factor, count)) return false;
      substitute(factor, move, count);

      let share = 1;
      let blocked = -1;
      for (let i = 0; i < count; i++) {
        const room = ((move[i] > 0 ? upper : lower)[free[i]] - target[free[i]]) / move[i];
        if (move[i] !== 0 && room < share) {
          share = Math.max(0, room);
          blocked = i;
        }
      }
      for (let i = 0; i < count; i++) {
        const j = free[i];
        target[j] = Math.min(upper[j], Math.max(lower[j], target[j] + share * move[i]));
      }
      if (blocked < 0) break;
      target[free[blocked]] = (move[blocked] > 0 ? upper : lower)[free[blocked]];
      free[blocked] = free[--count];
    }
    return true;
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

export function clamp(x: readonly number[], { lower, upper }: Pick<Objective, 'lower' | 'upper'>): number[] {
  return x.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));
}

/** A minimiser that keeps its buffers from one run to the next. */
export class Newton {
  private readonly objective: Objective;
  private readonly step: BoundedStep;
  private readonly tolerance: number;
  private trial: Point;

  /** `tolerance` is the expected gain below which nothing is left to gain, whatever the curvature. */
  constructor(objective: Objective, tolerance = 1e-13) {
    this.tolerance = tolerance;
    this.objective = objective;
    this.step = new BoundedStep(objective.lower, objective.upper);
    this.trial = newPoint(objective.lower);
  }

  /** `warm` says that the start is close to the minimum. */
  minimise(start: readonly number[], maxIterations: number, warm: boolean): Minimum {
    const { objective, step } = this;
    let point = newPoint(clamp(start, objective));
    let exact = warm;
    let converged = false;
    let iterations = 0;
    const evaluate = (at: Point): void => objective.evaluate(at, exact);
    evaluate(point);
    while (Number.isFinite(point.value)) {
      let gain = step.plan(point);
      if (exact && !(step.damping < 1e-3)) {
        // Where the function is not convex, the stand-in gives the better step.
        objective.evaluate(point, (exact = false));
        gain = step.plan(point);
      }
      if (gain < this.tolerance || (gain < LAST_STEP && exact && step.damping === 0)) {
        converged = true;
        if (gain < LAST_STEP && exact && step.damping === 0) {
          point.x = step.target.slice();
          point.value -= gain / 2;
        }
        break;
      }
      if (iterations++ >= maxIterations) break;
      exact = gain < NEAR;
      if (!backtrack(point, step.target, gain, this.trial, evaluate)) break;
      [point, this.trial] = [this.trial, point];
    }
    const { x, value, gradient, curvature } = point;
    return { x, value, gradient, curvature, converged, iterations, jumped: warm && iterations > 2 };
  }
}
