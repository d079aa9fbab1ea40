// Results go to standard output; notes and progress to standard error.

import { SingleBar } from 'cli-progress';
import { toJson } from '../io/json.js';
import { type Result, summary } from '../io/summary.js';
import { printable } from '../io/text.js';
import type { Flags } from './model-flags.js';

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printResult(result: Result, flags: Flags, extra: object = {}): void {
  print(flags.json ? toJson({ ...result, ...extra }) : summary(result));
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
