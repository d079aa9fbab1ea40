// The package as users install it, outside the checkout.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { backtest, hybrid } from '../src/index.js';
import { sp500File, TYPICAL, typicalReturns } from './support/index.ts';

const folder = mkdtempSync(join(tmpdir(), 'quantail-package-'));
const project = join(folder, 'project');
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

const BACKTEST = `q.backtest(q.hybrid(), q.simulate(q.garch(), ${JSON.stringify(TYPICAL)}, { n: 400 }).returns).next.levels[0].quantile`;
const expected = String(backtest(hybrid(), typicalReturns(400)).next.levels[0].quantile);

function install(directory, source) {
  mkdirSync(directory);
  writeFileSync(join(directory, 'package.json'), '{ "private": true, "type": "module" }');
  run(directory, 'npm', 'install', '--prefer-offline', source);
}

function expectWorking(directory) {
  expect(
    run(directory, 'node', '--input-type=module', '-e', `import * as q from 'quantail'; console.log(${BACKTEST})`),
  ).toBe(expected);
  expect(
    run(directory, 'node', '--input-type=commonjs', '-e', `const q = require('quantail'); console.log(${BACKTEST})`),
  ).toBe(expected);
  expect(run(directory, 'npx', '--no', 'quantail', 'backtest', sp500File, '--start', '5000')).toMatch(/Kupiec/);
}

let tarball;
beforeAll(() => {
  tarball = join(folder, run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder).split('\n').at(-1));
  install(project, tarball);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the tarball works by import, by require and by command', () => expectWorking(project));

test('a git URL builds on install and works likewise', () => {
  const repository = join(folder, 'repository');
  const sources = [
    'assembly',
    'src',
    'scripts',
    'asconfig.json',
    'package.json',
    'package-lock.json',
    'rollup.config.js',
    'tsconfig.json',
    '.gitignore',
  ];
  for (const path of sources) cpSync(path, join(repository, path), { recursive: true });
  const git = (...args) =>
    run(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      ...args,
    );
  git('init');
  git('add', '.');
  git('commit', '-m', 'Sources');
  install(join(folder, 'from-git'), `git+file://${repository}`);
  expectWorking(join(folder, 'from-git'));
});

test('a host that forbids compiling bytes works after init, and says so before', () => {
  const script = `
    import { readFileSync } from 'node:fs';
    import * as q from 'quantail';
    const module = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve('quantail/quantail.wasm'))));
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new WebAssembly.CompileError('forbidden'); } });
    try { ${BACKTEST}; } catch (error) { console.log(error.code, error.message.includes('init(module)')); }
    q.init(module);
    console.log(${BACKTEST});`;
  expect(run(project, 'node', '--input-type=module', '-e', script)).toBe(`KERNEL_UNAVAILABLE true\n${expected}`);
});
