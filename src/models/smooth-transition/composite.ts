// The smoothed composite loss as a function of the sieve's coefficients, for fixed innovation quantiles.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { type Composite, compositeLoss, sieveGram, type Transition, transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import type { Objective, Point } from '../../numeric/newton.js';
import { weightDerivatives } from '../../estimation/regimes/transition.js';
import type { Sample } from './sample.js';

/** Keeps the fitted scale positive. */
const LEAST_INTERCEPT = 1e-4;

/** Its parameters are one regime's coefficients, or with a `transition` both regimes' and the location. */
export class CompositeObjective implements Objective {
  readonly lower: number[];
  readonly upper: number[];
  /** Of the transition; set it before minimising. */
  scale = 1;
  /** About how many days the curvature is taken from. It only guides the steps, so a sample can do. */
  curvatureDays = Infinity;
  private readonly sample: Sample;
  private readonly composite: Composite;
  private readonly transition: Transition | undefined;
  /** The sizes without their column of ones. They overlap in memory, and so stay in the cache. */
  private readonly lags: Matrix;
  /** The weights of regime I at the transition that was last used. */
  private readonly weights: Vector;
  private weighed = { location: NaN, scale: NaN };
  /** Of the point last measured: its `factors`, and each day's second derivative by the scale. */
  private readonly factors: Vector[];
  private readonly curves: Vector;

  constructor(sample: Sample, composite: Composite, transition?: Transition) {
    const width = sample.sizes.columns;
    this.sample = sample;
    this.composite = composite;
    this.transition = transition;
    this.lags = Matrix.ofLags(sample.size(1), width - 1);
    this.weights = new Vector(sample.y.length);
    this.factors = tabulate(transition ? 3 : 1, () => new Vector(sample.y.length));
    this.curves = new Vector(sample.y.length);
    this.lower = tabulate(transition ? 2 * width + 1 : width, (j) => (j % width === 0 ? LEAST_INTERCEPT : 0));
    this.upper = this.lower.map(() => Infinity);
  }

  /** Lets the location move between two values. */
  confineLocation(from: number, to: number): void {
    this.lower[this.lower.length - 1] = from;
    this.upper[this.upper.length - 1] = to;
  }

  /** The fitted scale. Its derivative by a parameter is one of the `factors` times a column of sizes. */
  path(x: readonly number[]): { fitted: Vector; factors: Vector[] } {
    const { sizes, x: variable } = this.sample;
    const { transition } = this;
    const width = sizes.columns;
    const fitOf = (from: number): Vector => {
      const sums = vector.combine(this.lags, x.slice(from + 1, from + width));
      return vector.affine(sums, 1, x[from], sums);
    };
    const high = fitOf(0);
    if (!transition) return { fitted: high, factors: [sizes.column(0)] };
    const at = { location: x[2 * width], scale: this.scale };
    if (at.location !== this.weighed.location || at.scale !== this.weighed.scale)
      transitionWeights(variable, transition, (this.weighed = at), this.weights);
    const weights = new Vector(variable.length).copy(this.weights);
    const low = fitOf(width);
    const gap = vector.addScaled(high, low, -1, high);
    const byLocation = vector.product(gap, weightDerivatives(transition, at, variable, weights)[0]);
    return {
      fitted: vector.addScaled(low, vector.product(gap, weights, gap), 1, low),
      factors: [weights, vector.affine(weights, -1, 1), byLocation],
    };
  }

  /** The derivatives of the fitted scale by some parameters. */
  columns(factors: readonly Vector[], parameters: readonly number[]): Matrix {
    const { sizes } = this.sample;
    const columns = new Matrix(sizes.rows, parameters.length);
    parameters.forEach((j, k) =>
      vector.product(factors[Math.floor(j / sizes.columns)], sizes.column(j % sizes.columns), columns.column(k)),
    );
    return columns;
  }

  evaluate(point: Point): void {
    this.measure(point);
    this.curve(point);
  }

  /** Fills in the value and the gradient. */
  measure(point: Point): void {
    const { x, gradient } = point;
    scope(() => {
      const { fitted, factors } = this.path(x);
      const { loss, slopes, curves } = compositeLoss(this.composite, fitted);
      point.value = loss;
      this.curves.copy(curves);
      for (let k = 0, j = 0; k < factors.length; k++) {
        const pull = vector.product(this.factors[k].copy(factors[k]), slopes, fitted);
        gradient[j++] = vector.mean(pull);
        if (j < x.length) for (const sum of vector.dots(this.lags, pull)) gradient[j++] = sum / pull.length;
      }
    });
  }

  /** The parameters that the gradient does not press against a bound: about half. */
  free({ x, gradient }: Point): number[] {
    const free: number[] = [];
    for (let j = 0; j < x.length; j++) if (gradient[j] >= 0 ? x[j] > this.lower[j] : x[j] < this.upper[j]) free.push(j);
    return free;
  }

  /** Fills in the Gauss-Newton curvature of the point last measured, among its free parameters. */
  curve(point: Point): void {
    const { curvature } = point;
    const n = this.curves.length;
    const free = this.free(point);
    const every = Math.max(1, Math.floor(n / this.curvatureDays));
    scope(() => {
      // Where few days lie within the smoothing, a little curvature everywhere keeps the steps finite.
      const roots = vector.addScaled(this.curves, this.composite.weights, 0.02);
      vector.power(roots, 0.5, 1, roots);
      const weighted = new Matrix(n, this.factors.length);
      this.factors.forEach((factor, k) => vector.product(factor, roots, weighted.column(k)));
      const gram = sieveGram(this.sample.size(0), this.sample.sizes.columns, weighted, free, every);
      for (const row of curvature) for (let j = 0; j < row.length; j++) row[j] = 0;
      for (let a = 0; a < free.length; a++)
        for (let b = 0; b <= a; b++)
          curvature[free[a]][free[b]] = curvature[free[b]][free[a]] = gram.get(a * free.length + b);
    });
  }
}
