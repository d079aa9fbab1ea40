// The dates of a file's rows as they were written, packed, and the one reading that suits them all.

import { show } from '../../errors.js';
import type { PlainRows } from '../../kernel/plain-rows.js';
import { type DateParts, fullYear, PLACES, timeOfDate } from '../cells/dates.js';
import { capitalised, type DateOrder, option, refusal } from '../options.js';
import { select } from './rows.js';

const ORDER_NAMES: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
/** assembly/plain-dates.ts writes the same flags. */
const [OPEN, SHORT, DOTTED] = [1, 2, 4];
const UNSETTLED = OPEN | SHORT;

export interface Reading {
  order: DateOrder;
  /** By row: milliseconds since 1970 on the written clock, or NaN. */
  times: Float64Array;
  impossible: number;
  /** How often the dates step against their usual direction. It is counted only where their order is open. */
  turns: number;
}

/** What `settle` needs to know of the rows. */
export interface Context {
  /** Whether the dates may begin afresh between two rows. */
  restarts(earlier: number, later: number): boolean;
  /** Where a row is, and its date as written. */
  quote(row: number): { place: string; cell: string };
}

function turnsOf(times: Float64Array, rows: Uint32Array, restarts: Context['restarts']): number {
  let [rises, falls] = [0, 0];
  for (let i = 1; i < rows.length; i++) {
    const step = times[rows[i]] - times[rows[i - 1]];
    if (step !== step || step === 0 || restarts(rows[i - 1], rows[i])) continue;
    if (step > 0) rises++;
    else falls++;
  }
  return Math.min(rises, falls);
}

export class WrittenDates {
  /** Of each row's time zone, in minutes. */
  readonly offsets: Int16Array;
  /** Four a row: the three fields, and flags. */
  private readonly days: Uint16Array;
  /** A row's time, as a reading has it. While the order of its fields or its century is open, its seconds since midnight. */
  private readonly times: Float64Array;
  /** The flags that any row has. */
  private flags = 0;

  constructor(capacity: number) {
    this.offsets = new Int16Array(capacity);
    this.days = new Uint16Array(4 * capacity);
    this.times = new Float64Array(capacity);
  }

  set(row: number, { fields, known, short, dotted, seconds, offset }: DateParts): void {
    const { days } = this;
    const at = 4 * row;
    const flags = (known ? 0 : OPEN) | (short ? SHORT : 0) | (dotted ? DOTTED : 0);
    for (let k = 0; k < 3; k++) days[at + k] = fields[k] > 0xffff ? 0xffff : fields[k];
    days[at + 3] = flags;
    this.flags |= flags;
    this.times[row] = flags & UNSETTLED ? seconds : timeOfDate(days[at], days[at + 1], days[at + 2], seconds);
    this.offsets[row] = offset / 60;
  }

  /** Copies dates that the kernel has read. */
  setRun(row: number, { days, times, offsets, flags }: PlainRows, from: number, to: number): void {
    this.days.set(days.subarray(4 * from, 4 * to), 4 * row);
    this.times.set(times.subarray(from, to), row);
    this.offsets.set(offsets.subarray(from, to), row);
    this.flags |= flags;
  }

  /** The likeliest reading of the rows, even if it leaves some of them without a date. */
  likeliest(rows: Uint32Array, given: DateOrder | undefined): Reading {
    return this.readings(rows, given, () => false).reduce((best, next) =>
      next.impossible + next.turns < best.impossible + best.turns ? next : best,
    );
  }

  /** The reading in which every date exists, or of several the one that leaves them in sequence. */
  settle(
    rows: Uint32Array,
    given: DateOrder | undefined,
    context: Context,
    notes: string[],
  ): { times: Float64Array; order?: DateOrder } {
    const open = this.firstOpen(rows);
    const readings = this.readings(rows, given, context.restarts);
    const possible = readings.filter(({ impossible }) => impossible === 0);
    if (possible.length === 0) {
      const { order, times } = readings.reduce((a, b) => (b.impossible < a.impossible ? b : a));
      const { place, cell } = context.quote(rows.find((row) => Number.isNaN(times[row])) ?? rows[0]);
      throw refusal(
        `${capitalised(place)} has ${show(cell)}, which is no date${open === undefined ? '' : ` if they are ${ORDER_NAMES[order]}; see ${option('dateOrder')}`}.`,
      );
    }
    if (open === undefined) return { times: possible[0].times };
    const inSequence = possible.filter(({ turns }) => turns === 0);
    const dayFirst = this.has(open, DOTTED) && inSequence[0]?.order === 'dmy';
    if (possible.length > 1 && inSequence.length !== 1 && !dayFirst) {
      const rivals = (inSequence.length > 1 ? inSequence : possible).map(({ order }) => order);
      const { place, cell } = context.quote(open);
      throw refusal(
        `Dates such as ${show(cell)} on ${place} could be ${rivals.map((order) => ORDER_NAMES[order]).join(' or ')}. Set ${option('dateOrder')} to ${rivals.join(' or ')}.`,
      );
    }
    const { order, times } = inSequence[0] ?? possible[0];
    notes.push(`Read the dates as ${ORDER_NAMES[order]}.`);
    return { times, order };
  }

  private has(row: number, flag: number): boolean {
    return (this.days[4 * row + 3] & flag) !== 0;
  }

  /** The first row that does not show which field is the day. */
  private firstOpen(rows: Uint32Array): number | undefined {
    return this.flags & OPEN ? rows.find((row) => this.has(row, OPEN)) : undefined;
  }

  private readings(rows: Uint32Array, given: DateOrder | undefined, restarts: Context['restarts']): Reading[] {
    const open = this.firstOpen(rows);
    const orders: DateOrder[] =
      open === undefined ? ['ymd'] : this.has(open, DOTTED) ? ['dmy', 'ymd', 'mdy'] : ['dmy', 'mdy', 'ymd'];
    return (given ? [given] : orders).map((order) => {
      const times = this.flags & UNSETTLED ? this.timesIf(order, rows) : this.times;
      const impossible = times.includes(NaN) ? select(rows, (row) => Number.isNaN(times[row])).length : 0;
      return { order, times, impossible, turns: open === undefined ? 0 : turnsOf(times, rows, restarts) };
    });
  }

  private timesIf(order: DateOrder, rows: Uint32Array): Float64Array {
    const { days } = this;
    const times = this.times.slice();
    const pivot = this.flags & SHORT ? this.centuryPivot(rows, order) : 0;
    const [ifOpen, ifKnown] = [PLACES[order], PLACES.ymd];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const at = 4 * row;
      const flags = days[at + 3];
      if (!(flags & UNSETTLED)) continue;
      const places = flags & OPEN ? ifOpen : ifKnown;
      const year = flags & SHORT ? fullYear(days[at + places[0]], pivot) : days[at + places[0]];
      times[row] = timeOfDate(year, days[at + places[1]], days[at + places[2]], times[row]);
    }
    return times;
  }

  /** Short years run from 1950 to 2049, unless an unbroken run of them leads up to 1950: then from its start. */
  private centuryPivot(rows: Uint32Array, order: DateOrder): number {
    const years = new Set<number>();
    for (const row of rows)
      if (this.has(row, SHORT)) years.add(this.days[4 * row + PLACES[this.has(row, OPEN) ? order : 'ymd'][0]]);
    let pivot = 50;
    while (years.has(50) && years.has(pivot - 1)) pivot--;
    return pivot;
  }
}
