// Whether models' mean losses differ by more than chance.

import { scope, Vector } from '../kernel/memory.js';
import { resampledSums } from '../kernel/scoring.js';
import * as vector from '../kernel/vector.js';
import { normalTest, type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { dot, filled, tabulate } from '../numeric/linear.js';
import { log1p, pow } from '../numeric/math.js';
import type { Random } from '../numeric/random.js';
import { mean } from '../numeric/statistics.js';

const RESAMPLES = 1000;

/** The span of the dependence that both procedures allow for. */
function memoryOf(n: number): number {
  return Math.ceil(pow(n, 1 / 3));
}

/** Centring a series shrinks an estimate of its variance by this factor, if the lags' weights sum to `span`. */
function centringFactor(span: number, n: number): number {
  return Math.max(0.1, 1 - span / n);
}

/** Diebold and Mariano's two-sided test, with the Newey-West variance. Positive if the first has the higher loss. */
export function dieboldMariano(first: Float64Array, second: Float64Array, nullHypothesis: string): TestResult {
  const n = first.length;
  const lags = Math.min(n - 1, memoryOf(n));
  const { centre, variance, size } = scope(() => {
    const own = Vector.from(first);
    const gaps = vector.addScaled(own, Vector.from(second), -1);
    const centre = vector.mean(gaps);
    vector.affine(gaps, 1, -centre, gaps);
    const products = (lag: number): number => (n - lag) * vector.meanProduct(gaps.slice(lag), gaps);
    let variance = products(0);
    for (let lag = 1; lag <= lags; lag++) variance += 2 * (1 - lag / (lags + 1)) * products(lag);
    return { centre, variance, size: n * vector.meanProduct(own, own) };
  });
  if (!(variance > 1e-24 * size))
    return undefinedTest(nullHypothesis, 'The two scores differ by the same amount every day.');
  return normalTest(nullHypothesis, n * centre * Math.sqrt(centringFactor(lags + 1, n) / variance));
}

/** For each model, its mean loss in every stationary-bootstrap resample, less that in the sample. */
function resampledMeans(losses: readonly Float64Array[], random: Random): Float64Array[] {
  const n = losses[0].length;
  const centred = losses.map((series) =>
    scope(() => vector.affine(Vector.from(series), 1 / n, -mean(series) / n).read()),
  );
  return resampledSums(centred, log1p(-1 / memoryOf(n)), RESAMPLES, random);
}

/**
 * The p-values of Hansen, Lunde and Nason, "The model confidence set", by the range statistic: a model
 * belongs to the set at any level below its own.
 */
export function confidenceSetPValues(losses: readonly Float64Array[], random: Random): number[] {
  const means = losses.map(mean);
  const resampled = resampledMeans(losses, random);
  const { length } = losses[0];
  const shrink = Math.sqrt(centringFactor(2 * memoryOf(length) - 1, length));
  let pairs = tabulate(losses.length, (i) => tabulate(i, (j) => [i, j]))
    .flat()
    .map(([i, j]) => {
      const gaps = resampled[i].map((value, run) => value - resampled[j][run]);
      const spread = Math.max(Math.sqrt(dot(gaps, gaps) / RESAMPLES), 1e-12 * Math.abs(means[i]), Number.MIN_VALUE);
      const [better, worse] = means[i] < means[j] ? [i, j] : [j, i];
      return {
        better,
        worse,
        statistic: (shrink * (means[worse] - means[better])) / spread,
        draws: gaps.map((gap) => Math.abs(gap) / spread),
      };
    });
  const pValues = filled(losses.length, 1);
  for (let pValue = 0; pairs.length > 0;) {
    const { worse, statistic } = pairs.reduce((a, b) => (b.statistic > a.statistic ? b : a));
    let beyond = 0;
    for (let run = 0; run < RESAMPLES; run++) if (pairs.some(({ draws }) => draws[run] >= statistic)) beyond++;
    pValues[worse] = pValue = Math.max(pValue, (beyond + 1) / (RESAMPLES + 1));
    pairs = pairs.filter((pair) => pair.better !== worse && pair.worse !== worse);
  }
  return pValues;
}
