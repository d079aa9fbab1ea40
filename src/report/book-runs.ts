// The computations behind a portfolio's report. The figures and the backtests share one reading of the holdings.

import { fewPaths } from '../backtest/roll.js';
import { isRefusal } from '../errors.js';
import { type PortfolioBacktestOptions, portfolioBacktests } from '../portfolio/backtest.js';
import { isBlended } from '../portfolio/blend.js';
import { type BookHistory, historyOf } from '../portfolio/history.js';
import { type Holdings, type Positions, readHoldings, type Valuation } from '../portfolio/holdings.js';
import { currencyFields } from '../portfolio/currencies.js';
import { portfolioFields, type PortfolioRisk, type PortfolioRiskOptions, portfolioRisks } from '../portfolio/risk.js';
import { type Stress, stress, type StressOptions } from '../portfolio/stress.js';
import type { Book, PriceTable } from '../portfolio/types.js';
import { record } from '../schema.js';
import type { Attempt } from './book-verdict.js';
import { type Trade, tradeOf } from './trade.js';

export interface BookOptions extends PortfolioRiskOptions, Pick<PortfolioBacktestOptions, 'start' | 'refitEvery'> {
  /** Default 0.01 and 0.025. The first is the headline. */
  tau?: number | readonly number[];
  /** The longer one, beside a single period. Default 10. */
  horizon?: number;
  /** Past periods, or shocks. */
  stresses?: Pick<StressOptions, 'from' | 'to' | 'shocks'>[];
  /** What is to be bought or sold. */
  trade?: Book;
}

export interface BookFigures {
  /** Over one period, and then over the longer horizon if there is one. */
  risks: PortfolioRisk[];
  stresses: Stress[];
  trade: Trade | null;
}

const USUAL = { tau: [0.01, 0.025], horizon: 10 };

/** A backtest is of the last ten years or so, since what held long ago says little. */
const MOST_BACKTEST_DAYS = 2500;

/** The longer horizon's few spans cannot show what half the usual paths change. */
const FEWER_PATHS = 2;

function commonOf({
  model,
  tau = USUAL.tau,
  window,
  seed,
  maxIterations,
  events,
  capital,
  currency,
  currencies,
  rates,
}: BookOptions): PortfolioBacktestOptions & PortfolioRiskOptions {
  return { model, tau, window, seed, maxIterations, events, capital, currency, currencies, rates };
}

/** `known` are the holdings, if they have been read. */
export function figuresOf(
  table: PriceTable,
  positions: Positions,
  options: BookOptions,
  known?: Holdings,
): BookFigures {
  const { horizon = USUAL.horizon, paths, groups, capital, currency, currencies, rates } = options;
  const own = { ...commonOf(options), horizon, paths, groups };
  const risks = portfolioRisks(table, positions, own, true, known);
  return {
    risks,
    stresses:
      options.stresses?.map((each) => stress(table, positions, { ...each, capital, currency, currencies, rates })) ??
      [],
    trade: options.trade ? tradeOf(table, risks, positions, options.trade, own) : null,
  };
}

/** A portfolio that has been read, with its whole history. */
interface ReadBook {
  table: PriceTable;
  positions: Positions;
  holdings: Holdings;
  history: BookHistory;
}

const valuationOptions = record<Valuation>({ capital: portfolioFields.capital, ...currencyFields });

export function readBook(table: PriceTable, positions: Positions, options: BookOptions): ReadBook {
  const { capital, currency, currencies, rates } = options;
  const model = portfolioFields.model.read(options.model, 'options.model');
  const holdings = readHoldings(
    table,
    positions,
    valuationOptions.read({ capital, currency, currencies, rates }, 'options'),
  );
  return { table, positions, holdings, history: historyOf(holdings, { least: 1, isWhole: isBlended(model) }) };
}

/** That of one period, and that of the longer horizon if there is one. Progress runs from 0 to 1. */
export function backtestsOf(
  { table, positions, holdings, history }: ReadBook,
  options: BookOptions,
  tell: (share: number) => void,
): Attempt[] {
  const { window, horizon = USUAL.horizon } = options;
  const tau = portfolioFields.tau.read(options.tau ?? USUAL.tau, 'options.tau');
  const n = history.profits.length;
  // A refit of DCC costs as the square of the assets.
  const usual =
    options.model?.kind === 'dcc' ? Math.min(250, Math.max(20, Object.keys(history.values).length >> 1)) : 20;
  const daily = {
    ...commonOf(options),
    start: options.start ?? Math.max(window ?? Math.min(1000, n >> 1), n - MOST_BACKTEST_DAYS),
    refitEvery: options.refitEvery ?? usual,
    monteCarlo: 999,
    onProgress: (done: number, total: number) => tell(done / total),
  };
  const attempt = (plan: PortfolioBacktestOptions): Attempt[] => {
    try {
      return portfolioBacktests(table, positions, plan, true, holdings);
    } catch (error) {
      const excuse = excuseFor(error, plan, options);
      return plan === daily ? [excuse] : [...attempt(daily), excuse];
    }
  };
  return attempt(
    horizon > 1 ? { ...daily, horizon, overlap: false, paths: Math.ceil(fewPaths(tau) / FEWER_PATHS) } : daily,
  );
}

/** Why a backtest could not be run, as part of a sentence. An error that is the caller's to fix is thrown again. */
function excuseFor(error: unknown, { horizon }: PortfolioBacktestOptions, { start }: BookOptions): string {
  // What the caller set is at fault only if it rules out the one-period backtest too.
  if (!isRefusal(error) || (!horizon && (error.code === 'INVALID_OPTION' || start !== undefined))) throw error;
  const cause = error.code === 'TOO_SHORT' ? 'the history is too short' : error.message;
  return `${cause[0].toLowerCase()}${cause.slice(1).replace(/\.$/, '')}`;
}
