import betainc from '@stdlib/math-base-special-betainc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import { expect, test } from 'vitest';
import { normalQuantile } from '../../src/numeric/distributions.js';
import { betaLower, gammaUpper } from '../../src/numeric/special.js';
import { Random } from '../../src/numeric/random.js';
import { expectClose } from '../support/index.ts';

const random = new Random(1);
const between = (low, high) => low * (high / low) ** random.uniform();

test("the beta law agrees with @stdlib's, far into its lower tail", () => {
  for (let k = 0; k < 5000; k++) {
    const [a, b] = [between(0.5, 500), between(0.5, 500)];
    const x = k % 2 ? random.uniform() : between(1e-12, 1);
    expectClose(betaLower(x, a, b), betainc(x, a, b), 1e-10, 1e-250, `${[x, a, b]}`);
  }
});

test("the gamma law agrees with @stdlib's, far into its upper tail", () => {
  for (let k = 0; k < 5000; k++) {
    const shape = between(0.01, 200);
    const x = between(1e-4, 600);
    expectClose(gammaUpper(x, shape), gammainc(x, shape, true, true), 1e-10, 1e-250, `${[x, shape]}`);
  }
});

test('they hold at the sizes of the longest backtest, and at their ends', () => {
  for (const hits of [49_500, 50_000, 50_700])
    expectClose(betaLower(0.99, 5e6 - hits, hits + 1), betainc(0.99, 5e6 - hits, hits + 1), 1e-7);
  // From R's pgamma. At the middle one @stdlib is off by 0.002.
  expectClose(
    [39_500, 40_000, 41_000].map((x) => gammaUpper(x, 40_000)),
    [0.993943323935242, 0.499335096106988, 3.51390020349304e-7],
    1e-8,
  );
  expect([betaLower(0, 2, 3), betaLower(1, 2, 3), gammaUpper(0, 2), gammaUpper(Infinity, 2)]).toEqual([0, 1, 1, 0]);
  expect([betaLower(NaN, 2, 3), gammaUpper(NaN, 2)]).toEqual([NaN, NaN]);
});

test("the normal quantile agrees with @stdlib's", () => {
  for (let k = 0; k < 5000; k++) {
    const probability = k % 2 ? random.uniform() : between(1e-20, 1);
    expectClose(normalQuantile(probability), -Math.SQRT2 * erfcinv(2 * probability), 1e-14, 1e-15);
  }
  // From R's qnorm. This far out @stdlib loses digits.
  expectClose(
    [1e-50, 1e-150, 1e-283].map(normalQuantile),
    [-14.933337534788489, -26.122961190593987, -35.97579812011165],
    1e-14,
  );
  expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
});
