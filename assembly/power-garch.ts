// Power GARCH(1,1):
//
//   h_t  = omega + alphaPlus max(T_{t-1}, 0) + alphaMinus max(-T_{t-1}, 0) + beta h_{t-1}
//   dh_t = z_t + beta dh_{t-1},   z_t = (1, max(T_{t-1}, 0), max(-T_{t-1}, 0), h_{t-1})
//
// `shocks` holds T_t = sign(y_t) |y_t|^delta. `model` holds seven numbers: omega, alphaPlus,
// alphaMinus, beta, and the last three elements of z_1. Derivatives travel in two vectors, one for
// (alphaPlus, alphaMinus) and one for (omega, beta).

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
  setWithin,
  sub,
  swap,
  total,
  within,
  withSign,
  zeros,
} from './lanes';

const SCORING = 0;
const EXACT = 1;

/** Pairs whose mantissas, each below 2, can be multiplied without overflow. */
const BLOCK = 1024;

function firstLevel(model: usize): f64 {
  return get(model, 0) + get(model, 1) * get(model, 4) + get(model, 2) * get(model, 5) + get(model, 3) * get(model, 6);
}

/** What two returns add to the next h: omega + alphaPlus plus + alphaMinus minus. */
function news(model: usize, plus: v128, minus: v128): v128 {
  return addProduct(addProduct(getBoth(model, 0), getBoth(model, 1), plus), getBoth(model, 2), minus);
}

function setSymmetric(matrix: usize, i: i32, j: i32, value: f64): void {
  set(matrix, 4 * i + j, value);
  set(matrix, 4 * j + i, value);
}

