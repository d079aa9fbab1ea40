// From prices to returns.

import { some } from '../../errors.js';
import { ln } from '../../numeric/math.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { areFinite } from '../tables/rows.js';
import { TELLING } from './missing.js';

/** What a price of 0 or less is likely to mean decides what to advise. */
function remedy(prices: Float64Array, bad: number): string {
  const price = prices[bad];
  const neighbour = prices.subarray(0, bad).at(-1) ?? prices.find((other) => other > 0) ?? NaN;
  const longestStep = prices.reduce(
    (most, each, t) => (each > 0 && prices[t - 1] > 0 ? Math.max(most, Math.abs(each - prices[t - 1])) : most),
    0,
  );
  const isLeap = prices.length >= TELLING && neighbour - price > 3 * longestStep;
  if (isLeap && Math.abs(-price / neighbour - 1) < 0.25)
    return 'Its sign seems to be a flag, as where a vendor marks a quote without a trade. Remove such signs.';
  const asMissing = option('missing', `--missing ${price}`);
  if (isLeap && Number.isInteger(price)) return `If it marks a missing price, name it in ${asMissing}.`;
  return `If the series can fall so low, take differences instead with ${option('changes', '--differences')}.`;
}

export function changesOf(
  prices: Float64Array,
  changes: NonNullable<ReadOptions['changes']>,
  place: (i: number) => string,
): Float64Array {
  if (changes === 'differences') return prices.subarray(1).map((price, t) => price - prices[t]);
  const returns = new Float64Array(Math.max(0, prices.length - 1));
  const isLog = changes === 'log';
  for (let t = 0; t < prices.length; t++) {
    const price = prices[t];
    if (price <= 0) throw refusal(`The price on ${place(t)} is ${price}, so it has no return. ${remedy(prices, t)}`);
    if (t > 0) returns[t - 1] = 100 * (isLog ? ln(price / prices[t - 1]) : price / prices[t - 1] - 1);
  }
  if (areFinite(returns)) return returns;
  const huge = returns.findIndex((value) => !Number.isFinite(value));
  throw refusal(`The price on ${place(huge + 1)} is too far from the one before it to have a return.`);
}

/** A rise or fall by this factor is more often a mistake than not. */
const JUMP = 1.822;

export function noteOnJumps(
  prices: Float64Array,
  isKept: (i: number) => boolean,
  place: (i: number) => string,
): string[] {
  const jumps: number[] = [];
  for (let i = 1; i < prices.length; i++) {
    const price = prices[i];
    const before = prices[i - 1];
    if ((price > before ? price / before : before / price) > JUMP && isKept(i)) jumps.push(i);
  }
  if (jumps.length === 0) return [];
  return [
    `The price nearly halves or doubles, or more, on ${some(jumps, 3, place)}. Check for a split or a typing error.`,
  ];
}
