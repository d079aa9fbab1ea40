// From bytes to text, by a byte-order mark, by what is valid, or by the words of a header.

import { QuantailError, show } from '../../errors.js';
import { option } from '../options.js';

const PIECE = 1 << 20;
const HEAD = 4000;

/** By a byte-order mark, or else by where the zero bytes of mostly Latin text fall. */
function wideEncoding(bytes: Uint8Array): { width: number; little: boolean } | undefined {
  const head = bytes.subarray(0, HEAD);
  const hasZeros = head.includes(0);
  const zeros = [0, 1, 2, 3].map(
    (place) => hasZeros && head.filter((byte, i) => i % 4 === place && byte === 0).length > head.length / 8,
  );
  if (zeros[1] && zeros[2]) return { width: 4, little: !zeros[0] };
  if (bytes[0] + bytes[1] === 0xff + 0xfe) return { width: 2, little: bytes[0] === 0xff };
  return zeros[0] !== zeros[1] ? { width: 2, little: zeros[1] } : undefined;
}

function decodeWide(bytes: Uint8Array, { width, little }: { width: number; little: boolean }): string {
  if (width === 2) return new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += HEAD) {
    const length = Math.min(HEAD, bytes.length - at) >> 2;
    const points = Array.from({ length }, (_, i) => Math.min(0x10ffff, view.getUint32(at + 4 * i, little)));
    pieces.push(String.fromCodePoint(...points));
  }
  return pieces.join('');
}

/** Windows-1252 from 0x80 on. Some versions of Node decode that range as control characters. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decoderOf(encoding: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(encoding);
  } catch {
    return undefined;
  }
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const decoder = decoderOf(encoding);
  if (!decoder) {
    throw new QuantailError(
      'INVALID_OPTION',
      `${show(encoding)} is no known encoding; use a label such as utf-8, windows-1251 or shift_jis.`,
    );
  }
  if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  return Array.from({ length: Math.ceil(bytes.length / PIECE) }, (_, i) =>
    decoder
      .decode(bytes.subarray(i * PIECE, (i + 1) * PIECE))
      .replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]),
  ).join('');
}

const RUSSIAN =
  /дата|время|закрыт|открыт|цена|курс|объ[её]м|значение|стоимость|доходность|\d (янв|фев|мар|апр|сен|окт|ноя|дек)/gi;

/** Each code page with words that its price files have. Read in another, the same bytes spell none of them. */
const CODE_PAGES: Record<string, RegExp> = {
  gb18030: /日期|时间|收盘|开盘|最高|最低|成交|价格|净值|收益|代码|涨跌|\d年\d+月/g,
  big5: /日期|時間|收盤|開盤|最高|最低|成交|價格|淨值|報酬|代號|漲跌|\d年\d+月/g,
  shift_jis: /日付|年月日|基準|終値|始値|高値|安値|出来高|価格|株価|銘柄|\d年\d+月/g,
  'euc-jp': /日付|年月日|基準|終値|始値|高値|安値|出来高|価格|株価|銘柄|\d年\d+月/g,
  'euc-kr': /날짜|일자|종가|시가|고가|저가|거래량|가격|수익률|종목|\d년 ?\d+월/g,
  'windows-1251': RUSSIAN,
  'koi8-r': RUSSIAN,
  ibm866: RUSSIAN,
};

function recognisedCodePage(bytes: Uint8Array): string | undefined {
  const scored = Object.entries(CODE_PAGES).map(([label, words]) => ({
    label,
    score: decoderOf(label)?.decode(bytes.subarray(0, HEAD)).match(words)?.length ?? 0,
  }));
  const best = scored.reduce((a, b) => (b.score > a.score ? b : a));
  return best.score > 0 ? best.label : undefined;
}

/** The text, and a `doubt` if its encoding is a guess. */
export function textOf(bytes: Uint8Array, encoding: string | undefined): { text: string; doubt?: string } {
  if (encoding !== undefined) return { text: decodeAs(bytes, encoding) };
  const wide = wideEncoding(bytes);
  if (wide) return { text: decodeWide(bytes, wide) };
  // A decoder that replaces what is invalid is much the quicker, so the strict one only confirms a fault.
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return { text };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    const guess = recognisedCodePage(bytes) ?? 'Windows-1252';
    return {
      text: decodeAs(bytes, guess),
      doubt: `The file is not UTF-8, so it was read as ${guess}. If names look wrong, set ${option('encoding')}.`,
    };
  }
}
