import { once } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { backtest, garch } from '../../src/index.js';
import { toJson } from '../../src/io/json.js';
import { linesOf, portfolio, writeLines } from '../support/batch.ts';
import { quantail, startQuantail, typicalReturns } from '../support/index.ts';

test('after a kill the same command resumes, with no job lost or repeated', async () => {
  const { cwd, out } = portfolio(24);
  const command = ['batch', 'data', '-m', 'garch,hybrid', '--threads', '1'];
  const child = startQuantail(command, { cwd });
  await vi.waitUntil(() => existsSync(out) && readFileSync(out, 'utf8').split('\n').length > 3, {
    timeout: 30000,
    interval: 5,
  });
  child.kill('SIGKILL');
  await once(child, 'exit');
  const whole = readFileSync(out, 'utf8').replace(/[^\n]*$/, '');
  const done = whole.split('\n').length - 1;
  expect(done).toBeLessThan(48);
  writeFileSync(out, `${whole}{"version":1,"id":"cut sho`);

  expect(quantail(command, { cwd }).stderr).toContain(`${48 - done} jobs run, ${done} already done`);
  expect(readFileSync(out, 'utf8').startsWith(whole)).toBe(true);
  expect([linesOf(out).length, new Set(linesOf(out).map(({ id }) => id)).size]).toEqual([48, 48]);
  expect(linesOf(out).find(({ id }) => id === '7.csv | garch').result).toEqual(
    JSON.parse(toJson(backtest(garch(), typicalReturns(700, 7), { tau: [0.01, 0.05] }))),
  );
});

test('changed data or options are run again, and a bad file costs only its own jobs', () => {
  const { cwd, write, out } = portfolio(3);
  const run = (...more) => quantail(['batch', 'data', '-m', 'ewma', ...more], { cwd });
  writeFileSync(`${cwd}/data/bad\u001b[2J.csv`, 'nothing here');
  const first = run();
  expect(first).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/By model, over 3 series[^]*1 jobs failed\n {2}bad\\u001b\[2J.csv/),
  });
  write(1, 99);
  expect(run().stderr).toContain('1 jobs run, 3 already done, 1 stale');
  expect(linesOf(out).find(({ series }) => series === '1.csv').result.returns).toEqual([...typicalReturns(700, 99)]);
  expect(run('--window', '300', '--brief').stderr).toContain('4 jobs run, 0 already done, 4 stale');
  expect(linesOf(out).flatMap(({ result }) => (result ? [[result.window, result.returns]] : []))).toEqual(
    Array(3).fill([300, undefined]),
  );
});

test('a results file of version 1 is kept whole, and any other file is left alone', () => {
  const { cwd, out } = portfolio(1);
  const run = (...more) => quantail(['batch', 'data', '-m', 'ewma', ...more], { cwd });
  copyFileSync('test/fixtures/results-v1.jsonl', out);
  expect(run().stderr).toContain('2 results of other jobs kept');
  expect(linesOf(out).slice(0, 2)).toEqual(linesOf('test/fixtures/results-v1.jsonl'));
  appendFileSync(out, '{"version":2,"key":"k"}\n');
  expect(run().stderr).toMatch(/Line 4.*newer quantail/);
  const before = readFileSync(`${cwd}/data/0.csv`);
  expect(run('--out', 'data/0.csv')).toMatchObject({ status: 1, stderr: expect.stringContaining('not a result') });
  expect(readFileSync(`${cwd}/data/0.csv`)).toEqual(before);
});

const EWMA = ['batch', 'data', '-m', 'ewma', '--brief', '--threads', '1'];

test("only a job's own error is final", () => {
  const codes = ['WORKER_FAILED', 'KERNEL_UNAVAILABLE', 'QUEUE_UNAVAILABLE', 'INVALID_FILE', 'NUMERICAL_FAILURE'];
  const { cwd, out } = portfolio(codes.length);
  quantail(EWMA, { cwd });
  const good = linesOf(out);
  const failed = good.map((line, k) => ({ ...line, result: undefined, error: { code: codes[k], message: 'No.' } }));
  writeLines(out, failed);
  expect(quantail(EWMA, { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('4 jobs run, 1 already done, 4 stale'),
  });
  expect(linesOf(out)).toEqual([failed[4], ...good.slice(0, 4)]);
});

test('no failure takes the place of a result', () => {
  const { cwd, out } = portfolio(2);
  quantail(EWMA, { cwd });
  const good = readFileSync(out, 'utf8');
  for (const mistake of [
    ['--column', 'retrun'],
    ['--window', '5000'],
  ]) {
    const { status, stdout, stderr } = quantail([...EWMA, ...mistake], { cwd });
    expect([status, stdout.split('\n')[0]]).toEqual([3, '2 jobs failed']);
    expect(stderr).toContain('The earlier results of 2 failed jobs are kept.');
    expect(readFileSync(out, 'utf8')).toBe(good);
  }

  const error = { code: 'INVALID_FILE', message: 'No such column.' };
  appendFileSync(out, `${JSON.stringify({ ...linesOf(out)[0], key: 'other', result: undefined, error })}\n`);
  expect(quantail(EWMA, { cwd })).toMatchObject({ status: 0, stderr: expect.stringContaining('2 already done') });
  expect(readFileSync(out, 'utf8')).toBe(good);
});
