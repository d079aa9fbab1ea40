import { checkFit } from '../contract/fit-access.js';
import { copyState } from '../estimation/horizon.js';
import { dayOf, type Exogenous, readExogenous } from '../estimation/exogenous.js';
import { largestSize, pricesWarning, readRanges } from '../estimation/input.js';
import { readSeries } from '../estimation/series.js';
import { predict } from '../estimation/prediction.js';
import { watchShocks } from '../estimation/shock.js';
import { anything, record } from '../schema.js';
import { engineOf } from './catalogue.js';
import type { Fit, Kind, Of } from './fit-types.js';

export interface UpdateOptions {
  /** For a model with other series: one value of each for each new return. */
  exogenous?: Exogenous;
  /** The new days' true ranges. Without them, a model that uses ranges comes to rely on the closes. */
  ranges?: ArrayLike<number>;
}

const updateOptions = record<{ exogenous: unknown; ranges: unknown }>({ exogenous: anything, ranges: anything });

function without<T extends object>(part: T, names: readonly string[] = []): T {
  return Object.fromEntries(Object.entries(part).filter(([name]) => !names.includes(name))) as T;
}

/**
 * Moves a fit on by new returns, keeping its parameters. The cost does not grow with the history,
 * because the series of the result cover the new returns only, from `offset` on. Estimates, losses
 * and tests still describe the sample that was fitted.
 */
export function update<Tag extends Of<Kind> = Of<Kind>>(
  fit: Fit<Tag>,
  newReturns: ArrayLike<number>,
  options?: UpdateOptions,
): Fit<Tag>;
export function update(fit: Fit, newReturns: ArrayLike<number>, options: UpdateOptions = {}): Fit {
  const { model, n, volatility, levels, state, warnings } = checkFit(fit);
  const engine = engineOf(model);
  const returns = readSeries(newReturns, 'newReturns');
  const settings = updateOptions.read(options, 'options');
  const inputs = {
    ...readExogenous(engine, model, settings.exogenous, [returns.length]),
    ranges: readRanges(settings.ranges, returns.length),
  };
  const tau = levels.map((level) => level.tau);
  const filter = copyState(state.filter);
  const blank = (): Float64Array => new Float64Array(returns.length);
  const [sigma, residuals, mean, quantiles] = [blank(), blank(), blank(), tau.map(blank)];
  returns.forEach((value, t) => {
    const prediction = predict(engine, filter, tau);
    prediction.quantiles.forEach((quantile, i) => (quantiles[i][t] = quantile));
    mean[t] = prediction.mean ?? 0;
    sigma[t] = prediction.sigma ?? 1;
    residuals[t] = (value - mean[t]) / sigma[t];
    engine.advance(filter, value, dayOf(inputs, t));
  });
  predict(engine, filter, tau);
  const largest = largestSize(returns);
  const suspect = returns.every((value) => value > 0) && (returns.length >= 20 || largest > 10 * state.largest);
  return {
    ...fit,
    n: n + returns.length,
    offset: n,
    ...(volatility && {
      volatility: { ...without(volatility, engine.dailyFields), sigma, residuals, ...(volatility.mean && { mean }) },
    }),
    levels: levels.map((level, i) => ({ ...without(level, engine.dailyFields), quantiles: quantiles[i] })),
    warnings:
      suspect && !warnings.some(({ code }) => code === 'LOOKS_LIKE_PRICES')
        ? [...warnings, pricesWarning('The new values are all positive, and many or huge')]
        : warnings,
    state: { ...state, filter, largest: Math.max(state.largest, largest), watch: watchShocks(returns, n, state.watch) },
  };
}
