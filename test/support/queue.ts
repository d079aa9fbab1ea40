import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Queue } from 'bullmq';
import { onTestFinished, vi } from 'vitest';
import { startWorker } from '../../dist/queue.js';
import { backtest, ewma } from '../../src/index.js';
import { scratchFolder, typicalReturns } from './index.ts';

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

export const smallJobs = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, model: ewma(), returns: typicalReturns(100, id) }));

export const localOutcomes = (jobs) =>
  jobs.map(({ id, model, returns, options }) => ({ id, result: backtest(model, returns, options) }));

export const queueOn = (connection) => new Queue('quantail', { connection }).on('error', () => {});

/** A worker in this process, until the test ends. */
export async function serve(redis, options = {}) {
  const worker = await startWorker({ redis, threads: 1, timeout: 1000, ...options });
  onTestFinished(() => worker.close());
  return worker;
}

/** A folder with two series in wide.csv. */
export function batchFolder() {
  const cwd = scratchFolder();
  const rows = Array.from(typicalReturns(200), (value) => `${value},${-value}`);
  writeFileSync(`${cwd}/wide.csv`, ['a,b', ...rows].join('\n'));
  return cwd;
}

/** What a process has written to standard error so far, and a promise of its exit code and signal. */
export function observe(child) {
  const seen = { stderr: '', ended: once(child, 'close') };
  child.stderr.on('data', (chunk) => (seen.stderr += chunk));
  return seen;
}
