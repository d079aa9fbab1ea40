// Tail probabilities and quantiles. Upper tails are computed directly, so that 1e-50 is not lost.

import erfc from '@stdlib/math-base-special-erfc';
import gammaln from '@stdlib/math-base-special-gammaln';
import { betaLower, gammaUpper } from './special.js';
import { exp, ln } from './math.js';

export function normalDensity(x: number): number {
  return exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x / Math.SQRT2);
}

/** Programs ask for the same few levels in fit after fit. */
const knownQuantiles = new Map<number, number>();
const MOST_KNOWN = 256;

/** By Newton's method on the logarithm of the tail, which is concave, so that steps from beyond the root never pass it. */
export function normalQuantile(probability: number): number {
  if (probability >= 0.5) return probability === 0.5 ? 0 : -normalQuantile(1 - probability);
  const known = knownQuantiles.get(probability);
  if (known !== undefined) return known;
  let x = -Math.sqrt(-2 * ln(2 * probability));
  for (let move = 1; Math.abs(move) > 1e-9 && normalCdf(x) > 0; x += move) {
    const tail = normalCdf(x);
    move = (ln(probability / tail) * tail) / normalDensity(x);
  }
  if (knownQuantiles.size === MOST_KNOWN) knownQuantiles.clear();
  knownQuantiles.set(probability, x);
  return x;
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
