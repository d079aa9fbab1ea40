import { expect, test } from 'vitest';
import {
  ewma,
  fit,
  forecast,
  garch,
  hillEstimator,
  portmanteauTest,
  residualTests,
  simulate,
  stabilityTest,
  summary,
  waldTest,
  zeroDrift,
  asymmetryTest,
  hybrid,
} from '../../src/index.js';
import { Random } from '../../src/numeric/random.js';
import {
  codesOf,
  expectClose,
  expectFinite,
  expectRefusal,
  normals,
  reference,
  series,
  sharedTest,
  sp500,
  typicalReturns,
} from '../support/index.ts';
import { mean } from '../twins/vector.ts';

sharedTest('every reference case holds', () => {
  for (const { data, r, start, params, stdErrors, objective, lyapunov, stability, portmanteauLags6 } of reference()
    .zeroDrift) {
    const fitted = fit(zeroDrift({ r, start }), series(data));
    expectClose(fitted.volatility, { params, stdErrors, objective, lyapunov }, 1e-3);
    expectClose(stabilityTest(fitted).statistic, stability, 1e-3);
    for (const s of [1, 2])
      expectClose(portmanteauTest(fitted, { s, lags: 6 }).statistic, portmanteauLags6[`s=${s}`], 1e-3);
  }
});

test.each([
  [0.1, 0.75, 2],
  [0.3, 0.85, 2],
  [0.1, 1.05, 2],
  [0.1, 0.9, 0],
])('alpha %d and beta %d are recovered with r %d as the path drifts', (alpha, beta, r) => {
  const fitted = fit(zeroDrift({ r }), simulate(zeroDrift(), { alpha, beta }, { n: 3000 }).returns);
  const { params, stdErrors } = fitted.volatility;
  // exp(2 E log |Z|) for a standard normal Z.
  expectClose(params.alpha, alpha * (r === 0 ? 0.2807297 : 1), 0, 4 * stdErrors.alpha);
  expectClose(params.beta, beta, 0, 4 * stdErrors.beta);
  expect(fitted.converged).toBe(true);
  expectFinite([fitted, forecast(fitted), portmanteauTest(fitted)]);
});

test('the small-sample stability test keeps the statistic, with a larger p-value that nears the normal one', () => {
  const tests = [500, 20000].map((n) => {
    const fitted = fit(zeroDrift(), simulate(zeroDrift(), { alpha: 0.1096508, beta: 0.9 }, { n }).returns);
    return [stabilityTest(fitted), stabilityTest(fitted, { smallSample: true })];
  });
  for (const [plain, corrected] of tests) {
    expect(corrected.statistic).toBe(plain.statistic);
    expect(corrected.pValue).toBeGreaterThan(plain.pValue);
  }
  expectClose(tests[1][1].pValue, tests[1][0].pValue, 0, 0.002);
});

test('the ARCH case has its closed form', () => {
  const { returns } = simulate(zeroDrift({ archOnly: true }), { alpha: 3.5 }, { n: 500 });
  const ratios = returns.slice(1).map((value, t) => Math.abs(value / returns[t]));
  const alphaAt = (r) => fit(zeroDrift({ r, archOnly: true, start: 'first' }), returns).volatility.params.alpha;
  expectClose([alphaAt(1), alphaAt(0)], [mean(ratios) ** 2, Math.exp(2 * mean(ratios.map(Math.log)))], 1e-12);
});

test("the paper's start-up skips to the first non-zero return, and r = 0 leaves zeros out", () => {
  const returns = typicalReturns(400).fill(0, 0, 2).fill(0, 100, 103);
  const fitted = fit(zeroDrift({ r: 0, start: 'first' }), returns);
  const { sigma, params, objective, residuals } = fitted.volatility;
  expect([...sigma.slice(0, 3)]).toEqual([NaN, NaN, NaN]);
  expectClose(sigma[3], Math.sqrt(params.alpha) * Math.abs(returns[2]), 1e-13);
  expectClose(
    objective,
    mean(
      residuals
        .slice(3)
        .filter(Boolean)
        .map((eta) => Math.log(Math.abs(eta)) ** 2),
    ),
    1e-9,
  );
  expect(fitted.warnings.find(({ code }) => code === 'ZERO_RETURNS').message).toMatch(/^3 zero/);
});

test('on plainly stationary data it says that it does not suit, and still forecasts', () => {
  const fits = Array.from({ length: 20 }, (_, seed) => fit(zeroDrift(), normals(1000, seed)));
  const onBound = fits.filter(({ volatility }) => volatility.params.alpha === 0);
  expect(onBound.length).toBeGreaterThan(0);
  for (const fitted of onBound) {
    expect(codesOf(fitted)).toEqual(expect.arrayContaining(['UNSUITABLE_MODEL', 'NO_STANDARD_ERRORS']));
    expect(stabilityTest(fitted)).toMatchObject({ statistic: null, reason: expect.any(String) });
    expectClose(forecast(fitted).levels[0].quantile, -1.645, 0.2);
  }
});

test('a Wald test of one restriction is the square of its z test, on any fit', () => {
  const fitted = fit(hybrid(), sp500());
  const symmetry = { weights: { alphaPlus: 1, alphaMinus: -1 } };
  for (const options of [{}, { tau: 0.05 }]) {
    expectClose(
      waldTest(fitted, symmetry, options),
      { statistic: asymmetryTest(fitted, options).statistic ** 2, df: 1 },
      1e-10,
    );
  }
  const { alpha, beta } = fit(zeroDrift(), sp500()).volatility.params;
  const both = waldTest(fit(zeroDrift(), sp500()), [
    { weights: { alpha: 1 }, value: alpha },
    { weights: { beta: 2 }, value: 2 * beta },
  ]);
  expect(both).toMatchObject({ statistic: 0, pValue: 1, df: 2 });
  expectRefusal(() => waldTest(fitted, { weights: { alfa: 1 } }), 'INVALID_OPTION', /"alfa".*alphaPlus/);
  expectRefusal(() => waldTest(fitted, [symmetry, symmetry]), 'INVALID_OPTION', /follows from/);
});

test("Hill's estimator by hand, and on a Pareto tail", () => {
  expectClose(hillEstimator([1, -2, 4, -8], { k: 2 })[0].tailIndex, 1 / (1.5 * Math.LN2), 1e-14);
  const random = new Random(1);
  const [{ tailIndex, stdError }] = hillEstimator(
    Array.from({ length: 20000 }, () => random.uniform() ** (-1 / 3)),
    { k: 2000 },
  );
  expectClose(tailIndex, 3, 0, 4 * stdError);
  expect(hillEstimator(fit(garch(), sp500())).map(({ k }) => k)).toEqual(Array.from({ length: 91 }, (_, i) => 10 + i));
});

test('residual tests keep their size on a true model and find a wrong one', () => {
  const runs = Array.from({ length: 300 }, (_, seed) =>
    residualTests(fit(garch(), typicalReturns(1000, seed), { inference: false })),
  );
  for (const name of Object.keys(runs[0]))
    expect(mean(runs.map((tests) => Number(tests[name].pValue < 0.05)))).toBeLessThan(0.09);
  const wrong = residualTests(fit(ewma({ lambda: 0.9999 }), sp500()));
  expect(Math.max(wrong.archLM.pValue, wrong.ljungBoxSquared.pValue, wrong.signBias.pValue)).toBeLessThan(0.01);
  expect(summary(fit(zeroDrift(), sp500()))).toMatch(/Stability[^]*Portmanteau[^]*Ljung-Box[^]*ARCH-LM[^]*Sign bias/);
});
