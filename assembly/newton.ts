// Minimises a function within bounds by projected Newton steps. The buffers are those of ./bounded-step.ts.
//
// An objective is any class with these members:
//
//   evaluate(point, order)    fills in the value and the gradient at x, and by the order also the curvature
//   hasSlopes                 whether the order SLOPES is much cheaper than the others
//   hasKinks                  whether the function has kinks; an objective that never does may lack this and the next
//   crossKinks(descent, n)    may set a better target, after n failures from this point, and gives its gain; or NaN
//   n                         its number of days; an objective that is not a recursion in time lacks this and the next two
//   carryAt(x)                how much of the recursion's state lasts a day; or 1, if it cannot be run on some days alone
//   evaluateDays(point, a, b) the order SLOPES on the days from a up to b, as if there were no others; a may be below 0
//
// The value is a mean over observations, so that one tolerance suits every sample size.

import { curvatureOf, Descent, gradientOf, plan, xOf } from './bounded-step';
import { get, set } from './lanes';
import { BACKCAST_LENGTH } from './recursion';

export const SLOPES = 0;
/** A positive stand-in for the Hessian, which is safer far from the minimum. */
export const EXPECTED = 1;
export const EXACT = 2;

// How a descent ends. From KNOWN on, it was bound for the known minimum in that place.
const STOPPED = 0;
const CONVERGED = 1;
const KNOWN = 2;

/** Below this expected gain the Hessian is trusted. */
const NEAR = 5e-3;
/** Below this one the Hessian hardly changes over a step. */
const CHORD = 3e-6;
/** Below this one an earlier minimum's Hessian mostly serves for the second step too. */
const STALE_CHORD = 3e-7;
/** A change at either end of a window is followed for between so many times the recursion's memory. */
const LEAST_RUN_IN = 6.5;
const MOST_RUN_IN = 10.0;
/** Below this one a Newton step lands on the minimum to rounding, and need not be checked. */
export const LAST_STEP = 1e-9;
/** Values closer than this cannot be told apart. */
const ROUNDING = 1e-14;
/** A step across kinks is shortened only so often before a nearer one is planned, and so many are planned. */
const KINK_TRIES = 3;
const KINK_PLANS = 6;

export function copy(to: usize, from: usize, count: i32): void {
  for (let j = 0; j < count; j++) set(to, j, get(from, j));
}

/** Shortens the step to the target until it is lower by a fair share of `gain`, and then moves there. */
export function backtrack<T>(objective: T, descent: Descent, gain: f64, order: i32, tries: i32 = 30): bool {
  const size = descent.size;
  const point = descent.pointAt(0);
  const trial = descent.pointAt(1);
  for (let share = 1.0; tries > 0; tries--) {
    for (let j = 0; j < size; j++) {
      const from = get(xOf(point), j);
      set(xOf(trial), j, share == 1 ? get(descent.target, j) : from + share * (get(descent.target, j) - from));
    }
    objective.evaluate(trial, order);
    const rise = get(trial, 0) - get(point, 0);
    let check = rise;
    for (let j = 0; j < size; j++) check += get(gradientOf(trial, size), j) * get(xOf(trial), j);
    if (isFinite(check) && rise <= ROUNDING * (1 + abs(get(point, 0))) - 1e-4 * share * gain) {
      copy(point, trial, descent.pointLength);
      return true;
    }
    share *= min(0.5, max(0.2, isFinite(check) ? (0.5 * share * gain) / (rise + share * gain) : 0));
  }
  return false;
}

/** Whether a descent has entered the bowl of a known minimum: it heads there, and the fall that it expects is the one left. */
function isCaptured(descent: Descent, gain: f64, minimum: usize): bool {
  const size = descent.size;
  const left = get(descent.pointAt(0), 0) - get(minimum, 0);
  let distance = 0.0;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++)
      distance +=
        (get(descent.target, i) - get(xOf(minimum), i)) *
        get(curvatureOf(minimum, size), i * size + j) *
        (get(descent.target, j) - get(xOf(minimum), j));
  return abs(gain / 2 - left) < 0.15 * left && abs(distance) < 0.2 * left;
}

