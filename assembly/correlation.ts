// Engle's dynamic conditional correlation of standardised residuals z, one column an asset:
//
//   Q_{t+1} = T + a (z_t z_t' - T) + b (Q_t - T),   R_ij = Q_ij / sqrt(Q_ii Q_jj)
//
// T and Q are the lower triangles of row-major squares, with one more element after them. The rest of them must be finite.

import { add, addProduct, at, both, first, get, get2, mul, pair, second, set, set2, total, zeros } from './lanes';
import { sumLogs } from './recursion';

/**
 * What correlation adds to the negative log-likelihood of one pair x and y, whose Q starts at T. Adds to `out` that sum,
 * its derivatives by a and b, and their information: aa, ab and bb. `work` holds n.
 */
export function pairLikelihood(x: usize, y: usize, n: i32, target: f64, a: f64, b: f64, work: usize, out: usize): void {
  // The diagonal of Q - T, and the entry off it. Each derivative has a lane for a and one for b.
  let xx = 0.0;
  let yy = 0.0;
  let xy = 0.0;
  let byXx = zeros();
  let byYy = zeros();
  let byXy = zeros();
  let slope = zeros();
  let squares = zeros();
  let cross = 0.0;
  let sum = 0.0;
  for (let t = 0; t < n; t++) {
    const u = get(x, t);
    const v = get(y, t);
    const inverse = 1 / ((1 + xx) * (1 + yy));
    const root = sqrt(inverse);
    const rho = (target + xy) * root;
    const room = 1 - rho * rho;
    const wide = 1 / room;
    const sizes = u * u + v * v;
    set(work, t, room);
    sum += (rho * sizes - 2 * u * v) * rho * wide;
    const spread = addProduct(mul(byXx, both(1 + yy)), byYy, both(1 + xx));
    const byRho = addProduct(mul(byXy, both(root)), spread, both(-0.5 * rho * inverse));
    slope = addProduct(slope, byRho, both(((rho * sizes - u * v * (2 - room)) * wide - rho) * wide));
    const weighted = mul(byRho, both((2 - room) * wide * wide));
    squares = addProduct(squares, weighted, byRho);
    cross += first(weighted) * second(byRho);
    byXx = addProduct(pair(u * u - 1, xx), byXx, both(b));
    byYy = addProduct(pair(v * v - 1, yy), byYy, both(b));
    byXy = addProduct(pair(u * v - target, xy), byXy, both(b));
    xx = a * (u * u - 1) + b * xx;
    yy = a * (v * v - 1) + b * yy;
    xy = a * (u * v - target) + b * xy;
  }
  set2(out, 0, add(get2(out, 0), pair(0.5 * (sum + sumLogs(work, n)), first(slope))));
  set2(out, 2, add(get2(out, 2), pair(second(slope), first(squares))));
  set2(out, 4, add(get2(out, 4), pair(cross, second(squares))));
}

/**
 * Moves Q through n days. Sets each day's w'Rw in `variances`, for exposures w laid out like z, from the Q before that
 * day. `work` holds 2 (assets + 1).
 */
export function correlationPath(
  z: usize,
  exposures: usize,
  stride: i32,
  n: i32,
  assets: i32,
  target: usize,
  q: usize,
  a: f64,
  b: f64,
  work: usize,
  variances: usize,
): void {
  const scaled = at(work, assets + 1);
  const rest = both(1 - a - b);
  for (let t = 0; t < n; t++) {
    memory.fill(work, 0, (assets + 1) << 4);
    let variance = 0.0;
    for (let i = 0; i < assets; i++) {
      const row = at(q, i * assets);
      const aim = at(target, i * assets);
      const own = get(exposures, i * stride + t) / sqrt(get(row, i));
      set(work, i, get(z, i * stride + t));
      // The diagonal counts half, and what lies beyond it still counts 0.
      set(scaled, i, 0.5 * own);
      const shock = both(a * get(work, i));
      let sum = zeros();
      for (let j = 0; j <= i; j += 2) {
        const entry = get2(row, j);
        sum = addProduct(sum, entry, get2(scaled, j));
        set2(row, j, addProduct(addProduct(mul(rest, get2(aim, j)), shock, get2(work, j)), both(b), entry));
      }
      set(scaled, i, own);
      variance += 2 * own * total(sum);
    }
    set(variances, t, variance);
  }
}

/** Sets w_i (Rw)_i, each asset's part of w'Rw. `exposures` is overwritten. */
export function varianceParts(q: usize, assets: i32, exposures: usize, out: usize): void {
  for (let i = 0; i < assets; i++) {
    const row = at(q, i * assets);
    const own = get(exposures, i) / sqrt(get(row, i));
    set(exposures, i, own);
    let sum = own * own * get(row, i);
    for (let j = 0; j < i; j++) {
      const shared = own * get(row, j) * get(exposures, j);
      sum += shared;
      set(out, j, get(out, j) + shared);
    }
    set(out, i, sum);
  }
}
