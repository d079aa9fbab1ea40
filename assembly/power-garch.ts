// Power GARCH(1,1):
//
//   h_t  = omega + alphaPlus max(T_{t-1}, 0) + alphaMinus max(-T_{t-1}, 0) + beta h_{t-1}
//   dh_t = z_t + beta dh_{t-1},   z_t = (1, max(T_{t-1}, 0), max(-T_{t-1}, 0), h_{t-1})
//
// `shocks` holds T_t = sign(y_t) |y_t|^delta. `model` holds seven numbers: omega, alphaPlus,
// alphaMinus, beta, and the last three elements of z_1. Derivatives travel in two vectors, one for
// (alphaPlus, alphaMinus) and one for (omega, beta). After an odd n, each output needs room for
// one more element.

import { powerLanes } from './elementary';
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
  getIndex,
  mul,
  pair,
  positivePart,
  second,
  seconds,
  set,
  set2,
  sub,
  total,
  withSign,
  zeros,
} from './lanes';
import { listOuterRows } from './select';
import { dot, logarithm, quotient, sum } from './vector';

export function firstLevel(model: usize): f64 {
  return get(model, 0) + get(model, 1) * get(model, 4) + get(model, 2) * get(model, 5) + get(model, 3) * get(model, 6);
}

function addedBy(shock: v128, omega: v128, alphaPlus: v128, alphaMinus: v128, carry: v128): v128 {
  const plus = positivePart(shock);
  const added = addProduct(addProduct(omega, alphaPlus, plus), alphaMinus, sub(plus, shock));
  return addProduct(added, carry, firsts(added, added));
}

/** levels: h_0 to h_{n+1}, that is the start-up value, one for each return, and tomorrow's. */
export function powerFilter(shocks: usize, n: i32, model: usize, levels: usize): void {
  const beta = get(model, 3);
  // Four days at a time, so that only one multiplication in four waits for the last.
  const carry = pair(0, beta);
  const near = pair(beta, beta * beta);
  const far = mul(near, both(beta * beta));
  let h = both(firstLevel(model));
  set(levels, 0, get(model, 6));
  set(levels, 1, first(h));
  const omega = getBoth(model, 0);
  const alphaPlus = getBoth(model, 1);
  const alphaMinus = getBoth(model, 2);
  let i: usize = 0;
  for (const end = at(0, n & ~3); i < end; i += 32) {
    const early = inline.always(addedBy(v128.load(shocks + i), omega, alphaPlus, alphaMinus, carry));
    let late = inline.always(addedBy(v128.load(shocks + i, 16), omega, alphaPlus, alphaMinus, carry));
    late = addProduct(addProduct(late, near, seconds(early, early)), far, h);
    v128.store(levels + i, addProduct(early, near, h), 16);
    v128.store(levels + i, late, 32);
    h = seconds(late, late);
  }
  for (const end = at(0, n); i < end; i += 16) {
    const next = addProduct(
      inline.always(addedBy(v128.load(shocks + i), omega, alphaPlus, alphaMinus, carry)),
      near,
      h,
    );
    v128.store(levels + i, next, 16);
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
    set2(out, t, mul(firsts(dRest, nextRest), inverse));
    set2(at(out, stride), t, mul(firsts(dAlpha, nextAlpha), inverse));
    set2(at(out, 2 * stride), t, mul(seconds(dAlpha, nextAlpha), inverse));
    set2(at(out, 3 * stride), t, mul(seconds(dRest, nextRest), inverse));
    dAlpha = addProduct(seconds(plus, minus), beta, nextAlpha);
    dRest = addProduct(seconds(both(1), h), beta, nextRest);
  }
}

