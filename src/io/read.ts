import Papa from 'papaparse';
import { QuantailError, show } from '../errors.js';

export interface ReadOptions {
  column?: string;
  values?: 'prices' | 'returns';
  changes?: 'log' | 'simple' | 'differences';
}

export interface Series {
  returns: Float64Array;
  dates: string[] | null;
  /** The date of the price before the first return. */
  baseDate: string | null;
  changes: 'log' | 'simple' | 'differences' | 'given';
  exogenous?: Float64Array;
  notes: string[];
}

/** Reads a comma-separated file with a header, oldest row first. */
export function readReturns(bytes: Uint8Array, options: ReadOptions = {}): Series {
  const [header = [], ...rows] = Papa.parse<string[]>(new TextDecoder().decode(bytes), {
    skipEmptyLines: true,
    delimiter: ',',
  }).data;
  const names = header.map((name) => name.toLowerCase());
  const wanted = options.column
    ? [options.column.toLowerCase()]
    : ['adjclose', 'adj close', 'close', 'price', 'return'];
  const column = wanted.map((name) => names.indexOf(name)).find((index) => index >= 0);
  if (column === undefined)
    throw new QuantailError('INVALID_FILE', 'There is no column of prices or returns; name one with --column.');
  const dates = names.includes('date') ? rows.map((row) => row[names.indexOf('date')]) : null;
  const values = rows.map((row, i) => {
    if (!row[column] || !Number.isFinite(Number(row[column]))) {
      throw new QuantailError('INVALID_FILE', `Line ${i + 2} has ${show(row[column])}, which is not a number.`);
    }
    return Number(row[column]);
  });
  const notes = [`Read column ${show(header[column])}.`];
  if ((options.values ?? (names[column] === 'return' ? 'returns' : 'prices')) === 'returns') {
    return { returns: Float64Array.from(values), dates, baseDate: null, changes: 'given', notes };
  }
  const { changes = 'log' } = options;
  const bad = changes === 'differences' ? -1 : values.findIndex((value) => value <= 0);
  if (bad >= 0) {
    throw new QuantailError(
      'INVALID_FILE',
      `The price on ${dates?.[bad] ?? `line ${bad + 2}`} is ${values[bad]}; use --differences.`,
    );
  }
  const change = (a: number, b: number): number =>
    changes === 'differences' ? b - a : 100 * (changes === 'log' ? Math.log(b / a) : b / a - 1);
  return {
    returns: Float64Array.from(values.slice(1), (value, i) => change(values[i], value)),
    dates: dates?.slice(1) ?? null,
    baseDate: dates?.[0] ?? null,
    changes,
    notes,
  };
}
