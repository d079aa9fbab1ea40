// Each slot's scale, learnt from earlier returns alone. The kernel runs these steps over a whole series.

import type { Problem } from '../../contract/engine.js';
import { DAY } from '../../contract/period.js';
import type { SlotScale } from '../../contract/results.js';
import { calendarScales, type Learning, type Slots, type Sums } from '../../kernel/calendar.js';
import { filled } from '../../numeric/linear.js';
import { list, nonNegative, record } from '../../schema.js';
import {
  type Clock,
  CLOSURE,
  FINER,
  groupOf,
  HOURS,
  isIntraday,
  isMarked,
  MINUTES,
  nameOfSlot,
  newClock,
  newSlots,
  skipForgotten,
  slotCount,
  tick,
} from './clock.js';

/** The returns after a closure have heavier tails than the others, so their mean size understates their risk. */
const CLOSURE_TAILS = 1.15;

export interface Pattern extends Sums {
  /** The mean square of the scales of the last year or so of days, or the last two months of bars. */
  square: number;
}

export const patternSchema = record<Pattern>({
  table: list(nonNegative),
  usual: nonNegative,
  count: nonNegative,
  square: nonNegative,
});

export const newPattern = (clock: Clock): Pattern => ({
  table: filled(2 * slotCount(clock)),
  usual: 0,
  count: 0,
  square: 1,
});

/** For how many periods a slot's prior counts, and what share of its past it forgets in a day of trading. */
function ratesOf(slot: number, step: number): [weight: number, forgotten: number] {
  const perVisit = (minutes: number): number => Math.min(1, step / 60_000 / minutes);
  if (slot < CLOSURE) return [3, 0];
  if (slot < HOURS) return slot === CLOSURE ? [5, 0.02] : [20, 0.01];
  if (slot < FINER) return [5, 0.02 * perVisit(60)];
  if (step >= DAY / 24) return [100, 0.01];
  return [20, 0.01 * perVisit(slot < MINUTES ? 10 : 1)];
}

/** A fit's steps all ask for the same. */
let latest: { step: number; learning: Learning } | undefined;

function learningOf(clock: Clock): Learning {
  const { step } = clock;
  if (latest?.step === step) return latest.learning;
  const rates = new Float64Array(2 * slotCount(clock));
  for (let slot = 0; 2 * slot < rates.length; slot++) {
    const [weight, forgotten] = ratesOf(slot, step);
    rates.set([weight, 1 - forgotten], 2 * slot);
  }
  // The mean size must span several days, or it would follow the pattern that it is to measure.
  const span = isIntraday(clock) ? Math.max(30, (5 * DAY) / step) : 30;
  return (latest = { step, learning: { rates, span, eventPrior: 2.2, cap: 10, floor: 0.05, warmUp: 10 } }).learning;
}

/** The scale of the hour or the closure, and that of the event. */
function factorsOf({ table }: Pattern, slots: Slots, { rates, floor, eventPrior }: Learning): [number, number] {
  const shrunk = (prior: number, slot: number): number =>
    slot < 0 ? prior : (table[2 * slot] + rates[2 * slot] * prior) / (table[2 * slot + 1] + rates[2 * slot]);
  const scale = Math.max(floor, shrunk(shrunk(shrunk(slots.prior, slots.coarse), slots.middle), slots.fine));
  return [scale, slots.event < 0 ? 1 : shrunk(eventPrior, slots.event)];
}

const withTails = (scale: number, { coarse }: Slots): number => (coarse === CLOSURE ? CLOSURE_TAILS * scale : scale);

export function scaleOf(pattern: Pattern, clock: Clock, slots: Slots): number {
  const [scale, factor] = factorsOf(pattern, slots, learningOf(clock));
  return withTails(scale * factor, slots);
}

const SQUARE_SPANS = 12;

