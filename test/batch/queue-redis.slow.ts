// A Redis that restarts, freezes, fills up or refuses, and a submitter that is interrupted.

import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { backtestMany, startWorker } from '../../dist/queue.js';
import { explain } from '../../src/batch/redis-errors.js';
import { redisOption } from '../../src/batch/redis-options.js';
import { collect, expectRefusal, startQuantail, typicalReturns } from '../support/index.ts';
import { batchFolder, localOutcomes, observe, queueOn, serve, smallJobs, until } from '../support/queue.ts';
import { redisTest, startRedis } from '../support/redis.ts';

const unavailable = (pattern) => ({ code: 'QUEUE_UNAVAILABLE', message: expect.stringMatching(pattern) });
const waiting = (queue, count) => until(async () => (await queue.getWaitingCount()) === count);

for (const [state, saved] of [
  ['empty', 0],
  ['from an old snapshot', 2],
]) {
  redisTest(`the jobs that Redis loses when it restarts ${state} are sent again`, async () => {
    const { url, connection, restart } = await startRedis();
    const queue = queueOn(connection);
    const jobs = smallJobs(5);
    async function* source() {
      yield* jobs.slice(0, saved);
      if (saved > 0) await waiting(queue, saved).then(() => connection.save());
      yield* jobs.slice(saved);
    }
    const onNote = vi.fn();
    const outcomes = collect(backtestMany(source(), { redis: url, onNote }));
    await waiting(queue, 5);
    await restart();
    await serve(url);
    expect(await outcomes).toEqual(localOutcomes(jobs));
    expect(onNote).toHaveBeenCalledWith(`Redis has lost ${5 - saved} of the jobs. They are sent again.`);
  });
}

redisTest('a frozen Redis times a run out; a worker says so, and serves again after the thaw', async () => {
  const { url, connection, signal } = await startRedis();
  const onNote = vi.fn();
  await serve(url, { queue: 'other', onNote });
  const leaving = await serve(url, { queue: 'third' });
  const outcomes = collect(backtestMany(smallJobs(2), { redis: url, timeout: 1000 }));
  await waiting(queueOn(connection), 2);
  signal('SIGSTOP');
  const silent = /Timed out: Redis at 127.0.0.1:\d+ has not answered for 1 s/;
  await Promise.all([expect(outcomes).rejects.toMatchObject(unavailable(silent)), leaving.close()]);
  await until(() => onNote.mock.calls.length);
  signal('SIGCONT');
  const jobs = smallJobs(1);
  expect(await collect(backtestMany(jobs, { redis: url, queue: 'other' }))).toEqual(localOutcomes(jobs));
  expect(onNote.mock.calls).toEqual([[expect.stringMatching(silent)], ['Redis is back.']]);
});

redisTest('a Redis that stays away ends the run', async () => {
  const { url, connection, stop } = await startRedis();
  const outcomes = collect(backtestMany(smallJobs(1), { redis: url, timeout: 1000 }));
  await waiting(queueOn(connection), 1);
  await stop();
  await expect(outcomes).rejects.toMatchObject(unavailable(/Cannot reach Redis.*ECONNREFUSED/));
});

redisTest("Ctrl-C or SIGTERM withdraws a batch's jobs, and leaves another submitter's", async () => {
  const { url, connection } = await startRedis();
  const queue = queueOn(connection);
  const jobs = smallJobs(3);
  const others = collect(backtestMany(jobs, { redis: url }));
  const signals = ['SIGINT', 'SIGTERM'];
  const batches = signals.map(() =>
    startQuantail(['batch', 'wide.csv', '-m', 'ewma', '--redis', url], { cwd: batchFolder() }),
  );
  const ends = batches.map((batch) => observe(batch).ended);
  await waiting(queue, 7);
  batches.forEach((batch, i) => batch.kill(signals[i]));
  expect(await Promise.all(ends)).toEqual(signals.map((signal) => [null, signal]));
  expect(await queue.getWaitingCount()).toBe(3);
  await serve(url);
  expect(await others).toEqual(localOutcomes(jobs));
});

