// The step to the minimum of a quadratic model within bounds, and the buffers of a descent.
//
// A point is its value, then x, the gradient, and the curvature by rows. A descent is its settings, then the lower
// bounds, the upper bounds, the target and its work space, and then its points: the present one, a trial, and any
// known minima.

import { at, get, getIndex, set, setIndex } from './lanes';

/** A pivot this small beside its diagonal entry means that a matrix is singular. */
const SINGULAR = 1e-12;

@unmanaged
export class Descent {
  count: f64 = 0;
  /** The expected gain below which nothing is left to gain, whatever the curvature. */
  tolerance: f64 = 0;
  maxIterations: f64 = 0;
  knownCount: f64 = 0;
  /** What had to be added to the curvature's diagonal, as a share of it, to make it positive. */
  damping: f64 = 0;
  /** If it followed an earlier minimum: how far the value fell from there. */
  fall: f64 = 0;
  /** How many days the window has gained at its end since that minimum, and lost at its start. With none gained, it is not known. */
  addedDays: f64 = 0;
  droppedDays: f64 = 0;

  get size(): i32 {
    return <i32>this.count;
  }

  get lower(): usize {
    return changetype<usize>(this) + offsetof<Descent>();
  }

  get upper(): usize {
    return at(this.lower, this.size);
  }

  /** Where the last plan leads. A coordinate that meets a bound equals it exactly. */
  get target(): usize {
    return at(this.lower, 2 * this.size);
  }

  get pointLength(): i32 {
    return (this.size + 1) * (this.size + 1);
  }

  pointAt(place: i32): usize {
    return at(this.lower, (5 + this.size) * this.size + place * this.pointLength);
  }
}

export function xOf(point: usize): usize {
  return at(point, 1);
}

export function gradientOf(point: usize, size: i32): usize {
  return at(point, 1 + size);
}

export function curvatureOf(point: usize, size: i32): usize {
  return at(point, 1 + 2 * size);
}

/** Replaces the lower triangle of `a` by its Cholesky factor and `b` by the solution of a x = b, if a is positive definite. */
function solveSymmetric(a: usize, b: usize, size: i32): bool {
  for (let i = 0; i < size; i++) {
    const row = at(a, i * size);
    for (let j = 0; j <= i; j++) {
      let sum = get(row, j);
      for (let k = 0; k < j; k++) sum -= get(row, k) * get(a, j * size + k);
      if (j < i) set(row, j, sum / get(a, j * size + j));
      else if (sum > SINGULAR * get(row, i) && sum < Infinity) set(row, i, sqrt(sum));
      else return false;
    }
    let rest = get(b, i);
    for (let k = 0; k < i; k++) rest -= get(row, k) * get(b, k);
    set(b, i, rest / get(row, i));
  }
  for (let i = size - 1; i >= 0; i--) {
    let rest = get(b, i);
    for (let k = i + 1; k < size; k++) rest -= get(a, k * size + i) * get(b, k);
    set(b, i, rest / get(a, i * size + i));
  }
  return true;
}

/** Walks towards the model's minimum, holding each coordinate that meets its bound on the way. */
function walk(descent: Descent, point: usize, curvature: usize, first: f64): bool {
  const size = descent.size;
  const x = xOf(point);
  const gradient = gradientOf(point, size);
  const lower = descent.lower;
  const upper = descent.upper;
  const target = descent.target;
  const move = at(target, size);
  const free = at(move, size);
  const factor = at(free, size);
  let count = 0;
  for (let j = 0; j < size; j++) {
    const isGiven = j == 0 && !isNaN(first);
    set(target, j, isGiven ? first : get(x, j));
    const isPressed = get(gradient, j) >= 0 ? get(x, j) <= get(lower, j) : get(x, j) >= get(upper, j);
    if (!isGiven && !isPressed && (get(curvature, j * size + j) != 0 || get(gradient, j) != 0))
      setIndex(free, count++, j);
  }
  while (count > 0) {
    for (let i = 0; i < count; i++) {
      const j = getIndex(free, i);
      const row = at(curvature, j * size);
      const extra = descent.damping * abs(get(row, j));
      for (let k = 0; k < i; k++) set(factor, i * count + k, get(row, getIndex(free, k)));
      set(factor, i * count + i, get(row, j) + extra);
      let slope = get(gradient, j) + extra * (get(target, j) - get(x, j));
      for (let k = 0; k < size; k++) slope += get(row, k) * (get(target, k) - get(x, k));
      set(move, i, -slope);
    }
    if (!solveSymmetric(factor, move, count)) return false;

    let share = 1.0;
    let blocked = -1;
    for (let i = 0; i < count; i++) {
      const j = getIndex(free, i);
      const room = (get(get(move, i) > 0 ? upper : lower, j) - get(target, j)) / get(move, i);
      if (get(move, i) == 0 || !(room < share)) continue;
      share = max(0, room);
      blocked = i;
    }
    for (let i = 0; i < count; i++) {
      const j = getIndex(free, i);
      set(target, j, min(get(upper, j), max(get(lower, j), get(target, j) + share * get(move, i))));
    }
    if (blocked < 0) break;
    const held = getIndex(free, blocked);
    set(target, held, get(get(move, blocked) > 0 ? upper : lower, held));
    setIndex(free, blocked, getIndex(free, --count));
  }
  return true;
}

/**
 * Sets the target, and gives the rate at which the value falls towards it. The first coordinate goes to `first`,
 * unless that is NaN.
 */
export function planWith(descent: Descent, point: usize, curvature: usize, damping: f64, first: f64): f64 {
  for (
    descent.damping = damping;
    !walk(descent, point, curvature, first);
    descent.damping = max(1e-7, 8 * descent.damping)
  )
    if (descent.damping > 1e12) return NaN;
  let gain = 0.0;
  for (let j = 0; j < descent.size; j++)
    gain -= get(gradientOf(point, descent.size), j) * (get(descent.target, j) - get(xOf(point), j));
  return gain;
}

export function plan(descent: Descent, point: usize, curvature: usize): f64 {
  return planWith(descent, point, curvature, 0, NaN);
}

/** The plan at a descent's present point. */
export function planStep(buffer: usize, damping: f64): f64 {
  const descent = changetype<Descent>(buffer);
  return planWith(descent, descent.pointAt(0), curvatureOf(descent.pointAt(0), descent.size), damping, NaN);
}
