import { expect, test } from 'vitest';
import { asymmetryTest, backtest, fit, forecast, garch, hybrid, simulate, stationarityTest } from '../../src/index.js';
import {
  codesOf,
  expectClose,
  expectRefusal,
  normals,
  reference,
  series,
  sharedTest,
  sp500,
  TYPICAL,
  typicalReturns,
} from '../support/index.ts';
import { checkLoss, empiricalTail } from '../twins/vector.ts';

sharedTest('every reference case holds', () => {
  for (const { data, delta, r, levels, ...first } of reference().hybrid) {
    const returns = series(data);
    for (const { tau, constrained, ...second } of levels) {
      const fitted = fit(hybrid({ delta, r, constrained }), returns, { tau });
      const {
        volatility,
        levels: [level],
      } = fitted;
      expect(fitted.converged).toBe(true);
      expectClose(volatility.objective, first.objective, 0, 1e-7);
      expectClose([volatility.params, level.params], [first.params, second.params], 1e-3, 1e-5);
      expectClose([volatility.stdErrors, level.stdErrors], [first.stdErrors, second.stdErrors], 0.01);
      expectClose(level.weightedLoss, second.weightedLoss, 1e-5);
      expectClose(volatility.lyapunov, first.lyapunov, 0.01);
      expectClose(stationarityTest(fitted).statistic, first.stationarity, 0.01);
      expectClose(asymmetryTest(fitted).statistic, first.asymmetry, 0.01);
      expectClose(asymmetryTest(fitted, { tau }).statistic, second.asymmetry, 0.01, 1e-9);
      // The reference gives the next quantile itself.
      expectClose(forecast(fitted).levels[0].quantile, second.next, 1e-3);
    }
  }
});

test('the S&P 500 gives the estimates that SciPy and HiGHS give', () => {
  const { volatility, levels } = fit(hybrid({ r: 2 }), sp500(), { tau: 0.05 });
  expectClose(
    volatility.params,
    { omega: 0.0290884804, alphaPlus: 0, alphaMinus: 0.2133809717, beta: 0.8734201481 },
    1e-6,
  );
  expectClose(
    levels[0].params,
    { omega: -0.03016285669, alphaPlus: 0, alphaMinus: -0.4447414764, beta: -2.972650657 },
    1e-5,
  );
  expectClose(levels[0].stdErrors.beta, 0.4589806262, 1e-5);
  expectClose(levels[0].loss, checkLoss(sp500(), levels[0].quantiles, 0.05), 1e-12);
});

test('the rolling reference gives its 50 hits in 1,383 days', () => {
  const { evaluation } = backtest(hybrid(), sp500(), { start: 756 }).levels[0];
  expect([evaluation.hits, evaluation.n]).toEqual([50, 1383]);
  expectClose(
    evaluation,
    {
      loss: 0.1096706539,
      kupiec: { statistic: 6.152268947 },
      conditionalCoverage: { statistic: 6.173311531, pValue: 0.04565437834 },
      dynamicQuantile: { statistic: 9.935345091, pValue: 0.1274013168 },
    },
    1e-5,
  );
});

sharedTest('the rolling reference holds day by day', () => {
  expectClose(
    backtest(hybrid(), sp500(), { start: 756 }).levels[0].quantiles,
    reference().rollingHybrid[0].quantiles,
    1e-5,
  );
});

test('an explosive series is estimated, and called so', () => {
  const truth = { omega: 0.1, alphaPlus: 0.3, alphaMinus: 0.15, beta: 0.9 };
  const fitted = fit(hybrid({ r: 2 }), simulate(hybrid(), truth, { n: 3000 }).returns);
  const { params, stdErrors, sigma } = fitted.volatility;
  expect(sigma.at(-1) ** 2).toBeGreaterThan(1e90);
  for (const name of ['alphaPlus', 'alphaMinus', 'beta'])
    expectClose(params[name], truth[name], 0, 4 * stdErrors[name]);
  expect(codesOf(fitted)).toContain('NOT_STATIONARY');
  expect(stationarityTest(fitted).pValue).toBeGreaterThan(0.99);
  expect(stationarityTest(fitted, { nullHypothesis: 'stationary' }).pValue).toBeLessThan(1e-10);
});

