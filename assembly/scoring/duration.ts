// The test of Christoffersen and Pelletier, "Backtesting value-at-risk: a duration-based approach". If hits are
// independent, the wait for the next has no memory, so its Weibull shape is 1. With the scale profiled out, the
// likelihood for each complete wait is
//
//   log(shape / sum wait^shape) + shape meanLog
//
// where the sum is over all the waits, and meanLog is the mean logarithm of the complete ones.

import { expLanes, logLanes } from '../elementary';
import { add, addProduct, both, first, get, get2, mul, set, set2, total, within, zeros } from '../lanes';

const SHAPE_LIMIT = 10.0;

/** The likelihood ratio against a shape of 1. The first `complete` of the n waits are not censored. They are overwritten. */
function weibullRatio(waits: usize, n: i32, complete: i32): f64 {
  let logs = zeros();
  for (let i = 0; i < n; i += 2) {
    set2(waits, i, inline.always(logLanes(within(get2(waits, i), i, n, 1))));
    if (i < complete) logs = add(logs, within(get2(waits, i), i, complete, 0));
  }
  const meanLog = total(logs) / complete;
  let atOne = 0.0;
  let value: f64;
  for (let steps = 0, shape = 1.0, move = 1.0; ; steps++) {
    let mass = zeros();
    let firsts = zeros();
    let seconds = zeros();
    for (let i = 0; i < n; i += 2) {
      const log = get2(waits, i);
      const weight = within(inline.always(expLanes(mul(both(shape), log))), i, n, 0);
      mass = add(mass, weight);
      firsts = addProduct(firsts, weight, log);
      seconds = addProduct(seconds, mul(weight, log), log);
    }
    value = first(logLanes(both(shape / total(mass)))) + shape * meanLog;
    if (steps == 0) atOne = value;
    if (!(abs(move) > 1e-7) || steps == 100) break;
    const centre = total(firsts) / total(mass);
    const step =
      (1 / shape - centre + meanLog) / (1 / (shape * shape) + total(seconds) / total(mass) - centre * centre);
    move = min(SHAPE_LIMIT - shape, max(-shape / 2, step));
    shape += move;
  }
  return 2 * complete * (value - atOne);
}

/** It is NaN below two hits. The spells before the first hit and after the last are censored. `waits` holds count + 2. */
export function durationRatio(days: usize, count: i32, n: i32, waits: usize): f64 {
  const complete = count - 1;
  if (complete < 1) return NaN;
  let spells = 0;
  for (; spells < complete; spells++) set(waits, spells, get(days, spells + 1) - get(days, spells));
  if (get(days, 0) > 0) set(waits, spells++, get(days, 0) + 1);
  if (get(days, complete) < n - 1) set(waits, spells++, n - 1 - get(days, complete));
  return weibullRatio(waits, spells, complete);
}
