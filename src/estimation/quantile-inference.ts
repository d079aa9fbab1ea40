// The sandwich covariance of a quantile regression: tau (1 - tau) H^-1 V H^-1 / n, where g is the
// gradient of the quantile, V = mean(g g'), and H = mean(f g g') with f the density at the quantile.

import { type Matrix, Vector } from '../kernel/memory.js';
import * as vector from '../kernel/vector.js';
import { normalDensity, normalQuantile } from '../numeric/distributions.js';
import { invertBlock, type Rows, sandwich, scaled } from '../numeric/linear.js';
import { pow } from '../numeric/math.js';
import { robustSpread } from '../numeric/statistics.js';

/** Hall and Sheather's bandwidth, on the residuals' own scale. */
export function bandwidth(residuals: Vector, tau: number): number {
  const z = normalQuantile(tau);
  const wanted =
    pow(residuals.length, -1 / 3) *
    pow(normalQuantile(0.975), 2 / 3) *
    pow((1.5 * normalDensity(z) ** 2) / (2 * z * z + 1), 1 / 3);
  const half = Math.min(wanted, 0.9 * tau, 0.9 * (1 - tau));
  return robustSpread(residuals) * (normalQuantile(tau + half) - normalQuantile(tau - half));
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
