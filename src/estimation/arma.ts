// The conditional mean f_t = constant + sum phi_j y_{t-j} + sum psi_i e_{t-i}, with e_t = y_t - f_t.
// Before the sample e is 0 and y is its long-run mean.

import type { Params } from '../contract/results.js';
import { QuantailError } from '../errors.js';
import { Matrix, Vector } from '../kernel/memory.js';
import { Lagged, recurse } from '../kernel/recursion.js';
import * as vector from '../kernel/vector.js';
import { filled, sum, tabulate } from '../numeric/linear.js';
import { Random } from '../numeric/random.js';
import { type Reported, rescaled } from './estimates.js';
import { type Arma, zeroMean } from './process.js';

export const MAX_ORDER = 10;
const ROOT_LIMIT = 1 - 1e-6;

/** Errors and their derivatives by the mean's parameters. */
export interface MeanPath {
  errors: Vector;
  derivatives: Matrix;
  /** The variance before the sample, where the errors cannot give it. It moves with no parameter. */
  startUp?: number;
}

export function numbered(name: string, count: number): string[] {
  return tabulate(count, (i) => `${name}${i + 1}`);
}

/** Whether x_t = sum c_j x_{t-j} dies away, by stepping down through its partial autocorrelations. */
function isStable(coefficients: readonly number[]): boolean {
  let c = coefficients;
  while (c.length > 0) {
    const [earlier, last] = [c.slice(0, -1), c[c.length - 1]];
    if (!(Math.abs(last) < 1)) return false;
    c = earlier.map((value, j) => (value + last * earlier[earlier.length - 1 - j]) / (1 - last * last));
  }
  return true;
}

/** Its parameters are the constant, the AR and the MA coefficients; a zero mean has none. */
export class MeanModel {
  readonly size: number;
  readonly ar: number;
  readonly ma: number;
  readonly lower: number[];
  readonly upper: number[];

  constructor(orders: { ar: number; ma: number } | null) {
    this.ar = orders?.ar ?? 0;
    this.ma = orders?.ma ?? 0;
    this.size = orders ? 1 + this.ar + this.ma : 0;
    const limits = (order: number): number[] => filled(order, order === 1 ? ROOT_LIMIT : Infinity);
    this.upper = orders ? [Infinity, ...limits(this.ar), ...limits(this.ma)] : [];
    this.lower = this.upper.map((limit) => -limit);
  }

  names(constant: string, ar: string, ma: string): string[] {
    return this.size > 0 ? [constant, ...numbered(ar, this.ar), ...numbered(ma, this.ma)] : [];
  }

  /** Whether the parameter of this name is a lone AR or MA coefficient, and so lies between -1 and 1. */
  isRoot(name: string): boolean {
    return (this.ar === 1 && /^(ar|phi)1$/.test(name)) || (this.ma === 1 && /^(ma|psi)1$/.test(name));
  }

  /** What each parameter is multiplied by when the returns are by `scale`. */
  units(scale: number): number[] {
    return tabulate(this.size, (j) => (j === 0 ? scale : 1));
  }

  /** The parameters for returns multiplied by `scale`. */
  reported(x: readonly number[], scale: number): Reported {
    return rescaled(this.names('mu', 'ar', 'ma'), x, this.units(scale));
  }

  /** Parameters that it allows and that agree with the held ones. The others are 0 if that will do, and are else drawn. */
  admissible(held: Params): number[] {
    const random = new Random(1);
    for (let tries = 0; tries < 5000; tries++) {
      const x = this.names('mu', 'ar', 'ma').map(
        (name) => held[name] ?? Math.min(2, tries / 500) * (2 * random.uniform() - 1),
      );
      if (this.allows(x)) return x;
    }
    throw new QuantailError('INVALID_OPTION', 'fixed must leave the AR part stationary and the MA part invertible.');
  }

  /** White noise first. With both parts there are other minima along the ridge where their roots cancel. */
  starts(centre: number): number[][] {
    const roots = this.ar > 0 && this.ma > 0 ? [0, 0.6, -0.6, 0.92, -0.92] : [0];
    return roots.map((root) =>
      tabulate(this.size, (j) => (j === 0 ? centre * (1 - root) : j === 1 ? root : j === 1 + this.ar ? -root : 0)),
    );
  }

  /** Whether the AR part is stationary and the MA part invertible. */
  allows(x: readonly number[]): boolean {
    const { ar, ma } = this.resting(x);
    return isStable(ar) && isStable(ma.map((value) => -value));
  }

  /** The process before its first day. */
  resting(x: readonly number[]): Arma {
    if (this.size === 0) return zeroMean();
    const ar = x.slice(1, 1 + this.ar);
    const ma = x.slice(1 + this.ar, this.size);
    return { constant: x[0], ar, ma, returns: filled(this.ar, x[0] / (1 - sum(ar))), errors: filled(this.ma) };
  }

  /** The process after the window, in the caller's units. */
  process(x: readonly number[], y: Vector, errors: Vector, scale: number): Arma {
    const { constant, ar, ma } = this.resting(x);
    const latest = (series: Vector, count: number): number[] =>
      tabulate(count, (i) => scale * series.get(series.length - 1 - i));
    return { constant: scale * constant, ar, ma, returns: latest(y, this.ar), errors: latest(errors, this.ma) };
  }

  /** Without `differentiate` the derivatives have no columns. A mean with a constant may have an `offset` added each day, which is overwritten. */
  path(
    x: readonly number[],
    y: Vector,
    differentiate: boolean,
    offset?: Vector,
    derivatives = new Matrix(y.length, differentiate ? this.size : 0),
  ): MeanPath {
    const n = y.length;
    const net = offset ? vector.addScaled(y, offset, -1, offset) : y;
    if (this.size === 0) return { errors: y, derivatives };
    if (this.size === 1) {
      if (differentiate) derivatives.column(0).fill(-1);
      return { errors: vector.affine(net, 1, -x[0]), derivatives };
    }
    const { constant, ar, ma, returns: before } = this.resting(x);
    const feedback = ma.map((value) => -value);
    const returns = new Lagged(n, this.ar).startFrom(before[0]);
    const errors = new Lagged(n, this.ma).startFrom(0);
    returns.values.copy(y);
    vector.affine(net, 1, -constant, errors.values);
    ar.forEach((phi, j) => vector.addScaled(errors.values, returns.lag(j + 1), -phi, errors.values));
    recurse(errors.values, feedback);

    for (let k = 0; differentiate && k < this.size; k++) {
      const column = derivatives.column(k);
      if (k === 0) column.fill(-1);
      else vector.affine(k <= this.ar ? returns.lag(k) : errors.lag(k - this.ar), -1, 0, column);
      // The first days also lean on the long-run mean, which moves with the constant and the AR part.
      for (let t = 0; t < this.ar && k <= this.ar; t++) {
        column.set(t, column.get(t) - (sum(ar.slice(t)) * (k === 0 ? 1 : before[0])) / (1 - sum(ar)));
      }
      recurse(column, feedback);
    }
    return { errors: errors.values, derivatives };
  }
}
