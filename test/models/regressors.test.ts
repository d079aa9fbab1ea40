// Regressors, and a volatility in the mean.

import { describe, expect, test } from 'vitest';
import { backtest, deserialize, egarch, fit, forecast, garch, serialize, simulate, update } from '../../src/index.js';
import { criterionOf } from '../../src/estimation/likelihood/criteria.js';
import { meanOf, regressorsOf } from '../../src/estimation/likelihood/forms.js';
import { WindowLikelihood } from '../../src/estimation/likelihood/objective.js';
import { PowerFamily } from '../../src/estimation/power/family.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { shapeOf } from '../../src/models/garch/estimator.js';
import { newPoint } from '../../src/numeric/newton.js';
import { Distribution } from '../../src/numeric/laws.js';
import { invert } from '../../src/numeric/linear.js';
import { describeModel } from '../../src/verbs/describe.js';
import { differentiate, expectClose, expectRefusal, normals, TYPICAL } from '../support/index.ts';
import { formPaths } from '../twins/garch-forms.ts';

const N = 620;
const mapped = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([name, x]) => [name, change(x, name)]));
const all = { rate: Float64Array.from(normals(N, 2), (z) => 3 + z), vix: Float64Array.from(normals(N, 3), Math.exp) };
const part = (from, to) => mapped(all, (x) => x.slice(from, to));
const regressors = { mean: 'rate', variance: 'vix' };
const whole = simulate(
  garch({ regressors, inMean: true, mean: { ar: 1, ma: 1 } }),
  {
    mu: -1,
    ar1: 0.4,
    ma1: 0.2,
    mean_rate: 0.2,
    inMean: 0.3,
    omega: 0.05,
    alphaPlus: 0.25,
    alphaMinus: 0.45,
    beta: 0.55,
    variance_vix: 0.1,
  },
  { n: N, exogenous: all, innovations: { kind: 't', nu: 5 } },
).returns;
const [returns, exogenous] = [whole.slice(0, 600), part(0, 600)];
const arma = { ar: 1, ma: 1 };

const MODELS = [
  garch({ regressors, innovations: 't' }),
  garch({ regressors, mean: arma, delta: 1.5, innovations: 'normal' }),
  garch({ regressors, inMean: 'sigma', mean: arma, innovations: 'skewT' }),
  garch({ regressors, inMean: 'variance', p: 2, q: 2, asymmetric: false, start: 'sample' }),
  garch({ regressors, inMean: 'logVariance', mean: { ar: 2 }, delta: 2.5, innovations: 'ged' }),
  egarch({ regressors: { variance: ['vix', 'rate'] }, innovations: 't' }),
  egarch({ regressors, inMean: 'sigma', mean: arma, innovations: 'normal' }),
  egarch({ regressors, inMean: 'variance', innovations: 'evt' }),
  egarch({ regressors, inMean: 'logVariance', innovations: 't' }),
];

function twinTerms(model, params) {
  const { mean, sigma } = formPaths(model, params, returns, exogenous);
  const law = new Distribution({
    kind: 'nu' in params ? model.innovations : 'normal',
    nu: params.nu,
    skew: params.skew,
  });
  return sigma.map((scale, t) => Math.log(law.density((returns[t] - mean[t]) / scale) / scale));
}

describe.each(MODELS.map((model) => [describeModel(model), model]))('%s', (_, model) => {
  let known;
  const fitted = () => (known ??= fit(model, returns, { exogenous, inference: 'outerProduct' }));

  test("its paths, likelihood and scores are the twin's, whose scores are by differences", () => {
    const { converged, volatility } = fitted();
    const { params, stdErrors } = volatility;
    expect(converged).toBe(true);
    const twin = formPaths(model, params, returns, exogenous);
    expectClose(volatility.sigma, twin.sigma, 1e-9);
    expectClose(volatility.mean ?? twin.mean, twin.mean, 0, 1e-9);
    const centre = twinTerms(model, params);
    expectClose(
      volatility.logLikelihood,
      centre.reduce((a, b) => a + b),
      1e-10,
    );

    const scores = Object.keys(params).map((name) =>
      twinTerms(model, { ...params, [name]: params[name] + 1e-7 }).map((term, t) => (term - centre[t]) / 1e-7),
    );
    const covariance = invert(scores.map((a) => scores.map((b) => a.reduce((sum, value, t) => sum + value * b[t], 0))));
    // On a kink, a difference may take one day's score from the other side.
    expectClose(
      Object.values(stdErrors),
      covariance.map((row, j) => Math.sqrt(row[j])),
      model.kind === 'egarch' && model.inMean ? 0.01 : 1e-3,
    );
  });

  test('a saved fit, updated, is the same as filtering the whole', () => {
    const first = fitted();
    const restored = deserialize(serialize(first));
    expect(restored).toEqual(first);
    const updated = update(restored, whole.slice(600), { exogenous: part(600) }).volatility;
    const filtered = fit({ ...model, fixed: first.volatility.params }, whole, { exogenous: all }).volatility;
    expectClose(updated.sigma, filtered.sigma.slice(600), 1e-9);
    if (updated.mean) expectClose(updated.mean, filtered.mean.slice(600), 0, 1e-9);
  });

  test("a regressor's unit does not matter, nor its level but in a power variance", () => {
    const moved = mapped(exogenous, (x, name) =>
      x.map((value) => 1e6 * (value + (name === 'vix' && model.kind === 'garch' ? 0 : 500))),
    );
    const [a, b] = [fitted(), fit(model, returns, { exogenous: moved, inference: false })].map((each) =>
      forecast(each),
    );
    expectClose(b.levels[0].quantile, a.levels[0].quantile, 1e-6);
  });
});

