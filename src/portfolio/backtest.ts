import {
  type Backtest,
  backtestOptions,
  type BacktestOptions,
  openBacktest,
  openWith,
  runThrough,
  type Unscored,
} from '../backtest/backtest.js';
import { evaluateSpans } from '../backtest/evaluate.js';
import type { Forecast, ForecastLevel } from '../contract/results.js';
import { QuantailError } from '../errors.js';
import { slotHitsOf } from '../estimation/calendar/findings.js';
import { readEventTimes } from '../estimation/calendar/times.js';
import { isRecord, record } from '../schema.js';
import { USUAL_PATHS } from '../verbs/forecast.js';
import { Blend, isBlended } from './blend.js';
import { DccEngine } from './dcc.js';
import { calendarOf, type PortfolioEvents } from './events.js';
import { type BookHistory, historyOf, seenFrom } from './history.js';
import { type Holdings, type Positions, type Prices, readHoldings, type Valuation } from './holdings.js';
import { runMethod } from './method.js';
import { minimumLengthOf, type PortfolioModel, univariateOf } from './models.js';
import { portfolioFields, type PortfolioOptions } from './risk.js';
import { inMoney, negated } from './routes.js';

/** The options of `backtestPortfolio`. */
export interface PortfolioBacktestOptions
  extends PortfolioOptions, Omit<BacktestOptions, 'exogenous' | 'ranges' | 'dates' | 'events'> {
  /** Days between refits. Default 1, and for `dcc` 20. */
  refitEvery?: number;
}

/** Its `returns` are the profits that today's positions would have made, and its quantiles are signed like them. */
export interface PortfolioBacktest extends Backtest<PortfolioModel> {
  /** Those of `toPrices`, if the prices were given as candles or the like. */
  notes?: string[];
  unit: 'money' | 'percent';
  /** Of the returns, if the prices have dates. */
  dates: string[] | null;
}

const DCC_REFIT_DAYS = 20;
/** The tail of a blend's second forecast moves slowly, so it is renewed no more often. */
const LEAST_TAIL_DAYS = 5;

const ownOptions = record<
  Valuation & { model: PortfolioModel; tau: number[]; events?: PortfolioEvents; maxIterations: number }
>(portfolioFields);

/** For each horizon, the shorter first. */
function backtestReturns(
  model: PortfolioModel,
  history: BookHistory,
  options: BacktestOptions & { tau: number[] },
  withOneDay: boolean,
): Unscored[] {
  const { assets, returns, ranges, isRiskless, exposure } = history;
  if (isRiskless)
    throw new QuantailError(
      'CONSTANT_SERIES',
      'The value of this book would never have changed, as with cash or a perfect hedge, so there is nothing to backtest.',
    );
  const company = { withOneDay };
  if (model.kind === 'dcc' && assets.length > 1)
    return runThrough(() =>
      openWith(new DccEngine(model, history, options.horizon), model, returns, options, company),
    ).finish();
  const passes = exposure.mirrored > 0 ? 2 : 1;
  const run = (pass: number, series: Float64Array, tau: number[]): Unscored[] => {
    const onProgress = (done: number, total: number): void => options.onProgress?.(pass * total + done, passes * total);
    const own = { ...options, tau, ranges, onProgress };
    return runThrough(() => openBacktest(univariateOf(model), series, own, company)).finish();
  };
  const runs = run(0, returns, options.tau);
  if (passes === 1) return runs;
  run(1, ...negated(returns, options.tau)).forEach((other, h) => {
    const own = runs[h];
    own.levels.forEach((level, k) => {
      for (const path of ['quantiles', 'expectedShortfall'] as const)
        level[path] = level[path].map((value, t) => exposure.blend(value, other.levels[k][path][t]));
    });
    own.next = exposure.blendForecast(own.next, other.next);
    if (own.ahead && other.ahead) own.ahead = exposure.blendForecast(own.ahead, other.ahead);
  });
  return runs;
}

/** A run's forecasts at its kth level, in money. `daily` is the run of one day, which a blend needs. */
function profitPath(
  run: Unscored,
  daily: Unscored,
  k: number,
  tau: number,
  { exposure }: BookHistory,
  blend?: Blend,
): Record<'quantiles' | 'expectedShortfall', Float64Array> {
  const tailAt = ({ levels }: Unscored, i: number): Omit<ForecastLevel, 'tau'> =>
    exposure.profitsOf({ quantile: levels[k].quantiles[i], expectedShortfall: levels[k].expectedShortfall[i] });
  const { start, step = 1, horizon = 1, refitEvery } = run;
  const { length } = run.levels[k].quantiles;
  const path = { quantiles: new Float64Array(length), expectedShortfall: new Float64Array(length) };
  for (let i = 0; i < length; i++) {
    const since = i * step;
    const refit = start + since - (since % Math.max(refitEvery, LEAST_TAIL_DAYS));
    const own = tailAt(run, i);
    const tail = blend?.at(start + since, refit, tau, run === daily ? own : tailAt(daily, since), own, horizon) ?? own;
    path.quantiles[i] = tail.quantile;
    path.expectedShortfall[i] = tail.expectedShortfall;
  }
  return path;
}

