// The optional dependencies of the queue, and a connection that notices when Redis falls silent.

import type { Redis } from 'ioredis';
import { QuantailError } from '../errors.js';
import { explain, timedOut } from './redis-errors.js';

const CONNECT_TIMEOUT = 3000;
const RETRY_DELAY = 500;
/** Silence is counted in ticks of this many ms, so time that this process spends blocked is not laid to Redis. */
const TICK = 100;
/** The slowest upload that is not taken for silence. */
const BYTES_A_MILLISECOND = 1000;

export async function loadQueueLibraries(): Promise<{ bullmq: typeof import('bullmq'); Client: typeof Redis }> {
  try {
    // Early releases of ioredis 5 have only the default export.
    return { bullmq: await import('bullmq'), Client: (await import('ioredis')).default };
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new QuantailError(
      'QUEUE_UNAVAILABLE',
      'The queue needs two optional packages. Install them with: npm install bullmq ioredis',
    );
  }
}

/** A connection that is made again whenever it is lost, until it is closed. */
export interface Link {
  redis: Redis;
  /** Awaits a call on this connection that sends about `bytes`. Its failure is put in words. */
  watch<T>(call: Promise<T>, bytes?: number): Promise<T>;
  /** Calls back once each time that watched calls have had no answer for this long. */
  onSilence(milliseconds: number, listener: (error: QuantailError) => void): void;
  close(): void;
}

/** Fails within seconds if Redis does not answer, or refuses the URL's password or database. */
export async function connect(url: string): Promise<Link> {
  const { Client } = await loadQueueLibraries();
  let retrying = false;
  let lastError: unknown;
  const redis = new Client(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_TIMEOUT,
    disconnectTimeout: 200,
    retryStrategy: () => (retrying ? RETRY_DELAY : null),
  });
  redis.on('error', (error) => (lastError = error)).on('ready', () => (lastError = undefined));
  // BullMQ makes a copy to block on. While Redis is away, it may leave that open, with nobody to hear its errors.
  const clients = [redis];
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = ((override) => {
    const copy = duplicate(override).on('error', () => undefined);
    clients.push(copy);
    return copy;
  }) as Redis['duplicate'];

  const calls = new Set<{ bytes: number }>();
  const alarms: { milliseconds: number; listener(error: QuantailError): void; rung: boolean }[] = [];
  let silence = 0;
  const clock = setInterval(() => {
    const [oldest] = calls;
    if (!oldest) return;
    silence += TICK;
    for (const alarm of alarms) {
      if (alarm.rung || silence < alarm.milliseconds + oldest.bytes / BYTES_A_MILLISECOND) continue;
      alarm.rung = true;
      alarm.listener(lastError ? explain(url, lastError) : timedOut(url, alarm.milliseconds));
    }
  }, TICK);

  const link: Link = {
    redis,
    async watch(call, bytes = 0) {
      const entry = { bytes };
      calls.add(entry);
      try {
        return await call;
      } catch (error) {
        throw explain(url, error);
      } finally {
        calls.delete(entry);
        silence = 0;
        for (const alarm of alarms) alarm.rung = false;
      }
    },
    onSilence: (milliseconds, listener) => void alarms.push({ milliseconds, listener, rung: false }),
    close() {
      retrying = false;
      clearInterval(clock);
      // Between attempts, ioredis would leave its queued calls unsettled. The next attempt is the last, and ends them.
      for (const client of clients) {
        client.on('connect', () => client.disconnect());
        if (client.status !== 'reconnecting') client.disconnect();
      }
    },
  };

  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_TIMEOUT);
      // A database that does not exist is only an event: ioredis carries on in database 0.
      redis.once('error', reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
    retrying = true;
    return link;
  } catch (error) {
    link.close();
    throw explain(url, error);
  } finally {
    clearTimeout(timer);
  }
}

/** Two connections, so that neither bulk nor a blocking read on one holds up the other. */
export async function connectTwice(url: string): Promise<[Link, Link]> {
  const first = await connect(url);
  try {
    return [first, await connect(url)];
  } catch (error) {
    first.close();
    throw error;
  }
}
