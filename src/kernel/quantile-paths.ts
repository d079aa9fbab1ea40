// Fused paths of conditional quantiles; see assembly/quantile-paths.ts.

import { kernel, Matrix, Vector } from './memory.js';

export interface QuantilePath {
  quantiles: Vector;
  /** A column for each parameter, or none if it was not asked for. */
  gradient: Matrix;
}

/** Everything in a CAViaR recursion but its coefficients. */
export interface CaviarRecursion {
  /** One or two series: what each day but the last feeds to the next. */
  readonly news: readonly Vector[];
  readonly first: number;
  readonly side: number;
  readonly power: number;
}

/** `x` is the constant, the persistence and a weight for each series of news. */
export function caviarPath(
  { news, first, side, power }: CaviarRecursion,
  x: readonly number[],
  differentiate: boolean,
): QuantilePath {
  const n = news[0].length + 1;
  const quantiles = new Vector(n);
  const gradient = new Matrix(n, differentiate ? x.length : 0);
  const two = news.length > 1;
  kernel.caviarPath(
    news[0].pointer,
    two ? news[1].pointer : 0,
    n,
    first,
    x[0],
    x[1],
    x[2],
    two ? x[3] : 0,
    side,
    power === 2,
    quantiles.pointer,
    differentiate ? gradient.pointer : 0,
    gradient.stride,
  );
  return { quantiles, gradient };
}

/** For an AR(1) mean and an asymmetric scale with one lag of each kind. */
export function locationScalePath(y: Vector, sign: number, x: readonly number[], differentiate: boolean): QuantilePath {
  const quantiles = new Vector(y.length);
  const gradient = new Matrix(y.length, differentiate ? x.length : 0);
  kernel.locationScalePath(
    y.pointer,
    y.length,
    Vector.from(x).pointer,
    sign,
    quantiles.pointer,
    differentiate ? gradient.pointer : 0,
    gradient.stride,
  );
  return { quantiles, gradient };
}

/** The mean check loss of y - quantiles, or of y alone. `residuals` gets those differences. */
export function pathLoss(y: Vector, quantiles: Vector | undefined, tau: number, residuals?: Vector): number {
  return kernel.pathLoss(y.pointer, quantiles?.pointer ?? 0, y.length, tau, residuals?.pointer ?? 0) / y.length;
}
