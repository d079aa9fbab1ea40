// The pooled model's network. From d features x it gives the logarithms of two scales, for the lower and the upper tail:
//
//   o = S x + sum_j v_j g(w_j' x),   g(a) = a / sqrt(1 + a^2)
//
// `weights` holds the two rows of S, then an even number of rows w_j, then each unit's pair v_j.

import { expLanes } from './elementary';
import {
  add,
  addProduct,
  at,
  both,
  div,
  first,
  firsts,
  get,
  get2,
  getBoth,
  mul,
  second,
  seconds,
  set,
  set2,
  total,
  zeros,
} from './lanes';
import { BASE, CLOSE_FEATURES, describe, FEATURES, HAS_RANGES, SLOW } from './pooled-features';
import { MEMORY, RUN, sumDays, SUMS_WORK } from './pooled-sums';

/** The network takes so many days at once, and each has so many places for its features. */
const DAYS = 4;
const WIDTH = FEATURES + 4;

/** The products of x with a row and with the next. */
function twoDots(row: usize, x: usize, d: i32): v128 {
  let a = zeros();
  let b = zeros();
  for (let k = 0; k < d; k += 2) {
    a = addProduct(a, get2(row, k), get2(x, k));
    b = addProduct(b, get2(row, d + k), get2(x, k));
  }
  return add(firsts(a, b), seconds(a, b));
}

/** `units` receives each g. */
function outputs(weights: usize, hidden: i32, x: usize, d: i32, units: usize): v128 {
  const pairs = at(weights, (2 + hidden) * d);
  let o = inline.always(twoDots(weights, x, d));
  for (let j = 0; j < hidden; j += 2) {
    const a = inline.always(twoDots(at(weights, (2 + j) * d), x, d));
    const g = div(a, f64x2.sqrt(addProduct(both(1), a, a)));
    set2(units, j, g);
    o = addProduct(addProduct(o, get2(pairs, 2 * j), firsts(g, g)), get2(pairs, 2 * j + 2), seconds(g, g));
  }
  return o;
}

/** For each of DAYS rows of features, its products with each of `rows` rows of weights, two at a time. */
function products(weights: usize, rows: i32, x: usize, d: i32, out: usize): void {
  const next = (<usize>d) << 3;
  for (let j = 0; j < rows; j += 2, out += DAYS << 4) {
    let a0 = zeros();
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let row = at(weights, j * d), inputs = x; inputs < x + next; row += 16, inputs += 16) {
      const a = v128.load(row);
      const b = v128.load(row + next);
      let input = v128.load(inputs);
      a0 = addProduct(a0, a, input);
      b0 = addProduct(b0, b, input);
      input = v128.load(inputs, 8 * WIDTH);
      a1 = addProduct(a1, a, input);
      b1 = addProduct(b1, b, input);
      input = v128.load(inputs, 16 * WIDTH);
      a2 = addProduct(a2, a, input);
      b2 = addProduct(b2, b, input);
      input = v128.load(inputs, 24 * WIDTH);
      a3 = addProduct(a3, a, input);
      b3 = addProduct(b3, b, input);
    }
    v128.store(out, add(firsts(a0, b0), seconds(a0, b0)));
    v128.store(out, add(firsts(a1, b1), seconds(a1, b1)), 16);
    v128.store(out, add(firsts(a2, b2), seconds(a2, b2)), 32);
    v128.store(out, add(firsts(a3, b3), seconds(a3, b3)), 48);
  }
}

/** A day's outputs, from its part of `products`. */
function outputsFrom(sums: usize, pairs: usize, hidden: i32): v128 {
  let o = v128.load(sums);
  for (const end = at(pairs, 2 * hidden); pairs < end; pairs += 32) {
    const a = v128.load((sums += DAYS << 4));
    const g = div(a, f64x2.sqrt(addProduct(both(1), a, a)));
    o = addProduct(addProduct(o, v128.load(pairs), firsts(g, g)), v128.load(pairs, 16), seconds(g, g));
  }
  return o;
}

/**
 * For each day from `from` to `to`, both included, the two scales from the days before it, the slowest mean, and 1 if
 * ranges were used. `networks` holds the one for closes and then the one for ranges, each of `hidden` units.
 * `work` holds SUMS_WORK + DAYS (WIDTH + 2 + hidden).
 */
