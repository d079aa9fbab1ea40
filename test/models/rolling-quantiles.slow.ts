// Rolling fits of the nonlinear quantile models, against cold fits on the same windows.

import { describe, expect, test } from 'vitest';
import { backtest, caviar, fit, forecast, locationScale, smoothTransition } from '../../src/index.js';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { Simplex } from '../../src/kernel/simplex.js';
import { RecursiveCurve } from '../../src/models/caviar/curves.js';
import { fitFirstStage } from '../../src/models/smooth-transition/first-stage.js';
import { sampleOf } from '../../src/models/smooth-transition/sample.js';
import { GridWalk, regressionOf } from '../../src/models/smooth-transition/second-stage.js';
import { tabulate } from '../../src/numeric/linear.js';
import { descend } from '../../src/numeric/quantile-descent.js';
import { QuantileFollower } from '../../src/numeric/quantile-follow.js';
import { persistenceGrid } from '../../src/numeric/quantile-search.js';
import { describeModel } from '../../src/verbs/describe.js';
import { expectClose, typicalReturns } from '../support/index.ts';
import { mean } from '../twins/vector.ts';

const WINDOW = 1000;
const returns = typicalReturns(WINDOW + 300);
const windowAt = (day, data = returns) => data.subarray(day, day + WINDOW);
const cold = (model, day, tau) =>
  forecast(fit(model, windowAt(day), { tau, inference: false })).levels.map(({ quantile }) => quantile);

const CASES = [
  ...['asymmetricSlope', 'symmetricAbsolute', 'indirectGarch'].map((form) => [caviar({ form }), 300]),
  [caviar({ form: 'adaptive' }), 60],
  [locationScale(), 200],
  [locationScale({ asymmetric: false }), 100],
  [smoothTransition({ grid: [12, 16] }), 50],
];

describe.each(CASES.map(([model, days]) => [describeModel(model), model, days]))('%s', (_, model, days) => {
  const tau = [0.01, 0.05];
  const data = returns.subarray(0, WINDOW + days);
  const run = (series, levels = tau) =>
    backtest(model, series, { window: WINDOW, tau: levels }).levels.map(({ quantiles }) => quantiles);

  test('four daily refits in five forecast as a cold fit does', () => {
    const rolled = run(data);
    const agreements = tabulate(days, (day) =>
      cold(model, day, tau).map((quantile, i) => Number(Math.abs(rolled[i][day] / quantile - 1) < 1e-3)),
    );
    for (const i of tau.keys()) expect(mean(agreements.map((each) => each[i]))).toBeGreaterThan(0.8);
  });

  test('daily refits are repeatable, free of units, and blind to later days and to other levels', () => {
    const expected = run(data);
    // These two never cross, so nothing is sorted.
    expect(run(data, [0.05, 0.95])[0]).toEqual(run(data, [0.05])[0]);
    expect(run(data.subarray(0, WINDOW + 35))).toEqual(expected.map((quantiles) => quantiles.slice(0, 35)));
    expectClose(
      run(data.map((value) => 100 * value)).map((quantiles) => quantiles.map((value) => value / 100)),
      expected,
      1e-5,
    );
  });

  test('refits far apart are full searches', () => {
    const { levels } = backtest(model, returns, { window: WINDOW, tau, refitEvery: 50 });
    for (let day = 0; day < 300; day += 50)
      expectClose(
        levels.map(({ quantiles }) => quantiles[day]),
        cold(model, day, tau),
        1e-5,
      );
  });
});

describe('the follower', () => {
  const grid = persistenceGrid(0.2, 0.995, 16);
  /** For each day: its loss, and whether it was audited. */
  const follow = (data, days) =>
    scope(() => {
      const follower = new QuantileFollower(4, grid.length, 300, 32);
      return days.map((day) =>
        scope(() => {
          const curve = new RecursiveCurve('asymmetricSlope', Vector.from(windowAt(day, data)), 0.05);
          let audited = false;
          const { loss } = follower.run(curve, day, () => {
            audited = true;
            return { start: curve.start(), persistence: [1], grid, gridRadius: Infinity, candidates: 3 };
          });
          return { loss, audited };
        }),
      );
    });
  const days = tabulate(300, (day) => day);

  test('audits few days, though never none for long, and is rarely worse than a full search', () => {
    const rolled = follow(returns, days);
    const audits = days.filter((day) => rolled[day].audited);
    expect(audits.length).toBeLessThan(0.2 * days.length);
    expect(Math.max(...audits.map((day, i) => (audits[i + 1] ?? days.length) - day))).toBeLessThanOrEqual(32);
    const worse = days.filter((day) => rolled[day].loss > follow(returns, [day])[0].loss * (1 + 1e-4));
    expect(worse.length).toBeLessThan(0.02 * days.length);
  });

  test('is as good as a full search in the days after a crash', () => {
    const crashed = returns.with(WINDOW + 49, -25);
    const rolled = follow(crashed, days.slice(0, 55));
    for (let day = 50; day < 55; day++)
      expect(rolled[day].loss).toBeLessThan(follow(crashed, [day])[0].loss * (1 + 1e-4));
  });
});

test('later windows solve a part of the transition grid, and find its lowest point', () =>
  scope(() => {
    const model = smoothTransition();
    const walk = new GridWalk(model, [0.05]);
    const shares = tabulate(20, (day) =>
      scope(() => {
        const sample = sampleOf(model, { lag: 1 }, windowAt(day));
        const regression = regressionOf(model, sample, fitFirstStage(model, sample, 300).fitted);
        const [[rolled], [full]] = [walk, new GridWalk(model, [0.05])].map((each) => each.run(regression, sample, day));
        expectClose(rolled.loss, full.loss, 1e-4);
        return mean(rolled.surface.flat().map((loss) => Number(Number.isFinite(loss))));
      }),
    );
    expect(shares[0]).toBe(1);
    expect(mean(shares)).toBeLessThan(0.5);
  }));

test('a descent whose promises are never kept gives up', () =>
  scope(() => {
    const y = new Vector(50).fill(1);
    let calls = 0;
    const curve = {
      y,
      tau: 0.5,
      lower: [-Infinity],
      upper: [Infinity],
      at(_, differentiate) {
        calls++;
        const gradient = new Matrix(y.length, 1);
        gradient.column(0).fill(1);
        return differentiate ? { quantiles: new Vector(y.length).fill(0), gradient } : undefined;
      },
    };
    const { x, converged } = descend(curve, new Simplex(1), { x: [0], radius: 1 }, { steps: 5, tolerance: -1 });
    expect([x, converged]).toEqual([[0], false]);
    expect(calls).toBeLessThan(300);
  }));
