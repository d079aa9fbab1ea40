// Submits tasks to the queue and collects the replies. A job whose worker dies is run again, so a
// reply can come twice; only the first is taken.

import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Runner } from './dispatch.js';
import type { Reply } from './job.js';
import { type JobMessage, jobMessage, readReply, replyList } from './messages.js';
import { connect, loadQueueLibraries, unreachable } from './redis.js';

/** How long a lost connection is retried, in ms. */
const PATIENCE = 10_000;

export interface SubmitterSettings {
  redis: string;
  queue: string;
  inFlight: number;
  /** Called once if no worker is connected when the run starts. */
  onNoWorkers?: () => void;
}

export async function openSubmitter({
  redis: url,
  queue: name,
  inFlight,
  onNoWorkers,
}: SubmitterSettings): Promise<Runner> {
  const { bullmq } = await loadQueueLibraries();
  const connection = await connect(url, PATIENCE);
  const listener = connection.duplicate().on('error', () => undefined);
  const queue = new bullmq.Queue<JobMessage>(name, { connection }).on('error', () => undefined);
  const run = randomUUID();
  const list = replyList(name, run);
  const waiting = new Map<number, { resolve(reply: Reply): void; reject(error: unknown): void }>();
  let submitted = 0;
  let broken: Error | undefined;
  let closing: Promise<void> | undefined;

  const fail = (cause: unknown): void => {
    broken ??= unreachable(url, cause);
    for (const { reject } of waiting.values()) reject(broken);
  };
  const listen = async (): Promise<void> => {
    while (!closing) {
      // A reply leaves the list only once it has arrived, so a dropped connection cannot lose it.
      const text = await listener.blmove(list, list, 'LEFT', 'LEFT', 5);
      if (text === null) continue;
      const { number, reply } = readReply(text);
      await listener.lrem(list, 1, text);
      waiting.get(number)?.resolve(reply);
      waiting.delete(number);
    }
  };
  listen().catch(fail);
  if (onNoWorkers)
    queue.getWorkersCount().then(
      (workers) => workers === 0 && onNoWorkers(),
      () => undefined,
    );

  const close = async (): Promise<void> => {
    const unfinished = [...waiting.keys()].map((number) => `${run}-${number}`);
    listener.disconnect();
    const tidy = async (): Promise<void> => {
      await Promise.allSettled([...unfinished.map((id) => queue.remove(id)), connection.del(list)]);
      await queue.close();
    };
    await Promise.race([tidy().catch(() => undefined), delay(2000, undefined, { ref: false })]);
    connection.disconnect();
  };
  return {
    capacity: inFlight,
    run: (task) =>
      new Promise((resolve, reject) => {
        if (broken) return reject(broken);
        const number = submitted++;
        waiting.set(number, { resolve, reject });
        const options = {
          jobId: `${run}-${number}`,
          attempts: 100,
          backoff: 1000,
          removeOnComplete: true,
          removeOnFail: true,
        };
        queue.add('backtest', jobMessage(run, number, task), options).catch(fail);
      }),
    close: () => (closing ??= close()),
  };
}
