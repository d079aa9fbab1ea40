// The generalised quasi-likelihood of power GARCH(1,1) with its gradient and curvature, in one pass
// over the series. The recursions and the layout of `model` are those of ./power-garch.ts.
//
// One loop would need more than the sixteen vector registers, so each block of the series goes
// through four small ones while it is in the first-level cache. `sums` carries them across blocks.

import { logLanes, powerLanes } from './elementary';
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
  pair,
  positivePart,
  second,
  seconds,
  set,
  sub,
  swap,
  total,
  zeros,
} from './lanes';
import { firstLevel } from './power-garch';
import { affine } from './vector';

export const BLOCK = 128;
// A block's buffers. The last two hold a pair for each return: first what it adds to the next dh, as
// (plus, minus) and (1, h), and after `differentiate` its own dh / h.
export const slopes = memory.data(8 * BLOCK, 16);
export const curves = memory.data(8 * BLOCK, 16);
export const inverses = memory.data(8 * BLOCK, 16);
export const alphaPairs = memory.data(16 * BLOCK, 16);
export const restPairs = memory.data(16 * BLOCK, 16);

@unmanaged
class Sums {
  /** In the first lane. */
  h: v128 = zeros();
  /** The objective's terms; for the logarithms, a product of mantissas and a sum of exponents. */
  terms: v128 = zeros();
  mantissas: v128 = zeros();
  exponents: v128 = zeros();
  largest: v128 = zeros();
  /** dh by (alphaPlus, alphaMinus) and by (omega, beta). */
  dAlpha: v128 = zeros();
  dRest: v128 = zeros();
  /** Their derivatives by beta, the only second derivatives; that of beta itself is held halved. */
  ddAlpha: v128 = zeros();
  ddRest: v128 = zeros();
  gradientAlpha: v128 = zeros();
  gradientRest: v128 = zeros();
  bendAlpha: v128 = zeros();
  bendRest: v128 = zeros();
  /** Products of the derivatives, lane by lane, across the lanes, and within each vector. */
  alphaAlpha: v128 = zeros();
  restRest: v128 = zeros();
  straight: v128 = zeros();
  crossed: v128 = zeros();
  inner: v128 = zeros();
}

const sums = changetype<Sums>(memory.data(offsetof<Sums>(), 16));

/** Runs h through a block, two returns at a time. A lane past the end gets h = 1 and a size of 0. */
function advance(shocks: usize, sizes: usize, n: i32, model: usize): void {
  const one = both(1);
  const omega = getBoth(model, 0);
  const alphaPlus = getBoth(model, 1);
  const alphaMinus = getBoth(model, 2);
  const beta = getBoth(model, 3);
  const betaSquared = mul(beta, beta);
  let h = sums.h;
  for (let single: usize = 0, end = at(0, n); single < end; single += 16) {
    const shock = v128.load(shocks + single);
    const plus = positivePart(shock);
    const minus = sub(plus, shock);
    const added = addProduct(addProduct(omega, alphaPlus, plus), alphaMinus, minus);
    const levels = firsts(h, addProduct(added, beta, h));
    h = addProduct(addProduct(swap(added), beta, added), betaSquared, h);
    v128.store(single, levels, inverses);
    v128.store(single, v128.load(sizes + single), slopes);
    v128.store(2 * single, firsts(plus, minus), alphaPairs);
    v128.store(2 * single, seconds(plus, minus), alphaPairs + 16);
    v128.store(2 * single, firsts(one, levels), restPairs);
    v128.store(2 * single, seconds(one, levels), restPairs + 16);
  }
  sums.h = h;
  if (n & 1) {
    set(inverses, n, 1);
    set(slopes, n, 0);
  }
}

/**
 * Replaces each size by its term's slope (the derivative by h) and each h by its inverse, and records
 * the curve (the second derivative, or its expectation, times h^2). Both are over k if k > 0.
 */