function likelihoodPass(shocks: usize, sizes: usize, n: i32, model: usize, k: f64, kind: i32, out: usize): f64 {
  const one = both(1);
  const beta = getBoth(model, 3);
  let h = both(firstLevel(model));
  let dAlpha = get2(model, 4);
  let dRest = pair(1, get(model, 6));
  // Derivatives of dh by beta, the only second derivatives; that of beta itself is held halved.
  let ddAlpha = zeros();
  let ddRest = zeros();

  let gradientAlpha = zeros();
  let gradientRest = zeros();
  let alphaAlpha = zeros();
  let restRest = zeros();
  let straight = zeros();
  let crossed = zeros();
  let inner = zeros();
  let bendAlpha = zeros();
  let bendRest = zeros();
  let terms = zeros();
  let largest = zeros();
  let exponents = zeros();
  let logs: f64 = 0;

  for (let block = 0; block < n; block += BLOCK) {
    const end = min(n, block + BLOCK);
    let mantissas = one;
    for (let t = block; t < end; t += 2) {
      const shock = get2(shocks, t);
      const plus = positivePart(shock);
      const minus = sub(plus, shock);
      const added = inline.always(news(model, plus, minus));
      const following = addProduct(firsts(added, added), beta, h);
      const levels = within(firsts(h, following), t, n, 1);
      h = addProduct(seconds(added, added), beta, following);
      const inverse = div(one, levels);

      // The term's first and second derivatives by h, times h and h^2, each over k if k > 0.
      let slope: v128;
      let curve: v128;
      if (k == 0) {
        const size = within(get2(sizes, t), t, n, 0);
        const counted = f64x2.gt(size, both(-Infinity));
        const gap = v128.and(sub(mul(both(0.5), inline.always(logLanes(levels))), size), counted);
        terms = addProduct(terms, gap, gap);
        slope = gap;
        curve = v128.and(kind == EXACT ? sub(both(0.5), gap) : both(0.5), counted);
      } else {
        const u = within(mul(get2(sizes, t), inline.always(powerLanes(inverse, k))), t, n, 0);
        terms = add(terms, u);
        largest = f64x2.pmax(largest, u);
        const exponent = i64x2.shr_u(levels, 52);
        exponents = i64x2.add(exponents, exponent);
        mantissas = mul(mantissas, v128.or(v128.xor(levels, i64x2.shl(exponent, 52)), one));
        slope = sub(one, u);
        curve = kind == EXACT ? sub(mul(both(k), u), slope) : both(k);
      }
      slope = mul(slope, inverse);
      curve = mul(curve, inverse);

      let weight = firsts(slope, slope);
      let left = firsts(curve, curve);
      let right = firsts(inverse, inverse);
      let input = firsts(plus, minus);
      let lagged = firsts(one, levels);
      for (let lane = 0; ; lane++) {
        gradientAlpha = addProduct(gradientAlpha, weight, dAlpha);
        gradientRest = addProduct(gradientRest, weight, dRest);
        const leftAlpha = mul(left, dAlpha);
        const leftRest = mul(left, dRest);
        const rightAlpha = mul(right, dAlpha);
        const rightRest = mul(right, dRest);
        alphaAlpha = addProduct(alphaAlpha, leftAlpha, rightAlpha);
        restRest = addProduct(restRest, leftRest, rightRest);
        straight = addProduct(straight, leftAlpha, rightRest);
        crossed = addProduct(crossed, leftAlpha, swap(rightRest));
        inner = addProduct(inner, firsts(leftAlpha, leftRest), seconds(rightAlpha, rightRest));
        if (kind == EXACT) {
          bendAlpha = addProduct(bendAlpha, weight, ddAlpha);
          bendRest = addProduct(bendRest, weight, ddRest);
          ddAlpha = addProduct(dAlpha, beta, ddAlpha);
          ddRest = addProduct(dRest, beta, ddRest);
        }
        dAlpha = addProduct(input, beta, dAlpha);
        dRest = addProduct(lagged, beta, dRest);
        if (lane == 1 || t + 1 == n) break;
        weight = seconds(slope, slope);
        left = seconds(curve, curve);
        right = seconds(inverse, inverse);
        input = seconds(plus, minus);
        lagged = seconds(one, levels);
      }
    }
    logs += Math.log(first(mantissas)) + Math.log(second(mantissas));
  }

  const factor = (k == 0 ? 1 : k) / n;
  set(out, 0, factor * first(gradientRest));
  set(out, 1, factor * first(gradientAlpha));
  set(out, 2, factor * second(gradientAlpha));
  set(out, 3, factor * second(gradientRest));
  const matrix = at(out, 4);
  setSymmetric(matrix, 0, 0, factor * first(restRest));
  setSymmetric(matrix, 0, 1, factor * first(straight));
  setSymmetric(matrix, 0, 2, factor * second(crossed));
  setSymmetric(matrix, 0, 3, factor * (second(inner) + first(bendRest)));
  setSymmetric(matrix, 1, 1, factor * first(alphaAlpha));
  setSymmetric(matrix, 1, 2, factor * first(inner));
  setSymmetric(matrix, 1, 3, factor * (first(crossed) + first(bendAlpha)));
  setSymmetric(matrix, 2, 2, factor * second(alphaAlpha));
  setSymmetric(matrix, 2, 3, factor * (second(straight) + second(bendAlpha)));
  setSymmetric(matrix, 3, 3, factor * (second(restRest) + 2 * second(bendRest)));
  set(out, 20, max(first(largest), second(largest)));
  const doublings = i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1) - 1023 * <i64>(n + (n & 1));
  return (k * (logs + <f64>doublings * Math.LN2) + total(terms)) / n;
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
  if (k == 1 && exact) return inline.always(likelihoodPass(shocks, sizes, n, model, 1, EXACT, out));
  if (k == 1) return inline.always(likelihoodPass(shocks, sizes, n, model, 1, SCORING, out));
  if (k == 0.5 && exact) return inline.always(likelihoodPass(shocks, sizes, n, model, 0.5, EXACT, out));
  return inline.always(likelihoodPass(shocks, sizes, n, model, k, exact ? EXACT : SCORING, out));
}

/** levels: h_0 to h_{n+1}, that is the start-up value, one for each return, and tomorrow's. */
export function powerFilter(shocks: usize, n: i32, model: usize, levels: usize): void {
  const beta = get(model, 3);
  // Two steps at once halve the chain of dependent operations.
  const decay = pair(beta, beta * beta);
  const carry = pair(0, beta);
  let h = both(firstLevel(model));
  set(levels, 0, get(model, 6));
  set(levels, 1, first(h));
  for (let t = 0; t < n; t += 2) {
    const shock = get2(shocks, t);
    const plus = positivePart(shock);
    const added = inline.always(news(model, plus, sub(plus, shock)));
    const next = addProduct(addProduct(added, carry, firsts(added, added)), decay, h);
    setWithin(at(levels, 2), t, n, next);
    h = seconds(next, next);
  }
}

