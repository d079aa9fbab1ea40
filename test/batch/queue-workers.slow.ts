// Workers of other releases, workers on failing machines, and large replies.

import { spawn } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Worker } from 'bullmq';
import { expect, onTestFinished, test, vi } from 'vitest';
import { backtestMany } from '../../dist/queue.js';
import { version } from '../../package.json';
import { readReply, replyList, replyMessage } from '../../src/batch/messages.js';
import { ewma } from '../../src/index.js';
import { collect, scratchFolder, typicalReturns } from '../support/index.ts';
import { localOutcomes, observe, queueOn, serve, smallJobs, until } from '../support/queue.ts';
import { redisTest, startRedis } from '../support/redis.ts';

/** The built command, with one edit to its code, as a worker. */
async function startAlteredWorker(url, from, to) {
  const folder = scratchFolder();
  cpSync('dist', `${folder}/dist`, { recursive: true });
  symlinkSync(resolve('node_modules'), `${folder}/node_modules`);
  cpSync('package.json', `${folder}/package.json`);
  for (const name of readdirSync('dist').filter((file) => /\.c?js$/.test(file)))
    writeFileSync(`${folder}/dist/${name}`, readFileSync(`dist/${name}`, 'utf8').replaceAll(from, to));
  const child = spawn(process.execPath, [`${folder}/dist/cli.js`, 'worker', '--redis', url, '--threads', '1']);
  onTestFinished(() => child.kill('SIGKILL'));
  const seen = observe(child);
  await until(() => seen.stderr.includes('Waiting for jobs'));
  return seen;
}

const failures = (jobs, code, pattern) =>
  jobs.map(({ id }) => ({ id, error: { code, message: expect.stringMatching(pattern) } }));

redisTest(
  'a worker of another release says so, is turned away by name, and leaves its jobs to the right one',
  async () => {
    const { url } = await startRedis();
    expect((await startAlteredWorker(url, `"${version}"`, '"9.8.7"')).stderr).toContain('quantail 9.8.7');
    const jobs = smallJobs(6);
    const named = new RegExp(`worker of quantail 9.8.7 was turned away.* ${version}`);
    expect(await collect(backtestMany(jobs, { redis: url }))).toEqual(failures(jobs, 'QUEUE_UNAVAILABLE', named));

    await serve(url);
    const onNote = vi.fn();
    expect(await collect(backtestMany(jobs, { redis: url, onNote }))).toEqual(localOutcomes(jobs));
    expect(onNote.mock.calls).toEqual([[expect.stringMatching(named)]]);
  },
);

redisTest('a worker of 0.1.0, which does any job of version 1 and names no release, is turned away', async () => {
  const { url, connection } = await startRedis();
  const stored = JSON.parse(JSON.parse(readFileSync('test/fixtures/queue-v1.json', 'utf8')).reply).reply;
  const refusal = { error: { code: 'INVALID_FILE', message: 'This quantail reads version 1. Upgrade it.' } };
  const answer = ({ data: { version, run, number } }) =>
    connection.rpush(
      replyList('quantail', run),
      JSON.stringify({ version: 1, number, reply: version === 1 ? stored : refusal }),
    );
  const old = new Worker('quantail', answer, { connection }).on('error', () => {});
  onTestFinished(() => old.close(true));
  const jobs = smallJobs(2);
  expect(await collect(backtestMany(jobs, { redis: url }))).toEqual(
    failures(jobs, 'QUEUE_UNAVAILABLE', /worker of quantail 0\.1\.0 was turned away/),
  );
});

test("a reply of another release or format is the queue's failure, and one that answers no job is passed over", () => {
  const good = { version: 2, release: version, number: 0, reply: { result: { levels: [] } } };
  const read = (change) => readReply(JSON.stringify({ ...good, ...change })).reply;
  expect(read({})).toEqual(good.reply);
  for (const change of [{ release: '0.0.1' }, { version: 4 }, { reply: { result: {} } }, { reply: null }])
    expect(read(change).error.code).toBe('QUEUE_UNAVAILABLE');
  expect(['{', '[]', '{}'].map(readReply)).toEqual([undefined, undefined, undefined]);
});

test("a machine's failure gets a code that its submitter tries again", () => {
  const codes = ['WORKER_FAILED', 'KERNEL_UNAVAILABLE', 'TOO_SHORT'];
  const sent = (jobVersion) =>
    codes.map(
      (code) => JSON.parse(replyMessage(jobVersion, { number: 0, reply: { error: { code } } })).reply.error.code,
    );
  expect(sent(2)).toEqual(['QUEUE_UNAVAILABLE', 'KERNEL_UNAVAILABLE', 'TOO_SHORT']);
  expect(sent(1)).toEqual(['WORKER_FAILED', 'WORKER_FAILED', 'TOO_SHORT']);
});

redisTest('a worker without a kernel fails jobs only while it is alone, and Redis keeps nothing of it', async () => {
  const { url, connection } = await startRedis();
  await startAlteredWorker(url, 'new WebAssembly.Instance(', 'new WebAssembly.Missing(');
  const jobs = smallJobs(4);
  expect(await collect(backtestMany(jobs, { redis: url }))).toEqual(failures(jobs, 'KERNEL_UNAVAILABLE', /./));
  expect(await connection.keys('quantail:quantail:[rpl]*')).toEqual([]);
  await serve(url);
  expect(await collect(backtestMany(jobs, { redis: url }))).toEqual(localOutcomes(jobs));
});

redisTest("a job that has outlived three workers is the queue's failure", async () => {
  const { url, connection } = await startRedis();
  const queue = queueOn(connection);
  const jobs = smallJobs(1);
  const outcomes = collect(backtestMany(jobs, { redis: url }));
  const { id } = await until(async () => (await queue.getWaiting())[0]);
  // BullMQ's count of the locks that have lapsed.
  await connection.hset(queue.toKey(id), 'stc', 3);
  await serve(url);
  expect(await outcomes).toEqual(failures(jobs, 'QUEUE_UNAVAILABLE', /3 workers in turn died/));
});

redisTest('a reply larger than the largest value that Redis takes arrives exactly', async () => {
  const { url, connection } = await startRedis(['--proto-max-bulk-len', '2mb']);
  await serve(url);
  const tau = Array.from({ length: 40 }, (_, i) => (i + 1) / 200);
  const jobs = [{ id: 0, model: ewma(), returns: typicalReturns(5000), options: { tau, refitEvery: 5000 } }];
  const outcomes = backtestMany(jobs, { redis: url });
  const { value } = await outcomes.next();
  expect(await connection.keys('quantail:quantail:parts:*')).toEqual([]);
  await outcomes.return();
  expect([value]).toEqual(localOutcomes(jobs));
});
