import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/index.js';
import { scope, Vector } from '../../src/kernel/memory.js';
import { resample } from '../../src/kernel/random.js';
import { countLargerMeans, resampledSums } from '../../src/kernel/scoring.js';
import { Random } from '../../src/numeric/random.js';
import { expectClose, normals } from '../support/index.ts';

const seeds = fc.integer({ min: 0, max: 2 ** 40 });
const times = (count, make) => Array.from({ length: count }, make);

test('the kernel draws what the generator would, and leaves it where that would', () =>
  fc.assert(
    fc.property(seeds, fc.integer({ min: 1, max: 50 }), (seed, count) => {
      const [values, lent, own] = [normals(count), new Random(seed), new Random(seed)];
      const drawn = scope(() => {
        const out = new Vector(33);
        resample(lent, Vector.from(values), out);
        return out.toArray();
      });
      expect(drawn).toEqual(times(33, () => values[own.index(count)]));
      expect(lent.uniform()).toBe(own.uniform());
    }),
  ));

test('the count of larger t statistics is that of a plain loop', () =>
  fc.assert(
    fc.property(seeds, fc.boolean(), (seed, isExponential) => {
      const [values, random] = [normals(12), new Random(seed)];
      const statistics = times(40, () => {
        const sample = times(12, () => (isExponential ? -Math.log(random.uniform()) - 1 : values[random.index(12)]));
        const mean = sample.reduce((a, b) => a + b) / 12;
        return mean / Math.sqrt(sample.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 11 / 12);
      });
      expect(countLargerMeans(isExponential ? undefined : values, 12, 40, 0.3, new Random(seed))).toBe(
        statistics.filter((statistic) => statistic >= 0.3).length,
      );
    }),
  ));

test('the stationary bootstrap sums the days of its blocks, round the end too', () =>
  fc.assert(
    fc.property(seeds, fc.integer({ min: 1, max: 40 }), (seed, n) => {
      const [series, random] = [[normals(n, 1), normals(n, 2)], new Random(seed)];
      const resamples = times(5, () => {
        const days = [];
        while (days.length < n) {
          const from = random.index(n);
          days.push(...times(1 + Math.floor(Math.log(random.uniform()) / Math.log(0.8)), (_, k) => (from + k) % n));
        }
        return days.slice(0, n);
      });
      const expected = series.map((values) => resamples.map((days) => days.reduce((sum, t) => sum + values[t], 0)));
      expectClose(resampledSums(series, Math.log(0.8), 5, new Random(seed)), expected, 0, 1e-12);
    }),
  ));

test('a Monte Carlo p-value is the rank of its statistic among those of the simulated hits', () => {
  const [n, tau, runs] = [120, 0.04, 49];
  const quantiles = normals(n, 9).map((z) => 0.1 * z - 1.75);
  const names = ['kupiec', 'normalCoverage', 'independence', 'conditionalCoverage', 'dynamicQuantile', 'duration'];
  const sizeOf = ({ statistic }) => (statistic === null ? NaN : Math.abs(statistic));
  for (let seed = 1; seed <= 10; seed++) {
    const observed = evaluate(normals(n, seed), quantiles, tau, { monteCarlo: runs, seed });
    const random = new Random(seed);
    const ownDraw = random.uniform();
    const simulated = times(runs, () => {
      const [winsTies, returns] = [random.uniform() >= ownDraw, Array(n).fill(0)];
      for (let day = -1; (day += 1 + Math.floor(Math.log(random.uniform()) / Math.log(1 - tau))) < n;)
        returns[day] = -9;
      return { winsTies, ...evaluate(returns, quantiles, tau) };
    });
    for (const name of names.filter((name) => observed[name].statistic !== null)) {
      const counted = simulated.filter((each) => each[name].statistic !== null);
      const beyond = counted.filter((each) => {
        const excess = sizeOf(each[name]) - sizeOf(observed[name]);
        return Math.abs(excess) < 1e-9 ? each.winsTies : excess > 0;
      });
      expect(observed[name].monteCarloPValue, name).toBe((beyond.length + 1) / (counted.length + 1));
    }
  }
});
