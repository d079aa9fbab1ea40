// Held parameters and integrated volatilities.

import { describe, expect, test } from 'vitest';
import {
  asymmetryTest,
  deserialize,
  egarch,
  ewma,
  forecast,
  garch,
  serialize,
  simulate,
  stationarityTest,
  summary,
  waldTest,
} from '../../src/index.js';
import { describeModel } from '../../src/verbs/describe.js';
import { fit } from '../support/exogenous.ts';
import { codesOf, expectClose, expectRefusal, series, sharedTest, sp500, TYPICAL } from '../support/index.ts';

const returns = sp500().slice(0, 1200);

describe('holding a parameter at its estimate changes nothing else', () => {
  // Each with the shift that it allows, in standard errors: Newton steps end nearer a minimum than BFGS.
  const cases = [
    [garch(), 1e-4],
    [garch({ mean: { ar: 1, ma: 0 }, innovations: 'skewT', p: 2, asymmetric: false }), 1e-3],
    [garch({ delta: 'estimate', innovations: 'ged', regressors: { variance: 'vix' } }), 1e-3],
    [garch({ integrated: true, innovations: 't', mean: 'constant' }), 1e-4],
    [garch({ inMean: 'logVariance', regressors: { mean: 'rate' } }), 1e-3],
    [egarch({ innovations: 't', regressors: { variance: 'vix' } }), 1e-4],
  ];
  test.each(cases.map(([model, shift]) => [describeModel(model), model, shift]))('%s', (_, model, shift) => {
    for (const unit of [0.01, 1]) {
      const data = returns.map((value) => value * unit);
      const free = fit(model, data).volatility;
      for (const [name, value] of Object.entries(free.params)) {
        const held = fit({ ...model, fixed: { [name]: value } }, data);
        const { params, stdErrors, logLikelihood, aic } = held.volatility;
        expect([name, held.converged, params[name], stdErrors[name]]).toEqual([name, true, value, null]);
        expectClose([logLikelihood, aic], [free.logLikelihood, free.aic - 2], 0, 1e-5, name);
        for (const other of Object.keys(params))
          expectClose(params[other], free.params[other], 1e-9, shift * free.stdErrors[other], `${other} with ${name}`);
      }
      const given = fit({ ...model, fixed: free.params }, data, { maxIterations: 1 });
      expect([given.converged, given.volatility.params]).toEqual([true, free.params]);
      expectClose(given.volatility.sigma, free.sigma, 1e-9);
      expectClose(given.volatility.aic, -2 * free.logLikelihood, 1e-10);
    }
  });
});

sharedTest('a t law held at 5 degrees agrees with fGarch', () => {
  // garchFit(~garch(1, 1), dem2gbp, cond.dist = 'std', shape = 5, include.shape = FALSE)
  const model = garch({ asymmetric: false, mean: 'constant', innovations: 't', start: 'sample', fixed: { nu: 5 } });
  const { params, stdErrors, logLikelihood } = fit(model, series('dem2gbp'), { inference: 'hessian' }).volatility;
  expectClose(
    params,
    { mu: 0.00150494529, omega: 0.00244608352, alpha: 0.11817484181, beta: 0.8798227833, nu: 5 },
    1e-4,
  );
  expectClose(logLikelihood, -991.205707161, 0, 1e-6);
  // Its two Hessians are by differences, and differ by up to 1.5%. The steps of the default suit mu, and those of 'rcd' the rest.
  expectClose(stdErrors, { mu: 0.00704729, omega: 0.00112997, alpha: 0.02433899, beta: 0.02353138 }, 1e-4);
});

test('given values run on three returns, as by hand', () => {
  const fixed = { omega: 0.1, alpha: 0.1, beta: 0.8 };
  const model = garch({ asymmetric: false, innovations: 'normal', start: 'sample', fixed });
  const fitted = fit(model, [1, -2, 1], { intervals: true });
  const variances = [1.9, 1.72, 1.876];
  const terms = [1, 4, 1].map((square, t) => -(Math.log(2 * Math.PI * variances[t]) + square / variances[t]) / 2);
  expectClose(fitted.volatility.sigma, variances.map(Math.sqrt), 1e-12);
  expectClose(fitted.volatility.logLikelihood, terms[0] + terms[1] + terms[2], 1e-12);
  expect(fitted.volatility.intervals.beta).toEqual([0.8, 0.8]);
  expect(summary(fitted)).toMatch(/beta +0\.80* +held/);
  expect(deserialize(serialize(fitted))).toEqual(fitted);
});

test('a parameter held on a bound gives no warning, and the tests know what is held', () => {
  const fitted = fit(garch({ fixed: { alphaPlus: 0 } }), returns);
  const { params, stdErrors } = fitted.volatility;
  expect(codesOf(fitted)).toEqual([]);
  expectClose(asymmetryTest(fitted).statistic, -params.alphaMinus / stdErrors.alphaMinus, 1e-12);
  expectClose(
    waldTest(fitted, { weights: { alphaPlus: 1, beta: 1 }, value: 1 }).statistic,
    ((1 - params.beta) / stdErrors.beta) ** 2,
    1e-9,
  );
  expect(waldTest(fitted, { weights: { alphaPlus: 1 } }).reason).toMatch(/itself fixes/);
  expectRefusal(() => stationarityTest(fitted), 'UNSUPPORTED', /needs them free/);
  const both = fit(garch({ fixed: { alphaPlus: 0, alphaMinus: 0.1 } }), returns);
  expectRefusal(() => asymmetryTest(both), 'UNSUPPORTED', /both alphas are held/);
});

