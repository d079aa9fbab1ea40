// Reading a series from a file or standard input.

import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { QuantailError } from '../index.js';
import { withEvents } from '../io/events.js';
import { tableOfFile } from '../io/files.js';
import type { DateOrder } from '../io/options.js';
import { chosenSeries, type ReadOptions, type Series } from '../io/series/index.js';
import { readBytes } from './bytes.js';
import { loadEvents, namesOf } from './events.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';
import { parseValue, pick } from './values.js';

export const FILE_HELP = 'a file of prices or returns, or - for standard input';

const SEPARATOR_NAMES: Record<string, string> = { tab: '\t', '\\t': '\t', space: ' ' };

export const parseSeparator = (text: string): string => SEPARATOR_NAMES[text] ?? text;

export const repeatable = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addInputFlags(command: Command): Command {
  const options = [
    new Option(
      '--column <name>',
      'the column to read, by name or by number from 1 (default: adjusted close, close, price or return)',
    ),
    new Option('--where <column=value>', 'read only these rows, such as ticker=AAA; may be repeated').argParser(
      repeatable,
    ),
    new Option('--from <date>', 'the first date to read, such as 2020-03-16, 2020-03 or 2020'),
    new Option('--to <date>', 'the last date to read'),
    new Option('--sheet <name>', 'the sheet of a workbook, by name or by number from 1'),
    new Option(
      '--missing <codes>',
      'further codes that mark a missing value; none reads codes such as -99 as numbers',
    ).argParser(repeatable),
    new Option('--gaps <action>', 'keep or drop a return across a gap in the dates (default: keep)'),
    new Option('--prices', 'the column holds prices').conflicts('returns'),
    new Option('--returns', 'the column holds returns'),
    new Option('--simple', 'take simple percent returns of prices, not 100 x log returns').conflicts('differences'),
    new Option('--differences', 'take differences of prices, which may then be zero or negative'),
    new Option('--date-column <name>', 'the column of dates, or none'),
    new Option('--date-order <order>', 'how to read dates such as 01/02/2024: dmy, mdy or ymd'),
    new Option('--duplicates <row>', 'which row of a repeated date to keep: first or last'),
    new Option('--newest-first', 'the file has no dates, and its newest row comes first'),
    new Option('--exogenous <column>', 'the column of the extra series that a model needs'),
    new Option('--separator <character>', 'what separates the columns, such as ";", tab or space').argParser(
      parseSeparator,
    ),
    new Option('--decimal <mark>', 'the decimal mark: . or ,'),
    new Option('--encoding <label>', 'the text encoding, such as windows-1251 or shift_jis'),
    new Option('--skip-lines <count>', 'how many lines to skip at the top').argParser(parseValue),
  ];
  for (const option of options)
    command.addOption(option.helpGroup('Reading the file (most of these are detected unless you give them):'));
  return command;
}

export function readOptionsOf(flags: Flags): ReadOptions {
  const values = flags.prices ? 'prices' : flags.returns ? 'returns' : undefined;
  const changes = flags.differences ? 'differences' : flags.simple ? 'simple' : undefined;
  return {
    ...pick(flags, [
      'column',
      'dateColumn',
      'dateOrder',
      'duplicates',
      'newestFirst',
      'exogenous',
      'separator',
      'decimal',
      'encoding',
      'skipLines',
      'where',
      'from',
      'to',
      'missing',
      'gaps',
      'sheet',
    ]),
    ...pick({ values, changes, regressors: flags.regressorColumns }, ['values', 'changes', 'regressors']),
  };
}

/** The same for every name of one file, and undefined for what is no file, such as a pipe. */
function identityOf(path: unknown): string | undefined {
  if (typeof path !== 'string' || path === '-') return undefined;
  const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
  return stats ? identityOfStats(stats) : resolve(path);
}

const identityOfStats = (stats: BigIntStats): string | undefined =>
  stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;

/** No output may replace an input or another output, except that a fit may be saved over the one that was loaded. */
export function checkNotOverwritten(file: string | undefined, flags: Flags): void {
  const input = file === '-' ? identityOfStats(fstatSync(0, { bigint: true })) : identityOf(file);
  const taken: [name: string, identity: string | undefined][] = [
    ['the input file', input],
    ['the file of --load', identityOf(flags.load)],
    ['the file of --events', identityOf(flags.events)],
  ];
  for (const flag of ['save', 'csv', 'report', 'out']) {
    const own = identityOf(flags[flag]);
    const clash = taken.find(([, identity], k) => own && identity === own && !(flag === 'save' && k === 1));
    if (clash)
      throw new QuantailError(
        'INVALID_OPTION',
        `--${flag} names ${clash[0]}, which would be lost. Choose another name.`,
      );
    taken.push([`the file of --${flag}`, own]);
  }
}

/** A series, and how it was read. */
export interface Input {
  series: Series;
  reading: ReadOptions;
  dateOrder: DateOrder | undefined;
}

export function readInput(bytes: Uint8Array, reading: ReadOptions): Input {
  const file = tableOfFile(bytes, reading);
  return { series: chosenSeries(file), reading, dateOrder: file.dateOrder() };
}

export async function loadInput(file: string, flags: Flags): Promise<Input> {
  checkNotOverwritten(file, flags);
  const input = readInput(await readBytes(file), readOptionsOf(flags));
  const series = withEvents(input.series, await loadEvents(flags), namesOf(file, flags));
  series.notes.forEach(note);
  return { ...input, series };
}

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : basename(file);
}
