// The rolling driver. It knows a model only as an engine.

import type { Engine } from '../contract/engine.js';
import type { AnyModel, Forecast, ResultTypes } from '../contract/results.js';
import { QuantailError, type Warning } from '../errors.js';
import {
  checkLength,
  dataWarnings,
  estimationFields,
  type EstimationOptions,
  type EstimationSettings,
  largestSize,
  problemOf,
} from '../estimation/input.js';
import { readSeries } from '../estimation/series.js';
import { shockWarnings, watchShocks } from '../estimation/shock.js';
import { scope } from '../kernel/memory.js';
import { callback, either, integer, oneOf, optional, record } from '../schema.js';
import { engineOf, type Model, modelSchema } from '../verbs/catalogue.js';
import { ascending, bearsOnForecasts, forecastOf, uncross } from '../verbs/forecast.js';
import { evaluateChecked, type Evaluation, type Scoring, scoringFields, type ScoringOptions } from './evaluate.js';
import { type Failure, Roller } from './roller.js';

export interface BacktestOptions extends EstimationOptions, ScoringOptions {
  /** The index of the first return to forecast. Default: the window's length, or else half the series, up to 1000. */
  start?: number;
  /** How many past returns each fit uses. Default `'expanding'`: all of them. */
  window?: 'expanding' | number;
  /** Days between refits; in between, the recursion runs on with the last parameters. Default 1. */
  refitEvery?: number;
  /** Called after each day's forecast. An error thrown from it ends the backtest. */
  onProgress?: (done: number, total: number) => void;
}

export interface BacktestLevel {
  tau: number;
  /** `quantiles[i]` forecasts `returns[start + i]`. */
  quantiles: Float64Array;
  /** Aligned with `quantiles`. */
  expectedShortfall: Float64Array;
  evaluation: Evaluation;
}

export interface Backtest<M extends AnyModel = Model> {
  model: M;
  /** What reports call it. Default: the model's kind and options. */
  name?: string;
  /** Of a book's backtest, whose returns and quantiles are profit and loss. */
  unit?: 'money' | 'percent';
  start: number;
  window: 'expanding' | number;
  refitEvery: number;
  /** The whole series, the part before `start` included. */
  returns: Float64Array;
  /** Aligned with `returns`, if they were given and the model uses them. */
  ranges?: Float64Array;
  /** On these days the last good parameters ran on. */
  failures: Failure[];
  warnings: Warning[];
  /** The forecast for the day after the last return. */
  next: Forecast;
  levels: BacktestLevel[];
}

type Settings = EstimationSettings &
  Scoring &
  Pick<Backtest, 'window' | 'refitEvery'> &
  Pick<BacktestOptions, 'start' | 'onProgress'>;

export const backtestOptions = record<Settings>({
  ...estimationFields,
  ...scoringFields,
  start: optional(integer(1)),
  window: optional(either<['expanding', number]>(oneOf('expanding'), integer(1)), 'expanding'),
  refitEvery: optional(integer(1), 1),
  onProgress: optional(callback()),
});

function readStart(engine: Engine, model: AnyModel, n: number, { start, window }: Settings): number {
  checkLength(engine, model, n, 'returns');
  const moving = window !== 'expanding';
  const first = start ?? (moving ? window : Math.max(engine.minimumLength(model), Math.min(1000, n >> 1)));
  const name = start === undefined && moving ? 'options.window' : 'options.start';
  if (first >= n) {
    throw new QuantailError(
      'TOO_SHORT',
      `${name} is ${first}, which leaves none of the ${n} returns to forecast. Lower it, or pass more data.`,
    );
  }
  if (moving && first < window) {
    throw new QuantailError(
      'INVALID_OPTION',
      `options.start (${first}) must be at least options.window (${window}), so that the first window is full.`,
    );
  }
  checkLength(
    engine,
    model,
    moving ? window : first,
    `The first window, set by ${moving ? 'options.window' : 'options.start'},`,
  );
  return first;
}

