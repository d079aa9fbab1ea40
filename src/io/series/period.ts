// How long a row's period is, and where the dates have holes.

import { DAY, type Period } from '../../contract/period.js';
import { some } from '../../errors.js';
import { count, option, type ReadOptions } from '../options.js';
import type { Rows } from '../tables/rows.js';
import type { Timeline } from '../tables/timeline.js';

/** Each with the days that its usual step may have. */
const PERIODS: [Period, least: number, most: number][] = [
  ['day', 0.9, 4],
  ['week', 6, 8],
  ['month', 27, 34],
  ['quarter', 87, 95],
  ['year', 360, 370],
];

/** Markets close for holidays of up to so many days. */
const LONGEST_CLOSURE = 14;

/** The most days from one row to the next that are no hole. */
export function longestRegularStep(period: Period | undefined): number {
  return Math.max(LONGEST_CLOSURE, 1.5 * (PERIODS.find(([name]) => name === period)?.[2] ?? 0));
}

export interface Spacing {
  period: Period;
  /** The index of each row that follows a hole. */
  holes: number[];
}

/** The longest step, in days, that is no hole in intraday data, which have their nights and weekends to go by. */
function longestIntradayStep(usual: number, sortedSteps: Float64Array): number {
  let days = 0;
  for (let i = 0; i < sortedSteps.length; i++) days += Math.min(sortedSteps[i], 1);
  const weekend = sortedSteps[Math.max(0, sortedSteps.length - 1 - Math.floor(days / 10))];
  return Math.min(LONGEST_CLOSURE, Math.max(3 * weekend, 10 * usual));
}

/** Of two or more times, as `Timeline` gives them. */
export function spacingOf(times: Float64Array, notes: string[]): Spacing {
  const steps = new Float64Array(times.length - 1);
  let [single, longest] = [0, 0];
  for (let i = 0; i < steps.length; i++) {
    const step = (times[i + 1] - times[i]) / DAY;
    if (step === 1) single++;
    else if (step > longest) longest = step;
    steps[i] = step;
  }
  const holesAbove = (limit: number): number[] => {
    const holes: number[] = [];
    if (Math.max(longest, 1) > limit) for (let i = 0; i < steps.length; i++) if (steps[i] > limit) holes.push(i + 1);
    return holes;
  };
  // Where most steps are one day, so is their median.
  if (2 * single > steps.length) return { period: 'day', holes: holesAbove(LONGEST_CLOSURE) };
  const sorted = steps.slice().sort();
  const usual = sorted[(sorted.length - 1) >> 1];
  const period =
    usual < 0.9 ? 'intraday' : (PERIODS.find(([, least, most]) => usual >= least && usual <= most)?.[0] ?? 'other');
  if (period !== 'day' && period !== 'intraday') {
    notes.push(
      `The rows are ${period === 'other' ? `about ${usual} days` : `a ${period}`} apart, so each return is for that long.`,
    );
    if (sorted[Math.floor(sorted.length / 20)] < usual / 4)
      notes.push(
        `Many rows are much closer than that. Choose a stretch of one kind with ${option('from')} or ${option('to')}.`,
      );
  }
  const limit = period === 'intraday' ? longestIntradayStep(usual, sorted) : Math.max(LONGEST_CLOSURE, 1.75 * usual);
  return { period, holes: holesAbove(limit) };
}

export function describeHoles(timeline: Timeline, rows: Rows, holes: readonly number[]): string {
  const describe = (i: number): string => {
    const days = (timeline.timeOf(rows[i]) - timeline.timeOf(rows[i - 1])) / DAY;
    const length = days >= 2 ? count(Math.round(days), 'day') : count(Math.round(1440 * days), 'minute');
    return `${length} from ${timeline.dateOf(rows[i - 1])} to ${timeline.dateOf(rows[i])}`;
  };
  return `The dates have ${holes.length > 1 ? 'holes' : 'a hole'}: ${some(holes, 3, describe)}.`;
}

export function noteOnHoles(
  timeline: Timeline,
  rows: Rows,
  holes: readonly number[],
  arePrices: boolean,
  { gaps }: ReadOptions,
): string {
  const found = describeHoles(timeline, rows, holes);
  if (!arePrices) return `${found} The returns on either side are all kept, as if they followed each other.`;
  const which = holes.length > 1 ? 'each' : 'it';
  return gaps === 'drop'
    ? `${found} Dropped the return across ${which}.`
    : `${found} The return across ${which} counts as one period's; leave it out with ${option('gaps', '--gaps drop')}.`;
}
