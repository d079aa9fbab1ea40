// The smoothed composite loss as a function of the sieve's coefficients, for fixed innovation quantiles.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import {
  type Composite,
  compositeLoss,
  splitByRegime,
  type Transition,
  transitionWeights,
} from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import type { Objective, Point } from '../../numeric/newton.js';
import { weightDerivatives } from '../regimes/transition.js';
import type { Sample } from './sample.js';

/** Keeps the fitted scale positive. */
const LEAST_INTERCEPT = 1e-4;

/** Its parameters are one regime's coefficients, or with a `transition` both regimes' and the location. */
export class CompositeObjective implements Objective {
  readonly lower: number[];
  readonly upper: number[];
  /** Of the transition; set it before minimising. */
  scale = 1;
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

  /** The fitted scale, and its derivative by each parameter. */
  path(x: readonly number[]): { fitted: Vector; columns: Matrix } {
    const { sizes, x: variable } = this.sample;
    const { transition } = this;
    const width = sizes.columns;
    const high = vector.combine(sizes, x.slice(0, width));
    if (!transition) return { fitted: high, columns: sizes };
    const at = { location: x[2 * width], scale: this.scale };
    const weights = transitionWeights(variable, transition, at);
    const low = vector.combine(sizes, x.slice(width, 2 * width));
    const gap = vector.addScaled(high, low, -1, high);
    const columns = splitByRegime(sizes, weights, new Matrix(sizes.rows, x.length));
    vector.product(gap, weightDerivatives(transition, at, variable, weights)[0], columns.column(2 * width));
    return { fitted: vector.addScaled(low, vector.product(gap, weights, gap), 1, low), columns };
  }

  /** The Gauss-Newton curvature, and only among the parameters that are free to move: about half. */
  evaluate(point: Point): void {
    const { x, gradient, curvature } = point;
    scope(() => {
      const { fitted, columns } = this.path(x);
      const { loss, slopes, curves } = compositeLoss(this.composite, fitted);
      point.value = loss;
      // Where few days lie within the smoothing, a little curvature everywhere keeps the steps finite.
      vector.addScaled(curves, this.composite.weights, 0.02, curves);
      const weighted = new Vector(fitted.length);
      const free: [number, Vector][] = [];
      for (let i = 0; i < x.length; i++) {
        const column = columns.column(i);
        gradient[i] = vector.meanProduct(slopes, column);
        if (gradient[i] >= 0 ? x[i] <= this.lower[i] : x[i] >= this.upper[i]) continue;
        free.push([i, column]);
        vector.product(column, curves, weighted);
        for (const [j, other] of free) curvature[i][j] = curvature[j][i] = vector.meanProduct(weighted, other);
      }
    });
  }
}
