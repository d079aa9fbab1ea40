// Moments of the residuals from which all of the zero-drift model's inference follows.

import { invert, type Rows } from '../../numeric/linear.js';
import { mean } from '../../numeric/statistics.js';

/** |eta|^power, or log |eta| for a power of 0, less its mean. A zero has no logarithm and counts as the mean. */
export function centredSizes(
  residuals: Float64Array,
  power: number,
): { values: Float64Array; centre: number; variance: number; counted: number } {
  const sizes = residuals.map((eta) =>
    power === 0 ? Math.log(Math.abs(eta)) : power === 1 ? Math.abs(eta) : Math.abs(eta) ** power,
  );
  const defined = sizes.filter((size) => size > -Infinity);
  const centre = mean(defined);
  const values = sizes.map((size) => (size > -Infinity ? size - centre : 0));
  return {
    values,
    centre,
    variance: (mean(values.map((value) => value * value)) * values.length) / defined.length,
    counted: defined.length,
  };
}

export interface Moments {
  /** u_t less its mean. */
  u: Float64Array;
  meanU: number;
  varianceU: number;
  /** How many u_t are defined. */
  counted: number;
  kappa: number;
  /** 1 / a_t, where a_t = beta + alpha eta_t^2. */
  inverseA: Float64Array;
  nu1: number;
  information: Rows;
  inverseInformation: Rows | null;
}

/** Without `beta`, for the ARCH case. */
export function momentsOf(residuals: Float64Array, r: number, alpha: number, beta?: number): Moments {
  const { values: u, centre: meanU, variance: varianceU, counted } = centredSizes(residuals, r);
  const inverseA = residuals.map((eta) => 1 / ((beta ?? 0) + alpha * eta * eta));
  // nu_i over beta^i, which stays defined as beta goes to 0.
  const [m1, m2] = [mean(inverseA), mean(inverseA.map((value) => value * value))];
  const [nu1, nu2] = [(beta ?? 0) * m1, (beta ?? 0) ** 2 * m2];
  const cross = m1 / (alpha * (1 - nu1));
  const information =
    beta === undefined
      ? [[alpha ** -2]]
      : [
          [alpha ** -2, cross],
          [cross, ((1 + nu1) * m2) / ((1 - nu1) * (1 - nu2))],
        ];
  const kappa = (4 * varianceU) / (r || 1) ** 2;
  return { u, meanU, varianceU, counted, kappa, inverseA, nu1, information, inverseInformation: invert(information) };
}
