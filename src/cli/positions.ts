// The flags that give positions, and those that say how their file is read.

import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { isRefusal, QuantailError, show } from '../errors.js';
import { readPositions } from '../io/positions/index.js';
import { positionFlagOf, type PositionOptions } from '../io/positions/options.js';
import type { Book } from '../portfolio/types.js';
import { isBareAmount } from '../report/typed-book.js';
import { readBytes } from './bytes.js';
import { checkNotOverwritten, nameOf, parseSeparator, repeatable } from './input.js';
import type { Flags } from './model-flags.js';
import { parseValue } from './values.js';

const READING: Record<
  keyof PositionOptions,
  [value: string, help: string, parse?: (text: string, earlier?: string[]) => unknown]
> = {
  unit: ['unit', 'what a number without a unit is: value, quantity, weight or percent'],
  exclude: [
    'tickers',
    'leave out these tickers, or all that are options, bonds or unpriced; may be repeated',
    repeatable,
  ],
  include: [
    'tickers',
    'keep these positions even if they look like cash or bonds, or their prices disagree with the price files',
    repeatable,
  ],
  currency: ['code', 'the currency of the results, such as USD; positions may then be in several currencies'],
  by: ['column', 'group the contributions by this column, such as Sector or Account'],
  column: ['name', 'the column of amounts, by name or by number from 1'],
  nameColumn: ['name', 'the column that names the assets'],
  side: ['column', 'the column that marks shorts, or none'],
  sheet: ['name', 'the sheet of a workbook, by name or by number from 1'],
  table: ['numbers', 'which of several tables to read, such as 1 or 1,3', parseValue],
  where: ['column=value', 'read only these rows, such as Account=IRA; may be repeated', repeatable],
  duplicates: ['action', 'what to do with several rows of one asset: sum, first or last'],
  decimal: ['mark', 'the decimal mark: . or ,'],
  separator: ['character', 'what separates the columns, such as ";" or tab', parseSeparator],
  encoding: ['label', 'the text encoding, such as windows-1251'],
  skipLines: ['count', 'how many lines to skip at the top', parseValue],
};

export function addPositionFlags(command: Command): Command {
  for (const [name, [value, help, parse]] of Object.entries(READING)) {
    const own = new Option(`${positionFlagOf(name)} <${value}>`, help).helpGroup('Reading the positions:');
    command.addOption(
      parse ? own.argParser((text, earlier: unknown) => parse(text, earlier as string[] | undefined)) : own,
    );
  }
  return command;
}

export function positionOptionsOf(flags: Flags): PositionOptions {
  const given = Object.keys(READING).map((name) => [name, flags[new Option(positionFlagOf(name)).attributeName()]]);
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}

export async function bookInFile(file: string, flags: Flags, options = positionOptionsOf(flags)): Promise<Book> {
  if (file !== '-' && !existsSync(file) && file.includes('=')) return readPositions(file, options);
  checkNotOverwritten(file, flags);
  const bytes = await readBytes(file);
  try {
    return readPositions(bytes, options);
  } catch (error) {
    if (isRefusal(error)) error.message = `${show(nameOf(file))}: ${error.message}`;
    throw error;
  }
}

export async function positionsOf(flags: Flags): Promise<{ book: Book | undefined; amount: string | undefined }> {
  const typed = (flags.position ?? []) as string[];
  const [amounts, named] = [true, false].map((wanted) => typed.filter((text) => isBareAmount(text) === wanted));
  if (amounts.length > 1)
    throw new QuantailError(
      'INVALID_OPTION',
      'Only one --position can go without a ticker. Write the others as AAPL=10000.',
    );
  if (typeof flags.positions !== 'string') {
    const book = named.length > 0 ? readPositions(named.join('\n'), positionOptionsOf(flags)) : undefined;
    return { book, amount: amounts[0] };
  }
  if (named.length === 0) return { book: await bookInFile(flags.positions, flags), amount: amounts[0] };
  throw new QuantailError('INVALID_OPTION', 'Give the positions either by --position or by --positions, not by both.');
}
