// Forecasts of the return summed over several days, by simulating the fitted recursion.

import type { Engine, HorizonRequest, Prediction, Walker } from '../contract/engine.js';
import type { AnyModel, InnovationSource } from '../contract/results.js';
import { QuantailError } from '../errors.js';
import { scope, Vector } from '../kernel/memory.js';
import { empiricalTail } from '../kernel/vector.js';
import { Distribution } from '../numeric/laws.js';
import { filled } from '../numeric/linear.js';
import { Random } from '../numeric/random.js';
import { outOfRange } from './estimates.js';

/** A copy of a state that can be advanced. Its Float64Arrays are never changed, so they are shared. */
export function copyState<S>(state: S): S {
  if (typeof state !== 'object' || state === null || state instanceof Float64Array) return state;
  if (Array.isArray(state)) return state.map(copyState) as S;
  const copy = { ...state };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyState(copy[key]);
  return copy;
}

/** Innovations come from the fitted law, or else are resampled from the residuals. */
export function simulateAhead(
  start: () => Walker,
  { law, residuals = new Float64Array() }: InnovationSource,
  { tau, horizon, paths, seed }: HorizonRequest,
): Prediction {
  const random = new Random(seed);
  const distribution = law && new Distribution(law);
  const sums = new Float64Array(paths);
  const variances = filled(horizon);
  for (let path = 0; path < paths; path++) {
    const walker = start();
    for (let day = 0; day < horizon; day++) {
      const sigma = walker.sigma();
      const value =
        walker.mean() + sigma * (distribution ? distribution.draw(random) : residuals[random.index(residuals.length)]);
      sums[path] += value;
      variances[day] += (sigma * sigma) / paths;
      walker.advance(value, 0);
    }
    if (!Number.isFinite(sums[path] + variances[horizon - 1])) throw outOfRange();
  }
  const tails = scope(() => {
    const resident = Vector.from(sums);
    return tau.map((level) => empiricalTail(resident, level));
  });
  return {
    quantiles: tails.map(({ quantile }) => quantile),
    shortfalls: tails.map(({ shortfall }) => shortfall),
    variances,
  };
}

export function predictAhead(
  engine: Engine,
  model: AnyModel,
  state: unknown,
  source: InnovationSource,
  request: HorizonRequest,
): Prediction {
  if (engine.ahead) return engine.ahead(model, state, source, request);
  const { walker } = engine;
  if (!walker || engine.needsExogenous?.(model)) {
    const cause = walker
      ? 'needs future values of its exogenous variable'
      : 'models only the next quantile and defines no path';
    throw new QuantailError(
      'UNSUPPORTED',
      `This ${model.kind} model ${cause}, so it cannot forecast a horizon above 1. Use garch or hybrid.`,
    );
  }
  const prediction = simulateAhead(() => walker(copyState(state)), source, request);
  const exact = walker(copyState(state)).expectedVariances?.(source, request.horizon);
  return { ...prediction, variances: exact ?? prediction.variances, sigma: walker(state).sigma() };
}
