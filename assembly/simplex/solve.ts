// The simplex's outer loop. Only rows near the fit can change sign, so it pivots on those, with the
// rest frozen into the gradient, and then checks every row (Portnoy and Koenker, "The Gaussian hare
// and the Laplacian tortoise"). A cold solve starts from the solution of a subsample.

import { at, both, get, get2, getIndex, set, setIndex } from '../lanes';
import { kthSmallest } from '../select';
import { findDescent, rebuild } from './basis';
import { columnSums, measure } from './measure';
import { held, problem } from './problem';
import { step } from './step';

/** Each subsample takes one row in this many. */
const THINNING = 6;

function padded(n: i32): i32 {
  return (n + 9) & ~1;
}

/** Makes the working set of about the `wanted` rows with the smallest residuals. */
function gather(residuals: usize, wanted: i32): void {
  const n = problem.n;
  const indices = problem.indices;
  let limit: f64 = Infinity;
  if (2 * wanted < n) {
    const gap = max(1, wanted / 8);
    const samples = n / gap;
    for (let i = 0; i < samples; i++) set(problem.keys, i, abs(get(residuals, i * gap)));
    limit = kthSmallest(problem.keys, samples, wanted / gap);
  }
  const limits = both(limit);
  let rows = 0;
  for (let i = 0; i < n; i += 2) {
    const near = i64x2.bitmask(f64x2.le(f64x2.abs(get2(residuals, i)), limits));
    setIndex(indices, rows, i);
    rows += near & 1;
    setIndex(indices, rows, i + 1);
    rows += near >> 1;
  }
  if (rows > 0 && getIndex(indices, rows - 1) == n) rows--;
  problem.rows = rows;
  problem.nearStride = padded(rows);

  for (let j = 0; j < problem.p; j++) {
    const column = at(problem.x, j * problem.stride);
    const copy = at(problem.near, j * problem.nearStride);
    for (let i = 0; i < rows; i++) set(copy, i, get(column, getIndex(indices, i)));
  }
  for (let i = 0; i < rows; i++) {
    const row = getIndex(indices, i);
    const residual = get(residuals, row);
    set(problem.nearResiduals, i, residual);
    if (residual != 0) continue;
    for (let k = 0; k < problem.p; k++) if (getIndex(problem.slots, k) == row) setIndex(problem.places, k, i);
  }
  set(problem.nearResiduals, rows, 0);
}

/** Solves from the present slots, trying `wanted` rows first. Gives the rounds taken, or -1. */
function descend(residuals: usize, wanted: i32, sums: usize): i32 {
  if (sums) memory.copy(problem.columnSums, sums, 16 * problem.p);
  else columnSums(problem.x, problem.stride, problem.n, problem.p, problem.columnSums);
  let settled = false;
  let rounds = 0;
  rebuild();
  measure(residuals);
  // With every row in the working set the last vertex is optimal. Measuring again breaks its ties
  // another way, so it could only seem not to be.
  for (; !settled && findDescent(); rounds++) {
    gather(residuals, wanted);
    let stopped: bool;
    do {
      if (problem.pivots++ >= problem.pivotLimit) return -1;
      stopped = !step();
    } while (!stopped && findDescent());
    if (problem.rows == problem.n && stopped) return -1;
    settled = problem.rows == problem.n;
    wanted = min(problem.n, 2 * max(wanted, problem.rows));
    rebuild();
    measure(residuals);
  }
  return rounds;
}

