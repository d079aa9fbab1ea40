// The rolling driver. It knows a model only as an engine.

import type { Engine, Problem } from '../contract/engine.js';
import type { AnyModel, Forecast, ResultTypes, SlotHits } from '../contract/results.js';
import { QuantailError, type Warning } from '../errors.js';
import { calendarWarnings, mayHaveSlots, slotHitsOf } from '../estimation/calendar/findings.js';
import { type Exogenous, mapExogenous, usesExogenous } from '../estimation/exogenous.js';
import {
  checkLength,
  dataWarnings,
  estimationFields,
  type EstimationOptions,
  type EstimationSettings,
  problemOf,
} from '../estimation/input.js';
import { readSeries, type Returns, returnsIn } from '../estimation/series.js';
import { shockWarnings, watchShocks } from '../estimation/shock.js';
import { optionsWith } from '../estimation/whole-series.js';
import { scope } from '../kernel/memory.js';
import { boolean, callback, either, integer, oneOf, optional, record } from '../schema.js';
import { engineOf, type Model, modelSchema } from '../verbs/catalogue.js';
import { bearsOnForecasts, horizonOption, pathsOption } from '../verbs/forecast.js';
import { evaluateSpans, type Evaluation, type Scoring, scoringFields, type ScoringOptions } from './evaluate.js';
import { Roll, type Rolled } from './roll.js';
import type { Failure } from './roller.js';
import { sumsOf } from './spans.js';

/** The options of `backtest`. */
export interface BacktestOptions extends EstimationOptions, ScoringOptions {
  /** The index of the first return to forecast. Default: the window's length, or else half the series, up to 1000. */
  start?: number;
  /** How many past returns each fit uses. Default `'expanding'`: all of them. */
  window?: 'expanding' | number;
  /** Days between refits; in between, the recursion runs on with the last parameters. Default 1. */
  refitEvery?: number;
  /** Forecast the return summed over this many days. Default 1. */
  horizon?: number;
  /** False forecasts only the spans that are tested, which follow each other, and is that many times faster. Default true. */
  overlap?: boolean;
  /** How many are simulated for each such forecast. Default: 2,000, or 20 beyond the outermost quantile if that is more. */
  paths?: number;
  /** Called after each day's forecast. An error thrown from it ends the backtest. */
  onProgress?: (done: number, total: number) => void;
}

/** The forecasts of a backtest at one quantile level, and their tests. */
export interface BacktestLevel {
  tau: number;
  /** `quantiles[i]` forecasts `returns[start + i]`, or with a horizon `outcomes[i]`. */
  quantiles: Float64Array;
  /** Aligned with `quantiles`. */
  expectedShortfall: Float64Array;
  evaluation: Evaluation;
  /** Where the dates or events put the periods into slots: the one-period forecasts and their hits in each. */
  slots?: SlotHits[];
}

/** What `backtest` gives: each day's forecast, the tests of those forecasts, and the forecast for tomorrow. */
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
  /** Likewise. */
  exogenous?: Exogenous;
  /** Likewise, where they give the periods slots that the model uses. In milliseconds. */
  calendar?: { dates: Float64Array; events: number[] };
  /** These four are for a horizon above 1. */
  horizon?: number;
  /** The days from one forecast to the next: 1, or without overlap the horizon. */
  step?: number;
  /** `outcomes[i]` is the return summed over the horizon from the index `start + i * step` on. */
  outcomes?: Float64Array;
  /** The forecast over the horizon after the last return. */
  ahead?: Forecast;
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
  Pick<BacktestOptions, 'start' | 'horizon' | 'overlap' | 'paths' | 'onProgress'>;

export const backtestOptions = record<Settings>({
  ...estimationFields,
  ...scoringFields,
  start: optional(integer(1)),
  window: optional(either<['expanding', number]>(oneOf('expanding'), integer(1)), 'expanding'),
  refitEvery: optional(integer(1), 1),
  horizon: optional(horizonOption),
  overlap: optional(boolean),
  paths: optional(pathsOption),
  onProgress: optional(callback()),
});

