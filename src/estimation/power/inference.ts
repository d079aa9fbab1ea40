// Standard errors and the Lyapunov exponent of the generalised QMLE.

import type { ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields, LyapunovFields } from '../../contract/results.js';
import type { Warning } from '../../errors.js';
import { Matrix, type Vector } from '../../kernel/memory.js';
import type { GrowthMoments } from '../../kernel/power-garch.js';
import * as vector from '../../kernel/vector.js';
import { normalCdf } from '../../numeric/distributions.js';
import { apply, dot, filled, invert, type Rows, sandwich, scaled } from '../../numeric/linear.js';
import { ln } from '../../numeric/math.js';
import { estimates, namesOnBound, type Reported, warnOnBound } from '../estimates.js';
import { informationCriteria, powerLogConstant } from '../likelihood/criteria.js';
import type { VolatilityEstimates } from '../scale-model.js';
import type { PowerQmle, Slots } from './qmle.js';

export const POWER_NAMES = ['omega', 'alphaPlus', 'alphaMinus', 'beta'] as const;

/** The pieces of the first step's estimating equation. */
export interface Scores {
  /** d_t = dh_t / h_t, a column for each free parameter. */
  d: Matrix;
  /** 1 - |eta_t|^r, so that the score is this times d_t. */
  surprise: Vector;
  /** The inverse of J = mean(d d'). */
  inverseJ: Rows | null;
}

export function scoresOf(qmle: PowerQmle): Scores {
  const { delta, r, slots } = qmle.form;
  let d = qmle.recursion.logDerivatives();
  if (slots[1] === slots[2]) {
    vector.addScaled(d.column(1), d.column(2), 1, d.column(1));
    d.column(2).copy(d.column(3));
    d = d.sliceColumns(0, 3);
  }
  const { fitted } = qmle.recursion;
  const surprise = vector.quotient(qmle.sizes, r === delta ? fitted : vector.power(fitted, r / delta));
  vector.affine(surprise, -1, 1, surprise);
  return { d, surprise, inverseJ: invert(vector.crossMoments(d, d)) };
}

/** Four coefficients in the caller's units, from the free ones; with `merge`, tied alphas are one `alpha`. */
export function reportPower(x: readonly number[], slots: Slots, unit: number, merge: boolean): Reported {
  const shown = merge && slots[1] === slots[2] ? [0, 1, 3] : [0, 1, 2, 3];
  const jacobian = shown.map((i) => x.map((_, j) => (j !== slots[i] ? 0 : i === 0 ? unit : 1)));
  const names = shown.map((i) => (i === 1 && shown.length === 3 ? 'alpha' : POWER_NAMES[i]));
  return { names, values: apply(jacobian, x), jacobian };
}

/** `estimationVariance` is what the error in the parameters adds to n times the exponent's variance. */
export function lyapunovOf(growth: GrowthMoments, n: number, estimationVariance: number | null): LyapunovFields {
  if (!Number.isFinite(growth.inverse)) return { lyapunov: null, lyapunovStdError: null, lyapunovStatistic: null };
  const variance = growth.logSquare - growth.log ** 2;
  const varies = variance > 1e-12 * growth.logSquare;
  const total = estimationVariance === null ? NaN : (varies ? variance : 0) + estimationVariance;
  return {
    lyapunov: growth.log,
    lyapunovStdError: total > 0 ? Math.sqrt(total / n) : null,
    lyapunovStatistic: varies ? growth.log * Math.sqrt(n / variance) : null,
  };
}

export function warnIfNotStationary(lyapunovStatistic: number | null, warnings: Warning[]): void {
  if (lyapunovStatistic === null || normalCdf(lyapunovStatistic) < 0.05) return;
  warnings.push({
    code: 'NOT_STATIONARY',
    message:
      'Non-stationarity is not rejected at 5%, so omega may not be consistently estimable. The other parameters and the quantiles are.',
  });
}

/** Corollary 4.1 of the paper: the parameters' error matters only on the stationary side. */
function exponentEstimationVariance(
  qmle: PowerQmle,
  growth: GrowthMoments,
  { inverseJ, surprise }: Scores,
): number | null {
  if (growth.log >= 0) return 0;
  if (!inverseJ) return null;
  const { delta, r, slots } = qmle.form;
  const a = filled(inverseJ.length);
  [0, growth.plus, growth.minus, growth.inverse].forEach((value, i) => (a[slots[i]] += value));
  const beta = qmle.recursion.theta.get(3);
  const kappa = vector.meanProduct(surprise, surprise) / r ** 2;
  return delta ** 2 * kappa * (dot(a, apply(inverseJ, a)) - (1 - beta * growth.inverse) ** 2);
}

export function warnIfUnclustered(alphas: readonly number[], warnings: Warning[]): void {
  if (alphas.some((alpha) => alpha > 0)) return;
  warnings.push({
    code: 'UNIDENTIFIED',
    message: 'The returns show no volatility clustering, so beta is not identified.',
  });
}

export function warnIfOneSided(returns: Vector, warnings: Warning[]): void {
  for (const [sign, word, name] of [
    [1, 'positive', 'alphaPlus'],
    [-1, 'negative', 'alphaMinus'],
  ] as const) {
    if (vector.countSign(returns.slice(0, returns.length - 1), sign) > 0) continue;
    warnings.push({
      code: 'UNIDENTIFIED',
      message: `No return is ${word}, so ${name} is not identified. Set asymmetric to false.`,
    });
  }
}

/** The outer product of the scores, without their factor (r / delta)^2. */
export function scoreMoments({ d, surprise }: Scores): Rows {
  return vector.crossMoments(d, d, vector.product(surprise, surprise));
}

export function qmleCovariance(qmle: PowerQmle, scores: Scores): Rows | null {
  const factor = (qmle.form.delta / qmle.form.r) ** 2 / qmle.returns.length;
  return scores.inverseJ && scaled(sandwich(scores.inverseJ, scoreMoments(scores)), factor);
}

/** `scores` is absent without inference. */
export function reportQmle(
  qmle: PowerQmle,
  scores: Scores | undefined,
  request: ReportRequest,
  merge: boolean,
  covariance = qmleCovariance,
): VolatilityEstimates & LikelihoodFields & LyapunovFields {
  const { x } = qmle;
  const { r, slots } = qmle.form;
  const { warnings } = request;
  const subject = 'the volatility';
  const growth = qmle.recursion.growthMoments();
  const { lyapunov, lyapunovStdError, lyapunovStatistic } = lyapunovOf(
    growth,
    qmle.returns.length,
    scores ? exponentEstimationVariance(qmle, growth, scores) : null,
  );

  warnOnBound(namesOnBound(reportPower(x, slots, 1, true).names, x, qmle), subject, warnings);
  warnIfNotStationary(lyapunovStatistic, warnings);
  if (slots[1] !== slots[2]) warnIfOneSided(qmle.returns, warnings);
  warnIfUnclustered([x[slots[1]], x[slots[2]]], warnings);
  const n = qmle.returns.length;
  const objective = qmle.objective() + r * ln(qmle.problem.scale);
  const {
    params,
    stdErrors,
    covariance: matrix,
  } = estimates(reportPower(x, slots, qmle.unit, merge), request, subject, () =>
    scores ? covariance(qmle, scores) : null,
  );
  const { logLikelihood, aic, bic } = informationCriteria(-n * (objective / r + powerLogConstant(r)), x.length, n);
  return {
    params,
    stdErrors,
    covariance: matrix,
    objective,
    logLikelihood,
    aic,
    bic,
    lyapunov,
    lyapunovStdError,
    lyapunovStatistic,
  };
}
