// The recursion of two regimes, one in each lane:
//
//   vR_t = beta0R + sum_i betaR_i pastR_{t-i} + sum_j gammaR_j news_{t-j},   v_t = G_t vI_t + (1 - G_t) vII_t
//
// where pastR is vR if the regimes are separable, and otherwise v. `theta` holds 1 + p + q pairs (I, II): beta0,
// the betas, then the gammas. `news` has q values before its first, and `high` and `low`, the two pasts, have p.

import {
  add,
  addProduct,
  at,
  both,
  first,
  get,
  get2,
  getBoth,
  mul,
  pair,
  second,
  set,
  set2,
  swap,
  zeros,
} from './lanes';

function sharesAt(weights: usize, t: i32): v128 {
  const weight = get(weights, t);
  return pair(weight, 1 - weight);
}

/** A day's value of two series. `t` may be negative. */
function pairAt(left: usize, right: usize, t: i32): v128 {
  return pair(get(left, t), get(right, t));
}

/** The sum of the lanes, in both. */
function mixed(value: v128, shares: v128): v128 {
  const terms = mul(value, shares);
  return add(terms, swap(terms));
}

/** Fills the pasts, `path` with v, and `gap` with vI - vII. */
export function regimePath(
  weights: usize,
  news: usize,
  n: i32,
  theta: usize,
  p: i32,
  q: i32,
  separable: bool,
  high: usize,
  low: usize,
  path: usize,
  gap: usize,
): void {
  const constant = get2(theta, 0);
  const beta = p > 0 ? get2(theta, 2) : zeros();
  let latest = p > 0 ? pairAt(high, low, -1) : zeros();
  for (let t = 0; t < n; t++) {
    let own = constant;
    for (let j = 1; j <= q; j++) own = addProduct(own, get2(theta, 2 * (p + j)), getBoth(news, t - j));
    for (let i = 2; i <= p; i++) own = addProduct(own, get2(theta, 2 * i), pairAt(high, low, t - i));
    own = addProduct(own, beta, latest);
    const value = mixed(own, sharesAt(weights, t));
    latest = separable ? own : value;
    set(high, t, first(latest));
    set(low, t, second(latest));
    set(path, t, first(value));
    set(gap, t, first(own) - second(own));
  }
}

/**
 * Turns what two parameters add to each day directly, in `left` and `right`, into the derivatives of v, in
 * `outLeft` and `outRight`, which may be the same buffers. With `perRegime` they are one coefficient of regime I and
 * of regime II, and add to vI and vII. Otherwise they add to v, which must not be separable. `work` holds n pairs.
 */
export function regimeDerivatives(
  weights: usize,
  left: usize,
  right: usize,
  n: i32,
  theta: usize,
  p: i32,
  separable: bool,
  perRegime: bool,
  work: usize,
  outLeft: usize,
  outRight: usize,
): void {
  const beta = p > 0 ? get2(theta, 2) : zeros();
  let latest = zeros();
  for (let t = 0; t < n; t++) {
    const shares = sharesAt(weights, t);
    let value = pairAt(left, right, t);
    if (!separable) value = mul(value, perRegime ? shares : both(1));
    for (let i = 2; i <= p && i <= t; i++) {
      const lagged = get2(theta, 2 * i);
      value = addProduct(value, separable ? lagged : mixed(lagged, shares), get2(work, 2 * (t - i)));
    }
    latest = addProduct(value, separable ? beta : mixed(beta, shares), latest);
    if (p > 1) set2(work, 2 * t, latest);
    const derivatives = separable ? mul(latest, shares) : latest;
    v128.store64_lane(at(outLeft, t), derivatives, 0);
    v128.store64_lane(at(outRight, t), derivatives, 1);
  }
}
