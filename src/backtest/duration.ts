// The test of Christoffersen and Pelletier, "Backtesting value-at-risk: a duration-based approach". If
// hits are independent, the wait for the next has no memory: its Weibull shape is 1.

import { weibullRatio } from '../kernel/duration.js';
import type { Hits } from './hits.js';

/** The likelihood ratio, or NaN below two hits. The spells before the first hit and after the last are censored. */
export function durationRatio({ days, n }: Hits): number {
  const complete = days.length - 1;
  if (complete < 1) return NaN;
  const waits: number[] = [];
  for (let i = 0; i < complete; i++) waits.push(days[i + 1] - days[i]);
  if (days[0] > 0) waits.push(days[0] + 1);
  if (days[complete] < n - 1) waits.push(n - 1 - days[complete]);
  return weibullRatio(waits, complete);
}
