// The first stage of the smooth transition; see assembly/sieve.

import { type Bounds, Descent, type Point, readPoint } from './descent.js';
import { kernel, Matrix, scope, Vector } from './memory.js';
import { type Composite, type Switch, type Transition, TRANSITIONS } from './regimes.js';

/** For each of the ascending levels, the q that minimises the check loss of y - q scale. */
export function ratioQuantiles(y: Vector, scale: Vector, tau: readonly number[]): number[] {
  return scope(() => {
    const [levels, work] = [Vector.from(tau), new Vector(3 * y.length + 1024)];
    kernel.ratioQuantiles(y.pointer, scale.pointer, y.length, levels.pointer, tau.length, work.pointer, levels.pointer);
    return levels.toArray();
  });
}

/** What the scale is regressed on. */
export interface SieveDesign {
  /** |y|. Its earlier values lie before it. */
  sizes: Vector;
  /** Coefficients in a regime: the intercept and the lags. */
  width: number;
  x: Vector;
  /** None for one regime. */
  transition: Transition | undefined;
  /** Whether the passes are in single precision, and a descent takes its last step unchecked. */
  isRough: boolean;
}

export interface CompositeMinimum {
  x: number[];
  value: number;
  converged: boolean;
}

/** Keeps the fitted scale positive. */
const LEAST_INTERCEPT = 1e-4;

/**
 * The smoothed composite loss, which follows any change to the composite's quantiles and width. Its parameters are one
 * regime's coefficients, or with a transition both regimes' and the location.
 */
export class CompositeObjective implements Bounds {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  /** Of the transition; set it before minimising. */
  scale = 1;
  /** About how many days the curvature is taken from. It only guides the steps, so a sample can do. */
  curvatureDays = Infinity;
  private readonly composite: Composite;
  private readonly levels: Vector;
  private readonly buffer: Vector;

  constructor(composite: Composite, { sizes, width, x, transition, isRough }: SieveDesign) {
    const { y, weights, tau } = (this.composite = composite);
    this.levels = new Vector(2 * tau.length).write(tau);
    this.buffer = new Vector(kernel.sieveLength(y.length, width));
    kernel.openSieve(
      this.buffer.pointer,
      y.pointer,
      weights.pointer,
      x.pointer,
      sizes.pointer,
      y.length,
      width,
      transition ? TRANSITIONS.indexOf(transition) : -1,
      this.levels.pointer,
      tau.length,
      isRough,
    );
    for (let j = 0; j < (transition ? 2 * width + 1 : width); j++) {
      this.lower.push(j % width === 0 ? LEAST_INTERCEPT : 0);
      this.upper.push(Infinity);
    }
  }

  /** Lets the location move between two values. */
  confineLocation(from: number, to: number): void {
    this.lower[this.lower.length - 1] = from;
    this.upper[this.upper.length - 1] = to;
  }

  /**
   * The first `count` of four columns: the fitted scale, its derivatives by the two intercepts, and its derivative by
   * the location times minus the transition's scale.
   */
  path(x: readonly number[], count = 1): Matrix {
    const out = new Matrix(this.composite.y.length, count);
    scope(() => kernel.sievePath(this.settled(), Vector.from(x).pointer, count, out.pointer, out.stride));
    return out;
  }

  /** The curvature is Gauss-Newton's, among the parameters that the gradient does not press against a bound. */
  evaluate(x: readonly number[]): Point {
    return scope(() => {
      const descent = new Descent(this);
      descent.point.slice(1).write(x);
      kernel.evaluateSieve(this.settled(), descent.buffer.pointer);
      return readPoint(descent.point, x.length);
    });
  }

  /** `tolerance` is the expected gain below which it has converged. For `hasty`, see assembly/sieve/descent.ts. */
  minimise(start: readonly number[], tolerance: number, maxIterations: number, hasty: boolean): CompositeMinimum {
    return scope(() => {
      const { buffer, point, size } = new Descent(this, tolerance, maxIterations);
      const x = point.slice(1, 1 + size);
      for (let j = 0; j < size; j++) x.set(j, Math.min(this.upper[j], Math.max(this.lower[j], start[j])));
      const converged = Boolean(kernel.minimiseSieve(this.settled(), buffer.pointer, hasty));
      return { x: x.toArray(), value: point.get(0), converged };
    });
  }

  /** Hands the present settings to the kernel, and gives the buffer's address. */
  private settled(): number {
    const { y, quantiles, width } = this.composite;
    this.levels.slice(quantiles.length).write(quantiles);
    return this.buffer.write([this.scale, width, Math.max(1, Math.floor(y.length / this.curvatureDays))]).pointer;
  }
}

/** s_t mixes the fits a'w_t of some lists of coefficients, by weights that depend on x_t. */
export interface Sieve {
  /** One list, one for each regime, or one for each node. */
  coefficients: number[][];
  at: Switch;
  /** For the local sieve: the values of x between whose fits it interpolates. Otherwise empty. */
  nodes: number[];
}

/**
 * Turns the innovations in y, from the day `from` on, into returns whose scale follows the sieve. Each x_t is the mean
 * of `variable`, which may be y, over a range of lags.
 */
export function resampleSieve(
  { coefficients, at, nodes }: Sieve,
  transition: Transition,
  y: Vector,
  from: number,
  variable: Vector,
  [nearest, farthest]: readonly number[],
): void {
  kernel.resampleSieve(
    y.pointer,
    from,
    y.length,
    variable.pointer,
    nearest,
    farthest,
    Vector.from(coefficients.flat()).pointer,
    coefficients.length,
    coefficients[0].length,
    Vector.from(nodes).pointer,
    TRANSITIONS.indexOf(transition),
    at.location,
    at.scale,
  );
}
