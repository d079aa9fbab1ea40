// Slots of the calendar in which a VaR is breached far too often, though it may be right on average.

import { formatGrouped } from '../contract/format.js';
import type { BacktestLevel } from './backtest.js';
import { chanceOfAtMost } from './hits.js';

export type Slot = NonNullable<BacktestLevel['slots']>[number];

/** The evidence on one level of a backtest. */
export type Tested = Pick<BacktestLevel, 'evaluation' | 'slots'>;

/** The chance that a right VaR has any slot named. Half is for the few marked slots, so that many others cannot drown them. */
const FALSE_ALARMS = 0.05;
/** On a long history, a slot that is only a little off would be significant too. */
const LEAST_EXCESS = 1.5;

/** By one-sided binomial tests with Bonferroni's correction. The clearest comes first. */
export function overrunSlots({ evaluation, slots = [] }: Tested): Slot[] {
  const rate = evaluation.expectedHits / evaluation.n;
  const peers = ({ isMarked }: Slot): number => slots.filter((other) => other.isMarked === isMarked).length;
  const chance = ({ hits, n }: Slot): number => 1 - chanceOfAtMost(hits - 1, { n, rate });
  return slots
    .filter((slot) => slot.hits >= LEAST_EXCESS * rate * slot.n && chance(slot) * peers(slot) < FALSE_ALARMS / 2)
    .sort((a, b) => chance(a) - chance(b));
}

const MOST_NAMED = 2;

export const slotRate = ({ hits, n }: Slot): string => (n > 0 ? `${((100 * hits) / n).toFixed(1)}%` : '-');

/** Such as "after a weekend (7.0% of 400)". Null if no slot is breached far too often. */
export function overrunText(tested: Tested): string | null {
  const slots = overrunSlots(tested);
  const named = slots
    .slice(0, MOST_NAMED)
    .map((each) => `${each.slot} (${slotRate(each)} of ${formatGrouped(each.n)})`);
  const more = slots.length - named.length;
  return more > 0
    ? `${named.join(', ')} and in ${more} more ${more > 1 ? 'slots' : 'slot'}`
    : named.join(' and ') || null;
}
