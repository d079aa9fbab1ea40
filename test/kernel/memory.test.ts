import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { backtest, ewma } from '../../src/index.js';
import { memorySize, scope, Vector } from '../../src/kernel/memory.js';
import { memoryRefused } from '../../src/kernel/module.js';
import { engineOf } from '../../src/verbs/catalogue.js';
import { expectRefusal, typicalReturns } from '../support/index.ts';

afterEach(() => vi.restoreAllMocks());

test('memory that cannot grow is named, and smaller problems still run', () => {
  const script = `
    const { fit, garch } = require('./dist/index.cjs');
    const returns = (n) => Float64Array.from({ length: n }, (_, t) => Math.sin(t * t));
    try { fit(garch(), returns(1e6), { tau: 0.05 }); } catch (error) { console.log(error.code, error.message); }
    console.log(fit(garch(), returns(500), { tau: 0.05 }).n);`;
  const { stdout } = spawnSync(process.execPath, ['--wasm-max-mem-pages=64', '-e', script], { encoding: 'utf8' });
  expect(stdout).toMatch(
    /^KERNEL_UNAVAILABLE .*refused the memory for the \d+ MB.*--disable-wasm-trap-handler.*\n500\n$/,
  );
});

test('a grown instance serves on where there is no room for another', () => {
  scope(() => new Vector(2 ** 24));
  const size = memorySize();
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(function () {
    throw new RangeError('WebAssembly.Instance(): Out of memory');
  });
  expect([scope(() => Vector.from([1, 2]).toArray()), memorySize()]).toEqual([[1, 2], size]);
  vi.restoreAllMocks();
  expect(scope(memorySize)).toBeLessThan(size);
});

test('memory refused to a later refit fails the backtest, and does not pass for a bad window', () => {
  const engine = engineOf(ewma());
  const { open } = engine;
  vi.spyOn(engine, 'open').mockImplementation((model, problem) => {
    const estimator = open(model, problem);
    const estimate = (from, to) => {
      if (to > 350) throw memoryRefused('for a window', new RangeError('No room'));
      return estimator.estimate(from, to);
    };
    return { ...estimator, estimate };
  });
  expectRefusal(
    () => backtest(ewma(), typicalReturns(400), { tau: 0.05, start: 300 }),
    'KERNEL_UNAVAILABLE',
    /No room/,
  );
});
