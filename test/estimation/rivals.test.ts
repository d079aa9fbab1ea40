// Likelihoods with several optima, made by planting outliers in simulated paths.

import { expect, test } from 'vitest';
import { problemOf } from '../../src/estimation/input.js';
import { coldStarts } from '../../src/estimation/power/landscape.js';
import { ASYMMETRIC, PowerQmle } from '../../src/estimation/power/qmle.js';
import { egarch, fit, garch, simulate } from '../../src/index.js';
import { scope } from '../../src/kernel/memory.js';
import { mean } from '../../src/kernel/vector.js';
import { Newton } from '../../src/numeric/newton.js';
import { engineOf } from '../../src/verbs/catalogue.js';

function withOutliers(n, seed) {
  const params = { omega: 0.05, alphaPlus: 0.03, alphaMinus: 0.05, beta: 0.92 };
  const { returns } = simulate(garch(), params, { n, seed, innovations: { kind: 't', nu: 4 } });
  return returns.map((value, t) => (t % 617 === 300 + seed ? 8 + (seed % 7) * 2 : value));
}

const problem = (model, returns, to) =>
  problemOf(engineOf(model), model, returns, { tau: [0.05], maxIterations: 300 }, 0, to);

test('the profile over beta finds the best of what every cold start finds', () => {
  let withRivals = 0;
  for (let seed = 1; seed <= 100; seed++)
    scope(() => {
      const qmle = new PowerQmle(
        { delta: 2, r: 2, slots: ASYMMETRIC, start: 'backcast' },
        problem(garch(), withOutliers(2000, seed), 2000),
      );
      qmle.estimate(0, 2000);
      const values = coldStarts(2, 2, mean(qmle.sizes), qmle.recursion.startUp.get(2)).map(
        ({ omega, alpha, beta }) => new Newton(qmle).minimise([omega, alpha, alpha, beta], 300).value,
      );
      if (values[0] > Math.min(...values) + 1e-7) withRivals++;
      expect(qmle.objective(), `seed ${seed}`).toBeLessThan(Math.min(...values) + 1e-9);
    });
  expect(withRivals).toBeGreaterThan(3);
});

test.each([garch(), garch({ mean: 'constant', innovations: 't' }), egarch()])(
  "a rolling likelihood is seldom worse than a cold fit's: %j",
  (model) => {
    const gaps = [];
    for (const seed of [1, 2, 3, 4])
      scope(() => {
        const returns = withOutliers(1500, seed);
        const estimator = engineOf(model).open(model, problem(model, returns, 1000));
        for (let end = 1000; end < 1500; end++)
          scope(() => {
            expect(estimator.estimate(end - 1000, end).converged).toBe(true);
            if (end % 10 > 0) return;
            const cold = fit(model, returns.slice(end - 1000, end), { inference: false });
            gaps.push(
              estimator.report({ inference: false, warnings: [] }).volatility.objective - cold.volatility.objective,
            );
          });
      });
    expect(gaps.filter((gap) => gap > 1e-9).length).toBeLessThanOrEqual(0.02 * gaps.length);
  },
);
