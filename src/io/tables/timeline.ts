// Some rows of a table in the order of time, each with its date.

import { DAY, isoDay } from '../../contract/period.js';
import { QuantailError, show } from '../../errors.js';
import { count, option, type ReadOptions, refusal } from '../options.js';
import { gather, type Rows, select } from './rows.js';
import { datesOf, stampWriter } from './stamps.js';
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

type Clock = NonNullable<Table['clock']>;

/** From row to row, how often the instant rises and falls, the written day does either, and the time zone changes. */
function stepsOf(
  rows: Rows,
  { times, offsets }: Clock,
): Record<'rises' | 'falls' | 'laterDays' | 'earlierDays' | 'zones', number> {
  let [rises, falls, laterDays, earlierDays, zones] = [0, 0, 0, 0, 0];
  let lastTime = times[rows[0]];
  let lastOffset = offsets[rows[0]];
  let lastDay = Math.floor(lastTime / DAY);
  for (let i = 1; i < rows.length; i++) {
    const time = times[rows[i]];
    const offset = offsets[rows[i]];
    const day = Math.floor(time / DAY);
    const step = time - lastTime - 60_000 * (offset - lastOffset);
    if (step > 0) rises++;
    else if (step < 0) falls++;
    if (day > lastDay) laterDays++;
    else if (day < lastDay) earlierDays++;
    if (offset !== lastOffset) zones++;
    lastTime = time;
    lastOffset = offset;
    lastDay = day;
  }
  return { rises, falls, laterDays, earlierDays, zones };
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
  /** Whether each row's time is later than that of the row before, so that no date is repeated. */
  isStrict = false;
  private write = isoDay;

  constructor(table: Table, rows: Rows, options: ReadOptions) {
    this.table = table;
    this.isDated = table.clock !== undefined;
    this.rows = this.between(table.clock ? this.sorted(rows, table.clock) : this.asGiven(rows, options), options);
  }

  /** In milliseconds: to the day, unless the data are intraday. */
  timeOf(row: number): number {
    const written = this.table.clock?.times[row] ?? NaN;
    return this.zoned ? this.instantOf(row) : this.intraday ? written : DAY * Math.floor(written / DAY);
  }

  /** `timeOf` for each of some rows. They must have dates. */
  timesOf(rows: Rows): Float64Array {
    if (this.zoned) return gather(rows, (row) => this.instantOf(row));
    const written = this.table.clock?.times ?? [];
    const { intraday } = this;
    const times = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++)
      times[i] = intraday ? written[rows[i]] : DAY * Math.floor(written[rows[i]] / DAY);
    return times;
  }

  /** ISO, with the time only if the data are intraday. */
  dateOf(row: number): string {
    return this.write(this.timeOf(row));
  }

  /** Of times that `timesOf` gave. */
  datesOf(times: Float64Array): string[] {
    return datesOf(times, this.write);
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

  private sorted(given: Rows, clock: Clock): Rows {
    let rows = given;
    let steps = stepsOf(rows, clock);
    if (steps.falls > 0) {
      this.notes.push(
        steps.rises === 0
          ? 'The rows ran newest first, and were reversed.'
          : 'The rows were not in order of date, and were sorted.',
      );
      rows =
        steps.falls === given.length - 1
          ? given.slice().reverse()
          : given.slice().sort((a, b) => this.instantOf(a) - this.instantOf(b) || a - b);
      steps = stepsOf(rows, clock);
    }
    // One stray time on a repeated day does not make daily data intraday.
    this.intraday = 1 + steps.laterDays + steps.earlierDays < 0.75 * (1 + steps.rises);
    this.zoned = this.intraday && steps.zones > 0;
    this.isStrict = (this.intraday ? steps.rises : steps.laterDays) === rows.length - 1;
    if (this.intraday) this.write = stampWriter(this.zoned);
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
