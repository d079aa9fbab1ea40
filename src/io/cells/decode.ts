// From a file's content to plain text, whether it came as text, as bytes or as a workbook.

import { QuantailError, show } from '../../errors.js';
import { checkLimit } from '../limits.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { textOf } from './encodings.js';
import type { worksheetsOf } from './workbook.js';
import type { Worksheet } from './worksheet.js';

export type Content = string | Uint8Array | ArrayBuffer;

/** Of a workbook, it also has the sheet's `name`, and tells which cells are stored as numbers. */
export interface Decoded extends Partial<Worksheet> {
  /** With one kind of line end and no invisible marks. */
  text: string;
  /** Of a JSON file, in place of the text. */
  data?: unknown;
  /** Where the form of the file settles it. */
  separator?: string;
  /** What was guessed or chosen. */
  notes: string[];
}

const ZIP = [0x50, 0x4b, 3, 4];
const FOREIGN: [start: number[], what: string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], 'an Excel workbook of the old kind (.xls), or one with a password'],
  [[0x1f, 0x8b], 'compressed with gzip'],
  [[0x25, 0x50, 0x44, 0x46], 'a PDF'],
];

const PIECE = 1 << 20;

const LINE_ENDS = ['\r', '\u0085', '\u2028'];
const INVISIBLE = ['\ufeff', '\u200b', '\u200e', '\u200f', '\u2060', '\u001a'];

/** In pieces, as a replacement holds all its matches in memory. */
function cleaned(text: string): string {
  const [ends, marks] = [LINE_ENDS, INVISIBLE].map((all) => all.filter((character) => text.includes(character)));
  if (ends.length + marks.length === 0) return text;
  const pieces: string[] = [];
  for (let at = 0, end: number; at < text.length; at = end) {
    for (end = at + PIECE; text[end - 1] === '\r';) end++;
    let piece = text.slice(at, end).replace(/(?<!\r)\r+\n/g, '\n');
    for (const character of ends) piece = piece.replaceAll(character, '\n');
    for (const character of marks) piece = piece.replaceAll(character, '');
    pieces.push(piece);
  }
  return pieces.join('');
}

const JSON_START = /^(\[\s*(["[{\]]|(-?[\d.e+-]+|null|NaN)\s*,)|\{\s*["}])/;

/** Python writes NaN for a missing number, and some services write one record to a line. */
function parsed(text: string): unknown {
  const attempts = [
    (): string => text,
    (): string => text.replace(/(?<=[[,:]\s{0,40})NaN(?=\s*[,\]}])/g, 'null'),
    (): string => `[${text.trim().replace(/\}\s*\n(?=\{)/g, '},')}]`,
  ];
  let cause: string | undefined;
  for (const attempt of attempts) {
    try {
      return JSON.parse(attempt());
    } catch (error) {
      cause ??= /position \d+/.exec((error as Error).message)?.[0] ?? '';
    }
  }
  throw refusal(`The file begins like JSON, but is damaged or cut short${cause && ` at ${cause}`}. Download it again.`);
}

let openWorkbook: typeof worksheetsOf = () => {
  throw refusal(
    'The file is a workbook or a zip archive, and the readers of quantail/slim take text only. ' +
      "Import the reader from 'quantail/io' instead, or save the file as CSV.",
  );
};

/** quantail/io supplies this, so that the readers alone bring no workbook library into a bundle. */
export function openWorkbooksWith(open: typeof worksheetsOf): void {
  openWorkbook = open;
}

/** One text, or with `'all'` one for each visible sheet of a workbook. */
export function decode(
  input: Content,
  options: Pick<ReadOptions, 'encoding' | 'sheet' | 'decimal'>,
  sheets: 'usual' | 'all' = 'usual',
): Decoded[] {
  const { encoding, sheet } = options;
  const content = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
    throw new QuantailError(
      'INVALID_VALUE',
      `The reader takes a file's content, as text or bytes; got ${show(input)}. For data in memory, call toReturns or toPrices.`,
    );
  }
  checkLimit('size', content.length);
  const beginsWith = (start: number[]): boolean => start.every((byte, i) => content[i] === byte);
  if (typeof content !== 'string' && beginsWith(ZIP))
    return openWorkbook(content, options, sheets).map((own) => ({ ...own, separator: '\t' }));
  const foreign = FOREIGN.find(([start]) => beginsWith(start));
  if (foreign) throw refusal(`The file is ${foreign[1]}, not text. Save or unpack it as CSV.`);

  const { text: raw, doubt } = typeof content === 'string' ? { text: content } : textOf(content, encoding);
  const text = cleaned(raw.startsWith('ï»¿') ? raw.slice(3) : raw);
  const start = text.slice(0, 1000).trimStart();
  if (start.startsWith('PK\u0003\u0004'))
    throw refusal('The file is a workbook or an archive. Give its bytes, not text.');
  if (start.includes('\0')) throw refusal('The file is binary, not text. Save it as CSV.');
  if (/^<(!doctype|html|\?xml|table|head|body)/i.test(start))
    throw refusal('The file is a web page or XML, not a table. Download it as CSV or JSON.');
  const notes = doubt ? [doubt] : [];
  if (sheet !== undefined) notes.push(`The file is no workbook, so ${option('sheet')} does not apply.`);
  return [JSON_START.test(start) ? { text: '', data: parsed(text), notes } : { text, notes }];
}
