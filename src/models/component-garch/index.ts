import { defineModel } from '../../contract/catalogue.js';
import type { Engine, Problem, ReportRequest } from '../../contract/engine.js';
import { formatNumber } from '../../contract/format.js';
import type { Estimates, Interval, Intervals, LikelihoodFields, MeanFields, Params } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { waldIntervals } from '../../estimation/intervals.js';
import {
  innovationsOption,
  likelihoodBounds,
  type MeanName,
  meanOption,
  type ShapeName,
} from '../../estimation/likelihood/options.js';
import { profileInterval } from '../../estimation/likelihood/profile.js';
import { linearDynamics, type LinearState } from '../../estimation/linear-variance/dynamics.js';
import { LinearEstimator, type LinearOptions } from '../../estimation/linear-variance/estimator.js';
import { persistenceOf } from '../../estimation/persistence.js';
import { openScaleModel, type ScaleResults, type VolatilityEstimates } from '../../estimation/scale-model.js';
import * as vector from '../../kernel/vector.js';
import { finite, floats, oneOf, optional, positive, record } from '../../schema.js';
import { COMPONENT_NAMES, componentFilter, type ComponentScale, longRunOf } from './filter.js';

/** The model that `componentGarch` specifies. */
export interface ComponentGarchModel extends LinearOptions {
  kind: 'componentGarch';
}

interface ComponentFields {
  /** The long-run component of each day's variance. An updated fit has none. */
  longRunVariance?: Float64Array;
}

type ComponentResults = ScaleResults<
  MeanFields & LikelihoodFields & ComponentFields,
  MeanName | ShapeName | (typeof COMPONENT_NAMES)[number]
>;

function bounds(name: string, model: ComponentGarchModel): Interval {
  return name === 'phi' || name === 'rho' ? [0, null] : likelihoodBounds(name, model);
}

class ComponentEstimator extends LinearEstimator<ComponentScale> {
  private readonly model: ComponentGarchModel;

  constructor(model: ComponentGarchModel, problem: Problem) {
    super(componentFilter, model, problem);
    this.model = model;
  }

  override report(request: ReportRequest): VolatilityEstimates & LikelihoodFields & ComponentFields {
    const { errors } = this.parts.mean.path(this.minimum.x, this.returns, false);
    const path = longRunOf(this.own, vector.product(errors, errors), this.before).slice(0, errors.length);
    const report = super.report(request);
    if (request.confidence) report.intervals = this.intervalsOf(report, request);
    return { ...report, longRunVariance: vector.affine(path, this.problem.scale ** 2).read() };
  }

  /** The two components trade off along a curved ridge, so Wald's intervals hold the truth too seldom. */
  private intervalsOf(estimates: Estimates, { confidence = 0.95, inference }: ReportRequest): Intervals {
    const intervals = waldIntervals(estimates, confidence, (name) => bounds(name, this.model));
    const surface = this.surface(inference === 'sandwich' && this.parts.criterion.r !== undefined);
    for (const name of COMPONENT_NAMES.filter((each) => estimates.stdErrors?.[each]))
      intervals[name] = profileInterval(surface, estimates, name, bounds(name, this.model), confidence);
    return intervals;
  }
}

function step(scale: ComponentScale, square: number): void {
  const { omega, rho, phi, alpha, beta, longRun, variance } = scale;
  scale.longRun = omega + rho * longRun + phi * (square - variance);
  scale.variance = scale.longRun + alpha * (square - longRun) + beta * (variance - longRun);
}

/** At the mean variance. Where rho is all but 1, or more, at 10,000 times omega. */
function resting({ omega, rho, phi, alpha, beta }: Params): ComponentScale {
  if (rho < alpha + beta || phi > rho || alpha + beta >= 1 || beta * rho < phi * (alpha + beta) - 1e-12) {
    throw new QuantailError(
      'INVALID_OPTION',
      'params must keep the variance positive, as phi <= beta and alpha + beta <= rho do, with alpha + beta below 1.',
    );
  }
  const level = omega / Math.max(1 - rho, 1e-4);
  return { omega, rho, phi, alpha, beta, longRun: level, variance: level };
}

function fading(name: string, rate: number): string {
  const { halfLife } = persistenceOf([rate]);
  return `${name} persistence ${formatNumber(rate)}, ${halfLife === null ? 'no half-life' : `half-life ${halfLife.toFixed(1)} days`}`;
}

const engine: Engine<ComponentGarchModel, LinearState<ComponentScale>, ComponentResults> = {
  kind: 'componentGarch',
  ...linearDynamics<ComponentGarchModel, ComponentScale>(
    COMPONENT_NAMES,
    record<ComponentScale>({
      omega: finite,
      rho: finite,
      phi: finite,
      alpha: finite,
      beta: finite,
      longRun: finite,
      variance: positive,
    }),
    step,
    resting,
  ),
  options: record<ComponentGarchModel>({
    kind: oneOf('componentGarch'),
    mean: meanOption,
    innovations: innovationsOption,
  }),
  saved: { volatility: { longRunVariance: optional(floats) } },
  dailyFields: ['longRunVariance'],
  bounds,
  presentation: {
    volatilityNotes({ volatility }) {
      const { rho, alpha, beta } = volatility?.params ?? {};
      return [fading('long-run', rho), fading('short-run', alpha + beta)];
    },
  },
  open: (model, problem) => openScaleModel(new ComponentEstimator(model, problem), problem, model.innovations),
};

/**
 * Engle and Lee's GARCH with a long-run and a short-run component. A fit keeps `rho >= alpha + beta` and
 * `beta rho >= phi (alpha + beta)`, so that the variance is positive. Its intervals invert the likelihood ratio, which is
 * scaled by the residuals' kurtosis if no distribution is fitted.
 */
export const componentGarch = defineModel(engine);
