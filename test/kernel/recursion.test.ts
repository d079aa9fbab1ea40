import { expect, test } from 'vitest';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import { backcast, egarchFilter, recurse, recurseVarying } from '../../src/kernel/recursion.js';
import * as vector from '../../src/kernel/vector.js';
import { expectClose, normals } from '../support/index.ts';
import * as twin from '../twins/likelihood.ts';
import { empiricalTail, mean } from '../twins/vector.ts';

test.each([1, 2, 3, 4, 7, 1301])('the recursions match their twins on %d values', (n) =>
  scope(() => {
    const x = normals(n);
    for (const c of [[], [0.9], [-1.01], [0.5, -0.2, 0.3]]) {
      expectClose(recurse(Vector.from(x), c, 2).read(), twin.recurse(x.slice(), c, 2), 1e-11, 1e-12);
    }
    const c = normals(n, 9).map(Math.tanh);
    const matrix = new Matrix(n, 3);
    for (const j of [0, 1, 2]) matrix.column(j).write(normals(n, j));
    recurseVarying(matrix, Vector.from(c));
    for (const j of [0, 1, 2]) expectClose(matrix.column(j).read(), twin.recurseVarying(normals(n, j), c), 0);
    const theta = [-0.1, 0.15, -0.08, 0.95];
    expectClose(egarchFilter(Vector.from(x), theta, 0.3).logs.read(), twin.egarchFilter(x, theta, 0.3), 0, 1e-12);
    expectClose(vector.meanLogarithm(Vector.from(x.map((z) => Math.exp(100 * z)))), 100 * mean(x), 0, 1e-11);
    expect(vector.meanLogarithm(Vector.from(x.map(Math.abs).with(-1, -1)))).toBeNaN();
    expectClose(
      vector.positivePart(Vector.from(x), -2).read(),
      x.map((z) => Math.max(-2 * z, 0)),
      0,
    );
    expectClose(
      vector.quotientOrZero(Vector.from(c), Vector.from(x.map(Math.round))).read(),
      c.map((v, t) => (Math.round(x[t]) ? v / Math.round(x[t]) : 0)),
      0,
    );
  }),
);

test('the backcast skips 75 opening zeros, but not 74', () =>
  scope(() => {
    const x = normals(300);
    expectClose(backcast(Vector.from(x.slice().fill(0, 0, 74))), twin.backcast(x.map(Math.abs).fill(0, 0, 74)), 1e-13);
    expectClose(backcast(Vector.from(x.slice().fill(0, 0, 80))), twin.backcast(x.map(Math.abs).slice(80)), 1e-13);
  }));

test('the rolling quantile matches a sort of each window, with ties', () =>
  scope(() => {
    const x = normals(400).map((z) => Math.round(5 * z));
    const expected = x.slice(50).map((_, i) => empiricalTail(x.slice(i, i + 50), 0.07).quantile);
    expectClose(vector.rollingQuantile(Vector.from(x), 50, 0.07).read(), expected, 0, 1e-12);
  }));
