// Tests and a score for forecasts of expected shortfall. Both tests are one-sided: they reject when
// the forecasts understate the risk.

import { normalCdf } from '../numeric/distributions.js';
import { type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { gammaUpper } from '../numeric/special.js';
import { ln, pow } from '../numeric/math.js';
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
  const rank = (draw: () => number, runs: number): number => {
    let beyond = 1;
    for (let run = 0; run < runs; run++) {
      let [total, squares] = [0, 0];
      for (let i = 0; i < count; i++) {
        const value = draw();
        total += value;
        squares += value * value;
      }
      if (studentise(total, squares, count) >= statistic) beyond++;
    }
    return beyond / (runs + 1);
  };
  const test = { statistic, pValue: rank(() => residuals[random.index(count)] - centre, RESAMPLES), nullHypothesis };
  // A few hits are too few to resample, and then an exponential tail is the better stand-in.
  return monteCarlo > 0 ? { ...test, monteCarloPValue: rank(() => -ln(random.uniform()) - 1, monteCarlo) } : test;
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

export function evaluateShortfall(
  hits: Hits,
  forecasts: Losses,
  monteCarlo: number,
  random: Random,
): ShortfallEvaluation {
  const { losses, quantiles, shortfalls } = forecasts;
  const nullHypothesis = 'Together, the number and size of the hits are no larger than forecast.';
  const first = mcNeilFrey(hits, forecasts, monteCarlo, random);
  let total = 0;
  for (let t = 0; t < hits.n; t++) {
    total += (Math.max(0, losses[t] - quantiles[t]) / hits.rate + quantiles[t]) / shortfalls[t] + ln(shortfalls[t]) - 1;
  }
  if (Number.isFinite(total))
    return {
      mcNeilFrey: first,
      acerbiSzekely: acerbiSzekely(hits, forecasts, nullHypothesis),
      jointLoss: total / hits.n,
    };
  return {
    mcNeilFrey: first,
    acerbiSzekely: undefinedTest(nullHypothesis, 'Some shortfall is not a loss.'),
    jointLoss: null,
  };
}
