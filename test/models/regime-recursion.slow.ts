import { describe, expect, test } from 'vitest';
import { weightDerivatives } from '../../src/estimation/regimes/transition.js';
import {
  deserialize,
  fit,
  forecast,
  garch,
  separabilityTest,
  serialize,
  simulate,
  smoothTransition,
  smoothTransitionGarch,
  summary,
  transitionTest,
  update,
} from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { RegimePath } from '../../src/kernel/regime-recursion.js';
import { transitionWeights } from '../../src/kernel/regimes.js';
import { normalQuantile } from '../../src/numeric/distributions.js';
import { expectClose, expectRefusal, normals } from '../support/index.ts';
import * as twin from '../twins/regimes.ts';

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
const FORMS = ['separable', 'nonSeparable'];
const draw = (recursion, n, seed = 1) => simulate(smoothTransition({ recursion }), DESIGN, { n, seed, burnIn: 100 });
const { returns } = draw('separable', 1000);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe.each(FORMS)('%s', (recursion) => {
  const model = smoothTransition({ recursion, grid: [8, 5] });

  test.each([
    [1, 1],
    [0, 2],
    [3, 2],
    [1, 0],
  ])('the kernel matches its twin and its differences, with p %i and q %i', (p, q) =>
    scope(() => {
      const [n, width] = [101, 1 + p + q];
      const [x, news] = [normals(n), normals(n + q, 2).map(Math.abs)];
      const shape = { p, q, separable: recursion === 'separable', before: 0.7 };
      const point = [...Array.from({ length: 2 * width }, (_, j) => 0.05 + 0.1 * (j % 4)), 0.2, 0.4];
      const split = (values) => [values.slice(0, width), values.slice(width, 2 * width)];
      const switchOf = (values) => ({ location: values.at(-2), scale: values.at(-1) });
      const plain = (values) =>
        twin.regimePath(
          shape,
          split(values),
          x.map((value) => twin.weight('logistic', switchOf(values), value)),
          news,
        );

      const [variable, resident] = [Vector.from(x), Vector.from(news)];
      const weights = transitionWeights(variable, 'logistic', switchOf(point));
      const lagged = (lag) => resident.slice(q - lag, q - lag + n);
      const path = new RegimePath({ ...shape, news: lagged }, ...split(point), weights);
      expectClose(path.values.read(), plain(point), 1e-13);
      const gradient = path.gradient(weightDerivatives('logistic', switchOf(point), variable, weights));
      point.forEach((value, j) => {
        const [above, below] = [1e-6, -1e-6].map((step) => plain(point.with(j, value + step)));
        above.forEach((high, t) => expect(gradient.column(j).get(t)).toBeCloseTo((high - below[t]) / 2e-6, 6));
      });
    }),
  );

  test('in both tails, 99.9% intervals hold the truth and the estimate', () => {
    const fitted = fit(model, draw(recursion, 20_000).returns, { tau: [0.05, 0.95], intervals: 0.999 });
    expect(fitted.converged).toBe(true);
    expect(codesOf(fitted)).not.toContain('NARROW_INTERVALS');
    for (const { tau, params, globalParams, intervals } of fitted.levels) {
      for (const [name, value] of Object.entries(DESIGN)) {
        const truth = /^(beta0|gamma)/.test(name) ? value * normalQuantile(tau) : value;
        expect(intervals[name][0] ?? -Infinity, name).toBeLessThanOrEqual(Math.min(truth, params[name]));
        expect(intervals[name][1] ?? Infinity, name).toBeGreaterThanOrEqual(Math.max(truth, params[name]));
      }
      expect(globalParams.beta1II).toBe(params.beta1II);
      expect(globalParams.gamma1I).toBeGreaterThan(2 * globalParams.gamma1II);
    }
  });

  test('a saved fit carries the recursion of its params on', () => {
    const fitted = fit(model, returns.slice(0, 900), { tau: [0.05, 0.9] });
    const moved = update(deserialize(serialize(fitted)), returns.slice(900));
    fitted.levels.forEach(({ params, quantiles }, i) => {
      const values = Object.values(params);
      const weights = returns.map((_, t) => twin.weight('logistic', params, returns[t - 1] ?? 0));
      const shape = { p: 1, q: 1, separable: recursion === 'separable', before: 0 };
      const path = twin.regimePath(shape, [values.slice(0, 3), values.slice(3, 6)], weights, [
        0,
        ...returns.map(Math.abs),
      ]);
      expectClose([...quantiles.slice(800), ...moved.levels[i].quantiles], path.slice(800), 1e-3);
    });
    expect(forecast(moved, { horizon: 5 }).levels[0].quantile).toBeLessThan(forecast(moved).levels[0].quantile);
  });

  test.each([
    { transition: 'threshold' },
    { transition: 'linear', variable: [{ lag: 1 }, { mean: 5 }] },
    { regimes: 1 },
    { p: 0, q: 0 },
    { p: 2, q: 2, sieve: 'local' },
  ])('the third stage takes %j', (options) => {
    const fitted = fit({ ...model, ...options }, returns, { intervals: true });
    const [{ params, intervals, quantiles }] = deserialize(serialize(fitted)).levels;
    expect(fitted.converged).toBe(true);
    expect(Object.keys(intervals)).toEqual(Object.keys(params));
    expect(Math.abs(returns.filter((value, t) => value < quantiles[t]).length - 50)).toBeLessThan(10);
  });

  test.each([1, 2])('the likelihood recovers the form with delta %i', (delta) => {
    const likelihood = smoothTransitionGarch({ recursion, delta });
    const drawn = simulate(likelihood, DESIGN, { n: 20_010, burnIn: 100 });
    const fitted = fit(likelihood, drawn.returns.slice(0, -10), { inference: false });
    for (const [name, value] of Object.entries(DESIGN))
      expect(Math.abs(fitted.volatility.params[name] - value), name).toBeLessThan(0.15);
    const { sigma } = update(deserialize(serialize(fitted)), drawn.returns.slice(-10)).volatility;
    expectClose(sigma, drawn.sigma.slice(-10), 0.08);
  });
});

