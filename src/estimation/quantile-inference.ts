// The sandwich covariance of a quantile regression: tau (1 - tau) H^-1 V H^-1 / n, where g is the
// gradient of the quantile, V = mean(g g'), and H = mean(f g g') with f the density at the quantile.

import { type Matrix, scope, Vector } from '../kernel/memory.js';
import * as vector from '../kernel/vector.js';
import { normalDensity, normalQuantile } from '../numeric/distributions.js';
import { invertBlock, type Rows, sandwich, scaled } from '../numeric/linear.js';
import { pow } from '../numeric/math.js';
import { robustSpread } from '../numeric/statistics.js';

/** Hall and Sheather's bandwidth, as a share of the sample. */
function levelBandwidth(n: number, tau: number): number {
  const z = normalQuantile(tau);
  const wanted =
    pow(n, -1 / 3) * pow(normalQuantile(0.975), 2 / 3) * pow((1.5 * normalDensity(z) ** 2) / (2 * z * z + 1), 1 / 3);
  return Math.min(wanted, 0.9 * tau, 0.9 * (1 - tau));
}

/** The same on the residuals' own scale. */
function bandwidth(residuals: Vector, tau: number): number {
  const half = levelBandwidth(residuals.length, tau);
  return robustSpread(residuals) * (normalQuantile(tau + half) - normalQuantile(tau - half));
}

/**
 * Each day's density at its quantile, if its law is a common one times `scale`: 1 / (S scale), with the
 * sparsity S from a difference of quantiles. In a far tail a kernel overstates it by a quarter. The fit's
 * `interpolated` residuals, which are 0 by construction, are left out. Null if ties leave no spread.
 */
export function scaledDensities(residuals: Vector, scale: Vector, tau: number, interpolated: number): Vector | null {
  const sparsity = scope(() => {
    const sorted = vector.quotient(residuals, scale).read().sort();
    // The smallest in size lie together, around the change of sign.
    let from = sorted.findLastIndex((value) => value < 0) + 1;
    let to = from;
    while (to - from < interpolated) {
      if (to === sorted.length || (from > 0 && -sorted[from - 1] < sorted[to])) from--;
      else to++;
    }
    const kept = Vector.from(sorted.copyWithin(from, to).subarray(0, -interpolated));
    const half = levelBandwidth(kept.length, tau);
    return (
      (vector.empiricalTail(kept, tau + half).quantile - vector.empiricalTail(kept, tau - half).quantile) / (2 * half)
    );
  });
  return sparsity > 0 ? vector.quotient(new Vector(scale.length).fill(1 / sparsity), scale) : null;
}

/** The sizes of x, held to at least a `share` of their median, or of their mean if that is 0. */
export function flooredSizes(x: Vector, share: number): Vector {
  const sizes = vector.power(x, 1);
  const floor = share * (vector.empiricalTail(sizes, 0.5).quantile || vector.mean(sizes) || 1);
  return vector.affine(vector.positivePart(vector.affine(sizes, 1, -floor, sizes), 1, sizes), 1, floor, sizes);
}

/** Powell's estimate of each day's density at its quantile: [|residual| < c] / 2c. */
export function powellDensities(residuals: Vector, tau: number): Vector {
  const c = bandwidth(residuals, tau);
  const densities = new Vector(residuals.length);
  for (let t = 0; t < residuals.length; t++) densities.set(t, Math.abs(residuals.get(t)) < c ? 0.5 / c : 0);
  return densities;
}

/** H^-1 on the first of these sets of parameters on which H is regular, the others held fixed. */
export function inverseBread(gradient: Matrix, densities: Vector, ...choices: number[][]): Rows | null {
  const bread = vector.crossMoments(gradient, gradient, densities);
  return choices.reduce<Rows | null>((inverse, free) => inverse ?? invertBlock(bread, free), null);
}

export function quantileCovariance(gradient: Matrix, inverse: Rows | null, tau: number): Rows | null {
  return (
    inverse && scaled(sandwich(inverse, vector.crossMoments(gradient, gradient)), (tau * (1 - tau)) / gradient.rows)
  );
}
