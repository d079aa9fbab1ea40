import { describe, expect, test } from 'vitest';
import { backtest, caviar, evaluate, fit, forecast, locationScale, simulate } from '../../src/index.js';
import { adaptiveLosses } from '../../src/kernel/adaptive.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { AdaptiveCurve, RecursiveCurve } from '../../src/models/caviar/curves.js';
import { LocationScaleCurve } from '../../src/models/location-scale/curve.js';
import { shapeOf } from '../../src/models/location-scale/estimator.js';
import { MeanModel } from '../../src/estimation/arma.js';
import {
  codesOf,
  differentiate,
  expectClose,
  expectFinite,
  readRecords,
  reference,
  series,
  sharedFolder,
  sharedTest,
  sp500,
} from '../support/index.ts';
import { caviarPath, locationScalePath } from '../twins/quantile-paths.ts';
import { checkLoss } from '../twins/vector.ts';

const returns = sp500();
const short = returns.slice(0, 401);
const DESIGN = { phi0: 0.04, phi1: 0.2, psi1: 0.1, omega: 0.2, gammaPlus1: 0.5, gammaMinus1: 1.25, beta1: 0.7 };

/** The path is its twin's, and its gradient and that of the reported parameters match finite differences. */
function expectCurve(curve, x, twin) {
  const path = (at) => {
    const { names, values } = curve.reported(at, 1);
    return twin(Object.fromEntries(names.map((name, j) => [name, values[j]])));
  };
  const { quantiles, gradient } = curve.at(x, true);
  expectClose(quantiles.read(), path(x), 1e-11);
  expect(curve.at(x, false).quantiles.read()).toEqual(quantiles.read());
  expectClose(
    x.map((_, j) => gradient.column(j).read()),
    differentiate(path, x),
    1e-5,
    1e-7,
  );
  const { jacobian } = curve.reported(x, 3);
  expectClose(
    x.map((_, j) => jacobian.map((row) => row[j])),
    differentiate((at) => curve.reported(at, 3).values, x),
    1e-6,
    1e-9,
  );
}

describe('locationScale', () => {
  test.each([
    [{ ar: 0, p: 0 }, [0.1, 2, 0.3, 0.5]],
    [{}, [0.1, 0.3, 0.8, 0.4, 1.5, 0.85]],
    [{ ar: 1, ma: 1 }, [0.1, 0.3, -0.1, 0.8, 0.4, 1.5, 0.85]],
    [{ ar: 2, ma: 2, p: 2, q: 3, asymmetric: false }, [0.1, 0.3, -0.1, 0.2, 0.1, 0.8, 0.4, 0.2, 0.5, 0.5, 0.3]],
  ])('the curve of %j', (options, x) =>
    scope(() => {
      const model = locationScale(options);
      for (const y of [short, short.slice(1)])
        expectCurve(
          new LocationScaleCurve(new MeanModel(model), shapeOf(model), Vector.from(y), 0.05, -1),
          x,
          (params) => locationScalePath(params, y),
        );
    }),
  );

  sharedTest('every reference case reaches its best known loss', () => {
    for (const { data, ar, ma, tau, bestKnownLoss } of reference().locationScale) {
      const y = series(data);
      const {
        converged,
        levels: [{ loss, params }],
      } = fit(locationScale({ ar, ma }), y, { tau });
      expect(converged).toBe(true);
      expect(loss).toBeLessThanOrEqual(bestKnownLoss * (1 + 1e-6));
      expectClose(checkLoss(y, locationScalePath(params, y), tau), loss, 1e-10);
    }
  });

  test('both steps recover the truth, and the moment condition its value', () => {
    const model = locationScale({ ma: 1 });
    const {
      volatility,
      levels: [level],
    } = fit(model, simulate(model, DESIGN, { n: 20000 }).returns);
    const { omega, ...shared } = DESIGN;
    for (const [{ params, stdErrors }, truth] of [
      [volatility, DESIGN],
      [level, { xi: -1.6448536 * Math.sqrt(omega), ...shared }],
    ]) {
      for (const name of Object.keys(truth)) expectClose(params[name], truth[name], 0, 4 * stdErrors[name], name);
    }
    expectClose(volatility.momentCondition.value, 0.875, 0, 0.025);
  });

  test('higher orders fit no worse, and run on by their own recursion', () => {
    const model = locationScale({ ar: 2, ma: 1, p: 2, q: 2 });
    const { loss, params } = fit(model, returns.slice(0, 2130)).levels[0];
    expect(loss).toBeLessThan(fit(locationScale(), returns.slice(0, 2130)).levels[0].loss);
    expectClose(
      backtest(model, returns, { start: 2130, refitEvery: 20 }).levels[0].quantiles,
      locationScalePath(params, returns).slice(2130),
      1e-9,
    );
  });

  test('a level is the same alone as in a quantile process, and the median is marked', () => {
    const process = fit(locationScale(), returns, { tau: [0.05, 0.25, 0.5, 0.95] });
    expect(process.levels[1]).toEqual(fit(locationScale(), returns, { tau: 0.25 }).levels[0]);
    const { unidentified, stdErrors } = process.levels[2];
    expect(unidentified).toEqual(['xi', 'phi0', 'gammaPlus1', 'gammaMinus1', 'beta1']);
    expect(Object.keys(stdErrors).filter((name) => stdErrors[name] !== null)).toEqual(['phi1']);
    expect(codesOf(process)).toEqual(expect.arrayContaining(['NEAR_MEDIAN', 'UNIDENTIFIED']));
    expectFinite([process, forecast(process)]);
  });
});