/** out: the four columns of dh_t / h_t, `stride` apart, from the `levels` of powerFilter. */
export function powerDerivatives(shocks: usize, levels: usize, n: i32, model: usize, out: usize, stride: i32): void {
  const beta = getBoth(model, 3);
  let dAlpha = get2(model, 4);
  let dRest = pair(1, get(model, 6));
  for (let t = 0; t < n; t += 2) {
    const shock = get2(shocks, t);
    const plus = positivePart(shock);
    const minus = sub(plus, shock);
    const h = get2(levels, t + 1);
    const inverse = div(both(1), h);
    const nextAlpha = addProduct(firsts(plus, minus), beta, dAlpha);
    const nextRest = addProduct(firsts(both(1), h), beta, dRest);
    setWithin(out, t, n, mul(firsts(dRest, nextRest), inverse));
    setWithin(at(out, stride), t, n, mul(firsts(dAlpha, nextAlpha), inverse));
    setWithin(at(out, 2 * stride), t, n, mul(seconds(dAlpha, nextAlpha), inverse));
    setWithin(at(out, 3 * stride), t, n, mul(seconds(dRest, nextRest), inverse));
    dAlpha = addProduct(seconds(plus, minus), beta, nextAlpha);
    dRest = addProduct(seconds(both(1), h), beta, nextRest);
  }
}

/**
 * The hybrid estimator's regression. out: the columns of z_t / h_t, `stride` apart; four, or three
 * with the two shock columns summed if `symmetric`. target: T_t / h_t.
 */
export function hybridDesign(
  shocks: usize,
  levels: usize,
  n: i32,
  model: usize,
  symmetric: bool,
  out: usize,
  stride: i32,
  target: usize,
): void {
  const last = at(out, (symmetric ? 2 : 3) * stride);
  let earlierPlus = getBoth(model, 4);
  let earlierMinus = getBoth(model, 5);
  for (let t = 0; t < n; t += 2) {
    const inverse = div(both(1), get2(levels, t + 1));
    const shock = get2(shocks, t);
    const plus = positivePart(shock);
    const minus = sub(plus, shock);
    const laggedPlus = mul(v128.shuffle<f64>(earlierPlus, plus, 1, 2), inverse);
    const laggedMinus = mul(v128.shuffle<f64>(earlierMinus, minus, 1, 2), inverse);
    setWithin(out, t, n, inverse);
    setWithin(at(out, stride), t, n, symmetric ? add(laggedPlus, laggedMinus) : laggedPlus);
    if (!symmetric) setWithin(at(out, 2 * stride), t, n, laggedMinus);
    setWithin(last, t, n, mul(get2(levels, t), inverse));
    setWithin(target, t, n, mul(shock, inverse));
    earlierPlus = plus;
    earlierMinus = minus;
  }
}

/**
 * With eta = T^-1(target) and its quantile T^-1(target - residual), the mean distance between the
 * two over the exceedances, side residual > 0, or 0 if there is none. `work` holds 2n + 2.
 */
export function hybridExcess(target: usize, residuals: usize, n: i32, delta: f64, side: f64, work: usize): f64 {
  let count = 0;
  for (let t = 0; t < n; t++) {
    const residual = get(residuals, t);
    if (side * residual <= 1e-9) continue;
    set(work, 2 * count, get(target, t));
    set(work, 2 * count + 1, get(target, t) - residual);
    count++;
  }
  let excess = zeros();
  for (let i = 0; i < count; i++) {
    const ends = get2(work, 2 * i);
    excess = add(excess, withSign(inline.always(powerLanes(f64x2.abs(ends), 1 / delta)), ends));
  }
  return count ? max(0, (side * (first(excess) - second(excess))) / count) : 0;
}

/**
 * Means over t of functions of a_t = alphaPlus plus_t + alphaMinus minus_t + beta, where plus and
 * minus are the two parts of T_t / h_t. out: log a, (log a)^2, plus / a, minus / a, 1 / a, 1 / a^2.
 */
export function growthMoments(shocks: usize, levels: usize, n: i32, model: usize, out: usize): void {
  let logs = zeros();
  let squares = zeros();
  let pluses = zeros();
  let minuses = zeros();
  let inverses = zeros();
  let inverseSquares = zeros();
  for (let t = 0; t < n; t += 2) {
    const shock = within(div(get2(shocks, t), get2(levels, t + 1)), t, n, 0);
    const plus = positivePart(shock);
    const minus = sub(plus, shock);
    const a = addProduct(addProduct(getBoth(model, 3), getBoth(model, 1), plus), getBoth(model, 2), minus);
    const growth = within(inline.always(logLanes(a)), t, n, 0);
    const inverse = within(div(both(1), a), t, n, 0);
    logs = add(logs, growth);
    squares = addProduct(squares, growth, growth);
    pluses = addProduct(pluses, plus, inverse);
    minuses = addProduct(minuses, minus, inverse);
    inverses = add(inverses, inverse);
    inverseSquares = addProduct(inverseSquares, inverse, inverse);
  }
  set(out, 0, total(logs) / n);
  set(out, 1, total(squares) / n);
  set(out, 2, total(pluses) / n);
  set(out, 3, total(minuses) / n);
  set(out, 4, total(inverses) / n);
  set(out, 5, total(inverseSquares) / n);
}
