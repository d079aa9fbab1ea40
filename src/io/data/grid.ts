// Columns in memory as the rows of a table, so that they get the checks and notes of a file.

import { QuantailError, show } from '../../errors.js';
import { datePartsOf, EARLY_UNIX, LATE_UNIX, serialDateParts, splitTime, UNIX_UNITS } from '../cells/dates.js';
import { numeralOf } from '../cells/numbers.js';
import { checkLimit } from '../limits.js';
import type { ReadOptions } from '../options.js';
import { countsRows, written } from '../tables/calendar.js';
import type { Grid } from '../tables/file.js';
import { NumberColumn } from '../tables/kept.js';
import { DATE, findColumn, isNamed } from '../tables/names.js';
import { allRows } from '../tables/rows.js';
import type { Kept, Scan } from '../tables/scan.js';
import { lettersOf, mostly, sampleOf, type Sheet } from '../tables/sheet.js';
import { badData, type DataColumn, type DataTable, type Origin, TIME_KEY } from './shapes.js';
import { writtenDatesOf } from './times.js';

const [HEAD_ROWS, SPREAD_ROWS] = [100, 30];

const isAbsent = (value: unknown): boolean => value === null || value === undefined || Number.isNaN(value);

function cellOf(value: unknown): string {
  if (isAbsent(value)) return '';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  return typeof value === 'object' ? '' : String(value).slice(0, 200);
}

function sheetOf({ length, columns }: DataTable): Sheet {
  const names = columns.map(({ name }) => name);
  const cellsAt = (index: number): string[] => columns.map(({ at }) => cellOf(at(index)));
  const spread = length > HEAD_ROWS ? SPREAD_ROWS : 0;
  return {
    separator: ',',
    header: [{ line: -1, cells: names }],
    headings: names.map((name) => [name]),
    names,
    letters: names.map((name) => [lettersOf(name)]),
    counts: 'index',
    cellsAt,
    head: Array.from({ length: Math.min(length, HEAD_ROWS) }, (_, line) => ({ line, cells: cellsAt(line) })),
    spread: () => Array.from({ length: spread }, (_, k) => cellsAt(Math.floor(((k + 1) * length) / spread) - 1)),
    samples: [],
    notes: [],
  };
}

/** Under any name: whole minutes of that size which only rise or only fall, and by little beside their size. */
function holdsUnixTimes(values: readonly number[]): boolean {
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const isTime = (value: number): boolean =>
    Number.isInteger(value) && UNIX_UNITS.some((unit) => value > 5 * EARLY_UNIX * unit && value < LATE_UNIX * unit);
  const isSmall = (step: number): boolean => Math.abs(step) < values[0] / 100;
  return (
    steps.length > 1 &&
    values.every(isTime) &&
    values.every((value) => value % 60 === 0) &&
    steps.every((step) => isSmall(step) && step * steps[0] > 0)
  );
}

function timeColumn(sheet: Sheet, { dateColumn }: ReadOptions): number {
  if (dateColumn !== undefined) return dateColumn === 'none' ? -1 : findColumn(sheet, dateColumn, 'dateColumn');
  const tests: ((name: string, column: number) => boolean)[] = [
    (name, column) =>
      TIME_KEY.test(name) &&
      !(name === 'index' && countsRows(sheet, column)) &&
      !mostly(sampleOf(sheet, column), (cell) => splitTime(cell).rest === ''),
    (_, column) =>
      isNamed(sheet, column, DATE) &&
      mostly(sampleOf(sheet, column), (cell) => datePartsOf(cell) ?? serialDateParts(cell)),
    (_, column) => mostly(sampleOf(sheet, column), (cell) => !numeralOf(cell) && datePartsOf(cell)),
    (_, column) => holdsUnixTimes(sheet.head.map(({ cells }) => Number(cells[column]))),
  ];
  return tests.map((test) => sheet.names.findIndex(test)).find((column) => column >= 0) ?? -1;
}

function fill(kept: NumberColumn, { name, at }: DataColumn, length: number, origin: Origin): void {
  for (let index = 0; index < length; index++) {
    const value = at(index);
    if (typeof value === 'number' && Math.abs(value) !== Infinity) kept.setNumber(index, value);
    else if (typeof value === 'bigint') kept.setNumber(index, Number(value));
    else if (typeof value === 'string' && origin === 'file') kept.set(index, value);
    else if (!isAbsent(value)) {
      const advice =
        typeof value === 'string' && numeralOf(value)
          ? 'Convert it with Number'
          : 'Give a finite number, or null if there is none';
      throw badData(
        origin,
        `${show(name)} has ${typeof value === 'string' ? 'the text ' : ''}${show(value)} at index ${index}. ${advice}.`,
      );
    }
  }
}

/** Some exchanges order a row otherwise, and their low would be read as the close. */
function checkBars(sheet: Sheet, origin: Origin): void {
  if (sheet.names.slice(0, 5).join() !== 'time,open,high,low,close') return;
  const outside = sheet.head.filter(({ cells }) => {
    const [open, high, low, close] = cells.slice(1, 5).map((cell) => (cell === '' ? NaN : Number(cell)));
    return high < low || (close < low && close < high) || (open > 0 && open < low);
  });
  if (outside.length > Math.max(2, sheet.head.length / 2))
    throw badData(
      origin,
      `The open, the high or the close is below the low on most rows, from index ${outside[0].line} on. A row must be [time, open, high, low, close, volume].`,
    );
}

export function dataGrid(table: DataTable, options: ReadOptions, origin: Origin): Grid {
  const { length, columns } = table;
  if (length === 0) throw new QuantailError('TOO_SHORT', 'The data are empty.');
  checkLimit('rows', length);
  checkLimit('columns', columns.length);
  const sheet = sheetOf(table);
  const close = columns.find(({ name, at }) => /^close$/i.test(name) && typeof at(0) === 'object' && at(0) !== null);
  if (close && options.column === undefined)
    throw badData(origin, `${show(close.name)} has an object at index 0, such as a decimal. Convert each to a number.`);
  if (options.column === undefined) checkBars(sheet, origin);
  const notes: string[] = [];
  const time = timeColumn(sheet, options);
  const dates = time < 0 ? undefined : writtenDatesOf(columns[time], length, origin, notes);
  const calendar = dates && {
    columns: [time],
    name: columns[time].name,
    partsOf: (cells: readonly string[]) => written(cells[time]),
  };
  const scan = ({ numbers, labels }: Kept): Scan => {
    for (const kept of numbers) fill(kept, columns[kept.column], length, origin);
    for (const kept of labels)
      for (let index = 0; index < length; index++) kept.set(index, cellOf(columns[kept.column].at(index)));
    return { lines: allRows(length), kinds: new Uint8Array(length), dates };
  };
  const panels = [{ calendar, columns: [...columns.keys()] }];
  return { capacity: length, notes: [], open: () => ({ sheet, panels, notes, scan: (kept) => kept.map(scan) }) };
}
