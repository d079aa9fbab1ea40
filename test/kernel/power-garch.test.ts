import { describe, test } from 'vitest';
import { Descent } from '../../src/kernel/descent.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { columnSums } from '../../src/kernel/simplex.js';
import { hybridExcess, PowerRecursion } from '../../src/kernel/power-garch.js';
import { differentiate, expectClose, normals, typicalReturns } from '../support/index.ts';
import * as twin from '../twins/power-garch.ts';

const theta = [0.05, 0.03, 0.12, 0.85];
const start = [0.4, 0.7, 1.3];

function prepare(shocks) {
  const recursion = new PowerRecursion(Vector.from(shocks));
  recursion.theta.write(theta);
  recursion.startUp.write(start);
  return recursion;
}

describe.each([
  [2, 2, 2501],
  [2, 1, 300],
  [1, 2, 301],
  [1.5, 0.5, 1],
  [0.7, 3, 64],
  [2, 0, 301],
])('delta %d, r %d, n %d', (delta, r, n) => {
  const y = typicalReturns(n).map((value, t) => (t % 50 === 7 ? 0 : value));
  const shocks = y.map((value) => twin.signedPower(value, delta));
  const sizes = y.map((value) => (r > 0 ? Math.abs(value) ** r : Math.log(Math.abs(value))));
  const levels = twin.filter(shocks, theta, start);
  const k = r / delta;

  test('the fused pass gives the objective, and derivatives that match finite differences', () =>
    scope(() => {
      const recursion = prepare(shocks);
      const pass = (at, exact) => {
        recursion.theta.write(at);
        return [recursion.likelihood(Vector.from(sizes), k, exact), ...recursion.derivatives.toArray()];
      };
      const objective = (at) => twin.objective(shocks, sizes, at, start, k);
      const exact = pass(theta, true);
      expectClose(exact[0], objective(theta), 1e-12);
      expectClose(exact.slice(1, 5), differentiate(objective, theta), 1e-6, 1e-8);
      expectClose(exact.slice(5, 21), differentiate((at) => pass(at, true).slice(1, 5), theta).flat(), 1e-6, 1e-8);
      if (r === 0) return;
      const { value, gradient, curvature } = twin.likelihood(shocks, sizes, theta, start, k);
      expectClose(pass(theta, false).slice(0, 21), [value, ...gradient, ...curvature], 1e-10);
    }));

  if (r > 0)
    test('the adjoint pass, and the profile over beta, match the twin', () =>
      scope(() => {
        const recursion = prepare(shocks);
        const whole = twin.likelihood(shocks, sizes, theta, start, k);
        const value = recursion.gradient(Vector.from(sizes), k);
        expectClose([value, ...recursion.derivatives.slice(0, 4).toArray()], [whole.value, ...whole.gradient], 1e-10);

        const even = n & ~1;
        if (even === 0) return;
        for (const alphas of [theta.slice(1, 3), [0.1]]) {
          const at = [theta[0], alphas[0], alphas.at(-1), theta[3]];
          const bounds = { lower: [1e-6, ...alphas.map(() => 0)], upper: [Infinity, ...alphas.map(() => Infinity)] };
          const known = [at[0], ...alphas, at[3]];
          const { samples, place } = recursion.profile(new Descent(bounds, 1e-4), Vector.from(sizes), k, known, 1);
          const valueAt = (x) =>
            twin.objective(shocks.slice(0, even), sizes.slice(0, even), [x[0], x[1], x.at(-2), x.at(-1)], start, k);
          expectClose(samples[place], [valueAt(known), ...known], 1e-10);
          // The other values are predicted from a step before the parameters that go with them.
          if (n > 2000) for (const [value, ...x] of samples) expectClose(value, valueAt(x), 0, 0.01);
        }
      }));

  test('the filter, derivatives, design and moments match their twins', () =>
    scope(() => {
      const recursion = prepare(shocks);
      const read = (matrix) => [0, 1, 2, 3].map((j) => matrix.column(j).read());
      recursion.filter();
      expectClose(recursion.levels.read(), levels, 1e-13);
      const derivatives = read(recursion.logDerivatives());
      expectClose(derivatives, twin.regressors(shocks, levels, start, theta[3]), 1e-12);
      expectClose(
        derivatives,
        differentiate((at) => twin.filter(shocks, at, start).slice(1, -1).map(Math.log), theta),
        1e-6,
        1e-8,
      );
      const [design, target] = [new Matrix(n, 4), new Vector(n)];
      const tied = new Matrix(n, 3);
      for (const own of [tied, design])
        expectClose(recursion.hybridDesign(own, target).read(), columnSums(own).read(), 1e-13);
      expectClose(read(design), twin.regressors(shocks, levels, start, 0), 1e-13);
      expectClose(
        target.read(),
        shocks.map((shock, t) => shock / levels[t + 1]),
        1e-13,
      );
      expectClose(recursion.growthMoments(), twin.growthMoments(shocks, levels, theta), 1e-11);
      const residuals = normals(n);
      expectClose(
        hybridExcess(target, Vector.from(residuals), delta, -1),
        twin.hybridExcess(target.read(), residuals, delta, -1),
        1e-11,
      );
    }));
});

test('the objective holds while h spans 250 orders of magnitude', () =>
  scope(() => {
    const shocks = normals(2500).map((z, t) => z * 10 ** (t / 10));
    const sizes = shocks.map(Math.abs);
    expectClose(
      prepare(shocks).likelihood(Vector.from(sizes), 1, true),
      twin.objective(shocks, sizes, theta, start, 1),
      1e-12,
    );
  }));