redisTest('a worker drops the jobs of a submitter whose lease has run out', async () => {
  const { url, connection } = await startRedis();
  const queue = queueOn(connection);
  const batch = startQuantail(['batch', 'wide.csv', '-m', 'ewma', '--redis', url], { cwd: batchFolder() });
  const { ended } = observe(batch);
  await waiting(queue, 2);
  batch.kill('SIGKILL');
  await ended;
  const [lease] = await connection.keys('quantail:quantail:lease:*');
  expect(await connection.ttl(lease)).toBeGreaterThan(0);
  await connection.del(lease);
  await serve(url);
  await until(async () => (await queue.getJobCountByTypes('waiting', 'active')) === 0);
  expect(await connection.keys('quantail:quantail:replies:*')).toEqual([]);
});

redisTest('a wrong or missing password and a missing database are named, without the password', async () => {
  const { url } = await startRedis([], 'se%cret');
  const at = (password, path = '') => url.replace('//', `//:${password}@`) + path;
  for (const [redis, cause] of [
    [at('wrong-cret'), /^Redis at \S+ refused the user name or password/],
    [url, /^Redis at \S+ needs a password/],
    [at('se%25cret', '/99'), /^Redis at \S+ has no database/],
    [at('se%25cret', '?db=99'), /^Redis at \S+ has no database/],
  ]) {
    for (const start of [() => startWorker({ redis }), () => collect(backtestMany([], { redis }))]) {
      const error = await start().catch((thrown) => thrown);
      expect(error).toMatchObject(unavailable(cause));
      expect(error.message).not.toMatch(/cret|\n/);
    }
  }
  const [redis, jobs] = [at('se%25cret', '/3'), smallJobs(1)];
  await serve(redis);
  expect(await collect(backtestMany(jobs, { redis }))).toEqual(localOutcomes(jobs));
});

test.each([
  ['redis://:se%cret@host', /bare %.*%25/],
  ['redis://:secret%ff@host', /bare %/],
  ['redis://:se#cret@host', /# as %23/],
  ['redis://user:12/secret@host', /before its @/],
  ['redis://user:12?secret@host', /before its @/],
  ['redis://:secret@host/one', /database by number/],
  ['redis://:secret@host/-1', /database by number/],
])('the URL %s is refused with its cause, and not repeated', (url, cause) => {
  expectRefusal(() => redisOption.read(url, 'redis'), 'INVALID_OPTION', cause);
  expectRefusal(() => redisOption.read(url, 'redis'), 'INVALID_OPTION', /^(?!.*cret)/);
});

test('a password that Redis quotes back is not repeated', () => {
  for (const said of ["ERR unknown command 'AUTH', with args beginning with: 'se%cr'", 'ERR no se%cret here'])
    expect(explain('redis://:se%25cret@host', new Error(said)).message).not.toContain('se%');
});

redisTest('a Redis that fills up is named, and the jobs that filled it are withdrawn', async () => {
  const { url, connection } = await startRedis(['--maxmemory', '3mb']);
  const returns = typicalReturns(5000);
  const jobs = smallJobs(50).map((job) => ({ ...job, returns }));
  await expect(collect(backtestMany(jobs, { redis: url }))).rejects.toMatchObject(unavailable(/is full.*maxmemory/));
  expect(await connection.llen('bull:quantail:wait')).toBe(0);
});

redisTest('a worker names a full Redis, and serves once there is room', async () => {
  const { url, connection } = await startRedis(['--maxmemory', '1']);
  const onNote = vi.fn();
  await serve(url, { onNote });
  await connection.config('SET', 'maxmemory', 0);
  const jobs = smallJobs(1);
  expect(await collect(backtestMany(jobs, { redis: url }))).toEqual(localOutcomes(jobs));
  expect(onNote.mock.calls).toEqual([[expect.stringMatching(/is full/)], ['Redis is back.']]);
});

redisTest('the queue needs only the default export of ioredis, which is all that 5.0 has', async () => {
  const { url } = await startRedis();
  const cwd = batchFolder();
  const entry = JSON.stringify(createRequire(import.meta.url).resolve('ioredis'));
  writeFileSync(
    `${cwd}/early.cjs`,
    `class Early extends require(${entry}) {}
    require.cache[${entry}].exports = Object.defineProperty(Early, 'Redis', { value: undefined });`,
  );
  await serve(url);
  const env = { ...process.env, NODE_OPTIONS: '--require ./early.cjs' };
  const batch = startQuantail(['batch', 'wide.csv', '-m', 'ewma', '--redis', url], { cwd, env });
  expect(await observe(batch).ended).toEqual([0, null]);
});
