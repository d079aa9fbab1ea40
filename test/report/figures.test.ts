// Figures must mean what a reader takes them to mean.

import { expect, test } from 'vitest';
import { batchTables } from '../../src/cli/batch-summary.js';
import { backtest, compare, ewma, fit, forecast, garch, historical, hybrid, summary } from '../../src/index.js';
import { analyse, reportOfFit } from '../../src/report/index.js';
import { lossesOf, periodsPerYear } from '../../src/report/units.js';
import { csv, months, walk, weekdays } from '../support/files.ts';
import { codesOf, quantail, typicalReturns } from '../support/index.ts';

const returns = typicalReturns(600);
const dates = weekdays(600);
const series = { returns, dates, baseDate: null, column: 'close', changes: 'log', period: 'day', notes: [] };
const flat = (text) => text.replace(/\s+/g, ' ');
const fitted = fit(hybrid(), returns, { tau: [0.01, 0.99] });

test('log returns become shares of the position, which a long one cannot pass', () => {
  const at = (tau, quantile, expectedShortfall, unit) => lossesOf({ tau, quantile, expectedShortfall }, unit);
  expect(at(0.01, -27.4, -27.4, 'log')).toEqual(['24.0%', '24.0%']);
  // An exponential excess with mean 1: 1 - exp(-2) / 2.
  expect(at(0.01, -200, -300, 'log')).toEqual(['86.5%', '93.2%']);
  expect(at(0.99, 100 * Math.log(2.5), 100 * Math.log(2.5), 'log')).toEqual(['150%', '150%']);
  expect(at(0.01, -80, -121.7, 'simple')).toEqual(['80.0%', '100%']);
  for (const unit of ['given', 'differences', 'money', undefined])
    expect(at(0.01, -27.4, -121.7, unit)).toEqual(['27.40', '121.7']);
});

test("a summary names its unit, and converts no book's figures", () => {
  const next = forecast(fitted);
  expect(summary(next)).toContain('in the units of the returns');
  expect(summary(next, series)).toContain("in percent of the position's value");
  expect(summary(next, { changes: 'differences' })).not.toContain('percent');
  const book = { ...backtest(ewma(), returns), unit: 'money' };
  const loss = (-book.next.levels[0].quantile).toPrecision(4);
  expect(flat(summary(book, series))).toMatch(new RegExp(`-${loss} ${loss} .*in money`));
});

test('a report gives the standard deviation, by the year too, and not sigma', () => {
  const { standardDeviation: daily } = forecast(fitted);
  const text = summary(forecast(fitted), series);
  expect(text).toContain(`${daily.toPrecision(3)}%, or ${(daily * Math.sqrt(252)).toPrecision(3)}% a year`);
  expect(text).not.toContain('sigma');
  const everyDay = Array.from({ length: 60 }, (_, t) => new Date(864e5 * t).toISOString().slice(0, 10));
  expect([periodsPerYear('day', everyDay), periodsPerYear('month', months(9)), periodsPerYear('intraday')]).toEqual([
    365,
    12,
    undefined,
  ]);
});

test('every report marks the upper tail, can be audited, fits 80 columns and calls no score a loss', () => {
  const options = { tau: 0.99, window: 300, refitEvery: 100 };
  const rolled = [ewma(), garch()].map((model) => backtest(model, returns, options));
  const upper = fit(garch(), returns, { tau: 0.99, intervals: true });
  for (const result of [upper, forecast(upper), rolled[0], compare(rolled, { monteCarlo: 19 })]) {
    const text = summary(result, { ...series, file: 'a.csv', fit: upper });
    expect(flat(text)).toContain('99% (upper tail)');
    expect(flat(text)).not.toMatch(/ 99%(?! \(upper tail\)| level is the upper tail)/);
    expect(flat(text)).toMatch(
      /a.csv, column "close" Dates 2021-01-04 to .* Returns 100 x .* Window .* Refits .* Version/,
    );
    expect(text).not.toMatch(/(check|joint|relative|lowest) loss/i);
    expect(text).not.toMatch(/^.{81}/m);
  }
  const digest = { levels: [{ tau: 0.99, loss: 1, hitRate: 0.01, kupiec: 1 }], failedRefits: 0 };
  for (const { rows, header } of batchTables({ series: ['a'], models: ['m'], digests: [[digest]] })) {
    expect(rows[0]).toContain('99% (upper tail)');
    expect(header.join()).not.toContain('loss');
  }
});

