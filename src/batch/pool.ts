import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { integer, optional } from '../schema.js';
import type { Runner } from './dispatch.js';
import { failure, type Reply, type Task } from './job.js';

export const threadsOption = optional(integer(1, 256), Math.min(256, availableParallelism()));

/** Threads that start as they are needed. One that dies fails its own task, and is replaced. */
export function openPool<In = Task, Out = Reply>(
  threads: number,
  script = new URL('./thread.js', import.meta.url),
): Runner<In, Out | Reply> {
  const pool = new Piscina<In, Out>({
    filename: script.href,
    minThreads: 1,
    maxThreads: threads,
    idleTimeout: Infinity,
    // The parent's flags, such as --input-type, need not suit a thread.
    execArgv: [],
    resourceLimits: {
      // A backtest's garbage is short-lived and small.
      maxYoungGenerationSizeMb: 12,
      // Where address space is limited, a thread that cannot reserve this aborts the whole process.
      codeRangeSizeMb: 32,
    },
  });
  pool.on('error', () => undefined);
  return { capacity: 2 * threads, run: (task) => pool.run(task).catch(failure), close: () => pool.destroy() };
}