/** Those of the run, then those of its last forecast that are of another kind. */
export function warningsOf({ warnings, next }: Pick<Backtest, 'warnings' | 'next'>): Warning[] {
  return [...warnings, ...next.warnings.filter(({ code }) => warnings.every((other) => other.code !== code))];
}

/** The first day that this model would forecast. */
export function firstDay(model: Model, n: number, options: BacktestOptions): number {
  return readStart(engineOf(model), model, n, backtestOptions.read(options, 'options'));
}

/** Forecasts each day from `start` on using only the days before it, and scores the forecasts. */
export function backtest(model: Model, returns: ArrayLike<number>, options: BacktestOptions = {}): Backtest {
  const checked = modelSchema.read(model, 'model');
  return backtestWith<Model>(engineOf(checked), checked, returns, options);
}

/** The same for any engine, with a model whose options have been checked. */
export function backtestWith<M extends AnyModel, S, R extends ResultTypes>(
  engine: Engine<M, S, R>,
  model: M,
  returns: ArrayLike<number>,
  options: BacktestOptions,
): Backtest<M>;
export function backtestWith<M extends AnyModel>(
  engine: Engine,
  model: M,
  returns: ArrayLike<number>,
  options: BacktestOptions,
): Backtest<M>;
export function backtestWith(
  engine: Engine,
  model: AnyModel,
  returns: ArrayLike<number>,
  options: BacktestOptions,
): Backtest<AnyModel> {
  const settings = backtestOptions.read(options, 'options');
  const { tau, window, refitEvery, onProgress } = settings;
  const series = readSeries(returns, 'returns').slice();
  const start = readStart(engine, model, series.length, settings);
  const days = series.length - start;
  const windowStart = (t: number): number => (window === 'expanding' ? 0 : t - window);
  const problem = problemOf(engine, model, series, settings, windowStart(start), start);

  const paths = tau.map(() => ({ quantiles: new Float64Array(days), expectedShortfall: new Float64Array(days) }));
  const order = ascending(tau);
  let crossings = 0;
  const { failures, next, inherited } = scope(() => {
    const roller = new Roller(engine, model, problem);
    for (let day = 0; ; day++) {
      const t = start + day;
      roller.isEnding = day + refitEvery > days;
      const prediction = roller.forecast(windowStart(t), t, day % refitEvery === 0);
      if (day === days)
        return {
          failures: roller.failures,
          inherited: roller.warnings,
          next: forecastOf(prediction, tau, 1, largestSize(series), roller.deviation()),
        };
      if (uncross(prediction, tau, order)) crossings++;
      for (let i = 0; i < tau.length; i++) {
        paths[i].quantiles[day] = prediction.quantiles[i];
        paths[i].expectedShortfall[day] = prediction.shortfalls[i];
      }
      roller.observe(t);
      onProgress?.(day + 1, days);
    }
  });

  const last = windowStart(series.length);
  const shocks = shockWarnings(watchShocks(series.subarray(last), last), series.length, next.levels);
  next.warnings.unshift(...inherited.filter(bearsOnForecasts), ...shocks);
  const warnings = dataWarnings(engine, model, series, tau, start - windowStart(start));
  if (crossings > 0) {
    warnings.push({
      code: 'CROSSED_QUANTILES',
      message: `The quantiles crossed on ${crossings} of ${days} days, and were sorted.`,
    });
  }
  if (failures.length > 0) {
    warnings.push({
      code: 'FAILED_WINDOWS',
      message: `${failures.length} refits failed, and the last good parameters ran on; see failures.`,
    });
  }
  const scored = series.subarray(start);
  const levels = tau.map((level, i) => ({
    tau: level,
    ...paths[i],
    evaluation: evaluateChecked(scored, paths[i].quantiles, level, {
      ...settings,
      shortfalls: paths[i].expectedShortfall,
    }),
  }));
  const ranges = engine.usesRanges?.(model) && problem.ranges?.slice();
  return {
    model,
    start,
    window,
    refitEvery,
    returns: series,
    ...(ranges && { ranges }),
    failures,
    warnings,
    next,
    levels,
  };
}
