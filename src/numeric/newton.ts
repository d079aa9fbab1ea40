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
  /** Fills in the value and gradient alone, where that is much cheaper. */
  slope?(point: Point): void;
}

export interface Minimum extends Point {
  converged: boolean;
  /** If it was followed from an earlier minimum: how far the value fell from there. */
  fall: number;
}

/** Below this expected gain the Hessian is trusted. */
const NEAR = 5e-3;
/** Below this one the Hessian hardly changes over a step. */
const CHORD = 3e-6;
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

export function clamp(x: readonly number[], { lower, upper }: Record<'lower' | 'upper', readonly number[]>): number[] {
  return x.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));
}

/** (a - b)' curvature (a - b). */
function squaredDistance(a: readonly number[], { x: b, curvature }: Point): number {
  let total = 0;
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < a.length; j++) total += (a[i] - b[i]) * curvature[i][j] * (a[j] - b[j]);
  return total;
}

/** Whether a descent has entered the bowl of a known minimum: it heads there, and the fall that it expects is the one left. */
function isCaptured(point: Point, target: readonly number[], gain: number, minimum: Point): boolean {
  const left = point.value - minimum.value;
  return Math.abs(gain / 2 - left) < 0.15 * left && Math.abs(squaredDistance(target, minimum)) < 0.2 * left;
}

/** A minimiser that keeps its buffers from one run to the next. */
export class Newton {
  private readonly objective: Objective;
  private readonly step: BoundedStep;
  private readonly tolerance: number;
  private trial: Point;
  private exact = false;
  private readonly evaluate = (point: Point): void => this.objective.evaluate(point, this.exact);

  /** `tolerance` is the expected gain below which nothing is left to gain, whatever the curvature. */
  constructor(objective: Objective, tolerance = 1e-13) {
    this.tolerance = tolerance;
    this.objective = objective;
    this.step = new BoundedStep(objective.lower, objective.upper);
    this.trial = newPoint(objective.lower);
  }

  /** A descent that is bound for one of the `known` minima stops early, and gives that one. */
  minimise(start: readonly number[], maxIterations: number, known: readonly Minimum[] = []): Minimum {
    const point = newPoint(clamp(start, this.objective));
    this.exact = false;
    this.evaluate(point);
    return this.descend(point, maxIterations, known);
  }

  /** Descends from the minimum of a similar objective, whose curvature serves for the first step. */
  follow(previous: Minimum, maxIterations: number): Minimum {
    const { objective, step, trial } = this;
    const point = newPoint(clamp(previous.x, objective));
    this.exact = true;
    let before = NaN;
    if (objective.slope) {
      const there = this.withCurvature(point.x, previous.curvature);
      before = there.value;
      if (step.plan(there) < NEAR && step.damping === 0) {
        copyInto(point.x, step.target);
        this.evaluate(point);
        if (!(point.value <= before + ROUNDING)) point.value = Infinity;
        if (point.value === Infinity) copyInto(point.x, trial.x);
      }
    }
    if (point.value === Infinity) {
      this.evaluate(point);
      before = point.value;
    }
    const minimum = this.descend(point, maxIterations, []);
    minimum.fall = before - minimum.value;
    return minimum;
  }

  /** The value and gradient at x, in the trial's buffers, with a curvature from nearby. */
  private withCurvature(x: readonly number[], curvature: Rows): Point {
    const { trial } = this;
    copyInto(trial.x, x);
    this.objective.slope?.(trial);
    return { x: trial.x, value: trial.value, gradient: trial.gradient, curvature };
  }

  /** Ends at the planned target. */
  private land({ value, gradient, curvature }: Point, gain: number, into: Point): Minimum {
    copyInto(into.x, this.step.target);
    copyInto(into.gradient, gradient);
    return { x: into.x, value: value - gain / 2, gradient: into.gradient, curvature, converged: true, fall: 0 };
  }

  private descend(from: Point, maxIterations: number, known: readonly Minimum[]): Minimum {
    const { objective, step } = this;
    let point = from;
    let converged = false;
    for (let iterations = 0; Number.isFinite(point.value); iterations++) {
      let gain = step.plan(point);
      if (this.exact && !(step.damping < 1e-3)) {
        // Where the function is not convex, the stand-in gives the better step.
        this.exact = false;
        this.evaluate(point);
        gain = step.plan(point);
      }
      const trusted = this.exact && step.damping === 0;
      if (trusted && gain < LAST_STEP) return this.land(point, gain, point);
      converged = gain < this.tolerance;
      if (converged || iterations >= maxIterations) break;
      for (const minimum of known) if (trusted && isCaptured(point, step.target, gain, minimum)) return minimum;
      if (trusted && gain < CHORD && objective.slope) {
        // Each step on one Hessian shrinks the gain by about the same factor, which tells what the last one leaves.
        const there = this.withCurvature(step.target, point.curvature);
        const next = step.plan(there);
        if (there.value < point.value && next < LAST_STEP && next * next < this.tolerance * gain)
          return this.land(there, next, point);
        step.plan(point);
      }
      this.exact = gain < NEAR;
      if (!backtrack(point, step.target, gain, this.trial, this.evaluate)) break;
      [point, this.trial] = [this.trial, point];
    }
    const { x, value, gradient, curvature } = point;
    return { x, value, gradient, curvature, converged, fall: 0 };
  }
}

function copyInto(to: number[], from: readonly number[]): void {
  for (let j = 0; j < from.length; j++) to[j] = from[j];
}
