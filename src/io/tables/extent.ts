// Where the first table of a file ends. Blank lines, titles and headers part the rows into blocks. A block carries on
// the table unless it has another header, goes over the same dates again, or has rows of another length of time.

import { DAY } from '../../contract/period.js';
import type { ReadOptions } from '../options.js';
import type { LabelColumn } from './kept.js';
import { gather, median, type Rows, select } from './rows.js';
import { isUnbroken, KIND, rowsUpTo, type Scan } from './scan.js';

/** Judging a block takes a pass over the table, so only so many are. Repeated dates give the rest away. */
const MAX_JUDGED = 100;
/** Fewer rows than this tell nothing of their spacing. */
const TELLING = 5;
const FORTNIGHT = 14 * DAY;

/** Fewer rows than this are too few for any model. */
export const SHORT_TABLE = 30;

export const isPreamble = (rows: number, laterRows: number): boolean =>
  rows < SHORT_TABLE && laterRows >= Math.max(SHORT_TABLE, 3 * rows);

export interface Extent {
  /** The first row that is not the table's. */
  end: number;
  /** Rows that follow a repeated header. */
  seams: number[];
}

/** What lies between two blocks. */
interface Break {
  /** The first row after the earlier block, and the first of the later. */
  from: number;
  to: number;
  blank: boolean;
  title: boolean;
  header: boolean;
  foreign: boolean;
}

const isData = (kind: number): boolean => kind <= KIND.overfull;

function* breaksOf({ lines, kinds }: Scan): Generator<Break> {
  for (let from = 1; from < kinds.length; from++) {
    if (isData(kinds[from]) && lines[from] === lines[from - 1] + 1) continue;
    let to = from;
    while (to < kinds.length && !isData(kinds[to])) to++;
    if (to === kinds.length) return;
    const between = kinds.subarray(from, to);
    const blank = lines[to] - lines[from - 1] > to - from + 1;
    const title = between.includes(KIND.text) || between.includes(KIND.labelled);
    const header = between.includes(KIND.sameHeader);
    const strays = between.indexOf(KIND.stray);
    const otherDates = strays > 0 && between.lastIndexOf(KIND.stray) > strays && between[0] !== KIND.bare;
    const foreign = between.includes(KIND.otherHeader) || otherDates;
    if (blank || title || header || foreign) yield { from, to, blank, title, header, foreign };
    from = to;
  }
}

interface Span {
  rows: Rows;
  earliest: number;
  latest: number;
  /** The usual time between rows. */
  step: number;
  inOrder: boolean;
}

function spanOf(rows: Rows, times: Float64Array): Span {
  const own = gather(rows, (row) => times[row]);
  const steps = own.subarray(1).map((time, i) => time - own[i]);
  return {
    rows,
    earliest: own.reduce((a, b) => Math.min(a, b), Infinity),
    latest: own.reduce((a, b) => Math.max(a, b), -Infinity),
    step: median(steps.map(Math.abs)),
    inOrder: steps.every((step) => step >= 0) || steps.every((step) => step <= 0),
  };
}

function startsAnother(gap: Break, table: Span, block: Span, times: Float64Array, options: ReadOptions): boolean {
  const within = ({ rows }: Span, { earliest, latest }: Span): number =>
    select(rows, (row) => times[row] >= earliest && times[row] <= latest).length / rows.length;
  const [inside, around] = [within(block, table), within(table, block)];
  const headed = gap.title && gap.header;
  if (inside > 0 && around > 0) {
    const mayRepeat = options.duplicates !== undefined && !gap.title;
    return block.inOrder && !mayRepeat && (headed || Math.max(inside, around) >= 0.5);
  }
  const ratio = block.step / table.step;
  if (Math.min(table.rows.length, block.rows.length) >= TELLING && table.step > 0 && block.step > 0)
    if (ratio > 3 || ratio < 1 / 3) return true;
  const apart = Math.max(block.earliest - table.latest, table.earliest - block.latest);
  return headed && apart > Math.max(FORTNIGHT, 2 * table.step);
}

export function extentOf(scan: Scan, labels: readonly LabelColumn[], options: ReadOptions): Extent {
  const { kinds, dates } = scan;
  const seams: number[] = [];
  if (isUnbroken(scan)) return { end: kinds.length, seams };
  const data = rowsUpTo(scan, kinds.length, KIND.overfull);
  let times: Float64Array | undefined;
  let [judged, before] = [0, 0];
  const breaks = breaksOf(scan);
  for (let next = breaks.next(); !next.done;) {
    const gap = next.value;
    next = breaks.next();
    if (gap.foreign || (!dates && gap.header && (gap.blank || gap.title))) return { end: gap.from, seams };
    while (data[before] < gap.to) before++;
    let after = before;
    while (after < data.length && (next.done || data[after] < next.value.from)) after++;
    const isOtherAsset = labels.some(({ ids }) => ids[gap.to] !== ids[data[0]] && ids[gap.to] === ids[data[after - 1]]);
    const isSlight = after - before < 3 && !gap.title && !gap.header;
    if (dates && before > 0 && !isOtherAsset && !isSlight && judged++ < MAX_JUDGED) {
      const known = (times ??= dates.likeliest(data, options.dateOrder).times);
      const [table, block] = [data.subarray(0, before), data.subarray(before, after)].map((rows) =>
        spanOf(rows, known),
      );
      if (startsAnother(gap, table, block, known, options)) return { end: gap.from, seams };
    }
    if (gap.header) seams.push(gap.to);
  }
  // What follows the last data is another table or a footer, unless it adjoins them like a mistyped date.
  let end = kinds.length;
  while (end > 0 && !isData(kinds[end - 1]) && (kinds[end - 1] !== KIND.bare || !dates)) end--;
  while (kinds[end] === KIND.stray && scan.lines[end] === scan.lines[end - 1] + 1) end++;
  return { end, seams };
}

export interface LaterTable {
  /** The line of its title or header. */
  line: number;
  rows: number;
  /** Of those, how many begin with a date or a digit. */
  dated: number;
}

/** The runs of rows with numbers after the first table. */
export function laterTables({ lines, kinds }: Scan, end: number): LaterTable[] {
  const tables: LaterTable[] = [];
  let current = { line: lines[end], rows: 0, dated: 0 };
  const close = (): void => {
    if (current.rows >= 3) tables.push(current);
  };
  for (let row = end; row < kinds.length; row++) {
    const hasNumbers = kinds[row] <= KIND.labelled;
    if (!hasNumbers && current.rows > 0) {
      close();
      current = { line: lines[row], rows: 0, dated: 0 };
    }
    current.rows += Number(hasNumbers);
    current.dated += Number(kinds[row] <= KIND.stray);
  }
  close();
  return tables;
}
