import { expect, test } from 'vitest';
import { backtestPortfolio, caviar, dcc, ewma, fit, forecast, garch, pooled, portfolioRisk } from '../../src/index.js';
import { correlationPath, newTriangle, pairLikelihoods, varianceParts } from '../../src/kernel/correlation.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { Random } from '../../src/numeric/random.js';
import { fitCorrelation } from '../../src/portfolio/correlation.js';
import { changesOf, market } from '../support/books.ts';
import { differentiate, expectClose, expectRefusal, readRecords, sharedFolder, sharedTest } from '../support/index.ts';
import * as twin from '../twins/correlation.ts';

function matrixOf(rows) {
  const matrix = new Matrix(rows.length, rows[0].length);
  matrix.writeRows(rows);
  return matrix;
}

function correlated(n, assets, seed) {
  const random = new Random(seed);
  return Array.from({ length: n }, () => {
    const common = random.normal();
    return Array.from({ length: assets }, () => 0.6 * common + 0.8 * random.normal());
  });
}

test.each([2, 3, 6, 7])('the path of %i assets is that of whole matrices', (assets) => {
  const [z, exposures] = [correlated(41, assets, 1), correlated(42, assets, 2)];
  const target = twin.correlationOf(z);
  const path = twin.correlationPath(z, target, 0.06, 0.9);
  scope(() => {
    const [own, q] = [0, 1].map(() => newTriangle(assets).write(target.flat()));
    const variances = correlationPath(
      { a: 0.06, b: 0.9, target: own, q },
      matrixOf(z),
      matrixOf(exposures.slice(0, 41)),
    );
    expectClose(
      variances.read(),
      z.map((_, t) => twin.quadraticForm(path[t], exposures[t])),
      1e-12,
    );
    const w = exposures[41];
    const parts = path[41].map((row, i) => w[i] * row.reduce((sum, entry, j) => sum + entry * w[j], 0));
    expectClose(varianceParts(q.read(), w), parts, 1e-11);
  });
});

test("a pair's likelihood and gradient match the plain density and its differences", () => {
  const z = correlated(301, 2, 3);
  const target = twin.correlationOf(z);
  const plain = ([a, b]) => -twin.pairLogLikelihood(z, target, a, b);
  const [value, ...rest] = scope(() => {
    const [x, y] = [0, 1].map((i) => Vector.from(z.map((row) => row[i])));
    return pairLikelihoods([{ x, y, correlation: target[0][1] }], 0.07, 0.85);
  });
  expectClose(value, plain([0.07, 0.85]), 1e-11);
  expectClose(rest.slice(0, 2), differentiate(plain, [0.07, 0.85]), 1e-6);
});

function simulated(a, b, assets, seed) {
  const random = new Random(seed);
  const target = Array.from({ length: assets }, (_, i) =>
    Array.from({ length: assets }, (_, j) => (i === j ? 1 : 0.4)),
  );
  let q = target;
  return Array.from({ length: 3000 }, () => {
    const root = q.map(() => []);
    q.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        const rest = row[j] - root[i].reduce((sum, entry, k) => sum + entry * root[j][k], 0);
        root[i][j] = i === j ? Math.sqrt(rest) : rest / root[j][j];
      }
    });
    const draws = q.map(() => random.normal());
    const day = root.map((row, i) => row.reduce((sum, entry, j) => sum + entry * draws[j], 0) / Math.sqrt(q[i][i]));
    q = q.map((row, i) => row.map((entry, j) => (1 - a - b) * target[i][j] + a * day[i] * day[j] + b * entry));
    return day;
  });
}

test('the composite likelihood recovers a and b of eight simulated assets, on average', () => {
  const fits = Array.from({ length: 12 }, (_, seed) =>
    scope(() => fitCorrelation(matrixOf(simulated(0.04, 0.93, 8, seed)), 300)),
  );
  expect(fits.every(({ converged }) => converged)).toBe(true);
  const means = ['a', 'b'].map((name) => fits.reduce((sum, found) => sum + found[name], 0) / fits.length);
  expectClose(means, [0.04, 0.93], 0, 0.008);
});

