// The calendar as part of a model's state: what it has learnt, and the periods that come next.

import type { Inputs, Problem } from '../../contract/engine.js';
import type { ComingPeriod } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { floats, record, refined } from '../../schema.js';
import { copyState } from '../horizon.js';
import {
  type Clock,
  clockSchema,
  groupOf,
  inferredTimes,
  addEvents,
  isIntraday,
  isMarked,
  nameOfSlot,
  newClock,
  newSlots,
  slotCount,
  tick,
} from './clock.js';
import { type Course, learn, newPattern, type Pattern, patternSchema, scaleOf } from './pattern.js';
import { dateOf } from './times.js';

/** Plain data, as a fit keeps it. */
export interface Learnt {
  clock: Clock;
  pattern: Pattern;
  /** The times of the next periods, as far as they are known. */
  coming: Float64Array;
}

/** In a backtest every period's scale is known from one pass, and the rest is looked up only when it is needed. */
export interface Replay {
  at: number;
  scales: Float64Array;
  /** Undefined where no period can differ from another. */
  learntAt?(at: number): Learnt;
}

export type Calendar = Learnt | Replay;

export const calendarSchema = refined(
  record<Learnt>({ clock: clockSchema, pattern: patternSchema, coming: floats }),
  ({ clock, pattern }, path) => {
    if (pattern.table.length !== 2 * slotCount(clock))
      throw new QuantailError('INVALID_VALUE', `${path} has a table of the wrong length.`);
  },
);

/** Undefined if it is idle. */
function learntOf(calendar: Calendar): Learnt | undefined {
  const learnt = 'at' in calendar ? calendar.learntAt?.(calendar.at) : calendar;
  return learnt && !isIdle(learnt) ? learnt : undefined;
}

/** Gives the calendar before the return at `to`. It is asked for ever later ones. */
export function calendarsOf(
  course: Course,
  { returns, events = [] }: Problem,
  times: Float64Array,
): (to: number) => Calendar {
  const last = (): Learnt => copyState({ clock: course.clock, pattern: course.pattern, coming: new Float64Array() });
  let cursor: (Learnt & { position: number }) | undefined;
  const learntAt = (at: number): Learnt => {
    if (at === times.length) return last();
    if (!cursor || cursor.position > at) {
      const clock = newClock(times, events);
      cursor = { clock, pattern: newPattern(clock), coming: times, position: 0 };
    }
    for (; cursor.position < at; cursor.position++) observe(cursor, returns[cursor.position], times[cursor.position]);
    return cursor;
  };
  const isEverBusy = events.length > 0 || isIntraday(course.clock);
  return (to) =>
    to === times.length ? last() : { at: to, scales: course.scales, learntAt: isEverBusy ? learntAt : undefined };
}

/** Whether no coming period can differ from another. */
export const isIdle = ({ clock }: Learnt): boolean =>
  !isIntraday(clock) && clock.events.length === 0 && clock.pending === undefined;

/** Moves on by one period, and gives its scale. */
export function observe(calendar: Calendar, value: number, time: number): number {
  if ('at' in calendar) return calendar.scales[calendar.at++];
  const { clock, pattern, coming } = calendar;
  calendar.coming = coming.subarray(1);
  return learn(pattern, clock, tick(clock, time, newSlots()), value);
}

/** Tells a calendar the times of its next periods, and more events. */
export function schedule(calendar: Learnt, { times, events = [] }: Inputs): void {
  const { clock } = calendar;
  addEvents(clock, events);
  if (!times) return;
  if (times[0] <= clock.last)
    throw new QuantailError(
      'INVALID_VALUE',
      `options.dates begins at ${dateOf(times[0], isIntraday(clock))}, but the fit already ends at ${dateOf(clock.last, isIntraday(clock))}. Give the dates that come after it.`,
    );
  calendar.coming = times;
}

interface Ahead {
  time: number;
  group: number;
  scale: number;
  isAssumed: boolean;
}

/** The next periods with their scales; or nothing, where they are all alike. */
export function periodsAhead(calendar: Calendar, horizon: number): Ahead[] | undefined {
  const learnt = learntOf(calendar);
  if (!learnt) return undefined;
  const clock = copyState(learnt.clock);
  const next = (time: number, isAssumed: boolean): Ahead => {
    const slots = tick(clock, time, newSlots());
    return { time, group: groupOf(slots), scale: scaleOf(learnt.pattern, clock, slots), isAssumed };
  };
  const known = Array.from(learnt.coming.subarray(0, horizon), (time) => next(time, false));
  return known.length === horizon
    ? known
    : [...known, ...inferredTimes(clock, horizon - known.length).map((time) => next(time, true))];
}

export function nextScale(calendar: Calendar): number {
  if ('at' in calendar && calendar.at < calendar.scales.length) return calendar.scales[calendar.at];
  return periodsAhead(calendar, 1)?.[0].scale ?? 1;
}

export function describeAhead(calendar: Calendar, horizon: number): ComingPeriod[] | undefined {
  const learnt = learntOf(calendar);
  if (!learnt) return undefined;
  const { clock, pattern } = learnt;
  return periodsAhead(calendar, horizon)?.map(({ time, group, scale, isAssumed }) => ({
    date: dateOf(time, isIntraday(clock)),
    slot: group < 0 ? null : nameOfSlot(group),
    isMarked: isMarked(group),
    scale,
    toAverage: scale / Math.sqrt(pattern.square),
    isAssumed,
  }));
}
