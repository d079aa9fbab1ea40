import { describe, expect, test } from 'vitest';
import {
  backtest,
  fit,
  forecast,
  quantileRegression,
  separabilityTest,
  simulate,
  smoothTransition,
  smoothTransitionGarch,
} from '../../src/index.js';
import { SIEVE_LEVELS } from '../../src/models/smooth-transition/model.js';
import { normalQuantile } from '../../src/numeric/distributions.js';
import { expectClose, expectRefusal, normals } from '../support/index.ts';
import * as twin from '../twins/regimes.ts';
import { checkLoss, dot, mean, sum } from '../twins/vector.ts';

const DESIGN = {
  beta0I: 0.5,
  beta1I: 0.15,
  gamma1I: 0.6,
  beta0II: 0.25,
  beta1II: 0.3,
  gamma1II: 0.15,
  location: 0,
  scale: 0.2,
};
const draw = (n, seed = 1, options = {}) => simulate(smoothTransition(options), DESIGN, { n, seed, burnIn: 100 });
const { returns } = draw(1000);
const plain = { inference: false };

test.each(['separable', 'local'])('simulation follows the %s form', (sieve) => {
  const { returns: y, sigma } = simulate(smoothTransition({ sieve }), DESIGN, { n: 200 });
  let [high, low] = [1, 1];
  const expected = sigma.map((_, t) => {
    const past = sieve === 'local' ? [sigma[t - 1], sigma[t - 1]] : [high, low];
    if (t > 0)
      [high, low] = [0.5 + 0.15 * past[0] + 0.6 * Math.abs(y[t - 1]), 0.25 + 0.3 * past[1] + 0.15 * Math.abs(y[t - 1])];
    return low + (high - low) * twin.weight('logistic', DESIGN, y[t - 1] ?? 0);
  });
  expectClose(sigma.slice(50), expected.slice(50), 1e-12);
});

describe.each([
  {},
  { transition: 'linear', p: 2, q: 3, variable: { mean: 5 } },
  { transition: 'threshold', p: 0, variable: { lag: 2 } },
  { sieve: 'local' },
])('%j', (options) => {
  const model = smoothTransition({ grid: [7, 6], ...options });
  const { p, q, variable, transition } = model;
  const variableAt = (t) => (variable.lag ? returns[t - variable.lag] : mean(returns.slice(t - variable.mean, t)));
  const rowAt = (t, at, sigma) => {
    const z = [
      1,
      ...sigma.slice(t - p, t).reverse(),
      ...returns
        .slice(t - q, t)
        .reverse()
        .map(Math.abs),
    ];
    const G = twin.weight(transition, at, variableAt(t));
    return [...z.map((value) => G * value), ...z.map((value) => (1 - G) * value)];
  };

  test('the walk equals cold solves at every grid point, and the fit is its lowest', () => {
    const { volatility, levels } = fit(model, returns, { ...plain, tau: [0.05, 0.9] });
    for (const { tau, surface, quantiles, loss, params, globalParams, innovationQuantile, regimeWeights } of levels) {
      const days = [...returns.keys()].filter((t) => !Number.isNaN(quantiles[t]));
      const y = days.map((t) => returns[t]);
      const signs = Array(2 * (1 + p + q)).fill(Math.sign(tau - 0.5));
      const cold = surface.locations.map((location) =>
        surface.scales.map(
          (scale) =>
            quantileRegression(
              days.map((t) => rowAt(t, { location, scale }, volatility.sigma)),
              y,
              tau,
              { signs },
            ).loss,
        ),
      );
      expectClose(surface.losses, cold, 1e-10);
      expectClose(loss, Math.min(...cold.flat()), 1e-10);
      expectClose(
        days.map((t) => quantiles[t]),
        days.map((t) => dot(rowAt(t, params, volatility.sigma), Object.values(params))),
        1e-10,
      );
      expectClose(regimeWeights[500], twin.weight(transition, params, variableAt(500)), 1e-12);
      expectClose(globalParams.beta0II * innovationQuantile, params.beta0II, 1e-12);
    }
  });

  test('the forecast is the same recursion one day on', () => {
    const fitted = fit(model, returns.slice(0, 990), plain);
    const { params } = fitted.levels[0];
    const { sigma, levels } = forecast(fitted);
    expectClose(levels[0].quantile, dot(rowAt(990, params, fitted.volatility.sigma), Object.values(params)), 1e-10);
    const second = backtest(model, returns, { start: 990, refitEvery: 20 }).levels[0].quantiles[1];
    expectClose(
      second,
      dot(rowAt(991, params, Float64Array.of(...fitted.volatility.sigma, sigma)), Object.values(params)),
      1e-10,
    );
  });
});