test('the bootstrap runs with a third stage only when it is asked for', () => {
  const model = smoothTransition({ recursion: 'separable', grid: [6, 4] });
  const errors = (options) => fit(model, returns, options).levels[0].stdErrors;
  expect(errors({})).toEqual(errors({ inference: 'sandwich' }));
  expect(errors({ inference: 'bootstrap', replications: 10 }).beta1II).toBeGreaterThan(0);
});

test('two-stage intervals keep the sign of their tail, and point to the third stage', () => {
  const fitted = fit(smoothTransition({ grid: [6, 4] }), returns, { intervals: true, inference: 'sandwich' });
  expect(fitted.warnings.find(({ code }) => code === 'NARROW_INTERVALS').message).toMatch(/recursion/);
  expect(fitted.levels[0].intervals.beta1II[1]).toBeLessThanOrEqual(0);
});

test('the local sieve takes a bandwidth, in the units of the variable', () => {
  const sigmaOf = (bandwidth, unit) =>
    fit(
      smoothTransition({ sieve: 'local', bandwidth, grid: [2, 2] }),
      returns.map((value) => unit * value),
      { inference: false },
    )
      .volatility.sigma.slice(20)
      .map((value) => value / unit);
  expectClose(sigmaOf(30, 100), sigmaOf(0.3, 1), 1e-5);
  expect(sigmaOf(3, 1)).not.toEqual(sigmaOf(0.3, 1));
  expectRefusal(() => smoothTransition({ bandwidth: 1 }), 'INVALID_OPTION', /sieve: 'local'/);
});

describe('the score tests', () => {
  const model = smoothTransition({ grid: [2, 2] });
  const seeds = Array.from({ length: 20 }, (_, i) => i + 1);
  const rejections = (run) => seeds.filter((seed) => run(seed).pValue < 0.05).length;

  test('separability is kept on separable paths, and rejected on others', () => {
    const count = (form) => rejections((seed) => separabilityTest(draw(form, 2000, seed).returns, { model }).score);
    expect(count('separable')).toBeLessThanOrEqual(4);
    expect(count('nonSeparable')).toBeGreaterThanOrEqual(14);
  });

  test('one regime is kept on GARCH paths, and rejected on two regimes', () => {
    const single = (seed) =>
      simulate(garch({ delta: 1, asymmetric: false }), { omega: 0.2, alpha: 0.35, beta: 0.5 }, { seed }).returns;
    expect(rejections((seed) => transitionTest(single(seed)))).toBeLessThanOrEqual(4);
    expect(rejections((seed) => transitionTest(draw('separable', 1000, seed).returns))).toBe(20);
  });

  test('they have their degrees of freedom, ignore units, and lead the report', () => {
    const scaled = returns.map((value) => value / 100);
    const [one, other] = [returns, scaled].map((y) => [transitionTest(y), separabilityTest(y, { model }).score]);
    expect(one.map(({ df }) => df)).toEqual([3, 2]);
    one.forEach(({ statistic }, i) => expect(other[i].statistic).toBeCloseTo(statistic, 2));
    expect(separabilityTest(returns, { model, lags: 3 }).df).toBe(8);
    expect(summary(fit(model, returns))).toMatch(/One regime[^]*Separability, score[^]*Separability, robust/);
  });

  test('an exogenous variable must be passed again with a fit', () => {
    const fitted = fit({ ...model, variable: 'exogenous' }, returns, { exogenous: returns, inference: false });
    expect(transitionTest(fitted).reason).toMatch(/options.exogenous/);
    expect(separabilityTest(fitted).score.reason).toMatch(/options.exogenous/);
    expect(separabilityTest(fitted, { exogenous: returns }).score.df).toBe(2);
    expect(transitionTest(returns, { variable: 'exogenous', exogenous: returns }).statistic).toBeCloseTo(
      transitionTest(returns).statistic,
      0,
    );
  });

  test('bad input is named', () => {
    expectRefusal(() => transitionTest(returns.slice(0, 10)), 'TOO_SHORT', /10 values/);
    expectRefusal(() => transitionTest(new Float64Array(500)), 'CONSTANT_SERIES', /zero/);
    expectRefusal(() => transitionTest(fit(garch(), returns)), 'UNSUPPORTED', /smoothTransition/);
    expect(transitionTest(returns.map((value, t) => (t % 5 ? 0 : value))).reason).toMatch(/most days/);
  });
});