// So few days do not pin delta down, and near 0 it puts a cusp at every return; so this is not checked at an estimate.
test.each([false, 'sigma', 'variance', 'logVariance'])(
  'with delta free and inMean %s, the gradient is that of differences',
  (inMean) => {
    const model = garch({ regressors, inMean, mean: arma, delta: 'estimate', p: 2 });
    const problem = { regressors: exogenous };
    scope(() => {
      const [mean, family] = [
        meanOf(model, problem),
        new PowerFamily(shapeOf(model), regressorsOf(model, 'variance', problem, false)),
      ];
      const likelihood = new WindowLikelihood({ mean, family, criterion: criterionOf('t') }, Vector.from(returns));
      mean.prepare(0, 600, likelihood.returns);
      family.prepare(0, 600);
      const at = (x) => {
        const point = newPoint(x);
        likelihood.evaluate(point, false);
        return point;
      };
      const x = [0.1, 0.3, 0.2, 0.5, ...(inMean ? [0.05] : []), 0.1, 0.1, 0.05, 0.2, 0.02, 0.5, 1.7, 1, 0.2];
      expectClose(
        at(x).gradient,
        differentiate((moved) => at(moved).value, x),
        1e-5,
        1e-8,
      );
    });
  },
);

test('the exact Hessian with regressors is that of the twin', () => {
  for (const model of [MODELS[0], MODELS[5]]) {
    const { params, stdErrors, covariance } = fit(model, returns, { exogenous, inference: 'hessian' }).volatility;
    const direction = mapped(stdErrors, (error) => 1e-3 * error);
    const at = (sign) =>
      twinTerms(
        model,
        mapped(params, (value, name) => value + sign * direction[name]),
      ).reduce((a, b) => a + b);
    const steps = Object.values(direction);
    const expected = invert(covariance).flatMap((row, i) => row.map((entry, j) => entry * steps[i] * steps[j]));
    expectClose(
      2 * at(0) - at(1) - at(-1),
      expected.reduce((a, b) => a + b),
      1e-3,
    );
  }
});

test.each([garch, egarch])('a value acts on the next day, and on no earlier forecast', (specify) => {
  const run = (given) =>
    backtest(specify({ regressors }), whole, { window: 600, exogenous: given }).levels[0].quantiles;
  const expected = run(all);
  for (const name of Object.keys(all)) {
    const changed = run({ ...all, [name]: all[name].map((value, t) => (t >= 610 ? 3 * value : value)) });
    expect(changed.slice(0, 11)).toEqual(expected.slice(0, 11));
    expect(Math.abs(changed[11] - expected[11])).toBeGreaterThan(0.01);
  }
});

test('paths follow future regressors and the volatility in the mean', () => {
  const fixed = { mu: 0, inMean: 2, omega: 1, alpha: 0, beta: 0, variance_vix: 1 };
  const options = { asymmetric: false, innovations: 'normal', inMean: 'variance' };
  const driven = fit(garch({ ...options, regressors: { variance: 'vix' }, fixed }), [1, -1], {
    exogenous: [0, 3],
    tau: 0.5,
  });
  const { variances, levels } = forecast(driven, { horizon: 3, paths: 4000, exogenous: [8, 0] });
  expectClose(variances, [4, 9, 1], 1e-9);
  expectClose(levels[0].quantile, 28, 0.01);
  expectRefusal(() => forecast(driven, { horizon: 3 }), 'UNSUPPORTED', /future values/);
  const alone = fit(garch({ ...options, fixed: { mu: 0, inMean: 2, omega: 1, alpha: 0, beta: 0 } }), [1, -1], {
    tau: 0.5,
  });
  expectClose(forecast(alone, { horizon: 3, paths: 4000 }).levels[0].quantile, 6, 0.02);
});

test('a simulation starts where its regressors hold it', () => {
  const params = { omega: -50, alpha: 0, gamma: 0, beta: 0.9, variance_vix: 0.5 };
  const { sigma } = simulate(egarch({ regressors: { variance: 'vix' } }), params, { n: 2, exogenous: [100, 100] });
  expectClose(sigma, [1, 1], 1e-12);
});

test('bad regressors are refused by name', () => {
  const model = garch({ regressors });
  const negative = { ...exogenous, vix: exogenous.vix.with(17, -1) };
  for (const action of [
    () => fit(model, returns, { exogenous: negative }),
    () => update(fit(model, returns, { exogenous }), returns, { exogenous: negative }),
  ])
    expectRefusal(action, 'INVALID_VALUE', /"vix"\] has -1 at index 17.*egarch/);
  for (const specify of [garch, egarch])
    for (const where of ['mean', 'variance'])
      for (const other of [
        exogenous.vix.map(() => 0),
        exogenous.vix.map(() => 0.1),
        exogenous.vix.map((x) => 2 * x + 1),
      ])
        expectRefusal(
          () =>
            fit(specify({ regressors: { [where]: ['vix', 'other'] } }), returns, {
              exogenous: { ...exogenous, other },
            }),
          'CONSTANT_SERIES',
          /"other" is constant or follows from the others/,
        );
  expectRefusal(() => garch({ regressors: { mean: ['a', 'a'] } }), 'INVALID_OPTION', /"a" twice/);
  expectRefusal(() => garch({ regressors: { mean: [...'abcdefghijk'] } }), 'LIMIT_EXCEEDED', /limit of 10/);
  expectRefusal(() => garch({ mean: 'zero', inMean: true }), 'INVALID_OPTION', /mu: 0/);
  expectRefusal(() => simulate(garch({ inMean: true }), { ...TYPICAL, mu: 0 }), 'INVALID_OPTION', /inMean/);
});
