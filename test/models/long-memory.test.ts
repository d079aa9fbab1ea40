import { describe, expect, test } from 'vitest';
import {
  combine,
  componentGarch,
  figarch,
  fit,
  forecast,
  garch,
  residualTests,
  scenarios,
  simulate,
  summary,
  update,
  waldTest,
} from '../../src/index.js';
import { slide } from '../../src/kernel/fractional.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { invert } from '../../src/numeric/linear.js';
import { mean } from '../../src/numeric/statistics.js';
import { codesOf, differentiate, expectClose, expectRefusal, normals, series, sharedTest } from '../support/index.ts';
import * as twin from '../twins/long-memory.ts';

const FRACTIONAL = { omega: 0.05, phi: 0.15, d: 0.45, beta: 0.45 };
const COMPONENTS = { omega: 0.02, rho: 0.98, phi: 0.06, alpha: 0.15, beta: 0.5 };
const LAGS = 100;

test('sliding sums agree with their twin, in one block or several, plain or transformed', () => {
  for (const [n, m, columns] of [
    [1, 1, 1],
    [301, 11, 4],
    [40, 700, 1],
    [513, 512, 3],
  ])
    for (const plain of [false, true])
      scope(() => {
        const signal = normals(n + m - 1);
        const weights = new Matrix(m, columns);
        for (let c = 0; c < columns; c++) weights.column(c).write(normals(m, 2 + c));
        const out = slide(Vector.from(signal), weights, new Matrix(n, columns), plain);
        for (let c = 0; c < columns; c++)
          expectClose(out.column(c).toArray(), twin.slide(signal, weights.column(c).toArray()), 0, 1e-11);
      });
});

