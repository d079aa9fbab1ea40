// Tables side by side, each with its own dates, as a terminal exports several securities. Most files are one panel.

import { show } from '../../errors.js';
import { clockTime, datePartsOf } from '../cells/dates.js';
import { numeralOf } from '../cells/numbers.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { type Calendar, datedColumns, findCalendar, type Form, formOf, inOneColumn, written } from './calendar.js';
import { IDENTIFIER, isNamed, listed, nameOf, OTHER_DATE, PLAIN_DATE } from './names.js';
import { median } from './rows.js';
import { mostly, runOf, sampleOf, type Sheet } from './sheet.js';

export interface Panel {
  calendar: Calendar | undefined;
  /** Its dates among them. */
  columns: number[];
}

/** A column of dates that may be a panel's. */
interface Candidate {
  column: number;
  form: Form;
  /** Whether its heading says that these are dates like the first. */
  isAlike: boolean;
}

const between = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

const sampledRows = ({ head, spread }: Sheet): string[][] => [...head.map(({ cells }) => cells), ...spread()];

function timesIn(rows: readonly string[][], { column, form }: Candidate): number[] {
  return rows.map((cells) => {
    const parts = form(cells[column] ?? '');
    return parts ? clockTime(parts, 'dmy', 50) || clockTime(parts, 'mdy', 50) : NaN;
  });
}

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

/** Bare numbers, such as a spreadsheet's day numbers, are a second column of dates only if they keep the first's pace. */
function keepsPace(sheet: Sheet, column: number, first: number): boolean {
  const [own, theirs] = [column, first].map((each) => stepsOf(runOf(sheet, each).slice(0, 50).map(Number)));
  const ratio = Math.abs(median(Float64Array.from(own)) / median(Float64Array.from(theirs)));
  const isInOrder = own.every((step) => step > 0) || own.every((step) => step < 0);
  return isInOrder && (Number.isNaN(ratio) ? own.length > 2 : ratio > 0.3 && ratio < 3);
}

function candidatesBeside(sheet: Sheet, first: number, dated: ReadonlyMap<number, Form>): Candidate[] {
  const lowest = (column: number): string => sheet.letters[column].at(-1) ?? '';
  const isBare = (column: number): boolean => {
    const [cell = ''] = sampleOf(sheet, column);
    return numeralOf(cell) !== undefined && !datePartsOf(cell);
  };
  const hasBareDates = isBare(first);
  return [...sheet.headings.keys()].flatMap((column): Candidate[] => {
    const isNamesake = lowest(column) === lowest(first) && /\S/.test(lowest(first));
    if (column === first || (isNamesake && isNamed(sheet, first, PLAIN_DATE)))
      return [{ column, form: dated.get(column) ?? formOf(sheet, column, true) ?? written, isAlike: true }];
    const form = dated.get(column) ?? (hasBareDates && isBare(column) ? formOf(sheet, column, true) : undefined);
    if (!form || (isBare(column) && !keepsPace(sheet, column, first))) return [];
    if (OTHER_DATE.test(lowest(column)) && !isNamesake) return [];
    return [{ column, form, isAlike: isNamesake || PLAIN_DATE.test(lowest(column)) }];
  });
}

/** Whether dates that no heading vouches for behave as those of the numbers beside them. */
function datesThem(sheet: Sheet, own: Candidate, numbers: readonly number[]): boolean {
  const cells = runOf(sheet, own.column);
  const hasNumber = (row: readonly string[]): boolean => numbers.some((column) => numeralOf(row[column] ?? ''));
  const filled = sheet.head.filter((row) => hasNumber(row.cells));
  const isDated = filled.filter((row) => /\d/.test(row.cells[own.column] ?? '')).length >= 0.9 * filled.length;
  const hasClock = sheet.head[0].cells.some((cell) => /^\d\d?:\d\d/.test(cell));
  return isDated && (hasClock || new Set(cells).size > 0.7 * cells.length);
}

