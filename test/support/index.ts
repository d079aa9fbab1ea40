import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { hasShared, sharedFolder } from '../../scripts/series.js';
import { garch, QuantailError, simulate } from '../../src/index.js';
import { Random } from '../../src/numeric/random.js';

export { readRecords, series, sharedFolder, sp500, sp500File } from '../../scripts/series.js';

/** A test that skips aloud where something is missing, and fails instead under QUANTAIL_NO_SKIP. */
export function testIf(present, what) {
  return (name, body) =>
    test(name, (context) => {
      if (present) return body();
      if (process.env.QUANTAIL_NO_SKIP) throw new Error(`This test needs ${what}.`);
      process.stderr.write(`Skipped, as it needs ${what}: ${name}\n`);
      context.skip();
    });
}

export const sharedTest = testIf(hasShared, 'the folder ../shared');

export const reference = () => JSON.parse(readFileSync(`${sharedFolder}/reference.json`, 'utf8'));

/** Numbers, lists or records of them, each within a relative or an absolute tolerance. */
export function expectClose(actual, expected, relative, absolute = 0, label = 'value') {
  if (typeof expected === 'number') {
    if (actual === expected) return;
    const allowed = Math.max(absolute, relative * Math.abs(expected));
    if (typeof actual !== 'number' || !(Math.abs(actual - expected) <= allowed)) {
      expect.fail(`${label}: ${actual} is not within ${allowed} of ${expected}`);
    }
    return;
  }
  if ('length' in expected) expect(actual.length, `${label}.length`).toBe(expected.length);
  for (const key of Object.keys(expected))
    expectClose(actual[key], expected[key], relative, absolute, `${label}.${key}`);
}

export function expectRefusal(action, code, pattern) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(QuantailError);
  expect(thrown.message).toMatch(pattern);
  expect(thrown.code).toBe(code);
}

/** No NaN or infinity anywhere, but for the leading entries of a series. */
export function expectFinite(value, path = 'result') {
  if (typeof value === 'number' && !Number.isFinite(value)) expect.fail(`${path} is ${value}`);
  if (value instanceof Float64Array) {
    const first = value.findIndex((entry) => !Number.isNaN(entry));
    if (!value.subarray(Math.max(0, first)).every(Number.isFinite)) expect.fail(`${path} is not finite`);
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, entry] of Object.entries(value)) expectFinite(entry, `${path}.${key}`);
  }
}

export const codesOf = (result) => result.warnings.map(({ code }) => code);

export const TYPICAL = { omega: 0.03, alphaPlus: 0.04, alphaMinus: 0.16, beta: 0.87 };

export const typicalReturns = (n, seed = 1) => simulate(garch(), TYPICAL, { n, seed }).returns;

export function normals(n, seed = 1) {
  const random = new Random(seed);
  return Float64Array.from({ length: n }, () => random.normal());
}

/** Central differences of a function that gives a number or a list, by each argument in turn. */
export function differentiate(f, x, step = 1e-6) {
  return x.map((_, j) => {
    const [up, down] = [step, -step].map((move) => f(x.map((value, k) => (k === j ? value + move : value))));
    return typeof up === 'number'
      ? (up - down) / (2 * step)
      : Array.from(up, (value, t) => (value - down[t]) / (2 * step));
  });
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'quantail-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const CLI = resolve('dist/cli.js');

export const quantail = (args, options = {}) =>
  spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });

/** Runs the command in the background until the test ends. */
export function startQuantail(args, options = {}) {
  const child = spawn(process.execPath, [CLI, ...args], options);
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

/** A batch's outcomes, in the order of their ids. */
export async function collect(outcomes) {
  const all = [];
  for await (const outcome of outcomes) all.push(outcome);
  return all.sort((a, b) => a.id - b.id);
}
