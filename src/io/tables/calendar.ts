// Which columns hold the dates, and in what form. A bare number is a date only by its column as a whole.

import { show } from '../../errors.js';
import {
  clockTime,
  type DateParts,
  datePartsOf,
  EARLY_UNIX,
  LATE_UNIX,
  monthOf,
  partsOfDay,
  partsOfTime,
  serialDateParts,
  splitTime,
  UNIX_UNITS,
} from '../cells/dates.js';
import { numeralOf, tidy } from '../cells/numbers.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { DATE, findColumn, isNamed, namedAs, nameOf } from './names.js';
import { mostly, runOf, sampleOf, type Sheet } from './sheet.js';

export interface Calendar {
  /** The first has the date, or its year. */
  columns: number[];
  name: string;
  /** Whether the first column alone gives the date, and each of its cells shows its own form. */
  isPlain?: boolean;
  partsOf(cells: readonly string[]): DateParts | undefined;
}

export type Form = (cell: string) => DateParts | undefined;

const YEAR = /^(year|yr|y+|jahr|annee|ano|anno|jaar|年|년|год)$/;
const MONTH = /^(month|mon|mo|mth|m+|monat|mois|mes|mese|maand|月|월|месяц)$/;
const DAY = /^(day|dy|da|d+|dayofmonth|tag|jour|dia|giorno|dag|日|일|день)$/;
const CLOCK = [/^(hour|hr|hh)$/, /^(minute|min|mi)$/, /^(second|sec|ss)$/];

export const written: Form = (cell) => datePartsOf(cell) ?? serialDateParts(cell);
const serial: Form = (cell) => serialDateParts(cell) ?? datePartsOf(cell);
const years: Form = (cell) => (/^(1[6-9]|2[01])\d\d$/.test(cell) ? partsOfDay(Number(cell), 1, 1) : undefined);
const months: Form = (cell) => {
  const match = /^((?:1[6-9]|2[01])\d\d)\.?(0[1-9]|1[0-2])(?:\.0)?$/.exec(cell.replace(/^\d{4}\.1$/, '$&0'));
  return match ? partsOfDay(Number(match[1]), Number(match[2]), 1) : undefined;
};

const stepsOf = (values: readonly number[]): number[] =>
  values.slice(1).flatMap((value, i) => (value === values[i] ? [] : [value - values[i]]));

/** Whether nearly all cells have the form, and move on by so many months at a time. */
function advances(cells: readonly string[], form: Form, sizes: readonly number[]): boolean {
  const days = cells.flatMap((cell) => form(cell) ?? []);
  const steps = stepsOf(days.map(({ fields }) => 12 * fields[0] + fields[1]));
  const regular = steps.filter((step) => sizes.includes(Math.abs(step)));
  return days.length >= 0.9 * cells.length && regular.length > 0.8 * steps.length;
}

/** Unix times of which some lie before 1973, and so do not tell their unit. */
function earlyUnixForm(sheet: Sheet, column: number, cells: readonly string[]): Form | undefined {
  const isWhole = (cell: string | undefined): boolean => /^-?\d+(\.0+)?$/.test(cell ?? '');
  if (!mostly(cells, isWhole)) return undefined;
  // Small numbers further on are of another table.
  const later = sheet
    .spread()
    .map((row) => row[column])
    .filter((cell) => Math.abs(Number(cell)) >= 1e5);
  const values = [...cells, ...later].filter(isWhole).map(Number);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const unit = UNIX_UNITS.find((size) => largest / size < LATE_UNIX);
  if (!unit || largest < 1e5) return undefined;
  const early = values.filter((value) => value / unit < EARLY_UNIX);
  const steps = stepsOf(cells.filter(isWhole).map(Number));
  const inMinutes = steps.length > 0 && steps.every((step) => (step / unit) % 60 === 0);
  if (early.length === 0 || !inMinutes) return undefined;
  return (cell) =>
    isWhole(cell) && Math.abs(Number(cell)) < LATE_UNIX * unit ? partsOfTime(Number(cell) / unit) : undefined;
}

