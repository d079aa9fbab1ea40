import { type FitOptions, fitWith } from '../estimation/fit.js';
import { engineOf, type Model, modelSchema } from './catalogue.js';
import type { Fit, Kind, Of } from './fit-types.js';

/** Estimates a model on a series of returns, oldest first, in any unit. */
export function fit<K extends Kind = Kind>(
  model: Model & { kind: K },
  returns: ArrayLike<number>,
  options: FitOptions = {},
): Fit<Of<K>> {
  const checked = modelSchema.read(model, 'model');
  return fitWith(engineOf(checked), checked, returns, options) as Fit<Of<K>>;
}
