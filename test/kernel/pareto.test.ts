import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scope, Vector } from '../../src/kernel/memory.js';
import { fitPareto } from '../../src/kernel/pareto.js';
import { Random } from '../../src/numeric/random.js';

const fitted = (values, count, side) => scope(() => fitPareto(Vector.from(values), count, side, [-0.5, 0.9]));

function lossOf(excesses, shape, scale) {
  const logs = excesses.reduce((sum, excess) => sum + Math.log1p((shape * excess) / scale), 0);
  return Math.log(scale) + ((1 + 1 / shape) * logs) / excesses.length;
}

test('no shape and scale on a grid are likelier than the fitted ones', () =>
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(-0.8, -0.2, 0.01, 0.3, 1.5),
      fc.constantFrom(101, 700),
      fc.constantFrom(1, -1),
      (seed, truth, n, side) => {
        const [random, count] = [new Random(seed), Math.floor(n / 10)];
        const sizes = Array.from({ length: n }, () => (random.uniform() ** -truth - 1) / truth);
        const { threshold, shape, scale } = fitted(
          sizes.map((size) => side * size),
          count,
          side,
        );
        const sorted = sizes.toSorted((a, b) => b - a);
        const excesses = sorted.slice(0, count).map((size) => size - sorted[count]);
        expect(threshold).toBe(side * sorted[count]);
        let least = Infinity;
        for (let other = -0.49; other < 0.9; other += 0.06)
          for (let log = -1.5; log < 1.5; log += 0.05)
            least = Math.min(least, lossOf(excesses, other, scale * Math.exp(log)) || Infinity);
        expect(lossOf(excesses, shape, scale)).toBeLessThanOrEqual(least + 1e-9);
      },
    ),
    { numRuns: 40 },
  ));

test('there is no fit if nothing lies beyond the threshold', () => {
  expect(fitted([...Array(30).fill(1), ...Array(70).fill(0)], 10, 1)).toBeNull();
});
