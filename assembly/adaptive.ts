// Engle and Manganelli's adaptive CAViaR, on losses L (returns signed so that a hit is L > V):
//
//   V_{t+1} = V_t + b (1 / (1 + exp(G (V_t - L_t))) - rate)

import { expLanes } from './elementary';
import { add, addProduct, both, div, first, get, get2, getBoth, mul, set, set2, sub } from './lanes';

function smoothedHit(excess: v128, steepness: v128): v128 {
  return div(both(1), add(both(1), inline.always(expLanes(mul(steepness, excess)))));
}

/** values: V_0 to V_n, of which the caller sets the first. hits: the n smoothed hits. */
export function adaptivePath(
  losses: usize,
  n: i32,
  b: f64,
  steepness: f64,
  rate: f64,
  values: usize,
  hits: usize,
): void {
  let value = get(values, 0);
  for (let t = 0; t < n; t++) {
    const hit = first(inline.always(smoothedHit(both(value - get(losses, t)), both(steepness))));
    value += b * (hit - rate);
    set(hits, t, hit);
    set(values, t + 1, value);
  }
}

/**
 * The summed check loss for each of `count` values of b, all run side by side so that none waits for
 * its own last step. `values` holds each one's V_0 and `out` zeros.
 */
export function adaptiveLosses(
  losses: usize,
  n: i32,
  candidates: usize,
  count: i32,
  steepness: f64,
  rate: f64,
  values: usize,
  out: usize,
): void {
  const rates = both(rate);
  const steep = both(steepness);
  for (let t = 0; t < n; t++) {
    const loss = getBoth(losses, t);
    for (let k = 0; k < count; k += 2) {
      const value = get2(values, k);
      const excess = sub(value, loss);
      const scaled = mul(excess, rates);
      set2(out, k, add(get2(out, k), f64x2.pmax(scaled, sub(scaled, excess))));
      set2(values, k, addProduct(value, get2(candidates, k), sub(inline.always(smoothedHit(excess, steep)), rates)));
    }
  }
}
