// The smoothed composite quantile loss.

import { add, get, total, within, zeros } from '../lanes';
import { plusProduct, spread, widened } from './lanes';

/** Each level's q and q^2, in every lane. There are at most 50 levels. */
const TABLE = memory.data(50 * 32, 16);

/**
 * sum_t w_t sum_k rho_k(y_t - q_k s_t), where rho_k is the check loss at tau_k with |u| replaced by
 * Huber's function: u^2 / (2 width) within the width, |u| - width / 2 beyond. For fixed q that is one
 * convex function of s_t a day; `slopes` and `curves` get its two derivatives. In f32, n is a multiple of 4.
 */
export function smoothedLoss<T>(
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
    v128.store(TABLE + 32 * k, spread<T>(get(q, k)));
    v128.store(TABLE + 32 * k, spread<T>(get(q, k) * get(q, k)), 16);
  }
  const upper = spread<T>(width);
  const lower = spread<T>(-width);
  const factor = spread<T>(0.5 / width);
  const quarter = spread<T>(-0.25 / width);
  const byReturns = spread<T>(byReturn);
  const byScales = spread<T>(byScale);
  const end = TABLE + 32 * count;
  let sum = zeros();
  for (let t = 0; t < n; t += 16 / <i32>sizeof<T>()) {
    const i = t * sizeof<T>();
    const value = v128.load(y + i);
    const scale = v128.load(s + i);
    // With h for u held to the width, Huber's function is (h u - h^2 / 2) / width.
    let helds = zeros();
    let squares = zeros();
    let pulls = zeros();
    let curve = zeros();
    for (let level = TABLE; level < end; level += 32) {
      const quantile = v128.load(level);
      const u = v128.sub<T>(value, v128.mul<T>(quantile, scale));
      const held = v128.pmin<T>(v128.pmax<T>(u, lower), upper);
      helds = v128.add<T>(helds, held);
      squares = plusProduct<T>(squares, held, held);
      pulls = plusProduct<T>(pulls, quantile, held);
      curve = v128.add<T>(curve, v128.and(v128.load(level, 16), v128.eq<T>(held, u)));
    }
    const weight = v128.load(w + i);
    const slope = v128.sub<T>(byScales, v128.mul<T>(factor, pulls));
    let loss = v128.mul<T>(value, plusProduct<T>(byReturns, factor, helds));
    loss = v128.mul<T>(weight, plusProduct<T>(plusProduct<T>(loss, scale, slope), quarter, squares));
    sum = add(sum, within(widened<T>(loss), t, n, 0));
    v128.store(slopes + i, v128.mul<T>(weight, slope));
    v128.store(curves + i, v128.mul<T>(weight, v128.mul<T>(factor, curve)));
  }
  return total(sum);
}

/** The `smoothedLoss` in f64. After an odd n, `slopes` and `curves` need room for one more element. */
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
  return smoothedLoss<f64>(y, s, w, n, tau, q, count, width, slopes, curves);
}
