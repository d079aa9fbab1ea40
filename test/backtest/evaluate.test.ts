import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backtest, evaluate, fit, garch, hybrid } from '../../src/index.js';
import { codesOf, expectClose, expectFinite, expectRefusal, normals, typicalReturns } from '../support/index.ts';
import { solveLinear } from '../twins/simplex.ts';
import { dot } from '../twins/vector.ts';

const withHits = (n, tau, isHit) =>
  evaluate(
    Array.from({ length: n }, (_, t) => (isHit(t) ? -2 : 0)),
    Array(n).fill(-1),
    tau,
  );

test.each([
  [0, 0.01, 0.156, 0.315],
  [3, 0.05, 0.323, 0.359],
  [7, 0.1, 0.293, 0.317],
])('%d hits in 100 days at %d', (hits, tau, kupiec, normal) => {
  const evaluation = withHits(100, tau, (t) => t < hits);
  expectClose([evaluation.kupiec.pValue, evaluation.normalCoverage.pValue], [kupiec, normal], 0, 5e-4);
});

test('no hit, one hit, a last-day hit and all hits leave no NaN', () => {
  expectClose(withHits(250, 0.01, () => false).kupiec.statistic, 5.0252, 0, 5e-5);
  for (const isHit of [() => false, (t) => t === 100, (t) => t === 249, () => true]) {
    expectFinite([withHits(250, 0.01, isHit), withHits(1, 0.01, isHit)]);
  }
});

test('exact coverage over 4,000 days gives Kupiec 0 and p 1', () => {
  expect(withHits(4000, 0.05, (t) => t % 20 === 0).kupiec).toMatchObject({ statistic: 0, pValue: 1 });
});

test('clustered hits have a tiny p-value that is not rounded to 0', () => {
  const { pValue } = withHits(1000, 0.05, (t) => t < 50).independence;
  expect(pValue).toBeGreaterThan(0);
  expect(pValue).toBeLessThan(1e-50);
});

test('the dynamic quantile statistic is that of a plain regression', () =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [y, q] = [normals(200, seed), normals(200, seed + 1).map((z) => 0.2 * z - 0.8)];
      const hit = Array.from(y, (value, t) => Number(value < q[t]) - 0.2);
      const columns = [
        hit.slice(4).map(() => 1),
        [...q.slice(4)],
        ...[1, 2, 3, 4].map((lag) => hit.slice(4 - lag, -lag)),
      ];
      const moments = columns.map((column) => dot(column, hit.slice(4)));
      const b = solveLinear(
        columns.map((a) => columns.map((c) => dot(a, c))),
        moments,
      );
      expectClose(evaluate(y, q, 0.2).dynamicQuantile, { statistic: dot(b, moments) / 0.16, df: 6 }, 1e-9);
    }),
  ));

test('a constant quantile costs the dynamic quantile test a degree of freedom', () => {
  expect(evaluate(normals(500), Array(500).fill(-1.6), 0.05).dynamicQuantile.df).toBe(5);
});

test('an upper level counts returns above it, and a tie is no hit', () => {
  expect(evaluate([2, 1, 0, 0], [1, 1, 1, 1], 0.95)).toMatchObject({ hits: 1, hitRate: 0.25 });
});

test('positive VaR figures draw a warning, and unequal lengths an error', () => {
  expect(codesOf(evaluate(normals(250), Array(250).fill(2.33), 0.01))).toEqual(['SIGN_FLIPPED']);
  expectRefusal(() => evaluate([1, 2], [1], 0.05), 'INVALID_VALUE', /2 returns and 1 quantiles/);
});

test('between refits the recursion runs on with the last parameters', () => {
  const returns = typicalReturns(620);
  const { volatility, levels } = fit(garch(), returns.slice(0, 600));
  const { omega, alphaPlus, alphaMinus, beta } = volatility.params;
  let h = volatility.sigma[599] ** 2;
  const expected = returns.slice(599, 619).map((y) => {
    h = omega + (y > 0 ? alphaPlus : alphaMinus) * y * y + beta * h;
    return Math.sqrt(h) * levels[0].innovationQuantile;
  });
  expectClose(backtest(garch(), returns, { start: 600, refitEvery: 100 }).levels[0].quantiles, expected, 1e-12);
});

