// Sums of products over a block's days. Each loop keeps several sums going, so that none waits for its last addition.

import { addProduct, at, get, mul, total, zeros } from '../lanes';
import { dot, dots } from '../vector';
import { addTo } from './jets';

const SUMS = memory.data(8 * 64, 8);

/** Adds to `out` the sum of each of `count` columns times y. */
export function addDots(out: usize, columns: usize, stride: i32, count: i32, y: usize, n: i32): void {
  if (count == 1) addTo(out, 0, dot(columns, y, n));
  else {
    dots(columns, stride, n, count, y, 0, SUMS);
    for (let j = 0; j < count; j++) addTo(out, j, get(SUMS, j));
  }
}

/** The first three columns of `addSquare`, over an even n. */
function addCorner(half: usize, size: i32, columns: usize, step: usize, weights: usize, n: i32): void {
  let aa = zeros();
  let ba = aa;
  let bb = aa;
  let ca = aa;
  let cb = aa;
  let cc = aa;
  for (const end = at(weights, n); weights < end; weights += 16, columns += 16) {
    const weight = v128.load(weights);
    const a = v128.load(columns);
    const b = v128.load(columns + step);
    const c = v128.load(columns + 2 * step);
    const weightedB = mul(weight, b);
    const weightedC = mul(weight, c);
    aa = addProduct(aa, mul(weight, a), a);
    ba = addProduct(ba, weightedB, a);
    bb = addProduct(bb, weightedB, b);
    ca = addProduct(ca, weightedC, a);
    cb = addProduct(cb, weightedC, b);
    cc = addProduct(cc, weightedC, c);
  }
  addTo(half, 0, total(aa) / 2);
  addTo(half, size, total(ba));
  addTo(half, size + 1, total(bb) / 2);
  addTo(half, 2 * size, total(ca));
  addTo(half, 2 * size + 1, total(cb));
  addTo(half, 2 * size + 2, total(cc) / 2);
}

/** Adds half of the sum of weight x x', as a lower triangle with a halved diagonal, to a matrix of that size. */
export function addSquare(
  half: usize,
  size: i32,
  columns: usize,
  stride: i32,
  count: i32,
  weights: usize,
  n: i32,
): void {
  const done = count >= 3 && !(n & 1) ? 3 : 0;
  if (done) addCorner(half, size, columns, at(0, stride), weights, n);
  for (let i = done; i < count; i++) {
    dots(columns, stride, n, i + 1, at(columns, i * stride), weights, SUMS);
    for (let j = 0; j <= i; j++) addTo(half, i * size + j, get(SUMS, j) * (j == i ? 0.5 : 1));
  }
}
