import { type HorizonRequest, type Inputs, type Prediction, sideOf } from '../contract/engine.js';
import { checkFit } from '../contract/fit-access.js';
import type { ComingPeriod, Forecast, ForecastLevel } from '../contract/results.js';
import { concernsEstimatesOnly, QuantailError, type Warning } from '../errors.js';
import { assumedDatesWarning } from '../estimation/calendar/findings.js';
import { type Moment, readEventTimes, readTimes } from '../estimation/calendar/times.js';
import { deviationOf } from '../estimation/deviation.js';
import type { Exogenous } from '../estimation/exogenous.js';
import { copyState, predictAhead, readFuture, simulates } from '../estimation/horizon.js';
import { seed } from '../estimation/input.js';
import { predict } from '../estimation/prediction.js';
import { shockWarnings } from '../estimation/shock.js';
import { anything, integer, optional, record } from '../schema.js';
import { engineOf } from './catalogue.js';
import type { Fit } from './fit-types.js';

/** The options of `forecast`. */
export interface ForecastOptions {
  /** Forecast the return summed over this many days. Default 1. */
  horizon?: number;
  /** How many paths are simulated for a horizon above 1. Default 50,000. */
  paths?: number;
  /** Default 1. */
  seed?: number;
  /** For a model with regressors: their values from tomorrow on, for each day of the horizon but the last. */
  exogenous?: Exogenous;
  /** The date or time of each coming period. Without them, a model that uses the calendar infers them. */
  dates?: readonly Moment[];
  /** Scheduled events besides those that the fit was given. */
  events?: readonly Moment[];
}

export const horizonOption = integer(1, 1000);
export const pathsOption = integer(100, 5_000_000);
export const USUAL_PATHS = 50_000;
const MAX_SIMULATED_DAYS = 1e8;

const forecastOptions = record<
  Pick<ForecastOptions, 'horizon' | 'paths'> & { seed: number } & Record<'exogenous' | 'dates' | 'events', unknown>
>({
  horizon: optional(horizonOption),
  paths: optional(pathsOption),
  seed,
  exogenous: anything,
  dates: anything,
  events: anything,
});

export function checkSimulatedDays(horizon: number, paths: number, limit = MAX_SIMULATED_DAYS): void {
  if (horizon * paths <= limit) return;
  throw new QuantailError(
    'LIMIT_EXCEEDED',
    `options.horizon times options.paths is above the limit of ${limit} simulated days.`,
  );
}

/** A caller's options for paths from a fit, over these defaults. */
export function requestOf(
  { model, levels }: Fit,
  options: ForecastOptions,
  usual = { horizon: 1, paths: USUAL_PATHS, limit: MAX_SIMULATED_DAYS },
): HorizonRequest {
  const { horizon = usual.horizon, paths = usual.paths, ...given } = forecastOptions.read(options, 'options');
  checkSimulatedDays(horizon, paths, usual.limit);
  const future = readFuture(engineOf(model), model, given.exogenous, horizon);
  return { tau: levels.map(({ tau }) => tau), horizon, paths, seed: given.seed, future };
}

/** A copy of a fit's state that knows the caller's dates and events. */
export function scheduledFilter({ model, state }: Fit, inputs: Inputs, isUpdate: boolean): unknown {
  const [engine, filter] = [engineOf(model), copyState(state.filter)];
  if (inputs.events?.length && !state.last && engine.usesCalendar?.(model))
    throw new QuantailError('INVALID_OPTION', 'options.events needs a fit that was given the dates of its returns.');
  engine.schedule?.(filter, inputs, isUpdate);
  return filter;
}

/** The state from which a forecast or paths start. */
export function filterAhead(fit: Fit, { dates, events }: ForecastOptions, horizon: number): unknown {
  if (dates === undefined && events === undefined) return fit.state.filter;
  return scheduledFilter(
    fit,
    { times: readTimes(dates, horizon, 'coming periods'), events: readEventTimes(events) },
    false,
  );
}

export const withPeriods = (result: Forecast, periods: ComingPeriod[] | undefined): Forecast =>
  periods ? { ...result, periods, warnings: [...result.warnings, ...assumedDatesWarning(periods)] } : result;

/** The indices of the levels from the lowest up. */
export function ascending(tau: readonly number[]): number[] {
  return tau.map((_, i) => i).sort((a, b) => tau[a] - tau[b]);
}

/** Sorts `values` at the places in `order`; gives whether any moved. */
function sortAlong(values: number[], order: readonly number[]): boolean {
  let rising = 1;
  while (rising < order.length && values[order[rising - 1]] <= values[order[rising]]) rising++;
  if (rising >= order.length) return false;
  const sorted = order.map((place) => values[place]).sort((a, b) => a - b);
  order.forEach((place, k) => (values[place] = sorted[k]));
  return true;
}