test('a held AR coefficient that needs the other to be stationary still fits', () => {
  const fitted = fit(garch({ mean: { ar: 2 }, fixed: { ar1: 1.2 } }), returns);
  expect(fitted.converged).toBe(true);
  expect(fitted.volatility.params.ar2).toBeLessThan(-0.2);
});

test('unknown names and impossible values are refused', () => {
  for (const [specify, pattern] of [
    [() => garch({ fixed: { nu: 5 } }), /no "nu"; it accepts omega, alphaPlus, alphaMinus or beta/],
    [() => garch({ innovations: 't', fixed: { nu: 2 } }), /nu must be a number above 2/],
    [() => garch({ fixed: { omega: -1 } }), /omega must be a number from 0 up/],
    [() => egarch({ fixed: { beta: 1.1 } }), /from 0 to 1/],
    [() => garch({ mean: { ar: 1 }, fixed: { ar1: 1 } }), /stationary/],
    [() => garch({ integrated: true, delta: 1 }), /delta equal to r/],
    [() => garch({ integrated: true, q: 0 }), /q above 0/],
    [() => garch({ integrated: true, fixed: { alphaMinus: 0.4, beta: 0.9 } }), /persistence of 1.1/],
    [() => garch({ integrated: true, fixed: TYPICAL }), /persistence of 0.97/],
    [() => egarch({ integrated: true, fixed: { beta: 0.9 } }), /holds beta at 1/],
  ])
    expectRefusal(specify, 'INVALID_OPTION', pattern);
});

test('options that are not in use leave the specification as it was', () => {
  const unused = { fixed: {}, integrated: false, regressors: { mean: [] }, inMean: false };
  for (const specify of [garch, egarch]) expect(JSON.stringify(specify(unused))).toBe(JSON.stringify(specify()));
});

test('simulate takes held and implied values as defaults', () => {
  const expected = simulate(garch({ innovations: 't' }), {
    omega: 0.1,
    alphaPlus: 0,
    alphaMinus: 0.25,
    beta: 0.875,
    nu: 5,
  });
  const model = garch({ innovations: 't', integrated: true, fixed: { nu: 5, alphaPlus: 0 } });
  expect(simulate(model, { omega: 0.1, alphaMinus: 0.25 })).toEqual(expected);
  expectRefusal(() => simulate(model, TYPICAL), 'INVALID_OPTION', /persistence/);
});

describe('integrated', () => {
  test.each([{}, { p: 2, q: 2 }, { asymmetric: false, q: 3, innovations: 't' }])(
    '%j is the best fit of persistence 1',
    (options) => {
      const fitted = fit(garch({ ...options, integrated: true }), returns);
      const { params, logLikelihood } = fitted.volatility;
      const names = Object.keys(params).filter((name) => /alpha|beta/.test(name));
      const weights = Object.fromEntries(names.map((name) => [name, /Plus|Minus/.test(name) ? 0.5 : 1]));
      expect(fitted.converged).toBe(true);
      expectClose(
        names.reduce((total, name) => total + weights[name] * params[name], 0),
        1,
        1e-14,
      );
      expect(summary(fitted)).toMatch(/persistence 1(\.0*)?, no half-life/);
      expect(waldTest(fitted, { weights, value: 1 }).pValue).toBeNull();
      for (const from of names.filter((name) => params[name] > 0.002))
        for (const to of names.filter((name) => name !== from)) {
          const fixed = {
            ...params,
            [from]: params[from] - 0.001 / weights[from],
            [to]: params[to] + 0.001 / weights[to],
          };
          expect(fit(garch({ ...options, fixed }), returns).volatility.logLikelihood).toBeLessThan(logLikelihood);
        }
    },
  );

  test("without omega it is an EWMA, whose decay has the error that the likelihood's curvature gives", () => {
    const options = { asymmetric: false, innovations: 'normal', integrated: true };
    const fitted = fit(garch({ ...options, fixed: { omega: 0 } }), returns, { inference: 'hessian' });
    const { params, stdErrors, logLikelihood, aic } = fitted.volatility;
    expectClose(forecast(fitted).sigma, forecast(fit(ewma({ lambda: params.beta }), returns)).sigma, 1e-10);
    const at = (step) =>
      fit(garch({ ...options, fixed: { omega: 0, beta: params.beta + step } }), returns).volatility.logLikelihood;
    const error = 1e-4 / Math.sqrt(2 * logLikelihood - at(1e-4) - at(-1e-4));
    expectClose([stdErrors.alpha, stdErrors.beta, aic], [error, error, 2 - 2 * logLikelihood], 1e-4);
  });

  test('egarch holds beta at 1', () => {
    const fitted = fit(egarch({ integrated: true }), returns);
    expect([fitted.converged, fitted.volatility.params.beta]).toEqual([true, 1]);
    expect(fitted.volatility).toEqual(fit(egarch({ fixed: { beta: 1 } }), returns).volatility);
  });
});
