// Smooth transitions between two regimes.

import { expLanes } from './elementary';
import { add, at, both, div, first, get, mul, positivePart, set, sub, total, zeros } from './lanes';

export const LOGISTIC = 0;
export const LINEAR = 1;
/** exp(200), the greatest odds against regime I. Smaller weights would have products that underflow. */
const GREATEST_ODDS = 7.225973768125749e86;
/** Remembered odds serve for locations up to this many scales from their own. */
const REACH = 100;
/** Sums run in blocks of this many bytes, which keeps their rounding error from growing with n. */
const BLOCK: usize = 4096;

/** The logistic weights from the `odds` against regime I, once those are multiplied by `factor`. */
function weighOdds(odds: usize, n: i32, factor: f64, out: usize): void {
  const one = both(1);
  const factors = both(factor);
  const greatest = both(GREATEST_ODDS);
  for (let i: usize = 0, end = at(0, n); i < end; i += 16)
    v128.store(out + i, div(one, add(one, f64x2.pmin(mul(factors, v128.load(odds + i)), greatest))));
}

/**
 * G(x), with u = (x - location) / scale: for kind 0, 1 / (1 + exp(-u)); for kind 1, u + 1/2 held to
 * [0, 1]; for kind 2, [x > location]. After an odd n, `out` needs room for one more element.
 *
 * A change of location multiplies every exp(-u) by one number. So a `memo`, unless it is 0, keeps a scale, a location
 * and their n values of exp(-u) for later calls on the same x. Its scale is NaN at first.
 */
export function transitionWeights(
  x: usize,
  n: i32,
  kind: i32,
  location: f64,
  scale: f64,
  memo: usize,
  out: usize,
): void {
  const centre = both(location);
  const slope = both(1 / scale);
  const end = at(0, n);
  if (kind != LOGISTIC) {
    const one = both(1);
    for (let i: usize = 0; i < end; i += 16) {
      const below = sub(centre, v128.load(x + i));
      if (kind == LINEAR) v128.store(out + i, f64x2.pmin(positivePart(sub(both(0.5), mul(below, slope))), one));
      else v128.store(out + i, v128.and(one, f64x2.lt(below, zeros())));
    }
    return;
  }
  const odds = memo ? at(memo, 2) : out;
  const shift = memo && get(memo, 0) == scale ? (location - get(memo, 1)) / scale : NaN;
  const isKnown = abs(shift) <= REACH;
  for (let i: usize = 0; !isKnown && i < end; i += 16)
    v128.store(odds + i, inline.always(expLanes(mul(sub(centre, v128.load(x + i)), slope))));
  if (memo && !isKnown) {
    set(memo, 0, scale);
    set(memo, 1, location);
  }
  weighOdds(odds, n, isKnown ? first(expLanes(both(shift))) : 1, out);
}

/**
 * out: the p columns of z times the weights, then the same times 1 - weights.
 * sums: the sum of each column of `out`.
 */
export function splitByRegime(
  z: usize,
  zStride: i32,
  n: i32,
  p: i32,
  weights: usize,
  out: usize,
  stride: i32,
  sums: usize,
): void {
  const end = at(0, n & ~1);
  for (let j = 0; j < p; j++) {
    const column = at(z, j * zStride);
    const high = at(out, j * stride);
    const low = at(out, (p + j) * stride);
    let highSum: f64 = 0;
    let lowSum: f64 = 0;
    if (n & 1) {
      set(high, n - 1, (highSum = get(column, n - 1) * get(weights, n - 1)));
      set(low, n - 1, (lowSum = get(column, n - 1) - highSum));
    }
    for (let block: usize = 0; block < end; block += BLOCK) {
      let shares = zeros();
      let rests = zeros();
      for (let i = block, stop = min(end, block + BLOCK); i < stop; i += 16) {
        const value = v128.load(column + i);
        const share = mul(value, v128.load(weights + i));
        const rest = sub(value, share);
        v128.store(high + i, share);
        v128.store(low + i, rest);
        shares = add(shares, share);
        rests = add(rests, rest);
      }
      highSum += total(shares);
      lowSum += total(rests);
    }
    set(sums, j, highSum);
    set(sums, p + j, lowSum);
  }
}

/** out: the values of x on the days when y is negative, and then those on the others. Each group keeps its order. */
export function groupBySign(y: usize, x: usize, n: i32, out: usize): void {
  let negatives = 0;
  for (let t = 0; t < n; t++) negatives += <i32>(get(y, t) < 0);
  for (let t = 0, seen = 0; t < n; t++) {
    const isNegative = get(y, t) < 0;
    set(out, select(seen, negatives + t - seen, isNegative), get(x, t));
    seen += <i32>isNegative;
  }
}
