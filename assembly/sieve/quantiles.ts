// The innovations' quantiles for a given scale.

import { at, get, getIndex, set, setIndex } from '../lanes';
import { weightedSelect } from '../select';

/** The bins cover ratios from -4 to 4, and the outer two take the rest. */
const BINS = 512;
const BINS_PER_UNIT = 64;

/**
 * out: for each of the `count` levels, which ascend, the q that minimises sum_t rho(y_t - q s_t). That is the least
 * ratio y_t / s_t up to which the s_t reach the share tau of their sum. One pass sorts the days into bins by their
 * ratios, and each level then searches one bin. `work` holds 3n + 1024.
 */
export function ratioQuantiles(y: usize, s: usize, n: i32, tau: usize, count: i32, work: usize, out: usize): void {
  const masses = work;
  // Each bin is a chain of days, counted from 1: its last day, and each day's predecessor.
  const lasts = at(masses, BINS);
  const links = at(lasts, BINS);
  const keys = at(links, n);
  const weights = at(keys, n);
  memory.fill(work, 0, 16 * BINS);
  for (let t = 0; t < n; t++) {
    const place = f64x2.splat((get(y, t) / get(s, t)) * BINS_PER_UNIT + BINS / 2);
    const held = f64x2.pmin(f64x2.pmax(f64x2.splat(0), place), f64x2.splat(BINS - 1));
    // Adding 2^52 leaves the nearest whole number in the low bits.
    const bin = i32x4.extract_lane(f64x2.add(held, f64x2.splat(4503599627370496)), 0);
    set(masses, bin, get(masses, bin) + get(s, t));
    setIndex(links, t, getIndex(lasts, bin));
    setIndex(lasts, bin, t + 1);
  }
  let whole = 0.0;
  for (let bin = 0; bin < BINS; bin++) whole += get(masses, bin);
  for (let k = 0, bin = 0, below = 0.0; k < count; k++) {
    const target = get(tau, k) * whole;
    while (bin < BINS - 1 && below + get(masses, bin) < target) below += get(masses, bin++);
    let size = 0;
    let greatest = -Infinity;
    for (let t = getIndex(lasts, bin) - 1; t >= 0; t = getIndex(links, t) - 1) {
      set(keys, size, get(y, t) / get(s, t));
      greatest = max(greatest, get(keys, size));
      set(weights, size++, get(s, t));
    }
    // Rounding may leave the bin just short of the target.
    set(out, k, min(greatest, weightedSelect(keys, weights, size, target - below)));
  }
}
