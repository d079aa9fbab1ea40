// The optional dependencies of the queue, and a connection that fails fast.

import type { Redis } from 'ioredis';
import { QuantailError } from '../errors.js';
import { optional, schema } from '../schema.js';

const CONNECT_TIMEOUT = 3000;
const RETRY_DELAY = 500;

/** Never repeats the value, which may hold a password. */
export const redisOption = schema<string>(
  'a URL such as redis://127.0.0.1:6379',
  (value) => typeof value === 'string',
  (url: string, path) => {
    if (/^rediss?:\/\/./.test(url) && URL.canParse(url)) return url;
    throw new QuantailError('INVALID_OPTION', `${path} must be a URL such as redis://127.0.0.1:6379.`);
  },
);

export const queueOption = optional(
  schema<string>(
    'a name of letters, digits, - and _',
    (value) => typeof value === 'string' && /^[\w-]{1,100}$/.test(value),
  ),
  'quantail',
);

export function unreachable(url: string, cause: unknown): QuantailError {
  const reason = cause instanceof Error ? cause.message || (cause as NodeJS.ErrnoException).code : String(cause);
  return new QuantailError(
    'QUEUE_UNAVAILABLE',
    `Cannot reach Redis at ${new URL(url).host}: ${reason}. Check the URL, and that redis-server is running.`,
  );
}

export async function loadQueueLibraries(): Promise<{
  bullmq: typeof import('bullmq');
  ioredis: typeof import('ioredis');
}> {
  try {
    return { bullmq: await import('bullmq'), ioredis: await import('ioredis') };
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new QuantailError(
      'QUEUE_UNAVAILABLE',
      'The queue needs two optional packages. Install them with: npm install bullmq ioredis',
    );
  }
}

/** Fails within seconds if Redis does not answer. A connection that is lost later is retried for `patience` ms. */
export async function connect(url: string, patience: number): Promise<Redis> {
  const { ioredis } = await loadQueueLibraries();
  let connected = false;
  let cause: unknown;
  const redis = new ioredis.Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 200,
    retryStrategy: (tries) => (connected && tries * RETRY_DELAY <= patience ? RETRY_DELAY : null),
  });
  redis.on('error', (error) => (cause ??= error));
  let timer: NodeJS.Timeout | undefined;
  try {
    const silence = new Promise(
      (_, reject) => (timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_TIMEOUT)),
    );
    await Promise.race([redis.connect().then(() => redis.ping()), silence]);
    connected = true;
    return redis;
  } catch (error) {
    redis.disconnect();
    throw unreachable(url, cause ?? error);
  } finally {
    clearTimeout(timer);
  }
}
