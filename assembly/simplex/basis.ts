// The p by p basis: exchanging one constraint, rebuilding it, and choosing the edge to follow.

import { at, get, getIndex, set, setIndex } from '../lanes';
import { held, problem } from './problem';

/** A pivot this small beside the terms that sum to it is rounding error. */
const PIVOT_TOLERANCE = 1e-10;
/** Likewise for the slope along an edge. */
const SLOPE_TOLERANCE = 1e-13;

export function edge(slot: i32): usize {
  return at(problem.edges, slot * problem.p);
}

function inner(a: usize, b: usize, p: i32): f64 {
  let value: f64 = 0;
  for (let j = 0; j < p; j++) value += get(a, j) * get(b, j);
  return value;
}

function innerSize(a: usize, b: usize, p: i32): f64 {
  let value: f64 = 0;
  for (let j = 0; j < p; j++) value += abs(get(a, j) * get(b, j));
  return value;
}

function loadNormal(code: i32): void {
  for (let j = 0; j < problem.p; j++) {
    set(problem.normal, j, code >= 0 ? get(problem.x, j * problem.stride + code) : <f64>(code == held(j)));
  }
}

/** Puts the constraint `code` into `slot`: one Gauss-Jordan step on the edges. */
export function exchange(slot: i32, code: i32): void {
  const p = problem.p;
  const own = edge(slot);
  loadNormal(code);
  const scale = 1 / inner(problem.normal, own, p);
  for (let j = 0; j < p; j++) set(own, j, get(own, j) * scale);
  for (let k = 0; k < p; k++) {
    if (k == slot) continue;
    const other = edge(k);
    const overlap = inner(problem.normal, other, p);
    for (let j = 0; j < p; j++) set(other, j, get(other, j) - overlap * get(own, j));
    if (code < 0) set(other, held(code), 0);
  }
  setIndex(problem.slots, slot, code);
}

/** Enters `row` in place of the coefficient, not marked in `keep`, that gives the firmest pivot. */
function enter(row: i32, keep: usize, scales: usize): void {
  const p = problem.p;
  let best = -1;
  let bestSize: f64 = 0;
  loadNormal(row);
  for (let k = 0; k < p; k++) {
    if (getIndex(problem.slots, k) >= 0 || getIndex(keep, k)) continue;
    const size = abs(inner(problem.normal, edge(k), p));
    if (size > PIVOT_TOLERANCE * innerSize(scales, edge(k), p) && size > bestSize * get(scales, k)) {
      best = k;
      bestSize = size / get(scales, k);
    }
  }
  if (best >= 0) exchange(best, row);
}

/** Moves the coefficients to the vertex. The second round removes the first one's rounding error. */
function moveToVertex(): void {
  const p = problem.p;
  const b = problem.coefficients;
  for (let k = 0; k < p; k++) if (getIndex(problem.slots, k) >= 0) set(b, k, 0);
  for (let round = 0; round < 2; round++) {
    for (let k = 0; k < p; k++) {
      const row = getIndex(problem.slots, k);
      if (row < 0) continue;
      loadNormal(row);
      const residual = get(problem.y, row) - inner(problem.normal, b, p);
      for (let j = 0; j < p; j++) set(b, j, get(b, j) + residual * get(edge(k), j));
    }
  }
}

/** Brings every coefficient within its bounds; gives one that was outside them, or -1. */
function clampCoefficients(): i32 {
  let outside = -1;
  for (let j = 0; j < problem.p; j++) {
    const value = get(problem.coefficients, j);
    const clamped = min(max(isFinite(value) ? value : 0, get(problem.lower, j)), get(problem.upper, j));
    if (clamped != value) outside = j;
    set(problem.coefficients, j, clamped + 0);
  }
  return outside;
}

/**
 * Builds the edges and coefficients afresh from the slots, which may come from another problem. Rows
 * that no longer exist, depend on the others or would break a bound give way to held coefficients.
 */
export function rebuild(): void {
  const p = problem.p;
  const wanted = problem.keys;
  const keep = problem.weights;
  const scales = problem.scratch;
  let count = 0;
  for (let j = 0; j < p; j++) {
    setIndex(keep, j, 0);
    set(scales, j, 0);
  }
  for (let k = 0; k < p; k++) {
    const code = getIndex(problem.slots, k);
    if (code < 0) setIndex(keep, held(code), 1);
    if (code < 0 || code >= problem.n) continue;
    setIndex(wanted, count++, code);
    for (let j = 0; j < p; j++) set(scales, j, max(get(scales, j), abs(get(problem.x, j * problem.stride + code))));
  }
  clampCoefficients();
  while (true) {
    for (let k = 0; k < p; k++) {
      for (let j = 0; j < p; j++) set(edge(k), j, <f64>(j == k));
      setIndex(problem.slots, k, held(k));
    }
    for (let i = 0; i < count; i++) enter(getIndex(wanted, i), keep, scales);
    moveToVertex();
    const outside = clampCoefficients();
    if (outside < 0 || getIndex(keep, outside)) return;
    setIndex(keep, outside, 1);
  }
}

@unmanaged
class Descent {
  slot: i32 = 0;
  /** 1 along the slot's edge, -1 against it. */
  direction: f64 = 0;
  /** The loss falls at this rate, less half the tolerance, so a flat edge ends a step. */
  rate: f64 = 0;
}

export const descent = changetype<Descent>(memory.data(offsetof<Descent>(), 8));

/** Finds the steepest edge down and leaves it in `descent`; false if the vertex is optimal. */
export function findDescent(): bool {
  const p = problem.p;
  let steepest: f64 = 0;
  for (let k = 0; k < p; k++) {
    const code = getIndex(problem.slots, k);
    const slope = inner(problem.gradient, edge(k), p);
    let forward = -slope;
    let backward = slope;
    if (code >= 0) {
      forward -= 1 - problem.tau;
      backward -= problem.tau;
    } else {
      const j = held(code);
      if (get(problem.coefficients, j) >= get(problem.upper, j)) forward = 0;
      if (get(problem.coefficients, j) <= get(problem.lower, j)) backward = 0;
    }
    const rate = max(forward, backward);
    const length = innerSize(problem.columnSizes, edge(k), p);
    if (rate > SLOPE_TOLERANCE * length && rate > steepest * length) {
      steepest = rate / length;
      descent.slot = k;
      descent.direction = forward > backward ? 1 : -1;
      descent.rate = rate - 0.5 * SLOPE_TOLERANCE * length;
    }
  }
  return steepest > 0;
}
