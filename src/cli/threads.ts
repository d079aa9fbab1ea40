// Other cores for the commands' backtests, through quantail/async.

import { availableParallelism } from 'node:os';
import { QuantailError } from '../errors.js';

type Remote = typeof import('../async/node.js');

let remote: Remote | undefined;

/** Does nothing on a single core. */
export async function startThreads(count: number): Promise<void> {
  if (availableParallelism() < 2) return;
  remote = await import('../async/node.js');
  for (let k = 0; k < count; k++) remote.recommended().catch(() => undefined);
}

/** Runs `there` on another thread if any was started. Without one, or if it breaks down, `here` runs on this one. */
export async function elsewhere<T>(there: (library: Remote) => Promise<T>, here: () => T): Promise<T> {
  try {
    if (remote) return await there(remote);
  } catch (error) {
    if (!(error instanceof QuantailError && ['WORKER_FAILED', 'KERNEL_UNAVAILABLE'].includes(error.code))) throw error;
  }
  return here();
}
