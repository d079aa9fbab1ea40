// The rows of a sheet in the order of time, each with its date.

import { show } from '../../errors.js';
import { nameOf } from './columns.js';
import { centuryPivot, clockTime, type DateParts, datePartsOf, serialDateParts, splitTime } from './dates.js';
import { isMissing, numeralOf } from './numbers.js';
import { count, type DateOrder, option, type ReadOptions, refusal, some } from './options.js';
import type { Row, Sheet } from './sheet.js';

export interface DatedRow extends Row {
  /** ISO, with the time only if days repeat. Null in a file without dates. */
  date: string | null;
}

const ORDER_NAMES: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

function direction(times: readonly number[]): 'rising' | 'falling' | 'mixed' {
  if (times.every((time, i) => i === 0 || time >= times[i - 1])) return 'rising';
  return times.every((time, i) => i === 0 || time <= times[i - 1]) ? 'falling' : 'mixed';
}

/** The written times, read in the order that makes every date exist, or of several the one that leaves them in sequence. */
function clockTimes(
  rows: readonly Row[],
  column: number,
  parts: readonly DateParts[],
  given: DateOrder | undefined,
  notes: string[],
): number[] {
  const open = parts.findIndex(({ known }) => !known);
  const orders: DateOrder[] = given
    ? [given]
    : open < 0
      ? ['ymd']
      : parts[open].dotted
        ? ['dmy', 'ymd', 'mdy']
        : ['dmy', 'mdy', 'ymd'];
  const readings = orders.map((order) => {
    const pivot = centuryPivot(parts, order);
    const times = parts.map((each) => clockTime(each, order, pivot));
    return { order, times, impossible: times.filter(Number.isNaN).length };
  });
  const possible = readings.filter(({ impossible }) => impossible === 0);
  if (possible.length === 0) {
    const { order, times } = readings.reduce((a, b) => (b.impossible < a.impossible ? b : a));
    const { line, cells } = rows[times.findIndex(Number.isNaN)];
    throw refusal(
      `Line ${line} has ${show(cells[column])}, which is no date${open < 0 ? '' : ` if they are ${ORDER_NAMES[order]}; see ${option('dateOrder')}`}.`,
    );
  }
  const inSequence = possible.filter(({ times }) => direction(times) !== 'mixed');
  const dayFirst = parts[open]?.dotted && inSequence[0]?.order === 'dmy';
  if (possible.length > 1 && inSequence.length !== 1 && !dayFirst) {
    const rivals = (inSequence.length > 1 ? inSequence : possible).map(({ order }) => order);
    throw refusal(
      `Dates such as ${show(rows[open].cells[column])} on line ${rows[open].line} could be ${rivals.map((order) => ORDER_NAMES[order]).join(' or ')}. Set ${option('dateOrder')} to ${rivals.join(' or ')}.`,
    );
  }
  const { order, times } = inSequence[0] ?? possible[0];
  if (open >= 0) notes.push(`Read the dates as ${ORDER_NAMES[order]}.`);
  return times;
}

/** Leaves out notes and repeated headers. A row that has numbers but no date is an error, unless it trails the table. */
function datedRows(sheet: Sheet, column: number, notes: string[]): { rows: Row[]; parts: DateParts[] } {
  const all = sheet.rows.map(({ cells }) => datePartsOf(cells[column] ?? '') ?? serialDateParts(cells[column] ?? ''));
  const last = all.findLastIndex(Boolean);
  const skipped = sheet.rows.filter(({ line, cells }, i) => {
    if (all[i]) return false;
    const cell = cells[column] ?? '';
    const hasNumbers = cells.some((other, j) => j !== column && numeralOf(other));
    if (!hasNumbers || (i > last && last >= 0 && !/^\d/.test(cell))) return true;
    throw refusal(
      `Line ${line} has numbers, but ${cell === '' ? 'no date' : `${show(cell)} is no date`} in ${show(nameOf(sheet, column))}. Correct it, or see ${option('dateColumn')}.`,
    );
  });
  if (skipped.length > 0)
    notes.push(`Skipped ${count(skipped.length, 'line')} without a date: ${some(skipped.map(({ line }) => line))}.`);
  return { rows: sheet.rows.filter((_, i) => all[i]), parts: all.filter((parts) => parts !== undefined) };
}

function undated(sheet: Sheet, { newestFirst }: ReadOptions, notes: string[]): DatedRow[] {
  const last = sheet.rows.findLastIndex(
    ({ cells }) => cells.some(numeralOf) && (isMissing(sheet.rows[0].cells[0]) || !/^\p{L}/u.test(cells[0])),
  );
  if (last + 1 < sheet.rows.length)
    notes.push(`Skipped ${count(sheet.rows.length - last - 1, 'line')} below the table.`);
  notes.push(
    newestFirst
      ? 'Took the rows as newest first.'
      : `There are no dates, so the rows are taken as oldest first; see ${option('newestFirst')}.`,
  );
  const rows = sheet.rows.slice(0, last + 1).map((row) => ({ ...row, date: null }));
  return newestFirst ? rows.reverse() : rows;
}

export function timeline(sheet: Sheet, column: number | undefined, options: ReadOptions, notes: string[]): DatedRow[] {
  if (column === undefined) return undated(sheet, options, notes);
  const { rows, parts } = datedRows(sheet, column, notes);
  // The time of day may have a column of its own.
  const clock = rows[0]?.cells.findIndex((cell) => cell !== '' && splitTime(cell).rest === '') ?? -1;
  if (clock >= 0) parts.forEach((each, i) => (each.seconds ||= splitTime(rows[i].cells[clock] ?? '').seconds));
  const times = clockTimes(rows, column, parts, options.dateOrder, notes);

  const entries = rows.map((row, i) => {
    const written = times[i];
    return { row, time: written - 1000 * parts[i].offset, stamp: new Date(written).toISOString() };
  });
  const running = direction(entries.map(({ time }) => time));
  if (running !== 'rising')
    notes.push(
      running === 'falling'
        ? 'The rows ran newest first, and were reversed.'
        : 'The rows were not in order of date, and were sorted.',
    );
  // One stray time on a repeated day does not make daily data intraday.
  const intraday =
    new Set(entries.map(({ stamp }) => stamp.slice(0, 10))).size < 0.75 * new Set(entries.map(({ time }) => time)).size;
  const zoned = intraday && new Set(parts.map(({ offset }) => offset)).size > 1;
  return entries
    .sort((a, b) => a.time - b.time)
    .map(({ row, time, stamp }) => ({
      ...row,
      date: zoned ? new Date(time).toISOString() : intraday ? stamp.replace(/(\.000)?Z$/, '') : stamp.slice(0, 10),
    }));
}

/** One row for each date. */
export function withoutRepeats(rows: readonly DatedRow[], { duplicates }: ReadOptions, notes: string[]): DatedRow[] {
  const kept: DatedRow[] = [];
  for (const row of rows) {
    const previous = kept.at(-1);
    if (row.date === null || previous?.date !== row.date) kept.push(row);
    else if (!duplicates) {
      throw refusal(
        `The date ${row.date} is repeated, on lines ${previous.line} and ${row.line}. Give one series a file, or set ${option('duplicates')} to first or last.`,
      );
    } else if (row.line > previous.line === (duplicates === 'last')) kept[kept.length - 1] = row;
  }
  if (kept.length < rows.length)
    notes.push(
      `Dropped ${count(rows.length - kept.length, 'row')} with a repeated date, keeping the ${duplicates} in the file.`,
    );
  return kept;
}
