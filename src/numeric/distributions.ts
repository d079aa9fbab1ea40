// Tail probabilities and quantiles. Upper tails are computed directly, so that 1e-50 is not lost.

import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammaln from '@stdlib/math-base-special-gammaln';
import { betaLower, gammaUpper } from './incomplete.js';
import { exp } from './math.js';

export function normalDensity(x: number): number {
  return exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x / Math.SQRT2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability) + 0;
}

export function normalTwoSided(z: number): number {
  return erfc(Math.abs(z) / Math.SQRT2);
}

/** E|Z|^power for a standard normal Z. */
export function normalAbsoluteMoment(power: number): number {
  return exp((power / 2) * Math.LN2 + gammaln((power + 1) / 2)) / Math.sqrt(Math.PI);
}

export function chiSquareUpper(x: number, df: number): number {
  return x > 0 ? gammaUpper(x / 2, df / 2) : 1;
}

export function studentTwoSided(t: number, df: number): number {
  return betaLower(df / (df + t * t), df / 2, 0.5);
}
