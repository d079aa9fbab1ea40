// Paths of a power GARCH with one lag and a constant mean, two at a time:
//
//   y = mu + sigma z,   v = sigma^delta,   v' = omega + (alpha |z|^delta + beta) v,   alpha by the sign of z
//
// `draws` holds the z path by path, and receives the y.

import { powerLanes } from './elementary';
import {
  add,
  addProduct,
  at,
  both,
  first,
  get,
  isNegative,
  mul,
  pair,
  second,
  set,
  setWithin,
  total,
  within,
  zeros,
} from './lanes';

/** Every path starts from `level`. Sets each one's sum in `totals`, and adds each day's sigma squared to `squares`. */
export function powerPaths(
  draws: usize,
  paths: i32,
  horizon: i32,
  mu: f64,
  omega: f64,
  alphaPlus: f64,
  alphaMinus: f64,
  beta: f64,
  delta: f64,
  level: f64,
  totals: usize,
  squares: usize,
): void {
  for (let path = 0; path < paths; path += 2) {
    const one = at(draws, path * horizon);
    const other = path + 1 < paths ? at(one, horizon) : one;
    let v = both(level);
    let sum = zeros();
    for (let day = 0; day < horizon; day++) {
      const z = pair(get(one, day), get(other, day));
      const sigma = powerLanes(v, 1 / delta);
      const y = addProduct(both(mu), sigma, z);
      sum = add(sum, y);
      set(one, day, first(y));
      set(other, day, second(y));
      set(squares, day, get(squares, day) + total(within(mul(sigma, sigma), path, paths, 0)));
      const alpha = v128.bitselect(both(alphaMinus), both(alphaPlus), isNegative(z));
      v = addProduct(both(omega), v, addProduct(both(beta), alpha, powerLanes(f64x2.abs(z), delta)));
    }
    setWithin(totals, path, paths, sum);
  }
}
