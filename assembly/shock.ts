// Two running means of the returns' sizes, a slow one and a fast one, and the last return that was far beyond both.

import { get } from './lanes';

/** A shock is this many times the mean size of the returns before it. */
const SHOCK = 20.0;
/** It counts in the means as only this many times. Were it skipped, they would not follow a lasting rise. */
const COUNTED = 3.0;
/** The spans of the two means. */
const SLOW = 100.0;
const FAST = 20.0;

@unmanaged
class Watch {
  count: f64 = 0;
  usual: f64 = 0;
  recent: f64 = 0;
  /** How many returns of 0 there have been on end. */
  flat: f64 = 0;
  /** Of the shock. Its ratio to the usual size is 0 if there has been none. */
  index: f64 = 0;
  value: f64 = 0;
  ratio: f64 = 0;
}

/** Moves a watch on by n returns, the first of which has the index `first`. A shock gives way to a smaller one after `span` returns. */
export function watchShocks(buffer: usize, returns: usize, n: i32, first: f64, span: f64): void {
  const watch = changetype<Watch>(buffer);
  let count = watch.count;
  let usual = watch.usual;
  let recent = watch.recent;
  for (let t = 0; t < n; t++) {
    let size = abs(get(returns, t));
    watch.flat = size == 0 ? watch.flat + 1 : 0;
    if (size > SHOCK * usual && size > SHOCK * recent && count >= FAST && usual + recent > 0) {
      const typical = max(usual, recent);
      if (watch.ratio == 0 || size > abs(watch.value) / 2 || first + t - watch.index > span) {
        watch.index = first + t;
        watch.value = get(returns, t);
        watch.ratio = size / typical;
      }
      size = COUNTED * typical;
    }
    count++;
    usual += (size - usual) * (count < SLOW ? 1 / count : 1 / SLOW);
    recent += (size - recent) * (count < FAST ? 1 / count : 1 / FAST);
  }
  watch.count = count;
  watch.usual = usual;
  watch.recent = recent;
}
