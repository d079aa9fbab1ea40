// Vector arithmetic in the kernel. A map writes to `out`, or to a new vector, and returns it.

import { kernel, type Matrix, scope, Vector } from './memory.js';

/** |factor x|^exponent. */
export function power(x: Vector, exponent: number, factor = 1, out = new Vector(x.length)): Vector {
  kernel.power(x.pointer, x.length, factor, exponent, false, out.pointer);
  return out;
}

/** sign(x) |factor x|^exponent. */
export function signedPower(x: Vector, exponent: number, factor = 1, out = new Vector(x.length)): Vector {
  kernel.power(x.pointer, x.length, factor, exponent, true, out.pointer);
  return out;
}

/** log |x|. */
export function logarithm(x: Vector, out = new Vector(x.length)): Vector {
  kernel.logarithm(x.pointer, x.length, out.pointer);
  return out;
}

export function exponential(x: Vector, out = new Vector(x.length)): Vector {
  kernel.exponential(x.pointer, x.length, out.pointer);
  return out;
}

/** factor x + shift. */
export function affine(x: Vector, factor: number, shift = 0, out = new Vector(x.length)): Vector {
  kernel.affine(x.pointer, x.length, factor, shift, out.pointer);
  return out;
}

/** x + factor y. */
export function addScaled(x: Vector, y: Vector, factor: number, out = new Vector(x.length)): Vector {
  kernel.addScaled(x.pointer, y.pointer, x.length, factor, out.pointer);
  return out;
}

export function product(x: Vector, y: Vector, out = new Vector(x.length)): Vector {
  kernel.product(x.pointer, y.pointer, x.length, out.pointer);
  return out;
}

export function quotient(x: Vector, y: Vector, out = new Vector(x.length)): Vector {
  kernel.quotient(x.pointer, y.pointer, x.length, out.pointer);
  return out;
}

/** x / y, and 0 where y is 0. */
export function quotientOrZero(x: Vector, y: Vector, out = new Vector(x.length)): Vector {
  kernel.quotientOrZero(x.pointer, y.pointer, x.length, out.pointer);
  return out;
}

/** max(factor x, 0). */
export function positivePart(x: Vector, factor: number, out = new Vector(x.length)): Vector {
  kernel.positiveParts(x.pointer, x.length, factor, out.pointer);
  return out;
}

/** log |x|, finite at 0, for a factor of something that is 0 there. */
export function finiteLogarithm(x: Vector): Vector {
  const out = power(x, 1);
  return logarithm(affine(out, 1, 1e-300, out), out);
}

/** NaN unless every x is positive and finite. */
export function meanLogarithm(x: Vector): number {
  return kernel.sumLogs(x.pointer, x.length) / x.length;
}

/** X c. */
export function combine(x: Matrix, c: readonly number[], out = new Vector(x.rows)): Vector {
  scope(() => kernel.combine(x.pointer, x.stride, x.rows, x.columns, Vector.from(c).pointer, 0, out.pointer));
  return out;
}

export function mean(x: Vector): number {
  return kernel.sum(x.pointer, x.length) / x.length;
}

/** The largest |x|. */
export function largest(x: Vector): number {
  return kernel.largest(x.pointer, x.length);
}

export function meanProduct(x: Vector, y: Vector): number {
  return kernel.dot(x.pointer, y.pointer, x.length) / x.length;
}

/** Adds X'X to the lower triangle of a row-major square. */
export function addGram(x: Matrix, out: Vector): void {
  kernel.addGram(x.pointer, x.stride, x.rows, x.columns, out.pointer);
}

/** For each column of x, the sum over y's days of x y w. */
export function dots(x: Matrix, y: Vector, weights?: Vector): number[] {
  const out = new Vector(x.columns);
  kernel.dots(x.pointer, x.stride, y.length, x.columns, y.pointer, weights?.pointer ?? 0, out.pointer);
  return out.toArray();
}

/** mean(w x y') over the rows, for every column of x and of y. */
export function crossMoments(x: Matrix, y: Matrix, weights?: Vector): number[][] {
  return scope(() => {
    const moments: number[][] = [];
    for (let i = 0; i < x.columns; i++) {
      const row = dots(x === y ? y.sliceColumns(0, i + 1) : y, x.column(i), weights);
      for (let j = 0; j < row.length; j++) row[j] /= x.rows;
      for (let j = 0; x === y && j < i; j++) moments[j].push(row[j]);
      moments.push(row);
    }
    return moments;
  });
}

/** The mean check loss of y - quantiles, or of y alone. */
export function checkLoss(y: Vector, quantiles: Vector | undefined, tau: number): number {
  return kernel.checkLoss(y.pointer, quantiles?.pointer ?? 0, y.length, tau) / y.length;
}

/** How many elements have the given sign. */
export function countSign(x: Vector, sign: 1 | -1): number {
  return kernel.countNegative(x.pointer, x.length, -sign);
}

/** The mean of |y - quantile| / |scale| over the exceedances on `side`. */
export function meanExcess(y: Vector, quantiles: Vector, scale: Vector, side: number): number {
  return kernel.meanExcess(y.pointer, quantiles.pointer, scale.pointer, y.length, side);
}

export interface Tail {
  quantile: number;
  /** The mean beyond the quantile: below it up to the median, above it after. */
  shortfall: number;
}

/** The empirical tau-quantile, by linear interpolation, and the mean of the tail beyond it. */
export function empiricalTail(x: Vector, tau: number): Tail {
  return scope(() => {
    const out = new Vector(2);
    kernel.tailQuantile(x.pointer, x.length, tau, new Vector(2 * x.length).pointer, out.pointer);
    return { quantile: out.get(0), shortfall: out.get(1) };
  });
}

/** For each day after the first `width`, the tau-quantile of the `width` days before it. */
export function rollingQuantile(x: Vector, width: number, tau: number): Vector {
  const out = new Vector(x.length - width);
  scope(() =>
    kernel.rollingQuantile(
      x.pointer,
      x.length,
      width,
      tau,
      Vector.from(x.slice(0, width).read().sort()).pointer,
      out.pointer,
    ),
  );
  return out;
}

/** The `count` values furthest out on a side. The innermost of them comes last. */
export function outermost(x: Vector, count: number, side: 1 | -1): Vector {
  const work = affine(x, -side);
  kernel.kthSmallest(work.pointer, x.length, count - 1);
  return affine(work.slice(0, count), -side, 0, work.slice(0, count));
}
