// Which slots of the calendar a period falls in. That follows from the dates and the events alone, never from a return.

import { DAY } from '../../contract/period.js';
import type { Slots } from '../../kernel/calendar.js';
import { boolean, finite, list, optional, positive, record } from '../../schema.js';

const [MINUTE, HOUR, WEEK] = [DAY / 1440, DAY / 24, 7 * DAY];

/** A gap this long is a night, and one this long a weekend or a holiday. A shorter break counts if it recurs. */
const [NIGHT, WEEKEND, BREAK] = [10 * HOUR, 36 * HOUR, 2 * HOUR];
/** How far back the trading hours are remembered. */
const REMEMBERED = 5 * WEEK + DAY;
/** The length of a bar is settled by so many first dates, so that later ones cannot change it. */
const FIRST_DATES = 30;

/** What is known of a series' hours up to its last period. It is plain data, and part of a saved fit. */
export interface Clock {
  /** The length of a bar. */
  step: number;
  last: number;
  /** How far summer time has moved the hours. Slots and `runs` go by the time less this. */
  shift: number;
  /** The time of day at which the week usually opens, or -1; and for how many weeks it has opened at another. */
  opening: number;
  strayWeeks: number;
  /** The length of the last break that was shorter than a night. */
  lastBreak: number;
  /** The first and the last time of each recent unbroken run of bars. */
  runs: number[];
  /** Those that are still to come. */
  events: number[];
  /** From when a period counts as the one after the last event, while that is still to come. */
  pending?: number;
  /** The latest event that has passed; and whether any had passed before the model was told of it. */
  lastEvent?: number;
  isLate?: boolean;
}

export const clockSchema = record<Clock>({
  step: positive,
  last: finite,
  shift: finite,
  opening: finite,
  strayWeeks: finite,
  lastBreak: finite,
  runs: list(finite),
  events: list(finite),
  pending: optional(finite),
  lastEvent: optional(finite),
  isLate: optional(boolean),
});

// A table of scales begins with the slots of the events and the closures. Those of the hours follow, each on weekdays
// and at weekends; and then finer ones: the hours of the week for long bars, or else ten minutes and single minutes.
const [REPORT, AFTER_REPORT] = [0, 1];
export const CLOSURE = 2;
const [AFTER_NIGHT, AFTER_WEEKEND] = [3, 4];
export const HOURS = 5;
export const FINER = HOURS + 48;
export const MINUTES = FINER + 288;

export const newSlots = (): Slots => ({ coarse: -1, middle: -1, fine: -1, event: -1, prior: 1 });

export const isIntraday = ({ step }: Pick<Clock, 'step'>): boolean => step < 20 * HOUR;

export function slotCount(clock: Pick<Clock, 'step'>): number {
  if (!isIntraday(clock)) return CLOSURE;
  return clock.step >= HOUR ? FINER + 168 : clock.step >= 10 * MINUTE ? MINUTES : MINUTES + 2880;
}

function stepOf(times: Float64Array): number {
  const gaps = times.subarray(1, FIRST_DATES).map((time, t) => time - times[t]);
  return gaps.sort()[gaps.length >> 2] ?? DAY;
}

const midnightOf = (time: number): number => DAY * Math.floor(time / DAY);

/** Just before the first of the times. Earlier events are of no use. */
export function newClock(times: Float64Array, events: readonly number[]): Clock {
  const step = stepOf(times);
  const coming = events.filter((event) => event >= midnightOf(times[0]));
  return {
    ...(coming.length < events.length && { lastEvent: events[events.length - coming.length - 1] }),
    step,
    last: times[0] - step,
    shift: 0,
    opening: -1,
    strayWeeks: 0,
    lastBreak: 0,
    runs: [],
    events: coming,
  };
}

/** Clocks change at weekends from March to early April, and from late September to early November. */
function followSummerTime(clock: Clock, time: number): void {
  const opening = time - midnightOf(time);
  const moved = ((opening - clock.opening + 1.5 * DAY) % DAY) - DAY / 2;
  const date = new Date(time);
  const day = 100 * (date.getUTCMonth() + 1) + date.getUTCDate();
  const isSeason = (day > 306 && day < 412) || (day > 922 && day < 1112);
  if (clock.opening >= 0 && (moved === clock.shift || moved === 0 || (isSeason && Math.abs(moved) === HOUR))) {
    [clock.shift, clock.strayWeeks] = [moved, 0];
  } else if (clock.opening < 0 || ++clock.strayWeeks > 2) {
    [clock.opening, clock.strayWeeks] = [(opening - clock.shift + DAY) % DAY, 0];
  }
}

/** A market that has not closed lately was not expected to close now, so a lone outage is not foreseen. */
function isClosure(clock: Clock, gap: number): boolean {
  if (gap >= NIGHT) return clock.runs.some((time, k) => k % 2 === 0 && time - clock.runs[k - 1] >= NIGHT);
  if (gap < BREAK || gap < 2.5 * clock.step) return false;
  const recurs = gap === clock.lastBreak;
  clock.lastBreak = gap;
  return recurs;
}

const hasClock = (clock: Clock, event: number): boolean => isIntraday(clock) && event % DAY !== 0;

/** Whether an event falls in the period at `time`, or before it. */
const isDue = (clock: Clock, event: number, time: number): boolean =>
  hasClock(clock, event) ? event < time + clock.step : midnightOf(event) <= time;

function pass(clock: Clock, event: number, time: number): void {
  clock.pending = hasClock(clock, event) ? time : midnightOf(time) + DAY;
  clock.lastEvent = event;
}

