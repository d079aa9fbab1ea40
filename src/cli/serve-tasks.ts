// Takes the tasks that a command offers; see threads.ts.

import { parentPort } from 'node:worker_threads';
import { makeEveryModelKnown } from '../verbs/catalogue.js';
import { TASKS, type Tell } from './tasks.js';
import { type Answer, claimEach, type Offer } from './threads.js';

function take(offer: Offer): void {
  claimEach(offer, (place) => {
    const run = TASKS[offer.name] as (task: unknown, tell: Tell) => unknown;
    const answer = (outcome?: unknown): void => parentPort?.postMessage({ place, outcome } satisfies Answer);
    try {
      answer(run(offer.tasks[place], (share) => (offer.shares[place] = share)));
    } catch {
      answer();
    }
  });
}

export function serveTasks(): void {
  makeEveryModelKnown();
  parentPort?.on('message', take);
}
