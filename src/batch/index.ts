import { record } from '../schema.js';
import { dispatch, type Jobs, signalOption } from './dispatch.js';
import type { Outcome } from './job.js';
import { openPool, threadsOption } from './pool.js';

export type { Job, JobError, Outcome } from './job.js';

export interface BatchOptions {
  /** Default: one for each core. */
  threads?: number;
  /** Stops the threads, and makes the iterator throw its reason. */
  signal?: AbortSignal;
}

const batchOptions = record<{ threads: number; signal?: AbortSignal }>({
  threads: threadsOption,
  signal: signalOption,
});

/** Backtests jobs on all cores, and yields each outcome as it finishes. Jobs are drawn only as threads come free. */
export function backtestMany<Id>(jobs: Jobs<Id>, options: BatchOptions = {}): AsyncGenerator<Outcome<Id>, void> {
  const { threads, signal } = batchOptions.read(options, 'options');
  return dispatch(jobs, () => openPool(threads), signal);
}
