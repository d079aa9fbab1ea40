// Lets a test run every model, those that use other series too.

import { usesExogenous } from '../../src/estimation/exogenous.js';
import * as library from '../../src/index.js';
import { Random } from '../../src/numeric/random.js';
import { engineOf } from '../../src/verbs/catalogue.js';

/** A noisy variance of the returns up to each day. It is positive, and scales with their square. */
export function noisyVariance(returns, seed = 1) {
  const random = new Random(seed);
  // Leading zeros have no scale of their own, so they alone borrow from a later day.
  let variance = (returns.find((value) => value !== 0) ?? 1) ** 2;
  return Float64Array.from(returns, (value) => {
    variance += 0.3 * (value ** 2 - variance);
    return variance * Math.exp(0.2 * random.normal());
  });
}

/** The option that gives a model the other series that it uses, if any, for these returns or a part of them. */
export function inputsFor(model, returns, from = 0, to = returns.length) {
  const engine = engineOf(model);
  if (!returns.slice || !usesExogenous(engine, model)) return {};
  const names = [...(engine.needsExogenous?.(model) ? ['exogenous'] : []), ...(engine.regressors?.(model) ?? [])];
  return {
    exogenous: Object.fromEntries(names.map((name, i) => [name, noisyVariance(returns, i + 1).slice(from, to)])),
  };
}

const supplied = (verb) => (model, returns, options) =>
  verb(model, returns, { ...inputsFor(model, returns), ...options });

export const fit = supplied(library.fit);
export const backtest = supplied(library.backtest);
