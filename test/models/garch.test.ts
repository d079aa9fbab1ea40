import { describe, expect, test } from 'vitest';
import { backtest, egarch, ewma, fit, forecast, garch, historical, simulate } from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { describeModel } from '../../src/verbs/describe.js';
import { egarchFamily } from '../../src/models/egarch/family.js';
import { shapeOf } from '../../src/models/garch/estimator.js';
import { criterionOf } from '../../src/estimation/likelihood/criteria.js';
import { WindowLikelihood } from '../../src/estimation/likelihood/objective.js';
import { meanModelOf } from '../../src/estimation/likelihood/options.js';
import { PowerFamily } from '../../src/estimation/power/family.js';
import { Distribution } from '../../src/numeric/laws.js';
import { newPoint } from '../../src/numeric/newton.js';
import { differentiate, expectClose, expectRefusal, series, sharedTest, sp500 } from '../support/index.ts';
import * as twin from '../twins/likelihood.ts';
import { empiricalTail, mean, sum } from '../twins/vector.ts';

sharedTest('the DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni', () => {
  const model = garch({ asymmetric: false, mean: 'constant', innovations: 'normal', start: 'sample' });
  const published = {
    hessian: [0.00846212, 0.00285271, 0.0265228, 0.0335527],
    outerProduct: [0.00843359, 0.00132298, 0.0139737, 0.0165604],
    sandwich: [0.00918935, 0.00649319, 0.0535317, 0.0724614],
  };
  for (const [inference, errors] of Object.entries(published)) {
    const { volatility } = fit(model, series('dem2gbp'), { inference });
    expectClose(volatility.params, { mu: -0.00619041, omega: 0.0107613, alpha: 0.153134, beta: 0.805974 }, 1e-5);
    expectClose(Object.values(volatility.stdErrors), errors, 1e-4);
    expectClose(
      volatility,
      { logLikelihood: -1106.607881, aic: 2221.215762, bic: 2213.215762 + 4 * Math.log(1974) },
      1e-9,
    );
  }
});

sharedTest("Laurent's APARCH benchmark on the Nikkei", () => {
  const { volatility } = fit(
    garch({ delta: 'estimate', mean: 'constant', innovations: 'normal', start: 'sample' }),
    series('nikkei_laurent'),
  );
  const [alpha, gamma, delta] = [0.15189, 0.46892, 1.33403];
  const published = {
    mu: 0.04016,
    omega: 0.04028,
    alphaPlus: alpha * (1 - gamma) ** delta,
    alphaMinus: alpha * (1 + gamma) ** delta,
    beta: 0.84713,
    delta,
  };
  expectClose(volatility.params, published, 5e-4);
  expectClose(volatility.logLikelihood, -6549.457516, 1e-9);
});

const sp500Returns = sp500();

const CASES = [
  [garch({ asymmetric: false, innovations: 't' }), { omega: 0.05, alpha: 0.1, beta: 0.85, nu: 6 }],
  [
    garch({ q: 0, p: 2, mean: 'constant', r: 1.5, delta: 1.4 }),
    { mu: 0.1, omega: 0.5, alphaPlus1: 0.1, alphaPlus2: 0.15, alphaMinus1: 0.3, alphaMinus2: 0.2 },
  ],
  [
    garch({ p: 2, q: 2, asymmetric: false, mean: { ar: 2, ma: 1 }, innovations: 'skewT' }),
    {
      mu: 0.1,
      ar1: 0.4,
      ar2: -0.2,
      ma1: 0.3,
      omega: 0.1,
      alpha1: 0.1,
      alpha2: 0.15,
      beta1: 0.2,
      beta2: 0.45,
      nu: 7,
      skew: 0.8,
    },
  ],
  [
    garch({ delta: 'estimate', mean: { ma: 2 }, innovations: 'ged', start: 'sample' }),
    { mu: -0.1, ma1: 0.3, ma2: 0.2, omega: 0.05, alphaPlus: 0.06, alphaMinus: 0.2, beta: 0.84, delta: 1.5, nu: 1.4 },
  ],
  [
    garch({ delta: 'estimate', innovations: 'normal' }),
    { omega: 0.05, alphaPlus: 0.06, alphaMinus: 0.2, beta: 0.84, delta: 1.3 },
  ],
  [
    egarch({ mean: { ar: 1 }, innovations: 't' }),
    { mu: 0.05, ar1: 0.2, omega: 0.02, alpha: 0.2, gamma: -0.1, beta: 0.95, nu: 8 },
  ],
];

