// What the pooled model sees of a series: exponentially weighted means of its last days, as ratios to one of them.
//
// `features` holds CLOSE_FEATURES inputs from the returns y alone, the rest of FEATURES from the true ranges too, and
// then the base scale, the slowest mean, and 1 if ranges were used.

import { logLanes } from './elementary';
import { addProduct, at, both, div, first, get, get2, mul, pair, second, set, set2 } from './lanes';
import {
  addGuesses,
  FAST,
  KNOWN,
  LONG,
  MEMORY,
  MIDDLE,
  RANGE_ROOTS,
  RANGES,
  recordAt,
  RETURNS,
  ROOTS,
  SIZES,
  SQUARES,
  sumDays,
  weightsOf,
} from './pooled-sums';

export const CLOSE_FEATURES: i32 = 18;
export const FEATURES: i32 = 26;
export const BASE = FEATURES;
export const SLOW = FEATURES + 1;
export const HAS_RANGES = FEATURES + 2;

/** A true range is about this many times the size of the return. */
const RANGE_OVER_SIZE = 1.85;

// Lags at which reports and releases recur: quarters, the year, and weeks.
const LAGS = memory.data<i32>([62, 63, 63, 64, 125, 126, 188, 189, 251, 252, 252, 253, 5, 10, 15, 20]);

/** The mean of |x| at some of the lags from day n, of which days below 0 count as `usual`. */
function atLags(x: usize, n: i32, from: i32, to: i32, usual: f64): f64 {
  let sum = 0.0;
  for (let k = from; k < to; k++) {
    const day = n - load<i32>(LAGS + (k << 2));
    sum += day >= 0 ? abs(get(x, day)) : usual;
  }
  return sum / (to - from);
}

function meanOf(sums: usize, place: i32, weights: usize, rates: i32): v128 {
  return div(get2(sums, place), get2(weights, rates));
}

/** log(x / unit + least), so that a mean of 0 stays finite. */
function logRatio(x: v128, unit: f64, least: f64): v128 {
  return logLanes(addProduct(both(least), x, both(1 / unit)));
}

/** x for small x, and never beyond 3. */
function squashed(x: v128): v128 {
  return div(x, f64x2.sqrt(addProduct(both(1), mul(x, x), both(1.0 / 9))));
}

/** The features of a day, whose sums `sumDays` left at `place`. No scale is below `floor`. */
export function describe(
  work: usize,
  place: i32,
  returns: usize,
  allRanges: usize,
  day: i32,
  floor: f64,
  features: usize,
): void {
  const n = min(day, MEMORY);
  const y = at(returns, day - n);
  const ranges = at(allRanges, day - n);
  const sums = recordAt(work, place);
  const weights = weightsOf(n);
  const sizes = meanOf(sums, SIZES + 2, weights, LONG);
  const known = meanOf(sums, KNOWN, weights, MIDDLE);
  const hasRanges = allRanges != 0 && first(known) > 0.55 && second(known) > 0.7;
  const lastRange = hasRanges ? addGuesses(work, place, y, ranges, n) : 0;
  const longRanges = meanOf(sums, RANGES + 2, weights, LONG);
  const levels = hasRanges ? mul(longRanges, both(1 / RANGE_OVER_SIZE)) : sizes;
  const slow = second(levels) + floor;
  const base = 0.8 * first(levels) + 0.2 * slow;
  const usual = second(sizes) + floor;
  const last = n > 0 ? get(y, n - 1) : 0;
  const roots = meanOf(sums, ROOTS, weights, MIDDLE);

  set2(features, 0, logRatio(meanOf(sums, SIZES, weights, FAST), base, 0.15));
  set2(features, 2, logRatio(sizes, base, 0.05));
  set2(features, 4, squashed(mul(meanOf(sums, RETURNS, weights, FAST), pair(1 / base, 2 / base))));
  set2(features, 6, squashed(mul(meanOf(sums, RETURNS + 2, weights, LONG), pair(3 / base, 5 / base))));
  set2(features, 8, logRatio(f64x2.sqrt(meanOf(sums, SQUARES, weights, MIDDLE)), 1.35 * base, 0.05));
  set2(features, 10, logRatio(mul(roots, roots), 0.85 * base, 0.05));
  set2(features, 12, squashed(pair((0.5 * last) / base, (0.5 * abs(last)) / base - 0.5)));
  set2(features, 14, logRatio(pair(atLags(y, n, 0, 8, usual), atLags(y, n, 8, 12, usual)), usual, 0.3));
  set2(features, 16, pair(1, 12 / sqrt(get(weights, LONG + 1)) - 1));
  set(features, BASE, base);
  set(features, SLOW, slow);
  set(features, HAS_RANGES, hasRanges ? 1 : 0);
  if (!hasRanges) return;

  const unit = RANGE_OVER_SIZE * base;
  const usualRange = RANGE_OVER_SIZE * slow;
  const rangeRoots = meanOf(sums, RANGE_ROOTS, weights, MIDDLE);
  set2(features, 18, logRatio(meanOf(sums, RANGES, weights, FAST), unit, 0.05));
  set2(features, 20, logRatio(pair(lastRange, second(longRanges)), unit, 0.05));
  set2(features, 22, logRatio(mul(rangeRoots, rangeRoots), 0.93 * unit, 0.05));
  const recurring = pair(atLags(ranges, n, 0, 12, usualRange), atLags(ranges, n, 12, 16, usualRange));
  set2(features, 24, logRatio(recurring, usualRange, 0.1));
}

/** The features of the day after the n days at `y`. `ranges` may be 0, for none. `work` holds SUMS_WORK. */
export function pooledFeatures(y: usize, ranges: usize, n: i32, floor: f64, work: usize, features: usize): void {
  sumDays(y, ranges, n, 1, work);
  describe(work, MEMORY - 1, y, ranges, n, floor, features);
}
