// The entry of the script that load.ts loads. It sets up no more than the arguments call for.

import { type Stats, statSync } from 'node:fs';
import { version } from '../../package.json';
import { guardStreams } from './streams.js';

/** On a file of fewer bytes, a thread takes longer to start than it saves. */
const LARGE_FILE = 50_000;
/** A comparison seldom has more tasks than so many other threads can take. */
const MOST_THREADS = 4;

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function threadsFor(command: string, others: string[]): number {
  if (command === 'compare') return others.some((path) => (statsOf(path)?.size ?? 0) > LARGE_FILE) ? MOST_THREADS : 0;
  return Number(command === 'risk' && others.some((path) => statsOf(path)?.isDirectory()));
}

export async function main(args: string[]): Promise<void> {
  const [command, ...others] = args;
  guardStreams();
  if (['--version', '-V'].includes(command)) return void process.stdout.write(`${version}\n`);
  // The threads load the library while this one does, and while it reads the files.
  const threads = threadsFor(command, others);
  if (threads > 0) (await import('./threads.js')).startThreads(threads);
  await (await import('./program.js')).run(args);
}

export const serve = async (): Promise<void> => (await import('./serve-tasks.js')).serveTasks();