/** Whether the second time always falls inside the bar that the first opens, as a candle's close time does. */
function endsTheBar(sheet: Sheet, first: Candidate, second: Candidate): boolean {
  const [opens, ends] = [first, second].map((each) => timesIn(sampledRows(sheet), each));
  const length = median(Float64Array.from(stepsOf(opens), Math.abs));
  const lags = opens.flatMap((open, i) => (Number.isNaN(open) ? [] : ends[i] - open));
  return lags.every((lag) => lag > 0 && lag < 1.1 * length) && lags.some((lag) => lag !== length);
}

function agree(sheet: Sheet, [first, ...others]: readonly Candidate[]): boolean {
  const rows = sampledRows(sheet);
  const times = timesIn(rows, first);
  return others.every((other) => timesIn(rows, other).every((time, i) => Object.is(time, times[i])));
}

type Share = [owner: Candidate, columns: number[]];

/** Where the dates stand together, as in "Date AAA, Date BBB, AAA, BBB", the headings must pair them with the numbers. */
function pairedByName(sheet: Sheet, candidates: readonly Candidate[], numbers: readonly number[]): Share[] | undefined {
  const wordsOf = (column: number): string[] => sheet.headings[column].flatMap((cell) => cell.split(/[\s_:()]+/));
  const owners = numbers.map((column) => {
    const sharing = (word: string): Candidate[] => candidates.filter((each) => wordsOf(each.column).includes(word));
    return wordsOf(column)
      .map(sharing)
      .find(({ length }) => length === 1)?.[0];
  });
  if (owners.every(Boolean) && new Set(owners).size > 1)
    return candidates.map((own) => [own, [own.column, ...numbers.filter((_, k) => owners[k] === own)]]);
  const dates = candidates.map(({ column }) => column);
  const areNamesakes = new Set(dates.map((column) => sheet.letters[column].join())).size === 1;
  if (!areNamesakes || sheet.header.length === 0 || dates.length !== numbers.length || agree(sheet, candidates))
    return undefined;
  throw refusal(
    `The dates in ${listed(sheet, dates)} differ, and it is not clear which belong to ${listed(sheet, numbers)}. Put each column of dates before its numbers; or, if one dates them all, name it in ${option('dateColumn', `--date-column ${dates[0] + 1}`)}.`,
  );
}

/** Each column of dates with the columns that it dates: those after it, or before it if every block ends in its dates. */
function sharesOf(sheet: Sheet, found: readonly Candidate[], dated: ReadonlyMap<number, Form>): Share[] | undefined {
  const width = sheet.headings.length;
  const dates = new Set(found.map(({ column }) => column));
  const isNumber = between(0, width).map(
    (column) => !dates.has(column) && !dated.has(column) && mostly(sampleOf(sheet, column), numeralOf),
  );
  const numbersIn = (from: number, to: number): number[] => between(from, to).filter((column) => isNumber[column]);
  const [start, end] = [found[0].column, found[found.length - 1].column];
  const areTogether = numbersIn(start, end).length === 0;
  const paired = areTogether && found.length < 200 ? pairedByName(sheet, found, numbersIn(0, width)) : undefined;
  if (paired) return paired;
  const trail = numbersIn(0, start).length > 0 && numbersIn(end, width).length === 0;
  const numbersOf = (k: number): number[] =>
    trail
      ? numbersIn(found[k - 1]?.column ?? 0, found[k].column)
      : numbersIn(found[k].column, found[k + 1]?.column ?? width);
  const candidates = found.filter((own, k) => {
    if (own.isAlike) return numbersOf(k).length > 0 || !(found[k + (trail ? -1 : 1)]?.isAlike ?? true);
    const before = k > 0 ? numbersOf(k - 1) : undefined;
    if (before?.length === 0 || numbersOf(k).length === 0 || !datesThem(sheet, own, numbersOf(k))) return false;
    return !(before && before.length >= 4 && endsTheBar(sheet, found[k - 1], own));
  });
  // Text before the first dates, such as a ticker, stands likewise before the others.
  const startOf = (k: number): number => {
    if (k === 0 || k === candidates.length) return k === 0 ? 0 : width;
    if (trail) return candidates[k - 1].column + 1;
    let from = candidates[k].column;
    while (candidates[k].column - from < start && !isNumber[from - 1] && !dates.has(from - 1)) from--;
    return from;
  };
  return candidates.map((own, k) => [own, between(startOf(k), startOf(k + 1))]);
}

