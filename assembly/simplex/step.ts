// One long step on the working set: along an edge, past every row whose change of sign still leaves
// the loss falling, to the row or the bound that stops it.

import { both, div, first, get, get2, getIndex, mul, second, set, set2, setIndex, sub } from '../lanes';
import { weightedSelect } from '../select';
import { combine } from '../vector';
import { descent, edge, exchange } from './basis';
import { held, INFINITESIMAL, problem, tieBreak } from './problem';

/** A residual that a step shrinks to this share of itself has been met exactly. */
const TIE = 1e-12;

function psi(residual: f64): f64 {
  return residual > 0 ? problem.tau : residual < 0 ? problem.tau - 1 : 0;
}

function setResidual(place: i32, before: f64, after: f64): void {
  set(problem.nearResiduals, place, after);
  const change = psi(before) - psi(after);
  if (change == 0) return;
  for (let j = 0; j < problem.p; j++) {
    set(problem.gradient, j, get(problem.gradient, j) + change * get(problem.near, j * problem.nearStride + place));
  }
}

/** The step length, below `limit`, at which the rows that it passes stop the descent; else infinity. */
function lineSearch(limit: f64): f64 {
  const residuals = problem.nearResiduals;
  const rates = problem.rates;
  const keys = problem.keys;
  const weights = problem.weights;
  let count = 0;
  const limits = both(limit);
  for (let i = 0, rows = problem.rows; i < rows; i += 2) {
    const rate = get2(rates, i);
    const length = div(get2(residuals, i), rate);
    const ahead = i64x2.bitmask(v128.and(f64x2.gt(length, both(0)), f64x2.lt(length, limits)));
    const weight = f64x2.abs(rate);
    set(keys, count, first(length));
    set(weights, count, first(weight));
    count += ahead & 1;
    set(keys, count, second(length));
    set(weights, count, second(weight));
    count += ahead >> 1;
  }
  return weightedSelect(keys, weights, count, descent.rate);
}

/** Moves the residuals by a step; gives the row that it lands on with the firmest pivot, or -1. */
function moveResiduals(length: f64): i32 {
  const residuals = problem.nearResiduals;
  const rates = problem.rates;
  const lengths = both(length);
  const tie = both(TIE);
  let landed = -1;
  for (let i = 0, rows = problem.rows; i < rows; i += 2) {
    const before = get2(residuals, i);
    const after = sub(before, mul(lengths, get2(rates, i)));
    set2(residuals, i, after);
    const size = f64x2.abs(before);
    const changed = i64x2.bitmask(f64x2.lt(v128.xor(after, v128.xor(before, size)), mul(tie, size)));
    if (!changed) continue;
    for (let lane = 0; lane < 2; lane++) {
      if (!(changed & (1 << lane))) continue;
      const place = i + lane;
      const old = lane ? second(before) : first(before);
      let value = get(residuals, place);
      if (abs(value) <= TIE * abs(old)) {
        value = tieBreak();
        if (landed < 0 || abs(get(rates, place)) > abs(get(rates, landed))) landed = place;
      }
      setResidual(place, old, value);
    }
  }
  return landed;
}

/** Follows `descent`. False, with nothing changed, if no row of the working set and no bound stops it. */
export function step(): bool {
  const p = problem.p;
  const b = problem.coefficients;
  const slot = descent.slot;
  const direction = problem.scratch;

  let limit: f64 = Infinity;
  let blocking = -1;
  let edgeLength: f64 = 0;
  for (let j = 0; j < p; j++) {
    set(direction, j, descent.direction * get(edge(slot), j));
    edgeLength += abs(get(direction, j)) * get(problem.columnSizes, j);
  }
  for (let j = 0; j < p; j++) {
    const move = get(direction, j);
    // A component that is only rounding error must not become a pivot.
    if (abs(move) * get(problem.columnSizes, j) <= TIE * edgeLength) continue;
    const room = max(0, (get(move > 0 ? problem.upper : problem.lower, j) - get(b, j)) / move);
    if (room < limit) {
      limit = room;
      blocking = j;
    }
  }

  combine(problem.near, problem.nearStride, problem.rows, p, direction, 0, problem.rates);
  set(problem.rates, problem.rows, 0);
  for (let k = 0; k < p; k++) {
    if (getIndex(problem.slots, k) >= 0) set(problem.rates, getIndex(problem.places, k), 0);
  }
  const length = min(lineSearch(limit), limit);
  if (length == Infinity) return false;

  const landed = moveResiduals(length);
  for (let j = 0; j < p; j++) set(b, j, get(b, j) + length * get(direction, j));
  if (getIndex(problem.slots, slot) >= 0) {
    const distance = length > 0 ? length : INFINITESIMAL * 1e-6;
    setResidual(getIndex(problem.places, slot), 0, -descent.direction * distance);
  }
  if (length < limit) {
    if (landed < 0) return false;
    setResidual(landed, get(problem.nearResiduals, landed), 0);
    setIndex(problem.places, slot, landed);
    exchange(slot, getIndex(problem.indices, landed));
  } else {
    set(b, blocking, get(get(direction, blocking) > 0 ? problem.upper : problem.lower, blocking));
    exchange(slot, held(blocking));
  }
  return true;
}
