import { QuantailError } from '../errors.js';
import {
  boolean,
  dictionary,
  either,
  type Fields,
  finite,
  integer,
  list,
  oneOf,
  optional,
  record,
  text,
} from '../schema.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** Each overrides one choice that the reader would otherwise make. A column is a name, or a number from 1. */
export interface ReadOptions {
  /** Default: the adjusted close, else the close, the price, the return, or the only column of numbers. */
  column?: string | number;
  /** `'none'` ignores the dates and takes the rows in order. Where blocks have their own dates, all are read on this column's. */
  dateColumn?: string | number;
  /** A column to read as it stands, for a model with an exogenous variable. */
  exogenous?: string | number;
  /** Likewise several, by their headings, for a model that names its series. */
  regressors?: string[];
  values?: 'prices' | 'returns';
  /** How prices become returns: 100 x log returns (the default), simple percent returns, or differences. */
  changes?: 'log' | 'simple' | 'differences';
  /** A label such as `'shift_jis'`. Default: Unicode; a Chinese, Japanese, Korean or Russian code page if the header's words show one; or else Windows-1252. */
  encoding?: string;
  /** One character; a space stands for any run of spaces. A comma, semicolon, tab, bar or spaces are detected. */
  separator?: string;
  decimal?: '.' | ',';
  /** Default: the one order in which every date exists and all are in sequence. It is found for each file separately. */
  dateOrder?: DateOrder;
  /** Which row of a repeated date to keep. */
  duplicates?: 'first' | 'last';
  /** For a file without dates. */
  newestFirst?: boolean;
  /** Lines at the top to leave unread. */
  skipLines?: number;
  /** Only the rows with these values, as `{ ticker: 'AAA' }` or `'ticker=AAA'`. A list gives several conditions, or several values of one column. On the page, semicolons separate them. */
  where?: string | string[] | Record<string, Cell | Cell[]>;
  /** The first row's date, as ISO: `'2020-03-16'`, `'2020-03'` or `'2020'`. In a file of prices, the first return is that of the next row. */
  from?: string;
  /** The last row's. */
  to?: string;
  /** What marks a missing value, besides the usual codes. `'none'` takes those as numbers. */
  missing?: Cell | Cell[];
  /** What becomes of a return across a hole in the dates. Default `'keep'`. */
  gaps?: 'keep' | 'drop';
  /** Of a workbook: a name, or a number from 1. */
  sheet?: string | number;
}

type Cell = string | number;

const column = optional(either<[string, number]>(text, integer(1)));
const cells = either<[string, number, Cell[]]>(text, finite, list(either<[string, number]>(text, finite)));

export const READ_FIELDS: Fields<ReadOptions> = {
  column,
  dateColumn: column,
  exogenous: column,
  regressors: optional(list(text, 1)),
  values: optional(oneOf('prices', 'returns')),
  changes: optional(oneOf('log', 'simple', 'differences')),
  encoding: optional(text),
  separator: optional(text),
  decimal: optional(oneOf('.', ',')),
  dateOrder: optional(oneOf('dmy', 'mdy', 'ymd')),
  duplicates: optional(oneOf('first', 'last')),
  newestFirst: optional(boolean),
  skipLines: optional(integer(0)),
  where: optional(either<[string, string[], Record<string, Cell | Cell[]>]>(text, list(text), dictionary(cells))),
  from: optional(text),
  to: optional(text),
  missing: optional(cells),
  gaps: optional(oneOf('keep', 'drop')),
  sheet: column,
};

export const readOptions = record<ReadOptions>(READ_FIELDS);

/** Those of any reader. */
export type OptionName =
  | keyof ReadOptions
  | 'assets'
  | 'returnsUnit'
  | ('unit' | 'nameColumn' | 'side' | 'table' | 'exclude' | 'include' | 'currency' | 'currencies' | 'rates' | 'by')
  | ('pnl' | 'var' | 'shortfall' | 'confidence' | 'nextDay');

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** An option by its names in a program and on the command line. */
export function option(name: OptionName, flag = flagOf(name)): string {
  return `the ${name} option (${flag})`;
}

/** The same with values, written so that they can be pasted into a shell. */
export function optionAs(name: OptionName, ...values: (string | number)[]): string {
  const quoted = (value: string): string =>
    /^[\w.,=:/+%-]+$/.test(value) ? value : JSON.stringify(value).replace(/\$(?=[\w({$])|`/g, '\\$&');
  return option(name, values.map((value) => `${flagOf(name)} ${quoted(String(value))}`).join(' '));
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const MENTION = new RegExp(String.raw`${QUOTED}|\bthe (\w+) option \((--(?:${QUOTED}|[^)"])*)\)`, 'g');

/** A message with each mention of an option reworded. Quoted text is the user's, and stays as it is. */
export function withOptionsAs(message: string, reword: (name: OptionName, flag: string) => string): string {
  return message.replace(MENTION, (all, name?: OptionName, flag?: string) => (name && flag ? reword(name, flag) : all));
}

/** The options that a reader's refusal or note says would fix it, in the order in which it names them. */
export function optionsNamedIn(message: string): OptionName[] {
  return [...new Set(Array.from(message.matchAll(MENTION)).flatMap(([, name]) => (name as OptionName) ?? []))];
}

/** The lines of a file that a refusal names. */
export function linesNamedIn(message: string): number[] {
  const places = new RegExp(String.raw`${QUOTED}|\b[Ll]ines? (\d+)(?: (?:and|to) (\d+))?`, 'g');
  return [
    ...new Set(Array.from(message.matchAll(places)).flatMap(([, ...lines]) => lines.filter(Boolean).map(Number))),
  ];
}

export function refusal(message: string): QuantailError {
  return new QuantailError('INVALID_FILE', message);
}

export const capitalised = (words: string): string => words[0].toUpperCase() + words.slice(1);

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

/** A refusal may come of a wrong guess at the encoding, or of the wrong sheet, and then says which was taken. */
export function doubting<T>({ notes }: { notes: readonly string[] }, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof QuantailError && error.code === 'INVALID_FILE')
      error.message = [error.message, ...notes].join(' ');
    throw error;
  }
}
