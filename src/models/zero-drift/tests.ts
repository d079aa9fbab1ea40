// The hypothesis tests of Li, Ling and Zhu, and a ratio test of restrictions.

import * as vector from '../../kernel/vector.js';
import { coreFit, residualsOf } from '../../contract/fit-access.js';
import { readRestrictions, type Restriction } from '../../contract/restrictions.js';
import type { AnyFit, AnyVolatility, Params } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { exponent } from '../../estimation/power/options.js';
import { scope, Vector } from '../../kernel/memory.js';
import { studentTwoSided } from '../../numeric/distributions.js';
import { chiSquareTest, normalTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { apply, dot, invert, multiply, type Rows, sandwich, scaled, tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { autocorrelations } from '../../numeric/statistics.js';
import { boolean, either, integer, oneOf, optional, record } from '../../schema.js';
import type { ZeroDriftModel } from './model.js';
import { centredSizes, type Moments, momentsOf } from './moments.js';
import { onlyPoint, Ratio, type Segment, segmentWhere } from './ratio.js';

export const exponentOrZero = either<[number, 0]>(exponent, oneOf(0));

function zeroDriftFit(
  fit: AnyFit,
  test: string,
  instead: string,
): { model: ZeroDriftModel; volatility: AnyVolatility } {
  const { model, volatility } = coreFit(fit);
  if (model.kind === 'zeroDrift' && volatility) return { model: model as ZeroDriftModel, volatility };
  throw new QuantailError('UNSUPPORTED', `${test} needs a zeroDrift fit; for ${model.kind} use ${instead}.`);
}

const FIRST_START_CAVEAT = "With start 'first' this test rejects a true model too often. Set start to 'estimate'.";

/** One small first return inflates the early residuals and alpha, except without beta. */
function withCaveat({ start, archOnly }: ZeroDriftModel, result: TestResult): TestResult {
  return start === 'first' && !archOnly ? { ...result, reason: result.reason ?? FIRST_START_CAVEAT } : result;
}

function segmentOf(rows: Rows, values: number[]): Segment {
  if (rows[0].length === 1) return onlyPoint([values[0] / rows[0][0], 0]);
  if (rows.length === 1) return segmentWhere(rows[0], values[0]);
  const [[a, b], [c, d]] = rows;
  const solution = [d * values[0] - b * values[1], a * values[1] - c * values[0]];
  return onlyPoint(solution.map((value) => value / (a * d - b * c)));
}

/**
 * Tests linear restrictions on a zero-drift fit, jointly, by the quasi-likelihood ratio. With
 * `start: 'estimate'` it holds its level where `waldTest` rejects too often. It works on saved and updated fits,
 * and refuses a negative `alpha` or `beta`. Its chi-square distribution is not exact for a null of 0.
 */
export function ratioTest(fit: AnyFit, restrictions: Restriction | readonly Restriction[]): TestResult {
  const { model, volatility } = zeroDriftFit(fit, 'ratioTest', 'waldTest');
  const { rows, values, nullHypothesis } = readRestrictions(restrictions, Object.keys(volatility.params));
  const segment = segmentOf(rows, values);
  if (segment.range[0] > segment.range[1] || (segment.range[1] === 0 && Math.min(...segment.origin) < 0)) {
    throw new QuantailError('INVALID_OPTION', `alpha and beta cannot be negative, so no model has ${nullHypothesis}`);
  }
  const statistic = scope(() => new Ratio(model, volatility.params, residualsOf(fit)).statistic(segment));
  if (statistic === Infinity)
    return undefinedTest(
      nullHypothesis,
      'Under these restrictions the variance of these returns vanishes or overflows.',
    );
  return withCaveat(model, chiSquareTest(nullHypothesis, statistic, rows.length));
}

const stabilityOptions = record<{ smallSample: boolean }>({ smallSample: optional(boolean, false) });

/**
 * Satterthwaite's degrees of freedom for the spread of g = log(beta + alpha eta^2). That spread is
 * nearly proportional to alpha / beta, so it inherits the error of their estimates.
 */
function spreadFreedom(residuals: Vector, { r, archOnly }: ZeroDriftModel, { alpha, beta }: Params): number {
  const { inverseA, inverseInformation, kappa } = momentsOf(residuals, r, alpha, archOnly ? undefined : beta);
  const { values: g, variance } = centredSizes(inverseA, 0);
  const kurtosis = vector.mean(vector.power(g, 4)) / variance ** 2;
  let relativeVariance = (kurtosis - 1) / 4;
  if (!archOnly && inverseInformation) {
    const elasticity = vector.meanProduct(g, inverseA) / variance;
    relativeVariance += elasticity ** 2 * kappa * sandwich([[beta / alpha, -1]], inverseInformation)[0][0];
  }
  return g.length / (2 * relativeVariance);
}

/**
 * Tests whether a zero-drift path is stable, rather than drifting to 0 or to infinity. The paper's
 * normal p-value is too small on a thousand returns; `smallSample` takes it from a t law instead.
 */
export function stabilityTest(fit: AnyFit, options: { smallSample?: boolean } = {}): TestResult {
  const { model, volatility } = zeroDriftFit(fit, 'stabilityTest', 'stationarityTest');
  const { smallSample } = stabilityOptions.read(options, 'options');
  const statistic = volatility.lyapunovStatistic;
  const nullHypothesis = 'The volatility is stable: its Lyapunov exponent is 0.';
  if (typeof statistic !== 'number') {
    return undefinedTest(nullHypothesis, 'With alpha or beta at 0, the estimated exponent has no sampling variance.');
  }
  if (!smallSample) return normalTest(nullHypothesis, statistic);
  const df = scope(() => spreadFreedom(Vector.from(residualsOf(fit)), model, volatility.params));
  return { statistic, pValue: studentTwoSided(statistic, df), df, nullHypothesis };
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
  centred: Vector,
  variance: number,
  pull: number,
  lags: number,
): Rows | null {
  const { u, varianceU, inverseA, nu1, information, inverseInformation } = moments;
  if (!inverseInformation) return null;
  const p = tabulate(lags, (j) => [0, (pow(nu1, j) / (1 - nu1)) * vector.meanProduct(centred, inverseA)]);
  const v = scaled(multiply(p, inverseInformation), pull);
  const w = scaled(p, vector.meanProduct(centred, u));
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

  return scope(() => {
    const resident = Vector.from(residuals);
    const { values, centre, variance } = centredSizes(resident, s);
    let w = autocorrelations(values.read(), lags).map((rho, j) => rho / Math.sqrt(n - j - 1));
    const plain = w;
    if (!model.archOnly) {
      const moments = momentsOf(resident, model.r, volatility.params.alpha, volatility.params.beta);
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
    return withCaveat(model, chiSquareTest(nullHypothesis, n * (n + 2) * dot(plain, w), lags));
  });
}
