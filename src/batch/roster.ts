// The live workers of this release on a queue: a sorted set, scored by when each was last heard, on Redis's clock.

import { RELEASE } from './messages.js';
import type { Link } from './redis.js';

/** A worker that has been silent for this many seconds is gone. */
const LIFE = 10;

const keyOf = (queue: string): string => `quantail:${queue}:workers:${RELEASE}`;

async function now({ redis, watch }: Link): Promise<number> {
  return Number((await watch(redis.time()))[0]);
}

export async function enrol(link: Link, queue: string, worker: string): Promise<void> {
  const { redis, watch } = link;
  const [key, time] = [keyOf(queue), await now(link)];
  await watch(
    Promise.all([redis.zadd(key, time, worker), redis.zremrangebyscore(key, 0, time - LIFE), redis.expire(key, LIFE)]),
  );
}

export async function leave({ redis, watch }: Link, queue: string, worker: string): Promise<void> {
  await watch(redis.zrem(keyOf(queue), worker));
}

export async function liveWorkers(link: Link, queue: string): Promise<string[]> {
  return link.watch(link.redis.zrangebyscore(keyOf(queue), (await now(link)) - LIFE, '+inf'));
}
