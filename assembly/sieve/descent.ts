// Projected Gauss-Newton steps on the composite loss. The curvature is most of the cost of a point, so
// it is taken only where a step is planned from, and not at a rejected trial.

import { curvatureOf, Descent, gradientOf, plan, xOf } from '../bounded-step';
import { get, set } from '../lanes';
import { Sieve } from './layout';
import { curve, isFree, measure } from './objective';

/** After a step that expected less than this, the curvature has hardly changed. */
const SHORT_STEP = 1e-4;
/** Below this expected gain the step is taken unchecked, if the one before it was `NEAR`. */
const LAST_STEP = 1e-9;
const NEAR = 5e-3;
/** Values closer than this cannot be told apart. */
const ROUNDING = 1e-14;

/** Shortens the step to the target until the loss is lower by a fair share of `gain`, and moves the point there. */
function backtrack(sieve: Sieve, descent: Descent, gain: f64): bool {
  const size = descent.size;
  const point = descent.pointAt(0);
  const trial = descent.pointAt(1);
  for (let share = 1.0, tries = 0; tries < 30; tries++) {
    for (let j = 0; j < size; j++) {
      const from = get(xOf(point), j);
      set(xOf(trial), j, share == 1 ? get(descent.target, j) : from + share * (get(descent.target, j) - from));
    }
    measure(sieve, trial);
    const rise = get(trial, 0) - get(point, 0);
    let check = rise;
    for (let j = 0; j < size; j++) check += get(gradientOf(trial, size), j) * get(xOf(trial), j);
    if (isFinite(check) && rise <= ROUNDING * (1 + abs(get(point, 0))) - 1e-4 * share * gain) {
      memory.copy(point, trial, 8 * (1 + 2 * size));
      return true;
    }
    share *= isFinite(check) ? min(0.5, max(0.2, (0.5 * share * gain) / (rise + share * gain))) : 0.2;
  }
  return false;
}

/** Gives each free parameter that has no curvature the least of the others'. True if there was none. */
function completeDiagonal(descent: Descent, curvature: usize): bool {
  const size = descent.size;
  let least = Infinity;
  let wasComplete = true;
  for (let j = 0; j < size; j++) if (get(curvature, j * size + j) > 0) least = min(least, get(curvature, j * size + j));
  for (let j = 0; j < size; j++) {
    if (get(curvature, j * size + j) != 0 || !isFree(descent, descent.pointAt(0), j)) continue;
    set(curvature, j * size + j, least);
    wasComplete = false;
  }
  return wasComplete;
}

/** Takes the planned step unchecked. */
function land(descent: Descent, gain: f64): bool {
  const point = descent.pointAt(0);
  memory.copy(xOf(point), descent.target, 8 * descent.size);
  set(point, 0, get(point, 0) - gain / 2);
  return true;
}

/**
 * Moves the present point of a descent, which is within its bounds, to a minimum. True if it converged.
 * A `hasty` descent judges convergence by the curvature of the point before, and so on rare occasions stops a step
 * early. One in single precision always does, and takes its last step unchecked.
 */
export function minimiseSieve(buffer: usize, descentBuffer: usize, hasty: bool): bool {
  const sieve = changetype<Sieve>(buffer);
  const descent = changetype<Descent>(descentBuffer);
  const tolerance = descent.tolerance;
  const isRough = sieve.isSingle;
  const point = descent.pointAt(0);
  const curvature = curvatureOf(point, descent.size);
  measure(sieve, point);
  for (let iterations = 0, lastGain = Infinity; isFinite(get(point, 0)); iterations++) {
    if (isRough ? iterations > 0 : hasty && lastGain < SHORT_STEP) {
      const isSound = completeDiagonal(descent, curvature);
      const left = plan(descent, point, curvature);
      if (isRough && left < tolerance) return land(descent, left);
      if (isSound && left < 0.6 * tolerance && left > 3 * LAST_STEP && descent.damping == 0) return true;
    }
    curve(sieve, descent, point, curvature);
    const gain = plan(descent, point, curvature);
    if (gain < LAST_STEP && lastGain < NEAR && descent.damping == 0) return land(descent, gain);
    if (gain < tolerance) return !isRough || land(descent, gain);
    if (iterations >= descent.maxIterations || !backtrack(sieve, descent, gain)) break;
    lastGain = gain;
  }
  return false;
}