test('progress counts every day, and its callback may use the library', () => {
  const returns = typicalReturns(320);
  const calls = [];
  const onProgress = (done, total) => calls.push([done, total, fit(garch(), typicalReturns(2000 * done)).n]);
  expect(backtest(hybrid(), returns, { start: 300, onProgress })).toEqual(backtest(hybrid(), returns, { start: 300 }));
  expect(calls).toEqual(Array.from({ length: 20 }, (_, i) => [i + 1, 20, 2000 * (i + 1)]));
});

test('a start or window that does not fit the series is refused', () => {
  const returns = typicalReturns(300);
  expectRefusal(() => backtest(garch(), returns, { start: 300 }), 'TOO_SHORT', /start is 300/);
  expectRefusal(
    () => backtest(garch(), returns, { start: 100, window: 200 }),
    'INVALID_OPTION',
    /at least options.window/,
  );
  expectRefusal(() => backtest(garch(), returns, { window: 5 }), 'TOO_SHORT', /options.window/);
});

test('the traffic light of 250 days at 1% is green to 4 hits and red from 10', () => {
  const zones = [0, 4, 5, 9, 10, 250].map((hits) => withHits(250, 0.01, (t) => t < hits).trafficLight.zone);
  expect(zones).toEqual(['green', 'green', 'yellow', 'yellow', 'red', 'red']);
  expectClose(withHits(250, 0.01, (t) => t < 4).trafficLight.probability, 0.8922, 0, 5e-5);
});

test('the duration ratio is that of a search over both Weibull parameters', () => {
  const days = [10, 12, 13, 90, 91, 200];
  const likelihood = (a, b) =>
    [2, 1, 77, 1, 109].reduce((sum, d) => sum + Math.log(a ** b * b * d ** (b - 1)) - (a * d) ** b, 0) -
    (a * 11) ** b -
    (a * 49) ** b;
  const steps = (count, size) => Array.from({ length: count }, (_, i) => (i + 1) * size);
  const best = (b) => Math.max(...steps(1000, 1e-4).map((a) => likelihood(a, b)));
  expectClose(
    withHits(250, 0.01, (t) => days.includes(t)).duration.statistic,
    2 * (Math.max(...steps(300, 0.005).map(best)) - best(1)),
    1e-3,
  );
  expect(withHits(250, 0.01, (t) => t === 7).duration).toMatchObject({
    statistic: null,
    pValue: null,
    reason: expect.stringMatching(/two hits/),
  });
});

test('Monte Carlo p-values hold their level on a year at 1%', () => {
  const quantiles = Array(250).fill(-2.3263479);
  const runs = Array.from({ length: 1000 }, (_, seed) =>
    evaluate(normals(250, 5000 + seed), quantiles, 0.01, { monteCarlo: 99, seed }),
  );
  for (const name of ['kupiec', 'normalCoverage', 'independence', 'conditionalCoverage', 'dynamicQuantile']) {
    expectClose(runs.filter((run) => run[name].monteCarloPValue <= 0.05).length, 50, 0, 3 * Math.sqrt(47.5), name);
  }
});

test('the shortfall statistics by hand, in either tail', () => {
  for (const side of [1, -1]) {
    const signed = (values) => values.map((value) => side * value);
    const { shortfall } = evaluate(signed([-3, 0, 1, 0]), signed([-1, -1, -1, -1]), 0.5 - side / 4, {
      expectedShortfall: signed([-2, -2, -2, -2]),
    });
    expectClose([shortfall.acerbiSzekely.statistic, shortfall.jointLoss], [-0.5, 0.5 + Math.LN2], 1e-14);
    expect(shortfall.mcNeilFrey.reason).toMatch(/at least 4 hits/);
  }
  expectRefusal(
    () => evaluate([0, 0], [-1, -1], 0.05, { expectedShortfall: [-2, 2] }),
    'INVALID_VALUE',
    /inside its quantile at index 1/,
  );
});

test('the shortfall tests pass the true shortfall and reject one that is too small', () => {
  const run = (shortfall) =>
    evaluate(normals(5000), Array(5000).fill(-1.6448536), 0.05, { expectedShortfall: Array(5000).fill(shortfall) })
      .shortfall;
  const [right, wrong] = [run(-2.0627128), run(-1.7)];
  expect(Math.min(right.mcNeilFrey.pValue, right.acerbiSzekely.pValue)).toBeGreaterThan(0.05);
  expect(Math.max(wrong.mcNeilFrey.pValue, wrong.acerbiSzekely.pValue)).toBeLessThan(0.05);
  expect(right.jointLoss).toBeLessThan(wrong.jointLoss);
});
