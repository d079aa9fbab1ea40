// New returns from the first stage's recursion.

import { expLanes } from '../elementary';
import { addProduct, at, both, first, get, getBoth, pair, second, set } from '../lanes';
import { LINEAR, LOGISTIC } from '../regimes';

/**
 * Multiplies y_t by s_t = G_t a'w_t + (1 - G_t) b'w_t for t from `from` to n - 1, so that innovations become returns.
 * Here w_t = (1, |y_{t-1}|, ...), and x_t is the mean of `variable` from `nearest` to `farthest` days earlier.
 * The variable may be y itself.
 *
 * `lists` holds `count` lists of `width` coefficients. One is both a and b. Two are a and b, and G is a transition of
 * ../regimes.ts. More belong to as many `nodes` of x, and s_t interpolates between the two around x_t.
 */
export function resampleSieve(
  y: usize,
  from: i32,
  n: i32,
  variable: usize,
  nearest: i32,
  farthest: i32,
  lists: usize,
  count: i32,
  width: i32,
  nodes: usize,
  kind: i32,
  location: f64,
  scale: f64,
): void {
  for (let t = from; t < n; t++) {
    let x = 0.0;
    for (let lag = farthest; lag >= nearest; lag--) x += get(variable, t - lag);
    if (farthest > nearest) x /= farthest - nearest + 1;
    let a = lists;
    let b = at(lists, (count - 1) * width);
    let weight = (x - location) / scale;
    if (count > 2) {
      let upper = 1;
      while (upper < count - 1 && get(nodes, upper) <= x) upper++;
      a = at(lists, upper * width);
      b = at(a, -width);
      weight = (x - get(nodes, upper - 1)) / (get(nodes, upper) - get(nodes, upper - 1));
    } else if (kind == LOGISTIC) weight = 1 / (1 + first(expLanes(both(-weight))));
    else weight = kind == LINEAR ? weight + 0.5 : <f64>(x > location);
    weight = weight > 0 ? min(1, weight) : 0;

    // The latest lag comes last, so that the others need not wait for it.
    let fits = pair(get(a, 0), get(b, 0));
    for (let lag = width - 1; lag > 0; lag--)
      fits = addProduct(fits, pair(get(a, lag), get(b, lag)), f64x2.abs(getBoth(y, t - lag)));
    set(y, t, get(y, t) * (second(fits) + weight * (first(fits) - second(fits))));
  }
}