/** One that has passed unannounced still marks the next period, if that is the one after it. */
export function addEvents(clock: Clock, events: readonly number[]): void {
  const { last, lastEvent = -Infinity } = clock;
  const late = events.findLast((event) => isDue(clock, event, last) && event > lastEvent);
  if (late !== undefined) {
    clock.isLate = true;
    if (late >= (hasClock(clock, late) ? last : midnightOf(last))) pass(clock, late, last);
  }
  const fresh = events.filter((event) => !isDue(clock, event, last));
  clock.events = [...new Set([...clock.events, ...fresh])].sort((a, b) => a - b);
}

/** An event with a date alone may be before that day's open or after its close, so it marks the first bar of two days. */
function eventSlot(clock: Clock, time: number): number {
  const { events, pending } = clock;
  let due = 0;
  while (due < events.length && isDue(clock, events[due], time)) due++;
  if (due > 0) {
    pass(clock, events[due - 1], time);
    clock.events = events.slice(due);
    return REPORT;
  }
  if (pending === undefined || time < pending) return -1;
  delete clock.pending;
  return AFTER_REPORT;
}

/** Moves the clock on to the period at `time`, and writes that period's slots. */
export function tick(clock: Clock, time: number, slots: Slots): Slots {
  const { step, runs } = clock;
  const gap = time - clock.last;
  const isBreak = gap > 1.5 * step;
  slots.event = clock.events.length > 0 || clock.pending !== undefined ? eventSlot(clock, time) : -1;
  slots.coarse = slots.middle = slots.fine = -1;
  slots.prior = 1;
  if (isIntraday(clock)) {
    if (gap >= WEEKEND) followSummerTime(clock, time);
    if (isBreak && isClosure(clock, gap)) {
      [slots.coarse, slots.middle] = [CLOSURE, gap >= WEEKEND ? AFTER_WEEKEND : AFTER_NIGHT];
      slots.prior = Math.max(1, 0.5 * Math.sqrt(Math.min(gap, DAY) / step));
    } else {
      // 1970 began on a Thursday, and the week here begins on Monday.
      const sinceMonday = time - clock.shift + 3 * DAY;
      const minute = Math.floor((sinceMonday - WEEK * Math.floor(sinceMonday / WEEK)) / MINUTE);
      const own = (minute % 1440) + (minute >= 5 * 1440 ? 1440 : 0);
      slots.coarse = HOURS + Math.floor(own / 60);
      slots.middle = FINER + Math.floor(step >= HOUR ? minute / 60 : own / 10);
      if (step < 10 * MINUTE) slots.fine = MINUTES + own;
    }
  }
  const own = time - clock.shift;
  if (isBreak || runs.length === 0) {
    runs.push(own, own);
    while (runs[1] < own - REMEMBERED) runs.splice(0, 2);
  } else runs[runs.length - 1] = own;
  clock.last = time;
  return slots;
}

/**
 * For a new clock of days without events, which keeps nothing but its runs. Moves it past the periods that it would have
 * forgotten by the last of the times, and gives the index of the next.
 */
export function skipForgotten(clock: Clock, times: Float64Array): number {
  let lastRun = -Infinity;
  for (let t = times.length - 1; t > 0; t--) {
    if (times[t] - times[t - 1] <= 1.5 * clock.step) continue;
    lastRun = Math.max(lastRun, times[t]);
    if (times[t - 1] >= lastRun - REMEMBERED) continue;
    clock.last = times[t - 1];
    return t;
  }
  return 0;
}

/** The first remembered bar after `time`, or NaN. */
function barAfter({ runs, step }: Clock, time: number): number {
  const end = runs.findIndex((each, k) => k % 2 === 1 && each > time);
  if (end < 0 || time < runs[0] - step) return NaN;
  const start = runs[end - 1];
  return time < start ? start : Math.min(runs[end], start + step * (Math.floor((time - start) / step) + 1));
}

/**
 * The next periods, if the hours stay as they were. A moment counts if two of the last five weeks had it, so that
 * neither a run of holidays nor one special session misleads.
 */
export function inferredTimes(clock: Clock, count: number): number[] {
  const last = clock.last - clock.shift;
  const after = (time: number, cycle: number): number[] =>
    [1, 2, 3, 4, 5]
      .map((back) => cycle * (back + Math.floor((time - last) / cycle)))
      .map((lag) => barAfter(clock, time - lag) + lag)
      .filter((each) => each > time)
      .sort((a, b) => a - b);
  let time = last;
  return Array.from({ length: count }, () => {
    const weekly = clock.step < 4 * DAY ? after(time, WEEK) : [];
    const found = weekly.length > 0 || !isIntraday(clock) ? weekly : after(time, DAY);
    time = found[found.length > 2 ? 1 : 0] ?? time + clock.step;
    return time + clock.shift;
  });
}

/** The slot by which a report groups a period, or -1. */
export const groupOf = ({ event, coarse, middle }: Slots): number =>
  event >= 0 ? event : coarse === CLOSURE ? middle : coarse;

/** Whether such a group follows a closure or surrounds an event. */
export const isMarked = (group: number): boolean => group >= 0 && group < HOURS;

export function nameOfSlot(slot: number): string {
  if (slot < HOURS)
    return (
      ['on a report day', 'on the day after a report', 'after a closure', 'after a night', 'after a weekend'][slot] ??
      'on other days'
    );
  return `at ${String((slot - HOURS) % 24).padStart(2, '0')}:00${slot >= HOURS + 24 ? ' at weekends' : ''}`;
}
