// From 100 x log returns to what a price does.

import { expm1, log1p } from '../numeric/math.js';
import type { ForecastLevel } from './results.js';

type Tail = Pick<ForecastLevel, 'quantile' | 'expectedShortfall'>;

/**
 * A tail of 100 x log returns, as changes of the price: -0.24 is a fall by 24%, and none is below -1. The quantile is
 * exact. The mean change beyond it is a little above the change at the mean log return, by as much as it is when
 * falls beyond the quantile are exponential.
 */
export function priceChanges({ quantile, expectedShortfall }: Tail): Tail {
  const excess = Math.abs(expectedShortfall - quantile) / 100;
  return {
    quantile: expm1(quantile / 100),
    expectedShortfall: expm1(expectedShortfall / 100 + excess - log1p(excess)),
  };
}
