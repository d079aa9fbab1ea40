import { expect, test } from 'vitest';
import { persistenceOf, processPersistence } from '../../src/estimation/persistence.js';
import { advanceProcess, nextSigma, zeroMean } from '../../src/estimation/process.js';
import { Distribution } from '../../src/numeric/laws.js';
import { Random } from '../../src/numeric/random.js';

const power = (delta) => (level) => ({
  ...{ kind: 'power', delta, omega: 0.05, alphaPlus: [0.03], alphaMinus: [0.2], beta: [0.75] },
  ...{ plus: [0], minus: [0], levels: [level] },
});
const log = (logVariance) => ({ kind: 'log', omega: 0, alpha: 0.1, gamma: -0.1, beta: 0.9, logVariance });
const skewed = { kind: 'skewT', nu: 8, skew: 0.7 };

test.each([
  ['GJR with a skewed law', power(2), skewed, false],
  ['GJR with residuals', power(2), skewed, true],
  ['a power of 1 with a t law', power(1), { kind: 't', nu: 4 }, false],
  ['a power of 1.5 with a GED', power(1.5), { kind: 'ged', nu: 1.2 }, false],
  ['EGARCH', log, skewed, false],
])('the gap between two simulated paths shrinks by the persistence: %s', (_, scaleAt, law, resampled) => {
  const [random, distribution] = [new Random(1), new Distribution(law)];
  const residuals = Float64Array.from({ length: 40_000 }, () => distribution.draw(random));
  const start = (level) => ({ mean: zeroMean(), scale: scaleAt(level) });
  const levelOf = (process) => process.scale.logVariance ?? nextSigma(process) ** process.scale.delta;
  let shrinkage = 0;
  for (let path = 0; path < residuals.length; path += 2) {
    const [high, low] = [start(3), start(1)];
    const gap = levelOf(high) - levelOf(low);
    for (const process of [high, low])
      for (const day of [0, 1]) advanceProcess(process, nextSigma(process) * residuals[path + day]);
    shrinkage += (2 * (levelOf(high) - levelOf(low))) / gap / residuals.length;
  }
  const [persistence] = processPersistence({ process: start(1) }, resampled ? { residuals } : { law });
  // Three standard errors of the noisiest case.
  expect(Math.abs(Math.sqrt(shrinkage) - persistence)).toBeLessThan(0.007);
});

test("a law's moment is exact", () => {
  const [persistence] = processPersistence({ process: { scale: power(1)(1) } }, { law: { kind: 'normal' } });
  expect(persistence).toBeCloseTo(0.75 + 0.23 / Math.sqrt(2 * Math.PI), 8);
});

test('the half-life follows the largest root, and there is none from a persistence of 1', () => {
  expect(persistenceOf([0.5]).halfLife).toBeCloseTo(1, 9);
  expect(persistenceOf([0, 0.5]).halfLife).toBeCloseTo(2, 9);
  for (const lags of [[1], [0.06, 0.94], [1.2]]) expect(persistenceOf(lags).halfLife).toBeNull();
});
