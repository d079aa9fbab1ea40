// Some rows of a table in the order of time, each with its date.

import { DAY, isoDay } from '../../contract/period.js';
import { QuantailError, show } from '../../errors.js';
import { count, option, type ReadOptions, refusal } from '../options.js';
import { type Rows, select } from './rows.js';
import type { Table } from './table.js';

const ISO = /^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])([T ]\d\d:\d\d(:\d\d)?)?)?)?$/;

/** A date as an option gives it, as the start of the ISO dates that it stands for. */
export function isoPrefix(text: string, name: string): string {
  const prefix = text.replace(' ', 'T');
  if (ISO.test(text) && (text.length < 10 || new Date(text.slice(0, 10)).toISOString().startsWith(text.slice(0, 10))))
    return prefix;
  throw new QuantailError(
    'INVALID_OPTION',
    `${name} must be a date such as 2024-01-31, 2024-01 or 2024; got ${show(text)}.`,
  );
}

export class Timeline {
  /** Oldest first. */
  readonly rows: Rows;
  readonly isDated: boolean;
  readonly notes: string[] = [];
  private readonly table: Table;
  intraday = false;
  /** Whether the rows' time zones differ, so that they are given in UTC. */
  private zoned = false;
  /** Rows share their days' and their times' strings. */
  private readonly days = new Map<number, string>();
  private readonly clocks = new Map<number, string>();

  constructor(table: Table, rows: Rows, options: ReadOptions) {
    this.table = table;
    this.isDated = table.clock !== undefined;
    this.rows = this.between(this.isDated ? this.sorted(rows) : this.asGiven(rows, options), options);
  }

  /** In milliseconds: to the day, unless the data are intraday. */
  timeOf(row: number): number {
    const written = this.table.clock?.times[row] ?? NaN;
    return this.zoned ? this.instantOf(row) : this.intraday ? written : DAY * Math.floor(written / DAY);
  }

  /** ISO, with the time only if the data are intraday. */
  dateOf(row: number): string {
    const time = this.timeOf(row);
    const midnight = DAY * Math.floor(time / DAY);
    if (!this.intraday) return isoDay(time);
    let day = this.days.get(midnight);
    if (day === undefined) this.days.set(midnight, (day = isoDay(midnight)));
    let clock = this.clocks.get(time - midnight);
    if (clock === undefined) {
      const stamp = new Date(time - midnight).toISOString().slice(10);
      clock = this.zoned ? stamp : stamp.replace(/(\.000)?Z$/, '');
      if (this.clocks.size < 100_000) this.clocks.set(time - midnight, clock);
    }
    return day + clock;
  }

  lineOf(row: number): number {
    return this.table.lines[row];
  }

  /** A row as a message names it. */
  placeOf(row: number): string {
    return this.isDated ? `${this.dateOf(row)} (${this.table.counts} ${this.lineOf(row)})` : this.brief(row);
  }

  /** A row as a list of them names it. */
  brief(row: number): string {
    return this.isDated ? this.dateOf(row) : `${this.table.counts} ${this.lineOf(row)}`;
  }

  /** In milliseconds, by UTC. */
  instantOf(row: number): number {
    const { clock } = this.table;
    return clock ? clock.times[row] - 60_000 * clock.offsets[row] : NaN;
  }

  private asGiven(rows: Rows, { newestFirst }: ReadOptions): Rows {
    this.notes.push(
      newestFirst
        ? 'Took the rows as newest first.'
        : `There are no dates, so the rows are taken as oldest first; see ${option('newestFirst')}.`,
    );
    return newestFirst ? rows.slice().reverse() : rows;
  }

  private sorted(given: Rows): Rows {
    const step = (i: number): number => (i === 0 ? 0 : this.instantOf(given[i]) - this.instantOf(given[i - 1]));
    let rows = given;
    if (given.some((_, i) => step(i) < 0)) {
      const falling = given.every((_, i) => step(i) <= 0);
      this.notes.push(
        falling
          ? 'The rows ran newest first, and were reversed.'
          : 'The rows were not in order of date, and were sorted.',
      );
      rows = given.slice().sort((a, b) => this.instantOf(a) - this.instantOf(b) || a - b);
    }
    const distinct = (key: (row: number) => number): number => {
      let [count, before] = [0, NaN];
      for (let i = 0; i < rows.length; i++) if (before !== (before = key(rows[i]))) count++;
      return count;
    };
    // One stray time on a repeated day does not make daily data intraday.
    this.intraday = distinct((row) => this.timeOf(row)) < 0.75 * distinct((row) => this.instantOf(row));
    this.zoned = this.intraday && distinct((row) => this.table.clock?.offsets[row] ?? 0) > 1;
    return rows;
  }

  private between(rows: Rows, options: ReadOptions): Rows {
    const [from, to] = (['from', 'to'] as const).map((name) => {
      const text = options[name];
      if (text !== undefined && !this.isDated) throw refusal(`The file has no dates for ${option(name)}.`);
      return text === undefined ? '' : isoPrefix(text, option(name));
    });
    if ((from === '' && to === '') || rows.length === 0) return rows;
    const kept = select(rows, (row) => {
      const date = this.dateOf(row);
      return date >= from.slice(0, date.length) && date.slice(0, to.length) <= to;
    });
    const range = [from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(' ');
    if (kept.length === 0) {
      throw refusal(
        `No row is dated ${range}. The file runs from ${this.dateOf(rows[0])} to ${this.dateOf(rows[rows.length - 1])}.`,
      );
    }
    if (kept.length < rows.length)
      this.notes.push(`Kept the rows ${range}, and left out ${count(rows.length - kept.length, 'other')}.`);
    return kept;
  }
}
