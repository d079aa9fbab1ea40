// The tests of a backtest that simulate; see assembly/scoring.

import { kernel, Matrix, Vector } from './memory.js';
import { type Lendable, withState } from './random.js';

const TESTS = 6;

/** Each list has the tests in the order of assembly/scoring/hits.ts. `rank` is that of the regression on the hits. */
export function testHits(
  { days, n, rate }: { days: number[]; n: number; rate: number },
  quantiles: Float64Array,
  replications: number,
  random: Lendable,
): { statistics: number[]; rank: number; pValues: number[] } {
  return withState(random, (state) => {
    const [work, out] = [new Vector(2 * n + 4).write(days), new Vector(2 * TESTS + 1)];
    kernel.testHits(
      state,
      work.pointer,
      days.length,
      n,
      rate,
      Vector.from(quantiles).pointer,
      replications,
      out.pointer,
    );
    return { statistics: out.slice(0, TESTS).toArray(), rank: out.get(TESTS), pValues: out.slice(TESTS + 1).toArray() };
  });
}

/** In how many samples of `count` draws the mean over its standard error reaches `statistic`. Without `values` the draws are exponential. */
export function countLargerMeans(
  values: Float64Array | undefined,
  count: number,
  runs: number,
  statistic: number,
  random: Lendable,
): number {
  return withState(random, (state) =>
    kernel.countLargerMeans(state, values ? Vector.from(values).pointer : 0, count, runs, statistic),
  );
}

/** For each series, its sum in every resample of the stationary bootstrap, whose blocks go on with the chance exp(logCarry). */
export function resampledSums(
  series: readonly Float64Array[],
  logCarry: number,
  runs: number,
  random: Lendable,
): Float64Array[] {
  const n = series[0].length;
  return withState(random, (state) => {
    const [sums, out] = [new Matrix(2 * n + 1, series.length), new Matrix(runs, series.length)];
    series.forEach((values, k) => {
      const running = sums.column(k);
      running.set(0, 0);
      running.slice(1).write(values);
      running.slice(n + 1).write(values);
      kernel.recurseOnce(running.pointer, running.length, 1, 0);
      out.column(k).fill(0);
    });
    kernel.resampleBlocks(state, sums.pointer, sums.stride, sums.columns, n, logCarry, runs, out.pointer, out.stride);
    return series.map((_, k) => out.column(k).read());
  });
}
