// Quantile regression for ARMA-AGARCH.

import { defineModel } from '../../contract/catalogue.js';
import { type Engine, sideOf } from '../../contract/engine.js';
import { MAX_ORDER, MeanModel } from '../../estimation/arma.js';
import { readParams } from '../../estimation/estimates.js';
import { usualBounds } from '../../estimation/intervals.js';
import { order, simulatedMean } from '../../estimation/likelihood/options.js';
import { processPersistence } from '../../estimation/persistence.js';
import { minimumLength } from '../../estimation/power/options.js';
import { powerCoefficients } from '../../estimation/power/path.js';
import { restingScale } from '../../estimation/power/simulator.js';
import { advanceProcess, nextMean, nextSigma, powerProcessSchema, processWalker } from '../../estimation/process.js';
import { boolean, finite, integer, list, nonNegative, oneOf, optional, positive, record } from '../../schema.js';
import { scaleNames } from './curve.js';
import {
  LocationScaleEstimator,
  type LocationScaleLevel,
  type LocationScaleModel,
  type LocationScaleState,
  shapeOf,
} from './estimator.js';
import { type LocationScaleResults, presentation, saved } from './results.js';

export type { LocationScaleModel };

const options = record<LocationScaleModel>({
  kind: oneOf('locationScale'),
  ar: optional(order, 1),
  ma: optional(order, 0),
  p: optional(order, 1),
  q: optional(integer(1, MAX_ORDER), 1),
  asymmetric: optional(boolean, true),
});

const engine: Engine<LocationScaleModel, LocationScaleState, LocationScaleResults> = {
  kind: 'locationScale',
  saved,
  presentation,
  options,
  state: record<LocationScaleState>({
    process: powerProcessSchema,
    levels: list(record<LocationScaleLevel>({ process: powerProcessSchema, sign: oneOf(-1, 1), excess: nonNegative })),
  }),
  inference: ['sandwich'],
  bounds: (name, model) => (new MeanModel(model).isRoot(name) ? [-1, 1] : usualBounds(name)),
  minimumLength: (model) => minimumLength(2 + model.ar + model.ma + scaleNames(shapeOf(model)).length),
  open: (model, problem) => new LocationScaleEstimator(model, problem),
  advance(state, value) {
    for (const { process } of [state, ...state.levels]) advanceProcess(process, value);
  },
  predict({ process, levels }, tau) {
    const sizes = levels.map((level) => nextSigma(level.process));
    const quantiles = levels.map((level, i) => nextMean(level.process) + level.sign * sizes[i]);
    const shortfalls = levels.map(({ excess }, i) => quantiles[i] + sideOf(tau[i]) * sizes[i] * excess);
    return { quantiles, shortfalls, mean: nextMean(process), sigma: nextSigma(process) };
  },
  persistence: processPersistence,
  walker: ({ process }) => processWalker(process),
  simulator(model, given) {
    const mean = new MeanModel(model);
    const meanNames = mean.names('phi0', 'phi', 'psi');
    const names = scaleNames(shapeOf(model));
    const params = readParams({ omega: 1, ...given }, [...meanNames, 'omega', ...names], (name) =>
      meanNames.includes(name) ? finite : name === 'omega' ? positive : nonNegative,
    );
    const x = [params.omega, ...names.map((name) => params[name] * (name.startsWith('gamma') ? params.omega : 1))];
    return processWalker({
      mean: simulatedMean(mean, meanNames, params),
      scale: restingScale(powerCoefficients(shapeOf(model), x)),
    });
  },
};

/**
 * An ARMA mean and an asymmetric GARCH scale, fitted together by the check loss at each level.
 *
 * `volatility` is the Gaussian QMLE, whose `omega` is the variance of e / h; `simulate` takes its parameters. The
 * shortfall is the quantile plus |xi| h times the sample's mean excess in that unit.
 *
 * @example
 * ```js
 * import { ewma, fit, locationScale, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * console.log(fit(locationScale({ ar: 1 }), returns, { tau: 0.05 }).levels[0].params);
 * ```
 */
export const locationScale = defineModel(engine);