/** Bare numbers are dates only under such a name, or unnamed in the first of several columns and in order. */
export function formOf(sheet: Sheet, column: number, isGiven = false): Form | undefined {
  const cells = sampleOf(sheet, column);
  const named = isGiven || isNamed(sheet, column, DATE);
  const leads = column === 0 && sheet.headings.length > 1 && !namedAs(sheet, column);
  const inOrder = (): boolean => new Set(stepsOf(runOf(sheet, column).map(parseFloat)).map(Math.sign)).size === 1;
  if (mostly(cells, datePartsOf)) return written;
  const mayBeBare = named || (leads && inOrder());
  const early = mayBeBare ? earlyUnixForm(sheet, column, cells) : undefined;
  if (early) return early;
  if ((named || leads) && advances(cells, months, [1, 3, 6, 12])) return months;
  const yearly = named || isNamed(sheet, column, YEAR) || (leads && sheet.headings[0].length === 0);
  if (yearly && new Set(cells).size > 0.5 * cells.length && advances(cells, years, [12])) return years;
  return mayBeBare && mostly(cells, serialDateParts) ? serial : undefined;
}

/** The time of day may have a column of its own, with colons or, under its name, as 93000. */
export function inOneColumn(sheet: Sheet, column: number, form: Form, among?: readonly number[]): Calendar {
  const first = (sheet.head.find(({ cells }) => /\d/.test(cells[column] ?? '')) ?? sheet.head[0]).cells;
  const isOwn = (j: number): boolean => among?.includes(j) ?? true;
  const colons = first.findIndex((cell, j) => cell !== '' && isOwn(j) && splitTime(cell).rest === '');
  const compact = first.findIndex(
    (_, j) =>
      isOwn(j) &&
      j !== column &&
      j < sheet.headings.length &&
      isNamed(sheet, j, /^time$/) &&
      sampleOf(sheet, j).every((cell) => /^(0|[0-2]?\d[0-5]\d[0-5]\d|([0-5]?\d)?00)$/.test(cell)) &&
      sampleOf(sheet, j).some((cell) => cell.length > 4),
  );
  const clock = colons >= 0 ? colons : compact;
  const secondsOf = (cell: string): number =>
    splitTime(colons >= 0 ? cell : cell.padStart(6, '0').replace(/(..)(..)/, '$1:$2:')).seconds;
  return {
    columns: clock < 0 || clock === column ? [column] : [column, clock],
    name: nameOf(sheet, column),
    isPlain: (form === written || form === serial) && clock < 0,
    partsOf(cells) {
      const parts = form(tidy(cells[column] ?? ''));
      if (parts && clock >= 0) parts.seconds ||= secondsOf(tidy(cells[clock] ?? ''));
      return parts;
    },
  };
}

/** Year, month and perhaps day, hour, minute and second: by their names, or the first three of a file without any. */
function inSeveralColumns(sheet: Sheet): Calendar | undefined {
  const all = [...sheet.headings.keys()];
  const named = [YEAR, MONTH, DAY, ...CLOCK].map((name) => all.findIndex((column) => isNamed(sheet, column, name)));
  const found = sheet.header.length === 0 && all.length > 3 ? [0, 1, 2] : named;
  const numberOf = (cell: string): number => (/^\d+(\.0)?$/.test(cell) ? Number(cell) : monthOf(cell) || NaN);
  const limits = [2199, 12, 31, 24, 59, 59];
  const fits = (column: number, k: number): boolean =>
    column >= 0 &&
    mostly(
      sheet.head.map(({ cells }) => cells[column] ?? ''),
      (cell) => numberOf(cell) <= limits[k] && numberOf(cell) >= (k === 0 ? 1600 : 0),
    );
  const misfit = found.findIndex((column, k) => !fits(column, k));
  const columns = misfit < 0 ? found : found.slice(0, misfit);
  if (columns.length < 2) return undefined;
  return {
    columns,
    name: columns.map((column) => nameOf(sheet, column)).join(', '),
    partsOf(cells) {
      const fields = columns.map((column) => numberOf(tidy(cells[column] ?? '')));
      const [year, month, day = 1, hour = 0, minute = 0, second = 0] = fields;
      return fields.some(Number.isNaN) ? undefined : partsOfDay(year, month, day, 3600 * hour + 60 * minute + second);
    },
  };
}