function readStart(engine: Engine, model: AnyModel, n: number, { start, window, horizon = 1 }: Settings): number {
  checkLength(engine, model, n, 'returns');
  const moving = window !== 'expanding';
  const first = start ?? (moving ? window : Math.max(engine.minimumLength(model), Math.min(1000, n >> 1)));
  const name = start === undefined && moving ? 'options.window' : 'options.start';
  if (first + horizon > n) {
    throw new QuantailError(
      'TOO_SHORT',
      `${name} is ${first}, which leaves ${horizon > 1 ? `no span of ${horizon}` : 'none'} of the ${n} returns to forecast. Lower it, or pass more data.`,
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

/**
 * Forecasts each day from `start` on using only the days before it, and scores the forecasts.
 *
 * @example
 * ```js
 * import { backtest, ewma, garch, simulate } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * const { evaluation } = backtest(garch(), returns, { tau: 0.01, window: 500, refitEvery: 20 }).levels[0];
 * console.log(evaluation.hits, evaluation.kupiec.pValue);
 * ```
 */
export function backtest(model: Model, returns: Returns, options: BacktestOptions = {}): Backtest {
  const run = runThrough(() => openBacktest(model, returns, options));
  return run.scored(run.finish()[0]);
}

/** What a backtest has in common with others. */
export interface Company {
  /** Whether it also gives the backtest of one day, from the same refits. */
  withOneDay?: boolean;
  /** That of backtests which take their steps together, on the same series with the same windows and levels. */
  shared?: Problem['shared'];
}

/** A backtest before its tests. */
export type Unscored<M extends AnyModel = AnyModel> = Omit<Backtest<M>, 'levels'> & { levels: Rolled['paths'] };

/** A backtest that has yet to take its steps, which must be in the kernel scope that it was opened in. */
export interface OpenBacktest<M extends AnyModel = Model> {
  roll: Roll;
  onProgress: BacktestOptions['onProgress'];
  /** After the last step: a backtest for each horizon, the shorter first. */
  finish(): Unscored<M>[];
  scored(backtest: Unscored<M>): Backtest<M>;
}

export function runThrough<M extends AnyModel>(open: () => OpenBacktest<M>): OpenBacktest<M> {
  return scope(() => {
    const run = open();
    const { roll, onProgress } = run;
    let day = 0;
    const step = (): void => roll.step(day);
    for (; day <= roll.days; day++) {
      scope(step);
      if (day < roll.days) onProgress?.(day + 1, roll.days);
    }
    return run;
  });
}

export function openBacktest(
  model: Model,
  returns: Returns,
  options: BacktestOptions,
  company?: Company,
): OpenBacktest {
  const checked = modelSchema.read(model, 'model');
  const engine = engineOf(checked);
  const series = returnsIn(returns);
  return openWith<Model>(
    engine,
    checked,
    series,
    optionsWith(returns, options, usesExogenous(engine, checked)),
    company,
  );
}

/** The same for any engine, with a model whose options have been checked. */
export function openWith<M extends AnyModel, S, R extends ResultTypes>(
  engine: Engine<M, S, R>,
  model: M,
  returns: ArrayLike<number>,
  options: BacktestOptions,
  company?: Company,
): OpenBacktest<M>;
export function openWith<M extends AnyModel>(
  engine: Engine,
  model: M,
  returns: ArrayLike<number>,
  options: BacktestOptions,
  company?: Company,
): OpenBacktest<M>;
export function openWith(
  engine: Engine,
  model: AnyModel,
  returns: ArrayLike<number>,
  options: BacktestOptions,
  { withOneDay, shared }: Company = {},
): OpenBacktest<AnyModel> {
  const settings = backtestOptions.read(options, 'options');
  const { window, horizon = 1, overlap = true, onProgress } = settings;
  const series = readSeries(returns, 'returns').slice();
  const start = readStart(engine, model, series.length, settings);
  const windowStart = (t: number): number => (window === 'expanding' ? 0 : t - window);
  const own = problemOf(engine, model, series, settings, windowStart(start), start);
  const problem = shared ? { ...own, shared } : own;
  const spacings = (withOneDay && horizon > 1 ? [1, horizon] : [horizon]).map((days) => {
    const step = overlap ? 1 : days;
    return { start, horizon: days, step, count: Math.floor((series.length - start - days) / step) + 1 };
  });
  const roll = new Roll(engine, model, problem, { ...settings, start, windowStart }, spacings);
  return {
    roll,
    onProgress,
    finish: () => roll.results.map((rolled) => resultOf(engine, model, problem, settings, rolled)),
    scored(run) {
      const levels = run.levels.map((path) => {
        const slots = run.outcomes ? undefined : slotHitsOf(problem, start, path);
        const evaluation = evaluateSpans(run.outcomes ?? series.subarray(start), path, run, settings);
        return { ...path, evaluation, ...(slots && { slots }) };
      });
      return { ...run, levels };
    },
  };
}

function resultOf(
  engine: Engine,
  model: AnyModel,
  problem: Problem,
  settings: Settings,
  { start, horizon, step, paths, crossings, failures, inherited, next, ahead }: Rolled,
): Unscored {
  const { tau, window, refitEvery } = settings;
  const { returns, times, events = [] } = problem;
  const outcomes = sumsOf(returns, { start, horizon, step });
  const last = window === 'expanding' ? 0 : returns.length - window;
  const watch = watchShocks(returns.subarray(last), last);
  const shocks = shockWarnings(watch, returns.length, next.levels, next.periods?.[0].scale);
  for (const each of [next, ahead]) each?.warnings.unshift(...inherited.filter(bearsOnForecasts), ...shocks);
  const warnings = dataWarnings(engine, model, returns, tau, window === 'expanding' ? start : window);
  warnings.push(...calendarWarnings(engine, model, problem));
  if (crossings > 0) {
    warnings.push({
      code: 'CROSSED_QUANTILES',
      message: `The quantiles crossed on ${crossings} of ${outcomes.length} days, and were sorted.`,
    });
  }
  if (failures.length > 0) {
    warnings.push({
      code: 'FAILED_WINDOWS',
      message: `${failures.length} refits failed, and the last good parameters ran on; see failures.`,
    });
  }
  const calendar = times &&
    engine.usesCalendar?.(model) &&
    mayHaveSlots(problem) && { dates: times, events: [...events] };
  const ranges = engine.usesRanges?.(model) && problem.ranges?.slice();
  return {
    model,
    start,
    window,
    refitEvery,
    returns,
    ...(ranges && { ranges }),
    ...(settings.exogenous !== undefined && { exogenous: mapExogenous(settings.exogenous, (own) => own.slice()) }),
    ...(calendar && { calendar }),
    ...(ahead && { horizon, step, outcomes, ahead }),
    failures,
    warnings,
    next,
    levels: paths,
  };
}
