// The estimated start, the ratio test and its intervals, against a plain loop and golden sections.

import { expect, test } from 'vitest';
import {
  backtest,
  deserialize,
  fit,
  forecast,
  garch,
  portmanteauTest,
  ratioTest,
  serialize,
  simulate,
  summary,
  update,
  zeroDrift,
} from '../../src/index.js';
import { codesOf, expectClose, expectRefusal, sp500 } from '../support/index.ts';
import { mean } from '../twins/vector.ts';

const pathOf = (alpha, n, seed = 3) => simulate(zeroDrift(), { alpha, beta: 0.9 }, { n, seed }).returns;
const at = (name, value) => ({ weights: { [name]: 1 }, value });

function loss(y, r, alpha, beta, h) {
  let total = 0;
  for (const value of y) {
    const size = Math.abs(value) / Math.sqrt(h);
    total += r > 0 ? (r / 2) * Math.log(h) + size ** r : Math.log(size) ** 2;
    h = alpha * value ** 2 + beta * h;
  }
  return total;
}

function least(f, low, high) {
  const share = (Math.sqrt(5) - 1) / 2;
  for (let step = 0; step < 30; step++) {
    const [a, b] = [high - share * (high - low), low + share * (high - low)];
    if (f(a) < f(b)) high = b;
    else low = a;
  }
  return f((low + high) / 2);
}

function scaleOf(residuals, r) {
  const u = Array.from(residuals, (value) => (r > 0 ? Math.abs(value) ** r : Math.log(Math.abs(value))));
  return (r > 0 ? 1 : 2) * (mean(u.map((value) => value ** 2)) - mean(u) ** 2);
}

test.each([0, 0.7, 2])('with r %d the estimated start is a minimum, and the ratio that of a plain search', (r) => {
  const y = pathOf(0.2, 200).map((value) => 7 * value);
  const fitted = fit(zeroDrift({ r, start: 'estimate' }), y);
  const { params, sigma, residuals, objective } = fitted.volatility;
  const x = [params.alpha, params.beta, sigma[0] ** 2];
  const best = loss(y, r, ...x);
  expectClose(objective * y.length, best, 1e-9);
  for (const j of x.keys())
    for (const factor of [0.999, 1.001]) expect(loss(y, r, ...x.with(j, factor * x[j]))).toBeGreaterThan(best);

  const profile = (alpha, beta) => least((z) => loss(y, r, alpha, beta, Math.exp(z)), -3, 10);
  for (const [restrictions, restricted] of [
    [[at('alpha', 0.15), at('beta', 0.88)], profile(0.15, 0.88)],
    [at('beta', 0.8), least((alpha) => profile(alpha, 0.8), 0.01, 1)],
    [{ weights: { alpha: 2, beta: 1 }, value: 1.1 }, least((alpha) => profile(alpha, 1.1 - 2 * alpha), 0.01, 0.4)],
  ])
    expectClose(ratioTest(fitted, restrictions).statistic, (2 * (restricted - best)) / scaleOf(residuals, r), 1e-5);
});

test("the ratio follows the paper's start", () => {
  const [before, ...y] = pathOf(0.11, 300);
  const fitted = fit(zeroDrift({ start: 'first' }), [before, ...y]);
  const { params, residuals } = fitted.volatility;
  const lossAt = (alpha, beta) => loss(y, 1, alpha, beta, alpha * before ** 2);
  const rise = least((alpha) => lossAt(alpha, 0.8), 0.01, 1) - lossAt(params.alpha, params.beta);
  expectClose(ratioTest(fitted, at('beta', 0.8)).statistic, (2 * rise) / scaleOf(residuals.slice(1), 1), 1e-5);
});

test('for every form, the test accepts the estimate and turns at the ends of the intervals', () => {
  const y = sp500().slice(0, 600).with(0, 0).with(40, 0);
  for (const start of ['backcast', 'first', 'estimate'])
    for (const options of [{}, { r: 0 }, { archOnly: true }, { archOnly: true, r: 0 }]) {
      const fitted = fit(zeroDrift({ start, ...options }), y, { intervals: 0.9 });
      for (const [name, ends] of Object.entries(fitted.volatility.intervals)) {
        expect(ratioTest(fitted, at(name, fitted.volatility.params[name])).statistic).toBeLessThan(1e-6);
        for (const end of ends) expectClose(ratioTest(fitted, at(name, end)).pValue, 0.1, 0.02);
      }
    }
});

test('a saved or updated fit gives the same ratio, and a null that is no model is refused', () => {
  const fitted = fit(zeroDrift({ start: 'estimate' }), pathOf(0.11, 400));
  const expected = ratioTest(fitted, at('beta', 0.9));
  expect(expected).toMatchObject({ df: 1, nullHypothesis: 'beta = 0.9.' });
  expect(ratioTest(deserialize(serialize(update(fitted, [1, -2]))), at('beta', 0.9))).toEqual(expected);
  expect(ratioTest(fitted, at('beta', 0)).pValue).toBeLessThan(1e-6);
  expect(ratioTest(fitted, [at('alpha', 0), at('beta', 0)]).reason).toMatch(/vanishes/);
  for (const bad of [at('alpha', -1), { weights: { alpha: 1, beta: 1 }, value: -1 }, [at('alpha', 1), at('beta', -1)]])
    expectRefusal(() => ratioTest(fitted, bad), 'INVALID_OPTION', /cannot be negative/);
  expectRefusal(() => ratioTest(fitted, at('omega', 0)), 'INVALID_OPTION', /no parameter "omega"/);
  expectRefusal(() => ratioTest(fit(garch(), sp500()), at('beta', 0.9)), 'UNSUPPORTED', /waldTest/);
});

test('starts that distort inference say so', () => {
  const warns = (start, alpha) =>
    codesOf(fit(zeroDrift({ start }), pathOf(alpha, 1000), { intervals: true })).includes('NARROW_INTERVALS');
  expect(['backcast', 'first', 'estimate'].map((start) => [warns(start, 0.11), warns(start, 0.2)])).toEqual([
    [false, true],
    [true, true],
    [false, false],
  ]);
  const fitted = fit(zeroDrift({ start: 'first' }), sp500());
  expect(portmanteauTest(fitted).reason).toMatch(/model too often/);
  expect(summary(fitted)).toMatch(/model too often/);
});

test.each([0, 1])('with r %d a rolling fit finds each new first variance, after a day or a leap', (r) => {
  const [model, y] = [zeroDrift({ r, start: 'estimate' }), pathOf(0.2, 1000)];
  for (const refitEvery of [1, 200]) {
    const { levels, failures } = backtest(model, y, { window: 400, refitEvery });
    expect(failures).toEqual([]);
    for (const day of [200, 400])
      expectClose(levels[0].quantiles[day], forecast(fit(model, y.slice(day, day + 400))).levels[0].quantile, 1e-5);
  }
});
