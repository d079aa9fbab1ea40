// Text as rows of cells, a small piece at a time, so that no more than a piece is ever split up.

import Papa from 'papaparse';
import { checkLimit, isWithinLimit } from '../limits.js';
import { tidyRow } from './numbers.js';

export interface Row {
  /** In the file, from 1. */
  line: number;
  cells: string[];
}

/** Reads whole lines by other means and gives their number, or else reads nothing and gives 0. */
export type Bulk = (text: string, firstLine: number) => number;

/** How much text is offered at once to be read in bulk. */
const STRETCH = 125_000;
/** Small, as the parser searches the rest of a piece after each quoted cell. */
const PIECE = 16_384;
/** How many lines a piece may grow by to close a quoted cell. */
const QUOTED_LINES = 50;

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

function occurrences(text: string, character: string): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) found++;
  return found;
}

/** How many lines are not empty. Refuses text that is beyond the limits. */
export function countRows(text: string): number {
  // The limit on one line is the lowest, so a text within it is within them all.
  const isLarge = !isWithinLimit('lineLength', text.length);
  let rows = 0;
  for (let at = 0, lines = 1; at < text.length; lines++) {
    const length = endOfLine(text, at) - at;
    if (length > 0) rows++;
    if (isLarge) {
      checkLimit('rows', rows);
      checkLimit('lineLength', length);
      checkLimit('lines', lines);
    }
    at += length + 1;
  }
  return rows;
}

/** The text from some line on. */
export class Lines {
  readonly text: string;
  readonly firstLine: number;

  constructor(text: string, firstLine = 1) {
    this.text = text;
    this.firstLine = firstLine;
  }

  from(line: number): Lines {
    let at = 0;
    for (let k = this.firstLine; k < line && at < this.text.length; k++) at = endOfLine(this.text, at) + 1;
    return new Lines(this.text.slice(at), line);
  }

  /** Visits each record with its cells untidied, until `visit` gives false. */
  scan(separator: string, visit: (raw: string[], line: number) => boolean, bulk?: Bulk): void {
    const { text } = this;
    let line = this.firstLine;
    for (let at = 0, offered = 0; at < text.length;) {
      if (bulk && at >= offered) {
        // It is made of whole pieces, so that they end in the same places whoever reads them.
        while (offered < Math.min(text.length, at + STRETCH)) offered = this.endOfPiece(offered) + 1;
        const count = bulk(text.slice(at, offered - 1), line);
        line += count;
        if (count > 0) at = offered;
        continue;
      }
      const piece = text.slice(at, this.endOfPiece(at));
      const records = split(piece, separator);
      const quotesLines = piece.includes('"') && records.length <= occurrences(piece, '\n');
      for (const raw of records) {
        if (!visit(raw, line)) return;
        line += quotesLines ? 1 + occurrences(raw.join(), '\n') : 1;
      }
      at += piece.length + 1;
    }
  }

  /** The first rows that are not blank: at most so many, and no more once they hold so many cells. */
  head(separator: string, rowLimit: number, cellLimit: number): Row[] {
    const rows: Row[] = [];
    let size = 0;
    this.scan(separator, (raw, line) => {
      const cells = tidyRow(raw);
      if (cells.length > 0) rows.push({ line, cells });
      size += cells.length;
      return rows.length < rowLimit && (size < cellLimit || rows.length < 12);
    });
    return rows;
  }

  /** The cells of so many lines from all through the text, the last among them. */
  spread(separator: string, count: number): string[][] {
    const text = this.text.trimEnd();
    const starts = Array.from({ length: count }, (_, k) => Math.floor(((k + 1) * text.length) / count) - 1);
    return [...new Set(starts.map((at) => text.lastIndexOf('\n', at) + 1))].map((at) =>
      tidyRow(split(text.slice(at, endOfLine(text, at)), separator)[0]),
    );
  }

  private endOfPiece(start: number): number {
    const { text } = this;
    const plain = endOfLine(text, start + PIECE);
    let quotes = occurrences(text.slice(start, plain), '"');
    let end = plain;
    for (let added = 0; quotes % 2 === 1 && added < QUOTED_LINES && end < plain + PIECE; added++) {
      const next = endOfLine(text, end + 1);
      quotes += occurrences(text.slice(end, next), '"');
      end = next;
    }
    return quotes % 2 === 0 ? end : plain;
  }
}

function split(piece: string, separator: string): string[][] {
  if (piece === '') return [['']];
  const quoted = piece.includes('"');
  // Only a quote that opens its cell counts as one, so padding before it must go.
  const prepared =
    separator === ' '
      ? piece.replace(/^ +/gm, '').replace(/ {2,}/g, ' ')
      : quoted
        ? piece.replace(/ +"?/g, (run, at: number) => (run.endsWith('"') && piece[at - 1] === separator ? '"' : run))
        : piece;
  const parser = new Papa.Parser({ delimiter: separator, newline: '\n' });
  const parse = (part: string): Papa.ParseResult<string[]> => parser.parse(part, 0, false);
  const whole = parse(prepared);
  // A stray quote would swallow the lines after it; then each line stands alone.
  return whole.errors.length === 0 ? whole.data : prepared.split('\n').map((line) => parse(line).data[0] ?? ['']);
}
