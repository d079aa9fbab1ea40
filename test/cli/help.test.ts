import { exec } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { addHelp } from '../../src/cli/help.js';
import { program } from '../../src/cli/program.js';
import { csv, rounded, walk, weekdays } from '../support/files.ts';
import { CLI, quantail, startQuantail } from '../support/index.ts';
import { redisTest, startRedis } from '../support/redis.ts';

const COMMANDS = [program, ...program.commands];

/** As it is printed into a pipe. */
function shortHelpOf(command) {
  let text = '';
  command.configureOutput({ writeOut: (piece) => (text += piece), getOutHelpWidth: () => 80 }).outputHelp();
  return text;
}

const flagsIn = (help) => Array.from(help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), ([, flag]) => flag).sort();
const flagsOf = (command) => [...command.options.map(({ long }) => long), '--help'].sort();
const examplesOf = (command) => Array.from(shortHelpOf(command).matchAll(/^ {2}(quantail .*)/gm), ([, line]) => line);

test.each(COMMANDS.map((command) => [command.name(), command]))('the help of %s fits a screen', (name, command) => {
  const help = shortHelpOf(command);
  const lines = help.trimEnd().split('\n');
  expect(lines.length).toBeLessThanOrEqual(50);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(help).toMatch(/--help-all +show every flag/);
  expect(examplesOf(command).filter((line) => line.split(' ').includes(name))).not.toEqual([]);
});

test("the program's help lists every exit code", () => {
  const { status, stdout } = quantail(['--help']);
  expect([status, stdout]).toEqual([0, shortHelpOf(program)]);
  expect(stdout).toMatch(/Exit codes:\n {2}0 .*\n {2}1 .*\n {2}3 .*\n {2}4 .*--limit/);
});

test('--help-all has every flag of every command, or of the one that is named', () => {
  const all = quantail(['--help-all']);
  const pages = all.stdout.split(/^(?=Usage: )/m);
  expect([all.status, pages.map(flagsIn)]).toEqual([0, COMMANDS.map(flagsOf)]);
  // The first lacks its argument, and the second a flag that it requires.
  for (const name of ['risk', 'worker']) {
    const { status, stdout } = quantail([name, '--help-all']);
    const page = pages.find((text) => text.startsWith(`Usage: quantail ${name} `));
    expect([status, stdout.trimEnd()]).toEqual([0, page.trimEnd()]);
  }
});

test('a flag that no page lists is under --help-all alone, and is still suggested', () => {
  const outputOf = (...args) => {
    let text = '';
    const write = (piece) => (text += piece);
    const tool = new Command('tool').exitOverride().configureOutput({ writeOut: write, writeErr: write });
    tool.command('run').option('--usual').option('--seldom');
    const examples = ['tool run'];
    addHelp(tool, { tool: { usual: [], examples }, run: { usual: ['--usual'], examples } }, args);
    expect(() => tool.parse(args, { from: 'user' })).toThrow();
    return text;
  };
  expect(flagsIn(outputOf('run', '--help'))).toEqual(['--help', '--help-all', '--usual']);
  expect(flagsIn(outputOf('run', '--help-all'))).toEqual(['--help', '--help-all', '--seldom', '--usual']);
  expect(outputOf('run', '--seldon')).toContain('Did you mean --seldom?');
});

const EXAMPLES = [...new Set(COMMANDS.flatMap(examplesOf))];
const examplesFor = (pattern) => EXAMPLES.filter((line) => pattern.test(line.split(' ')[1]));

let cwd;
beforeAll(() => {
  cwd = mkdtempSync(join(tmpdir(), 'quantail-'));
  mkdirSync(join(cwd, 'prices'));
  const days = weekdays(600);
  const files = {
    'prices.csv': csv('date,close', days, walk(600)),
    'prices/AAA.csv': csv('date,close', days, walk(600)),
    'prices/BBB.csv': csv('date,close', days, walk(600, 2)),
    'positions.csv': 'ticker,value\nAAA,250000\nBBB,-100000\n',
    'desk.csv': csv('date,Profit,VaR', days, rounded(600), Array(600).fill(3)),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
});
afterAll(() => rmSync(cwd, { recursive: true }));

test.concurrent.for(examplesFor(/^(?!app|worker)/))('the example runs: %s', async (line) => {
  const { stdout } = await promisify(exec)(line.replace('quantail', `"${process.execPath}" "${CLI}"`), { cwd });
  expect(stdout).toMatch(/\d/);
  expect(stdout).not.toMatch(/undefined|NaN/);
});

test('the example of app starts a server', async () => {
  const [line] = examplesFor(/^app/);
  const [said] = await once(startQuantail(line.split(' ').slice(1)).stdout, 'data');
  expect(String(said)).toContain('Open http://127.0.0.1:');
});

redisTest("the example of worker waits for jobs, on the test's own Redis", async () => {
  const [line] = examplesFor(/^worker/);
  const { url } = await startRedis();
  const args = line.split(' ').map((word) => (word.startsWith('redis://') ? url : word));
  const [said] = await once(startQuantail(args.slice(1)).stderr, 'data');
  expect(String(said)).toContain('Waiting for jobs');
});
