import { describe, expect, test } from 'vitest';
import { endOfInterval } from '../../src/estimation/intervals.js';
import { coordinate, profileIntervals } from '../../src/estimation/quantile-profile.js';
import { scaledDensities } from '../../src/estimation/quantile-inference.js';
import {
  caviar,
  deserialize,
  egarch,
  garch,
  locationScale,
  quantileRegression,
  serialize,
  simulate,
  summary,
  update,
} from '../../src/index.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { combine } from '../../src/kernel/vector.js';
import { describeModel } from '../../src/verbs/describe.js';
import { fit, inputsFor } from '../support/exogenous.ts';
import { expectClose, expectRefusal, normals, sp500, typicalReturns } from '../support/index.ts';
import { MODELS } from '../support/models.ts';

const returns = sp500().slice(0, 800);
const holds = ([lower, upper], value) => (lower ?? -Infinity) <= value && value <= (upper ?? Infinity);

describe.each(MODELS.map((model) => [describeModel(model), model]))('%s', (_, model) => {
  test('every estimate lies in its interval, which follows the unit and outlasts saving', () => {
    const options = { tau: 0.05, intervals: 0.9, inference: false };
    const fitted = fit(model, returns, options);
    const scaled = fit(
      model,
      returns.map((value) => value / 64),
      options,
    );
    const partsOf = ({ volatility, levels }) => (volatility ? [volatility, ...levels] : levels);
    partsOf(fitted).forEach(({ params, intervals, stdErrors }, k) => {
      expect(Object.keys(intervals)).toEqual(Object.keys(params));
      expect(Object.keys(stdErrors ?? {})).toEqual([]);
      for (const [name, value] of Object.entries(params)) {
        expect(holds(intervals[name], value), name).toBe(true);
        const other = partsOf(scaled)[k];
        // These two omegas mix with another parameter when the unit changes.
        if (value === 0 || (name === 'omega' && (model.kind === 'egarch' || model.delta === 'estimate'))) continue;
        // So do the intercepts of a model in the logarithms of two series.
        if ('xi' in params && ['omega', 'xi', 'firstLogVariance'].includes(name)) continue;
        const inOwnUnit = other.intervals[name].map((end) => ((end ?? 0) * value) / other.params[name]);
        expectClose(
          inOwnUnit,
          intervals[name].map((end) => end ?? 0),
          0.02,
          1e-6,
          name,
        );
      }
    });
    const updated = update(fitted, [1], inputsFor(model, [1]));
    expect(deserialize(serialize(updated)).levels[0].intervals).toEqual(fitted.levels[0].intervals);
    expect(fitted.confidence).toBe(0.9);
  });
});

test("Wald's intervals stop at the bounds, and only there", () => {
  const { params, stdErrors, intervals } = fit(garch(), sp500(), { intervals: true }).volatility;
  expectClose(
    intervals.beta,
    [-1, 1].map((side) => params.beta + side * 1.959963985 * stdErrors.beta),
    1e-9,
  );
  expect([params.alphaPlus, intervals.alphaPlus[0]]).toEqual([0, 0]);
  expect(fit(egarch(), sp500(), { intervals: true }).volatility.intervals.gamma[1]).toBeLessThan(0);
  expect(fit(garch(), sp500()).volatility).not.toHaveProperty('intervals');
  for (const intervals of [95, 0.05, 1, 'yes'])
    expectRefusal(() => fit(garch(), returns, { intervals }), 'INVALID_OPTION', /intervals.*confidence/);
});

test('the walk finds a crossing, a bound and an open end', () => {
  const end = (rootAt, limit = Infinity) => endOfInterval({ from: 0, root: 0, step: 0.3, limit, critical: 2, rootAt });
  expectClose(
    end((value) => value + value ** 2),
    1,
    1e-3,
  );
  expect(end((value) => value, 1.5)).toBe(1.5);
  expect(end(Math.tanh)).toBe(Infinity);
});

