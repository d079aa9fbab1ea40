import { expect, test } from 'vitest';
import {
  backtest,
  combine,
  deserialize,
  fit,
  forecast,
  garch,
  realizedGarch,
  residualTests,
  serialize,
  simulate,
  summary,
  update,
  waldTest,
} from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { Lagged } from '../../src/kernel/recursion.js';
import { JointLikelihood } from '../../src/models/realized-garch/likelihood.js';
import { walkerOf } from '../../src/models/realized-garch/process.js';
import { Distribution } from '../../src/numeric/laws.js';
import { invert, multiply, sum, transpose } from '../../src/numeric/linear.js';
import { newPoint } from '../../src/numeric/newton.js';
import { Random } from '../../src/numeric/random.js';
import { differentiate, expectClose, expectRefusal, readRecords, sharedFolder, sharedTest } from '../support/index.ts';
import { realizedTwin } from '../twins/realized.ts';

const MEASUREMENT = { xi: -0.18, phi: 1.04, tau1: -0.07, tau2: 0.07, sigmaU: 0.38 };
const TRUTH = { omega: 0.04, gamma1: 0.45, gamma2: -0.18, beta: 0.7, ...MEASUREMENT };
const model = realizedGarch();
const { returns, exogenous } = simulate(realizedGarch({ innovations: 't' }), { ...TRUTH, nu: 8 }, { n: 801 });
const halted = exogenous.slice().fill(0, 300, 302);
const part = (from, to, series = exogenous) => [returns.slice(from, to), { exogenous: series.slice(from, to) }];

sharedTest("Hansen, Huang and Shek's fit to SPY", () => {
  // Their sample is rows 4 to 1495. Row 3 goes in too: with an estimated start it gives only the lagged measure.
  const rows = readRecords(`${sharedFolder}/data/realized/spyreal.csv`).slice(2, 1495);
  const [y, x] = ['return_oc', 'rk'].map((name) => rows.map((row) => Number(row[name])));
  const { volatility } = fit(realizedGarch({ innovations: 'normal', start: 'estimate' }), y, { exogenous: x });
  const variance = { omega: 0.041246, gamma1: 0.450677, gamma2: -0.176043, beta: 0.70121, firstLogVariance: -0.289214 };
  const measurement = { xi: -0.179995, phi: 1.037492, tau1: -0.06781, tau2: 0.070158, sigmaU: Math.sqrt(0.14537) };
  expectClose(volatility.params, { ...variance, ...measurement }, 0, 1e-5);
  expectClose(volatility, { jointLogLikelihood: -2388.754, logLikelihood: -1710.34 }, 0, 1e-3);
  expect(volatility.sigma[0]).toBeNaN();
});

test.each([
  [{ p: 1, innovations: 'normal' }],
  [{ mean: 'constant', innovations: 't', start: 'estimate' }],
  [{ p: 1, q: 2, mean: 'constant', innovations: 'skewT' }],
  [{ innovations: 'ged' }],
])('%o is the maximum of a plain twin, with its standard errors', (options) => {
  const spec = realizedGarch(options);
  const measures = halted.map((value) => value / 1e4);
  const fitted = fit(spec, returns, { exogenous: measures });
  const { params, stdErrors, sigma, logLikelihood, jointLogLikelihood } = fitted.volatility;
  const names = Object.keys(params);
  const skip = spec.start === 'estimate' ? 1 : 0;
  const days = (x) => {
    const named = Object.fromEntries(names.map((name, j) => [name, x[j]]));
    const law = new Distribution({ kind: spec.innovations, nu: named.nu, skew: named.skew });
    const settings = { density: (z) => law.density(z), before: measures[0] };
    return realizedTwin(named, returns.slice(skip), measures.slice(skip), settings);
  };
  const joint = (x) => days(x).map((day) => day.joint);
  const best = Object.values(params);
  expectClose(
    [sigma.slice(skip), logLikelihood, jointLogLikelihood],
    [days(best).map((day) => day.sigma), sum(days(best).map((day) => day.ofReturn)), sum(joint(best))],
    1e-9,
  );
  const scores = differentiate(joint, best);
  names.forEach((name, j) => expect(Math.abs(sum(scores[j]) * stdErrors[name]), name).toBeLessThan(1e-2));
  const errorsOf = (matrix) => matrix.map((row, j) => Math.sqrt(row[j]));
  const errorsBy = (inference) =>
    Object.values(fit(spec, returns, { exogenous: measures, inference }).volatility.stdErrors);
  expectClose(errorsBy('outerProduct'), errorsOf(invert(multiply(scores, transpose(scores)))), 1e-3);
  if (spec.innovations !== 'normal') return;
  const information = differentiate((x) => differentiate((at) => -sum(joint(at)), x, 1e-5), best, 1e-5);
  expectClose(errorsBy('hessian'), errorsOf(invert(information)), 5e-3);
});

test.each(['backcast', 'estimate'])('the gradient is that of the value away from the optimum, by %s', (start) => {
  scope(() => {
    const likelihood = new JointLikelihood(
      realizedGarch({ q: 2, mean: { ar: 1, ma: 1 }, innovations: 'skewT', start }),
    );
    const measures = new Lagged(returns.length, 1).startFrom(0.1);
    measures.values.write(exogenous.map(Math.log));
    likelihood.sample = { returns: Vector.from(returns), measures, seen: Vector.from(halted.map(Math.sign)) };
    const at = (x) => {
      const point = newPoint(x);
      likelihood.evaluate(point, false);
      return point;
    };
    const first = start === 'estimate' ? [0.2] : [];
    const x = [0.1, 0.2, -0.1, 0.05, 0.4, -0.1, 0.6, 0.15, ...first, -0.1, 0.9, -0.1, 0.1, -0.8, 0.15, 0.9];
    expectClose(
      at(x).gradient,
      differentiate((moved) => at(moved).value, x),
      1e-6,
      1e-8,
    );
  });
});

