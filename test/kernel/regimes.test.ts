import { expect, test } from 'vitest';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import {
  compositeLoss,
  groupBySign,
  splitByRegime,
  TRANSITIONS,
  transitionWeights,
  weightMemo,
} from '../../src/kernel/regimes.js';
import { expectClose, normals } from '../support/index.ts';
import * as twin from '../twins/regimes.ts';
import { sum } from '../twins/vector.ts';

const [y, s] = [normals(301), normals(301, 2).map(Math.abs)];

test.each(TRANSITIONS)('%s weights match their twin', (kind) =>
  scope(() => {
    const at = { location: 0.3, scale: 0.4 };
    const expected = y.map((x) => twin.weight(kind, at, x));
    expectClose(transitionWeights(Vector.from(y), kind, at).read(), expected, 1e-14, 1e-15);
  }),
);

test('a memo serves near and far locations, and new scales', () =>
  scope(() => {
    const [x, memo] = [Vector.from(y), weightMemo(y.length)];
    for (const scale of [0.4, 0.01, 1e-4, 0.4]) {
      for (const location of [-1, -0.995, -0.1, 0.3, 2, -1]) {
        const expected = y.map((value) => twin.weight('logistic', { location, scale }, value));
        expectClose(
          transitionWeights(x, 'logistic', { location, scale }, undefined, memo).read(),
          expected,
          1e-13,
          1e-15,
        );
      }
    }
  }));

test.each([1, 2, 301, 1300])('a split of %i days gives its columns and their sums', (n) =>
  scope(() => {
    const [columns, weights] = [[normals(n, 3), normals(n, 4)], normals(n, 5).map((x) => 1 / (1 + x * x))];
    const [z, out, sums] = [new Matrix(n, 2), new Matrix(n, 4), new Vector(4)];
    columns.forEach((column, j) => z.column(j).write(column));
    splitByRegime(z, Vector.from(weights), out, sums);
    const expected = [weights, weights.map((G) => 1 - G)].flatMap((shares) =>
      columns.map((column) => column.map((value, t) => value * shares[t])),
    );
    expectClose(
      expected.map((_, j) => out.column(j).read()),
      expected,
      1e-14,
      1e-15,
    );
    expectClose(
      sums.toArray(),
      expected.map((column) => sum(column)),
      1e-12,
      1e-12,
    );
  }),
);

test('grouping by sign keeps the order, and puts zeros second', () =>
  scope(() => {
    const signs = y.map(Math.round);
    const expected = [...s.filter((_, t) => signs[t] < 0), ...s.filter((_, t) => signs[t] >= 0)];
    expect(groupBySign(Vector.from(signs), Vector.from(s)).toArray()).toEqual(expected);
  }));

test('the composite loss matches its twin', () =>
  scope(() => {
    const [weights, tau, quantiles] = [s.toReversed(), [0.1, 0.8], [-1.3, 0.8]];
    const composite = { y: Vector.from(y), weights: Vector.from(weights), tau, quantiles, width: 0.3 };
    const { loss, slopes, curves } = compositeLoss(composite, Vector.from(s));
    expectClose(
      { loss, slopes: slopes.read(), curves: curves.read() },
      twin.compositeLoss(y, s, weights, tau, quantiles, 0.3),
      1e-12,
      1e-14,
    );
  }));
