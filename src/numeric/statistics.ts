// Sample statistics for inference. Variances have the divisor n.

import { scope, type Vector } from '../kernel/memory.js';
import * as vector from '../kernel/vector.js';
import { dot, tabulate } from './linear.js';
import { ln, pow } from './math.js';

export function mean(x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum / x.length;
}

export function variance(x: ArrayLike<number>): number {
  const centre = mean(x);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - centre) ** 2;
  return sum / x.length;
}

export function standardDeviation(x: Vector): number {
  return scope(() => {
    const centred = vector.affine(x, 1, -vector.mean(x));
    return Math.sqrt(vector.meanProduct(centred, centred));
  });
}

/** The tail from the value of rank (n + 1) tau, which a share tau of later values pass. The usual quantile is passed more often. */
export function predictiveTail(x: Vector, tau: number): vector.Tail {
  const position = ((x.length + 1) * tau - 1) / (x.length - 1);
  return vector.empiricalTail(x, Math.min(1 - 1e-9, Math.max(1e-9, position)));
}

/** The smaller of the standard deviation and the interquartile range over 1.34, unless that range is 0. */
export function robustSpread(x: Vector): number {
  const range = vector.empiricalTail(x, 0.75).quantile - vector.empiricalTail(x, 0.25).quantile;
  return Math.min(standardDeviation(x), range / 1.34 || Infinity);
}

/** Gaussian kernel weights exp(-u^2 / 2) / (width sqrt(2 pi)) at u = (x - at) / width. */
export function gaussianWeights(x: Vector, at: number, width: number): Vector {
  const weights = vector.affine(x, 1 / width, -at / width);
  vector.product(weights, weights, weights);
  vector.affine(weights, -0.5, -ln(width * Math.sqrt(2 * Math.PI)), weights);
  return vector.exponential(weights, weights);
}

/** The Gaussian kernel estimate of the density of x, with Silverman's bandwidth. */
export function kernelDensity(x: Vector, at: number): number {
  return scope(() => vector.mean(gaussianWeights(x, at, 0.9 * pow(x.length, -0.2) * robustSpread(x))));
}

/** Of a series with mean 0, at lags 1 to `lags`. */
export function autocorrelations(centred: Float64Array, lags: number): number[] {
  const products = (lag: number): number => dot(centred.subarray(lag), centred);
  const total = products(0);
  return tabulate(lags, (j) => products(j + 1) / total);
}
