import { defineModel } from '../../contract/catalogue.js';
import type { Engine } from '../../contract/engine.js';
import type { LikelihoodFields, MeanFields } from '../../contract/results.js';
import { readParams } from '../../estimation/estimates.js';
import { LIKELIHOOD_INFERENCE } from '../../estimation/likelihood/covariance.js';
import { criterionOf, type Innovations } from '../../estimation/likelihood/criteria.js';
import { LikelihoodEstimator } from '../../estimation/likelihood/estimator.js';
import {
  innovationsOption,
  likelihoodBounds,
  type Mean,
  meanModelOf,
  type MeanName,
  meanOption,
  type ShapeName,
  simulatedMean,
} from '../../estimation/likelihood/options.js';
import { minimumLength } from '../../estimation/power/options.js';
import { processWalker } from '../../estimation/process.js';
import { openScaleModel, scaleDynamics, type ScaleResults, type ScaleState } from '../../estimation/scale-model.js';
import { finite, number, oneOf, record } from '../../schema.js';
import { EGARCH_NAMES, egarchFamily } from './family.js';

export interface EgarchModel {
  kind: 'egarch';
  /** Default `'zero'`. */
  mean: Mean;
  /** Default `'empirical'`. */
  innovations: Innovations;
}

const options = record<EgarchModel>({ kind: oneOf('egarch'), mean: meanOption, innovations: innovationsOption });

const persistence = number('a number strictly between -1 and 1', (value) => Math.abs(value) < 1);

type EgarchResults = ScaleResults<MeanFields & LikelihoodFields, MeanName | ShapeName | (typeof EGARCH_NAMES)[number]>;

const engine: Engine<EgarchModel, ScaleState, EgarchResults> = {
  kind: 'egarch',
  ...scaleDynamics,
  options,
  inference: LIKELIHOOD_INFERENCE,
  bounds: (name, model) => (name === 'omega' || name === 'gamma' ? [null, null] : likelihoodBounds(name, model)),
  minimumLength: ({ mean }) => minimumLength(meanModelOf(mean).size + EGARCH_NAMES.length),
  open({ mean, innovations }, problem) {
    const parts = { mean: meanModelOf(mean), family: egarchFamily, criterion: criterionOf(innovations) };
    return openScaleModel(new LikelihoodEstimator(parts, problem), problem, innovations);
  },
  simulator(model, given) {
    const mean = meanModelOf(model.mean);
    const meanNames = mean.names('mu', 'ar', 'ma');
    const params = readParams(given, [...meanNames, ...EGARCH_NAMES], (name) =>
      name === 'beta' ? persistence : finite,
    );
    const { omega, alpha, gamma, beta } = params;
    return processWalker({
      mean: simulatedMean(mean, meanNames, params),
      scale: { kind: 'log', omega, alpha, gamma, beta, logVariance: omega / (1 - beta) },
    });
  },
};

/** Nelson's exponential GARCH(1,1). */
export const egarch = defineModel(engine);
