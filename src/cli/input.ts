// Reading a series from a file or standard input.

import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { type ReadOptions, readReturns, type Series } from '../io/read.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';

export const FILE_HELP = 'a file of prices or returns, or - for standard input';

export function addInputFlags(command: Command): Command {
  const options = [
    new Option('--column <name>', 'the column to read (default: adjusted close, close, price or return)'),
    new Option('--prices', 'the column holds prices').conflicts('returns'),
    new Option('--returns', 'the column holds returns'),
    new Option('--simple', 'take simple percent returns of prices, not 100 x log returns').conflicts('differences'),
    new Option('--differences', 'take differences of prices, which may then be zero or negative'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Input:'));
  return command;
}

export function readOptionsOf(flags: Flags): ReadOptions {
  return {
    column: flags.column as string | undefined,
    values: flags.prices ? 'prices' : flags.returns ? 'returns' : undefined,
    changes: flags.differences ? 'differences' : flags.simple ? 'simple' : undefined,
  };
}

export async function loadSeries(file: string, flags: Flags): Promise<Series> {
  const series = readReturns(await buffer(file === '-' ? process.stdin : createReadStream(file)), readOptionsOf(flags));
  series.notes.forEach(note);
  return series;
}
