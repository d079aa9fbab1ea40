// From a file's bytes to its text.

import { QuantailError, show } from '../../errors.js';
import { option, refusal } from './options.js';

/** The largest file that is read, in bytes. */
const MAX_FILE_SIZE = 50_000_000;

export function checkFileSize(size: number): void {
  if (size <= MAX_FILE_SIZE) return;
  throw new QuantailError(
    'LIMIT_EXCEEDED',
    `The file is above the limit of ${MAX_FILE_SIZE / 1e6} MB. Keep only the columns that you need.`,
  );
}

const FOREIGN: [start: number[], what: string][] = [
  [[0x50, 0x4b, 3, 4], 'an Excel workbook or a zip archive'],
  [[0xd0, 0xcf, 0x11, 0xe0], 'an Excel workbook'],
  [[0x1f, 0x8b], 'compressed with gzip'],
  [[0x25, 0x50, 0x44, 0x46], 'a PDF'],
];

/** By a byte-order mark, or else by where the zero bytes of mostly Latin text fall. */
function wideEncoding(bytes: Uint8Array): { width: number; little: boolean } | undefined {
  const head = bytes.subarray(0, 4000);
  const zeros = [0, 1, 2, 3].map(
    (place) => head.filter((byte, i) => i % 4 === place && byte === 0).length > head.length / 8,
  );
  if (zeros[1] && zeros[2]) return { width: 4, little: !zeros[0] };
  if (bytes[0] + bytes[1] === 0xff + 0xfe) return { width: 2, little: bytes[0] === 0xff };
  return zeros[0] !== zeros[1] ? { width: 2, little: zeros[1] } : undefined;
}

function decodeWide(bytes: Uint8Array, { width, little }: { width: number; little: boolean }): string {
  if (width === 2) return new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, i) =>
    String.fromCodePoint(Math.min(0x10ffff, view.getUint32(4 * i, little))),
  ).join('');
}

/** Windows-1252 from 0x80 on. Some versions of Node decode that range as control characters. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding);
    const text = decoder.decode(bytes);
    return decoder.encoding === 'windows-1252'
      ? text.replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80])
      : text;
  } catch {
    throw new QuantailError(
      'INVALID_OPTION',
      `${show(encoding)} is no known encoding; use a label such as utf-8, windows-1251 or shift_jis.`,
    );
  }
}

function decodeBytes(bytes: Uint8Array, encoding: string | undefined, notes: string[]): string {
  const foreign = FOREIGN.find(([start]) => start.every((byte, i) => bytes[i] === byte));
  if (foreign) throw refusal(`The file is ${foreign[1]}, not text. Save or unpack it as CSV.`);
  if (encoding !== undefined) return decodeAs(bytes, encoding);
  const wide = wideEncoding(bytes);
  if (wide) return decodeWide(bytes, wide);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    notes.push(
      `The file is not UTF-8, so it was read as Windows-1252. If names look wrong, set ${option('encoding')}.`,
    );
    return decodeAs(bytes, 'windows-1252');
  }
}

/** Text with one kind of line end and no invisible marks. */
export function decode(
  input: string | Uint8Array | ArrayBuffer,
  encoding: string | undefined,
  notes: string[],
): string {
  const content = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
    throw new QuantailError(
      'INVALID_VALUE',
      `The reader takes a file's content, as text or bytes; got ${show(input)}.`,
    );
  }
  checkFileSize(content.length);
  const text = (typeof content === 'string' ? content : decodeBytes(content, encoding, notes))
    .replace(/\r+\n|[\r\u0085\u2028]/g, '\n')
    .replace(/[\ufeff\u200b\u200e\u200f\u2060]|^ï»¿/g, '')
    .replaceAll('\u001a', '');
  const start = text.slice(0, 1000).trimStart();
  if (start.includes('\0')) throw refusal('The file is binary, not text. Save it as CSV.');
  if (/^(<(!doctype|html|\?xml|table|head|body)|[[{]\s*["[{])/i.test(start))
    throw refusal('The file is a web page, XML or JSON, not a table. Download it as CSV.');
  return text;
}
