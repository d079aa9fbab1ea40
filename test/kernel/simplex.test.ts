import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantileRegression } from '../../src/index.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { Simplex } from '../../src/kernel/simplex.js';
import { Random } from '../../src/numeric/random.js';
import { codesOf, expectClose, expectRefusal } from '../support/index.ts';
import { bruteForce, lossOf, optimalityGap } from '../twins/simplex.ts';

const times = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const DRAWS = {
  continuous: (random) => random.normal(),
  tied: (random) => random.index(3) - 1,
  tenths: (random) => (random.index(5) - 2) / 10,
  sparse: (random) => (random.uniform() < 0.8 ? 0 : 2 * random.index(2) - 1),
};

function problemOf(random, n, p, draw) {
  const rows = times(n, () => times(p, (j) => (j === 0 ? 1 : draw(random))));
  return { rows, y: rows.map((row) => draw(random) * (1 + Math.abs(row.at(-1)))) };
}

function solveWith(solver, rows, y, tau) {
  return scope(() => {
    const design = new Matrix(rows.length, rows[0].length);
    design.writeRows(rows);
    expect(solver.solve(design, Vector.from(y), tau, new Vector(y.length))).toBe(true);
    return solver.coefficients.toArray();
  });
}

const levels = fc.constantFrom(0.01, 0.1, 0.25, 1 / 3, 0.5, 0.9);

test.each(Object.keys(DRAWS))(
  'matches brute force on small %s problems, with weights, signs and dependent columns',
  (kind) => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 4, max: 10 }),
        fc.integer({ min: 1, max: 4 }),
        levels,
        (seed, n, p, tau) => {
          const random = new Random(seed);
          const { rows, y } = problemOf(random, n, p, DRAWS[kind]);
          if (p > 2 && seed % 3 === 0) for (const row of rows) row[2] = 0.3 * row[0] - 0.7 * row[1];
          const weights = times(n, (i) => (i === 0 ? 1 : random.index(4)));
          const signs = times(p, () => random.index(3) - 1);
          const { coefficients, loss } = quantileRegression(rows, y, tau, { weights, signs });
          const [lower, upper] = [1, -1].map((side) => signs.map((sign) => (sign === side ? 0 : -side * Infinity)));
          expectClose(loss, bruteForce(rows, y, tau, lower, upper, weights), 1e-9, 1e-12);
          expectClose(loss, lossOf(rows, y, tau, coefficients, weights), 1e-9, 1e-12);
          expect(coefficients.every((value, j) => value * signs[j] >= 0)).toBe(true);
        },
      ),
      { numRuns: 200 },
    );
  },
);

test.each(Object.keys(DRAWS))('matches brute force within boxes, started from an unrelated %s problem', (kind) => {
  const random = new Random(1);
  scope(() => {
    const solver = new Simplex(3);
    for (let run = 0; run < 300; run++) {
      const { rows, y } = problemOf(random, 4 + random.index(6), 3, DRAWS[kind]);
      const lower = times(3, () => (random.index(4) - 2) / 2);
      const upper = lower.map((value) => value + random.index(4) / 2);
      solver.lower.write(lower);
      solver.upper.write(upper);
      expectClose(
        lossOf(rows, y, 0.3, solveWith(solver, rows, y, 0.3)),
        bruteForce(rows, y, 0.3, lower, upper),
        1e-9,
        1e-12,
      );
    }
  });
});

test.each([
  [2000, 4, 0.05],
  [2000, 25, 0.5],
  [30000, 6, 0.01],
  [30000, 3, 0.9],
])('meets the optimality conditions on %d rows by %d columns at %d', (n, p, tau) => {
  const random = new Random(n + p);
  const { rows, y } = problemOf(random, n, p, (source) => source.normal() / Math.sqrt(source.gamma(1.5)));
  for (const signs of [times(p, () => 0), times(p, () => random.index(3) - 1)]) {
    const { coefficients } = quantileRegression(rows, y, tau, { signs });
    expect(optimalityGap(rows, y, tau, [...coefficients], signs)).toBeLessThan(1e-7);
  }
});

