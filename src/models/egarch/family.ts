// Nelson's exponential GARCH, with L_t the log variance and z_t = e_t / sigma_t:
//
//   L_t = omega + alpha (|z_{t-1}| - sqrt(2 / pi)) + gamma z_{t-1} + beta L_{t-1}
//
// Regressors add to omega. The first L is omega + beta times the logarithm of the backcast of e^2.

import type { MeanPath } from '../../estimation/arma.js';
import { type Reported, rescaled } from '../../estimation/estimates.js';
import type { ScaleFamily, ScalePath } from '../../estimation/likelihood/family.js';
import type { Regressors } from '../../estimation/likelihood/regressors.js';
import { BETA_LIMIT, SHORT_SERIES } from '../../estimation/power/landscape.js';
import { type LogScale, NORMAL_MEAN_SIZE } from '../../estimation/process.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { egarchFilter, linearBackcast, recurseVarying } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { filled } from '../../numeric/linear.js';
import { ln } from '../../numeric/math.js';

export const EGARCH_NAMES = ['omega', 'alpha', 'gamma', 'beta'] as const;

/** Of alpha, gamma and beta; the usual case first. */
const STARTS = [
  [0.15, 0, 0.97],
  [0.05, 0, 0.995],
  [0.3, 0, 0.7],
  [0.2, 0, 0],
];
/** On a short series the minimum may answer to the sign of a return alone, or be a steady trend. */
const SHORT_STARTS = [
  [0, -0.08, 0.99],
  [0, 0.08, 0.99],
  [0, 0, 0.999],
  [0, -0.04, 0.9999],
];

interface Filtered {
  /** For each error, and for the day after. */
  logs: Vector;
  /** 1 / sigma. */
  inverses: Vector;
  /** The backcast of e^2. */
  before: number;
}

function filter(x: readonly number[], { errors, startUp }: MeanPath, regressors?: Regressors): Filtered {
  const [omega, alpha, gamma, beta] = x;
  const before = startUp ?? linearBackcast(errors)(vector.product(errors, errors));
  const effect = regressors?.effect(x);
  return {
    ...egarchFilter(
      errors,
      [omega - alpha * NORMAL_MEAN_SIZE, alpha, gamma, beta],
      omega + beta * ln(before) + (effect?.get(0) ?? 0),
      effect?.slice(1),
    ),
    before,
  };
}

/** Each derivative of L follows dL_{t+1} = source_t + (beta - (alpha |z_t| + gamma z_t) / 2) dL_t. */
function derivativesOf(
  [, alpha, gamma, beta]: readonly number[],
  { errors, derivatives: de }: MeanPath,
  { logs, inverses, before }: Filtered,
  regressors?: Regressors,
): Matrix {
  const n = errors.length;
  const size = de.columns;
  const z = vector.product(errors, inverses);
  const sizes = vector.power(z, 1);
  const news = vector.addScaled(vector.affine(z, gamma), sizes, alpha);
  // It has a row for the day after the window, so that every error has a day to feed.
  const sources = new Matrix(n + 1, size + 4 + (regressors?.size ?? 0));
  const fed = sources.slice(1);
  for (let j = 0; j < size; j++) {
    sources.column(j).set(0, (2 * beta * linearBackcast(errors)(vector.product(errors, de.column(j)))) / before);
    vector.product(vector.quotientOrZero(news, errors), de.column(j), fed.column(j));
  }
  [1, 0, 0, ln(before)].forEach((value, j) => sources.column(size + j).set(0, value));
  fed.column(size).fill(1);
  vector.affine(sizes, 1, -NORMAL_MEAN_SIZE, fed.column(size + 1));
  fed.column(size + 2).copy(z);
  fed.column(size + 3).copy(logs.slice(0, n));
  for (let j = 0; regressors && j < regressors.size; j++)
    sources.column(size + 4 + j).copy(regressors.design.column(j));
  recurseVarying(sources.slice(0, n), vector.affine(news, -0.5, beta));
  return sources.slice(0, n);
}

/** A beta that is held is the one that the starts take. */
export function egarchFamily(regressors?: Regressors, heldBeta?: number): ScaleFamily<LogScale> {
  const added = regressors?.size ?? 0;

  function reported(x: readonly number[], scale: number): Reported {
    const [omega, alpha, gamma, beta] = x;
    const shift = 2 * ln(scale);
    const plain = rescaled(EGARCH_NAMES, [omega + (1 - beta) * shift, alpha, gamma, beta], [1, 1, 1, 1]);
    plain.jacobian[0][3] = -shift;
    return regressors?.reported(plain, x, 1) ?? plain;
  }

  return {
    // With a negative alpha the filter amplifies its own start-up, and the likelihood turns chaotic.
    // A negative beta only ever fits an outlier.
    lower: [-Infinity, 0, -Infinity, 0, ...filled(added, -Infinity)],
    upper: [Infinity, Infinity, Infinity, BETA_LIMIT, ...filled(added, Infinity)],
    betas: [3],
    smooth: false,
    prepare: (from, to) => regressors?.prepare(from, to),
    reported,

    starts(y) {
      const level = ln(Math.min(vector.meanProduct(y, y), 20));
      const starts = y.length < SHORT_SERIES ? [...STARTS, ...SHORT_STARTS] : STARTS;
      return starts.map(([alpha, gamma, usual]) => {
        const beta = heldBeta ?? usual;
        return [(1 - beta) * level, alpha, gamma, beta, ...filled(added)];
      });
    },

    run(x, mean): ScalePath<LogScale> {
      const n = mean.errors.length;
      const filtered = filter(x, mean, regressors);
      const { logs, inverses } = filtered;
      const sigma = new Vector(n).fill(1);
      vector.quotient(sigma, inverses, sigma);
      return {
        sigma: () => sigma,
        meanLogSigma: () => vector.mean(logs.slice(0, n)) / 2,
        logDerivatives: () => ({
          columns: derivativesOf(x, mean, filtered, regressors),
          factor: new Vector(n).fill(0.5),
        }),
        state(scale) {
          const { values } = reported(x, scale);
          const [omega, alpha, gamma, beta] = values;
          const logVariance = logs.get(n) + 2 * ln(scale);
          return {
            kind: 'log',
            omega,
            alpha,
            gamma,
            beta,
            logVariance,
            ...(regressors && { drive: regressors.drive(values) }),
          };
        },
      };
    },

    fused: () => ({ family: 'logarithmic', alphas: 2, delta: 0, start: 'backcast', design: regressors?.design }),

    feedback(x, n, startUp) {
      const [omega, alpha, gamma, beta] = x;
      const drifts = regressors?.effect(x).slice(0, n) ?? new Vector(n).fill(0);
      return {
        delta: 0,
        alphaPlus: [alpha + gamma],
        alphaMinus: [alpha - gamma],
        beta: [beta],
        drifts: vector.affine(drifts, 1, omega - alpha * NORMAL_MEAN_SIZE, drifts),
        shock: NORMAL_MEAN_SIZE / 2,
        level: ln(startUp),
      };
    },
  };
}
