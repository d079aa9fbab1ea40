// Recursions in time, from which the general models and all their derivatives are built. Each works
// in place: x holds what every day adds, and ends as the path.

import { expLanes, logLanes } from './elementary';
import { addProduct, at, both, first, firsts, get, mul, pair, seconds, set, total, within, get2 } from './lanes';

/** x_t += c x_{t-1}, four days at a time, so that only one multiplication in four waits for the last. */
function recurseOnce(x: usize, n: i32, c: f64, before: f64): void {
  const carry = pair(0, c);
  const near = pair(c, c * c);
  const far = mul(near, both(c * c));
  let last = both(before);
  for (let i = x, end = at(x, n & ~3); i < end; i += 32) {
    let early = v128.load(i);
    let late = v128.load(i, 16);
    early = addProduct(early, carry, firsts(early, early));
    late = addProduct(addProduct(late, carry, firsts(late, late)), near, seconds(early, early));
    late = addProduct(late, far, last);
    v128.store(i, addProduct(early, near, last));
    v128.store(i, late, 16);
    last = seconds(late, late);
  }
  let value = first(last);
  for (let t = n & ~3; t < n; t++) {
    value = get(x, t) + c * value;
    set(x, t, value);
  }
}

/** x_t += sum_j c_j x_{t-j} for j from 1 to `order`, with every x before the sample equal to `before`. */
export function recurse(x: usize, n: i32, c: usize, order: i32, before: f64): void {
  if (order == 1) {
    recurseOnce(x, n, get(c, 0), before);
    return;
  }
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

/**
 * EGARCH: L_{t+1} = constant + alpha |z_t| + gamma z_t + beta L_t, with z_t = e_t exp(-L_t / 2).
 * logs: L_0 to L_n, of which the caller sets the first.
 */
export function egarchFilter(
  errors: usize,
  n: i32,
  constant: f64,
  alpha: f64,
  gamma: f64,
  beta: f64,
  logs: usize,
): void {
  let level = get(logs, 0);
  for (let t = 0; t < n; t++) {
    const error = get(errors, t);
    const inverseSigma = first(inline.always(expLanes(both(-0.5 * level))));
    level = constant + beta * level + (alpha * abs(error) + gamma * error) * inverseSigma;
    set(logs, t + 1, level);
  }
}

/** sum log x, with one logarithm for the product of the mantissas. NaN unless every x is positive and finite. */
export function sumLogs(x: usize, n: i32): f64 {
  const one = both(1);
  const bias = i64x2.shr_u(one, 52);
  let product = one;
  let exponents = i64x2.splat(0);
  let valid = f64x2.eq(one, one);
  for (let block = 0; block < n; block += 512) {
    for (let i = block, end = min(n, block + 512); i < end; i += 2) {
      const value = within(get2(x, i), i, n, 1);
      const exponent = i64x2.sub(i64x2.shr_u(value, 52), bias);
      valid = v128.and(valid, v128.and(f64x2.gt(value, both(1e-300)), f64x2.lt(value, both(Infinity))));
      exponents = i64x2.add(exponents, exponent);
      product = mul(product, i64x2.sub(value, i64x2.shl(exponent, 52)));
    }
    const carried = i64x2.sub(i64x2.shr_u(product, 52), bias);
    exponents = i64x2.add(exponents, carried);
    product = i64x2.sub(product, i64x2.shl(carried, 52));
  }
  const doublings = <f64>(i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1));
  return i64x2.all_true(valid) ? total(logLanes(product)) + doublings * Math.LN2 : NaN;
}

const BACKCAST_LENGTH = 75;
const BACKCAST_DECAY = 0.94;

/**
 * The mean of x, or of |x|, over 75 values with weights 0.94^i. They are the first 75, unless `guide`
 * is zero on all of those: then they begin where it first is not.
 */
export function backcast(x: usize, guide: usize, n: i32, absolute: bool): f64 {
  let from = 0;
  while (from < n && get(guide, from) == 0) from++;
  if (from < BACKCAST_LENGTH || from == n) from = 0;
  let sum: f64 = 0;
  let weights: f64 = 0;
  for (let t = from, weight: f64 = 1; t < min(n, from + BACKCAST_LENGTH); t++, weight *= BACKCAST_DECAY) {
    sum += weight * (absolute ? abs(get(x, t)) : get(x, t));
    weights += weight;
  }
  return sum / weights;
}