/** Ends at the target that was planned from `from`. */
function land(descent: Descent, from: usize, gain: f64): i32 {
  const size = descent.size;
  const point = descent.pointAt(0);
  set(point, 0, get(from, 0) - gain / 2);
  for (let i = 0; i < size; i++) {
    let slope = get(gradientOf(from, size), i);
    for (let j = 0; j < size; j++)
      slope += get(curvatureOf(point, size), i * size + j) * (get(descent.target, j) - get(xOf(from), j));
    set(gradientOf(point, size), i, slope);
  }
  copy(xOf(point), descent.target, size);
  return CONVERGED;
}

/** Plans from the value and the gradient at x, in the trial's buffers, with the present point's curvature. */
function planChord<T>(objective: T, descent: Descent, x: usize): f64 {
  const trial = descent.pointAt(1);
  copy(xOf(trial), x, descent.size);
  objective.evaluate(trial, SLOPES);
  return plan(descent, trial, curvatureOf(descent.pointAt(0), descent.size));
}

/** Each step on one Hessian shrinks the gain by about the same factor, which tells what the last one leaves. */
function isLastChord(descent: Descent, gain: f64, next: f64): bool {
  return next < LAST_STEP && next * next < descent.tolerance * gain;
}

function descend<T>(objective: T, descent: Descent, order: i32): i32 {
  const point = descent.pointAt(0);
  const trial = descent.pointAt(1);
  const curvature = curvatureOf(point, descent.size);
  const hasKinks = isDefined(objective.crossKinks) ? objective.hasKinks : false;
  for (let iterations = 0, failures = 0; isFinite(get(point, 0)); iterations++) {
    let gain = plan(descent, point, curvature);
    if (order == EXACT && !(descent.damping < 1e-3)) {
      // Where the function is not convex, the stand-in gives the better step.
      objective.evaluate(point, (order = EXPECTED));
      gain = plan(descent, point, curvature);
    }
    const isTrusted = order == EXACT && descent.damping == 0;
    let across = NaN;
    if (isDefined(objective.crossKinks))
      if (hasKinks && (gain < NEAR || failures > 0)) across = objective.crossKinks(descent, failures);
    if (across >= 0) gain = across;
    if (isTrusted && gain < LAST_STEP) return land(descent, point, gain);
    if (gain < descent.tolerance) return CONVERGED;
    if (iterations >= descent.maxIterations) break;
    for (let k = 0; isTrusted && k < descent.knownCount; k++)
      if (isCaptured(descent, gain, descent.pointAt(2 + k))) return KNOWN + k;
    if (isTrusted && gain < CHORD && objective.hasSlopes) {
      const next = planChord(objective, descent, descent.target);
      if (get(trial, 0) < get(point, 0) && isLastChord(descent, gain, next)) return land(descent, trial, next);
      plan(descent, point, curvature);
    }
    order = gain < NEAR ? EXACT : EXPECTED;
    const tries = hasKinks && gain < NEAR && failures < KINK_PLANS ? KINK_TRIES : 30;
    failures = backtrack(objective, descent, gain, order, tries) ? 0 : failures + 1;
    if (failures > (hasKinks ? KINK_PLANS : 0)) break;
    if (failures > 0) objective.evaluate(point, order);
  }
  return STOPPED;
}

/** Adds to the present point's gradient that of the sum over some days, times a sign. Gives their mean value. */
function addDays<T>(objective: T, descent: Descent, from: i32, to: i32, sign: f64): f64 {
  const size = descent.size;
  const trial = descent.pointAt(1);
  const gradient = gradientOf(descent.pointAt(0), size);
  objective.evaluateDays(trial, from, to);
  for (let j = 0; j < size; j++)
    set(gradient, j, get(gradient, j) + (sign * (to - from) * get(gradientOf(trial, size), j)) / objective.n);
  return get(trial, 0);
}

