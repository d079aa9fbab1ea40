// The one pass over a file: what kind of row each is, its date, and its cells in the columns that are kept.

import type { PlainRows } from '../../kernel/plain-rows.js';
import { isMissing, numeralOf, tidy, tidyRow } from '../cells/numbers.js';
import type { LabelColumn, NumberColumn } from './kept.js';
import { DATE, NEVER, PREFERENCES } from './names.js';
import type { Panel } from './panels.js';
import { allRows, countUp, type Rows, select } from './rows.js';
import { isSameRow, lettersOf, type Sheet } from './sheet.js';
import { WrittenDates } from './written-dates.js';

export const KIND = {
  data: 0,
  /** Data with more cells than the table has columns. */
  overfull: 1,
  /** A date and nothing else, or a word for a missing value in a file without dates. */
  bare: 2,
  /** Numbers behind a cell that begins with a digit but is no date. */
  stray: 3,
  /** Numbers behind a word or an empty cell, such as a total. */
  labelled: 4,
  text: 5,
  sameHeader: 6,
  otherHeader: 7,
} as const;

/** Every row that is not blank, from the first row of data to the end of the file. */
export interface Scan {
  lines: Uint32Array;
  kinds: Uint8Array;
  dates: WrittenDates | undefined;
}

/** The first row before `end` that is of a kind from `least` to `most`, or -1. */
export function firstOfKind({ kinds }: Scan, end: number, least: number, most: number = KIND.otherHeader): number {
  const own = kinds.subarray(0, end);
  let first = end;
  for (let kind = least; kind <= most; kind++) if (own.includes(kind)) first = Math.min(first, own.indexOf(kind));
  return first < end ? first : -1;
}

/** The rows before `end` whose kind is at most `most`. */
export function rowsUpTo(scan: Scan, end: number, most: number): Rows {
  const all = allRows(end);
  return firstOfKind(scan, end, most + 1) < 0 ? all : select(all, (row) => scan.kinds[row] <= most);
}

/** Whether there is nothing but data, on consecutive lines, as in most files. */
export function isUnbroken(scan: Scan): boolean {
  const { lines } = scan;
  return lines[lines.length - 1] - lines[0] === lines.length - 1 && firstOfKind(scan, lines.length, KIND.bare) < 0;
}

/** What is kept of one panel. */
export interface Kept {
  panel: Panel;
  numbers: readonly NumberColumn[];
  labels: readonly LabelColumn[];
}

