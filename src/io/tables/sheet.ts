// A table's headings, and a sample of its rows.

import { datePartsOf } from '../cells/dates.js';
import type { Row } from '../cells/lines.js';
import { isMissing, isNumeral } from '../cells/numbers.js';
import type { Headings } from './headings.js';

export interface Sheet extends Headings {
  separator: string;
  /** The headings, as `lettersOf` gives them. */
  letters: string[][];
  /** How a message names a row: by its line in a file, or by its index in a list. */
  counts: 'line' | 'index';
  /** The row on a line or at an index. It is looked up afresh, so this is for messages. */
  cellsAt(line: number): string[];
  /** The table's first rows. */
  head: Row[];
  /** Rows from all through the rest of the file, which may be of other tables. Most files never need them. */
  spread(): string[][];
  /** What `sampleOf` has given, by column. */
  samples: string[][];
  notes: string[];
}

const USUAL_VALUE = /^(?:\d{4}-\d\d-\d\d|-?\d{1,20}(?:\.\d{1,20})?)$/;

export const isValue = (cell: string): boolean =>
  USUAL_VALUE.test(cell) || datePartsOf(cell) !== undefined || isNumeral(cell);

export const isSameRow = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((cell, j) => j >= b.length || cell.toLowerCase() === b[j].toLowerCase());

export function lettersOf(heading: string): string {
  const start = heading.slice(0, 200);
  // The tables of Unicode take long to load.
  if (/^[ -~]*$/.test(start)) return start.toLowerCase().replace(/[^a-z]/g, '');
  return start
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .toLowerCase()
    .replace(/\P{L}/gu, '');
}

/** A column's cells that are not missing: from the table's head, and from further on if that has few. */
export function sampleOf(sheet: Sheet, column: number): string[] {
  return (sheet.samples[column] ??= sampled(sheet, column));
}

const presentIn = (rows: readonly string[][], column: number): string[] =>
  rows.map((cells) => cells[column] ?? '').filter((cell) => !isMissing(cell));

function sampled({ head, spread }: Sheet, column: number): string[] {
  const early = presentIn(
    head.map(({ cells }) => cells),
    column,
  );
  return early.length >= 0.5 * head.length ? early : [...early, ...presentIn(spread(), column)];
}

/** Some of a column's cells in the order of the file, none of them twice. */
export function runOf({ head, spread }: Sheet, column: number): string[] {
  const early = presentIn(
    head.map(({ cells }) => cells),
    column,
  );
  const later = early.length > 3 ? [] : presentIn(spread(), column);
  return later.length <= early.length ? early : later;
}

export function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  let [passed, failed] = [0, 0];
  const [enough, tooMany] = [0.6 * cells.length, 0.4 * cells.length];
  for (let i = 0; i < cells.length && passed <= enough && failed < tooMany; i++) {
    if (test(cells[i])) passed++;
    else failed++;
  }
  return passed > enough;
}

export const cellAt = (sheet: Sheet, line: number, column: number): string => sheet.cellsAt(line)[column] ?? '';
