import { Matrix, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { invert, multiply, type Rows, sandwich, scaled } from '../../numeric/linear.js';
import { kernelDensity } from '../../numeric/statistics.js';
import type { Scores } from '../../estimation/power/inference.js';

interface Regression {
  /** x_t = z_t / h_t. */
  design: Matrix;
  /** T(eta_t). */
  target: Vector;
  tau: number;
  /** The tau-quantile of the target. */
  b: number;
  /** delta / r. */
  ratio: number;
}

/**
 * The covariance of the quantile coefficients, with the first step's error, stationary or not:
 *   e_t = (tau - [T(eta_t) < b]) x_t / f(b) + b (delta / r) Gamma J^-1 v_t
 *   cov = Omega^-1 mean(e e') Omega^-1 / n,   Omega = mean(x x')
 */
export function secondStepCovariance(
  { design, target, tau, b, ratio }: Regression,
  { d, surprise, inverseJ }: Scores,
): Rows | null {
  const n = target.length;
  const omega = vector.crossMoments(design, design);
  const inverseOmega = invert(omega);
  if (!inverseOmega || !inverseJ) return null;
  // Gamma = beta mean(x_t dh_{t-1}' / h_t), and beta dh_{t-1} = dh_t - z_t.
  const gamma = vector.crossMoments(design, d).map((row, i) => row.map((entry, j) => entry - omega[i][j]));
  const carried = scaled(multiply(gamma, inverseJ), b * ratio);

  const density = kernelDensity(target, b);
  const signs = new Vector(n);
  for (let t = 0; t < n; t++) signs.set(t, (tau - (target.get(t) < b ? 1 : 0)) / density);
  const e = new Matrix(n, design.columns);
  const own = new Vector(n);
  carried.forEach((row, j) => {
    const column = vector.combine(d, row, e.column(j));
    vector.addScaled(vector.product(column, surprise, column), vector.product(signs, design.column(j), own), 1, column);
  });
  return scaled(sandwich(inverseOmega, vector.crossMoments(e, e)), 1 / n);
}