/** Solves from nothing. `spare` holds the subsamples, one after another. */
function descendCold(residuals: usize, spare: usize, sums: usize): i32 {
  const x = problem.x;
  const y = problem.y;
  const stride = problem.stride;
  const n = problem.n;
  const p = problem.p;
  const rows = n / THINNING;
  const spread = problem.tau * (1 - problem.tau);
  if (rows < 10 * p || rows * spread < p) {
    for (let k = 0; k < p; k++) {
      setIndex(problem.slots, k, held(k));
      set(problem.coefficients, k, 0);
    }
    return descend(residuals, n, sums);
  }

  const subStride = padded(rows);
  for (let j = 0; j <= p; j++) {
    const column = j < p ? at(x, j * stride) : y;
    for (let i = 0; i < rows; i++) set(spare, j * subStride + i, get(column, i * THINNING));
  }
  point(spare, subStride, at(spare, p * subStride), rows);
  descendCold(residuals, at(spare, (p + 1) * subStride), 0);
  point(x, stride, y, n);
  for (let k = 0; k < p; k++) {
    const row = getIndex(problem.slots, k);
    if (row >= 0) setIndex(problem.slots, k, row * THINNING);
  }
  return descend(residuals, 8 * p + <i32>(7 * sqrt(THINNING * spread * p * n)), sums);
}

function point(x: usize, stride: i32, y: usize, n: i32): void {
  problem.x = x;
  problem.stride = stride;
  problem.y = y;
  problem.n = n;
}

/** The number of f64 that solveQuantile needs as `work`. */
export function simplexWorkSize(n: i32, p: i32): f64 {
  return <f64>p * (p + 6) + 2 + <f64>padded(max(n, p)) * (p + 5) + <f64>(p + 1) * (n / (THINNING - 1) + 128);
}

/**
 * Solves the programme of ./problem.ts and leaves the n residuals in `residuals`.
 * state: coefficients (p), lower bounds (p), upper bounds (p), the working set's size to try first
 * (0 for a cold solve), then the p slots as i32. It carries over to the next solve.
 * sums: the columnSums of x if the caller has them, or else 0. They may also count rows that are left out of x,
 * if the bounds keep those rows on the inner side of the fit: above it up to the median, and below it after.
 * Gives the number of pivots, or -1 if `pivotLimit` of them did not reach the optimum.
 */
export function solveQuantile(
  x: usize,
  stride: i32,
  y: usize,
  n: i32,
  p: i32,
  tau: f64,
  state: usize,
  sums: usize,
  residuals: usize,
  work: usize,
  pivotLimit: i32,
): i32 {
  point(x, stride, y, n);
  problem.p = p;
  problem.tau = tau;
  problem.coefficients = state;
  problem.lower = at(state, p);
  problem.upper = at(state, 2 * p);
  problem.slots = at(state, 3 * p + 1);
  problem.pivots = 0;
  problem.pivotLimit = pivotLimit;
  problem.noise = 1;

  const length = padded(max(n, p));
  problem.edges = work;
  problem.gradient = at(work, p * p);
  problem.columnSums = at(problem.gradient, p);
  problem.columnSizes = at(problem.columnSums, p);
  problem.scratch = at(problem.columnSizes, p);
  problem.places = at(problem.scratch, p);
  problem.normal = at(problem.places, p);
  problem.rates = at(work, (p * (p + 6) + 2) & ~1);
  problem.keys = at(problem.rates, length);
  problem.weights = at(problem.keys, length);
  problem.indices = at(problem.weights, length);
  problem.nearResiduals = at(problem.indices, length);
  problem.near = at(problem.nearResiduals, length);

  const least = 8 * p + <i32>sqrt(<f64>n);
  const wanted = get(state, 3 * p);
  const rounds =
    wanted > 0 ? descend(residuals, <i32>wanted, sums) : descendCold(residuals, at(problem.near, p * length), sums);
  // The next working set is larger if this one fell short, and otherwise a little smaller.
  set(state, 3 * p, min(<f64>n, max(<f64>least, wanted * (rounds > 1 ? 1.5 : 0.9))));
  if (rounds >= 0) return problem.pivots;
  rebuild();
  measure(residuals);
  return -1;
}

/** Renumbers the rows of a state after `rows` have left the top of its problem. */
export function shiftBasis(state: usize, p: i32, rows: i32): void {
  const slots = at(state, 3 * p + 1);
  for (let k = 0; k < p; k++) {
    const row = getIndex(slots, k);
    if (row >= 0) setIndex(slots, k, row >= rows && row != i32.MAX_VALUE ? row - rows : i32.MAX_VALUE);
  }
}