sharedTest('the reference fit of two shares holds', () => {
  const records = readRecords(`${sharedFolder}/data/dcc_pair.csv`);
  const returns = Object.keys(records[0]).map((name) => records.map((record) => Number(record[name])));
  const [A, B] = returns.map((own) =>
    own.reduce((prices, value) => (prices.push(prices.at(-1) * (1 + value / 100)), prices), [1]),
  );
  const margins = garch({ mean: 'constant', innovations: 'normal', asymmetric: false, start: 'sample' });
  const found = portfolioRisk({ A, B }, { A: 1, B: 1 }, { model: dcc({ margins }) }).dcc;
  expectClose([found.a, found.b, found.correlations[0][1]], [0.0493261, 0.8931123, 0.432541], 1e-3);
  // The reference starts each variance one step later, which moves the margins' likelihoods by 0.02.
  const joint = returns.reduce((sum, own) => sum + fit(margins, own).volatility.logLikelihood, found.logLikelihood);
  expectClose(joint, -9814.475543, 1e-6);
});

const prices = market(4);
const book = { A: 1000, B: 2500, C: -1500, D: 400 };

test("tomorrow's variance and its parts are those of the margins and the correlations", () => {
  const {
    dcc: found,
    standardDeviation,
    levels: [level],
  } = portfolioRisk(prices, book, { model: dcc() });
  const w = found.assets.map((name) => book[name] * forecast(fit(garch(), changesOf(prices[name]))).standardDeviation);
  const variance = twin.quadraticForm(found.correlations, w);
  expectClose(standardDeviation, Math.sqrt(variance), 1e-5);
  found.assets.forEach((name, i) => {
    const share = (w[i] * found.correlations[i].reduce((sum, entry, j) => sum + entry * w[j], 0)) / variance;
    expectClose(level.positions[name].contribution, share * level.valueAtRisk, 1e-5);
  });
});

test('between refits the margins and the correlations run on', () => {
  const model = dcc({ margins: ewma() });
  const early = Object.fromEntries(Object.entries(prices).map(([name, own]) => [name, own.slice(0, 501)]));
  const { a, b, assets } = portfolioRisk(early, book, { model }).dcc;
  const fits = assets.map((name) => fit(ewma(), changesOf(prices[name])));
  const z = Array.from({ length: 600 }, (_, t) => fits.map(({ volatility }) => volatility.residuals[t]));
  const last = twin.correlationPath(z, twin.correlationOf(z.slice(0, 500)), a, b).at(-1);
  const w = assets.map((name, i) => book[name] * forecast(fits[i]).sigma);
  const { next } = backtestPortfolio(prices, book, { model, start: 500, refitEvery: 1000 });
  expect(a).toBeGreaterThan(0.001);
  expectClose(next.standardDeviation, Math.sqrt(twin.quadraticForm(last, w)), 1e-9);
});

test('margins may be any model with a volatility, in any scale of its sigma', () => {
  const [usual, ...others] = [garch(), garch({ r: 1 }), pooled(), garch({ mean: { ar: 1 }, innovations: 't' })].map(
    (margins) => portfolioRisk(prices, book, { model: dcc({ margins }) }).standardDeviation,
  );
  for (const deviation of others) expectClose(deviation, usual, 0.15);
  expectRefusal(
    () => portfolioRisk(prices, book, { model: dcc({ margins: caviar() }) }),
    'UNSUPPORTED',
    /caviar has no volatility/,
  );
  expectRefusal(() => dcc({ margin: garch() }), 'INVALID_OPTION', /margins/);
});

test('cash, and one asset under two names, leave the other figures as they were', () => {
  const figure = (own, positions) => portfolioRisk(own, positions, { model: dcc() }).standardDeviation;
  expectClose(figure({ ...prices, BB: prices.A.map(() => 1) }, { ...book, BB: 500 }), figure(prices, book), 1e-9);
  expectClose(figure({ ...prices, AA: prices.A }, { ...book, A: 600, AA: 400 }), figure(prices, book), 1e-9);
});
