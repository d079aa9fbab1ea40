// Results go to standard output; notes and progress to standard error.

import { SingleBar } from 'cli-progress';
import type { Command } from 'commander';
import { type Tabular, toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import type { Series } from '../io/reader/index.js';
import { summary } from '../report/summary.js';
import { printable } from '../report/text.js';
import { writeAtomically } from './files.js';
import type { Flags } from './model-flags.js';

/** The exit code of a run that printed its result, though a fit did not converge or a job failed. */
export const INCOMPLETE = 3;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function addOutputFlags(command: Command): Command {
  return command
    .option('--json', 'print the result as JSON')
    .option('--csv <file>', 'also write it as CSV, or with - print only that');
}

/** The days that a result describes. */
function spanOf(result: Tabular, dates: readonly string[]): string {
  const last = dates[dates.length - 1];
  if ('start' in result) return `Forecasts scored from ${dates[result.start]} to ${last}.`;
  return 'state' in result ? `Returns from ${dates[0]} to ${last}.` : `Forecast after ${last}.`;
}

/** A forecast needs only the last of the dates. */
export function printResult(result: Tabular, flags: Flags, { dates, period }: Pick<Series, 'dates' | 'period'>): void {
  if (flags.csv === '-') return void process.stdout.write(toCsv(result, { dates }));
  if (typeof flags.csv === 'string') writeAtomically(flags.csv, toCsv(result, { dates }));
  if (!flags.json) return print((dates ? `${spanOf(result, dates)}\n\n` : '') + summary(result, { period }));
  print(
    toJson({
      ...result,
      ...('start' in result || 'state' in result ? { dates } : { lastDate: dates?.at(-1) ?? null }),
    }),
  );
}

/** Runs `work` with a progress bar, which shows only on a terminal. */
export async function withProgress<T>(
  unit: string,
  work: (onProgress: (done: number, total: number) => void) => T | Promise<T>,
): Promise<T> {
  const bar = new SingleBar({ format: `[{bar}] {percentage}%  {value}/{total} ${unit}`, clearOnComplete: true });
  let started = false;
  try {
    return await work((done, total) => {
      if (!started) bar.start(total, done);
      started = true;
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
