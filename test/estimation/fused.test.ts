// The kernel's likelihood beside the general one, which is composed of vector operations, and beside its differences.

import { expect, test } from 'vitest';
import { MeanModel } from '../../src/estimation/arma.js';
import { criterionOf } from '../../src/estimation/likelihood/criteria.js';
import { ExtendedMean } from '../../src/estimation/likelihood/extended-mean.js';
import { FusedLikelihood } from '../../src/estimation/likelihood/fused.js';
import { WindowLikelihood } from '../../src/estimation/likelihood/objective.js';
import { Regressors } from '../../src/estimation/likelihood/regressors.js';
import { PowerFamily } from '../../src/estimation/power/family.js';
import { egarch, fit, garch, simulate } from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { egarchFamily } from '../../src/models/egarch/family.js';
import { newPoint } from '../../src/numeric/newton.js';
import { differentiate, expectClose, normals, typicalReturns } from '../support/index.ts';

const regressors = (part, seed) =>
  new Regressors(part, ['x'], { regressors: { x: normals(400, seed).map(Math.abs) } }, part === 'mean');
const constant = () => new MeanModel({ ar: 0, ma: 0 });
const MEANS = {
  zero: [() => new MeanModel(null), []],
  constant: [constant, [0.1]],
  ar: [() => new MeanModel({ ar: 1, ma: 0 }), [0.1, 0.3]],
  regression: [() => new ExtendedMean(constant(), regressors('mean', 1), undefined, false), [0.1, 0.2]],
  sigma: [() => new ExtendedMean(constant(), undefined, 1, false), [0.1, 0.2]],
  variance: [() => new ExtendedMean(constant(), regressors('mean', 1), 2, false), [0.1, 0.2, 0.05]],
  logVariance: [() => new ExtendedMean(constant(), undefined, 0, true), [0.1, 0.2]],
};
const [PLAIN, ALL] = [Object.keys(MEANS).slice(0, 4), Object.keys(MEANS)];
const SHAPES = { normal: [], t: [1 / 6], skewT: [1 / 6, 0.85] };
const power = (asymmetric, start, delta, added) => () =>
  new PowerFamily({ shockLags: 1, levelLags: 1, asymmetric, delta, start }, added && regressors('variance', 2));

const FAMILIES = [
  ['egarch', () => egarchFamily(), [0.02, 0.2, -0.1, 0.9], ALL],
  ['egarch-x', () => egarchFamily(regressors('variance', 2)), [0.02, 0.2, -0.1, 0.9, 0.05], ALL],
  ['gjr-x', power(true, 'backcast', 2, true), [0.05, 0.04, 0.15, 0.85, 0.03], ALL],
  ['aparch-x', power(true, 'backcast', 'estimate', true), [0.05, 0.04, 0.15, 0.85, 2.4, 0.03], PLAIN],
  ...['backcast', 'sample', 'rest'].flatMap((start) => [
    [`garch from ${start}`, power(false, start, 2), [0.05, 0.1, 0.85], start === 'rest' ? PLAIN : ALL],
    [`gjr from ${start}`, power(true, start, 2), [0.05, 0.04, 0.15, 0.85], PLAIN],
    [`threshold from ${start}`, power(true, start, 1), [0.05, 0.04, 0.15, 0.85], PLAIN],
    [`power from ${start}`, power(false, start, 'estimate'), [0.05, 0.1, 0.85, 0.8], PLAIN],
    [`aparch from ${start}`, power(true, start, 'estimate'), [0.05, 0.04, 0.15, 0.85, 1.4], PLAIN],
  ]),
];

function likelihoods(law, mean, family, values) {
  const [parts, returns] = [
    { mean: MEANS[mean][0](), family: family(), criterion: criterionOf(law) },
    Vector.from(values),
  ];
  parts.mean.prepare?.(0, values.length, returns);
  parts.family.prepare(0, values.length);
  const general = new WindowLikelihood(parts, returns);
  const fused = FusedLikelihood.of(parts, general);
  fused.prepare(returns);
  return [general, fused];
}

function at(x, fill) {
  const point = newPoint(x);
  fill(point);
  return point;
}

test.each(FAMILIES.flatMap(([name, family, own, means]) => means.map((mean) => [name, mean, family, own])))(
  '%s with the mean %s: the value, gradient, Hessian and outer product agree',
  (name, mean, family, own) => {
    for (const [law, shapes] of Object.entries(SHAPES))
      for (const n of [40, 321, 322, 323])
        scope(() => {
          const [general, fused] = likelihoods(law, mean, family, typicalReturns(n));
          const x = [...MEANS[mean][1], ...own, ...shapes];
          const plain = (values) => at(values, (point) => general.evaluate(point, false));
          const { value, gradient } = plain(x);
          for (const fill of [(point) => fused.slope(point), (point) => fused.evaluate(point, false)])
            expectClose(at(x, fill), { value, gradient }, 1e-10, 1e-13, law);
          const curvature = differentiate((values) => plain(values).gradient, x, 1e-7);
          expectClose(
            at(x, (point) => fused.evaluate(point, true)),
            { value, gradient, curvature },
            1e-6,
            1e-7,
            law,
          );
          const information = at(x, (point) => fused.forSecants().evaluate(point, true)).curvature;
          expectClose(information, at(x, (point) => general.evaluate(point, true)).curvature, 1e-9, 1e-13, law);
          // The scores of standard errors leave out the cusps nearby.
          if (name.startsWith('power')) return;
          expectClose(fused.curvatures(x).outerProduct(), general.outerProduct(newPoint(x)), 1e-9, 1e-13, law);
        });
  },
);

test('the expected curvature is the Hessian at the truth, on a long series', () =>
  scope(() => {
    const truth = { mu: 0.1, omega: 0.1, alpha: 0.1, beta: 0.8, nu: 6 };
    const model = garch({ asymmetric: false, mean: 'constant', innovations: 't' });
    const { returns } = simulate(model, truth, { n: 200_000 });
    const [, fused] = likelihoods('t', 'constant', power(false, 'backcast', 2), returns);
    const [expected, exact] = [false, true].map(
      (wanted) => at([0.1, 0.1, 0.1, 0.8, 1 / 6], (point) => fused.evaluate(point, wanted)).curvature,
    );
    const gaps = exact.flatMap((row, i) =>
      row.map((entry, j) => Math.abs(entry - expected[i][j]) / Math.sqrt(exact[i][i] * exact[j][j])),
    );
    expect(Math.max(...gaps)).toBeLessThan(0.03);
  }));

test.each([
  ['egarch', egarch, {}],
  ['a threshold garch', garch, { delta: 1 }],
  ['a garch with cusps', garch, { delta: 0.7 }],
])('the mean of %s beats every return near it, by brute force', (_, specify, options) => {
  for (const seed of [1, 2, 3]) {
    const returns = typicalReturns(800, seed);
    const fitOf = (fixed) =>
      fit(specify({ ...options, mean: 'constant', innovations: 'normal', fixed }), returns).volatility;
    const { objective, params, stdErrors } = fitOf();
    const near = returns.filter((value) => Math.abs(value - params.mu) < 0.7 * stdErrors.mu);
    expect(near.length).toBeGreaterThan(5);
    for (const mu of [...near, params.mu - 1e-4, params.mu + 1e-4])
      expect(fitOf({ mu }).objective).toBeGreaterThan(objective - 1e-9);
  }
});
