// Special functions that are short in double precision, and would be large to import: those of @stdlib, which the
// tests compare them with, would add a tenth to the bundle.

import gammaln from '@stdlib/math-base-special-gammaln';
import { exp, ln, log1p } from './math.js';

/** They need about the root of their parameters. */
const MOST_TERMS = 100_000;
const TINY = 1e-300;

/** 1 / (b_0 + a_1 / (b_1 + a_2 / (b_2 + ...))), by Lentz's method. */
function reciprocalOfFraction(a: (k: number) => number, b: (k: number) => number): number {
  let value = b(0) || TINY;
  let [upper, lower] = [value, 0];
  for (let k = 1; k < MOST_TERMS; k++) {
    const [above, below] = [a(k), b(k)];
    lower = 1 / (below + above * lower || TINY);
    upper = below + above / upper || TINY;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 4e-16)) break;
  }
  return 1 / value;
}

/** The probability below x of the beta law. */
export function betaLower(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  const factor = exp(a * ln(x) + b * log1p(-x) + gammaln(a + b) - gammaln(a) - gammaln(b));
  const tail = (y: number, p: number, q: number): number => {
    const term = (k: number): number => {
      const m = k >> 1;
      return (y * (k % 2 === 0 ? m * (q - m) : -(p + m) * (p + q + m))) / ((p + k - 1) * (p + k));
    };
    return (factor / p) * reciprocalOfFraction(term, () => 1);
  };
  // The fraction converges quickly only on the near side of the mean.
  return x < (a + 1) / (a + b + 2) ? tail(x, a, b) : 1 - tail(1 - x, b, a);
}

/** The probability above x of the gamma law with unit scale. */
export function gammaUpper(x: number, shape: number): number {
  if (x <= 0 || x === Infinity) return x <= 0 ? 1 : 0;
  const factor = exp(shape * ln(x) - x - gammaln(shape));
  if (x > shape + 1)
    return (
      factor *
      reciprocalOfFraction(
        (k) => k * (shape - k),
        (k) => x - shape + 2 * k + 1,
      )
    );
  let [term, sum] = [1 / shape, 0];
  for (let k = 1; term > 1e-17 * sum; k++) [sum, term] = [sum + term, (term * x) / (shape + k)];
  return 1 - factor * sum;
}
