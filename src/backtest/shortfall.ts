// Tests and a score for forecasts of expected shortfall. Both tests are one-sided: they reject when
// the forecasts understate the risk.

import { scope, Vector } from '../kernel/memory.js';
import { countLargerMeans } from '../kernel/scoring.js';
import * as vector from '../kernel/vector.js';
import { normalCdf } from '../numeric/distributions.js';
import { type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { gammaUpper } from '../numeric/special.js';
import { pow } from '../numeric/math.js';
import type { Random } from '../numeric/random.js';
import { mean } from '../numeric/statistics.js';
import type { Hits } from './hits.js';

export interface ShortfallEvaluation {
  /** McNeil and Frey's bootstrap test that the returns of hit days average their forecast shortfall. */
  mcNeilFrey: TestResult;
  /** Acerbi and Szekely's Z2, of the number and size of the hits together. It is negative if risk is understated. */
  acerbiSzekely: TestResult;
  /** The mean FZ0 loss of Patton, Ziegel and Chen: lower is better. Null, for the reason that Z2 gives, unless every shortfall is a loss. */
  jointLoss: number | null;
}

/** Signed so that a loss is positive. */
export interface Losses {
  losses: Float64Array;
  quantiles: Float64Array;
  shortfalls: Float64Array;
}

const LEAST_HITS = 4;
const RESAMPLES = 999;

/** The mean over its standard error, from the sums of the values and of their squares. */
function studentise(total: number, squares: number, count: number): number {
  return total / Math.sqrt(Math.max(0, (count * squares - total * total) / (count - 1)));
}

/** Each hit's distance from its shortfall is measured by that shortfall's distance from the quantile. */
function mcNeilFrey(
  { days }: Hits,
  { losses, quantiles, shortfalls }: Losses,
  monteCarlo: number,
  random: Random,
): TestResult {
  const nullHypothesis = 'On hit days the loss is on average no larger than its forecast shortfall.';
  if (days.length < LEAST_HITS) return undefinedTest(nullHypothesis, `It needs at least ${LEAST_HITS} hits.`);
  const residuals = Float64Array.from(days, (t) => (losses[t] - shortfalls[t]) / (shortfalls[t] - quantiles[t]));
  const count = residuals.length;
  const centre = mean(residuals);
  const statistic = studentise(count * centre, count * mean(residuals.map((value) => value * value)), count);
  if (!Number.isFinite(statistic))
    return undefinedTest(nullHypothesis, 'The hits are all alike, or a shortfall equals its quantile.');
  const rank = (values: Float64Array | undefined, runs: number): number =>
    (1 + countLargerMeans(values, count, runs, statistic, random)) / (runs + 1);
  const centred = residuals.map((value) => value - centre);
  const test = { statistic, pValue: rank(centred, RESAMPLES), nullHypothesis };
  // A few hits are too few to resample, and then an exponential tail is the better stand-in.
  return monteCarlo > 0 ? { ...test, monteCarloPValue: rank(undefined, monteCarlo) } : test;
}

/**
 * Under the null, the summed ratio of loss to shortfall has a binomial number of terms with mean 1. Its
 * tail is taken from the shifted gamma law with the same first three moments.
 */
function acerbiSzekely({ days, n, rate }: Hits, { losses, shortfalls }: Losses, nullHypothesis: string): TestResult {
  const ratios = days.map((t) => losses[t] / shortfalls[t]);
  const centre = ratios.length > 0 ? mean(ratios) : 0;
  const statistic = 1 - (ratios.length * centre) / (n * rate);
  if (!(centre > 0)) return { statistic, pValue: 1, nullHypothesis };
  const [second, third] = [2, 3].map((power) => mean(ratios.map((ratio) => pow(ratio / centre, power))));
  const variance = n * rate * (second - rate);
  const skewness = (n * rate * (third - 3 * rate * second + 2 * rate ** 2)) / pow(variance, 1.5);
  const z = (-statistic * n * rate) / Math.sqrt(variance);
  const shape = 4 / skewness ** 2;
  const pValue = skewness < 0.01 ? normalCdf(-z) : gammaUpper(Math.max(0, shape + z * Math.sqrt(shape)), shape);
  return { statistic, pValue, nullHypothesis };
}

/** The mean of (max(0, loss - quantile) / rate + quantile) / shortfall + log(shortfall) - 1. */
function jointLossOf(forecasts: Losses, rate: number): number {
  return scope(() => {
    const [losses, quantiles, shortfalls] = [forecasts.losses, forecasts.quantiles, forecasts.shortfalls].map((each) =>
      Vector.from(each),
    );
    const excesses = vector.positivePart(vector.addScaled(losses, quantiles, -1, losses), 1 / rate, losses);
    const ratios = vector.quotient(vector.addScaled(excesses, quantiles, 1, losses), shortfalls, losses);
    return vector.mean(ratios) + vector.meanLogarithm(shortfalls) - 1;
  });
}

export function evaluateShortfall(
  hits: Hits,
  forecasts: Losses,
  monteCarlo: number,
  random: Random,
): ShortfallEvaluation {
  const nullHypothesis = 'Together, the number and size of the hits are no larger than forecast.';
  const first = mcNeilFrey(hits, forecasts, monteCarlo, random);
  const jointLoss = jointLossOf(forecasts, hits.rate);
  if (Number.isFinite(jointLoss))
    return { mcNeilFrey: first, acerbiSzekely: acerbiSzekely(hits, forecasts, nullHypothesis), jointLoss };
  return {
    mcNeilFrey: first,
    acerbiSzekely: undefinedTest(nullHypothesis, 'Some shortfall is not a loss.'),
    jointLoss: null,
  };
}