test("a fit's report has t-values and a half-life", () => {
  const result = fit(garch({ innovations: 'normal', asymmetric: false }), returns);
  const { params, stdErrors } = result.volatility;
  const persistence = params.alpha + params.beta;
  const text = summary(result);
  expect(text).toMatch(new RegExp(`beta .* ${(params.beta / stdErrors.beta).toFixed(2)}\n`));
  expect(text).toContain(
    `persistence ${persistence.toPrecision(4)}, half-life ${(Math.log(0.5) / Math.log(persistence)).toFixed(1)} days`,
  );
  expect(summary(fit(ewma(), returns))).toContain('persistence 1.000, no half-life');
});

test("the fit's warnings reach the forecast, and are printed once", () => {
  const wrong = fit(garch(), walk(400), { maxIterations: 1 });
  for (const horizon of [1, 2])
    expect(codesOf(forecast(wrong, { horizon, paths: 1000 }))).toEqual(
      expect.arrayContaining(['LOOKS_LIKE_PRICES', 'NOT_CONVERGED']),
    );
  expect(summary(wrong).match(/LOOKS_LIKE_PRICES/g)).toHaveLength(1);
});

test("the page's report is ready worded, and claims no order on a short series", () => {
  const [lower, upper] = reportOfFit('a.csv', series, fitted).models[0].risks;
  const { quantile } = forecast(fitted).levels[0];
  expect(lower).toMatchObject({
    title: '99% VaR',
    valueAtRisk: `${(-100 * Math.expm1(quantile / 100)).toPrecision(3)}%`,
  });
  expect(upper.title).toContain('upper tail');
  const monthly = { ...series, returns: returns.slice(0, 120), dates: months(120), period: 'month' };
  const report = analyse('a.csv', monthly, [ewma({ lambda: 0.5 }), historical(), ewma()], { refitEvery: 60 }, () => {});
  expect(report).toMatchObject({
    ranked: false,
    advice: expect.stringMatching(/^60 months are too few/),
    problems: [expect.stringMatching(/^historical: .*250/)],
    models: [
      { name: 'ewma(lambda: 0.5)', backtest: { model: { lambda: 0.5 } } },
      { name: 'ewma', backtest: { model: { lambda: 0.94 } } },
    ],
  });
  expect(JSON.stringify(report.ranking)).not.toMatch(/best|score/);
});

const input = csv('date,close', weekdays(401), walk(401));

test('--confidence gives the loss, and --tau 0.99 points to it', () => {
  const { levels, model } = JSON.parse(
    quantail(['forecast', '-', '--confidence', '99,97.5', '--json'], { input }).stdout,
  );
  expect([levels.map(({ tau }) => tau), model.kind]).toEqual([[0.01, 0.025], 'hybrid']);
  expect(quantail(['forecast', '-', '--tau', '0.99'], { input }).stderr).toMatch(/upper tail.*--confidence 99\./);
});

test("compare's --confidence is the set's below 1, and the VaR's from 50", () => {
  const flags = ['--confidence', '0.8', '--confidence', '95', '--horizon', '1', '--json'];
  const { confidence, levels } = JSON.parse(quantail(['compare', '-', '-m', 'ewma', ...flags], { input }).stdout);
  expect([confidence, levels.map(({ tau }) => tau)]).toEqual([0.8, [0.05]]);
});