/**
 * The hybrid estimator's regression. out: the columns of z_t / h_t, `stride` apart; four, or three
 * with the two shock columns summed if `symmetric`. target: T_t / h_t. sums: each column's sum, and then the same
 * again, as no entry is negative; see ./simplex/measure.ts.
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
  sums: usize,
): void {
  const last = at(out, (symmetric ? 2 : 3) * stride);
  let earlierPlus = getBoth(model, 4);
  let earlierMinus = getBoth(model, 5);
  let early = zeros();
  let late = zeros();
  // Sums run in blocks, which keeps their rounding error from growing with n.
  for (let t = 0; t < n;) {
    let inverses = zeros();
    let pluses = zeros();
    let minuses = zeros();
    let carried = zeros();
    for (const stop = min(n, t + 512); t < stop; t += 2) {
      let inverse = div(both(1), get2(levels, t + 1));
      if (t + 1 == n) inverse = firsts(inverse, zeros());
      const shock = get2(shocks, t);
      const plus = positivePart(shock);
      const minus = sub(plus, shock);
      const laggedPlus = mul(v128.shuffle<f64>(earlierPlus, plus, 1, 2), inverse);
      const laggedMinus = mul(v128.shuffle<f64>(earlierMinus, minus, 1, 2), inverse);
      const lagged = mul(get2(levels, t), inverse);
      set2(out, t, inverse);
      set2(at(out, stride), t, symmetric ? add(laggedPlus, laggedMinus) : laggedPlus);
      if (!symmetric) set2(at(out, 2 * stride), t, laggedMinus);
      set2(last, t, lagged);
      set2(target, t, mul(shock, inverse));
      inverses = add(inverses, inverse);
      pluses = add(pluses, laggedPlus);
      minuses = add(minuses, laggedMinus);
      carried = add(carried, lagged);
      earlierPlus = plus;
      earlierMinus = minus;
    }
    early = add(early, pair(total(inverses), total(pluses)));
    late = add(late, pair(total(minuses), total(carried)));
  }
  for (let from = 0, p = symmetric ? 3 : 4; from < 2 * p; from += p) {
    set2(sums, from, early);
    set2(sums, from + p - 2, late);
    if (symmetric) set(sums, from + 1, second(early) + first(late));
  }
}

/**
 * With eta = T^-1(target) and its quantile T^-1(target - residual), the mean distance between the
 * two over the exceedances, side residual > 0, or 0 if there is none. `work` holds n.
 */
export function hybridExcess(target: usize, residuals: usize, n: i32, delta: f64, side: f64, work: usize): f64 {
  let count = 0;
  let excess = zeros();
  for (let i = 0, listed = listOuterRows(residuals, n, side, 0, work); i < listed; i++) {
    const t = getIndex(work, i);
    if (side * get(residuals, t) <= 1e-9) continue;
    const ends = pair(get(target, t), get(target, t) - get(residuals, t));
    excess = add(excess, withSign(inline.always(powerLanes(f64x2.abs(ends), 1 / delta)), ends));
    count++;
  }
  return count ? max(0, (side * (first(excess) - second(excess))) / count) : 0;
}

/**
 * Means over t of functions of a_t = alphaPlus plus_t + alphaMinus minus_t + beta, where plus and
 * minus are the two parts of T_t / h_t. out: log a, (log a)^2, plus / a, minus / a, 1 / a.
 * `work` holds n.
 */
export function growthMoments(shocks: usize, levels: usize, n: i32, model: usize, work: usize, out: usize): void {
  const alphaPlus = getBoth(model, 1);
  const alphaMinus = getBoth(model, 2);
  const beta = getBoth(model, 3);
  let pluses = zeros();
  let minuses = zeros();
  let inverses = zeros();
  quotient(shocks, at(levels, 1), n, work);
  set(work, n, 0);
  for (let i = work, end = at(work, n); i < end; i += 16) {
    const shock = v128.load(i);
    const plus = positivePart(shock);
    const minus = sub(plus, shock);
    const a = addProduct(addProduct(beta, alphaPlus, plus), alphaMinus, minus);
    let inverse = div(both(1), a);
    if (i + 8 == end) inverse = firsts(inverse, zeros());
    v128.store(i, a);
    pluses = addProduct(pluses, plus, inverse);
    minuses = addProduct(minuses, minus, inverse);
    inverses = add(inverses, inverse);
  }
  logarithm(work, n, work);
  set(out, 0, sum(work, n) / n);
  set(out, 1, dot(work, work, n) / n);
  set(out, 2, total(pluses) / n);
  set(out, 3, total(minuses) / n);
  set(out, 4, total(inverses) / n);
}
