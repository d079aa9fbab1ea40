// Moments of the residuals from which all of the zero-drift model's inference follows.

import { Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { invert, type Rows } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';

/** |eta|^power, or log |eta| for a power of 0, less its mean. A zero has no logarithm and counts as the mean. */
export function centredSizes(
  residuals: Vector,
  power: number,
): { values: Vector; centre: number; variance: number; counted: number } {
  const sizes = power === 0 ? vector.finiteLogarithm(residuals) : vector.power(residuals, power);
  const defined = power === 0 ? vector.quotientOrZero(residuals, residuals) : new Vector(residuals.length).fill(1);
  const share = vector.mean(defined);
  const centre = vector.meanProduct(sizes, defined) / share;
  const values = vector.product(vector.affine(sizes, 1, -centre, sizes), defined, sizes);
  return {
    values,
    centre,
    variance: vector.meanProduct(values, values) / share,
    counted: Math.round(share * residuals.length),
  };
}

export interface Moments {
  /** u_t less its mean. */
  u: Vector;
  varianceU: number;
  /** How many u_t are defined. */
  counted: number;
  kappa: number;
  /** 1 / a_t, where a_t = beta + alpha eta_t^2. */
  inverseA: Vector;
  nu1: number;
  information: Rows;
  inverseInformation: Rows | null;
}

/** Without `beta`, for the ARCH case. */
export function momentsOf(residuals: Vector, r: number, alpha: number, beta?: number): Moments {
  const { values: u, variance: varianceU, counted } = centredSizes(residuals, r);
  const inverseA = vector.quotient(
    new Vector(u.length).fill(1),
    vector.affine(vector.product(residuals, residuals), alpha, beta ?? 0),
  );
  // nu_i over beta^i, which stays defined as beta goes to 0.
  const [m1, m2] = [vector.mean(inverseA), vector.meanProduct(inverseA, inverseA)];
  const [nu1, nu2] = [(beta ?? 0) * m1, (beta ?? 0) ** 2 * m2];
  const cross = m1 / (alpha * (1 - nu1));
  const information =
    beta === undefined
      ? [[pow(alpha, -2)]]
      : [
          [pow(alpha, -2), cross],
          [cross, ((1 + nu1) * m2) / ((1 - nu1) * (1 - nu2))],
        ];
  const kappa = (4 * varianceU) / (r || 1) ** 2;
  return { u, varianceU, counted, kappa, inverseA, nu1, information, inverseInformation: invert(information) };
}
