// Tests on a sequence of hits. The kernel computes their statistics: see assembly/scoring/hits.ts.

import { testHits } from '../kernel/scoring.js';
import { chiSquareTest, normalTest, type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import type { Random } from '../numeric/random.js';
import { chanceOfAtMost, type Hits } from './hits.js';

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
  /** Christoffersen and Pelletier's test that the wait for a hit has no memory. */
  duration: TestResult;
}

/** With `monteCarlo` replications above 0, each test also gets its exact p-value, since the chi-square limits are poor where hits are few. */
export function coverageTests(hits: Hits, quantiles: Float64Array, monteCarlo: number, random: Random): CoverageTests {
  const coverage = 'Hits come at the nominal rate.';
  const unpredictable = 'Hits come at the nominal rate, whatever the quantile and the last four hits.';
  const memoryless = 'The wait for the next hit does not depend on the time since the last.';
  const { statistics, rank, pValues } = testHits(hits, quantiles, monteCarlo, random);
  const [count, distance, order, both, waits, regression] = statistics;
  const exact = (test: TestResult, k: number): TestResult =>
    monteCarlo > 0 && test.statistic !== null ? { ...test, monteCarloPValue: pValues[k] } : test;
  return {
    kupiec: exact(chiSquareTest(coverage, count, 1), 0),
    normalCoverage: exact(normalTest(coverage, hits.days.length < hits.n * hits.rate ? -distance : distance), 1),
    independence: exact(chiSquareTest('A hit is as likely after a hit as after a quiet day.', order, 1), 2),
    conditionalCoverage: exact(chiSquareTest('Hits come independently, at the nominal rate.', both, 2), 3),
    dynamicQuantile: Number.isNaN(regression)
      ? undefinedTest(unpredictable, 'It needs more than ten days.')
      : exact(chiSquareTest(unpredictable, regression, rank), 5),
    duration:
      hits.days.length > 1
        ? exact(chiSquareTest(memoryless, waits, 1), 4)
        : undefinedTest(memoryless, 'It needs at least two hits.'),
  };
}

/** The Basel Committee's zones, for any level and number of days. */
export interface TrafficLight {
  /** Yellow from a probability of 95%, and red from 99.99%. */
  zone: 'green' | 'yellow' | 'red';
  /** That of at most this many hits, if the forecasts are right. */
  probability: number;
}

export function trafficLight(hits: number, n: number, rate: number): TrafficLight {
  const probability = chanceOfAtMost(hits, { n, rate });
  // On a few days even no hit is likelier than 95%, and that is no fault.
  return { zone: hits === 0 || probability < 0.95 ? 'green' : probability < 0.9999 ? 'yellow' : 'red', probability };
}
