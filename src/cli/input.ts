// Reading a series from a file or standard input.

import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { QuantailError } from '../index.js';
import { type ReadOptions, readReturns, type Series } from '../io/reader/index.js';
import { checkLimit } from '../io/reader/limits.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';
import { parseValue, pick } from './values.js';

export const FILE_HELP = 'a file of prices or returns, or - for standard input';

const SEPARATOR_NAMES: Record<string, string> = { tab: '\t', '\\t': '\t', space: ' ' };

export function addInputFlags(command: Command): Command {
  const options = [
    new Option(
      '--column <name>',
      'the column to read, by name or from 1 (default: adjusted close, close, price or return)',
    ),
    new Option('--prices', 'the column holds prices').conflicts('returns'),
    new Option('--returns', 'the column holds returns'),
    new Option('--simple', 'take simple percent returns of prices, not 100 x log returns').conflicts('differences'),
    new Option('--differences', 'take differences of prices, which may then be zero or negative'),
    new Option('--date-column <name>', 'the column of dates, or none'),
    new Option('--date-order <order>', 'dmy, mdy or ymd, for dates such as 01/02/2024'),
    new Option('--duplicates <row>', 'keep the first or the last row of a repeated date'),
    new Option('--newest-first', 'a file without dates runs backwards'),
    new Option('--exogenous <column>', "a column for a model's exogenous variable"),
    new Option('--separator <character>', 'such as ";", tab or space').argParser(
      (text) => SEPARATOR_NAMES[text] ?? text,
    ),
    new Option('--decimal <mark>', '. or ,'),
    new Option('--encoding <label>', 'such as windows-1251 or shift_jis'),
    new Option('--skip-lines <count>', 'lines at the top to leave unread').argParser(parseValue),
  ];
  for (const option of options)
    command.addOption(option.helpGroup('Input (each is found from the file unless given):'));
  return command;
}

export function readOptionsOf(flags: Flags): ReadOptions {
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
    ]),
    values: flags.prices ? 'prices' : flags.returns ? 'returns' : undefined,
    changes: flags.differences ? 'differences' : flags.simple ? 'simple' : undefined,
  };
}

/** Stops reading as soon as the size limit is passed. */
export async function readBytes(file: string): Promise<Uint8Array> {
  if (file !== '-') {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) throw new QuantailError('INVALID_FILE', `There is no file ${file}.`);
    if (stats.isDirectory())
      throw new QuantailError('INVALID_FILE', `${file} is a folder. Give a file, or use quantail batch.`);
    checkLimit('size', stats.size);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
    chunks.push(chunk as Buffer);
    checkLimit('size', (size += (chunk as Buffer).length));
  }
  return Buffer.concat(chunks);
}

function checkNotOverwritten(file: string, flags: Flags): void {
  const identity = (path: unknown): string | undefined => {
    const stats =
      typeof path === 'string' && path !== '-' ? statSync(path, { throwIfNoEntry: false, bigint: true }) : undefined;
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  };
  const clash = ['csv', 'save', 'report'].find(
    (name) => identity(file) !== undefined && identity(flags[name]) === identity(file),
  );
  if (clash)
    throw new QuantailError(
      'INVALID_OPTION',
      `--${clash} names the input file, which would be lost. Choose another name.`,
    );
}

export async function loadSeries(file: string, flags: Flags): Promise<Series> {
  checkNotOverwritten(file, flags);
  const series = readReturns(await readBytes(file), readOptionsOf(flags));
  series.notes.forEach(note);
  return series;
}

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : basename(file);
}
