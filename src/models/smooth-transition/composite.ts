// The smoothed composite loss as a function of the sieve's coefficients, for fixed innovation quantiles.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { type Composite, compositeLoss, type Transition, transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import type { Objective, Point } from '../../numeric/newton.js';
import { weightDerivatives } from '../../estimation/regimes/transition.js';
import type { Sample } from './sample.js';

/** Keeps the fitted scale positive. */
const LEAST_INTERCEPT = 1e-4;
/** Days whose columns fit in the cache together. */
const BLOCK = 512;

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

  constructor(sample: Sample, composite: Composite, transition?: Transition) {
    const width = sample.sizes.columns;
    this.sample = sample;
    this.composite = composite;
    this.transition = transition;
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
    const high = vector.combine(sizes, x.slice(0, width));
    if (!transition) return { fitted: high, factors: [sizes.column(0)] };
    const at = { location: x[2 * width], scale: this.scale };
    const weights = transitionWeights(variable, transition, at);
    const low = vector.combine(sizes, x.slice(width, 2 * width));
    const gap = vector.addScaled(high, low, -1, high);
    const byLocation = vector.product(gap, weightDerivatives(transition, at, variable, weights)[0]);
    return {
      fitted: vector.addScaled(low, vector.product(gap, weights, gap), 1, low),
      factors: [weights, vector.affine(weights, -1, 1), byLocation],
    };
  }

  /** The derivatives of the fitted scale by some parameters, on some days. */
  columns(factors: readonly Vector[], parameters: readonly number[], from = 0, to = this.sample.y.length): Matrix {
    const sizes = this.sample.sizes.slice(from, to);
    const columns = new Matrix(to - from, parameters.length);
    parameters.forEach((j, k) =>
      vector.product(
        factors[Math.floor(j / sizes.columns)].slice(from, to),
        sizes.column(j % sizes.columns),
        columns.column(k),
      ),
    );
    return columns;
  }

  /** The Gauss-Newton curvature, and only among the parameters that are free to move: about half. */
  evaluate(point: Point): void {
    const { x, gradient, curvature } = point;
    const { sizes } = this.sample;
    const n = sizes.rows;
    scope(() => {
      const { fitted, factors } = this.path(x);
      const { loss, slopes, curves } = compositeLoss(this.composite, fitted);
      point.value = loss;
      const pulls = factors.map((factor) => vector.product(factor, slopes));
      x.forEach(
        (_, j) =>
          (gradient[j] = vector.meanProduct(pulls[Math.floor(j / sizes.columns)], sizes.column(j % sizes.columns))),
      );

      const free = [...x.keys()].filter((j) => (gradient[j] >= 0 ? x[j] > this.lower[j] : x[j] < this.upper[j]));
      for (const row of curvature) row.fill(0);
      const gap = BLOCK * Math.max(1, Math.floor(n / this.curvatureDays));
      const days = BLOCK * Math.floor(n / gap) + Math.min(BLOCK, n % gap);
      // Where few days lie within the smoothing, a little curvature everywhere keeps the steps finite.
      const roots = vector.power(vector.addScaled(curves, this.composite.weights, 0.02, curves), 0.5, 1 / days, curves);
      const weighted = factors.map((factor, k) => vector.product(factor, roots, pulls[k]));
      const gram = new Vector(free.length ** 2).fill(0);
      for (let from = 0; from < n; from += gap)
        scope(() => vector.addGram(this.columns(weighted, free, from, Math.min(n, from + BLOCK)), gram));
      free.forEach((i, a) =>
        free.forEach((j, b) => (curvature[i][j] = gram.get(Math.max(a, b) * free.length + Math.min(a, b)))),
      );
    });
  }
}