describe.each(CASES.map(([model, truth]) => [describeModel(model), model, truth]))('%s', (_, model, truth) => {
  const { returns } = simulate(model, truth, { n: 4000 });
  const named = (values) => Object.fromEntries(Object.keys(truth).map((name, j) => [name, values[j]]));

  test('the likelihood matches its twin, and its gradient finite differences', () =>
    scope(() => {
      const y = returns.slice(0, 301);
      const family = model.kind === 'egarch' ? egarchFamily() : new PowerFamily(shapeOf(model));
      const likelihood = new WindowLikelihood(
        { mean: meanModelOf(model.mean), family, criterion: criterionOf(model.innovations, model.r) },
        Vector.from(y),
      );
      // The t laws are estimated in 1 / nu.
      const flip = (values) =>
        values.map((value, j) => (Object.keys(truth)[j] === 'nu' && model.innovations !== 'ged' ? 1 / value : value));
      const loss = (x) => -mean(twin.logLikelihoods(model, named(flip(x)), y));
      const point = newPoint(flip(Object.values(truth)));
      likelihood.evaluate(point, false);
      if (model.innovations !== 'empirical') expectClose(point.value, loss(point.x), 1e-12);
      expectClose(point.gradient, differentiate(loss, point.x), 1e-6, 1e-8);
    }));

  test("the fit is near the truth and a maximum, in the caller's units", () => {
    const { converged, volatility } = fit(model, returns, { inference: 'outerProduct' });
    const { params, stdErrors } = volatility;
    expect([converged, Object.keys(params)]).toEqual([true, Object.keys(truth)]);
    if (model.innovations !== 'empirical') {
      for (const name of Object.keys(truth)) expectClose(params[name], truth[name], 0, 4 * stdErrors[name], name);
      expectClose(volatility.logLikelihood, sum(twin.logLikelihoods(model, params, returns)), 1e-11);
    }
    expectClose(volatility.sigma, twin.paths(model, params, returns).sigma, 1e-10);
    const scores = differentiate((x) => twin.logLikelihoods(model, named(x), returns), Object.values(params));
    expectClose(
      scores.map((score, j) => sum(score) * Object.values(stdErrors)[j]),
      scores.map(() => 0),
      0,
      0.02,
    );
    const outer = scores.map((a) => scores.map((b) => sum(a.map((value, t) => value * b[t]))));
    expectClose(
      volatility.covariance.map((row, i) => sum(row.map((entry, j) => entry * outer[j][i]))),
      scores.map(() => 1),
      1e-3,
    );
  });

  test('forecasts carry the recursion on', () => {
    const sample = returns.slice(0, 1000);
    const {
      volatility: { params },
      levels: [{ innovationQuantile }],
    } = fit(model, sample, { inference: false });
    const { errors, sigma } = twin.paths(model, params, returns.slice(0, 1005));
    const expected = sigma.map((value, t) => returns[t] - errors[t] + value * innovationQuantile).slice(1000);
    expectClose(
      backtest(model, returns.slice(0, 1005), { start: 1000, refitEvery: 10 }).levels[0].quantiles,
      expected,
      1e-9,
    );
  });
});

test('the fused pass agrees with the general likelihood at its estimate', () => {
  for (const start of ['backcast', 'sample']) {
    const model = garch({ innovations: 'normal', asymmetric: false, start });
    const fitted = fit(model, sp500(), { tau: 0.01, inference: 'hessian' });
    const { params, covariance, logLikelihood } = fitted.volatility;
    const total = ([omega, alpha, beta]) => sum(twin.logLikelihoods(model, { omega, alpha, beta }, sp500Returns));
    expectClose(logLikelihood, total(Object.values(params)), 1e-11);
    const hessian = differentiate((x) => differentiate(total, x, 1e-5), Object.values(params), 1e-5);
    expectClose(
      covariance.map((row, i) => -sum(row.map((entry, j) => entry * hessian[j][i]))),
      [1, 1, 1],
      1e-3,
    );
    const {
      sigma,
      levels: [next],
    } = forecast(fitted);
    const tail = new Distribution({ kind: 'normal' }).tail(0.01);
    expectClose([next.quantile, next.expectedShortfall], [sigma * tail.quantile, sigma * tail.shortfall], 1e-14);
  }
});

test('ewma is RiskMetrics', () => {
  const {
    volatility: { sigma },
    levels: [{ quantiles }],
  } = fit(ewma(), sp500Returns);
  expectClose(
    sigma.slice(1),
    sigma.slice(0, -1).map((value, t) => Math.sqrt(0.94 * value ** 2 + 0.06 * sp500Returns[t] ** 2)),
    1e-13,
  );
  expectClose(
    quantiles,
    sigma.map((value) => -1.6448536269514729 * value),
    1e-13,
  );
});

test('historical is the quantile of the days before, in a fit and in a backtest', () => {
  const returns = sp500Returns.slice(0, 200);
  const expected = returns.slice(100).map((_, i) => empiricalTail(returns.slice(i, i + 100), 0.05).quantile);
  const { quantiles } = fit(historical({ window: 100 }), returns).levels[0];
  expect(quantiles.slice(0, 100).every(Number.isNaN)).toBe(true);
  expectClose(quantiles.slice(100), expected, 1e-13);
  expectClose(
    backtest(historical({ window: 100 }), returns, { start: 100, refitEvery: 7 }).levels[0].quantiles,
    expected,
    1e-13,
  );
  expect(fit(historical({ window: 200 }), returns).levels[0].loss).toBeNull();
  expectRefusal(() => simulate(historical(), {}), 'UNSUPPORTED', /historical/);
});

test('options that conflict or pass a limit are refused', () => {
  expectRefusal(() => garch({ r: 1, innovations: 't' }), 'INVALID_OPTION', /r sets a quasi-likelihood/);
  expectRefusal(() => garch({ p: 500 }), 'LIMIT_EXCEEDED', /garch.p.*limit of 10/);
  expectRefusal(() => garch({ mean: { ar: 11 } }), 'LIMIT_EXCEEDED', /mean.ar.*limit of 10/);
  expectRefusal(() => fit(ewma(), sp500Returns, { inference: 'hessian' }), 'UNSUPPORTED', /inference/);
});