/** Forecasts each day's profit of today's positions from the days before it, and scores the forecasts. */
export function backtestPortfolio(
  prices: Prices,
  positions: Positions,
  options: PortfolioBacktestOptions = {},
): PortfolioBacktest {
  return portfolioBacktests(prices, positions, options, false)[0];
}

/**
 * The backtests of one day and of the options' horizon, from the same refits, or that of the horizon alone. `known` are
 * the holdings, if they have been read.
 */
export function portfolioBacktests(
  prices: Prices,
  positions: Positions,
  options: PortfolioBacktestOptions,
  withOneDay: boolean,
  known?: Holdings,
): PortfolioBacktest[] {
  if (!isRecord(options as unknown)) ownOptions.read(options, 'options');
  const { model: given, capital, currency, currencies, rates, events, ...rolling } = options;
  const { model, tau, ...valuation } = ownOptions.read(
    { model: given, capital, currency, currencies, rates, tau: options.tau },
    'options',
  );
  const settings = backtestOptions.read(
    { ...rolling, refitEvery: rolling.refitEvery ?? (model.kind === 'dcc' ? DCC_REFIT_DAYS : 1) },
    'options',
  );
  if (settings.exogenous ?? settings.ranges ?? settings.dates)
    throw new QuantailError(
      'INVALID_OPTION',
      'A book takes no options.exogenous, options.ranges or options.dates; it has only prices.',
    );
  const holdings = known ?? readHoldings(prices, positions, valuation);
  const { start, horizon = 1 } = settings;
  const window = typeof settings.window === 'number' ? settings.window : undefined;
  const plain = historyOf(holdings, { least: minimumLengthOf(model) + 1, isWhole: isBlended(model) });
  const history = seenFrom(plain, start ?? window ?? Math.min(1000, plain.profits.length >> 1));
  const { exposure, profits } = history;
  const { whole, each } = calendarOf(history, events);
  const blend = isBlended(model) && Blend.of(history, each, window);
  const levels = tau.map((level) => exposure.levelOf(level));
  const own = { ...(settings as BacktestOptions), ...whole, tau: levels, monteCarlo: false };
  // A blend over a horizon starts from that of one day.
  const runs = backtestReturns(model, history, own, withOneDay || Boolean(blend));
  const timed = {
    returns: profits,
    times: whole.dates && Float64Array.from(whole.dates),
    events: readEventTimes(whole.events),
    shared: new Map(),
  };
  // The blend's last forecast is made afresh, so that it is the figure of portfolioRisk on the last window.
  const last =
    blend && (window ? historyOf(holdings, { least: 1, window, isWhole: true }) : { ...plain, warnings: [] });
  const request = { tau, horizon, paths: USUAL_PATHS, seed: settings.seed, maxIterations: settings.maxIterations };
  const fresh = last && runMethod(model, last, request, calendarOf(last, events));
  const final = (given: Forecast, field: 'next' | 'ahead'): Forecast => {
    const own = inMoney(given, exposure, tau);
    return fresh ? { ...(fresh[field] ?? fresh.ahead), warnings: own.warnings } : own;
  };
  return (withOneDay ? runs : runs.slice(-1)).map((run) => {
    const outcomes = run.outcomes?.map((total) => exposure.profitOf(total)) ?? profits.subarray(run.start);
    const scored = tau.map((level, k) => {
      const path = { tau: level, ...profitPath(run, runs[0], k, level, history, blend || undefined) };
      const slots = run.ahead ? undefined : slotHitsOf(timed, run.start, path);
      return { ...path, evaluation: evaluateSpans(outcomes, path, run, settings), ...(slots && { slots }) };
    });
    delete run.ranges;
    delete run.calendar;
    return {
      ...run,
      model,
      unit: holdings.unit,
      returns: profits,
      dates: history.dates,
      warnings: [...history.warnings, ...run.warnings.map((warning) => exposure.reworded(warning))],
      next: final(run.next, 'next'),
      ...(run.ahead && { outcomes, ahead: final(run.ahead, 'ahead') }),
      levels: scored,
    };
  });
}
