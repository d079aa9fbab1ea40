// The command on a host that denies it something.

import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { inShell, linesOf, portfolio } from '../support/batch.ts';
import { quantail, startQuantail, testIf } from '../support/index.ts';

const linuxTest = testIf(process.platform === 'linux', 'Linux');
const BATCH = ['batch', 'data', '-m', 'ewma', '--threads', '1'];

linuxTest('too little address space is named, and its remedy finishes the batch', () => {
  const { cwd, out } = portfolio(2);
  const limited = 'ulimit -v 8000000; exec "$@"';
  const { status, stdout, stderr } = inShell(limited, BATCH, { cwd });
  expect(status).toBe(3);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(/address space.*ulimit -v.*--disable-wasm-trap-handler/);
  expect(stdout).not.toContain('content policy');
  expect(stderr).toContain('2 jobs failed through no fault of their own');

  const env = { ...process.env, NODE_OPTIONS: '--disable-wasm-trap-handler' };
  expect(inShell(limited, BATCH, { cwd, env }).status).toBe(0);
  expect(linesOf(out).map(({ result }) => result.levels.length)).toEqual([2, 2]);
});

linuxTest('a run carries on when standard error is closed or full', async () => {
  const { cwd, out } = portfolio(2);
  const child = startQuantail(BATCH, { cwd });
  child.stderr.destroy();
  expect([(await once(child, 'exit'))[0], linesOf(out).length]).toEqual([0, 2]);
  expect(inShell('exec "$@" 2>/dev/full', ['forecast', 'data/0.csv', '-m', 'ewma'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('VaR'),
  });
});

linuxTest('standard output that is full, or fills, is one line and a failure', () => {
  const { cwd } = portfolio(0);
  const simulate = ['simulate', '-m', 'ewma'];
  for (const [script, args, code] of [
    ['exec "$@" >/dev/full', simulate, 'ENOSPC'],
    ['exec "$@" >/dev/full', ['--help'], 'ENOSPC'],
    ['ulimit -f 1; exec "$@" >returns.csv', simulate, 'EFBIG'],
  ]) {
    expect(inShell(script, args, { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`^quantail: Cannot write to standard output: .*${code}.*\n$`),
    });
  }
});

linuxTest('a compaction that finds no room leaves the results whole, and no draft', () => {
  const { cwd, out } = portfolio(1);
  quantail(BATCH, { cwd });
  const line = readFileSync(out, 'utf8');
  appendFileSync(out, line);
  expect(inShell('ulimit -f 1; exec "$@"', BATCH, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^quantail: Cannot write to quantail-results.jsonl: .*EFBIG.*\n$/),
  });
  expect(readFileSync(out, 'utf8')).toBe(line + line);
  expect(readdirSync(cwd).sort()).toEqual(['data', 'quantail-results.jsonl']);
});