test('the unit of the measure changes no forecast, and nor does giving its root', () => {
  const ahead = (series) => forecast(fit(model, returns, { exogenous: series }), { horizon: 5, paths: 500 });
  const { levels, variances } = ahead(exogenous);
  for (const change of [(value) => value / 1e4, (value) => value * 1e12, Math.sqrt])
    expectClose(ahead(exogenous.map(change)), { levels, variances }, 1e-6);
});

test('an update is the twin run on, through a day that was not measured', () => {
  const fitted = deserialize(serialize(fit(realizedGarch({ q: 2 }), ...part(0, 290))));
  const updated = update(fitted, ...part(290, 310, halted));
  const twin = realizedTwin(fitted.volatility.params, returns, halted, { density: () => 1 });
  expectClose(
    updated.volatility.sigma,
    twin.slice(290, 310).map((day) => day.sigma),
    1e-10,
  );
  expect(summary(updated)).toMatch(/realised variance is 0 on 2 of/);
});

test('zeros are counted in a warning, and a measure that is negative, constant or mostly 0 is refused', () => {
  for (const verb of [fit, (...given) => backtest(given[0], given[1], { ...given[2], window: 250, refitEvery: 200 })]) {
    const run = (series) => verb(model, returns, { exogenous: series });
    const warning = (series) => {
      const result = run(series);
      return (result.next ?? result).warnings.find(({ code }) => code === 'ZERO_MEASURES');
    };
    expect(warning(exogenous)).toBeUndefined();
    expect(warning(halted.with(0, 0)).message).toMatch(/on 3 of/);
    expectRefusal(() => run(exogenous.with(17, -1)), 'INVALID_VALUE', /-1 at index 17/);
    for (const series of [exogenous.map(() => 2), exogenous.map(() => 0), exogenous.slice().fill(0, 50)])
      expectRefusal(() => run(series), 'CONSTANT_SERIES', /realised variance.*constant or mostly 0/);
    expectRefusal(() => run(undefined), 'INVALID_VALUE', /exogenous/);
  }
  const fitted = fit(model, ...part(0, 500));
  expectRefusal(() => update(fitted, [1, 1], { exogenous: [1, -2] }), 'INVALID_VALUE', /-2 at index 501/);
});

test("the second day's variance has its closed form under normal innovations", () => {
  const fitted = fit(realizedGarch({ p: 1, innovations: 'normal' }), returns, { exogenous });
  const { omega, gamma, beta, xi, phi, tau1, tau2, sigmaU } = fitted.volatility.params;
  const { variances } = forecast(fitted, { horizon: 2, paths: 20_000 });
  const room = 1 - 2 * gamma * tau2;
  const centre = omega + gamma * (xi - tau2) + (beta + gamma * phi) * Math.log(variances[0]);
  const spread = ((gamma * sigmaU) ** 2 + (gamma * tau1) ** 2 / room) / 2;
  // Three Monte Carlo errors.
  expectClose(variances[1], Math.exp(centre + spread) / Math.sqrt(room), 4e-3);
});

test('a path draws the measure of a far return as that of the furthest that the fit saw', () => {
  const { state, volatility } = fit(model, returns, { exogenous });
  const walker = walkerOf(state.filter.process);
  const drawn = (z) => walker.draw(z * walker.sigma(), new Random(1)).exogenous;
  const furthest = Math.max(...volatility.residuals.map(Math.abs));
  expectClose(drawn(-50), drawn(-furthest), 1e-12);
  expect(drawn(-50)).toBeGreaterThan(1.1 * drawn(-0.9 * furthest));
});

test('the half-life is that of a shock run through the recursion', () => {
  const fitted = fit(model, returns, { exogenous });
  const { gamma1, gamma2, beta, phi } = fitted.volatility.params;
  const response = [0, 1];
  while (response.length < 100) response.push((beta + phi * gamma1) * response.at(-1) + phi * gamma2 * response.at(-2));
  const halfLife = Math.log(0.5) / Math.log(response[99] / response[98]);
  expect(summary(fitted)).toContain(`half-life ${halfLife.toFixed(1)} days`);
});

test('a simulated path gives back its parameters, and takes tests and blends', () => {
  const path = simulate(model, TRUTH, { n: 20_000 });
  const fitted = fit(model, path.returns, { exogenous: path.exogenous });
  const { params, stdErrors } = fitted.volatility;
  for (const name of Object.keys(TRUTH)) expectClose(params[name], TRUTH[name], 0, 3.5 * stdErrors[name], name);
  expect(residualTests(fitted).archLM.pValue).toBeGreaterThan(0.001);
  expectClose(waldTest(fitted, [{ weights: { tau1: 1 } }]).statistic, (params.tau1 / stdErrors.tau1) ** 2, 1e-9);
  expectRefusal(() => simulate(model, { ...TRUTH, beta: 0.8 }), 'INVALID_OPTION', /persistence below 1/);

  const quantile = (spec, options) => forecast(fit(spec, returns, options)).levels[0].quantile;
  const blend = combine([realizedGarch({ measure: 'rv' }), garch()]);
  expectClose(
    quantile(blend, { exogenous: { rv: exogenous } }),
    (quantile(model, { exogenous }) + quantile(garch())) / 2,
    1e-9,
  );
  const ahead = forecast(fit(blend, returns, { exogenous: { rv: exogenous } }), { horizon: 10, paths: 500 });
  expect(ahead.levels[0].quantile).toBeLessThan(2 * quantile(model, { exogenous }));
});
