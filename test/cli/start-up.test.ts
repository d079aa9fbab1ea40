// The command's bytecode and its other threads, neither of which may change a result.

import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { scratchFolder, sp500File } from '../support/index.ts';

function copyOfCommand() {
  const cwd = scratchFolder();
  for (const name of ['cli.js', 'cli-thread.js', 'commands.cjs', 'commands.cache', 'workbook-libraries.cjs'])
    cpSync(`dist/${name}`, `${cwd}/dist/${name}`);
  cpSync('package.json', `${cwd}/package.json`);
  symlinkSync(resolve('node_modules'), `${cwd}/node_modules`);
  const run = (...args) => {
    const { status, stdout } = spawnSync(process.execPath, ['dist/cli.js', ...args], { cwd, encoding: 'utf8' });
    return { status, stdout };
  };
  return { cwd, run };
}

test('the bytecode of the build is accepted', () => {
  const script = "import { loadCommands } from './build/load.js'; console.log(loadCommands().isCached)";
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).stdout).toBe(
    'true\n',
  );
});

test('bytecode that is stale, cut short or missing is not used', () => {
  const { cwd, run } = copyOfCommand();
  const [script, cache] = [`${cwd}/dist/commands.cjs`, `${cwd}/dist/commands.cache`];
  const usual = { status: 0, stdout: `${version}\n` };
  expect(run('--version')).toEqual(usual);
  const [source, bytecode, other] = [readFileSync(script, 'utf8'), readFileSync(cache), version.replace(/\d/g, '9')];
  writeFileSync(script, source.replaceAll(`"${version}"`, `"${other}"`));
  expect(run('--version').stdout).toBe(`${other}\n`);
  writeFileSync(script, source);
  writeFileSync(cache, bytecode.subarray(0, -1000));
  expect(run('--version')).toEqual(usual);
  rmSync(cache);
  expect(run('--version')).toEqual(usual);
});

test('a result is the same if the other threads cannot start, or die with a task', () => {
  const { cwd, run } = copyOfCommand();
  const result = () =>
    run('compare', sp500File, '--models', 'combine,garch,ewma,recommended', '--start', '4950', '--json');
  const usual = result();
  expect(usual.status).toBe(0);
  const dying = `import { parentPort } from 'node:worker_threads';
    parentPort.on('message', ({ claimed }) => process.exit(Atomics.add(claimed, 0, 1)));`;
  for (const script of ['throw new Error("no");', dying]) {
    writeFileSync(`${cwd}/dist/cli-thread.js`, script);
    expect(result()).toEqual(usual);
  }
});

test('the script keeps the words that the reader knows in other alphabets', () => {
  const { cwd, run } = copyOfCommand();
  const rows = readFileSync(sp500File, 'utf8').split('\n').slice(1, 400);
  const forecastWith = (headings) => {
    const cells = rows.map((row) => row.split(',').slice(0, 5).join());
    writeFileSync(`${cwd}/prices.csv`, [headings, ...cells].join('\n'));
    return run('forecast', 'prices.csv', '--model', 'recommended', '--json');
  };
  const [english, chinese] = ['date,open,high,low,close', '日期,开盘,最高,最低,收盘'].map(forecastWith);
  expect(english.status).toBe(0);
  expect(chinese).toEqual({ status: 0, stdout: english.stdout.replaceAll('"close"', '"收盘"') });
});
