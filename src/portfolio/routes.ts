// A book's forecast by each route, with each asset's part of the variance.

import * as vector from '../kernel/vector.js';
import type { Forecast } from '../contract/results.js';
import { show, some } from '../errors.js';
import { dataWarnings, largestSize, problemOf } from '../estimation/input.js';
import { scope, Vector } from '../kernel/memory.js';
import { ln } from '../numeric/math.js';
import type { Model } from '../verbs/catalogue.js';
import { fit } from '../verbs/fit.js';
import { checkSimulatedDays, forecast, forecastOf } from '../verbs/forecast.js';
import type { Asset, Modelled } from './asset.js';
import { DccEngine } from './dcc.js';
import type { Dated } from './events.js';
import { Exposure } from './exposure.js';
import { type BookHistory, changesOf } from './history.js';
import type { DccModel } from './models.js';

export interface Request {
  /** Levels of the profit. */
  tau: number[];
  horizon: number;
  paths: number;
  seed: number;
  maxIterations: number;
}

export interface Correlations {
  a: number;
  b: number;
  /** What the correlations add to the margins' log-likelihoods, summed over neighbouring pairs. */
  logLikelihood: number;
  /** The order of the rows and columns. */
  assets: string[];
  /** Tomorrow's. */
  correlations: Float64Array[];
}

/** Each asset's share of the two figures at one level. */
export type Shares = Record<'quantile' | 'expectedShortfall', number[]>;

export interface Route {
  /** In money: over the horizon, and by the first route for one day too. */
  ahead: Forecast;
  next?: Forecast;
  /** Each asset's part of the variance, in any unit. */
  parts: number[];
  /** For each level, where they do not follow the parts. */
  shares?: Shares[];
  dcc?: Correlations;
}

/** The weight of yesterday in a covariance: a half-life of 23 days. */
const DECAY = 0.97;

/** Each day's weight in an exponentially weighted mean. */
export function recentWeights(days: number, decay = DECAY): Vector {
  const exponents = Vector.from(
    Float64Array.from({ length: days }, (_, t) => Math.max(-600, (days - 1 - t) * ln(decay))),
  );
  return vector.affine(vector.exponential(exponents, exponents), 1 - decay, 0, exponents);
}

/** The exponentially weighted variance of a position's profit. */
export function recentVariances(assets: readonly Asset[]): number[] {
  return scope(() => {
    const weights = recentWeights(assets[0].changes.length);
    return assets.map(({ changes, value }) =>
      scope(() => {
        const own = changesOf([{ changes }]);
        return value * value * vector.dots(own, own.column(0), weights)[0];
      }),
    );
  });
}

export const negated = (returns: Float64Array, levels: number[]): [Float64Array, number[]] => [
  returns.map((value) => 0 - value),
  levels.map((level) => 1 - level),
];

/** The forecast over each of the horizons, from one fit. */
export function forecastsOf(
  model: Model,
  { returns, ranges, exposure }: Modelled,
  request: Request & Dated,
  horizons: number[],
): Forecast[] {
  const { tau, maxIterations, dates, events, paths, seed } = request;
  const run = (series: Float64Array, levels: number[]): Forecast[] => {
    const fitted = fit(model, series, { tau: levels, ranges, dates, events, maxIterations, inference: false });
    return horizons.map((horizon) => forecast(fitted, { horizon, paths, seed }));
  };
  const levels = tau.map((level) => exposure.levelOf(level));
  const own = run(returns, levels);
  if (exposure.mirrored === 0) return own;
  return run(...negated(returns, levels)).map((other, k) => exposure.blendForecast(own[k], other));
}

export function forecastSeries(model: Model, series: Modelled, request: Request & Dated): Forecast {
  return forecastsOf(model, series, request, [request.horizon])[0];
}

/** A forecast of an exposure's returns as one of the profit, at the caller's levels. */
export function inMoney(
  { horizon, levels, standardDeviation, periods, warnings }: Forecast,
  exposure: Exposure,
  tau: readonly number[],
): Forecast {
  return {
    horizon,
    levels: levels.map((tail, k) => ({ tau: tau[k], ...exposure.profitsOf(tail) })),
    ...(standardDeviation !== undefined && { standardDeviation: exposure.deviationOf(standardDeviation) }),
    ...(periods && { periods }),
    warnings: warnings.map((warning) => exposure.reworded(warning)),
  };
}

/** The exponentially weighted covariance of each position's profit with the whole. */
export function recentCovariances(
  assets: readonly Pick<Asset, 'value' | 'changes'>[],
  profits: Float64Array,
): number[] {
  const covariances = scope(() => vector.dots(changesOf(assets), Vector.from(profits), recentWeights(profits.length)));
  return covariances.map((covariance, i) => assets[i].value * covariance);
}

export function univariateRoute(model: Model, history: BookHistory, request: Request & Dated): Route {
  const { assets, profits, exposure } = history;
  const [next, ahead = next] = forecastsOf(model, history, request, [...new Set([1, request.horizon])]).map((each) =>
    inMoney(each, exposure, request.tau),
  );
  return { next, ahead, parts: recentCovariances(assets, profits) };
}

export function dccRoute(model: DccModel, history: BookHistory, request: Request): Route {
  const { returns, exposure, assets } = history;
  const { horizon } = request;
  checkSimulatedDays(horizon, request.paths);
  const engine = new DccEngine(model, history, horizon);
  const tau = request.tau.map((level) => exposure.levelOf(level));
  const problem = problemOf(engine, model, returns, { tau, maxIterations: request.maxIterations }, 0, returns.length);
  const { state, converged } = scope(() => engine.open(model, problem).estimate(0, returns.length));
  const prediction = horizon > 1 ? engine.ahead(state, {}, { ...request, tau }) : engine.predict(state);
  const ahead = forecastOf(prediction, tau, horizon, largestSize(returns), engine.deviation(state));
  ahead.warnings.push(...dataWarnings(engine, model, returns, tau, returns.length));
  if (!converged) {
    const subject = some(state.unconverged.map(show)) || 'the book as a whole';
    const message = `The optimiser stopped short of an optimum for ${subject}, so do not rely on this figure.`;
    ahead.warnings.unshift({ code: 'NOT_CONVERGED', message });
  }
  const { a, b, logLikelihood } = state;
  return {
    ahead: inMoney(ahead, exposure, request.tau),
    parts: engine.varianceParts(state),
    dcc: { a, b, logLikelihood, assets: assets.map(({ name }) => name), correlations: engine.correlations(state) },
  };
}
