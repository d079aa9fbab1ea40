import { once } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { backtest, garch } from '../../src/index.js';
import { toJson } from '../../src/io/json.js';
import { quantail, scratchFolder, startQuantail, typicalReturns } from '../support/index.ts';

const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function portfolio(count) {
  const cwd = scratchFolder();
  mkdirSync(`${cwd}/data`);
  const write = (k, seed) => writeFileSync(`${cwd}/data/${k}.csv`, ['return', ...typicalReturns(700, seed)].join('\n'));
  for (let k = 0; k < count; k++) write(k, k);
  return { cwd, write, out: `${cwd}/quantail-results.jsonl` };
}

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
