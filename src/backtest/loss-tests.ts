// Whether models' mean losses differ by more than chance.

import { normalTest, type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { dot, filled, tabulate } from '../numeric/linear.js';
import { ln, log1p, pow } from '../numeric/math.js';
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
  const gaps = first.map((loss, t) => loss - second[t]);
  const centre = mean(gaps);
  const centred = gaps.map((gap) => gap - centre);
  const lags = Math.min(n - 1, memoryOf(n));
  let variance = dot(centred, centred);
  for (let lag = 1; lag <= lags; lag++) variance += 2 * (1 - lag / (lags + 1)) * dot(centred.subarray(lag), centred);
  if (!(variance > 1e-24 * dot(first, first)))
    return undefinedTest(nullHypothesis, 'The two scores differ by the same amount every day.');
  return normalTest(nullHypothesis, n * centre * Math.sqrt(centringFactor(lags + 1, n) / variance));
}

/** For each model, its mean loss in every stationary-bootstrap resample, less that in the sample. */
function resampledMeans(losses: readonly Float64Array[], random: Random): Float64Array[] {
  const n = losses[0].length;
  // Running sums over two laps, so that a block costs one subtraction even where it wraps.
  const sums = losses.map((series) => {
    const centre = mean(series);
    const running = new Float64Array(2 * n + 1);
    for (let t = 0; t < 2 * n; t++) running[t + 1] = running[t] + (series[t % n] - centre) / n;
    return running;
  });
  const means = losses.map(() => new Float64Array(RESAMPLES));
  const logCarry = log1p(-1 / memoryOf(n));
  for (let run = 0; run < RESAMPLES; run++) {
    for (let left = n; left > 0;) {
      const from = random.index(n);
      const length = Math.min(left, 1 + Math.floor(ln(random.uniform()) / logCarry));
      for (let k = 0; k < sums.length; k++) means[k][run] += sums[k][from + length] - sums[k][from];
      left -= length;
    }
  }
  return means;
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
