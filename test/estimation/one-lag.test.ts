import { expect, test } from 'vitest';
import { MeanModel } from '../../src/estimation/arma.js';
import { criterionOf } from '../../src/estimation/likelihood/criteria.js';
import { WindowLikelihood } from '../../src/estimation/likelihood/objective.js';
import { OneLagLikelihood } from '../../src/estimation/likelihood/one-lag.js';
import { PowerFamily } from '../../src/estimation/power/family.js';
import { garch, simulate } from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { egarchFamily } from '../../src/models/egarch/family.js';
import { newPoint } from '../../src/numeric/newton.js';
import { differentiate, expectClose, typicalReturns } from '../support/index.ts';

const MEANS = { zero: [null, []], constant: [{ ar: 0, ma: 0 }, [0.1]], ar: [{ ar: 1, ma: 0 }, [0.1, 0.3]] };
const power = (asymmetric, start) => new PowerFamily({ shockLags: 1, levelLags: 1, asymmetric, delta: 2, start });

const CASES = ['normal', 't'].flatMap((law) => [
  ['egarch', law, 'zero', egarchFamily(), [0.02, 0.2, -0.1, 0.9]],
  ...Object.keys(MEANS).flatMap((mean) =>
    ['backcast', 'sample', 'rest'].flatMap((start) => [
      [`garch from ${start}`, law, mean, power(false, start), [0.05, 0.1, 0.85]],
      [`gjr from ${start}`, law, mean, power(true, start), [0.05, 0.04, 0.15, 0.85]],
    ]),
  ),
]);

function likelihoods(law, mean, family, returns) {
  const parts = { mean: new MeanModel(MEANS[mean][0]), family, criterion: criterionOf(law) };
  const general = new WindowLikelihood(parts, Vector.from(returns));
  return [general, OneLagLikelihood.of(general, parts)];
}

function at(x, fill) {
  const point = newPoint(x);
  fill(point);
  return point;
}

test.each(CASES)(
  '%s, %s law, %s mean: the pass agrees with the general likelihood and its differences',
  (_, law, mean, family, own) => {
    for (const n of [40, 301, 302, 303])
      scope(() => {
        const [general, fused] = likelihoods(law, mean, family, typicalReturns(n));
        const x = [...MEANS[mean][1], ...own, ...(law === 't' ? [1 / 6] : [])];
        const plain = (values) => at(values, (point) => general.evaluate(point, false));
        const { value, gradient } = plain(x);
        expectClose(
          at(x, (point) => fused.slope(point)),
          { value, gradient },
          1e-10,
          1e-13,
        );
        const curvature = differentiate((values) => plain(values).gradient, x, 1e-7);
        expectClose(
          at(x, (point) => fused.evaluate(point, true)),
          { value, gradient, curvature },
          1e-6,
          1e-7,
        );
        expectClose(fused.curvatures(x).outerProduct(), general.outerProduct(newPoint(x)), 1e-9);
      });
  },
);

test('the expected curvature is the Hessian at the truth, on a long series', () =>
  scope(() => {
    const truth = { mu: 0.1, omega: 0.1, alpha: 0.1, beta: 0.8, nu: 6 };
    const model = garch({ asymmetric: false, mean: 'constant', innovations: 't' });
    const [, fused] = likelihoods(
      't',
      'constant',
      power(false, 'backcast'),
      simulate(model, truth, { n: 200_000 }).returns,
    );
    const [expected, exact] = [false, true].map(
      (wanted) => at([0.1, 0.1, 0.1, 0.8, 1 / 6], (point) => fused.evaluate(point, wanted)).curvature,
    );
    const gaps = exact.flatMap((row, i) =>
      row.map((entry, j) => Math.abs(entry - expected[i][j]) / Math.sqrt(exact[i][i] * exact[j][j])),
    );
    expect(Math.max(...gaps)).toBeLessThan(0.03);
  }));
