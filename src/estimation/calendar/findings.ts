// What the calendar shows about a fit or a backtest of any model: events that match no date, a pattern that the model
// ignores, and the hits in each slot.

import { type Engine, isHit, type Problem } from '../../contract/engine.js';
import { DAY } from '../../contract/period.js';
import type { AnyModel, ComingPeriod, SlotHits } from '../../contract/results.js';
import { some, type Warning } from '../../errors.js';
import { FINER, isIntraday, isMarked, nameOfSlot, newClock } from './clock.js';
import { courseOf, slotScalesOf, type Timed } from './pattern.js';
import { dateOf } from './times.js';

/** A slot is ignored at a cost if its scale is this large, and it has come so often. */
const [STRONG, OFTEN] = [1.6, 8];

/** Whether any period can have a slot. Daily returns without events have none. */
export const mayHaveSlots = ({ times, events }: Timed): boolean =>
  times !== undefined && (Boolean(events?.length) || isIntraday(newClock(times, [])));

function unmatchedEvents(times: Float64Array, events: readonly number[]): Warning[] {
  const days = (time: number): number => Math.floor(time / DAY);
  const isShort = newClock(times, []).step < 2 * DAY;
  const [early, missed]: number[][] = [[], []];
  let t = 0;
  for (const event of events) {
    while (t < times.length && days(times[t]) < days(event)) t++;
    if (t < times.length && days(times[t]) !== days(event) && (t === 0 || isShort))
      (t === 0 ? early : missed).push(event);
  }
  const listed = (list: number[]): string => some(list, 5, (event) => dateOf(event, false));
  const sentences = [
    missed.length > 0 &&
      `There is no return on the dates of these events, so each was put on the next that has one: ${listed(missed)}.`,
    early.length > 0 && `These events come before the first return, and are not used: ${listed(early)}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? [{ code: 'UNMATCHED_EVENTS', message: sentences.join(' ') }] : [];
}

export function calendarWarnings(engine: Engine, model: AnyModel, problem: Problem): Warning[] {
  const { times, events = [], returns } = problem;
  const course = mayHaveSlots(problem) && courseOf(problem);
  if (!course || !times) return [];
  if (engine.usesCalendar?.(model)) return unmatchedEvents(times, events);
  const [largest] = slotScalesOf(course, 0, returns.length)
    .filter(({ n }) => n >= OFTEN)
    .sort((a, b) => b.scale - a.scale);
  if (!(largest?.scale >= STRONG)) return [];
  const message = `Returns ${largest.slot} are about ${largest.scale.toFixed(1)} times the usual size, and this ${model.kind} model ignores that, so its VaR is too low there. Use the recommended model, or the seasonal model around this one.`;
  return [{ code: 'IGNORED_PATTERN', message }];
}

/** `quantiles[i]` forecasts `returns[start + i]`. Undefined where the periods have no slots. */
export function slotHitsOf(
  problem: Timed,
  start: number,
  { tau, quantiles }: { tau: number; quantiles: Float64Array },
): SlotHits[] | undefined {
  const course = mayHaveSlots(problem) && courseOf(problem);
  if (!course || !course.hasSlots) return undefined;
  const [counts, hits] = [new Int32Array(FINER + 1), new Int32Array(FINER + 1)];
  for (let i = 0; i < quantiles.length; i++) {
    const group = course.groups[start + i] < 0 ? FINER : course.groups[start + i];
    counts[group]++;
    if (isHit(problem.returns[start + i], quantiles[i], tau)) hits[group]++;
  }
  return [...counts.keys()]
    .filter((group) => counts[group] > 0)
    .map((group) => ({
      slot: nameOfSlot(group === FINER ? -1 : group),
      isMarked: isMarked(group),
      n: counts[group],
      hits: hits[group],
    }));
}

/** For a forecast whose periods were inferred, where that bears on it. */
export function assumedDatesWarning(periods: readonly ComingPeriod[] | undefined): Warning[] {
  const [first] = periods ?? [];
  if (!periods?.some(({ isAssumed, slot }) => isAssumed && slot !== null)) return [];
  const what =
    periods.length > 1
      ? `The next periods were taken to run from ${first.date} to ${periods[periods.length - 1].date}`
      : `The next period was taken to be ${first.date}, ${first.slot}`;
  return [
    {
      code: 'ASSUMED_DATES',
      message: `${what}, as in the last five weeks. If that is wrong, as before a holiday, give the dates to quantail forecast with --next, or in options.dates.`,
    },
  ];
}
