// Backtests that share their work must give what each gives alone.

import { expect, onTestFinished, test, vi } from 'vitest';
import { backtestEach } from '../../src/backtest/field.js';
import {
  backtest,
  backtestPortfolio,
  combine,
  dcc,
  ewma,
  fit,
  forecast,
  garch,
  historical,
  pooled,
  recommended,
  update,
} from '../../src/index.js';
import { HybridEstimator } from '../../src/models/hybrid/estimator.js';
import { portfolioBacktests } from '../../src/portfolio/backtest.js';
import { pricesOf } from '../support/books.ts';
import { expectClose, normals, typicalReturns } from '../support/index.ts';

const returns = typicalReturns(700);
const options = { start: 660, tau: [0.01, 0.05] };

test('blends with members in common fit them once, and give the bits of their own backtests', () => {
  const models = [combine(), garch(), recommended(), combine([ewma(), ewma(), garch()], { weights: 'inverseLoss' })];
  const alone = models.map((model) => backtest(model, returns, options));
  const estimate = vi.spyOn(HybridEstimator.prototype, 'estimate');
  onTestFinished(() => estimate.mockRestore());
  const done = [];
  const onProgress = (days, total) => done.push([days, total]);
  expect(backtestEach(models, returns, { ...options, onProgress }).backtests).toEqual(alone);
  expect(estimate).toHaveBeenCalledTimes(2 * 41);
  expect(done).toEqual(Array.from({ length: 160 }, (_, k) => [k + 1, 160]));
});

test('a blend that is refused does not stop one that shares a member with it', () => {
  const models = [combine([ewma(), garch({ regressors: { mean: ['x'] } })]), combine([ewma(), historical()])];
  const exogenous = { x: normals(700) };
  const { backtests, leftOut } = backtestEach(models, returns, { ...options, horizon: 5, paths: 200, exogenous });
  expect(leftOut).toMatchObject([{ index: 0, reason: expect.stringMatching(/future values/) }]);
  expect(backtests).toEqual([backtest(models[1], returns, { ...options, horizon: 5, paths: 200 })]);
});

test.each([recommended(), garch(), dcc()])("a portfolio's two horizons share their refits: %#", (model) => {
  const prices = { prices: { A: pricesOf(returns), B: pricesOf(typicalReturns(700, 2)) } };
  const positions = { A: 100, B: -40 };
  const daily = { model, start: 640, refitEvery: 20 };
  const longer = { ...daily, horizon: 10, overlap: false, paths: 500 };
  expect(portfolioBacktests(prices, positions, longer, true)).toEqual(
    [daily, longer].map((own) => backtestPortfolio(prices, positions, own)),
  );
});

test("between its refits, the pooled model's backtest is a fit that is updated day by day", () => {
  const ranges = returns.map((value, t) => (t === 690 ? 500 : Math.abs(value) + 0.4 + (t % 5) / 10));
  const result = backtest(pooled(), { returns, ranges }, { ...options, refitEvery: 100 });
  let fitted = fit(pooled(), returns.slice(0, 660), { tau: options.tau, ranges: ranges.slice(0, 660) });
  for (let t = 660; t < 700; t++) {
    expect(result.levels[0].quantiles[t - 660]).toBe(forecast(fitted).levels[0].quantile);
    fitted = update(fitted, [returns[t]], { ranges: [ranges[t]] });
  }
  const capped = ({ warnings }) => warnings.filter(({ code }) => code === 'CAPPED_RANGE');
  expect(capped(result.next)).toMatchObject([{ index: 690 }]);
  expect(capped(result.next)).toEqual(capped(forecast(fitted)));
  expectClose(result.next.levels, forecast(fitted).levels, 0);
});