describe('caviar', () => {
  const FORMS = { SAV: 'symmetricAbsolute', AS: 'asymmetricSlope', IGARCH: 'indirectGarch', Adaptive: 'adaptive' };
  const modelOf = (form) => caviar(form === 'adaptive' ? { form, steepness: 10 } : { form });

  test.each([
    ['symmetricAbsolute', [0.5, 0.9, 1.5]],
    ['asymmetricSlope', [0.5, 0.9, -0.2, 2.5]],
    ['indirectGarch', [0.5, 0.9, 2.5]],
    ['adaptive', [0.3]],
  ])('the curve of %s, and its forecasts', (form, x) => {
    for (const data of [short, short.slice(1)])
      scope(() => {
        const y = Vector.from(data);
        const curve = form === 'adaptive' ? new AdaptiveCurve(y, 0.05, 10) : new RecursiveCurve(form, y, 0.05);
        expectCurve(curve, x, (params) => caviarPath(form, Object.values(params), data, 0.05));
      });
    const { params } = fit(modelOf(form), returns.slice(0, 2100)).levels[0];
    const expected = caviarPath(form, Object.values(params), returns, 0.05).slice(2100);
    expectClose(backtest(modelOf(form), returns, { start: 2100, refitEvery: 50 }).levels[0].quantiles, expected, 1e-7);
  });

  test('adaptive losses side by side are those of each path', () =>
    scope(() => {
      const candidates = [0.05, 0.2, 0.4];
      const expected = candidates.map((b) => checkLoss(short, caviarPath('adaptive', [b], short, 0.05), 0.05));
      expectClose(
        adaptiveLosses(new AdaptiveCurve(Vector.from(short), 0.05, 10).recursion, candidates),
        expected,
        1e-11,
      );
    }));

  const published = () =>
    readRecords(`${sharedFolder}/data/published_caviar_table1.csv`).map((row) => ({
      ...row,
      tau: Number(row.theta),
      form: FORMS[row.model],
      y: series(`caviar_${row.series}`),
    }));

  sharedTest("all 24 fits of Engle and Manganelli's Table 1 reach the published or corrected loss", () => {
    const corrected = {
      0.01: { gm: 170.485, ibm: 182.648, sp500: 107.886 },
      0.05: { gm: 551.292, ibm: 521.507, sp500: 306.506 },
    };
    expect(published()).toHaveLength(24);
    for (const { tau, form, y, rq, series: name } of published()) {
      const {
        converged,
        levels: [{ loss }],
      } = fit(modelOf(form), y.slice(0, 2892), { tau });
      expect(converged).toBe(true);
      expect(2892 * loss).toBeLessThanOrEqual(
        (form === 'symmetricAbsolute' ? corrected[tau][name] : Number(rq)) + 0.01,
      );
    }
  });

  sharedTest('the published coefficients give the published out-of-sample hits and p-values', () => {
    for (const row of published()) {
      const { tau, form, y } = row;
      const b = [row.beta1, row.beta2, row.beta3, row.beta4].filter(Boolean).map(Number);
      const x = b.map((value, j) => (j === 1 || form === 'adaptive' ? value : value / (1 - b[1])));
      const quantiles = scope(() => {
        const curve =
          form === 'adaptive'
            ? new AdaptiveCurve(Vector.from(y), tau, 10)
            : new RecursiveCurve(form, Vector.from(y), tau);
        // The published symmetric rows were computed with |y| rounded down.
        if (form === 'symmetricAbsolute')
          curve.news[0].write(y.slice(0, -1).map((value) => Math.floor(Math.abs(value))));
        return curve.at(x, false).quantiles.read();
      });
      const { hitRate, dynamicQuantile } = evaluate(y.slice(2892), quantiles.slice(2892), tau);
      expectClose(100 * hitRate, Number(row.hits_out_pct), 1e-9, 0, `${form} ${row.series} ${tau}`);
      expectClose(dynamicQuantile.pValue, Number(row.dq_out_p), 0, 1e-3, `${form} ${row.series} ${tau}`);
    }
  });

  sharedTest('the adaptive form passes over chaotic minima', () => {
    const { params, stdErrors } = fit(modelOf('adaptive'), series('caviar_ibm').slice(0, 2892), { tau: 0.01 })
      .levels[0];
    expectClose(params.beta1, 0.1626, 0.01);
    expect(stdErrors.beta1).toBeGreaterThan(0.01);
  });

  test('the in-sample test rejects a true null at about its level', () => {
    const truth = { omega: 0.05, alphaPlus: 0.05, alphaMinus: 0.15, beta: 0.87 };
    const rejections = Array.from(
      { length: 200 },
      (_, seed) => simulate({ kind: 'garch', delta: 1 }, truth, { n: 1500, seed }).returns,
    )
      .map((y) => fit(caviar(), y).levels[0].dynamicQuantile.pValue)
      .filter((pValue) => pValue < 0.05).length;
    expectClose(rejections, 10, 0, 3 * Math.sqrt(200 * 0.05 * 0.95));
  });
});
