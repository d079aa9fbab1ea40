// Each day's term of the likelihood, with its derivatives by the level v, the error e and the shapes.
//
// They are found by the log variance L first. Its derivative by v is the day's rate, and its second derivative is
// -delta / 2 times that rate's square. The sums leave out L / 2.

import { expLanes, logLanes } from '../elementary';
import {
  add,
  addProduct,
  at,
  both,
  div,
  first,
  get,
  get2,
  getBoth,
  isNegative,
  mul,
  set,
  set2,
  sub,
  total,
  zeros,
} from '../lanes';
import { EXACT, EXPECTED, SLOPES } from '../newton';
import { sumLogs } from '../recursion';
import { addTo, slopeOf } from './jets';
import { Family, Pass, Series } from './pass';
import { ABOVE, BELOW, CONSTANT, PEAK_BEND, POWER, SHIFT } from './student';

// The columns of the terms. Those from BY_LEVEL_SHAPE on come in two pairs, one for each shape.
const SIZE = 0;
export const BY_LEVEL = 1;
export const BY_ERROR = 2;
export const BY_LEVEL_LEVEL = 3;
export const BY_ERROR_ERROR = 4;
export const BY_LEVEL_ERROR = 5;
export const BY_LEVEL_SHAPE = 6;
export const BY_ERROR_SHAPE = 7;

// Sums over the days, in the terms of ./student.ts. Those by b are over all days, and then over those below 0.
const SUMS = memory.data(9 * 8, 8);
/** Of e^2 / sigma^2, or of log(1 + w^2). */
const TOTAL = 0;
const BY_X = 1;
const BY_X_X = 2;
const BY_B = 3;
const BY_X_B = 5;
const BY_B_B = 7;

/** A stand-in for the information on the logarithm of the skew, which lies near this for any usual nu. */
const SKEW_INFORMATION = 0.7;
const LOG_ROOT_TWO_PI = 0.9189385332046728;

export function clearSums(): void {
  for (let i = 0; i < 9; i++) set(SUMS, i, 0);
}

function put(out: usize, stride: usize, column: i32, value: v128): void {
  v128.store(out + stride * column, value);
}

function normalTerms(
  errors: usize,
  precisions: usize,
  rates: usize,
  bend: f64,
  n: i32,
  order: i32,
  out: usize,
  stride: usize,
): void {
  const half = both(0.5);
  const bends = both(bend);
  let squares = zeros();
  for (let i: usize = 0, end = at(0, n); i < end; i += 16, out += 16) {
    const error = v128.load(errors + i);
    const precision = v128.load(precisions + i);
    const rate = v128.load(rates + i);
    const ratio = mul(error, precision);
    const curve = mul(half, mul(error, ratio));
    const slope = sub(half, curve);
    squares = add(squares, curve);
    put(out, stride, BY_LEVEL, mul(slope, rate));
    put(out, stride, BY_ERROR, ratio);
    if (order == SLOPES) continue;
    put(out, stride, BY_LEVEL_LEVEL, mul(order == EXACT ? sub(curve, mul(bends, slope)) : half, mul(rate, rate)));
    put(out, stride, BY_ERROR_ERROR, precision);
    put(out, stride, BY_LEVEL_ERROR, order == EXACT ? f64x2.neg(mul(ratio, rate)) : zeros());
  }
  addTo(SUMS, TOTAL, total(squares));
}

/** exp(2 b) on one side. */
function stretchOf(side: usize): v128 {
  return expLanes(both(2 * get(side, 0)));
}

function bySide(isBelow: v128, shape: i32): v128 {
  return v128.bitselect(getBoth(BELOW, 1 + shape), getBoth(ABOVE, 1 + shape), isBelow);
}

/** The first derivatives. For the order EXACT it leaves z, 1 / sigma and the term's second derivative by x, for `studentBends`. */
function studentSlopes(
  errors: usize,
  precisions: usize,
  rates: usize,
  n: i32,
  order: i32,
  out: usize,
  stride: usize,
): void {
  const one = both(1);
  const above = stretchOf(ABOVE);
  const below = stretchOf(BELOW);
  const power = both(2 * get(POWER, 0));
  let byX = zeros();
  let byB = zeros();
  let byLowB = zeros();
  for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
    const row = out + i;
    const inverse = f64x2.sqrt(v128.load(precisions + i));
    const z = mul(v128.load(errors + i), inverse);
    const x = add(z, getBoth(SHIFT, 0));
    const stretch = v128.bitselect(below, above, isNegative(x));
    const size = addProduct(one, stretch, mul(x, x));
    const rest = div(one, size);
    const weight = mul(mul(power, stretch), rest);
    const slope = mul(weight, x);
    byX = add(byX, slope);
    byB = addProduct(byB, slope, x);
    byLowB = add(byLowB, v128.and(mul(slope, x), isNegative(x)));
    put(row, stride, SIZE, size);
    put(row, stride, BY_LEVEL, mul(mul(both(0.5), sub(one, mul(z, slope))), v128.load(rates + i)));
    put(row, stride, BY_ERROR, mul(slope, inverse));
    if (order != EXACT) continue;
    put(row, stride, BY_LEVEL_LEVEL, z);
    put(row, stride, BY_LEVEL_ERROR, inverse);
    put(row, stride, BY_ERROR_ERROR, mul(weight, sub(add(rest, rest), one)));
    put(row, stride, BY_LEVEL_SHAPE, slope);
  }
  addTo(SUMS, TOTAL, sumLogs(out, n));
  addTo(SUMS, BY_X, total(byX));
  addTo(SUMS, BY_B, total(byB));
  addTo(SUMS, BY_B + 1, total(byLowB));
}

