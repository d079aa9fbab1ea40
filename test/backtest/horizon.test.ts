import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  backtest,
  backtestPortfolio,
  caviar,
  compare,
  dcc,
  evaluate,
  ewma,
  fit,
  forecast,
  garch,
  historical,
  portfolioRisk,
  recommended,
  smoothTransitionGarch,
  summary,
} from '../../src/index.js';
import { toCsv, toJson } from '../../src/io/index.js';
import { changesOf, market } from '../support/books.ts';
import { expectClose, expectRefusal, normals, quantail, scratchFolder, typicalReturns } from '../support/index.ts';

const returns = typicalReturns(505);
const options = { tau: [0.05, 0.9], window: 400, horizon: 10, paths: 500 };
const sum = (values) => values.reduce((a, b) => a + b, 0);
const run = backtest(garch(), returns, options);

test("each day's forecast is that of a fit to its window, and is set against the sum of the days that follow", () => {
  expect([run.horizon, run.step, run.outcomes.length, run.levels[0].quantiles.length]).toEqual([10, 1, 96, 96]);
  for (const i of [0, 37, 95]) {
    const fitted = fit(garch(), returns.subarray(i, 400 + i), { tau: options.tau });
    const { levels } = forecast(fitted, { horizon: 10, paths: 500, seed: 1 + 400 + i });
    expectClose(
      run.levels.map(({ quantiles }) => quantiles[i]),
      levels.map(({ quantile }) => quantile),
      1e-5,
    );
    expect(run.outcomes[i]).toBe(sum(returns.subarray(400 + i, 410 + i)));
  }
  const last = fit(garch(), returns.subarray(-400), { tau: options.tau });
  expectClose(run.ahead.levels, forecast(last, { horizon: 10, paths: 500 }).levels, 1e-5);
  expectClose(run.next.levels, forecast(last).levels, 1e-5);
});

test('only spans that do not overlap are scored, and without overlap only those are forecast', () => {
  const tested = (values) => values.filter((_, i) => i % 10 === 0);
  const [{ quantiles, expectedShortfall, evaluation }] = run.levels;
  const hits = tested(run.outcomes).filter((value, i) => value < tested(quantiles)[i]).length;
  expect(evaluation).toMatchObject({
    horizon: 10,
    n: 10,
    hits,
    kupiec: { pValue: evaluation.kupiec.monteCarloPValue },
  });
  expect(evaluate(run.outcomes, quantiles, 0.05, { horizon: 10, expectedShortfall })).toEqual(evaluation);
  for (const refitEvery of [1, 7, 25]) {
    const [all, few] = [true, false].map((overlap) => backtest(garch(), returns, { ...options, refitEvery, overlap }));
    expect(few.outcomes).toEqual(tested(all.outcomes));
    expectClose(few.levels[0].quantiles, tested(all.levels[0].quantiles), 1e-5);
  }
});

test.each([garch(), recommended(), historical()])('$kind sees nothing of a span before it forecasts it', (model) => {
  const changed = returns.map((value, t) => (t >= 440 ? 100 * value : value));
  const [before, after] = [returns, changed].map(
    (series) => backtest(model, series, { ...options, overlap: false }).levels[0].quantiles,
  );
  expect(after.slice(0, 5)).toEqual(before.slice(0, 5));
  expect(after[5]).toBeLessThan(3 * before[5]);
});

test('true forecasts of overlapping sums are rejected at the nominal rate, where the usual test rejects over a third', () => {
  const rejections = [0, 0];
  const samples = 400;
  for (let seed = 1; seed <= samples; seed++) {
    const days = normals(1009, seed);
    const sums = Float64Array.from({ length: 1000 }, (_, t) => sum(days.subarray(t, t + 10)));
    const quantiles = sums.map(() => -1.6448536 * Math.sqrt(10));
    [{ horizon: 10, monteCarlo: 39 }, {}].forEach(
      (own, k) => (rejections[k] += Number(evaluate(sums, quantiles, 0.05, own).kupiec.pValue <= 0.05)),
    );
  }
  expectClose(rejections[0] / samples, 0.05, 0, 3 * Math.sqrt((0.05 * 0.95) / samples));
  expect(rejections[1] / samples).toBeGreaterThan(1 / 3);
});

test('reports, CSV and comparisons speak of spans', () => {
  expect(summary(run)).toMatch(/spans of 10 days +10 +10.*do not overlap.*next 10 days/s);
  const [header, first, second] = toCsv(run).split('\n');
  expect([header, first, second].map((line) => line.split(',').slice(-2).join())).toEqual([
    'horizon,tested',
    '10,1',
    '10,0',
  ]);
  const other = backtest(ewma(), returns, { ...options, overlap: false, start: 410 });
  const { horizon, levels } = compare([run, other]);
  const own = levels[0].ranking.find(({ index }) => index === 1);
  expect([horizon, own.evaluation, own.ahead]).toEqual([10, other.levels[0].evaluation, other.ahead.levels[0]]);
  expectRefusal(() => compare([run, backtest(ewma(), returns, { tau: 0.05 })]), 'INVALID_VALUE', /same horizon/);
});

test('what cannot be forecast over several days is refused', () => {
  expectRefusal(() => backtest(caviar(), returns, options), 'UNSUPPORTED', /defines no path/);
  expectRefusal(
    () => backtest(smoothTransitionGarch({ variable: 'exogenous' }), returns, { ...options, exogenous: normals(505) }),
    'UNSUPPORTED',
    /must not see/,
  );
  expectRefusal(() => backtest(garch(), returns, { ...options, horizon: 106 }), 'TOO_SHORT', /no span of 106/);
  expectRefusal(() => backtest(garch(), returns, { horizon: 100, paths: 5e6 }), 'LIMIT_EXCEEDED', /simulated days/);
});

test.each([garch(), dcc()])(
  "a book's spans by $kind compound its profit, and end on the figure of portfolioRisk",
  (model) => {
    const [prices, book] = [market(2), { A: 300, B: 700 }];
    const shared = { model, horizon: 10, window: 500, paths: 500 };
    const { outcomes, ahead } = backtestPortfolio(prices, book, { ...shared, overlap: false });
    const [a, b] = [prices.A, prices.B].map((own) => changesOf(own).slice(510, 520));
    const held =
      300 * a.reduce((value, change) => value * (1 + change), 1) +
      700 * b.reduce((value, change) => value * (1 + change), 1);
    // One asset stands for the two, which is exact only if they move together.
    expectClose(outcomes[1], held - 1000, 0, 1);
    expectClose(-ahead.levels[0].quantile, portfolioRisk(prices, book, shared).levels[0].valueAtRisk, 1e-4);
  },
);

test('the command and a batch take a horizon', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'r.csv'), ['return', ...returns].join('\n'));
  const flags = ['r.csv', '--tau', '0.05,0.9', '--window', '400', '--horizon', '10', '--paths', '500', '-m', 'garch'];
  expect(JSON.parse(quantail(['backtest', ...flags, '--json', '--report', 'r.html'], { cwd }).stdout)).toMatchObject(
    JSON.parse(toJson(run)),
  );
  const { stdout } = quantail(['batch', ...flags, '--no-overlap', '--threads', '1'], { cwd });
  expect(stdout).toMatch(new RegExp(`spans of 10.*${run.levels[0].evaluation.loss.toPrecision(4)}`, 's'));
});
