// How the command reads its files, and moves a saved fit on by them.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, forecast, garch, update } from '../../src/index.js';
import { csv, logReturns, months, rounded, walk, weekdays, workbook } from '../support/files.ts';
import { expectClose, quantail, scratchFolder } from '../support/index.ts';

const days = weekdays(310);
const [prices, others] = [walk(310), walk(310, 2, 40)];
const TAU = { tau: [0.01, 0.05] };
const movedOn = (returns, n) => forecast(update(fit(garch(), returns.slice(0, n), TAU), returns.slice(n))).levels;

function inFolder(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, run: (line) => quantail(line.split(' '), { cwd }) };
}

test("the reader's choices and the period are saved with a fit, but not its range of dates", () => {
  const dates = months(310);
  const rows = (ticker, closes) =>
    csv(
      '',
      dates,
      dates.map(() => ticker),
      closes,
      others.toReversed(),
    );
  const { run } = inFolder({ 'p.csv': `date,ticker,Close,Adj Close\n${rows('A', others)}${rows('B', prices)}` });
  expect(run(`fit p.csv -m garch --column Close --where ticker=B --to ${dates[300]} --save f.json`).status).toBe(0);
  expectClose(
    JSON.parse(run('forecast p.csv --load f.json --json').stdout).levels,
    movedOn(logReturns(prices), 300),
    1e-9,
  );
  expect(run('forecast --load f.json --horizon 10').stdout).toMatch('next 10 months');
});

test('a file with one new return moves a fit on, though its date alone reads two ways', () => {
  const returns = rounded(301);
  const dates = weekdays(301, '2021-01-11').map((day) => day.split('-').reverse().join('/'));
  const file = (from, to) => csv('date,x', dates.slice(from, to), returns.slice(from, to));
  const { run } = inFolder({ 'old.csv': file(0, 300), 'new.csv': file(300) });
  expect(dates[300]).toBe('07/03/2022');
  run('fit old.csv -m garch --save f.json');
  expectClose(JSON.parse(run('forecast new.csv --load f.json --json').stdout).levels, movedOn(returns, 300), 1e-9);
});

test('a corrected tick is refused, and no output replaces the saved fit or the input', () => {
  const bad = csv('date,close', days.slice(0, 300), prices.with(292, 1.3 * prices[292]));
  const { cwd, run } = inFolder({ 'bad.csv': bad, 'p.csv': csv('date,close', days, prices) });
  run('fit bad.csv --save f.json');
  const saved = readFileSync(join(cwd, 'f.json'), 'utf8');
  expect(run('forecast p.csv --load f.json --save f.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/revises/),
  });
  expect(run('forecast --load f.json --csv ./f.json').stderr).toMatch(/--csv names the file of --load/);
  expect(run('forecast bad.csv --load f.json --csv bad.csv').stderr).toMatch(/--csv names the input file/);
  expect(['f.json', 'bad.csv'].map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual([saved, bad]);
});

test('a workbook is backtested from a date, and a stacked file is a batch of its assets', () => {
  const sheet = (values) => [['Date', 'Close'], ...days.map((date, t) => [{ date }, values[t]])];
  const block = (ticker, values, from) =>
    csv(
      '',
      days.slice(from),
      days.map(() => ticker),
      values.slice(from),
    );
  const { cwd, run } = inFolder({
    'p.xlsx': workbook({ A: sheet(others), B: sheet(prices) }),
    'long.csv': `date,ticker,close\n${block('AAA', prices, 0)}${block('BBB', others, 20)}`,
  });
  const result = JSON.parse(run(`backtest p.xlsx --sheet B -m ewma --start ${days[250]} --json`).stdout);
  expect(result.dates[result.start]).toBe(days[250]);
  expectClose(result.returns, logReturns(prices), 1e-12, 1e-12);
  expect(run(`batch long.csv -m ewma --start ${days[250]} --threads 1 -o r.jsonl`).status).toBe(0);
  const lines = readFileSync(join(cwd, 'r.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ series, dates, result: { start } }) => [series, start, dates[start]]).sort()).toEqual([
    ['AAA', 249, days[250]],
    ['BBB', 229, days[250]],
  ]);
});
