import { record } from '../schema.js';
import { failure, type Reply } from './job.js';
import { type JobMessage, readTask, replyList, replyMessage } from './messages.js';
import { openPool, threadsOption } from './pool.js';
import { connect, loadQueueLibraries, queueOption, redisOption } from './redis.js';

export interface WorkerOptions {
  /** Such as `redis://127.0.0.1:6379`. */
  redis: string;
  /** Default `'quantail'`. */
  queue?: string;
  /** Default: one for each core. */
  threads?: number;
}

export interface QueueWorker {
  /** Finishes the jobs in hand, and stops. */
  close(): Promise<void>;
}

const workerOptions = record<Required<WorkerOptions>>({
  redis: redisOption,
  queue: queueOption,
  threads: threadsOption,
});

/** A job whose worker is silent for this many ms goes back to the queue. Jobs run on threads, so a live one never is. */
const LOCK = 5000;
/** A job that has outlived this many workers is given up, lest it take them all. */
const MOST_DEATHS = 3;
/** Replies that nobody collects are kept this many seconds. */
const REPLY_LIFE = 7 * 86_400;

/** Serves a queue until it is closed. It waits out any later loss of Redis. */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  const { redis, queue, threads } = workerOptions.read(options, 'options');
  const { bullmq } = await loadQueueLibraries();
  const connection = await connect(redis, Infinity);
  const pool = openPool(threads);

  const answer = async (message: JobMessage, deaths: number): Promise<Reply> => {
    if (deaths >= MOST_DEATHS) throw new Error(`${deaths} workers in turn died on this job.`);
    return pool.run(readTask(message));
  };
  const worker = new bullmq.Worker<JobMessage>(
    queue,
    async ({ data, stalledCounter }) => {
      const reply = await answer(data, stalledCounter).catch(failure);
      const list = replyList(queue, data.run);
      await connection.rpush(list, replyMessage(data.number, reply));
      await connection.expire(list, REPLY_LIFE);
    },
    { connection, concurrency: threads, lockDuration: LOCK, stalledInterval: LOCK / 2, maxStalledCount: 1000 },
  ).on('error', () => undefined);
  await worker.waitUntilReady();
  return {
    async close() {
      await worker.close(connection.status !== 'ready');
      await pool.close();
      connection.disconnect();
    },
  };
}
