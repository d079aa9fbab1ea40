// In the worker: which field is at fault for a refusal, and which lines of which file.

import { circumstancesOf, isRefusal, QuantailError } from '../errors.js';
import { decode } from '../io/cells/decode.js';
import { linesNamedIn, optionsNamedIn, type ReadOptions } from '../io/options.js';
import { UnknownAssets } from '../portfolio/names.js';
import type { Excerpt } from './work.js';

export type Loaded = [name: string, content: ArrayBuffer];

/** A refusal, with the id of the control that would fix it. */
export class Fault extends Error {
  readonly field: string;
  readonly excerpt: Excerpt | undefined;

  constructor(field: string, message: string, excerpt?: Excerpt) {
    super(message);
    this.field = field;
    this.excerpt = excerpt;
  }
}

/** What an action gives, or its refusal. */
export function outcomeOf<T>(action: () => T): T | QuantailError {
  try {
    return action();
  } catch (error) {
    if (isRefusal(error)) return error;
    throw error;
  }
}

const [FIRST_LINES, MOST_NAMED, LONGEST_LINE] = [4, 3, 200];

/** The header and the lines that the refusal names, or else the first few. A workbook has no lines to show. */
function excerptOf(error: QuantailError, { files, encoding }: Suspects): Excerpt | undefined {
  const { file } = circumstancesOf(error);
  const found = file === undefined && files.length === 1 ? files[0] : files.find(([name]) => name === file);
  if (!found || error.code !== 'INVALID_FILE' || error instanceof UnknownAssets) return undefined;
  const [name, content] = found;
  const decoded = /\.xlsx$/i.test(name) ? undefined : outcomeOf(() => decode(content, { encoding })[0]);
  if (!decoded || decoded instanceof QuantailError) return undefined;
  const named = linesNamedIn(error.message).slice(0, MOST_NAMED);
  const wanted =
    named.length > 0
      ? [1, ...named.flatMap((line) => [line - 1, line])]
      : Array.from({ length: FIRST_LINES }, (_, k) => k + 1);
  const all = decoded.text.split('\n', Math.max(...wanted));
  const lines = [...new Set(wanted)]
    .filter((number) => all[number - 1])
    .sort((a, b) => a - b)
    .map((number) => ({ number, text: all[number - 1].slice(0, LONGEST_LINE), isNamed: named.includes(number) }));
  return lines.length > 0 ? { file: name, lines } : undefined;
}

/** The files that were being read. */
export interface Suspects extends Pick<ReadOptions, 'encoding'> {
  files: readonly Loaded[];
}

type FieldOf = string | ((refusal: QuantailError) => string);

export function blame(field: FieldOf, error: unknown, suspects?: Suspects): never {
  if (!isRefusal(error)) throw error;
  throw new Fault(
    typeof field === 'string' ? field : field(error),
    error.message,
    suspects && excerptOf(error, suspects),
  );
}

export function blaming<T>(field: FieldOf, action: () => T, suspects?: Suspects): T {
  try {
    return action();
  } catch (error) {
    return blame(field, error, suspects);
  }
}

/** A reader names the option that would settle its doubt, and a bad value is named by its path. */
export const optionIn = ({ message }: QuantailError): string | undefined =>
  /^options\.(\w+)/.exec(message)?.[1] ?? optionsNamedIn(message)[0];

export function readingField(error: QuantailError): string {
  if (error instanceof UnknownAssets) return 'positions';
  return circumstancesOf(error).reason === 'ZERO_PRICE' ? 'missing' : (optionIn(error) ?? 'choose');
}
