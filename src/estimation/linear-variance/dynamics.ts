// Carries forward a mean, and a variance that is linear in the squared errors.

import type { Engine, Walker } from '../../contract/engine.js';
import type { AnyModel, Params } from '../../contract/results.js';
import { dot, tabulate } from '../../numeric/linear.js';
import { finite, nonNegative, positive, record, type Schema } from '../../schema.js';
import { readParams } from '../estimates.js';
import { LIKELIHOOD_INFERENCE } from '../likelihood/covariance.js';
import { meanModelOf, simulatedMean } from '../likelihood/options.js';
import { minimumLength } from '../power/options.js';
import { type Arma, armaMean, armaSchema, remember } from '../process.js';
import { scalePrediction, type ScaleState, scaleStateSchema } from '../scale-model.js';
import type { LinearOptions } from './estimator.js';

/** `variance` is the next day's. */
export interface Variance {
  variance: number;
}

export type LinearState<S> = ScaleState<{ mean: Arma; scale: S }>;

/** Moves a scale on by one squared error. */
export type Step<S> = (scale: S, square: number) => void;

export function linearWalker<S extends Variance>(mean: Arma, scale: S, step: Step<S>): Walker {
  return {
    mean: () => armaMean(mean),
    sigma: () => Math.sqrt(scale.variance),
    advance(value) {
      const error = value - armaMean(mean);
      remember(mean.returns, value);
      remember(mean.errors, error);
      step(scale, error * error);
    },
    expectedVariances({ law, residuals = new Float64Array() }, horizon) {
      const meanSquare = law ? 1 : dot(residuals, residuals) / residuals.length;
      return tabulate(horizon, () => {
        const { variance } = scale;
        step(scale, meanSquare * variance);
        return variance;
      });
    },
  };
}

/** What the engines of such models share. `resting` starts a simulation from parameters with these `names`. */
export function linearDynamics<M extends AnyModel & LinearOptions, S extends Variance>(
  names: readonly string[],
  schema: Schema<S>,
  step: Step<S>,
  resting: (params: Params, model: M) => S,
): Pick<
  Engine<M, LinearState<S>>,
  'state' | 'inference' | 'minimumLength' | 'advance' | 'predict' | 'walker' | 'simulator'
> {
  const walker = ({ process }: LinearState<S>): Walker => linearWalker(process.mean, process.scale, step);
  return {
    state: scaleStateSchema(record<LinearState<S>['process']>({ mean: armaSchema, scale: schema })),
    inference: LIKELIHOOD_INFERENCE,
    minimumLength: ({ mean }) => minimumLength(meanModelOf(mean).size + names.length),
    advance: (state, value, day) => walker(state).advance(value, day),
    predict: ({ process, tails }) => scalePrediction(tails, armaMean(process.mean), Math.sqrt(process.scale.variance)),
    walker,
    simulator(model, given) {
      const mean = meanModelOf(model.mean);
      const meanNames = mean.names('mu', 'ar', 'ma');
      const params = readParams(given, [...meanNames, ...names], (name) =>
        name === 'omega' ? positive : names.includes(name) ? nonNegative : finite,
      );
      return linearWalker(simulatedMean(mean, meanNames, params), resting(params, model), step);
    },
  };
}