function weigh(n: i32, k: f64, exact: bool): void {
  const one = both(1);
  const expected = k == 0 ? 0.5 : k;
  const bent = both(exact ? (k == 0 ? 1 : k + 1) : 0);
  let terms = sums.terms;
  let largest = sums.largest;
  let exponents = sums.exponents;
  let mantissas = sums.mantissas;
  for (let single: usize = 0, end = at(0, n); single < end; single += 16) {
    const levels = v128.load(single, inverses);
    const size = v128.load(single, slopes);
    const inverse = div(one, levels);

    let slope: v128;
    let curve: v128;
    if (k == 0) {
      const counted = f64x2.gt(size, both(-Infinity));
      slope = v128.and(sub(mul(both(0.5), inline.always(logLanes(levels))), size), counted);
      curve = v128.and(sub(both(expected), mul(bent, slope)), counted);
      terms = addProduct(terms, slope, slope);
    } else {
      const u = mul(size, inline.always(powerLanes(inverse, k)));
      slope = sub(one, u);
      curve = sub(both(expected), mul(bent, slope));
      terms = add(terms, u);
      largest = f64x2.pmax(largest, u);
      const exponent = i64x2.shr_u(levels, 52);
      exponents = i64x2.add(exponents, exponent);
      mantissas = mul(mantissas, v128.or(v128.xor(levels, i64x2.shl(exponent, 52)), one));
    }
    v128.store(single, mul(slope, inverse), slopes);
    v128.store(single, curve, curves);
    v128.store(single, inverse, inverses);
  }
  // Each mantissa is below 2, so a block's product cannot overflow; move its exponent out too.
  const carried = i64x2.sub(i64x2.shr_u(mantissas, 52), i64x2.shr_u(one, 52));
  sums.mantissas = i64x2.sub(mantissas, i64x2.shl(carried, 52));
  sums.exponents = i64x2.add(exponents, carried);
  sums.terms = terms;
  sums.largest = largest;
}

/** Runs the derivatives of h through a block, and sums them against the slopes. */
function differentiate(n: i32, beta: v128, exact: bool): void {
  let dAlpha = sums.dAlpha;
  let dRest = sums.dRest;
  let ddAlpha = sums.ddAlpha;
  let ddRest = sums.ddRest;
  let gradientAlpha = sums.gradientAlpha;
  let gradientRest = sums.gradientRest;
  let bendAlpha = sums.bendAlpha;
  let bendRest = sums.bendRest;
  for (let single: usize = 0, end = at(0, n); single < end; single += 8) {
    const slope = v128.load64_splat(single, slopes);
    gradientAlpha = addProduct(gradientAlpha, slope, dAlpha);
    gradientRest = addProduct(gradientRest, slope, dRest);
    if (exact) {
      bendAlpha = addProduct(bendAlpha, slope, ddAlpha);
      bendRest = addProduct(bendRest, slope, ddRest);
      ddAlpha = addProduct(dAlpha, beta, ddAlpha);
      ddRest = addProduct(dRest, beta, ddRest);
    }
    const inverse = v128.load64_splat(single, inverses);
    const nextAlpha = addProduct(v128.load(2 * single, alphaPairs), beta, dAlpha);
    const nextRest = addProduct(v128.load(2 * single, restPairs), beta, dRest);
    v128.store(2 * single, mul(dAlpha, inverse), alphaPairs);
    v128.store(2 * single, mul(dRest, inverse), restPairs);
    dAlpha = nextAlpha;
    dRest = nextRest;
  }
  sums.dAlpha = dAlpha;
  sums.dRest = dRest;
  sums.ddAlpha = ddAlpha;
  sums.ddRest = ddRest;
  sums.gradientAlpha = gradientAlpha;
  sums.gradientRest = gradientRest;
  sums.bendAlpha = bendAlpha;
  sums.bendRest = bendRest;
}

/** Sums the products of dh / h against the curves. */
export function square(n: i32): void {
  let alphaAlpha = sums.alphaAlpha;
  let restRest = sums.restRest;
  let straight = sums.straight;
  let crossed = sums.crossed;
  let inner = sums.inner;
  for (let single: usize = 0, end = at(0, n); single < end; single += 8) {
    const curve = v128.load64_splat(single, curves);
    const alpha = v128.load(2 * single, alphaPairs);
    const rest = v128.load(2 * single, restPairs);
    const weightedAlpha = mul(curve, alpha);
    const weightedRest = mul(curve, rest);
    alphaAlpha = addProduct(alphaAlpha, weightedAlpha, alpha);
    restRest = addProduct(restRest, weightedRest, rest);
    straight = addProduct(straight, weightedAlpha, rest);
    crossed = addProduct(crossed, weightedAlpha, swap(rest));
    inner = addProduct(inner, firsts(weightedAlpha, weightedRest), seconds(alpha, rest));
  }
  sums.alphaAlpha = alphaAlpha;
  sums.restRest = restRest;
  sums.straight = straight;
  sums.crossed = crossed;
  sums.inner = inner;
}

