// FIGARCH(1,d,1) as a constant, omega / (1 - beta), plus weights on the last squared errors. No weight is negative if
// phi <= (1 - d) / 2 and beta <= d + phi, so the filter's parameters are d and the shares of those two limits:
//
//   phi = u (1 - d) / 2,   beta = v (d + phi),   x = [constant, u, d, v]

import { namesOnBound } from '../../estimation/estimates.js';
import type { LinearFilter } from '../../estimation/linear-variance/estimator.js';
import { fractionalWeights, slide } from '../../kernel/fractional.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { addCross, type Rows, sandwich, transpose } from '../../numeric/linear.js';

export const FIGARCH_NAMES = ['omega', 'phi', 'd', 'beta'] as const;

/** Weights and squares run from the longest lag to the latest. */
export interface FractionalScale {
  constant: number;
  weights: Float64Array;
  squares: number[];
  variance: number;
}

const BOUNDS = { lower: [0, 0, 0], upper: [1, 1 - 1e-6, 1] };
/** A Fourier transform rounds every variance at the size of the largest square, so beyond this ratio it is not used. */
const WIDEST_RANGE = 1e6;
/** Within this of 0 or 1, d is at an edge. */
const EDGE = 0.01;

const STARTS = [
  [0.15, 0.95, 0.25, 0.8],
  [0.02, 0.5, 0.9, 0.95],
  [0.5, 0.95, 0.05, 0.1],
];

/** Phi, d and beta, and their derivatives by u, d and v. */
function coefficients([, u, d, v]: readonly number[]): [values: number[], jacobian: Rows] {
  const limit = (1 - d) / 2;
  const phi = u * limit;
  return [
    [phi, d, v * (d + phi)],
    [
      [limit, -u / 2, 0],
      [0, 1, 0],
      [v * limit, v * (1 - u / 2), d + phi],
    ],
  ];
}

export const fractionalFilter = (lags: number): LinearFilter<FractionalScale> => ({
  ...BOUNDS,
  starts: STARTS,

  run(x, signal, before, out) {
    const [constant, u, , v] = x;
    const [[phi, d, beta], jacobian] = coefficients(x);
    const directions = transpose(jacobian);
    const all = fractionalWeights(phi, d, beta, lags);
    const weights = new Matrix(lags, 4);
    weights.column(0).copy(all.column(0));
    directions.forEach((direction, j) => vector.combine(all.sliceColumns(1, 4), direction, weights.column(j + 1)));
    const past = new Vector(lags + signal.length).fill(before);
    past.slice(lags).copy(signal);

    slide(past, weights, out, false);
    // The mean's signals have no start-up, and take either sign.
    const peak = new Vector(out.rows).fill(vector.largest(past));
    const plain =
      before > 0 && !(vector.largest(vector.quotient(peak, vector.affine(out.column(0), 1, constant))) < WIDEST_RANGE);
    if (plain) slide(past, weights, out, true);

    return {
      bend(adjoint) {
        const asWeights = new Matrix(adjoint.length, 1);
        asWeights.column(0).copy(adjoint);
        const byWeight = slide(past, asWeights, new Matrix(lags, 1), plain).column(0);
        const [, byPhi, , byBeta, phiD, phiBeta, dD, dBeta, betaBeta] = vector.dots(all, byWeight);
        const hessian = sandwich(directions, [
          [0, phiD, phiBeta],
          [phiD, dD, dBeta],
          [phiBeta, dBeta, betaBeta],
        ]);
        addCross(hessian, 1, [byPhi + v * byBeta], -0.5);
        addCross(hessian, 2, [(1 - d) / 2, 1 - u / 2], byBeta);
        return hessian;
      },
      state: (unit, path) => ({
        constant: unit * constant,
        weights: all.column(0).read(),
        squares: vector.affine(past.slice(signal.length), unit).toArray(),
        variance: unit * path.get(signal.length),
      }),
    };
  },

  reported(x, unit) {
    const [values, jacobian] = coefficients(x);
    const slack = unit * (1 - values[2]);
    return {
      names: FIGARCH_NAMES,
      values: [x[0] * slack, ...values],
      jacobian: [[slack, ...jacobian[2].map((entry) => -unit * x[0] * entry)], ...jacobian.map((row) => [0, ...row])],
    };
  },

  edges([, ...shares], warnings) {
    const d = shares[1];
    if (d < EDGE || d > 1 - EDGE) {
      const finding = d < EDGE ? '0, where phi and beta nearly cancel' : '1, where the model is an integrated GARCH';
      warnings.push({
        code: 'UNIDENTIFIED',
        message: `These returns show no long memory: d is near ${finding}. Do not rely on the standard errors; garch suits them better.`,
      });
    }
    return namesOnBound(FIGARCH_NAMES.slice(1), shares, BOUNDS);
  },
});