const NO_VALUE = /^(\W*|#?n\W?[ad]\W*|na[nt]|null|none|nil|missing|#.*|.*(closed|holiday).*)$/i;

/** A row's cells in one panel. */
type View = (cells: string[]) => string[];

/** Tells apart the rows that are not data. */
function classifier(
  sheet: Sheet,
  { calendar, columns }: Panel,
  own: View,
): (cells: string[], afterBreak: boolean) => number {
  const lead = calendar ? columns.indexOf(calendar.columns[0]) : 0;
  const header = sheet.header
    .map(({ cells }) => ({ cells: tidyRow(own(cells)) }))
    .filter(({ cells }) => cells.length > 0);
  const namesColumns = (cells: string[]): boolean =>
    cells.some((cell) => [NEVER, ...PREFERENCES].some((pattern) => pattern.test(lettersOf(cell))));
  const namesDates = (cell: string): boolean =>
    header.some(({ cells }) => cells[lead] === cell) || (cell.length < 20 && DATE.test(lettersOf(cell)));
  const leadsWithText = isMissing(sheet.head[0].cells[0]) || /^\p{L}/u.test(sheet.head[0].cells[0]);
  return (cells, afterBreak) => {
    const isHeader = (row: { cells: string[] }): boolean =>
      cells.length >= Math.min(2, row.cells.length) && isSameRow(cells, row.cells);
    if (header.some(isHeader)) return KIND.sameHeader;
    const first = cells[lead] ?? '';
    const hasNumbers = cells.some((cell, j) => (!calendar || j !== lead) && numeralOf(cell));
    if (calendar) {
      const wide = cells.length > 1;
      if (wide && namesDates(first) && (first !== '' || !hasNumbers)) return KIND.otherHeader;
      if (wide && afterBreak && first === '' && !hasNumbers) return KIND.otherHeader;
      if (hasNumbers) return /^\d/.test(first) ? KIND.stray : KIND.labelled;
      return wide && afterBreak && cells.length === columns.length && namesColumns(cells)
        ? KIND.otherHeader
        : KIND.text;
    }
    if (hasNumbers) return leadsWithText || !/^\p{L}/u.test(first) ? KIND.data : KIND.labelled;
    if (cells.every((cell) => NO_VALUE.test(cell))) return KIND.bare;
    const words = cells.filter((cell) => !NO_VALUE.test(cell));
    return afterBreak || words.length > 1 || namesColumns(cells) ? KIND.otherHeader : KIND.text;
  };
}

/** Takes the file's rows in their order, and gives a panel's. */
export interface Scanner {
  visit(raw: string[], line: number): true;
  /** Takes so many of the rows that the kernel has read, which begin on a line. They are all data. */
  take(plain: PlainRows, from: number, count: number, line: number): void;
  end(): Scan;
}

export function scanner(sheet: Sheet, capacity: number, { panel, numbers, labels }: Kept): Scanner {
  const { calendar, columns } = panel;
  const lines = new Uint32Array(capacity);
  const kinds = new Uint8Array(capacity);
  const dates = calendar && new WrittenDates(capacity);
  const width = sheet.headings.length;
  const isWhole = columns.length === width;
  const own: View = isWhole ? (cells) => cells : (cells) => columns.map((column) => cells[column] ?? '');
  const classify = classifier(sheet, panel, own);
  const dateCells = calendar?.columns.length ?? 0;
  let row = 0;
  // Whether the rows since the last blank line are all text.
  let inTitle = false;
  const visit = (raw: string[], line: number): true => {
    if (raw.length === 1 && raw[0] === '') return true;
    const parts = calendar?.partsOf(raw);
    // A block that is shorter than its neighbours is padded.
    if (!parts && !isWhole && own(raw).every((cell) => NO_VALUE.test(tidy(cell)))) return true;
    let hasNumber = false;
    for (const kept of numbers) hasNumber = kept.set(row, raw[kept.column]) || hasNumber;
    let kind: number = KIND.data;
    if (parts) {
      dates?.set(row, parts);
      if (!hasNumber && own(raw).filter((cell) => cell.trim()).length <= dateCells) kind = KIND.bare;
    } else if (calendar || !hasNumber || width > 1) {
      const cells = tidyRow(own(raw));
      if (cells.length === 0) return true;
      kind = classify(cells, row > 0 && (line > lines[row - 1] + 1 || inTitle));
    }
    if (kind === KIND.data && raw.length > width && raw.slice(width).some((cell) => !isMissing(tidy(cell))))
      kind = KIND.overfull;
    if (kind <= KIND.labelled) for (const kept of labels) kept.set(row, raw[kept.column]);
    inTitle = kind === KIND.text && (inTitle || line > lines[row - 1] + 1);
    lines[row] = line;
    kinds[row++] = kind;
    return true;
  };
  const take: Scanner['take'] = (plain, from, count, line) => {
    dates?.setRun(row, plain, from, from + count);
    numbers.forEach((kept, k) => kept.setRun(row, plain.columns[k], from, from + count));
    labels.forEach((kept, k) => {
      for (let i = 0; i < count; i++) kept.set(row + i, plain.labels[k](from + i));
    });
    countUp(lines.subarray(row, row + count), line);
    row += count;
    inTitle = false;
  };
  return { visit, take, end: () => ({ lines: lines.subarray(0, row), kinds: kinds.subarray(0, row), dates }) };
}
