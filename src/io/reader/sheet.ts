// From text to a table: its separator, its header, and the rows between any titles and notes.

import Papa from 'papaparse';
import { QuantailError, show } from '../../errors.js';
import { datePartsOf, splitTime } from './dates.js';
import { decode } from './decode.js';
import { isMissing, numeralOf, tidy } from './numbers.js';
import { count, option, type ReadOptions, refusal } from './options.js';

export interface Row {
  /** In the file, from 1. */
  line: number;
  cells: string[];
}

export interface Sheet {
  separator: string;
  /** For each column, its cells in the header's rows. */
  headings: string[][];
  /** From the first row of data on, without blank rows. */
  rows: Row[];
  notes: string[];
}

const SEPARATORS = [';', '\t', '|', ',', ' '];
const SAMPLE_LINES = 400;
const MAX_HEADER_ROWS = 3;

function split(text: string, separator: string, firstLine: number): Row[] {
  const parse = (part: string): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(part, { delimiter: separator, newline: '\n' });
  // Only a quote that opens its cell counts as one, so padding before it must go.
  const prepared =
    separator === ' '
      ? text.replace(/^ +/gm, '').replace(/ +/g, ' ')
      : text.replace(/ +"?/g, (run, at: number) => (run.endsWith('"') && text[at - 1] === separator ? '"' : run));
  const whole = parse(prepared);
  // A stray quote would swallow the lines after it; then each line stands alone.
  const records =
    whole.errors.length === 0 ? whole.data : prepared.split('\n').map((line) => parse(line).data[0] ?? []);
  let line = firstLine;
  const rows = records.map((cells) => {
    const row = { line, cells: cells.map(tidy) };
    line += cells.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    while (row.cells.at(-1) === '') row.cells.pop();
    return row;
  });
  return rows.filter(({ cells }) => cells.length > 0);
}

const isValue = (cell: string): boolean => numeralOf(cell) !== undefined || datePartsOf(cell) !== undefined;

/** The share of the digits that end up in cells that are numbers, dates or times. */
function merit(rows: readonly Row[]): number {
  let [understood, all] = [0, 1];
  for (const cell of rows.flatMap(({ cells }) => cells)) {
    const digits = cell.replace(/\D/g, '').length;
    all += digits;
    if (isValue(cell) || splitTime(cell).rest === '') understood += digits;
  }
  return understood / all;
}

function chooseSeparator(text: string): string {
  const sample = text.slice(0, 2_000_000).split('\n', SAMPLE_LINES).join('\n');
  const scored = SEPARATORS.map((separator) => {
    const rows = split(sample, separator, 1);
    const first = rows.findIndex(({ cells }) => cells.some(isValue));
    const widths = [rows[first - 1], rows[first]].map((row) => row?.cells.length ?? 0);
    // "1,25" is one number or two; a header of two names says two. Spaces occur in dates, so they come last.
    const bonus = separator === ' ' ? -0.02 : widths[0] > 1 && widths[0] === widths[1] ? 0.01 : 0;
    return { separator, score: merit(rows) + bonus };
  });
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).separator;
}

/** Where each row has its dates (d), numbers (n) and other text (t). */
function patternOf({ cells }: Row): string[] {
  return cells.map((cell) => (datePartsOf(cell) ? 'd' : numeralOf(cell) ? 'n' : cell === '' ? '' : 't'));
}

/** The first row of the kind that most rows are: with a date where they have one, or else numbers. */
function firstDataRow(rows: readonly Row[]): number {
  const patterns = rows.slice(0, SAMPLE_LINES).map(patternOf);
  const usual = (kind: string): number[] => {
    const counts: number[] = [];
    for (const pattern of patterns)
      pattern.forEach((each, j) => (counts[j] = (counts[j] ?? 0) + Number(each === kind)));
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

export function openSheet(input: string | Uint8Array | ArrayBuffer, options: ReadOptions): Sheet {
  const notes: string[] = [];
  let skipped = options.skipLines ?? 0;
  let text = decode(input, options.encoding, notes);
  if (skipped > 0) text = text.split('\n').slice(skipped).join('\n');
  const declared = /^"?sep=(.)"?\W*?\n/i.exec(text);
  if (declared) [text, skipped] = [text.slice(declared[0].length), skipped + 1];
  if (text.trim() === '') throw refusal('The file is empty.');
  if (options.separator !== undefined && !/^[^"\n\r]$/.test(options.separator)) {
    throw new QuantailError(
      'INVALID_OPTION',
      `${option('separator')} must be one character; got ${show(options.separator)}.`,
    );
  }

  const separator = options.separator ?? declared?.[1] ?? chooseSeparator(text);
  const all = split(text, separator, skipped + 1);
  const first = firstDataRow(all);
  if (first < 0) {
    throw refusal(
      `No rows of dates or numbers were found; the file begins ${show(text.trim().slice(0, 60))}. If it is a table, set ${option('separator')} or ${option('skipLines')}.`,
    );
  }
  const rows = all.slice(first);
  const widths = rows
    .slice(0, SAMPLE_LINES)
    .map(({ cells }) => cells.length)
    .sort((a, b) => a - b);
  const header = headerRows(all.slice(0, first), widths[widths.length >> 1]);
  if (first > header.length) notes.push(`Skipped ${count(first - header.length, 'line')} above the table.`);

  const named = Math.max(0, ...header.map(({ cells }) => cells.length));
  // R writes no name over its row labels.
  const labelled =
    named > 0 &&
    widths[widths.length >> 1] === named + 1 &&
    !header[0].cells.some((cell) => /^(date|datum|time)/i.test(cell)) &&
    datePartsOf(rows[0].cells[0]) !== undefined;
  const width = named > 0 ? named + Number(labelled) : widths[widths.length >> 1];
  const overfull = rows.find(
    ({ cells }) => cells.slice(width).some((cell) => !isMissing(cell)) && cells.slice(0, width).some(isValue),
  );
  if (overfull) {
    throw refusal(
      `Line ${overfull.line} has ${overfull.cells.length} cells, but the table has ${count(width, 'column')}. A number with a comma in it needs quotes; or set ${option('separator')}.`,
    );
  }
  const headings = Array.from({ length: width }, (_, j) =>
    header.map(({ cells }) => cells[j - Number(labelled)]).filter(Boolean),
  );
  return { separator, headings, rows, notes };
}
