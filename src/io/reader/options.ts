import { QuantailError } from '../../errors.js';
import { boolean, either, integer, oneOf, optional, record, text } from '../../schema.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** Each overrides one choice that the reader would otherwise make. A column is a name, or a number from 1. */
export interface ReadOptions {
  /** Default: the adjusted close, else the close, the price, the return, or the only column of numbers. */
  column?: string | number;
  /** `'none'` ignores the dates and takes the rows in order. */
  dateColumn?: string | number;
  /** A column to read as it stands, for a model with an exogenous variable. */
  exogenous?: string | number;
  values?: 'prices' | 'returns';
  /** How prices become returns: 100 x log returns (the default), simple percent returns, or differences. */
  changes?: 'log' | 'simple' | 'differences';
  /** A label such as `'shift_jis'`. */
  encoding?: string;
  /** One character; a space stands for any run of spaces. */
  separator?: string;
  decimal?: '.' | ',';
  dateOrder?: DateOrder;
  /** Which row of a repeated date to keep. */
  duplicates?: 'first' | 'last';
  /** For a file without dates. */
  newestFirst?: boolean;
  /** Lines at the top to leave unread. */
  skipLines?: number;
}

const column = optional(either<[string, number]>(text, integer(1)));

export const readOptions = record<ReadOptions>({
  column,
  dateColumn: column,
  exogenous: column,
  values: optional(oneOf('prices', 'returns')),
  changes: optional(oneOf('log', 'simple', 'differences')),
  encoding: optional(text),
  separator: optional(text),
  decimal: optional(oneOf('.', ',')),
  dateOrder: optional(oneOf('dmy', 'mdy', 'ymd')),
  duplicates: optional(oneOf('first', 'last')),
  newestFirst: optional(boolean),
  skipLines: optional(integer(0)),
});

/** An option by its names in a program and on the command line. */
export function option(
  name: keyof ReadOptions,
  flag = `--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`,
): string {
  return `the ${name} option (${flag})`;
}

export function refusal(message: string): QuantailError {
  return new QuantailError('INVALID_FILE', message);
}

/** The first few of a list. */
export function some(items: readonly (string | number)[], limit = 5): string {
  return items.slice(0, limit).join(', ') + (items.length > limit ? ` and ${items.length - limit} more` : '');
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}
