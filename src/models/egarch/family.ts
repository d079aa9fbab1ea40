// Nelson's exponential GARCH, with L_t the log variance and z_t = e_t / sigma_t:
//
//   L_t = omega + alpha (|z_{t-1}| - sqrt(2 / pi)) + gamma z_{t-1} + beta L_{t-1}
//
// The first L is omega + beta times the logarithm of the backcast of e^2.

import { Matrix, Vector } from '../../kernel/memory.js';
import { egarchFilter, linearBackcast, recurseVarying } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { ln } from '../../numeric/math.js';
import type { ScaleFamily, ScalePath } from '../../estimation/likelihood/family.js';
import { BETA_LIMIT } from '../../estimation/power/landscape.js';
import type { MeanPath } from '../../estimation/arma.js';
import { type Reported, rescaled } from '../../estimation/estimates.js';
import { type LogScale, NORMAL_MEAN_SIZE } from '../../estimation/process.js';

export const EGARCH_NAMES = ['omega', 'alpha', 'gamma', 'beta'] as const;

/** Each derivative of L follows dL_{t+1} = source_t + (beta - (alpha |z_t| + gamma z_t) / 2) dL_t. */
function derivativesOfLogs(
  [, alpha, gamma, beta]: readonly number[],
  mean: MeanPath,
  logs: Vector,
  sigma: Vector,
  start: number[],
): Matrix {
  const { errors, derivatives: de } = mean;
  const n = errors.length;
  const z = vector.quotient(errors, sigma);
  const sizes = vector.power(z, 1);
  const news = vector.addScaled(vector.affine(z, gamma), sizes, alpha);
  const byError = vector.quotientOrZero(news, errors);
  const sources = [
    ...start.slice(0, de.columns).map((_, j) => vector.product(byError, de.column(j))),
    vector.affine(z, 0, 1),
    vector.affine(sizes, 1, -NORMAL_MEAN_SIZE, sizes),
    z,
    logs,
  ];
  const d = new Matrix(n, sources.length);
  sources.forEach((source, j) => {
    d.column(j).set(0, start[j]);
    d.column(j)
      .slice(1)
      .copy(source.slice(0, n - 1));
  });
  recurseVarying(d, vector.affine(news, -0.5, beta, news));
  return d;
}

export const egarchFamily: ScaleFamily<LogScale> = {
  // With a negative alpha the filter amplifies its own start-up, and the likelihood turns chaotic.
  // A negative beta only ever fits an outlier.
  lower: [-Infinity, 0, -Infinity, 0],
  upper: [Infinity, Infinity, Infinity, BETA_LIMIT],
  betas: [3],
  smooth: false,

  starts(y) {
    const level = ln(Math.min(vector.meanProduct(y, y), 20));
    return [
      [0.15, 0.97],
      [0.05, 0.995],
      [0.3, 0.7],
      [0.2, 0],
    ].map(([alpha, beta]) => [(1 - beta) * level, alpha, 0, beta]);
  },

  run(x, mean): ScalePath<LogScale> {
    const [omega, alpha, gamma, beta] = x;
    const { errors, derivatives } = mean;
    const n = errors.length;
    const backcast = linearBackcast(errors);
    const before = backcast(vector.product(errors, errors));
    const all = egarchFilter(errors, [omega - alpha * NORMAL_MEAN_SIZE, alpha, gamma, beta], omega + beta * ln(before));
    const logs = all.slice(0, n);
    const sigma = vector.exponential(vector.affine(logs, 0.5));
    return {
      sigma,
      meanLogSigma: vector.mean(logs) / 2,
      logDerivatives() {
        const start = [1, 0, 0, ln(before)];
        for (let j = derivatives.columns - 1; j >= 0; j--) {
          start.unshift((2 * beta * backcast(vector.product(errors, derivatives.column(j)))) / before);
        }
        return { columns: derivativesOfLogs(x, mean, logs, sigma, start), factor: new Vector(n).fill(0.5) };
      },
      state(scale) {
        const shift = 2 * ln(scale);
        return { kind: 'log', omega: omega + (1 - beta) * shift, alpha, gamma, beta, logVariance: all.get(n) + shift };
      },
    };
  },

  reported([omega, alpha, gamma, beta], scale): Reported {
    const shift = 2 * ln(scale);
    const reported = rescaled(EGARCH_NAMES, [omega + (1 - beta) * shift, alpha, gamma, beta], [1, 1, 1, 1]);
    reported.jacobian[0][3] = -shift;
    return reported;
  },
};
