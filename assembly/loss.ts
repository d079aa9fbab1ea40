// The check loss, and what lies beyond a quantile.

import { add, at, both, first, get, get2, isNegative, mul, second, sub, total, within, zeros } from './lanes';

// Every fit needs this too, and a module of its own would take longer to compile than it saves.
export { watchShocks } from './shock';

/** sum rho(y - q), with rho(u) = u (tau - [u < 0]). Where `q` is 0, y holds the residuals. */
export function checkLoss(y: usize, q: usize, n: i32, tau: f64): f64 {
  const above = both(tau);
  const below = both(tau - 1);
  let loss = zeros();
  let i = 0;
  for (; i + 1 < n; i += 2) {
    const u = q ? sub(get2(y, i), get2(q, i)) : get2(y, i);
    loss = add(loss, f64x2.pmax(mul(u, above), mul(u, below)));
  }
  const last = i < n ? get(y, i) - (q ? get(q, i) : 0) : 0;
  return total(loss) + max(last * tau, last * (tau - 1));
}

/** The number of elements with side x < 0, for a side of 1 or -1. */
export function countNegative(x: usize, n: i32, side: f64): i32 {
  const sides = both(side);
  let count = zeros();
  let i = 0;
  for (; i + 8 <= n; i += 8) {
    const from = at(x, i);
    const early = i64x2.add(isNegative(mul(v128.load(from), sides)), isNegative(mul(v128.load(from, 16), sides)));
    const late = i64x2.add(isNegative(mul(v128.load(from, 32), sides)), isNegative(mul(v128.load(from, 48), sides)));
    count = i64x2.sub(count, i64x2.add(early, late));
  }
  let rest = 0;
  for (; i < n; i++) rest += <i32>(side * get(x, i) < 0);
  return rest + <i32>(i64x2.extract_lane(count, 0) + i64x2.extract_lane(count, 1));
}

/**
 * The mean of |y - q| / |scale| over the exceedances, side (y - q) > 0, or 0 if there is none.
 * An observation that a fit interpolates, to within rounding, is no exceedance.
 */
export function meanExcess(y: usize, q: usize, scale: usize, n: i32, side: f64): f64 {
  const sides = both(side);
  let excess: f64 = 0;
  let count = 0;
  for (let i = 0; i < n; i += 2) {
    const beyond = within(mul(sides, sub(get2(y, i), get2(q, i))), i, n, 0);
    if (!v128.any_true(f64x2.gt(beyond, zeros()))) continue;
    for (let lane = 0; lane < 2; lane++) {
      const distance = lane ? second(beyond) : first(beyond);
      const size = abs(get(scale, i + lane));
      if (distance > 1e-6 * size && size > 0) {
        excess += distance / size;
        count++;
      }
    }
  }
  return count ? excess / count : 0;
}
