// Other cores for a command's tasks. Every thread, this one included, takes the next task that nobody has claimed. So a
// thread that starts late or not at all holds nothing up, and what fails on another thread is done again on this one.

import { availableParallelism } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { nodeHost } from '../batch/threads/node-host.js';
import type { Handle } from '../batch/threads/protocol.js';

/** Does a task, and tells what share of it is done. */
type Work<Task, Outcome> = (task: Task, tell: (share: number) => void) => Outcome;

/** `claimed` counts the tasks that have been taken, and `shares` has how far each has come. Both are shared memory. */
interface Offer<Task> {
  tasks: Task[];
  claimed: Int32Array;
  shares: Float32Array;
}

/** Without an outcome, the task failed. */
interface Answer {
  place: number;
  outcome?: unknown;
}

/** In milliseconds. */
const PROGRESS_INTERVAL = 100;

const threads: Handle[] = [];
const outcomes = new Map<number, unknown>();
let hasFailed = false;
let wake = (): void => undefined;

/** Starts at most `count`, and leaves a core for this thread. Gives how many it started. */
export function startThreads(count: number): number {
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
  return threads.length;
}

function claimEach({ tasks, claimed }: Offer<unknown>, action: (place: number) => void): void {
  for (let place: number; (place = Atomics.add(claimed, 0, 1)) < tasks.length;) action(place);
}

/** On each of the other threads. `work` must be the one that `shareOut` is given. */
export function serveTasks<Task, Outcome>(work: Work<Task, Outcome>): void {
  parentPort?.on('message', (offer: Offer<Task>) =>
    claimEach(offer, (place) => {
      const answer = (outcome?: Outcome): void => parentPort?.postMessage({ place, outcome } satisfies Answer);
      try {
        answer(work(offer.tasks[place], (share) => (offer.shares[place] = share)));
      } catch {
        answer();
      }
    }),
  );
}

/** Does the tasks on every thread, and then stops the others. `onProgress` is told how far each task has come. */
export async function shareOut<Task, Outcome>(
  tasks: Task[],
  work: Work<Task, Outcome>,
  onProgress: (shares: Float32Array) => void,
): Promise<Outcome[]> {
  const memory = new SharedArrayBuffer(4 + 4 * tasks.length);
  const offer = { tasks, claimed: new Int32Array(memory, 0, 1), shares: new Float32Array(memory, 4) };
  const doHere = (place: number): void => {
    const outcome = work(tasks[place], (share) => {
      offer.shares[place] = share;
      onProgress(offer.shares);
    });
    outcomes.set(place, outcome);
  };
  try {
    for (const thread of threads) thread.post(offer);
    claimEach(offer, doHere);
    for (const place of tasks.keys()) {
      while (!outcomes.has(place) && !hasFailed) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, PROGRESS_INTERVAL);
          wake = () => resolve(clearTimeout(timer));
        });
        onProgress(offer.shares);
      }
      if (outcomes.get(place) === undefined) doHere(place);
    }
    return tasks.map((_, place) => outcomes.get(place) as Outcome);
  } finally {
    outcomes.clear();
    for (const thread of threads.splice(0)) void thread.stop();
  }
}
