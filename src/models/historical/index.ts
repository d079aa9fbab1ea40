// Historical simulation: tomorrow's quantile is that of the last `window` returns.

import { defineModel } from '../../contract/catalogue.js';
import type { Engine, Estimator, Problem } from '../../contract/engine.js';
import type { ResultTypes } from '../../contract/results.js';
import { noEstimates, padded } from '../../estimation/estimates.js';
import { pathsInBatches } from '../../estimation/horizon.js';
import { scope, Vector } from '../../kernel/memory.js';
import { powerPaths } from '../../kernel/power-paths.js';
import { checkLoss, empiricalTail, rollingQuantile } from '../../kernel/vector.js';
import { floats, integer, oneOf, optional, record } from '../../schema.js';

/** The model that `historical` specifies. */
export interface HistoricalModel {
  kind: 'historical';
  /** How many past returns. Default 250. */
  window: number;
}

interface HistoricalState {
  /** Oldest first. States may share it, so it is replaced and never changed. */
  returns: Float64Array;
}

const options = record<HistoricalModel>({ kind: oneOf('historical'), window: optional(integer(20, 100_000), 250) });

function open({ window }: HistoricalModel, problem: Problem): Estimator<HistoricalState, HistoricalResults> {
  let sample = problem.returns;
  return {
    estimate(from, to) {
      sample = problem.returns.subarray(from, to);
      return { state: { returns: sample.slice(-window) }, converged: true };
    },
    report({ warnings }) {
      const returns = Vector.from(sample);
      const scored = returns.slice(window);
      if (scored.length === 0) {
        warnings.push({
          code: 'FEW_TAIL_OBSERVATIONS',
          message: `All ${window} returns are in the window, so none has a quantile and the score ('loss') is null.`,
        });
      }
      const levels = problem.tau.map((tau) => {
        const quantiles = rollingQuantile(returns, window, tau);
        return {
          tau,
          ...noEstimates(),
          loss: scored.length > 0 ? checkLoss(scored, quantiles, tau) : null,
          quantiles: padded(quantiles, sample.length),
        };
      });
      return { levels };
    },
  };
}

interface HistoricalResults extends ResultTypes {
  volatility: undefined;
  levelParams: never;
}

/** A process whose returns are its draws. */
const UNIT_SCALE = { mu: 0, omega: 1, alphaPlus: 0, alphaMinus: 0, beta: 0, delta: 2, level: 1 };

const engine: Engine<HistoricalModel, HistoricalState, HistoricalResults> = {
  kind: 'historical',
  options,
  state: record<HistoricalState>({ returns: floats }),
  inference: [],
  minimumLength: ({ window }) => window,
  longestMemory: ({ window }) => window,
  open,
  advance(state, value) {
    state.returns = state.returns.slice().copyWithin(0, 1).fill(value, -1);
  },
  // Days are drawn from the window independently.
  paths: ({ returns }, _, request) => ({
    totals: pathsInBatches(request, returns, (...buffers) => powerPaths(UNIT_SCALE, ...buffers)).totals,
  }),
  predict: ({ returns }, tau) =>
    scope(() => {
      const window = Vector.from(returns);
      const tails = tau.map((level) => empiricalTail(window, level));
      return { quantiles: tails.map(({ quantile }) => quantile), shortfalls: tails.map(({ shortfall }) => shortfall) };
    }),
};

/**
 * The empirical quantile of a moving window.
 *
 * @example
 * ```js
 * import { ewma, fit, forecast, historical, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * console.log(forecast(fit(historical({ window: 500 }), returns, { tau: 0.01 })).levels);
 * ```
 */
export const historical = defineModel(engine);