test('asymmetric: false ties the alphas in both steps', () => {
  const fitted = fit(hybrid({ asymmetric: false }), sp500());
  for (const { params, stdErrors } of [fitted.volatility, fitted.levels[0]]) {
    expect([params.alphaPlus, stdErrors.alphaPlus]).toEqual([params.alphaMinus, stdErrors.alphaMinus]);
  }
  expect(fitted.volatility.objective).toBeGreaterThan(fit(hybrid(), sp500()).volatility.objective);
  expectRefusal(() => asymmetryTest(fitted), 'UNSUPPORTED', /asymmetric/);
});

test('warnings name a bound, the median and a thin tail', () => {
  expect(codesOf(fit(hybrid(), sp500()))).toContain('ON_BOUND');
  expect(codesOf(fit(hybrid(), sp500(), { tau: 0.5 }))).toContain('NEAR_MEDIAN');
  expect(codesOf(fit(hybrid(), sp500(), { tau: 0.001 }))).toContain('FEW_TAIL_OBSERVATIONS');
});

test('garch is the first step times the quantile of its residuals', () => {
  const returns = typicalReturns(800);
  const { volatility, levels } = fit(garch(), returns, { tau: 0.025 });
  const { quantile } = empiricalTail(volatility.residuals, 0.025);
  expectClose(volatility.params, fit(hybrid({ r: 2 }), returns).volatility.params, 1e-12);
  expectClose(
    levels[0].quantiles,
    volatility.sigma.map((sigma) => sigma * quantile),
    1e-12,
  );
  expect(Object.keys(fit(garch({ asymmetric: false }), returns).volatility.params)).toEqual(['omega', 'alpha', 'beta']);
});

test("simulate follows the recursion with the caller's innovations, and its seed", () => {
  const innovations = normals(50);
  const { returns, sigma } = simulate(hybrid(), TYPICAL, { innovations });
  expectClose(
    returns,
    sigma.map((value, t) => value * innovations[t]),
    1e-15,
  );
  const next = (y, t) =>
    TYPICAL.omega + (y > 0 ? TYPICAL.alphaPlus : TYPICAL.alphaMinus) * y * y + TYPICAL.beta * sigma[t] ** 2;
  expectClose(sigma.slice(1), returns.slice(0, -1).map(next).map(Math.sqrt), 1e-14);
  const draw = (seed) =>
    simulate(hybrid(), TYPICAL, { seed, innovations: { kind: 'skewT', nu: 5, skew: 0.8 } }).returns;
  expect(draw(4)).toEqual(draw(4));
  expect(draw(4)).not.toEqual(draw(5));
  expectRefusal(() => simulate(hybrid(), { ...TYPICAL, beta: -1 }), 'INVALID_OPTION', /params.beta/);
  expectRefusal(() => simulate(hybrid(), TYPICAL, { innovations: 't' }), 'INVALID_OPTION', /params.nu/);
  expectRefusal(() => simulate(hybrid(), { ...TYPICAL, alphaPlus: 50 }, { n: 1e4 }), 'NUMERICAL_FAILURE', /range/);
});

test('with its alphaMinus on the bound the quantile answers a crash a day late, and free it can change sign', () => {
  const returns = sp500().slice(0, 773).with(770, -20);
  const rolling = { start: 768, refitEvery: 10 };
  const [, , before, next, later] = backtest(hybrid(), returns, rolling).levels[0].quantiles;
  expect(fit(hybrid(), returns.slice(0, 768)).warnings.at(-1).message).toMatch(
    /0.05 quantile, on a bound:.*alphaMinus/,
  );
  expect(next).toBeGreaterThan(1.5 * before);
  expect(later).toBeLessThan(5 * before);
  expect(codesOf(backtest(hybrid({ constrained: false }), returns.slice(0, 771), rolling).next)).toEqual([
    'WRONG_SIDE',
  ]);
});
