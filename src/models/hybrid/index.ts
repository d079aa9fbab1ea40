// Hybrid quantile estimation for asymmetric power GARCH(1,1).

import { defineModel } from '../../contract/catalogue.js';
import { type Engine, type Prediction, sideOf } from '../../contract/engine.js';
import { readParams } from '../../estimation/estimates.js';
import { usualBounds } from '../../estimation/intervals.js';
import { processPersistence } from '../../estimation/persistence.js';
import { POWER_NAMES } from '../../estimation/power/inference.js';
import { exponent, minimumLength } from '../../estimation/power/options.js';
import { restingScale } from '../../estimation/power/simulator.js';
import {
  advanceProcess,
  nextSigma,
  powerProcessSchema,
  processWalker,
  raise,
  zeroMean,
} from '../../estimation/process.js';
import { sum } from '../../numeric/linear.js';
import { boolean, finite, list, nonNegative, oneOf, optional, positive, record } from '../../schema.js';
import { HybridEstimator, type HybridLevel, type HybridModel, type HybridState } from './estimator.js';
import { type HybridResults, presentation, saved } from './results.js';

export type { HybridModel };

const options = record<HybridModel>({
  kind: oneOf('hybrid'),
  delta: optional(exponent, 2),
  r: optional(exponent, 1),
  asymmetric: optional(boolean, true),
  constrained: optional(boolean, true),
});

const engine: Engine<HybridModel, HybridState, HybridResults> = {
  kind: 'hybrid',
  saved,
  presentation,
  options,
  state: record<HybridState>({
    process: powerProcessSchema,
    levels: list(record<HybridLevel>({ coefficients: list(finite, 4, 4), excess: nonNegative })),
  }),
  inference: ['sandwich'],
  bounds(name, { constrained }, level) {
    if (!level) return usualBounds(name);
    const sign = constrained ? Math.sign(sum(Object.values(level.params))) || sideOf(level.tau) : 0;
    return [sign > 0 ? 0 : null, sign < 0 ? 0 : null];
  },
  minimumLength: () => minimumLength(POWER_NAMES.length),
  open: (model, problem) => new HybridEstimator(model, problem),
  advance: ({ process }, value) => advanceProcess(process, value),
  predict({ process, levels }, tau) {
    const { delta, plus, minus, levels: past } = process.scale;
    const sigma = nextSigma(process);
    const prediction: Prediction = { quantiles: [], shortfalls: [], sigma };
    for (let i = 0; i < levels.length; i++) {
      const { coefficients: c, excess } = levels[i];
      const quantile = raise(c[0] + c[1] * plus[0] + c[2] * minus[0] + c[3] * past[0], 1 / delta);
      prediction.quantiles.push(quantile);
      prediction.shortfalls.push(quantile + sideOf(tau[i]) * sigma * excess);
    }
    return prediction;
  },
  persistence: processPersistence,
  walker: ({ process }) => processWalker(process),
  simulator({ delta }, params) {
    const { omega, alphaPlus, alphaMinus, beta } = readParams(params, POWER_NAMES, (name) =>
      name === 'omega' ? positive : nonNegative,
    );
    const scale = restingScale({ delta, omega, alphaPlus: [alphaPlus], alphaMinus: [alphaMinus], beta: [beta] });
    return processWalker({ mean: zeroMean(), scale });
  },
};

/**
 * Power GARCH by quasi-likelihood, then a quantile regression on its regressors, weighted by 1 / h.
 *
 * The shortfall is the quantile plus sigma times the mean excess of the residuals.
 *
 * @example
 * ```js
 * import { ewma, fit, hybrid, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * console.log(fit(hybrid(), returns, { tau: 0.01 }).levels[0].params);
 * ```
 */
export const hybrid = defineModel(engine);
