import { describe, expect, test } from 'vitest';
import { scope, Vector } from '../../src/kernel/memory.js';
import { TRANSITIONS } from '../../src/kernel/regimes.js';
import { CompositeObjective, ratioQuantiles, resampleSieve } from '../../src/kernel/sieve.js';
import { nodeWeights } from '../../src/models/smooth-transition/first-stage.js';
import { differentiate, expectClose, normals, typicalReturns } from '../support/index.ts';
import * as twin from '../twins/regimes.ts';
import { checkLoss, dot, mean } from '../twins/vector.ts';

const LEVELS = { tau: [0.1, 0.25, 0.9], quantiles: [-1.3, -0.7, 1.2], width: 0.4 };
const SCALE = 0.7;

/** The objective on the days of y after its first `width`, with the last return as the variable. */
function objectiveOf(y, width, transition, isRough, weights = y.slice(width).fill(1)) {
  const [series, sizes] = [Vector.from(y), Vector.from(y.map(Math.abs))];
  const composite = { ...LEVELS, y: series.slice(width), weights: Vector.from(weights) };
  const design = { sizes: sizes.slice(width), width, x: series.slice(width - 1, y.length - 1), transition, isRough };
  return Object.assign(new CompositeObjective(composite, design), { scale: SCALE });
}

function startOf(width, transition) {
  const lags = (first) => Array.from({ length: width }, (_, lag) => first / (1 + lag) ** 2);
  return transition ? [...lags(0.5), ...lags(0.9), 0.2] : lags(0.5);
}

describe.each([undefined, ...TRANSITIONS])('with the transition %s', (transition) => {
  test.each([
    [40, 2],
    [304, 3],
    [701, 6],
    [517, 5],
  ])('the passes over %i days and %i coefficients match their twin in both precisions', (n, width) =>
    scope(() => {
      const [y, x] = [normals(n), startOf(width, transition)];
      const weights = normals(n - width, 2).map(Math.abs);
      const days = Array.from(weights, (_, i) => twin.sieveDay(y, width + i, width, transition, SCALE, x));
      const fitted = days.map((day) => day.fitted);
      const { loss, slopes, curves } = twin.compositeLoss(
        y.slice(width),
        fitted,
        weights,
        LEVELS.tau,
        LEVELS.quantiles,
        LEVELS.width,
      );
      const expected = {
        x,
        value: loss,
        gradient: x.map((_, j) => mean(days.map(({ row }, t) => slopes[t] * row[j]))),
        curvature: x.map((_, j) =>
          x.map((_, k) => mean(days.map(({ row }, t) => (curves[t] + 0.02 * weights[t]) * row[j] * row[k]))),
        ),
      };
      for (const [isRough, tolerance] of [
        [false, 1e-13],
        [true, 1e-6],
      ]) {
        const objective = objectiveOf(y, width, transition, isRough, weights);
        expectClose(objective.evaluate(x), expected, 10 * tolerance, tolerance);
        expectClose(objective.path(x).column(0).toArray(), fitted, tolerance);
      }
    }),
  );

  test('the gradient matches finite differences', () =>
    scope(() => {
      const [objective, x] = [objectiveOf(normals(303), 3, transition, false), startOf(3, transition)];
      expectClose(
        objective.evaluate(x).gradient,
        differentiate((at) => objective.evaluate(at).value, x),
        1e-5,
        1e-8,
      );
    }));

  test('a descent ends where no small move is lower, and a rough one within its tolerance of there', () =>
    scope(() => {
      const [exact, rough] = [false, true].map((isRough) => objectiveOf(typicalReturns(1500), 7, transition, isRough));
      const reach = transition === 'logistic' ? 1 : 0;
      if (transition) for (const objective of [exact, rough]) objective.confineLocation(-reach, reach);
      const { x, value, converged } = exact.minimise(startOf(7, transition), 1e-12, 300, false);
      expect(converged).toBe(true);
      // A last step that expects less than 1e-9 is unchecked, and its value is a prediction.
      expectClose(exact.evaluate(x).value, value, 0, 1e-9);
      for (const j of x.keys()) {
        for (const moved of [x[j] - 1e-3, x[j] + 1e-3].filter((to) => to >= exact.lower[j] && to <= exact.upper[j]))
          expect(exact.evaluate(x.with(j, moved)).value).toBeGreaterThan(value);
      }
      expectClose(exact.evaluate(rough.minimise(startOf(7, transition), 1e-4, 300, false).x).value, value, 0, 1e-4);
      expect(exact.minimise(startOf(7, transition), 1e-12, 0, false).converged).toBe(false);
    }));
});