describe.each([
  [
    'figarch',
    (options) => figarch({ truncation: LAGS, ...options }),
    FRACTIONAL,
    (...given) => twin.figarchVariances(...given, LAGS),
  ],
  ['componentGarch', componentGarch, COMPONENTS, (...given) => twin.componentVariances(...given).variances],
])('%s', (_, specify, truth, variancesOf) => {
  const model = specify({ mean: 'constant', innovations: 'normal' });
  const { returns, sigma } = simulate(model, { mu: 0.1, ...truth }, { n: 2001 });
  const fitted = fit(model, returns, { inference: 'hessian' });
  const { params } = fitted.volatility;
  const before = twin.backcast(returns, mean(returns));
  const filter = (given, y = returns) =>
    variancesOf(
      given,
      Array.from(y, (value) => value - given.mu),
      before,
    );

  test('the fit, its update and the simulation follow the recursion', () => {
    const later = normals(20);
    const expected = filter(params, [...returns, ...later]).map(Math.sqrt);
    expectClose([...fitted.volatility.sigma, ...update(fitted, later).volatility.sigma], expected.slice(0, -1), 1e-10);
    expectClose(
      sigma.slice(-100),
      filter({ mu: 0.1, ...truth })
        .slice(-101, -1)
        .map(Math.sqrt),
      1e-9,
    );
  });

  test('the slope is 0 and the covariance is the inverse Hessian, by finite differences', () => {
    const loss = (x) => {
      const given = Object.fromEntries(Object.keys(params).map((name, j) => [name, x[j]]));
      const h = filter(given);
      return returns.reduce(
        (total, y, t) => total + (Math.log(2 * Math.PI * h[t]) + (y - given.mu) ** 2 / h[t]) / 2,
        0,
      );
    };
    const x = Object.values(params);
    expect(codesOf(fitted)).toEqual([]);
    expectClose(fitted.volatility.logLikelihood, -loss(x), 1e-11);
    expectClose(
      differentiate(loss, x),
      x.map(() => 0),
      0,
      0.01,
    );
    const covariance = invert(differentiate((at) => differentiate(loss, at, 3e-5), x, 3e-5));
    expectClose(fitted.volatility.covariance, covariance, 5e-3, 1e-6);
  });

  test('expected variances follow the recursion, and so do paths', () => {
    const { variances } = forecast(fitted, { horizon: 5 });
    const typical = variances.slice(0, 4).map((variance) => params.mu + Math.sqrt(variance));
    expectClose(variances, filter(params, [...returns, ...typical]).slice(-5), 1e-10);
    // With one seed the innovations are the same for any model with this law.
    const request = { horizon: LAGS + 20, paths: 100, seed: 3 };
    const innovations = (one) => update(one, scenarios(one, request).returns[1]).volatility.residuals;
    expectClose(innovations(fitted), innovations(fit(garch({ innovations: 'normal' }), returns)), 1e-9, 1e-12);
  });

  test('every law and mean converges, near the truth', () => {
    for (const options of [
      { innovations: 't', mean: 'constant' },
      { innovations: 'skewT', mean: { ar: 1, ma: 0 } },
      { innovations: 'ged' },
      { innovations: 'evt', mean: { ar: 0, ma: 1 } },
    ]) {
      const { converged, volatility } = fit(specify(options), returns);
      expect(converged).toBe(true);
      for (const name in truth) expectClose(volatility.params[name], truth[name], 0, 4 * volatility.stdErrors[name]);
    }
  });

  test('it takes tests, blends and reports', () => {
    expect(waldTest(fitted, { weights: { mu: 1 }, value: 0 }).pValue).toBeLessThan(0.01);
    expect(residualTests(fitted).ljungBoxSquared.pValue).toBeGreaterThan(0.01);
    expect(forecast(fit(combine([model, garch()]), returns), { horizon: 3 }).levels[0].quantile).toBeLessThan(0);
    expect(summary(fitted)).toMatch(/hyperbolically|long-run persistence.*\n.*short-run persistence/);
  });

  test('parameters that allow a negative variance are refused', () => {
    const negative = 'd' in truth ? { beta: 0.7 } : { beta: 0 };
    expectRefusal(() => simulate(specify({}), { ...truth, ...negative }), 'INVALID_OPTION', /variance positive/);
  });

  test('large returns that never come together draw a warning', () => {
    const lone = Array.from({ length: 1500 }, (_, t) => (t % 125 === 100 ? 5 : (-1) ** t));
    expect(codesOf(fit(specify({}), lone))).toContain('UNIDENTIFIED');
  });
});

test('the long-run component follows its recursion, and does not outlast an update', () => {
  const { returns } = simulate(componentGarch(), COMPONENTS, { n: 1500 });
  const fitted = fit(componentGarch(), returns);
  const { longRun } = twin.componentVariances(fitted.volatility.params, returns, twin.backcast(returns, 0));
  expectClose(fitted.volatility.longRunVariance, longRun.slice(0, -1), 1e-10);
  expect(update(fitted, [1]).volatility.longRunVariance).toBeUndefined();
});

test('a huge return costs the other days of FIGARCH no precision', () => {
  const returns = simulate(figarch(), FRACTIONAL, { n: 400 }).returns.with(399, 1e7);
  const { params, sigma } = fit(figarch({ truncation: LAGS }), returns).volatility;
  const expected = twin.figarchVariances(params, returns, twin.backcast(returns, 0), LAGS);
  expectClose(sigma, expected.slice(0, -1).map(Math.sqrt), 1e-8);
});

sharedTest("FIGARCH agrees with Python's arch on the S&P 500", () => {
  const fitted = fit(figarch({ mean: 'constant', innovations: 'normal' }), series('sp500_1999_2018'));
  expectClose(
    fitted.volatility.params,
    { mu: 0.054584, omega: 0.035202, phi: 0.088764, d: 0.540926, beta: 0.55217 },
    0,
    1e-5,
  );
  expectClose(fitted.volatility.logLikelihood, -6930.716521, 0, 1e-5);
  expectClose(forecast(fitted).sigma ** 2, 4.008205, 1e-5);
});