/**
 * A window that has moved since the present point was the minimum has changed its gradient only near its ends. Short
 * passes over each end, as it is and as it was, give that closely enough for a first step. Gives that step's gain, or NaN.
 */
function planFromEnds<T>(objective: T, descent: Descent): f64 {
  if (!isDefined(objective.evaluateDays)) return NaN;
  else {
    const size = descent.size;
    const point = descent.pointAt(0);
    const n = objective.n;
    const added = <i32>descent.addedDays;
    const dropped = <i32>descent.droppedDays;
    // The short passes may take half as many days as a whole one.
    const room = <f64>((n >> 1) - added - dropped) / (dropped > 0 ? 4 : 2);
    const memory = 1 / (1 - objective.carryAt(xOf(point)));
    if (added == 0 || !(room > max(LEAST_RUN_IN * memory, <f64>BACKCAST_LENGTH))) return NaN;
    const runIn = <i32>min(room, MOST_RUN_IN * memory);
    const head = max(runIn, BACKCAST_LENGTH);
    const gradient = gradientOf(point, size);
    for (let j = 0; j < size; j++) set(gradient, j, (get(gradient, j) * (n - added + dropped)) / n);
    copy(xOf(descent.pointAt(1)), xOf(point), size);
    const from = n - added - runIn;
    let check = addDays(objective, descent, from, n, 1) + addDays(objective, descent, from, n - added, -1);
    if (dropped > 0) check += addDays(objective, descent, 0, head, 1) + addDays(objective, descent, -dropped, head, -1);
    return isFinite(check) ? plan(descent, point, curvatureOf(point, size)) : NaN;
  }
}

/** From the minimum of a similar objective, whose curvature serves for the first step, and often for the second. */
function follow<T>(objective: T, descent: Descent): i32 {
  const point = descent.pointAt(0);
  const trial = descent.pointAt(1);
  let gain = objective.hasSlopes ? planFromEnds(objective, descent) : NaN;
  // The value at the earlier minimum, if it has been found.
  let before = NaN;
  if (objective.hasSlopes && !(gain < 30 * CHORD && descent.damping == 0)) {
    gain = planChord(objective, descent, xOf(point));
    before = get(trial, 0);
  }
  const steps = gain < NEAR && descent.damping == 0;
  if (steps && gain < STALE_CHORD) {
    const next = planChord(objective, descent, descent.target);
    descent.fall = (gain + next) / 2;
    if (isFinite(get(trial, 0)) && descent.damping == 0 && isLastChord(descent, gain, next))
      return land(descent, trial, next);
    if (!(next < gain)) copy(descent.target, xOf(point), descent.size);
  }
  copy(xOf(trial), xOf(point), descent.size);
  if (steps) copy(xOf(point), descent.target, descent.size);
  objective.evaluate(point, EXACT);
  if (steps && !(get(point, 0) <= (isNaN(before) ? f64.MAX_VALUE : before + ROUNDING))) {
    copy(xOf(point), xOf(trial), descent.size);
    objective.evaluate(point, EXACT);
  }
  if (isNaN(before)) before = get(point, 0) + (steps ? gain / 2 : 0);
  const ending = descend(objective, descent, EXACT);
  descent.fall = before - get(point, 0);
  return ending;
}

/** Descends from the present point's x, and leaves the minimum there. If `follows`, that point is an earlier minimum. */
export function minimise<T>(objective: T, descent: Descent, follows: bool): i32 {
  const point = descent.pointAt(0);
  for (let j = 0; j < descent.size; j++)
    set(xOf(point), j, min(get(descent.upper, j), max(get(descent.lower, j), get(xOf(point), j))));
  if (follows) return follow(objective, descent);
  descent.fall = 0;
  objective.evaluate(point, EXPECTED);
  return descend(objective, descent, EXPECTED);
}