export function pooledScales(
  networks: usize,
  hidden: i32,
  y: usize,
  ranges: usize,
  from: i32,
  to: i32,
  floor: f64,
  work: usize,
  lower: usize,
  upper: usize,
  slow: usize,
  ranged: usize,
): void {
  const features = at(work, SUMS_WORK);
  const sums = at(features, DAYS * WIDTH);
  memory.fill(features, 0, (DAYS * WIDTH) << 3);
  for (let start = from; start <= to; start += DAYS) {
    const place = (start - from) % RUN;
    if (place == 0) sumDays(y, ranges, start, min(RUN, to + 1 - start), work);
    const days = min(DAYS, to + 1 - start);
    for (let k = 0; k < days; k++)
      describe(work, MEMORY - 1 + place + k, y, ranges, start + k, floor, at(features, k * WIDTH));
    for (let k = 0; k < days; k++) {
      const own = at(features, k * WIDTH);
      const hasRanges = get(own, HAS_RANGES);
      const weights = hasRanges ? at(networks, (2 + hidden) * CLOSE_FEATURES + 2 * hidden) : networks;
      const d = hasRanges ? FEATURES : CLOSE_FEATURES;
      if (k == 0 || hasRanges != get(own, HAS_RANGES - WIDTH)) products(weights, 2 + hidden, features, d, sums);
      const o = inline.always(outputsFrom(at(sums, 2 * k), at(weights, (2 + hidden) * d), hidden));
      const scales = mul(expLanes(o), getBoth(own, BASE));
      set(lower, start + k - from, first(scales));
      set(upper, start + k - from, second(scales));
      set(slow, start + k - from, get(own, SLOW));
      set(ranged, start + k - from, hasRanges);
    }
  }
}

function addRow(row: usize, x: usize, d: i32, factor: f64): void {
  for (let k = 0; k < d; k += 2) set2(row, k, addProduct(get2(row, k), get2(x, k), both(factor)));
}

/**
 * Adds to `gradient` that of the weighted check loss of some rows, and gives the loss. A row is d features, the return
 * over the base scale, and a weight. `levels` holds each level and its weight. Its two quantiles are -+exp(o + c), with
 * each level's pair c after the weights. `work` holds `hidden`.
 */
export function pooledGradient(
  weights: usize,
  hidden: i32,
  d: i32,
  rows: usize,
  chosen: usize,
  count: i32,
  levels: usize,
  levelCount: i32,
  work: usize,
  gradient: usize,
): f64 {
  const pairs = (2 + hidden) * d;
  const offsets = pairs + 2 * hidden;
  let loss = zeros();
  for (let i = 0; i < count; i++) {
    const x = at(rows, <i32>get(chosen, i) * (d + 2));
    const o = outputs(weights, hidden, x, d, work);
    const sizes = f64x2.replace_lane(both(-get(x, d)), 1, get(x, d));
    let slope = zeros();
    for (let l = 0; l < levelCount; l++) {
      const quantiles = expLanes(add(o, get2(weights, offsets + 2 * l)));
      const hits = v128.and(f64x2.gt(sizes, quantiles), both(1));
      const pull = mul(f64x2.sub(getBoth(levels, 2 * l), hits), both(get(levels, 2 * l + 1) * get(x, d + 1)));
      loss = addProduct(loss, pull, f64x2.sub(quantiles, sizes));
      slope = addProduct(slope, pull, quantiles);
      set2(gradient, offsets + 2 * l, addProduct(get2(gradient, offsets + 2 * l), pull, quantiles));
    }
    addRow(gradient, x, d, first(slope));
    addRow(at(gradient, d), x, d, second(slope));
    for (let j = 0; j < hidden; j++) {
      const g = get(work, j);
      const room = 1 - g * g;
      set2(gradient, pairs + 2 * j, addProduct(get2(gradient, pairs + 2 * j), slope, both(g)));
      addRow(at(gradient, (2 + j) * d), x, d, total(mul(slope, get2(weights, pairs + 2 * j))) * room * sqrt(room));
    }
  }
  return total(loss);
}
