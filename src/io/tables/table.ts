// A file's first table: its rows of data, checked, with their times.

import { show, some } from '../../errors.js';
import { count, type DateOrder, option, type ReadOptions, refusal } from '../options.js';
import type { Calendar } from './calendar.js';
import { extentOf, isPreamble, type LaterTable, laterTables, SHORT_TABLE } from './extent.js';
import type { LabelColumn } from './kept.js';
import { allRows, type Rows, select } from './rows.js';
import { firstOfKind, KIND, rowsUpTo, type Scan } from './scan.js';
import { cellAt, type Sheet } from './sheet.js';

export interface Table {
  /** In the order of the file. */
  rows: Rows;
  /** By row, as are the next two. */
  lines: Uint32Array;
  counts: Sheet['counts'];
  /** Milliseconds since 1970 on the written clock, and the minutes by which that is ahead of UTC. */
  clock: { times: Float64Array; offsets: Int16Array; order?: DateOrder } | undefined;
  labels: readonly LabelColumn[];
  /** Rows that follow a repeated header. */
  seams: number[];
  notes: string[];
}

/** The line on which the real table begins, if the first is a preamble. Refuses where either could be meant. */
function tableToPrefer(
  sheet: Sheet,
  scan: Scan,
  length: number,
  later: readonly LaterTable[],
  mayPassOver: boolean,
): number | undefined {
  const size = ({ rows, dated }: LaterTable): number => (length < SHORT_TABLE ? rows : dated);
  const longest = later.reduce((a, b) => (size(b) > size(a) ? b : a), later[0]);
  if (!longest || size(longest) <= 1.1 * length + 2) return undefined;
  if (mayPassOver && isPreamble(length, longest.rows)) return longest.line;
  throw refusal(
    `The file has several tables: ${count(length, 'row')} from line ${scan.lines[0]}, and ${longest.rows} from line ${longest.line}. Set ${option('skipLines')} to ${(sheet.header[0] ?? sheet.head[0]).line - 1} for the first, or to ${longest.line - 1} for that one.`,
  );
}

function checkRows(sheet: Sheet, calendar: Calendar | undefined, scan: Scan, end: number): void {
  const { lines } = scan;
  const overfull = firstOfKind(scan, end, KIND.overfull, KIND.overfull);
  if (overfull >= 0) {
    const cells = sheet.cellsAt(lines[overfull]);
    throw refusal(
      `Line ${lines[overfull]} has ${cells.length} cells, but the table has ${count(sheet.headings.length, 'column')}. A number with a comma in it needs quotes; or set ${option('separator')}.`,
    );
  }
  const undated = firstOfKind(scan, end, KIND.stray, KIND.labelled);
  if (!calendar || undated < 0) return;
  const cell = cellAt(sheet, lines[undated], calendar.columns[0]);
  throw refusal(
    `Line ${lines[undated]} has numbers, but ${cell === '' ? 'no date' : `${show(cell)} is no date`} in ${show(calendar.name)}. Correct it, or name another column in ${option('dateColumn')}.`,
  );
}

function notesOnTheRest({ lines, kinds, dates }: Scan, end: number, later: readonly LaterTable[]): string[] {
  const notes: string[] = [];
  const last = later.length > 0 ? end : kinds.length;
  const skipped = select(allRows(last), (row) => row >= end || (dates !== undefined && kinds[row] > KIND.bare));
  if (skipped.length > 0) {
    const which = dates ? `without a date: ${some(skipped, 5, (row) => String(lines[row]))}` : 'below the table';
    notes.push(`Skipped ${count(skipped.length, 'line')} ${which}.`);
  }
  if (later.length > 0) {
    notes.push(
      `Read only the first table, which ends on line ${lines[end - 1]}. For ${later.length > 1 ? 'another' : 'the other'}, set ${option('skipLines')} to ${some(later, 5, ({ line }) => String(line - 1))}.`,
    );
  }
  return notes;
}

/** The table, or the line from which the file should be read instead. */
export function tableOf(
  sheet: Sheet,
  calendar: Calendar | undefined,
  scan: Scan,
  labels: readonly LabelColumn[],
  options: ReadOptions,
  mayPassOver: boolean,
): Table | number {
  const { lines, kinds, dates } = scan;
  const { end, seams } = extentOf(scan, labels, options);
  const rows = dates ? rowsUpTo(scan, end, KIND.bare) : allRows(end);
  const later = laterTables(scan, end);
  const preferred =
    options.skipLines === undefined ? tableToPrefer(sheet, scan, rows.length, later, mayPassOver) : undefined;
  if (preferred !== undefined) return preferred;
  checkRows(sheet, calendar, scan, rows.length > 0 ? end : kinds.length);
  const notes = rows.length < kinds.length ? notesOnTheRest(scan, end, later) : [];
  if (!dates || !calendar) return { rows, lines, counts: sheet.counts, clock: undefined, labels, seams, notes };
  const context = {
    restarts: (earlier: number, row: number) =>
      labels.length > 0 &&
      labels.some(
        ({ ids }) => ids[earlier] !== ids[row] && ids[row] === ids[row + 1] && ids[earlier] === ids[earlier - 1],
      ),
    quote: (row: number) => ({
      place: `${sheet.counts} ${lines[row]}`,
      cell: calendar.columns.map((column) => cellAt(sheet, lines[row], column)).join(' '),
    }),
  };
  const clock = dates.settle(rows, options.dateOrder, context, notes);
  return { rows, lines, counts: sheet.counts, clock: { ...clock, offsets: dates.offsets }, labels, seams, notes };
}
