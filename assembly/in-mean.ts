// A volatility that acts on the mean, so that errors and levels must be found together:
//
//   v_t = drift_t + sum_i (alphaPlus_i plus_{t-i} + alphaMinus_i minus_{t-i}) + sum_j beta_j v_{t-j}
//   e_t = u_t - w_t,   w_t = lambda (g_t - g_before) - sum_i psi_i w_{t-i}
//
// u is the error without the term in g. v is sigma^delta, and plus and minus are the two sides of |e|^delta; or with a
// delta of 0, v is the log variance and they are the sides of |e / sigma|. g is sigma^exponent, or with an exponent of 0
// the log variance. The past is kept in `rings`: 16 slots, one a day in turn.

import { expLanes, logLanes } from './elementary';
import { add, addProduct, at, both, first, get, getBoth, mul, pair, set, sub, zeros } from './lanes';

const PLUS = 0;
const MINUS = 1;
const LEVEL = 2;
const PREMIUM = 3;
const RATE = 4;

function slot(rings: usize, t: i32): usize {
  return rings + <usize>((t & 15) << 6);
}

function exponential(x: f64): f64 {
  return first(expLanes(both(x)));
}

function logarithm(x: f64): f64 {
  return first(logLanes(both(x)));
}

function raised(x: f64, exponent: f64): f64 {
  if (exponent == 1 || x == 0) return x;
  if (exponent == 2) return x * x;
  return exponent == 0.5 ? sqrt(x) : exponential(exponent * logarithm(x));
}

/**
 * theta: the p alphaPlus, the p alphaMinus, the q betas and the m psis. Each of the 16 slots of `rings` has 8 values,
 * of which the caller sets plus, minus and v before the sample, and zeros. `terms` holds the drifts and ends as
 * g - g_before. weights: for each day, the derivatives of v by its p earlier errors and its q earlier levels.
 */
function filter(
  errors: usize,
  n: i32,
  theta: usize,
  p: i32,
  q: i32,
  m: i32,
  delta: f64,
  exponent: f64,
  lambda: f64,
  before: f64,
  rings: usize,
  terms: usize,
  weights: usize,
): void {
  const power = exponent / delta;
  for (let t = 0; t < n; t++) {
    let news: f64 = 0;
    for (let i = 0; i < p; i++, weights += 8) {
      const past = slot(rings, t - 1 - i);
      const rising = get(theta, i);
      const falling = get(theta, p + i);
      news += rising * get(past, PLUS) + falling * get(past, MINUS);
      set(weights, 0, select(rising, falling, get(past, RATE) > 0) * get(past, RATE));
    }
    let level = get(terms, t);
    for (let j = 0; j < q; j++, weights += 8) {
      const beta = get(theta, 2 * p + j);
      level += beta * get(slot(rings, t - 1 - j), LEVEL);
      set(weights, 0, delta == 0 ? beta - news / 2 : beta);
    }
    level += news;

    let inverse: f64 = 1;
    let term = level;
    if (delta == 0) {
      inverse = exponential(-0.5 * level);
      if (exponent != 0) term = inline.always(raised(1 / inverse, exponent));
    } else term = exponent == 0 ? (2 / delta) * logarithm(level) : inline.always(raised(level, power));
    term -= before;
    set(terms, t, term);
    let premium = lambda * term;
    for (let i = 0; i < m; i++) premium -= get(theta, 2 * p + q + i) * get(slot(rings, t - 1 - i), PREMIUM);

    const error = get(errors, t) - premium;
    const shock = delta == 0 ? abs(error) * inverse : inline.always(raised(abs(error), delta));
    // A product, since a branch on the sign is mispredicted every other day.
    const plus = shock * (0.5 + copysign(0.5, error));
    const today = slot(rings, t);
    set(today, PLUS, plus);
    set(today, MINUS, shock - plus);
    set(today, LEVEL, level);
    set(today, PREMIUM, premium);
    set(today, RATE, error == 0 ? 0 : ((delta == 0 ? 1 : delta) * shock) / error);
  }
}

/** The usual orders get a loop of their own. */
export function inMeanFilter(
  errors: usize,
  n: i32,
  theta: usize,
  p: i32,
  q: i32,
  m: i32,
  delta: f64,
  exponent: f64,
  lambda: f64,
  before: f64,
  rings: usize,
  terms: usize,
  weights: usize,
): void {
  if (p == 1 && q == 1 && m == 0)
    inline.always(filter(errors, n, theta, 1, 1, 0, delta, exponent, lambda, before, rings, terms, weights));
  else filter(errors, n, theta, p, q, m, delta, exponent, lambda, before, rings, terms, weights);
}

/**
 * Turns partial derivatives into whole ones, in place and two columns at a time. `levels` holds those of v with the
 * errors held, and `errors` those of e with g held; both have an even number of columns, `stride` apart. `pulls` is
 * each day's derivative of lambda g by v. `rings` has 128 zeros for each two columns.
 */
function differentiate(
  levels: usize,
  errors: usize,
  stride: i32,
  n: i32,
  columns: i32,
  weights: usize,
  p: i32,
  q: i32,
  psi: usize,
  m: i32,
  pulls: usize,
  rings: usize,
): void {
  for (let t = 0; t < n; t++, weights = at(weights, p + q)) {
    for (let k = 0; k < columns; k += 2) {
      const ring = at(rings, 64 * k);
      let moved = zeros();
      for (let i = 0; i < p; i++) moved = addProduct(moved, getBoth(weights, i), v128.load(slot(ring, t - 1 - i)));
      for (let j = 0; j < q; j++)
        moved = addProduct(moved, getBoth(weights, p + j), v128.load(slot(ring, t - 1 - j), 16));
      const levelAt = at(levels, k * stride + t);
      const errorAt = at(errors, k * stride + t);
      const level = add(moved, pair(get(levelAt, 0), get(levelAt, stride)));
      let premium = mul(getBoth(pulls, t), level);
      for (let i = 0; i < m; i++) premium = sub(premium, mul(getBoth(psi, i), v128.load(slot(ring, t - 1 - i), 32)));
      const error = sub(pair(get(errorAt, 0), get(errorAt, stride)), premium);
      const today = slot(ring, t);
      v128.store(today, error);
      v128.store(today, moved, 16);
      v128.store(today, premium, 32);
      v128.store64_lane(levelAt, level, 0);
      v128.store64_lane(at(levelAt, stride), level, 1);
      v128.store64_lane(errorAt, error, 0);
      v128.store64_lane(at(errorAt, stride), error, 1);
    }
  }
}

/** The usual orders get a loop of their own. */
export function inMeanDerivatives(
  levels: usize,
  errors: usize,
  stride: i32,
  n: i32,
  columns: i32,
  weights: usize,
  p: i32,
  q: i32,
  psi: usize,
  m: i32,
  pulls: usize,
  rings: usize,
): void {
  if (p == 1 && q == 1 && m == 0)
    inline.always(differentiate(levels, errors, stride, n, columns, weights, 1, 1, psi, 0, pulls, rings));
  else differentiate(levels, errors, stride, n, columns, weights, p, q, psi, m, pulls, rings);
}
