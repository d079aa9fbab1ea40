import { defineModel } from '../../contract/catalogue.js';
import type { Engine } from '../../contract/engine.js';
import { QuantailError } from '../../errors.js';
import { readParams } from '../../estimation/estimates.js';
import { LIKELIHOOD_INFERENCE } from '../../estimation/likelihood/covariance.js';
import {
  likelihoodBounds,
  meanModelOf,
  type MeanName,
  type ShapeName,
  simulatedMean,
} from '../../estimation/likelihood/options.js';
import { minimumLength } from '../../estimation/power/options.js';
import { armaMean } from '../../estimation/process.js';
import {
  openScaleModel,
  scalePrediction,
  type ScaleResults,
  type ScaleState,
  scaleStateSchema,
} from '../../estimation/scale-model.js';
import { filled, sum } from '../../numeric/linear.js';
import { finite, nonNegative } from '../../schema.js';
import { realizedEstimator, type RealizedFields, zerosWarning } from './estimator.js';
import { coefficientsOf, type MEASUREMENT_NAMES, namesOf, options, type RealizedGarchModel } from './options.js';
import { advance, largestRoot, processSchema, type RealizedProcess, sigmaOf, walkerOf } from './process.js';

export type { RealizedGarchModel } from './options.js';

type State = ScaleState<RealizedProcess>;
type Results = ScaleResults<
  RealizedFields,
  MeanName | ShapeName | 'omega' | `${'gamma' | 'beta'}${'' | 1 | 2}` | (typeof MEASUREMENT_NAMES)[number]
>;

const engine: Engine<RealizedGarchModel, State, Results> = {
  kind: 'realizedGarch',
  options,
  state: scaleStateSchema(processSchema),
  saved: { volatility: { jointLogLikelihood: finite } },
  presentation: {
    figures: ({ volatility }) => ({ 'joint log-likelihood': volatility?.jointLogLikelihood }),
    volatilityNotes({ state }) {
      const { zeros } = (state.filter as State).process;
      return [
        'The fit maximises the joint log-likelihood. The log-likelihood, AIC and BIC are of the returns alone.',
        ...(zeros > 0 ? [zerosWarning(zeros).message] : []),
      ];
    },
  },
  inference: LIKELIHOOD_INFERENCE,
  bounds(name, model) {
    if (name === 'phi' || name === 'sigmaU') return [0, null];
    return /^(omega|gamma|beta\d)/.test(name) ? [null, null] : likelihoodBounds(name, model);
  },
  minimumLength: (model) => minimumLength(meanModelOf(model.mean).size + namesOf(model).length),
  needsExogenous: ({ measure }) => measure === undefined,
  regressors: ({ measure }) => (measure === undefined ? [] : [measure]),
  driven: () => undefined,
  open: (model, problem) => openScaleModel(realizedEstimator(model, problem), problem, model.innovations),
  advance: ({ process }, value, day) => advance(process, value, day),
  predict: ({ process, tails }) => scalePrediction(tails, armaMean(process.mean), sigmaOf(process)),
  // The lags' weights may differ in sign, so the root stands for them.
  persistence: ({ process }) => [largestRoot(process)],
  walker: ({ process }) => walkerOf(process),
  simulator(model, given) {
    const mean = meanModelOf(model.mean);
    const [meanNames, names] = [mean.names('mu', 'ar', 'ma'), namesOf(model)];
    const params = readParams(given, [...meanNames, ...names], (name) => (name === 'sigmaU' ? nonNegative : finite));
    const coefficients = coefficientsOf(
      model,
      names.map((name) => params[name]),
    );
    if (largestRoot(coefficients) >= 1)
      throw new QuantailError('INVALID_OPTION', 'params must give the log variance a persistence below 1.');
    const { omega, xi, phi } = params;
    const news = sum(coefficients.gamma);
    const longRun = (omega + news * xi) / (1 - sum(coefficients.beta) - phi * news);
    const first = model.start === 'estimate' ? params.firstLogVariance : longRun;
    return walkerOf({
      ...coefficients,
      mean: simulatedMean(mean, meanNames, params),
      logVariances: filled(model.q, first),
      logMeasures: filled(model.p, xi + phi * first),
      measure: model.measure,
      days: 0,
      zeros: 0,
    });
  },
};

/**
 * Hansen, Huang and Shek's log-linear realised GARCH. It takes each day's realised variance as `exogenous`. Its reported
 * persistence is the largest root of the log variance's recursion, which with one lag is `beta + phi gamma`. Over several
 * days, paths draw their own measures, with the innovation limited to the largest that the fit saw; `simulate` has no
 * such limit. After `update`, `summary` counts the measures of 0.
 */
export const realizedGarch = defineModel(engine);
