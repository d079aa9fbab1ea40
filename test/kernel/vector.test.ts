import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Matrix, scope, Vector } from '../../src/kernel/memory.js';
import * as vector from '../../src/kernel/vector.js';
import { expectClose, expectRefusal, normals } from '../support/index.ts';
import * as twin from '../twins/vector.ts';

const forSamples = (check) =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 700 }), fc.nat(), (n, seed) => {
      const [x, y] = [normals(n, seed), normals(n, seed + 1)];
      scope(() => check(x, y, Vector.from(x), Vector.from(y)));
    }),
  );

test('maps match their twins', () =>
  forSamples((x, y, a, b) => {
    for (const exponent of [0.5, 1, 2, 0.3, 1.7]) {
      expectClose(
        vector.power(a, exponent, 3).read(),
        x.map((v) => Math.abs(3 * v) ** exponent),
        1e-14,
      );
      expectClose(
        vector.signedPower(a, exponent).read(),
        x.map((v) => Math.sign(v) * Math.abs(v) ** exponent),
        1e-14,
      );
    }
    expectClose(
      vector.affine(a, 2, 3).read(),
      x.map((v) => 2 * v + 3),
      0,
    );
    expectClose(
      vector.addScaled(a, b, 2).read(),
      x.map((v, i) => v + 2 * y[i]),
      0,
    );
    expectClose(
      vector.product(a, b).read(),
      x.map((v, i) => v * y[i]),
      0,
    );
    expectClose(
      vector.quotient(a, b).read(),
      x.map((v, i) => v / y[i]),
      0,
    );
  }));

test('exp and log are accurate over the whole range, and powers of 0 are 0', () =>
  scope(() => {
    const x = Float64Array.from({ length: 20001 }, (_, i) => ((i - 10000) / 10000) ** 5 * 700);
    expectClose(vector.exponential(Vector.from(x)).read(), x.map(Math.exp), 5e-16);
    expectClose(vector.logarithm(Vector.from(x.map(Math.exp))).read(), x.map(Math.exp).map(Math.log), 5e-16);
    expect(vector.logarithm(Vector.from([0])).get(0)).toBe(-Infinity);
    expect(vector.power(Vector.from([0]), 0.3).get(0)).toBe(0);
  }));

test('a map on a slice of odd length leaves its neighbour alone', () =>
  scope(() => {
    const whole = Vector.from([1, 2, 3, 4]);
    vector.affine(whole.slice(0, 3), 2, 0, whole.slice(0, 3));
    expect(whole.toArray()).toEqual([2, 4, 6, 4]);
  }));

test('sums match their twins', () =>
  forSamples((x, y, a, b) => {
    const matrix = new Matrix(x.length, 2);
    matrix.column(0).copy(a);
    matrix.column(1).copy(b);
    expect(vector.largest(a)).toBe(Math.max(...x.map(Math.abs)));
    expectClose(vector.mean(a), twin.mean(x), 0, 1e-14);
    expectClose(vector.meanProduct(a, b), twin.dot(x, y) / x.length, 0, 1e-14);
    expectClose(vector.combine(matrix, [2, -3]).read(), twin.combine([x, y], [2, -3]), 0);
    expectClose(vector.crossMoments(matrix, matrix, a)[1][0], twin.mean(x.map((v, i) => v * v * y[i])), 0, 1e-13);
    expectClose(vector.checkLoss(a, b, 0.1), twin.checkLoss(x, y, 0.1), 1e-13);
    expectClose(vector.meanExcess(a, b, b, -1), twin.meanExcess(x, y, y, -1), 1e-13);
    expect([vector.countSign(a, 1), vector.countSign(a, -1)]).toEqual([twin.countSign(x, 1), twin.countSign(x, -1)]);
  }));

test('the Gram matrix matches dot products', () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 9 }), (n, p) =>
      scope(() => {
        const columns = Array.from({ length: p }, (_, j) => normals(n, j));
        const [matrix, gram] = [new Matrix(n, p), new Vector(p * p).fill(1)];
        columns.forEach((column, j) => matrix.column(j).write(column));
        vector.addGram(matrix, gram);
        expectClose(
          gram.read(),
          columns.flatMap((a, i) => columns.map((b, j) => 1 + (j <= i ? twin.dot(a, b) : 0))),
          0,
          1e-12,
        );
      }),
    ),
  ));

test('the empirical tail matches a sort, on tied and on sorted data too', () =>
  forSamples((x) => {
    for (const data of [x, x.map(Math.round), x.slice().sort(), x.map(() => 1)]) {
      for (const tau of [0.001, 0.05, 0.5, 0.75, 0.99]) {
        expectClose(vector.empiricalTail(Vector.from(data), tau), twin.empiricalTail(data, tau), 0, 1e-12);
      }
    }
  }));

test('a buffer beyond the memory limit is refused', () => {
  expectRefusal(() => scope(() => new Matrix(5e6, 100)), 'LIMIT_EXCEEDED', /2 GB/);
});