function studentBends(rates: usize, bend: f64, n: i32, shapes: i32, out: usize, stride: usize): void {
  const byPower = both(slopeOf(POWER, 0) / get(POWER, 0));
  let byXX = zeros();
  let byXB = zeros();
  let byLowXB = zeros();
  let byBB = zeros();
  let byLowBB = zeros();
  for (let i: usize = 0, end = at(0, n); i < end; i += 16, out += 16) {
    const z = v128.load(out + stride * BY_LEVEL_LEVEL);
    const inverse = v128.load(out + stride * BY_LEVEL_ERROR);
    const curve = v128.load(out + stride * BY_ERROR_ERROR);
    const slope = v128.load(out + stride * BY_LEVEL_SHAPE);
    const rate = v128.load(rates + i);
    const x = add(z, getBoth(SHIFT, 0));
    const isBelow = isNegative(x);
    const crossed = addProduct(slope, x, curve);
    byXX = add(byXX, curve);
    byXB = add(byXB, crossed);
    byLowXB = add(byLowXB, v128.and(crossed, isBelow));
    byBB = addProduct(byBB, crossed, x);
    byLowBB = add(byLowBB, v128.and(mul(crossed, x), isBelow));

    // z moves with v by this much, and the term's slope by z moves with it by `turn`.
    const zByLevel = mul(both(-0.5), mul(z, rate));
    const turn = mul(mul(both(-0.5), rate), addProduct(slope, z, curve));
    const levelBend = mul(mul(both(bend), rate), v128.load(out + stride * BY_LEVEL));
    put(out, stride, BY_LEVEL_LEVEL, sub(mul(zByLevel, turn), levelBend));
    put(out, stride, BY_LEVEL_ERROR, mul(inverse, turn));
    put(out, stride, BY_ERROR_ERROR, mul(curve, mul(inverse, inverse)));
    const byNu = addProduct(addProduct(mul(byPower, slope), getBoth(SHIFT, 1), curve), getBoth(ABOVE, 1), crossed);
    put(out, stride, BY_LEVEL_SHAPE, mul(zByLevel, byNu));
    put(out, stride, BY_ERROR_SHAPE, mul(inverse, byNu));
    if (shapes < 2) continue;
    const bySkew = addProduct(mul(getBoth(SHIFT, 2), curve), inline.always(bySide(isBelow, 1)), crossed);
    put(out, stride, BY_LEVEL_SHAPE + 2, mul(zByLevel, bySkew));
    put(out, stride, BY_ERROR_SHAPE + 2, mul(inverse, bySkew));
  }
  // The spare lane after an odd n has an x of 0.
  addTo(SUMS, BY_X_X, total(byXX) - (n & 1 ? 2 * get(POWER, 0) * first(stretchOf(ABOVE)) : 0));
  addTo(SUMS, BY_X_B, total(byXB));
  addTo(SUMS, BY_X_B + 1, total(byLowXB));
  addTo(SUMS, BY_B_B, total(byBB));
  addTo(SUMS, BY_B_B + 1, total(byLowBB));
}

/** The expectations of the second derivatives under a symmetric t. The skew has none with the other parameters. */
function studentInformation(precisions: usize, rates: usize, n: i32, out: usize, stride: usize): void {
  const nu = 2 * get(POWER, 0) - 1;
  const ofLevel = both(nu / (2 * (nu + 3)));
  const ofError = both((nu * (nu + 1)) / ((nu - 2) * (nu + 3)));
  const ofShape = both((-3 * nu * nu) / ((nu + 1) * (nu - 2) * (nu + 3)));
  for (let i: usize = 0, end = at(0, n); i < end; i += 16, out += 16) {
    const rate = v128.load(rates + i);
    put(out, stride, BY_LEVEL_LEVEL, mul(ofLevel, mul(rate, rate)));
    put(out, stride, BY_ERROR_ERROR, mul(ofError, v128.load(precisions + i)));
    put(out, stride, BY_LEVEL_ERROR, zeros());
    put(out, stride, BY_LEVEL_SHAPE, mul(ofShape, rate));
  }
}

export function ratesOf(pass: Pass): usize {
  if (pass.family == Family.Logarithmic) return pass.series(Series.Ones);
  return pass.series(pass.delta == 2 ? Series.Precisions : Series.Rates);
}

