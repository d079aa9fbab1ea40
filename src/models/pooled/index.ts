// One quantile model for all assets: what is learnt from many, with only the level of the tails from each.

import { defineModel, makeKnown } from '../../contract/catalogue.js';
import type { Engine } from '../../contract/engine.js';
import { formatNumber, formatRate } from '../../contract/format.js';
import { finite } from '../../schema.js';
import { PooledEstimator, type PooledResults } from './estimator.js';
import { ahead, pathsFrom } from './horizon.js';
import { options, type PooledModel } from './model.js';
import { advance, type PooledState, predict, stateSchema, warningsOn } from './state.js';
import { train, type TrainingSeries } from './train.js';

export type { PooledModel, TrainingSeries };

/** Tells trained models apart in a report, and in a batch's results. */
function fingerprint(text: string): string {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) >>> 0;
  return hash.toString(36);
}

const engine: Engine<PooledModel, PooledState, PooledResults> = {
  kind: 'pooled',
  options,
  state: stateSchema,
  saved: { fit: { rangeShare: finite }, level: { factor: finite } },
  presentation: {
    trainedOn: ({ coefficients }) => (typeof coefficients === 'string' ? ['2002-01-03', '2026-07-10'] : undefined),
    levelNotes: ({ factor }) => [`${formatNumber(factor)} times the pooled quantile`],
    volatilityNotes: ({ rangeShare }) => [
      rangeShare > 0 ? `highs and lows were used on ${formatRate(rangeShare)} of days` : 'from closes alone',
    ],
  },
  label: ({ coefficients, tailDays }) =>
    typeof coefficients === 'string'
      ? undefined
      : `pooled(trained: ${fingerprint(JSON.stringify(coefficients))}${tailDays ? `, tailDays: ${tailDays}` : ''})`,
  inference: [],
  minimumLength: () => 40,
  usesRanges: () => true,
  open: (model, problem) => new PooledEstimator(model, problem),
  advance,
  predict,
  deviation: (state, _, tau) => predict(state, tau).sigma,
  forecastWarnings: warningsOn,
  simulates: () => false,
  ahead: (state, _, request) => ahead(state, request),
  paths: (state, _, request) => pathsFrom(state, request),
};

/**
 * A quantile model that was trained on many assets. It uses highs and lows where it is given `ranges`.
 *
 * @example
 * ```js
 * import { ewma, fit, forecast, pooled, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * const model = pooled();
 * console.log(forecast(fit(model, returns, { tau: 0.01 })).levels);
 * ```
 */
export const pooled = defineModel(engine);

/**
 * A pooled model trained on the caller's series of daily returns, as plain JSON. The same series and seed give the same
 * bits. It has one network for closes and one for ranges. Each is the mean of three networks with eight hidden units,
 * fitted by Adam (Kingma and Ba) with weight decay to the check loss at 1%, 2.5% and 5% in both tails. With under 5,000
 * days of ranges, the model uses closes alone. The growth of each tail is fitted afterwards, at the same levels, to
 * returns over 2 to 250 days.
 */
export function trainPooled(series: readonly TrainingSeries[], options: { seed?: number } = {}): PooledModel {
  makeKnown([pooled]);
  return train(series, options);
}
