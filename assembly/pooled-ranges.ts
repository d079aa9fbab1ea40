// A cap on true ranges, against a wrong high or low and the prices of a flash crash:
//
//   range_t <= max(1.5 |y_t|, 5 times the mean of the known ranges of the RECENT days before t)

import { get, set } from './lanes';
import { isKnown } from './pooled-sums';

const RECENT: i32 = 20;
const OVER_RETURN = 1.5;
const OVER_USUAL = 5.0;

/**
 * Caps the ranges of days `from` to n - 1 in place, each against those already capped. The first RECENT days, which
 * have no forecast, are compared with each other. Nothing is capped if under half of the ranges to compare with are known.
 */
export function capRanges(y: usize, ranges: usize, from: i32, n: i32): void {
  for (let t = from; t < n; t++) {
    const least = OVER_RETURN * abs(get(y, t));
    if (get(ranges, t) <= least) continue;
    const end = min(n, max(t, RECENT));
    let sum = 0.0;
    let count = 0;
    for (let day = max(0, end - RECENT); day < end; day++) {
      if (day == t || !isKnown(get(ranges, day), get(y, day))) continue;
      sum += get(ranges, day);
      count++;
    }
    if (2 * count >= RECENT) set(ranges, t, min(get(ranges, t), max(least, (OVER_USUAL * sum) / count)));
  }
}
