// Recursions in time, from which the general models and all their derivatives are built. Each works
// in place: x holds what every day adds, and ends as the path.

import { logLanes } from './elementary';
import { addProduct, at, both, first, firsts, get, mul, pair, seconds, set, total, zeros } from './lanes';
import { affine } from './vector';

function carryOver(x: usize, n: i32, c: f64, carries: usize, before: f64, out: usize, varies: bool): void {
  let carry = pair(0, c);
  let lateCarry = carry;
  let near = pair(c, c * c);
  let lateNear = near;
  let far = mul(near, both(c * c));
  let last = both(before);
  for (let i: usize = 0, end = at(0, n & ~3); i < end; i += 32) {
    if (varies) {
      const own = v128.load(carries + i);
      const lateOwn = v128.load(carries + i, 16);
      carry = seconds(zeros(), own);
      lateCarry = seconds(zeros(), lateOwn);
      near = mul(own, firsts(both(1), own));
      lateNear = mul(lateOwn, firsts(both(1), lateOwn));
      far = mul(lateNear, seconds(near, near));
    }
    let early = v128.load(x + i);
    let late = v128.load(x + i, 16);
    early = addProduct(early, carry, firsts(early, early));
    late = addProduct(addProduct(late, lateCarry, firsts(late, late)), lateNear, seconds(early, early));
    late = addProduct(late, far, last);
    v128.store(out + i, addProduct(early, near, last));
    v128.store(out + i, late, 16);
    last = seconds(late, late);
  }
  let value = first(last);
  for (let t = n & ~3; t < n; t++) {
    value = get(x, t) + (varies ? get(carries, t) : c) * value;
    set(out, t, value);
  }
}

/**
 * out_t = x_t + c_t out_{t-1}, where c_t is c if `carries` is 0. It takes four days at a time, so that only one
 * multiplication in four waits for the last.
 */
export function recurseInto(x: usize, n: i32, c: f64, carries: usize, before: f64, out: usize): void {
  if (carries) inline.always(carryOver(x, n, c, carries, before, out, true));
  else inline.always(carryOver(x, n, c, 0, before, out, false));
}

/** x_t += c x_{t-1}. */
export function recurseOnce(x: usize, n: i32, c: f64, before: f64): void {
  inline.always(carryOver(x, n, c, 0, before, x, false));
}

/** x_t += sum_j c_j x_{t-j} for j from 1 to an `order` above 1, with every x before the sample equal to `before`. */
export function recurse(x: usize, n: i32, c: usize, order: i32, before: f64): void {
  // The two latest values stay in registers.
  const firstWeight = get(c, 0);
  const secondWeight = get(c, 1);
  let latest = before;
  let earlier = before;
  for (let t = 0; t < n; t++) {
    let value = get(x, t);
    for (let j = order; j > 2; j--) value += get(c, j - 1) * (t >= j ? get(x, t - j) : before);
    value = value + secondWeight * earlier + firstWeight * latest;
    earlier = latest;
    latest = value;
    set(x, t, value);
  }
}

/** x_t += c_{t-1} x_{t-1} from t = 1 on, in each of p columns `stride` apart, two columns at a time. */
export function recurseVarying(x: usize, stride: i32, n: i32, p: i32, c: usize): void {
  for (let j = 0; j < p; j += 2) {
    const left = at(x, j * stride);
    const right = j + 1 < p ? at(left, stride) : left;
    let value = pair(get(left, 0), get(right, 0));
    for (let t = 1; t < n; t++) {
      value = addProduct(pair(get(left, t), get(right, t)), both(get(c, t - 1)), value);
      v128.store64_lane(at(left, t), value, 0);
      v128.store64_lane(at(right, t), value, 1);
    }
  }
}

