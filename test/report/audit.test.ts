import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { openWith, runThrough } from '../../src/backtest/backtest.js';
import { standingOf } from '../../src/backtest/verdict.js';
import { parseConfidence } from '../../src/cli/confidence.js';
import { backtest, compare, egarch, evaluate, ewma, recommended, summary } from '../../src/index.js';
import { auditTable } from '../../src/report/audit.js';
import { renderTable } from '../../src/report/text.js';
import { engineOf } from '../../src/verbs/catalogue.js';
import { expectRefusal, typicalReturns } from '../support/index.ts';

test('the audit block has what it was given, spells a blend out, and fits 80 columns', () => {
  const table = auditTable({
    data: { files: ['today.csv'], column: 'Close' },
    dates: { first: '2001-01-31', last: '2010-12-31', count: 120, period: 'month' },
    returns: 'log',
    model: recommended(),
    refits: 3,
    rows: [['Currency', 'one']],
  });
  expect(table.rows).toEqual([
    ['Data', 'today.csv, column "Close"'],
    ['Dates', '2001-01-31 to 2010-12-31, 120 monthly returns'],
    ['Returns', '100 x the change in the log of the price'],
    [
      'Model',
      expect.stringMatching(
        /^recommended, a blend of 75% pooled\(tailDays: 1500\); 6.25% garch\(.*ewma\(lambda: 0.9\)$/,
      ),
    ],
    ['Refits', 'every 3 months'],
    ['Currency', 'one'],
    ['Version', `quantail ${version}`],
  ]);
  const text = renderTable({ ...table, notes: ['word '.repeat(40).trim()] });
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(text.replace(/\s+/g, ' ')).toContain(table.rows.flat().join(' '));
});

test('an engine from outside the catalogue is backtested, named and compared', () => {
  const returns = typicalReturns(400);
  const inner = engineOf(ewma());
  const engine = { ...inner, open: (_, problem) => inner.open(ewma(), problem) };
  const run = runThrough(() => openWith(engine, { kind: 'dcc', margins: egarch() }, returns, {}));
  const foreign = run.scored(run.finish()[0]);
  const usual = backtest(ewma(), returns);
  expect(foreign.levels).toEqual(usual.levels);
  expect(summary(foreign)).toContain('dcc(margins: egarch)');
  const { ranking } = compare([foreign, { ...usual, name: 'book' }], { horizon: 10, monteCarlo: 19 }).levels[0];
  expect(ranking.map(({ name, ahead }) => [name, ahead !== null])).toEqual([
    ['dcc(margins: egarch)', false],
    ['book', true],
  ]);
});

test('a standing follows the count and the timing of the hits', () => {
  const standing = (n, isHit) => {
    const returns = Array.from({ length: n }, (_, t) => (isHit(t) ? -2 : 0));
    return standingOf(evaluate(returns, Array(n).fill(-1), 0.05));
  };
  expect(standing(1000, (t) => t % 5 === 0)).toBe('failed');
  expect(standing(1000, (t) => t % 200 === 0)).toBe('cautious');
  expect(standing(1000, (t) => t % 100 < 5)).toBe('clustered');
  expect(standing(40, (t) => t % 20 === 0)).toBe('unclear');
  expect(standing(1000, (t) => ((t * t * 7919) % 10007) % 20 === 0)).toBe('held');
});

test('a confidence gives the level of the loss, exactly', () => {
  expect(parseConfidence('99, 97.5%,0.999', [0.05])).toEqual([0.05, 0.01, 0.025, 0.001]);
  for (const text of ['100', '1', '0.05', '5', '', 'high', '0.9%'])
    expectRefusal(() => parseConfidence(text), 'INVALID_OPTION', /from 50 to below 100/);
  expectRefusal(() => parseConfidence('99,0.99'), 'INVALID_OPTION', /twice/);
});
