// Other cores for a command's tasks. Every thread, this one included, takes the next task that nobody has claimed. So a
// thread that starts late or not at all holds nothing up, and what fails on another thread is done again on this one.

import { availableParallelism } from 'node:os';
import { nodeHost } from '../batch/threads/node-host.js';
import type { Handle } from '../batch/threads/protocol.js';
import type { Given, Outcome, TaskName, Tell } from './tasks.js';

/** `claimed` counts the tasks that have been taken, and `shares` has how far each has come. Both are shared memory. */
export interface Offer<Name extends TaskName = TaskName> {
  name: Name;
  tasks: Given<Name>[];
  claimed: Int32Array;
  shares: Float32Array;
}

/** Without an outcome, the task failed. */
export interface Answer {
  place: number;
  outcome?: unknown;
}

/** In milliseconds. */
const PROGRESS_INTERVAL = 100;

const threads: Handle[] = [];
const outcomes = new Map<number, unknown>();
let hasFailed = false;
let wake = (): void => undefined;

/** Starts at most `count`, and leaves a core for this thread. */
export function startThreads(count: number): void {
  const host = nodeHost(new URL('./cli-thread.js', import.meta.url));
  const onMessage = (message: unknown): void => {
    outcomes.set((message as Answer).place, (message as Answer).outcome);
    wake();
  };
  const onFailure = (): void => {
    hasFailed = true;
    wake();
  };
  try {
    while (threads.length < Math.min(count, availableParallelism() - 1)) threads.push(host.start(onMessage, onFailure));
  } catch {
    // The threads that did start will do.
  }
  for (const thread of threads) thread.hold?.(false);
}

export const hasThreads = (): boolean => threads.length > 0;

/** Calls `work` for each task that this thread can claim. */
export function claimEach({ tasks, claimed }: Offer, work: (place: number) => void): void {
  for (let place: number; (place = Atomics.add(claimed, 0, 1)) < tasks.length;) work(place);
}

/**
 * Offers tasks to the other threads, which are stopped afterwards. The function that it gives does what is left with
 * `here`, and waits for the rest. It tells `onProgress` how far each task has come.
 */
export function offer<Name extends TaskName>(
  name: Name,
  tasks: Given<Name>[],
): (
  here: (task: Given<Name>, tell: Tell) => Outcome<Name>,
  onProgress?: (shares: Float32Array) => void,
) => Promise<Outcome<Name>[]> {
  const memory = new SharedArrayBuffer(4 + 4 * tasks.length);
  const offered = { name, tasks, claimed: new Int32Array(memory, 0, 1), shares: new Float32Array(memory, 4) };
  for (const thread of threads) thread.post(offered);
  return async (here, onProgress) => {
    const doHere = (place: number): void => {
      const outcome = here(tasks[place], (share) => {
        offered.shares[place] = share;
        onProgress?.(offered.shares);
      });
      outcomes.set(place, outcome);
    };
    try {
      claimEach(offered, doHere);
      for (const place of tasks.keys()) {
        while (!outcomes.has(place) && !hasFailed) {
          await new Promise<void>((resolve) => {
            const timer = setTimeout(resolve, PROGRESS_INTERVAL);
            wake = () => resolve(clearTimeout(timer));
          });
          onProgress?.(offered.shares);
        }
        if (outcomes.get(place) === undefined) doHere(place);
      }
      return tasks.map((_, place) => outcomes.get(place) as Outcome<Name>);
    } finally {
      outcomes.clear();
      for (const thread of threads.splice(0)) void thread.stop();
    }
  };
}
