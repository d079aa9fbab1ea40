// Projected Gauss-Newton steps on the composite loss. The curvature is most of the cost of a point, so
// it is taken only where a step is planned from, and not at a rejected trial.

import { backtrack, BoundedStep, clamp, newPoint, type Point } from '../../numeric/newton.js';
import type { CompositeObjective } from './composite.js';

/** The expected gain below which a descent has converged. */
export const TOLERANCE = 1e-6;
/** After a step that expected less than this, the curvature has hardly changed. */
const SHORT_STEP = 1e-4;
/** Below this expected gain the step is taken unchecked, if the one before it was `NEAR`. */
const LAST_STEP = 1e-9;
const NEAR = 5e-3;

export interface CompositeMinimum {
  x: number[];
  value: number;
  converged: boolean;
}

/**
 * A minimiser that keeps its buffers from one start to the next. A `hasty` one judges convergence by the
 * curvature of the point before, and so on rare occasions stops a step early. One with a `tolerance` above the usual
 * always does, and takes its last step unchecked.
 */
export function compositeMinimiser(
  objective: CompositeObjective,
  maxIterations: number,
  hasty: boolean,
  tolerance: number,
): (start: readonly number[]) => CompositeMinimum {
  const isRough = tolerance > TOLERANCE;
  const step = new BoundedStep(objective.lower, objective.upper);
  let [point, trial] = [newPoint(objective.lower), newPoint(objective.lower)];
  const measure = (at: Point): void => objective.measure(at);

  const isClearlyMinimal = (): boolean => {
    const { curvature } = trial;
    if (objective.free(point).some((j) => curvature[j][j] === 0)) return false;
    const gain = step.plan({ ...point, curvature });
    return gain < 0.6 * tolerance && gain > 3 * LAST_STEP && step.damping === 0;
  };

  /** By the curvature of the point before. A parameter that was not free there is given the least of the others'. */
  const roughGain = (): number => {
    const { curvature } = trial;
    const least = Math.min(...curvature.map((row, j) => row[j] || Infinity));
    for (const j of objective.free(point)) curvature[j][j] ||= least;
    return step.plan({ ...point, curvature });
  };
  const landed = (gain: number): CompositeMinimum => ({
    x: step.target,
    value: point.value - gain / 2,
    converged: true,
  });

  return (start) => {
    point.x = clamp(start, objective);
    measure(point);
    let converged = false;
    for (let iterations = 0, lastGain = Infinity; Number.isFinite(point.value); iterations++) {
      if ((converged = hasty && lastGain < SHORT_STEP && isClearlyMinimal())) break;
      const left = isRough && iterations > 0 ? roughGain() : Infinity;
      if (left < tolerance) return landed(left);
      objective.curve(point);
      const gain = step.plan(point);
      if (gain < LAST_STEP && lastGain < NEAR && step.damping === 0) return landed(gain);
      converged = gain < tolerance;
      if (converged && isRough) return landed(gain);
      if (converged || iterations >= maxIterations || !backtrack(point, step.target, gain, trial, measure)) break;
      [point, trial, lastGain] = [trial, point, gain];
    }
    return { x: point.x.slice(), value: point.value, converged };
  };
}
