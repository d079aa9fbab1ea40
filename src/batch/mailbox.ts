// A run's place in Redis: the lease that keeps it open, its list of replies, and the parts of the large ones.

import { type Answer, leaseKey, type Parts, partsHash, readReply, replyList } from './messages.js';
import type { Parcel } from './queue-thread.js';
import type { Link } from './redis.js';
import { attachSeries, PART } from './reply-series.js';

/** The jobs of a submitter that has been silent for this many seconds are dropped. */
const LEASE = 60;
/** Replies that nobody collects are kept this many seconds. */
const REPLY_LIFE = 7 * 86_400;

function fieldsOf({ name, count }: Parts): string[] {
  return Array.from({ length: Math.ceil(count / PART) }, (_, i) => `${name}:${i}`);
}

function bytesOf({ buffer, byteOffset, byteLength }: Uint8Array | Float64Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

const partOf = (numbers: Float64Array, i: number): Buffer => bytesOf(numbers.subarray(i * PART, (i + 1) * PART));

export class Mailbox {
  private readonly link: Link;
  private readonly lease: string;
  private readonly list: string;
  private readonly hash: string;

  constructor(link: Link, queue: string, run: string) {
    this.link = link;
    this.lease = leaseKey(queue, run);
    this.list = replyList(queue, run);
    this.hash = partsHash(queue, run);
  }

  /** Says whether it was open already. Being a write, this also finds a Redis that is full or read-only. */
  async keepOpen(): Promise<boolean> {
    const { redis, watch } = this.link;
    return (await watch(redis.set(this.lease, 1, 'EX', LEASE, 'GET'))) !== null;
  }

  async isOpen(): Promise<boolean> {
    return (await this.link.watch(this.link.redis.exists(this.lease))) === 1;
  }

  async remove(): Promise<void> {
    await this.link.watch(this.link.redis.unlink(this.lease, this.list, this.hash));
  }

  /** The parts go first, so a reply on the list is whole. */
  async post({ text, large }: Parcel): Promise<void> {
    const { redis, watch } = this.link;
    const keep = (key: string, write: Promise<number>, bytes: number): Promise<unknown> =>
      watch(Promise.all([write, redis.expire(key, REPLY_LIFE)]), bytes);
    try {
      if (large) {
        for (const [i, field] of fieldsOf(large.parts).entries())
          await keep(this.hash, redis.hset(this.hash, field, partOf(large.numbers, i)), 8 * PART);
      }
      await keep(this.list, redis.rpush(this.list, bytesOf(text)), text.length);
    } catch (error) {
      if (large) await this.discard(large.parts);
      throw error;
    }
  }

  count(): Promise<number> {
    return this.link.watch(this.link.redis.llen(this.list));
  }

  /** The next answer, if one comes in that time and Redis still has all of it. */
  async take(milliseconds: number): Promise<Answer | undefined> {
    const { redis, watch } = this.link;
    const popped = await watch(redis.blpop(this.list, milliseconds / 1000));
    const answer = popped ? readReply(popped[1]) : undefined;
    if (!answer?.parts) return answer;
    const numbers = await this.gather(answer.parts);
    await this.discard(answer.parts);
    return numbers && { ...answer, reply: attachSeries(answer.reply, numbers) };
  }

  private async gather(parts: Parts): Promise<Float64Array | undefined> {
    const { redis, watch } = this.link;
    const numbers = new Float64Array(parts.count);
    for (const [i, field] of fieldsOf(parts).entries()) {
      const place = partOf(numbers, i);
      // On a slow line, all the parts together can take longer than the lease.
      const [part] = await watch(Promise.all([redis.hgetBuffer(this.hash, field), redis.expire(this.lease, LEASE)]));
      if (part?.length !== place.length) return undefined;
      place.set(part);
    }
    return numbers;
  }

  private async discard(parts: Parts): Promise<void> {
    await this.link.watch(this.link.redis.hdel(this.hash, ...fieldsOf(parts)));
  }
}
