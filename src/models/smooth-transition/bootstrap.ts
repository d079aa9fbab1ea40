// The residual bootstrap: new series from the first stage's recursion, and every stage anew on each.

import { isRefusal } from '../../errors.js';
import { scope, Vector } from '../../kernel/memory.js';
import { resampleSieve } from '../../kernel/sieve.js';
import * as vector from '../../kernel/vector.js';
import { dot, type Rows, tabulate, transpose } from '../../numeric/linear.js';
import { Random } from '../../numeric/random.js';
import { mean } from '../../numeric/statistics.js';
import type { ReportRequest } from '../../contract/engine.js';
import { reachOf } from '../../estimation/regimes/transition.js';
import type { SmoothTransitionModel } from './model.js';
import { newSearches, refine, type Solution, solve, stateOf } from './stages.js';

/** The refits' grid. Its steps are small beside the spread of the estimates, and it is several times faster. */
const LOCATIONS = 10;
const SCALES = 4;

function covarianceOf(draws: Rows): Rows {
  const centred = transpose(draws).map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  return centred.map((a) => centred.map((b) => dot(a, b) / (draws.length - 1)));
}

/**
 * For each level, the covariance of its coefficients, location and scale, in the caller's units.
 * Null if a resampled series cannot be fitted.
 */
export function bootstrapCovariances(
  model: SmoothTransitionModel,
  solution: Solution,
  { seed, replications }: ReportRequest,
  maxIterations: number,
): Rows[] | null {
  const { variable, window, sample, first, levels } = solution;
  const residuals = vector.quotient(sample.y, first.fitted).read();
  const opening = window.returns.length - residuals.length;
  const tau = levels.map((level) => level.tau);
  const coarse: SmoothTransitionModel = {
    ...model,
    grid: [Math.min(model.grid[0], LOCATIONS), Math.min(model.grid[1], SCALES)],
  };
  // A third stage magnifies any error in the first, and takes most of the time anyway.
  const isRough = !model.recursion;
  const random = new Random(seed);
  const { sieve } = stateOf(model, solution);
  const reach = reachOf(variable);
  const lags = [variable !== 'exogenous' && 'mean' in variable ? 1 : reach, reach];
  // The opening returns and any exogenous series stay as they were.
  const drawn = Vector.from(window.returns);
  const source = variable === 'exogenous' && window.exogenous ? Vector.from(window.exogenous) : drawn;
  const draw = (): Rows =>
    scope(() => {
      for (let t = opening; t < drawn.length; t++) drawn.set(t, residuals[random.index(residuals.length)]);
      resampleSieve(sieve, model.transition, drawn, opening, source, lags);
      const returns = drawn.read();
      const resampled = solve(
        coarse,
        variable,
        { ...window, returns },
        newSearches(coarse, tau, isRough),
        maxIterations,
      );
      const refit = stateOf(model, refine(coarse, resampled, maxIterations));
      return refit.levels.map(({ coefficients, at }) => [...coefficients.flat(), at.location, at.scale]);
    });
  try {
    const draws = tabulate(replications, draw);
    return tau.map((_, i) => covarianceOf(draws.map((estimates) => estimates[i])));
  } catch (error) {
    if (isRefusal(error)) return null;
    throw error;
  }
}