/** Makes quantiles and shortfalls rise with the level; gives whether the quantiles had crossed. */
export function uncross(
  { quantiles, shortfalls }: Prediction,
  tau: readonly number[],
  order: readonly number[],
): boolean {
  const crossed = sortAlong(quantiles, order);
  for (let i = 0; crossed && i < tau.length; i++) {
    if (sideOf(tau[i]) * (shortfalls[i] - quantiles[i]) < 0) shortfalls[i] = quantiles[i];
  }
  sortAlong(shortfalls, order);
  return crossed;
}

/** `largest` is the size of the largest return so far. */
export function forecastOf(
  prediction: Prediction,
  tau: readonly number[],
  horizon: number,
  largest: number,
  standardDeviation?: number,
): Forecast {
  const warnings: Warning[] = [];
  if (uncross(prediction, tau, ascending(tau))) {
    warnings.push({
      code: 'CROSSED_QUANTILES',
      message: 'The quantiles of different levels crossed, and were sorted.',
    });
  }
  const { quantiles, shortfalls, sigma, variances = [(sigma ?? 0) ** 2] } = prediction;
  const gains = tau.filter((level, i) => Math.min(level, 1 - level) <= 0.1 && sideOf(level) * quantiles[i] < 0);
  if (gains.length > 0) {
    warnings.push({
      code: 'WRONG_SIDE',
      message: `At tau ${gains.join(', ')} the forecast is a gain, not a loss, which is hardly credible in a tail.`,
    });
  }
  if (Math.max(...shortfalls.map(Math.abs), ...variances.map(Math.sqrt)) > 10 * horizon * largest) {
    warnings.push({
      code: 'IMPLAUSIBLE',
      message:
        'The forecast is over ten times the largest return so far, for each of its days. The model has broken down, or has no finite shortfall here; use another.',
    });
  }
  const levels = tau.map((level, i) => ({ tau: level, quantile: quantiles[i], expectedShortfall: shortfalls[i] }));
  return {
    horizon,
    levels,
    ...(sigma !== undefined && { sigma, variances }),
    ...(standardDeviation !== undefined && { standardDeviation }),
    warnings,
  };
}

/** Of a fit's warnings. Whether its fitted quantiles crossed says nothing of the next ones. */
export const bearsOnForecasts = (warning: Warning): boolean =>
  !concernsEstimatesOnly(warning) && warning.code !== 'CROSSED_QUANTILES';

/**
 * Forecasts the quantile and expected shortfall at each fitted level.
 *
 * @example
 * ```js
 * import { ewma, fit, forecast, garch, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * const [tenDays] = forecast(fit(garch(), returns, { tau: 0.01 }), { horizon: 10 }).levels;
 * console.log('VaR', -tenDays.quantile, 'shortfall', -tenDays.expectedShortfall);
 * ```
 */
export function forecast(fit: Fit, options: ForecastOptions = {}): Forecast {
  const { model, n, state, warnings } = checkFit(fit);
  const request = requestOf(fit, options);
  const { tau, horizon, paths } = request;
  const filter = filterAhead(fit, options, horizon);
  const periods = engineOf(model).coming?.(filter, horizon);
  const deviation = deviationOf(engineOf(model), filter, state, tau);
  const next = forecastOf(predict(engineOf(model), filter, tau), tau, 1, state.largest, deviation);
  const inherited = [
    ...warnings.filter(bearsOnForecasts),
    ...(engineOf(model).forecastWarnings?.(filter, n) ?? []),
    ...shockWarnings(state.watch, n, next.levels, periods?.[0].scale),
  ];
  if (horizon === 1) return withPeriods({ ...next, warnings: [...inherited, ...next.warnings] }, periods);
  const result = forecastOf(
    predictAhead(engineOf(model), model, filter, state, request),
    tau,
    horizon,
    state.largest,
    deviation,
  );
  const isInside = ({ tau: level, quantile }: ForecastLevel, i: number): boolean =>
    Math.min(level, 1 - level) <= 0.05 && sideOf(level) * (quantile - next.levels[i].quantile) < 0;
  if (result.levels.some(isInside)) {
    const message = `The VaR over ${horizon} days is below tomorrow's, which is hardly credible. Use another model.`;
    result.warnings.push({ code: 'IMPLAUSIBLE', message });
  }
  if (simulates(engineOf(model), model) && tau.some((level) => paths * Math.min(level, 1 - level) < 50)) {
    result.warnings.push({
      code: 'FEW_TAIL_OBSERVATIONS',
      message: `Fewer than 50 of the ${paths} paths lie beyond a quantile. Raise options.paths.`,
    });
  }
  return withPeriods({ ...result, warnings: [...inherited, ...result.warnings] }, periods);
}