/** Rows that are several assets already, and have a copy of their date, are one table. */
function isStacked(sheet: Sheet, owners: readonly Candidate[]): boolean {
  const varies = (column: number): boolean => new Set(sampledRows(sheet).map((cells) => cells[column])).size > 1;
  const names = (column: number): boolean =>
    IDENTIFIER.test(sheet.letters[column].at(-1) ?? '') &&
    !sampleOf(sheet, column).some((cell) => /\d[.,]\d/.test(cell)) &&
    varies(column);
  return [...sheet.headings.keys()].some(names) && agree(sheet, owners);
}

/** A column such as Value Date dates no block by its name, but one that stands before numbers and moves daily might. */
function noteOnOtherDates(sheet: Sheet, first: number, dated: ReadonlyMap<number, Form>): string[] {
  const [own, ...others] = [first, ...dated.keys()].map((column) => ({
    column,
    form: dated.get(column) ?? written,
    isAlike: false,
  }));
  const other = others.find(
    (each) =>
      first >= 0 &&
      each.column > first + 1 &&
      each.column + 1 < sheet.headings.length &&
      sheet.header.length > 0 &&
      mostly(sampleOf(sheet, each.column + 1), numeralOf) &&
      datesThem(sheet, each, [each.column + 1]) &&
      !agree(sheet, [own, each]),
  );
  if (!other) return [];
  const [dates, second, numbers] = [first, other.column, other.column + 1].map((column) => show(nameOf(sheet, column)));
  return [
    `Took every column on the dates in ${dates}. If ${numbers} belongs to those in ${second}, head that column Date too.`,
  ];
}

/** A sheet's panels, from left to right, and what to say of them. */
export function panelsOf(sheet: Sheet, options: ReadOptions): { panels: Panel[]; notes: string[] } {
  const columns = [...sheet.headings.keys()];
  const dated = options.dateColumn === 'none' ? new Map<number, Form>() : datedColumns(sheet);
  const calendar = findCalendar(sheet, options, dated);
  const whole = { panels: [{ calendar, columns }], notes: [] };
  const first = calendar?.columns[0] ?? -1;
  const candidates = dated.has(first) ? candidatesBeside(sheet, first, dated) : [];
  if (candidates.length < 2) return { ...whole, notes: noteOnOtherDates(sheet, first, dated) };
  if (options.dateColumn !== undefined) {
    const alike = candidates.filter(({ isAlike }) => isAlike);
    const others = alike.map(({ column }) => column).filter((column) => column !== first);
    const note = `Took every column on the dates in ${show(nameOf(sheet, first))}, as asked, though ${listed(sheet, others)} has other dates. To read each block on its own, leave out ${option('dateColumn')}.`;
    return agree(sheet, alike) ? whole : { ...whole, notes: [note] };
  }
  const shares = sharesOf(sheet, candidates, dated) ?? [];
  const owners = shares.map(([owner]) => owner);
  if (shares.length < 2 || isStacked(sheet, owners)) return whole;
  return {
    panels: shares.map(([{ column, form }, own]) => ({
      calendar: inOneColumn(sheet, column, form, own),
      columns: own,
    })),
    notes: [`The file has ${shares.length} blocks of columns side by side, and each was read on its own dates.`],
  };
}
