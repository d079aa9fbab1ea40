// Tests on a sequence of hits. All work with log-likelihoods, and take 0 log 0 as 0.

import { chiSquareTest, normalTest, type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { hitRegression } from './hit-regression.js';

/** The days on which the return passed its quantile, out of `n`, at a nominal `rate`. */
export interface Hits {
  days: number[];
  n: number;
  rate: number;
}

function logLikelihood(hits: number, misses: number, rate = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

export function kupiecRatio({ days, n, rate }: Hits): number {
  return 2 * (logLikelihood(days.length, n - days.length) - logLikelihood(days.length, n - days.length, rate));
}

/** Christoffersen's ratio for a Markov chain, on the n - 1 transitions. */
export function independenceRatio({ days, n }: Hits): number {
  const hitHit = days.filter((day, i) => i > 0 && days[i - 1] === day - 1).length;
  const missHit = days.length - hitHit - (days[0] === 0 ? 1 : 0);
  const hitMiss = days.length - hitHit - (days.at(-1) === n - 1 ? 1 : 0);
  const missMiss = n - 1 - hitHit - missHit - hitMiss;
  const pooled = logLikelihood(missHit + hitHit, missMiss + hitMiss);
  return 2 * (logLikelihood(missHit, missMiss) + logLikelihood(hitHit, hitMiss) - pooled);
}

export interface CoverageTests {
  /** Kupiec's likelihood ratio for the number of hits. */
  kupiec: TestResult;
  /** The same question by the normal approximation. */
  normalCoverage: TestResult;
  /** Christoffersen's test that a hit does not make one the next day likelier. */
  independence: TestResult;
  /** Kupiec and independence together. */
  conditionalCoverage: TestResult;
  /** Engle and Manganelli's test that neither the quantile nor the last four hits predict a hit. */
  dynamicQuantile: TestResult;
}

export function coverageTests(hits: Hits, quantiles: Float64Array): CoverageTests {
  const { days, n, rate } = hits;
  const coverage = 'Hits come at the nominal rate.';
  const unpredictable = 'Hits come at the nominal rate, whatever the quantile and the last four hits.';
  const regression = hitRegression(quantiles)(hits);
  return {
    kupiec: chiSquareTest(coverage, kupiecRatio(hits), 1),
    normalCoverage: normalTest(coverage, (days.length - n * rate) / Math.sqrt(n * rate * (1 - rate))),
    independence: chiSquareTest('A hit is as likely after a hit as after a quiet day.', independenceRatio(hits), 1),
    conditionalCoverage: chiSquareTest(
      'Hits come independently, at the nominal rate.',
      kupiecRatio(hits) + independenceRatio(hits),
      2,
    ),
    dynamicQuantile: regression
      ? chiSquareTest(unpredictable, regression.statistic, regression.rank)
      : undefinedTest(unpredictable, 'It needs more than ten days.'),
  };
}