function setSymmetric(matrix: usize, i: i32, j: i32, value: f64): void {
  set(matrix, 4 * i + j, value);
  set(matrix, 4 * j + i, value);
}

export function openSums(model: usize): void {
  memory.fill(changetype<usize>(sums), 0, offsetof<Sums>());
  sums.h = both(firstLevel(model));
  sums.mantissas = both(1);
  sums.dAlpha = get2(model, 4);
  sums.dRest = pair(1, get(model, 6));
}

/** All of a block's loops but `square`. */
export function runBlock(shocks: usize, sizes: usize, n: i32, model: usize, k: f64, exact: bool): void {
  advance(shocks, sizes, n, model);
  if (k == 1) inline.always(weigh(n, 1, exact));
  else if (k == 0.5) inline.always(weigh(n, 0.5, exact));
  else if (k == 2) inline.always(weigh(n, 2, exact));
  else inline.always(weigh(n, k, exact));
  if (exact) inline.always(differentiate(n, getBoth(model, 3), true));
  else inline.always(differentiate(n, getBoth(model, 3), false));
}

/** Writes the derivatives as `powerLikelihood` describes them, and gives the value. */
export function closeSums(n: i32, k: f64, out: usize): f64 {
  set(out, 0, first(sums.gradientRest));
  set(out, 1, first(sums.gradientAlpha));
  set(out, 2, second(sums.gradientAlpha));
  set(out, 3, second(sums.gradientRest));
  const matrix = at(out, 4);
  setSymmetric(matrix, 0, 0, first(sums.restRest));
  setSymmetric(matrix, 0, 1, first(sums.straight));
  setSymmetric(matrix, 0, 2, second(sums.crossed));
  setSymmetric(matrix, 0, 3, second(sums.inner) + first(sums.bendRest));
  setSymmetric(matrix, 1, 1, first(sums.alphaAlpha));
  setSymmetric(matrix, 1, 2, first(sums.inner));
  setSymmetric(matrix, 1, 3, first(sums.crossed) + first(sums.bendAlpha));
  setSymmetric(matrix, 2, 2, second(sums.alphaAlpha));
  setSymmetric(matrix, 2, 3, second(sums.straight) + second(sums.bendAlpha));
  setSymmetric(matrix, 3, 3, second(sums.restRest) + 2 * second(sums.bendRest));
  affine(out, 20, (k == 0 ? 1 : k) / n, 0, out);
  set(out, 20, max(first(sums.largest), second(sums.largest)));

  const biased = i64x2.extract_lane(sums.exponents, 0) + i64x2.extract_lane(sums.exponents, 1);
  const doublings = <f64>(biased - 1023 * <i64>(n + (n & 1)));
  return (k * (total(logLanes(sums.mantissas)) + doublings * Math.LN2) + total(sums.terms)) / n;
}

/**
 * The mean of k log h + size / h^k, where k = r / delta and `sizes` holds |y|^r. For k = 0 it is the
 * mean of (size - log(h) / 2)^2, `sizes` holds log |y|, and terms of minus infinity count as 0.
 * out: the gradient (4), then the curvature (4 by 4): the Hessian if `exact`, else its expectation.
 * Last comes the largest size / h^k.
 */
export function powerLikelihood(
  shocks: usize,
  sizes: usize,
  n: i32,
  model: usize,
  k: f64,
  exact: bool,
  out: usize,
): f64 {
  openSums(model);
  for (let t = 0; t < n; t += BLOCK) {
    const count = min(BLOCK, n - t);
    runBlock(at(shocks, t), at(sizes, t), count, model, k, exact);
    square(count);
  }
  return closeSums(n, k, out);
}
