// The layout of a table in text, from its first rows: its separator, its header, and where its data begin.

import { QuantailError, show } from '../../errors.js';
import { datePartsOf, splitTime } from '../cells/dates.js';
import { Lines, type Row } from '../cells/lines.js';
import { isNumeral } from '../cells/numbers.js';
import { checkLimit } from '../limits.js';
import { count, option, refusal } from '../options.js';
import { headingsOf } from './headings.js';
import { isSameRow, isValue, lettersOf, type Sheet } from './sheet.js';

export interface TextSheet extends Sheet {
  /** From the first row of data on. */
  body: Lines;
}

const SEPARATORS = [';', '\t', '|', ',', ' '];
const USUAL_ROW = /^\d{4}-\d\d-\d\d,[-\d.,]*$/;
/** What programs write in an empty cell. */
const GAP = /^(|#N\/A.*|N\/?A|Na[NT]|nan|null)$/;
const SAMPLE_ROWS = 400;
const SAMPLE_CELLS = 20_000;
const MAX_HEADER_ROWS = 3;

/** The share of the digits that end up in cells that are numbers, dates or times. */
function merit(rows: readonly Row[]): number {
  let [understood, all] = [0, 1];
  for (const { cells } of rows) {
    for (const cell of cells) {
      const digits = cell.replace(/\D+/g, '').length;
      all += digits;
      if (digits > 0 && !cell.endsWith(',') && (isValue(cell) || splitTime(cell).rest === '')) understood += digits;
    }
  }
  return understood / all;
}

function chooseSeparator({ text }: Lines): string {
  const start = text.search(/\S/);
  const lines = text.slice(start, start + 4_000_000).split('\n', SAMPLE_ROWS);
  // The usual download needs no trial, which would take a quarter of the time for a folder of them.
  if (lines.length > 12 && lines.slice(1, -1).every((line) => USUAL_ROW.test(line))) return ',';
  let size = 0;
  const sample = new Lines(lines.filter((line, i) => (size += line.length) < 100_000 || i < 12).join('\n'));
  // All that do not occur leave the lines whole, so the first stands for them.
  const absent = SEPARATORS.find((separator) => !sample.text.includes(separator));
  const rivals = SEPARATORS.filter((separator) => separator === absent || sample.text.includes(separator));
  // Spaces occur in dates, so they come last.
  const bestBonus = (separator: string): number => (separator === ' ' ? -0.02 : separator === absent ? 0 : 0.01);
  const scores = rivals.map(() => -Infinity);
  for (const separator of rivals.toSorted((a, b) => bestBonus(b) - bestBonus(a))) {
    // Merit is below 1, so no more can win.
    if (Math.max(...scores) >= 1 + bestBonus(separator)) break;
    const rows = sample.head(separator, SAMPLE_ROWS, Infinity);
    const first = rows.findIndex(({ cells }) => cells.some(isValue));
    const widths = [rows[first - 1], rows[first]].map((row) => row?.cells.length ?? 0);
    // "1,25" is one number or two; a header of two names says two.
    const hasBonus = separator === ' ' || (widths[0] > 1 && widths[0] === widths[1]);
    scores[rivals.indexOf(separator)] = merit(rows) + (hasBonus ? bestBonus(separator) : 0);
  }
  return rivals[scores.indexOf(Math.max(...scores))];
}

const kindOf = (cell: string): string => (datePartsOf(cell) ? 'd' : isNumeral(cell) ? 'n' : GAP.test(cell) ? '' : 't');

/** Where each row has its dates (d), numbers (n) and other text (t). */
function patternOf({ cells }: Row): string[] {
  return cells.map(kindOf);
}

/** The first row of the kind that most rows are: with a date where they have one, or else numbers. */
function firstDataRow(rows: readonly Row[]): number {
  const patterns = rows.map(patternOf);
  const usual = (kind: string): number[] => {
    const counts: number[] = [];
    for (const pattern of patterns)
      for (let j = 0; j < pattern.length; j++) counts[j] = (counts[j] ?? 0) + (pattern[j] === kind ? 1 : 0);
    const most = counts.reduce((a, b) => Math.max(a, b), 1);
    return [...counts.keys()].filter((j) => counts[j] >= 0.5 * most && counts[j] >= 0.3 * patterns.length);
  };
  const [dates, numbers] = [usual('d'), usual('n')];
  const isData = (pattern: string[] | undefined): boolean =>
    pattern !== undefined &&
    (dates.length > 0 ? pattern[dates[0]] === 'd' : pattern.includes('n') && numbers.every((j) => pattern[j] !== 't'));
  const hasValues = (pattern: string[]): boolean => numbers.some((j) => pattern[j] === 'n');
  // A title can hold a date or a number, but then a header follows it.
  const isHeader = (i: number): boolean =>
    patterns[i]?.includes('t') && !isData(patterns[i]) && !patterns[i].includes('d');
  const named = (i: number): boolean =>
    isHeader(i) && rows[i].cells.some((cell) => /^(date|.*close|price|returns?)$/i.test(cell));
  let first = patterns.findIndex(
    (pattern, i) => isData(pattern) && !(isHeader(i + 1) && (!hasValues(pattern) || named(i + 1))),
  );
  // A mistyped date on the first row must be reported, not taken for a header.
  while (
    first > 1 &&
    dates.length > 0 &&
    hasValues(patterns[first - 1]) &&
    /^\d+\W\d+\W\d/.test(rows[first - 1].cells[dates[0]])
  )
    first--;
  // Of blocks side by side, another may begin higher up.
  const holdsDates = (j: number): boolean => patterns.filter((pattern) => pattern[j] === 'd').length > 3;
  for (let i = first - 1; i >= 0 && dates.length > 0 && !patterns[i][dates[0]]; i--) {
    if (patterns[i].includes('n') && patterns[i].some((kind, j) => kind === 'd' && holdsDates(j))) first = i;
    else if (patterns[i].includes('t')) break;
  }
  return first;
}

function headerRows(above: readonly Row[], width: number): Row[] {
  const header: Row[] = [];
  for (const row of above.slice(-MAX_HEADER_ROWS).reverse()) {
    const wide = row.cells.length >= Math.min(width, Math.max(2, width - 1));
    // pandas puts the date's name on a row of its own, below the others.
    if (!wide && (header.length > 0 || !/^(date|time)/i.test(row.cells[0]))) break;
    const complete = header.some(({ cells }) => cells.filter(Boolean).length >= width);
    if (complete && (width < 3 || row.cells.filter(Boolean).length < width - 1)) break;
    header.unshift(row);
  }
  return header;
}

/** The rows before any title or header that might open another table. */
function beforeOtherTables(rows: Row[], header: readonly Row[]): Row[] {
  const end = rows.findIndex(
    ({ line, cells }, i) =>
      i > 2 &&
      !cells.some(isValue) &&
      (line > rows[i - 1].line + 1 || new Set(cells.filter((cell) => /\p{L}/u.test(cell))).size > 1) &&
      !header.some((row) => isSameRow(cells, row.cells)),
  );
  return end < 0 ? rows : rows.slice(0, end);
}

/** That of most rows, or more if some go on to a shorter block with dates of its own. */
function widthOf(rows: readonly Row[]): number {
  const usual = Uint32Array.from(rows.map(({ cells }) => cells.length)).sort()[rows.length >> 1];
  const longer = rows.filter(({ cells }) => cells.length > usual + 1 && cells.slice(usual, -1).some(datePartsOf));
  return longer.length < 2 ? usual : Math.max(...longer.map(({ cells }) => cells.length));
}

export function checkSeparator(separator: string | undefined): void {
  if (separator === undefined || /^[^"\n\r]$/.test(separator)) return;
  throw new QuantailError('INVALID_OPTION', `${option('separator')} must be one character; got ${show(separator)}.`);
}

export function openSheet(all: Lines, given: string | undefined): TextSheet {
  const declared = /^"?sep=(.)"?\W*?\n/i.exec(all.text);
  const lines = declared ? all.from(all.firstLine + 1) : all;
  if (!/\S/.test(lines.text)) throw refusal('The file is empty.');
  checkSeparator(given);
  const separator = given ?? declared?.[1] ?? chooseSeparator(lines);
  const rows = lines.head(separator, SAMPLE_ROWS, 5 * SAMPLE_CELLS);
  for (const { cells } of rows) checkLimit('columns', cells.length);
  const first = firstDataRow(rows);
  if (first < 0) {
    throw refusal(
      `No rows of dates or numbers were found; the file begins ${show(lines.text.trimStart().slice(0, 60))}. If it is a table, set ${option('separator')} or ${option('skipLines')}.`,
    );
  }
  const above = rows.slice(0, first).filter(({ cells }) => !cells.every((cell) => GAP.test(cell)));
  const header = headerRows(above, widthOf(beforeOtherTables(rows.slice(first), [])));
  const head = beforeOtherTables(rows.slice(first), header);
  const named = Math.max(0, ...header.map(({ cells }) => cells.length));
  // R writes no name over its row labels.
  const labelled =
    named > 0 &&
    widthOf(head) === named + 1 &&
    !header[0].cells.some((cell) => /^(date|datum|time)/i.test(cell)) &&
    datePartsOf(head[0].cells[0]) !== undefined;
  const width = named > 0 ? named + Number(labelled) : widthOf(head);
  const body = lines.from(head[0].line);
  const headed = headingsOf(above, header, head, width, Number(labelled));
  const spreadRows = Math.max(12, Math.min(SAMPLE_ROWS, Math.floor((5 * SAMPLE_CELLS) / width)));
  let spread: string[][] | undefined;
  const skipped = first - headed.header.length;
  return {
    separator,
    ...headed,
    letters: headed.headings.map((cells) => cells.map(lettersOf)),
    body,
    counts: 'line',
    cellsAt: (line) => body.from(line).head(separator, 1, 1)[0]?.cells ?? [],
    head,
    samples: [],
    spread: () => (spread ??= body.spread(separator, spreadRows)),
    notes: skipped > 0 ? [`Skipped ${count(skipped, 'line')} above the table.`] : [],
  };
}