test.each([false, true])(
  'curvature from a sample of the days leaves the loss and its gradient exact (rough: %s)',
  (isRough) =>
    scope(() => {
      const [whole, sampled] = [Infinity, 6000].map((curvatureDays) =>
        Object.assign(objectiveOf(normals(20000), 3, undefined, isRough), { curvatureDays }).evaluate([0.5, 0.2, 0.1]),
      );
      expect([sampled.value, sampled.gradient]).toEqual([whole.value, whole.gradient]);
      expect(sampled.curvature).not.toEqual(whole.curvature);
      expectClose(sampled.curvature, whole.curvature, 0.1);
    }),
);

test.each([
  ['ordinary returns', normals(401)],
  ['returns beyond the bins', normals(400).map((value) => 100 * value)],
  ['returns in one bin', normals(400).map((value) => 1e-9 * value)],
  ['ties', normals(400).map(Math.round)],
  ['one day', normals(1)],
])('no ratio has a lower loss than the quantiles of %s', (_, y) =>
  scope(() => {
    const s = normals(y.length, 2).map((value) => 0.1 + Math.abs(value));
    const tau = [1e-9, 0.05, 0.05, 0.5, 0.8, 1 - 1e-16];
    const ratios = Array.from(y, (value, t) => value / s[t]);
    ratioQuantiles(Vector.from(y), Vector.from(s), tau).forEach((q, k) => {
      const lossAt = (ratio) =>
        checkLoss(
          y,
          s.map((value) => ratio * value),
          tau[k],
        );
      expect(ratios).toContain(q);
      expectClose(lossAt(q), Math.min(...ratios.map(lossAt)), 1e-12, 1e-15);
    });
  }),
);

describe.each(TRANSITIONS)('resampling under the %s transition', (transition) => {
  const lists = [
    [0.5, 0.4, 0, 0.1],
    [0.2, 0.1, 0.3, 0.2],
    [0.7, 0, 0.1, 0.1],
    [0.3, 0.3, 0.2, 0],
  ];
  const at = { location: 0.1, scale: 0.5 };

  test.each([
    { count: 1, lags: [1, 1] },
    { count: 2, lags: [2, 2] },
    { count: 2, lags: [1, 5] },
    { count: 2, lags: [1, 1], exogenous: normals(200, 3) },
    { count: 4, lags: [1, 1], nodes: [-1, 0, 0, 0.8] },
  ])('follows the recursion with $count lists and the lags $lags', ({ count, lags, exogenous, nodes = [] }) =>
    scope(() => {
      const [expected, coefficients] = [normals(200), lists.slice(0, count)];
      const y = Vector.from(expected);
      resampleSieve({ coefficients, at, nodes }, transition, y, 5, exogenous ? Vector.from(exogenous) : y, lags);
      for (let t = 5; t < expected.length; t++) {
        const x = mean((exogenous ?? expected).slice(t - lags[1], t - lags[0] + 1));
        const G = twin.weight(transition, at, x);
        const shares = count > 2 ? nodeWeights(nodes, x) : count === 2 ? [G, 1 - G] : [1];
        const w = [
          1,
          ...expected
            .slice(t - 3, t)
            .reverse()
            .map(Math.abs),
        ];
        expected[t] *= dot(
          shares,
          coefficients.map((list) => dot(list, w)),
        );
      }
      expectClose(y.read(), expected, 1e-12);
    }),
  );
});
