// The hypothesis tests of Li, Ling and Zhu.

import { QuantailError } from '../../errors.js';
import { chiSquareTest, normalTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { apply, dot, invert, multiply, type Rows, sandwich, scaled, tabulate } from '../../numeric/linear.js';
import { autocorrelations } from '../../numeric/statistics.js';
import { either, integer, oneOf, optional, record } from '../../schema.js';
import { exponent } from '../power/options.js';
import type { Volatility } from '../results.js';
import { type AnyFit, checkFit, residualsOf } from '../shared/fit-access.js';
import type { ZeroDriftModel } from './estimator.js';
import { centredSizes, type Moments, momentsOf } from './moments.js';

export const exponentOrZero = either<[number, 0]>(exponent, oneOf(0));

function zeroDriftFit(fit: AnyFit, test: string, instead: string): { model: ZeroDriftModel; volatility: Volatility } {
  const { model, volatility } = checkFit(fit);
  if (model.kind === 'zeroDrift' && volatility) return { model: model as ZeroDriftModel, volatility };
  throw new QuantailError('UNSUPPORTED', `${test} needs a zeroDrift fit; for ${model.kind} use ${instead}.`);
}

/** Tests whether a zero-drift path is stable, rather than drifting to 0 or to infinity. */
export function stabilityTest(fit: AnyFit): TestResult {
  const { lyapunovStatistic } = zeroDriftFit(fit, 'stabilityTest', 'stationarityTest').volatility;
  const nullHypothesis = 'The volatility is stable: its Lyapunov exponent is 0.';
  if (typeof lyapunovStatistic === 'number') return normalTest(nullHypothesis, lyapunovStatistic);
  return undefinedTest(nullHypothesis, 'With alpha or beta at 0, the estimated exponent has no sampling variance.');
}

export interface PortmanteauOptions {
  /** Test the autocorrelations of |eta|^s, or of log |eta| for 0. Default: the fit's r. */
  s?: number;
  /** Default 6. */
  lags?: number;
}

const portmanteauOptions = record<{ s?: number; lags: number }>({
  s: optional(exponentOrZero),
  lags: optional(integer(1, 200), 6),
});

/**
 * n times the covariance of the autocorrelations of x, allowing for the estimated parameters:
 * identity + (var(u) V I V' - V W' - W V') / var(x)^2. `pull` is the derivative of x by log h, in size.
 */
function autocorrelationCovariance(
  moments: Moments,
  centred: Float64Array,
  variance: number,
  pull: number,
  lags: number,
): Rows | null {
  const { u, varianceU, inverseA, nu1, information, inverseInformation } = moments;
  if (!inverseInformation) return null;
  const n = centred.length;
  const p = tabulate(lags, (j) => [0, (nu1 ** j / (1 - nu1)) * (dot(centred, inverseA) / n)]);
  const v = scaled(multiply(p, inverseInformation), pull);
  const w = scaled(p, dot(centred, u) / n);
  return sandwich(v, information).map((row, i) =>
    row.map((entry, j) => Number(i === j) + (varianceU * entry - dot(v[i], w[j]) - dot(w[i], v[j])) / variance ** 2),
  );
}

/** Tests whether a zero-drift fit has left any clustering in its residuals. */
export function portmanteauTest(fit: AnyFit, options: PortmanteauOptions = {}): TestResult {
  const { model, volatility } = zeroDriftFit(fit, 'portmanteauTest', 'residualTests');
  const { s = model.r, lags } = portmanteauOptions.read(options, 'options');
  const residuals = residualsOf(fit);
  const n = residuals.length;
  if (lags > n / 2)
    throw new QuantailError('TOO_SHORT', `options.lags is ${lags}, more than half of the ${n} residuals.`);
  const nullHypothesis = `The residuals' ${s === 0 ? 'log sizes' : `sizes to the power ${s}`} are uncorrelated up to lag ${lags}.`;

  const { values, centre, variance } = centredSizes(residuals, s);
  let w = autocorrelations(values, lags).map((rho, j) => rho / Math.sqrt(n - j - 1));
  const plain = w;
  if (!model.archOnly) {
    const moments = momentsOf(residuals, model.r, volatility.params.alpha, volatility.params.beta);
    const covariance = autocorrelationCovariance(
      moments,
      values,
      variance,
      (s === 0 ? 1 : s * centre) / (model.r || 1),
      lags,
    );
    const inverse = covariance && invert(covariance);
    if (!inverse)
      return undefinedTest(
        nullHypothesis,
        'The estimated covariance of the autocorrelations is not positive; try a smaller s.',
      );
    w = apply(inverse, w);
  }
  return chiSquareTest(nullHypothesis, n * (n + 2) * dot(plain, w), lags);
}