test("stage 1's exact loss is never above that of the true parameters' sieve", () => {
  for (let seed = 1; seed <= 30; seed++) {
    const y = draw(1000, seed).returns;
    const { objective, sigma, residuals } = fit(smoothTransition({ grid: [30, 30] }), y, plain).volatility;
    const regime = (t, [beta0, beta, gamma]) =>
      beta0 / (1 - beta) +
      sum(
        y
          .slice(t - 15, t)
          .reverse()
          .map((value, j) => gamma * beta ** j * Math.abs(value)),
      );
    const truth = y.slice(15).map((_, i) => {
      const G = twin.weight('logistic', DESIGN, y[i + 14]);
      return G * regime(i + 15, [0.5, 0.15, 0.6]) + (1 - G) * regime(i + 15, [0.25, 0.3, 0.15]);
    });
    const composite = (scale) =>
      mean(
        SIEVE_LEVELS.map((tau) =>
          checkLoss(
            y.slice(15),
            scale.map((s) => s * normalQuantile(tau)),
            tau,
          ),
        ),
      );
    expect(objective).toBeLessThan(composite(truth));
    // It chooses its own quantiles, so it is no worse than its scale with the normal ones.
    expect(objective).toBeLessThanOrEqual(composite(sigma.slice(15)));
    expectClose(residuals[500] * sigma[500], y[500], 1e-12);
  }
});

test.each([
  ['no negative return', returns.map(Math.abs)],
  ['no positive return', returns.map((value) => -Math.abs(value))],
  ['three negative returns', returns.map((value, t) => Math.abs(value) * (t % 300 === 299 ? -1 : 1))],
  ['many zeros', returns.map(Math.round)],
])("with %s, each tail's loss is that of a regression on all the days", (_, y) => {
  const { volatility, levels } = fit(smoothTransition({ grid: [3, 2] }), y, { ...plain, tau: [0.05, 0.4, 0.9] });
  for (const { tau, surface, quantiles } of levels) {
    const days = [...y.keys()].filter((t) => !Number.isNaN(quantiles[t]));
    const lossAt = (at) => {
      const rows = days.map((t) => {
        const G = twin.weight('logistic', at, y[t - 1]);
        return [G, 1 - G].flatMap((share) => [share, share * volatility.sigma[t - 1], share * Math.abs(y[t - 1])]);
      });
      return quantileRegression(rows, y.slice(days[0]), tau, { signs: Array(6).fill(Math.sign(tau - 0.5)) }).loss;
    };
    const whole = surface.locations.map((location) => surface.scales.map((scale) => lossAt({ location, scale })));
    expectClose(surface.losses, whole, 1e-10);
  }
});

describe('an exogenous variable', () => {
  const exogenous = normals(1000, 7);
  const model = smoothTransition({ variable: 'exogenous', grid: [8, 4] });
  const driven = simulate(model, DESIGN, { exogenous }).returns;

  test.each([model, smoothTransitionGarch({ variable: 'exogenous' })])('is not seen ahead by $kind', (each) => {
    const run = (x) => backtest(each, driven, { start: 960, refitEvery: 5, exogenous: x }).levels[0].quantiles;
    for (const k of [960, 978]) {
      const changed = run(exogenous.map((value, t) => (t >= k ? -100 * value : value)));
      expect(changed.slice(0, k - 959)).toEqual(run(exogenous).slice(0, k - 959));
      expect(changed[k - 959]).not.toBe(run(exogenous)[k - 959]);
    }
  });

  test('is chosen from a list when it drives the regimes, in any unit', () => {
    const choice = smoothTransition({ variable: [{ lag: 1 }, 'exogenous', { mean: 20 }], grid: [8, 4] });
    const fitted = fit(choice, driven, { ...plain, exogenous });
    expect(fitted.variables.map(({ chosen }) => chosen)).toEqual([false, true, false]);
    expect(fitted.levels[0].quantiles.findIndex(Number.isFinite)).toBe(21);
    expectClose(
      fit(choice, driven, { ...plain, exogenous: exogenous.map((x) => 50 * x + 7) }).levels[0].loss,
      fitted.levels[0].loss,
      1e-8,
    );
  });

  test('must be given exactly when it is used', () => {
    expectRefusal(() => fit(model, driven), 'INVALID_VALUE', /options.exogenous/);
    expectRefusal(() => fit(model, driven, { exogenous: exogenous.slice(1) }), 'INVALID_OPTION', /999 values/);
    expectRefusal(
      () => fit(model, driven, { exogenous: exogenous.with(17, NaN) }),
      'INVALID_VALUE',
      /exogenous.*index 17/,
    );
    expectRefusal(
      () => fit(model, driven, { exogenous: exogenous.map(() => 3) }),
      'CONSTANT_SERIES',
      /transition variable/,
    );
    expectRefusal(() => fit(smoothTransition(), driven, { exogenous }), 'INVALID_OPTION', /does not use it/);
  });
});