/** Gives the period's scale, and then learns from its return. */
export function learn(pattern: Pattern, clock: Clock, slots: Slots, value: number): number {
  const learning = learningOf(clock);
  const [scale, factor] = factorsOf(pattern, slots, learning);
  const [{ table, usual }, { rates }, size] = [pattern, learning, Math.abs(value)];
  if (pattern.count >= learning.warmUp && usual > 0) {
    const ratio = Math.min(size / usual, learning.cap * scale * factor) / (slots.event < 0 ? 1 : scale);
    for (const slot of slots.event < 0 ? [slots.coarse, slots.middle, slots.fine] : [slots.event]) {
      if (slot < 0) continue;
      table[2 * slot] = rates[2 * slot + 1] * table[2 * slot] + ratio;
      table[2 * slot + 1] = rates[2 * slot + 1] * table[2 * slot + 1] + 1;
    }
  }
  pattern.usual += (size / factor - usual) / Math.min(++pattern.count, learning.span);
  const whole = withTails(scale * factor, slots);
  pattern.square += (whole * whole - pattern.square) / Math.min(pattern.count, SQUARE_SPANS * learning.span);
  return whole;
}

/** A whole series, period by period. */
export interface Course {
  scales: Float64Array;
  /** Of each period, as `groupOf` gives it. */
  groups: Int8Array;
  hasSlots: boolean;
  /** After the last period. */
  clock: Clock;
  pattern: Pattern;
}

/** Days without events have no slots, so only the mean size is learnt. */
function plainCourse(returns: Float64Array, times: Float64Array, clock: Clock): Course {
  const [pattern, slots, { span }] = [newPattern(clock), newSlots(), learningOf(clock)];
  let usual = 0;
  for (let t = 0; t < returns.length; t++) usual += (Math.abs(returns[t]) - usual) / (t < span ? t + 1 : span);
  for (let t = skipForgotten(clock, times); t < times.length; t++) tick(clock, times[t], slots);
  const [scales, groups] = [new Float64Array(times.length).fill(1), new Int8Array(times.length).fill(-1)];
  return { scales, groups, hasSlots: false, clock, pattern: { ...pattern, usual, count: returns.length } };
}

function run(returns: Float64Array, times: Float64Array, events: readonly number[]): Course {
  const clock = newClock(times, events);
  if (events.length === 0 && !isIntraday(clock)) return plainCourse(returns, times, clock);
  const [pattern, slots, groups] = [newPattern(clock), newSlots(), new Int8Array(times.length)];
  const closures: number[] = [];
  const slotsAt = (t: number): Slots => {
    groups[t] = groupOf(tick(clock, times[t], slots));
    if (slots.coarse === CLOSURE) closures.push(t);
    return slots;
  };
  const scales = calendarScales(returns, slotsAt, pattern, learningOf(clock));
  for (const t of closures) scales[t] *= CLOSURE_TAILS;
  const span = SQUARE_SPANS * learningOf(clock).span;
  let { square } = pattern;
  for (let t = 0; t < scales.length; t++) square += (scales[t] * scales[t] - square) / Math.min(t + 1, span);
  return { scales, groups, hasSlots: groups.some((group) => group >= 0), clock, pattern: { ...pattern, square } };
}

export type Timed = Pick<Problem, 'returns' | 'times' | 'events' | 'shared'>;

/** It is run once for a problem, however many models ask. Undefined without dates. */
export function courseOf({ returns, times, events = [], shared }: Timed): Course | undefined {
  if (!times) return undefined;
  if (!shared.has('calendar')) shared.set('calendar', run(returns, times, events));
  return shared.get('calendar') as Course;
}

/** Each group's mean scale over its last periods before `to`. */
export function slotScalesOf({ scales, groups, clock }: Course, from: number, to: number): SlotScale[] {
  const found = new Map<number, { n: number; recent: number; sum: number }>();
  for (let t = to - 1; t >= from; t--) {
    if (groups[t] < 0) continue;
    const own = found.get(groups[t]) ?? { n: 0, recent: 0, sum: 0 };
    // The last hour of bars, or the last visit.
    if (own.n++ < (isMarked(groups[t]) ? 1 : Math.max(1, DAY / 24 / clock.step)))
      [own.recent, own.sum] = [own.recent + 1, own.sum + scales[t]];
    found.set(groups[t], own);
  }
  return [...found]
    .sort(([a], [b]) => a - b)
    .map(([group, { n, recent, sum }]) => ({ slot: nameOfSlot(group), scale: sum / recent, n }));
}
