// Smooth transitions between two regimes, and the composite quantile loss of their first stage.

import { expLanes } from './elementary';
import {
  add,
  addProduct,
  at,
  both,
  div,
  get,
  get2,
  getBoth,
  mul,
  positivePart,
  set2,
  sub,
  total,
  within,
  zeros,
} from './lanes';
import { addGram, product } from './vector';

const LOGISTIC = 0;
const LINEAR = 1;

function transitionLoop(x: usize, n: i32, kind: i32, location: f64, scale: f64, out: usize): void {
  const one = both(1);
  const half = both(0.5);
  const centre = both(location);
  const slope = both(1 / scale);
  for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
    const below = sub(centre, v128.load(x + i));
    let weight: v128;
    if (kind == LOGISTIC)
      weight = div(one, add(one, inline.always(expLanes(f64x2.pmin(mul(below, slope), both(200))))));
    else if (kind == LINEAR) weight = f64x2.pmin(positivePart(sub(half, mul(below, slope))), one);
    else weight = v128.and(one, f64x2.lt(below, zeros()));
    v128.store(out + i, weight);
  }
}

/**
 * G(x), with u = (x - location) / scale: for kind 0, 1 / (1 + exp(-u)); for kind 1, u + 1/2 held to
 * [0, 1]; for kind 2, [x > location]. After an odd n, `out` needs room for one more element.
 */
export function transitionWeights(x: usize, n: i32, kind: i32, location: f64, scale: f64, out: usize): void {
  if (kind == LOGISTIC) inline.always(transitionLoop(x, n, LOGISTIC, location, scale, out));
  else if (kind == LINEAR) inline.always(transitionLoop(x, n, LINEAR, location, scale, out));
  else inline.always(transitionLoop(x, n, 2, location, scale, out));
}

/** out: the p columns of z times the weights, then the same times 1 - weights. Room as above. */
export function splitByRegime(z: usize, zStride: i32, n: i32, p: i32, weights: usize, out: usize, stride: i32): void {
  for (let j = 0; j < p; j++) {
    const column = at(z, j * zStride);
    const high = at(out, j * stride);
    const low = at(out, (p + j) * stride);
    for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
      const value = v128.load(column + i);
      const share = mul(value, v128.load(weights + i));
      v128.store(high + i, share);
      v128.store(low + i, sub(value, share));
    }
  }
}

/**
 * sum_t w_t sum_k rho_k(y_t - q_k s_t), where rho_k is the check loss at tau_k with |u| replaced by
 * Huber's function: u^2 / (2 width) within the width, |u| - width / 2 beyond. For fixed q that is one
 * convex function of s_t a day; `slopes` and `curves` get its two derivatives. Room as above.
 */
export function compositeLoss(
  y: usize,
  s: usize,
  w: usize,
  n: i32,
  tau: usize,
  q: usize,
  count: i32,
  width: f64,
  slopes: usize,
  curves: usize,
): f64 {
  // rho(u) = (tau - 1/2) u + |u| / 2, and the first part is linear in y and s.
  let byReturn: f64 = 0;
  let byScale: f64 = 0;
  for (let k = 0; k < count; k++) {
    byReturn += get(tau, k) - 0.5;
    byScale -= (get(tau, k) - 0.5) * get(q, k);
  }
  const upper = both(width);
  const lower = both(-width);
  const half = both(0.5);
  const factor = both(0.5 / width);
  let sum = zeros();
  for (let t = 0; t < n; t += 2) {
    const value = get2(y, t);
    const scale = get2(s, t);
    let loss = zeros();
    let slope = zeros();
    let curve = zeros();
    for (let k = 0; k < count; k++) {
      const quantile = getBoth(q, k);
      const u = sub(value, mul(quantile, scale));
      const held = f64x2.pmin(f64x2.pmax(u, lower), upper);
      loss = addProduct(loss, held, sub(u, mul(half, held)));
      slope = addProduct(slope, quantile, held);
      curve = add(curve, v128.and(mul(quantile, quantile), f64x2.eq(held, u)));
    }
    const weight = get2(w, t);
    loss = addProduct(addProduct(mul(factor, loss), both(byReturn), value), both(byScale), scale);
    sum = add(sum, within(mul(weight, loss), t, n, 0));
    set2(slopes, t, mul(weight, sub(both(byScale), mul(factor, slope))));
    set2(curves, t, mul(weight, mul(factor, curve)));
  }
  return total(sum);
}

/** So many days of the columns fit in the first-level cache together. */
const BLOCK = 192;

/**
 * Adds X'X to the lower triangle of `gram`, from one block of days in every `every`, and gives the number of those days.
 * The column of the parameter j = r width + lag is factor r times the sizes at that lag, or times 1 at a lag of 0.
 * `sizes` is at a lag of 0, `chosen` lists the parameters, and `work` holds BLOCK + 2 for each.
 */
export function addSieveGram(
  sizes: usize,
  width: i32,
  factors: usize,
  stride: i32,
  n: i32,
  chosen: usize,
  count: i32,
  every: i32,
  work: usize,
  gram: usize,
): i32 {
  let days = 0;
  for (let from = 0; from < n; from += every * BLOCK) {
    const length = min(BLOCK, n - from);
    for (let k = 0; k < count; k++) {
      const j = <i32>get(chosen, k);
      const factor = at(factors, (j / width) * stride + from);
      if (j % width == 0) memory.copy(at(work, k * (BLOCK + 2)), factor, length << 3);
      else product(factor, at(sizes, from - (j % width)), length, at(work, k * (BLOCK + 2)));
    }
    addGram(work, BLOCK + 2, length, count, gram);
    days += length;
  }
  return days;
}