test('with one regime, both kinds of standard error match the spread of the estimates', () => {
  const model = smoothTransition({ regimes: 1 });
  const truth = { beta0: 0.2, beta1: 0.5, gamma1: 0.35 };
  const paths = Array.from({ length: 150 }, (_, seed) => simulate(model, truth, { n: 3000, seed }).returns);
  const levels = paths.map((y) => fit(model, y, { inference: 'sandwich' }).levels[0]);
  const resampled = paths.slice(0, 8).map((y) => fit(model, y, { replications: 30 }).levels[0]);
  for (const name of Object.keys(truth)) {
    const values = levels.map(({ params }) => params[name]);
    const spread = Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
    for (const fits of [levels, resampled])
      expectClose(mean(fits.map(({ stdErrors }) => stdErrors[name]).filter(Boolean)), spread, 0.2, 0, name);
  }
});

test('the bootstrap follows its seed, and the sandwich says what it holds fixed', () => {
  const run = (options) => fit(smoothTransition(), returns, { replications: 10, ...options });
  expect(run({ seed: 3 })).toEqual(run({ seed: 3 }));
  expect(run({ seed: 3 }).levels[0].stdErrors).not.toEqual(run({ seed: 4 }).levels[0].stdErrors);
  const {
    warnings,
    levels: [{ params, stdErrors, regimeTests }],
  } = run({ inference: 'sandwich' });
  expect([params.beta1I, stdErrors.beta1I, regimeTests.beta1.pValue]).toEqual([0, null, null]);
  expect(warnings[0].message).toMatch(/beta1I.*fixed/);
  expect(regimeTests.beta0.pValue).toBeGreaterThan(0);
});

test('the separability test tells the two forms apart on a long series', () => {
  const model = smoothTransition({ grid: [8, 4] });
  const [separable, mixed] = ['separable', 'local'].map((sieve) =>
    separabilityTest(draw(20000, 1, { sieve }).returns, { model }),
  );
  expect([separable.df, separable.pValue > 0.05, mixed.pValue < 1e-6, mixed.vuong > 3]).toEqual([22, true, true, true]);
  const heavy = separabilityTest(simulate(model, DESIGN, { n: 20000, innovations: { kind: 't', nu: 4 } }).returns, {
    model,
  });
  expect(heavy.robustPValue).toBeGreaterThan(Math.max(0.05, heavy.pValue));
  expect(separabilityTest(fit(model, returns, plain))).toEqual(separabilityTest(returns, { model }));
});

test('maximum likelihood recovers the design, and runs on by its recursion', () => {
  const model = smoothTransitionGarch({ innovations: 't' });
  const truth = { ...DESIGN, nu: 6 };
  const y = simulate(model, truth, { n: 20000 }).returns;
  const fitted = fit(model, y);
  const { params, stdErrors, residuals, sigma } = fitted.volatility;
  for (const name of Object.keys(truth)) expectClose(params[name], truth[name], 0, 4 * stdErrors[name], name);
  const replayed = simulate(model, params, { innovations: [...residuals, 0] }).sigma;
  expectClose(replayed.slice(-5), [...sigma.slice(-4), forecast(fitted).sigma], 1e-9);
});

test('the median, and sizes beyond the limits, are refused', () => {
  expectRefusal(() => fit(smoothTransition(), returns, { tau: 0.5 }), 'INVALID_OPTION', /median/);
  expectRefusal(() => smoothTransition({ grid: [1e5, 30] }), 'LIMIT_EXCEEDED', /grid\[0\].*limit of 200/);
  expectRefusal(() => smoothTransition({ variable: { lag: 1, mean: 2 } }), 'INVALID_OPTION', /either lag or mean/);
});
