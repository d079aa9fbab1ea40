// The entry of the script that load.ts loads. It sets up no more than the arguments call for.

import { statSync } from 'node:fs';
import { version } from '../../package.json';
import { guardStreams } from './streams.js';

/** On a file of fewer bytes, a thread takes longer to start than it saves. */
const LARGE_FILE = 50_000;
/** A comparison seldom has more tasks than so many other threads can take. */
const MOST_THREADS = 4;

function isLarge(path: string): boolean {
  try {
    return statSync(path).size > LARGE_FILE;
  } catch {
    return false;
  }
}

export async function main(args: string[]): Promise<void> {
  const [command, ...others] = args;
  guardStreams();
  if (['--version', '-V'].includes(command)) return void process.stdout.write(`${version}\n`);
  // The threads load the library while this one does, and while it reads the file. The other commands are short runs
  // of cold code, for which V8's own compiler makes better use of a second core.
  const isAlone =
    command === 'compare' && others.some(isLarge) && (await import('./threads.js')).startThreads(MOST_THREADS) === 0;
  const { run } = await import('./program.js');
  // Otherwise a thread does this, once it has loaded its bytecode.
  if (isAlone) (await import('./optimiser.js')).spareOptimiser();
  await run(args);
}

/** What each other thread runs. */
export async function serve(): Promise<void> {
  (await import('./threads.js')).serveTasks((await import('./contenders.js')).contendersOf);
  (await import('./optimiser.js')).spareOptimiser();
}
