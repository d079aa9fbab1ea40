import { defineModel } from '../../contract/catalogue.js';
import type { Engine, Walker } from '../../contract/engine.js';
import { formatNumber } from '../../contract/format.js';
import type { LikelihoodFields, MeanFields, Params } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { copyState, walkPaths } from '../../estimation/horizon.js';
import {
  innovationsOption,
  likelihoodBounds,
  type MeanName,
  meanOption,
  type ShapeName,
} from '../../estimation/likelihood/options.js';
import { linearDynamics, type LinearState, linearWalker } from '../../estimation/linear-variance/dynamics.js';
import { LinearEstimator, type LinearOptions } from '../../estimation/linear-variance/estimator.js';
import { openScaleModel, type ScaleResults } from '../../estimation/scale-model.js';
import { fractionalWeights } from '../../kernel/fractional.js';
import { scope } from '../../kernel/memory.js';
import { dot, filled, tabulate } from '../../numeric/linear.js';
import { finite, floats, integer, list, oneOf, optional, positive, record } from '../../schema.js';
import { FIGARCH_NAMES, fractionalFilter, type FractionalScale } from './filter.js';

/** The model that `figarch` specifies. */
export interface FigarchModel extends LinearOptions {
  kind: 'figarch';
  /** How many past days the variance looks at, from 10 to 10,000. Default 1000. */
  truncation: number;
}

type FigarchResults = ScaleResults<
  MeanFields & LikelihoodFields,
  MeanName | ShapeName | (typeof FIGARCH_NAMES)[number]
>;

function step(scale: FractionalScale, square: number): void {
  scale.squares.shift();
  scale.squares.push(square);
  scale.variance = scale.constant + dot(scale.weights, scale.squares);
}

/** At the mean variance, which truncation makes finite. Where the weights all but sum to 1, at 1,000 times the constant. */
function resting({ omega, phi, d, beta }: Params, { truncation }: FigarchModel): FractionalScale {
  const weights = scope(() => fractionalWeights(phi, d, beta, truncation).column(0).read());
  if (d > 1 || beta >= 1 || weights.some((weight) => weight < -1e-15)) {
    throw new QuantailError(
      'INVALID_OPTION',
      'params must keep the variance positive, as d <= 1, phi <= (1 - d) / 2 and beta <= d + phi do, with beta below 1.',
    );
  }
  const constant = omega / (1 - beta);
  const total = dot(weights, filled(truncation, 1));
  const level = constant / Math.max(1 - total, 1e-3);
  return { constant, weights, squares: filled(truncation, level), variance: constant + total * level };
}

const engine: Engine<FigarchModel, LinearState<FractionalScale>, FigarchResults> = {
  kind: 'figarch',
  ...linearDynamics(
    FIGARCH_NAMES,
    record<FractionalScale>({ constant: positive, weights: floats, squares: list(finite), variance: positive }),
    step,
    resting,
  ),
  options: record<FigarchModel>({
    kind: oneOf('figarch'),
    truncation: optional(integer(10, 10_000), 1000),
    mean: meanOption,
    innovations: innovationsOption,
  }),
  maximumLength: () => 1_000_000,
  bounds: (name, model) => (name === 'phi' || name === 'd' ? [0, 1] : likelihoodBounds(name, model)),
  presentation: {
    volatilityNotes: ({ volatility, model }) => [
      `no half-life: a shock's weight decays hyperbolically, as lag^-${formatNumber(1 + (volatility?.params.d ?? 0))}, for ${model.truncation} days`,
    ],
  },
  open: (model, problem) =>
    openScaleModel(new LinearEstimator(fractionalFilter(model.truncation), model, problem), problem, model.innovations),

  // What the past adds to each coming day is the same on every path, so a path sums its own squares alone.
  paths({ process: { mean, scale } }, source, request) {
    const { weights, variance } = scale;
    const quiet = { ...scale, squares: scale.squares.slice() };
    const fromPast = tabulate(request.horizon, () => (step(quiet, 0), quiet.variance));
    const squares = new Float64Array(request.horizon);
    const stepAhead = (path: { variance: number; day: number }, square: number): void => {
      let total = fromPast[path.day];
      squares[path.day] = square;
      for (let t = path.day++, j = weights.length - 1; t >= 0 && j >= 0;) total += weights[j--] * squares[t--];
      path.variance = total;
    };
    const remembers = mean.ar.length + mean.ma.length > 0;
    const start = (): Walker => linearWalker(remembers ? copyState(mean) : mean, { variance, day: 0 }, stepAhead);
    return walkPaths(start, source, request);
  },
};

/** Baillie, Bollerslev and Mikkelsen's fractionally integrated GARCH(1,d,1). */
export const figarch = defineModel(engine);
