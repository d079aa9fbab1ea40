// The one pass over all rows: their residuals, and the gradient of the loss.

import { add, at, both, get, getBoth, getIndex, mul, set, total, zeros } from '../lanes';
import { listOuterRows } from '../select';
import { combine } from '../vector';
import { problem, tieBreak } from './problem';

/** Sums run in blocks of this many bytes, which keeps their rounding error from growing with n. */
const BLOCK: usize = 4096;

function sumColumns(x: usize, stride: i32, n: i32, p: i32, out: usize, withSquares: bool): void {
  for (let j = 0; j < p; j++) {
    const column = at(x, j * stride);
    const end = at(column, n & ~3);
    let sum: f64 = 0;
    let size: f64 = 0;
    let squares = zeros();
    for (let block = column; block < end; block += BLOCK) {
      let sums = zeros();
      let sizes = zeros();
      for (let i = block, stop = min(end, block + BLOCK); i < stop; i += 32) {
        const a = v128.load(i);
        const b = v128.load(i, 16);
        sums = add(sums, add(a, b));
        sizes = add(sizes, add(f64x2.abs(a), f64x2.abs(b)));
        if (withSquares) squares = add(squares, add(mul(a, a), mul(b, b)));
      }
      sum += total(sums);
      size += total(sizes);
    }
    let square = total(squares);
    for (let i = n & ~3; i < n; i++) {
      sum += get(column, i);
      size += abs(get(column, i));
      square += get(column, i) * get(column, i);
    }
    set(out, j, sum);
    set(out, p + j, size);
    if (withSquares) set(out, 2 * p + j, square);
  }
}

/** out: the sum of each of the p columns, then the sum of each one's absolute values. */
export function columnSums(x: usize, stride: i32, n: i32, p: i32, out: usize): void {
  inline.always(sumColumns(x, stride, n, p, out, false));
}

/** out: the `columnSums`, then the sum of each column's squares. */
export function columnMoments(x: usize, stride: i32, n: i32, p: i32, out: usize): void {
  inline.always(sumColumns(x, stride, n, p, out, true));
}

/** Every row pulls on the gradient as an inner one does, and then the outer rows are corrected. */
export function measure(residuals: usize): void {
  const n = problem.n;
  const p = problem.p;
  const side: f64 = problem.tau > 0.5 ? 1 : -1;
  const inner = problem.tau > 0.5 ? problem.tau - 1 : problem.tau;
  for (let j = 0; j < p; j++) set(problem.scratch, j, -get(problem.coefficients, j));
  combine(problem.x, problem.stride, n, p, problem.scratch, problem.y, residuals);

  for (let k = 0; k < p; k++) if (getIndex(problem.slots, k) >= 0) set(residuals, getIndex(problem.slots, k), -side);
  const rows = problem.indices;
  let count = 0;
  for (let i = 0, listed = listOuterRows(residuals, n, side, 0, rows); i < listed; i++) {
    const row = getIndex(rows, i);
    if (get(residuals, row) == 0) set(residuals, row, tieBreak());
    store<i32>(rows + 4 * count, row);
    count += <i32>(side * get(residuals, row) > 0);
  }

  for (let j = 0; j < p; j += 2) {
    const left = at(problem.x, j * problem.stride);
    const right = j + 1 < p ? at(left, problem.stride) : left;
    let outer = zeros();
    let basis = zeros();
    for (let i = 0; i < count; i++) {
      const row = getIndex(rows, i);
      outer = add(outer, v128.load64_lane(at(right, row), getBoth(left, row), 1));
    }
    for (let k = 0; k < p; k++) {
      const row = getIndex(problem.slots, k);
      if (row >= 0) basis = add(basis, v128.load64_lane(at(right, row), getBoth(left, row), 1));
    }
    const counted = f64x2.sub(v128.load(at(problem.columnSums, j)), basis);
    const gradient = f64x2.sub(f64x2.mul(both(-inner), counted), f64x2.mul(both(side), outer));
    set(problem.gradient, j, f64x2.extract_lane(gradient, 0));
    if (j + 1 < p) set(problem.gradient, j + 1, f64x2.extract_lane(gradient, 1));
  }
  for (let k = 0; k < p; k++) if (getIndex(problem.slots, k) >= 0) set(residuals, getIndex(problem.slots, k), 0);
}
