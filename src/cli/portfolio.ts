// The series of a batch: each file of a folder, or each column of one wide file.

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { QuantailError } from '../index.js';
import { PriceFile, type ReadOptions, readReturns, type Series } from '../io/reader/index.js';
import { some } from '../io/reader/options.js';
import { readBytes } from './input.js';
import { note } from './output.js';

export interface Holding {
  name: string;
  read(): Promise<Series>;
}

function folderHoldings(folder: string, options: ReadOptions): Holding[] {
  const names = readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .sort();
  const isTable = (name: string): boolean => /\.(csv|tsv|txt|dat)$/i.test(name);
  const others = names.filter((name) => !isTable(name));
  if (others.length > 0) note(`Passed over ${some(others)}: only .csv, .tsv, .txt and .dat files are read.`);
  return names
    .filter(isTable)
    .map((name) => ({ name, read: async () => readReturns(await readBytes(join(folder, name)), options) }));
}

async function columnHoldings(path: string, options: ReadOptions): Promise<Holding[]> {
  const file = new PriceFile(await readBytes(path), options);
  if (options.column !== undefined) return [{ name: String(options.column), read: async () => file.read() }];
  const columns = file.columns();
  const others = file.otherColumns();
  if (others.length > 0) note(`Passed over columns that hold no series of numbers: ${some(others)}.`);
  return columns.map(({ index, name }) => ({
    name: columns.filter((column) => column.name === name).length > 1 ? `${name} (column ${index + 1})` : name,
    read: async () => file.read(index),
  }));
}

export async function holdingsOf(path: string, options: ReadOptions): Promise<Holding[]> {
  const isFolder = path !== '-' && statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const holdings = isFolder ? folderHoldings(path, options) : await columnHoldings(path, options);
  if (holdings.length === 0) throw new QuantailError('INVALID_FILE', `There is no series in ${path}.`);
  return holdings;
}
