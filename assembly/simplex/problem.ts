// Quantile regression as a linear programme:
//
//   minimise sum_i rho(y_i - x_i'b)   subject to   lower <= b <= upper
//
// A vertex is fixed by p constraints, one to a slot: a row with a zero residual, or a coefficient
// held at its value (on a bound, or wherever it started if nothing has moved it). Only the inverse of
// that p by p system is kept, never a tableau.

/** A slot's code for holding coefficient j, and the reverse: rows are the codes from 0 up. */
export function held(j: i32): i32 {
  return -1 - j;
}

@unmanaged
export class Problem {
  /** Column-major: p columns of n rows, `stride` elements apart. */
  x: usize = 0;
  stride: i32 = 0;
  y: usize = 0;
  n: i32 = 0;
  p: i32 = 0;
  tau: f64 = 0;

  coefficients: usize = 0;
  lower: usize = 0;
  upper: usize = 0;
  /** p codes, as i32. */
  slots: usize = 0;

  /** Row k is the edge that moves slot k's constraint by 1 and keeps the others. */
  edges: usize = 0;
  /** The gradient of the loss of the rows outside the basis. */
  gradient: usize = 0;
  /** sum_i x_ij for each column. The sizes follow it in memory. */
  columnSums: usize = 0;
  /** sum_i |x_ij| for each column: the scale of the gradient's rounding error. */
  columnSizes: usize = 0;
  /** p numbers for any routine's own use. */
  scratch: usize = 0;
  /** p + 1 numbers that hold a constraint's normal, or a direction. */
  normal: usize = 0;

  /** The working set: `rows` rows near the fit, laid out like x, with their indices as i32. */
  near: usize = 0;
  nearStride: i32 = 0;
  rows: i32 = 0;
  indices: usize = 0;
  /** Residuals of the working set: exactly 0 in the basis and nowhere else. */
  nearResiduals: usize = 0;
  /** Each slot's place in the working set, as i32. */
  places: usize = 0;
  rates: usize = 0;
  keys: usize = 0;
  weights: usize = 0;

  pivots: i32 = 0;
  pivotLimit: i32 = 0;
  noise: u32 = 0;
}

export const problem = changetype<Problem>(memory.data(offsetof<Problem>(), 8));

/** Far below any real residual, and far above underflow. */
export const INFINITESIMAL: f64 = 1e-200;

/**
 * A residual for a row that ties with the fit. Distinct infinitesimals order the ties, so no step
 * has zero length and the simplex cannot cycle, while the real residuals never feel them. The sign
 * is negative with probability tau, which leaves the ties' gradient near zero.
 */
export function tieBreak(): f64 {
  problem.noise = problem.noise * 1664525 + 1013904223;
  const offset = (<f64>problem.noise + 0.5) / 4294967296.0 - problem.tau;
  return INFINITESIMAL * (offset == 0 ? 1 : offset);
}
