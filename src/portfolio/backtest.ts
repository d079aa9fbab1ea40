import { backtest, type Backtest, backtestOptions, type BacktestOptions, backtestWith } from '../backtest/backtest.js';
import { evaluateSpans } from '../backtest/evaluate.js';
import type { AnyModel, Forecast } from '../contract/results.js';
import { QuantailError } from '../errors.js';
import { slotHitsOf } from '../estimation/calendar/findings.js';
import { readEventTimes } from '../estimation/calendar/times.js';
import { isRecord, record } from '../schema.js';
import { USUAL_PATHS } from '../verbs/forecast.js';
import { Blend, isBlended } from './blend.js';
import { DccEngine } from './dcc.js';
import { calendarOf, type PortfolioEvents } from './events.js';
import { Exposure } from './exposure.js';
import { type BookHistory, historyOf, seenFrom } from './history.js';
import { type Positions, type Prices, readHoldings, type Valuation } from './holdings.js';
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

function backtestReturns(
  model: PortfolioModel,
  history: BookHistory,
  options: BacktestOptions & { tau: number[] },
): Backtest<AnyModel> {
  const { assets, returns, ranges, isRiskless, exposure } = history;
  if (isRiskless)
    throw new QuantailError(
      'CONSTANT_SERIES',
      'The value of this book would never have changed, as with cash or a perfect hedge, so there is nothing to backtest.',
    );
  if (model.kind === 'dcc' && assets.length > 1)
    return backtestWith(new DccEngine(model, history, options.horizon), model, returns, options);
  const passes = exposure.mirrored > 0 ? 2 : 1;
  const run = (pass: number, series: Float64Array, tau: number[]): Backtest<AnyModel> => {
    const onProgress = (done: number, total: number): void => options.onProgress?.(pass * total + done, passes * total);
    return backtest(univariateOf(model), series, { ...options, tau, ranges, onProgress });
  };
  const own = run(0, returns, options.tau);
  if (passes === 1) return own;
  const other = run(1, ...negated(returns, options.tau));
  own.levels.forEach((level, k) => {
    for (const path of ['quantiles', 'expectedShortfall'] as const)
      level[path] = level[path].map((value, t) => exposure.blend(value, other.levels[k][path][t]));
  });
  own.next = exposure.blendForecast(own.next, other.next);
  if (own.ahead && other.ahead) own.ahead = exposure.blendForecast(own.ahead, other.ahead);
  return own;
}

/** Forecasts each day's profit of today's positions from the days before it, and scores the forecasts. */
export function backtestPortfolio(
  prices: Prices,
  positions: Positions,
  options: PortfolioBacktestOptions = {},
): PortfolioBacktest {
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
  const holdings = readHoldings(prices, positions, valuation);
  const { start, horizon = 1 } = settings;
  const window = typeof settings.window === 'number' ? settings.window : undefined;
  const plain = historyOf(holdings, { least: minimumLengthOf(model) + 1, isWhole: isBlended(model) });
  const history = seenFrom(plain, start ?? window ?? Math.min(1000, plain.profits.length >> 1));
  const { exposure, profits } = history;
  const { whole, each } = calendarOf(history, events);
  const blend = isBlended(model) && Blend.of(history, each, window);
  const runWith = (own: BacktestOptions): Backtest<AnyModel> =>
    backtestReturns(model, history, {
      ...(settings as BacktestOptions),
      ...whole,
      ...own,
      tau: tau.map((level) => exposure.levelOf(level)),
      monteCarlo: false,
    });
  const run = runWith({});
  const daily =
    blend && horizon > 1
      ? runWith({ start: run.start, horizon: 1, overlap: undefined, paths: undefined, onProgress: undefined })
      : run;

  const tailAt = ({ levels }: Backtest<AnyModel>, k: number, i: number): ReturnType<Exposure['profitsOf']> =>
    exposure.profitsOf({ quantile: levels[k].quantiles[i], expectedShortfall: levels[k].expectedShortfall[i] });
  const outcomes = run.outcomes?.map((total) => exposure.profitOf(total)) ?? profits.subarray(run.start);
  const timed = {
    returns: profits,
    times: whole.dates && Float64Array.from(whole.dates),
    events: readEventTimes(whole.events),
    shared: new Map(),
  };
  const levels = run.levels.map(({ quantiles, expectedShortfall }, k) => {
    for (let i = 0; i < quantiles.length; i++) {
      const since = i * (run.step ?? 1);
      const [day, refit] = [run.start + since, run.start + since - (since % Math.max(run.refitEvery, LEAST_TAIL_DAYS))];
      const own = tailAt(run, k, i);
      const tail = blend ? blend.at(day, refit, tau[k], tailAt(daily, k, since), own, horizon) : own;
      [quantiles[i], expectedShortfall[i]] = [tail.quantile, tail.expectedShortfall];
    }
    const level = { tau: tau[k], quantiles, expectedShortfall };
    const slots = horizon === 1 ? slotHitsOf(timed, run.start, level) : undefined;
    return { ...level, evaluation: evaluateSpans(outcomes, level, run, settings), ...(slots && { slots }) };
  });
  // The blend's last forecast is made afresh, so that it is the figure of portfolioRisk on the last window.
  const last =
    blend && (window ? historyOf(holdings, { least: 1, window, isWhole: true }) : { ...plain, warnings: [] });
  const request = { tau, horizon, paths: USUAL_PATHS, seed: settings.seed, maxIterations: settings.maxIterations };
  const fresh = last && runMethod(model, last, request, calendarOf(last, events), blend);
  const final = (given: Forecast, field: 'next' | 'ahead'): Forecast => {
    const own = inMoney(given, exposure, tau);
    return fresh ? { ...(fresh[field] ?? fresh.ahead), warnings: own.warnings } : own;
  };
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
    levels,
  };
}
