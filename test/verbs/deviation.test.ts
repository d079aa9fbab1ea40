import { expect, test } from 'vitest';
import * as quantail from '../../src/index.js';

const { backtest, combine, fit, forecast, garch, historical, hybrid, recommended, simulate, update, zeroDrift } =
  quantail;
const params = { omega: 0.05, alphaPlus: 0.03, alphaMinus: 0.1, beta: 0.88 };
const path = simulate(garch(), params, { n: 4001, innovations: { kind: 't', nu: 8 } });
const returns = path.returns.subarray(0, -1);

test.each([
  ['hybrid', hybrid()],
  ['garch with r 1', garch({ r: 1 })],
  ['garch with a t law', garch({ innovations: 't' })],
  ['zeroDrift', zeroDrift()],
  ['combine', combine()],
  ['recommended', recommended()],
])("%s gives the true standard deviation on average, and a backtest ends with a fit's", (_, model) => {
  let fitted = fit(model, returns.subarray(0, 3000), { inference: false });
  let bias = 0;
  for (let t = 3000; t < 4000; t += 20) {
    bias += Math.log(forecast(fitted).standardDeviation / path.sigma[t]) / 50;
    fitted = update(fitted, returns.subarray(t, t + 20));
  }
  expect(Math.abs(bias)).toBeLessThan(0.08);
  const { standardDeviation } = forecast(fit(model, returns, { inference: false }));
  expect(backtest(model, returns, { start: 3998, refitEvery: 2 }).next.standardDeviation).toBeCloseTo(
    standardDeviation,
    2,
  );
});

test('sigma keeps its meaning, and a model without a volatility has neither', () => {
  const { sigma, standardDeviation } = forecast(fit(hybrid(), returns, { inference: false }));
  // The mean size of a t variable with 8 degrees of freedom and a variance of 1.
  expect(sigma / standardDeviation).toBeCloseTo(0.7655, 1);
  expect(forecast(fit(combine([historical(), garch()]), returns))).not.toHaveProperty('standardDeviation');
});
