import type { Engine, Prediction } from '../contract/engine.js';
import { outOfRange } from './estimates.js';

/** The next day's prediction from a state, which must be finite. */
export function predict(engine: Engine, state: unknown, tau: readonly number[]): Prediction {
  const prediction = engine.predict(state, tau);
  for (let i = 0; i < tau.length; i++) {
    if (!Number.isFinite(prediction.quantiles[i] + prediction.shortfalls[i])) throw outOfRange();
  }
  return prediction;
}