test('the density of scaled residuals is that of their law, far in the tail', () =>
  scope(() => {
    const scale = normals(200_000, 2).map((z) => Math.exp(z / 2));
    const residuals = normals(200_000).map((z, t) => (z + 2.326348) * scale[t]);
    const densities = scaledDensities(Vector.from(residuals), Vector.from(scale), 0.01, 3);
    expectClose(densities.get(7) * scale[7], 0.026652, 0.08);
  }));

test('on a linear curve the profile interval ends where a brute-force refit has risen by the critical value', () =>
  scope(() => {
    const [n, tau] = [2000, 0.25];
    const x = normals(n, 3);
    const y = normals(n, 4).map((error, t) => 1 + 0.5 * x[t] + error);
    const design = () => {
      const columns = new Matrix(n, 2);
      columns.writeRows(Array.from(x, (value) => [1, value]));
      return columns;
    };
    const at = (b) => ({ quantiles: combine(design(), b), gradient: design() });
    const curve = { y: Vector.from(y), tau, lower: [-Infinity, -Infinity], upper: [Infinity, Infinity], at };
    const best = quantileRegression(
      Array.from(x, (value) => [1, value]),
      y,
      tau,
    );
    const scale = new Vector(n).fill(1);
    const { slope } = profileIntervals(
      { curve, x: [...best.coefficients], scale, confidence: 0.95 },
      { slope: coordinate(curve, 1) },
    );
    const density = scaledDensities(
      Vector.from(y.map((value, t) => value - best.coefficients[0] - best.coefficients[1] * x[t])),
      scale,
      tau,
      2,
    ).get(0);
    for (const end of slope) {
      const { loss } = quantileRegression(
        Array.from(x, () => [1]),
        y.map((value, t) => value - end * x[t]),
        tau,
      );
      expectClose((2 * n * (loss - best.loss) * density) / (tau * (1 - tau)), 3.841, 0.03);
    }
  }));

test("caviar's intervals cover the truth", () => {
  const process = garch({ delta: 1, asymmetric: false });
  const truth = { beta1: 0.05 * 1.644853627, beta2: 0.85, beta3: 0.1 * 1.644853627 };
  const covered = Array.from({ length: 150 }, (_, seed) => {
    const { returns } = simulate(process, { omega: 0.05, alpha: 0.1, beta: 0.85 }, { n: 1500, seed });
    const [{ intervals }] = fit(caviar({ form: 'symmetricAbsolute' }), returns, { intervals: 0.8 }).levels;
    return Object.keys(truth).map((name) => holds(intervals[name], truth[name]));
  }).flat();
  expectClose(covered.filter(Boolean).length / covered.length, 0.8, 0, 0.1);
});

test('a gamma without an upper end is shown so, beside the product that the data determine', () => {
  const fitted = fit(locationScale(), sp500(), { intervals: true });
  const [{ params, intervals, products }] = fitted.levels;
  expect([intervals.xi[1], intervals.gammaMinus1[1]]).toEqual([0, null]);
  expectClose(products.params.gammaMinus1, params.xi ** 2 * params.gammaMinus1, 1e-12);
  expect(products.intervals.gammaMinus1).not.toContain(null);
  expect(summary(fitted)).toMatch(/95% interval[^]*gammaMinus1 .* or more[^]*xi\^2 gammaMinus1 .* to /);
});

test('near the median, locationScale leaves the intervals of its scale wide open', () => {
  const { intervals, products } = fit(locationScale(), typicalReturns(800), { tau: 0.45, intervals: true }).levels[0];
  expect(intervals).toMatchObject({ xi: [null, null], phi0: [null, null], gammaPlus1: [0, null], beta1: [0, 1] });
  expect(products.intervals.gammaMinus1).toEqual([0, null]);
  expect(intervals.phi1[1] - intervals.phi1[0]).toBeLessThan(0.5);
});