/** Whether the first rows run newest first. */
export function runsBackwards({ head }: Sheet, calendar: Calendar | undefined): boolean {
  const times = head.flatMap(({ cells }) => calendar?.partsOf(cells) ?? []).map((parts) => clockTime(parts, 'dmy', 50));
  return times.slice(1).reduce((sum, time, i) => sum + (Math.sign(time - times[i]) || 0), 0) < 0;
}

/** Whether a column numbers the rows, upwards. */
export function countsRows(sheet: Sheet, column: number): boolean {
  const head = sheet.head.slice(0, 20).map(({ cells }) => Number(cells[column]));
  return (
    head.length > 3 &&
    head.every((value, i) => Number.isInteger(value) && value === head[0] + i) &&
    !namedAs(sheet, column)
  );
}

/** Fractions that go up and down are no dates, whatever their heading: T is a ticker. */
function riseAndFall(cells: readonly string[]): boolean {
  if (!mostly(cells, (cell) => numeralOf(cell) && /[.,]\d*[1-9]/.test(cell))) return false;
  const steps = stepsOf(cells.map((cell) => parseFloat(cell.replace(',', '.'))));
  return [1, -1].every((sign) => steps.filter((step) => sign * step > 0).length > 0.2 * steps.length);
}

/** Without its dates, a file that runs newest first would be read backwards. */
function checkNoUnreadDates(sheet: Sheet, columns: readonly number[]): void {
  for (const column of columns) {
    const cells = sampleOf(sheet, column);
    const looksLikeDates = isNamed(sheet, column, DATE)
      ? !countsRows(sheet, column) && !namedAs(sheet, column) && !riseAndFall(cells)
      : mostly(cells, (cell) => !numeralOf(cell) && /\d\D+\d/.test(cell));
    const later = sheet
      .spread()
      .map((row) => row[column] ?? '')
      .filter((cell) => /\d/.test(cell));
    if (!looksLikeDates || cells.length === 0 || new Set([...cells, ...later]).size < 2) continue;
    throw refusal(
      `${show(nameOf(sheet, column))} seems to hold dates, but ${show(cells[0])} is no known spelling. Write them as 2024-01-31; or, if the rows run oldest first, set ${option('dateColumn')} to none.`,
    );
  }
}

const possibleDates = (sheet: Sheet): number[] =>
  [...sheet.headings.keys()].filter((column) => !isNamed(sheet, column, /volum/));

/** The columns that hold dates, each with its form. */
export function datedColumns(sheet: Sheet): Map<number, Form> {
  const forms = possibleDates(sheet).map((column) => [column, formOf(sheet, column)] as const);
  return new Map(forms.flatMap(([column, form]) => (form ? [[column, form] as const] : [])));
}

export function findCalendar(
  sheet: Sheet,
  { dateColumn }: ReadOptions,
  forms: ReadonlyMap<number, Form>,
): Calendar | undefined {
  if (dateColumn === 'none') return undefined;
  const several = inSeveralColumns(sheet);
  if (dateColumn !== undefined) {
    const column = findColumn(sheet, dateColumn, 'dateColumn');
    return several?.columns.includes(column)
      ? several
      : inOneColumn(sheet, column, formOf(sheet, column, true) ?? written);
  }
  const dated = [...forms].flatMap(([column, form]) => (several?.columns.includes(column) ? [] : { column, form }));
  // A column such as the day of download holds one date throughout.
  const varying = dated.filter(({ column }) => {
    const early = sampleOf(sheet, column);
    if (early.some((cell) => cell !== early[0])) return true;
    const later = sheet
      .spread()
      .map((cells) => cells[column] ?? '')
      .filter(written);
    return new Set([...early, ...later]).size > 1;
  });
  const exact = varying.filter(({ form }) => form !== months && form !== years);
  const chosen = exact.find(({ column }) => isNamed(sheet, column, DATE)) ?? exact[0];
  if (several && !chosen) return several;
  const { column, form } = chosen ?? varying[0] ?? dated[0] ?? {};
  if (form) return inOneColumn(sheet, column, form);
  checkNoUnreadDates(sheet, possibleDates(sheet));
  return undefined;
}
