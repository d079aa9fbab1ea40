// The resampling behind the test of the shortfall and the model confidence set.

import { at, get, set } from '../lanes';
import { Random } from '../random';

/**
 * In how many of `runs` samples of `count` values the mean over its standard error reaches `statistic`. They are drawn
 * from `values`, or if that is 0 from an exponential distribution with a mean of 0.
 */
export function countLargerMeans(state: usize, values: usize, count: i32, runs: i32, statistic: f64): i32 {
  const random = changetype<Random>(state);
  let larger = 0;
  for (let run = 0; run < runs; run++) {
    let total = 0.0;
    let squares = 0.0;
    for (let i = 0; i < count; i++) {
      const value = values ? get(values, inline.always(random.index(count))) : -inline.always(random.logarithm()) - 1;
      total += value;
      squares += value * value;
    }
    larger += <i32>(total / sqrt(max(0, (count * squares - total * total) / (count - 1))) >= statistic);
  }
  return larger;
}

/**
 * The stationary bootstrap, whose blocks go on for another day with the chance exp(logCarry). Each of the p columns of
 * `sums` has a series' running sums over two laps of its n days, so that a block costs one subtraction even where it
 * wraps. out: a column for each series, with its sum in every run. It must start at 0.
 */
export function resampleBlocks(
  state: usize,
  sums: usize,
  stride: i32,
  p: i32,
  n: i32,
  logCarry: f64,
  runs: i32,
  out: usize,
  outStride: i32,
): void {
  const random = changetype<Random>(state);
  for (let run = 0; run < runs; run++)
    for (let left = n; left > 0;) {
      const from = at(sums, random.index(n));
      const length = <i32>min(<f64>left, 1 + floor(random.logarithm() / logCarry));
      for (let k = 0; k < p; k++) {
        const place = k * outStride + run;
        set(out, place, get(out, place) + (get(from, k * stride + length) - get(from, k * stride)));
      }
      left -= length;
    }
}
