// Power GARCH of any orders, by quasi-likelihood with filtered historical simulation, or by maximum
// likelihood.

import { defineModel } from '../../contract/catalogue.js';
import type { Engine } from '../../contract/engine.js';
import { QuantailError } from '../../errors.js';
import { MAX_ORDER } from '../../estimation/arma.js';
import { readParams } from '../../estimation/estimates.js';
import { LIKELIHOOD_INFERENCE } from '../../estimation/likelihood/covariance.js';
import {
  innovationsOption,
  likelihoodBounds,
  meanModelOf,
  type MeanName,
  meanOption,
  order,
  type ShapeName,
  simulatedMean,
} from '../../estimation/likelihood/options.js';
import { powerNames } from '../../estimation/power/family.js';
import { exponent, minimumLength } from '../../estimation/power/options.js';
import { powerCoefficients } from '../../estimation/power/path.js';
import { restingScale } from '../../estimation/power/simulator.js';
import { processWalker } from '../../estimation/process.js';
import { openScaleModel, scaleDynamics, type ScaleResults, type ScaleState } from '../../estimation/scale-model.js';
import {
  boolean,
  either,
  finite,
  integer,
  nonNegative,
  oneOf,
  optional,
  positive,
  record,
  refined,
} from '../../schema.js';
import { garchEstimator, type GarchModel, type GarchVolatility, isQuasi, shapeOf } from './estimator.js';

export type { GarchModel };

const options = refined(
  record<GarchModel>({
    kind: oneOf('garch'),
    delta: optional(either<[number, 'estimate']>(exponent, oneOf('estimate')), 2),
    r: optional(exponent, 2),
    asymmetric: optional(boolean, true),
    p: optional(integer(1, MAX_ORDER), 1),
    q: optional(order, 1),
    mean: meanOption,
    innovations: innovationsOption,
    start: optional(oneOf('backcast', 'sample'), 'backcast'),
  }),
  (model, path) => {
    if (model.r === 2 || isQuasi(model)) return;
    throw new QuantailError(
      'INVALID_OPTION',
      `${path}.r sets a quasi-likelihood, so it cannot go with '${model.innovations}' innovations. Leave one out.`,
    );
  },
);

type GarchResults = ScaleResults<
  GarchVolatility,
  MeanName | ShapeName | 'omega' | 'alpha' | 'alphaPlus' | 'alphaMinus' | 'beta' | 'delta'
>;

const engine: Engine<GarchModel, ScaleState, GarchResults> = {
  kind: 'garch',
  ...scaleDynamics,
  options,
  inference: LIKELIHOOD_INFERENCE,
  bounds: likelihoodBounds,
  minimumLength: ({ mean, p, q, asymmetric }) =>
    minimumLength(meanModelOf(mean).size + 1 + p * (asymmetric ? 2 : 1) + q),
  open: (model, problem) => openScaleModel(garchEstimator(model, problem), problem, model.innovations),
  simulator(model, given) {
    const mean = meanModelOf(model.mean);
    const meanNames = mean.names('mu', 'ar', 'ma');
    const names = powerNames(shapeOf(model));
    const params = readParams(given, [...meanNames, ...names], (name) =>
      meanNames.includes(name) ? finite : name === 'omega' ? positive : name === 'delta' ? exponent : nonNegative,
    );
    const scale = restingScale(
      powerCoefficients(
        shapeOf(model),
        names.map((name) => params[name]),
      ),
    );
    return processWalker({ mean: simulatedMean(mean, meanNames, params), scale });
  },
};

/** GARCH, GJR, threshold and asymmetric power models. As it comes, GJR with filtered historical simulation. */
export const garch = defineModel(engine);
