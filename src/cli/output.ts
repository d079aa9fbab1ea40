// Results go to standard output; notes and progress to standard error.

import { once } from 'node:events';
import type { Command } from 'commander';
import { warningsOf } from '../backtest/backtest.js';
import { concernsEstimatesOnly, type Warning } from '../errors.js';
import { type Tabular, toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import { type Context, dated } from '../report/context.js';
import { inPeriod } from '../report/period.js';
import { summary } from '../report/summary.js';
import { printable, printableLines } from '../report/text.js';
import { gathered, writeAtomically } from './files.js';
import type { Flags } from './model-flags.js';

/** The exit code of a run that printed its result, though a fit did not converge or a job failed. */
export const INCOMPLETE = 3;
/** That of a run whose VaR is above its --limit. */
export const OVER_LIMIT = 4;

/** Prints text that has its own line endings, and says whether standard output is ready for more. */
export function printText(text: string): boolean {
  return process.stdout.write(printableLines(text));
}

export function print(text: string): void {
  printText(`${text}\n`);
}

/** Prints a text that is too long to hold, no faster than its reader takes it. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const text of gathered(pieces)) if (!printText(text)) await once(process.stdout, 'drain');
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function addOutputFlags(command: Command): Command {
  return command
    .option('--json', 'print the result as JSON')
    .option('--csv <file>', 'also write the result as CSV; - prints only the CSV');
}

/** The result with dates in its warnings, and all the warnings that its forecasts carry. */
function withDates(result: Tabular, context: Context): [Tabular, Warning[]] {
  const count =
    'returns' in result ? result.returns.length : 'start' in result ? result.start + result.n : context.fit?.n;
  const warnings = dated(result.warnings, count, context);
  if (!('next' in result)) return [{ ...result, warnings }, warnings];
  const next = { ...result.next, warnings: dated(result.next.warnings, count, context) };
  return [{ ...result, warnings, next }, warningsOf({ warnings, next })];
}

/** A forecast comes with its fit, and needs only the last of the dates. */
export function printResult(given: Tabular, flags: Flags, context: Context): void {
  const { dates, changes, period, fit } = context;
  const [result, warnings] = withDates(given, context);
  if (flags.csv === '-') {
    // CSV has no place for them.
    for (const warning of warnings)
      if (!concernsEstimatesOnly(warning)) note(`Warning ${warning.code}: ${inPeriod(warning.message, period)}`);
    return void printText(toCsv(result, { dates }));
  }
  if (typeof flags.csv === 'string') writeAtomically(flags.csv, toCsv(result, { dates }));
  if (!flags.json) return print(summary(given, context));
  const span = fit ? { lastDate: dates?.at(-1) ?? null, model: fit.model, n: fit.n } : { dates };
  print(toJson({ ...result, ...span, changes }));
}

/** Runs `work` with a progress bar, which shows only on a terminal. */
export async function withProgress<T>(
  unit: string,
  work: (onProgress: (done: number, total: number) => void) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const { SingleBar } = await import('cli-progress');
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
