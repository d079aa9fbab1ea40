// The zero-drift quasi-likelihood as a function of (alpha, beta, log h_1).
//
// The power GARCH pass serves as it is. Every shock goes in as a rise, which leaves alphaMinus idle; with
// a fall of 1 before the sample and nothing else, alphaMinus is h_1, and the pass gives its derivatives.

import type { Vector } from '../../kernel/memory.js';
import { PowerRecursion } from '../../kernel/power-garch.js';
import { backcast } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { exp, ln } from '../../numeric/math.js';
import type { Objective, Point } from '../../numeric/newton.js';
import type { ZeroDriftModel } from './model.js';

/** Where alpha, beta and h_1 lie among the pass's four parameters. */
const PLACES = [1, 3, 2];
const OPENING_DAYS = 10;
/** How far log h_1 may go from that of the opening days. */
const REACH = 30;

/** Without beta a zero return would make h zero, so the last non-zero one stands in for it. */
export function bridgeZeros(shocks: Vector): void {
  for (let t = 1; t < shocks.length; t++) if (shocks.get(t) === 0) shocks.set(t, shocks.get(t - 1));
}

/** Unless the start is estimated, the third coordinate is held at 0 and does nothing. */
export class Criterion implements Objective {
  readonly lower = [0, 0, 0];
  readonly upper = [Infinity, Infinity, 0];
  readonly recursion: PowerRecursion;
  /** The logarithm of the window's first mean square, from which to look for log h_1. */
  opening = 0;
  private readonly model: ZeroDriftModel;
  private readonly returns: Vector;
  private readonly allSizes: Vector;
  private sizes: Vector;

  constructor(model: ZeroDriftModel, returns: Vector) {
    this.model = model;
    this.returns = returns;
    this.sizes = this.allSizes = model.r > 0 ? vector.power(returns, model.r) : vector.logarithm(returns);
    this.recursion = new PowerRecursion(vector.product(returns, returns));
    if (model.archOnly) bridgeZeros(this.recursion.shocks);
  }

  setWindow(from: number, to: number): void {
    const { recursion, returns } = this;
    const { start } = this.model;
    const first = start === 'first' ? from + 1 : from;
    this.sizes = this.allSizes.slice(first, to);
    recursion.setWindow(first, to);
    if (start === 'first') recursion.startUp.write([returns.get(from) ** 2, 0, 0]);
    else if (start === 'backcast') {
      const level = backcast(recursion.shocks);
      recursion.startUp.write([level, 0, level]);
    } else {
      recursion.startUp.write([0, 1, 0]);
      while (from < to - 1 && returns.get(from) === 0) from++;
      this.opening = ln(vector.mean(recursion.shocks.slice(from - first, Math.min(from + OPENING_DAYS, to) - first)));
      this.lower[2] = this.opening - REACH;
      this.upper[2] = this.opening + REACH;
    }
  }

  evaluate(point: Point, exact: boolean): void {
    const { x, gradient, curvature } = point;
    const { theta, derivatives } = this.recursion;
    const firstVariance = exp(x[2]);
    theta.write([0, x[0], firstVariance, x[1]]);
    point.value = this.recursion.likelihood(this.sizes, this.model.r / 2, exact);
    const factors = [1, 1, firstVariance];
    for (let i = 0; i < 3; i++) {
      gradient[i] = factors[i] * derivatives.get(PLACES[i]);
      for (let j = 0; j < 3; j++)
        curvature[i][j] = factors[i] * derivatives.get(4 + 4 * PLACES[i] + PLACES[j]) * factors[j];
    }
    if (exact) curvature[2][2] += gradient[2];
  }
}