/** Fills the columns at `out` for n days from `from` on, and adds to the sums. An odd n ends the window. */
export function fillTerms(pass: Pass, from: i32, n: i32, order: i32, out: usize, columnStride: i32): void {
  const errors = at(pass.series(Series.Errors), from);
  const precisions = at(pass.series(Series.Precisions), from);
  const rates = at(ratesOf(pass), from);
  const stride = at(0, columnStride);
  const bend = pass.delta / 2;
  if (n & 1) {
    set(errors, n, pass.shapes ? -get(SHIFT, 0) : 0);
    set(precisions, n, 1);
    set(rates, n, 1);
  }
  if (pass.shapes) {
    studentSlopes(errors, precisions, rates, n, order, out, stride);
    if (order == EXACT) studentBends(rates, bend, n, pass.shapes, out, stride);
    else if (order == EXPECTED) studentInformation(precisions, rates, n, out, stride);
  } else if (order == SLOPES) inline.always(normalTerms(errors, precisions, rates, bend, n, SLOPES, out, stride));
  else if (order == EXACT) inline.always(normalTerms(errors, precisions, rates, bend, n, EXACT, out, stride));
  else inline.always(normalTerms(errors, precisions, rates, bend, n, EXPECTED, out, stride));
}

/** Each day's derivative by a shape, from the columns at `terms`. */
export function fillShapeScores(
  pass: Pass,
  from: i32,
  n: i32,
  terms: usize,
  stride: i32,
  shape: i32,
  out: usize,
): void {
  for (let t = 0; t < n; t += 2) {
    const inverse = f64x2.sqrt(get2(pass.series(Series.Precisions), from + t));
    const x = addProduct(getBoth(SHIFT, 0), get2(pass.series(Series.Errors), from + t), inverse);
    const slope = div(get2(terms, BY_ERROR * stride + t), inverse);
    const direct = addProduct(getBoth(CONSTANT, 1 + shape), getBoth(POWER, 1 + shape), logLanes(get2(terms, t)));
    set2(out, t, addProduct(direct, slope, addProduct(getBoth(SHIFT, 1 + shape), x, bySide(isNegative(x), shape))));
  }
}

/** The sum of the terms. */
export function sumOfTerms(pass: Pass): f64 {
  if (pass.shapes == 0) return get(SUMS, TOTAL) + pass.n * LOG_ROOT_TWO_PI;
  return get(POWER, 0) * get(SUMS, TOTAL) + pass.n * get(CONSTANT, 0);
}

/** The part of a sum by b that lies on one side. */
function onSide(place: i32, side: usize): f64 {
  return side == BELOW ? get(SUMS, place + 1) : get(SUMS, place) - get(SUMS, place + 1);
}

/** The chain rule's first part, for the entry at that place of the jets. */
export function throughConstants(pass: Pass, place: i32): f64 {
  const ofSides = onSide(BY_B, ABOVE) * get(ABOVE, place) + onSide(BY_B, BELOW) * get(BELOW, place);
  return (
    ofSides + get(SUMS, BY_X) * get(SHIFT, place) + get(SUMS, TOTAL) * get(POWER, place) + pass.n * get(CONSTANT, place)
  );
}

/** The sum's second derivative by two shapes. */
export function byShapes(pass: Pass, i: i32, j: i32): f64 {
  let sum = throughConstants(pass, 3 + 2 * i + j) + get(SUMS, BY_X_X) * slopeOf(SHIFT, i) * slopeOf(SHIFT, j);
  sum += (get(SUMS, BY_X) / get(POWER, 0)) * crossOf(POWER, SHIFT, i, j);
  for (let side = ABOVE; side <= BELOW; side += BELOW - ABOVE) {
    sum +=
      onSide(BY_X_B, side) * crossOf(SHIFT, side, i, j) + onSide(BY_B_B, side) * slopeOf(side, i) * slopeOf(side, j);
    sum += (onSide(BY_B, side) / get(POWER, 0)) * crossOf(POWER, side, i, j);
  }
  return sum;
}

function crossOf(a: usize, b: usize, i: i32, j: i32): f64 {
  return slopeOf(a, i) * slopeOf(b, j) + slopeOf(a, j) * slopeOf(b, i);
}

/** The expectation of one day's second derivative by a shape. */
export function shapeInformation(pass: Pass, shape: i32): f64 {
  const value = get(pass.x, pass.dynamic + shape);
  if (shape == 1) return SKEW_INFORMATION / (value * value);
  const nu = 1 / value;
  const share = 1 / (nu + 1);
  const square = 3 / ((nu + 1) * (nu + 3));
  const byNuNu =
    ((nu + 1) * (2 * share - square)) / (2 * (nu - 2) * (nu - 2)) - share / (nu - 2) - load<f64>(PEAK_BEND);
  return nu * nu * nu * nu * byNuNu;
}