/** out_t = x_t + c out_{t+1}, from the last day back, four days at a time. */
export function recurseBack(x: usize, n: i32, c: f64, out: usize): void {
  let value: f64 = 0;
  for (let t = n - 1; t >= (n & ~3); t--) {
    value = get(x, t) + c * value;
    set(out, t, value);
  }
  const carry = pair(c, 0);
  const near = pair(c * c, c);
  const far = mul(near, both(c * c));
  let last = both(value);
  for (let i = at(0, n & ~3); i > 0;) {
    i -= 32;
    let early = v128.load(x + i);
    let late = v128.load(x + i, 16);
    late = addProduct(late, carry, seconds(late, late));
    early = addProduct(addProduct(early, carry, seconds(early, early)), near, firsts(late, late));
    early = addProduct(early, far, last);
    v128.store(out + i, addProduct(late, near, last), 16);
    v128.store(out + i, early);
    last = firsts(early, early);
  }
}

/** out_t = x_t + c_t out_{t+1}, from the last day back. */
export function recurseBackVarying(x: usize, n: i32, c: usize, out: usize): void {
  let value = get(x, n - 1);
  set(out, n - 1, value);
  for (let t = n - 2; t >= 0; t--) {
    value = get(x, t) + get(c, t) * value;
    set(out, t, value);
  }
}

/** sum log x, with one logarithm for the product of the mantissas. NaN unless every x is positive and finite. */
export function sumLogs(x: usize, n: i32): f64 {
  const one = both(1);
  const bias = i64x2.shr_u(one, 52);
  let product = one;
  let exponents = zeros();
  // As 16-bit numbers, the top words of the x hold their signs and exponents.
  let lowest = one;
  let highest = one;
  const neighbour = get(x, n);
  set(x, n, 1);
  for (let i = x, end = at(x, n); i < end;) {
    for (const stop = min(end, i + 4096); i < stop; i += 16) {
      const value = v128.load(i);
      const exponent = i64x2.sub(i64x2.shr_u(value, 52), bias);
      lowest = i16x8.min_s(lowest, value);
      highest = i16x8.max_s(highest, value);
      exponents = i64x2.add(exponents, exponent);
      product = mul(product, i64x2.sub(value, i64x2.shl(exponent, 52)));
    }
    const carried = i64x2.sub(i64x2.shr_u(product, 52), bias);
    exponents = i64x2.add(exponents, carried);
    product = i64x2.sub(product, i64x2.shl(carried, 52));
  }
  set(x, n, neighbour);
  const doublings = <f64>(i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1));
  const valid = v128.and(f64x2.gt(lowest, both(1e-300)), f64x2.lt(highest, both(Infinity)));
  return i64x2.all_true(valid) ? total(logLanes(product)) + doublings * Math.LN2 : NaN;
}

export const BACKCAST_LENGTH = 75;
const BACKCAST_DECAY = 0.94;

/** The backcast takes the first 75 values, unless `guide` is zero on all of those: then it begins where that first is not. */
function backcastStart(guide: usize, n: i32): i32 {
  let from = 0;
  while (from < n && get(guide, from) == 0) from++;
  return from < BACKCAST_LENGTH || from == n ? 0 : from;
}

/** The mean of x, or of |x|, over those values with weights 0.94^i. */
export function backcast(x: usize, guide: usize, n: i32, absolute: bool): f64 {
  const from = backcastStart(guide, n);
  let sum: f64 = 0;
  let weights: f64 = 0;
  for (let t = from, weight: f64 = 1; t < min(n, from + BACKCAST_LENGTH); t++, weight *= BACKCAST_DECAY) {
    sum += weight * (absolute ? abs(get(x, t)) : get(x, t));
    weights += weight;
  }
  return sum / weights;
}

/** out: each day's weight in that mean, up to the last that has one. Gives their number. */
export function backcastWeights(guide: usize, n: i32, out: usize): i32 {
  const from = backcastStart(guide, n);
  const end = min(n, from + BACKCAST_LENGTH);
  let weights: f64 = 0;
  memory.fill(out, 0, at(0, from));
  for (let t = from, weight: f64 = 1; t < end; t++, weight *= BACKCAST_DECAY) {
    set(out, t, weight);
    weights += weight;
  }
  affine(out, end, 1 / weights, 0, out);
  return end;
}