test.each(['tied', 'tenths', 'sparse'])('large %s problems end at the optimum of their distinct rows', (kind) => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(500, 5000), levels, (seed, n, tau) => {
      const { rows, y } = problemOf(new Random(seed), n, kind === 'tenths' ? 2 : 3, DRAWS[kind]);
      const counts = new Map();
      rows.forEach((row, i) => counts.set(`${[...row, y[i]]}`, (counts.get(`${[...row, y[i]]}`) ?? 0) + 1));
      const distinct = [...counts.keys()].map((key) => key.split(',').map(Number));
      const weights = [...counts.values()].map((count) => (count * counts.size) / n);
      const free = rows[0].map(() => Infinity);
      const best = bruteForce(
        distinct.map((row) => row.slice(0, -1)),
        distinct.map((row) => row.at(-1)),
        tau,
        free.map((v) => -v),
        free,
        weights,
      );
      expectClose(quantileRegression(rows, y, tau).loss, best, 1e-9);
    }),
    { numRuns: 10 },
  );
});

test.each(Object.keys(DRAWS))('a warm solve along a moving window of %s data equals a cold one', (kind) => {
  const { rows, y } = problemOf(new Random(2), 1200, 4, DRAWS[kind]);
  scope(() => {
    const solver = new Simplex(4);
    solver.restrictSign(1, -1);
    for (let from = 0; from < 700; from += 5) {
      const window = [rows.slice(from, from + 500), y.slice(from, from + 500), 0.1] as const;
      solver.shift(5);
      expectClose(
        lossOf(...window, solveWith(solver, ...window)),
        quantileRegression(...window, { signs: [0, -1, 0, 0] }).loss,
        1e-10,
      );
    }
  });
});

test('the units of a column, and a large offset, do not matter', () => {
  const { rows, y } = problemOf(new Random(3), 800, 3, DRAWS.continuous);
  const { loss } = quantileRegression(rows, y, 0.2);
  expectClose(
    quantileRegression(
      rows.map(([a, b, c]) => [a, b * 1e-40, c * 1e40]),
      y,
      0.2,
    ).loss,
    loss,
    1e-12,
  );
  expectClose(
    quantileRegression(
      rows.map(([a, b, c]) => [a, b + 1e6, c]),
      y.map((value) => value + 1e6),
      0.2,
    ).loss,
    loss,
    1e-8,
  );
});

test('the median of 1, 2, 3, 4', () => {
  const { coefficients, loss } = quantileRegression([[1], [1], [1], [1]], [1, 2, 3, 4], 0.5);
  expect(coefficients[0]).toBeGreaterThanOrEqual(2);
  expect(coefficients[0]).toBeLessThanOrEqual(3);
  expect(loss).toBe(0.5);
});

test('a duplicated regressor gives the same loss, and a warning that names it', () => {
  const { rows, y } = problemOf(new Random(4), 3000, 3, DRAWS.continuous);
  const doubled = quantileRegression(
    rows.map((row) => [...row, row[1]]),
    y,
    0.1,
  );
  expectClose(doubled.loss, quantileRegression(rows, y, 0.1).loss, 1e-12);
  expect(codesOf(doubled)).toEqual(['UNIDENTIFIED']);
  expect(doubled.warnings[0].message).toMatch(/Column 3/);
});

test('bad input is refused by name', () => {
  const rows = times(20, (i) => [1, i]);
  const y = times(20, (i) => i % 3);
  expectRefusal(() => quantileRegression(rows.with(17, [1, NaN]), y, 0.5), 'INVALID_VALUE', /index 17, column 1/);
  expectRefusal(() => quantileRegression(rows.with(17, [1]), y, 0.5), 'INVALID_VALUE', /index 17/);
  expectRefusal(() => quantileRegression(rows, y.slice(1), 0.5), 'INVALID_VALUE', /19 values/);
  expectRefusal(() => quantileRegression(rows, y, 0.5, { weights: y.with(17, -1) }), 'INVALID_VALUE', /index 17/);
  expectRefusal(() => quantileRegression(rows, y, 0.5, { signs: [1] }), 'INVALID_OPTION', /signs/);
  expectRefusal(() => quantileRegression(rows, y, 1), 'INVALID_OPTION', /tau/);
  expectRefusal(() => quantileRegression([], [], 0.5), 'TOO_SHORT', /empty/);
  expectRefusal(() => quantileRegression([times(201, () => 1)], [1], 0.5), 'LIMIT_EXCEEDED', /200/);
});
