import type { ComingPeriod } from '../contract/results.js';
import { QuantailError, type Warning } from '../errors.js';
import { estimationFields, seed } from '../estimation/input.js';
import { sum } from '../numeric/linear.js';
import { integer, isRecord, optional, positive, record, refined } from '../schema.js';
import { horizonOption, pathsOption, USUAL_PATHS } from '../verbs/forecast.js';
import { isBlended } from './blend.js';
import { currencyFields, type CurrencyOptions } from './currencies.js';
import { calendarOf, eventsField, type PortfolioEvents } from './events.js';
import { type GroupRisk, groupRisks, groupsField, membershipsOf } from './groups.js';
import { type BookHistory, historyOf } from './history.js';
import { type Holdings, type Positions, type Prices, readHoldings, type Valuation } from './holdings.js';
import { routesOf } from './method.js';
import { minimumLengthOf, type PortfolioModel, portfolioModelSchema, univariateOf } from './models.js';
import { type Correlations, recentCovariances, type Request, type Route, type Shares } from './routes.js';
import { type Standalone, standaloneRisks } from './standalone.js';

export interface PortfolioOptions extends CurrencyOptions {
  /** Any model of one series, which is fitted to the book's own history, or `dcc()`. Default `recommended()`. */
  model?: PortfolioModel;
  /** The chance of a greater loss, or a list: 0.01 for the 99% VaR. Default 0.05. */
  tau?: number | readonly number[];
  /** What weights are parts of. Without it, results for weights are in percent. */
  capital?: number;
  /** The dates of scheduled events, the coming ones included: one list, or one for each asset by its name. */
  events?: PortfolioEvents;
  /** The most steps that an optimiser may take from one start. Default 300. */
  maxIterations?: number;
}

/** The options of `portfolioRisk`. */
export interface PortfolioRiskOptions extends PortfolioOptions {
  /** The days over which the book is held. Default 1. */
  horizon?: number;
  /** How many of the last returns are used. Default: all. */
  window?: number;
  /** How many paths are simulated for a horizon above 1. Default 50,000. */
  paths?: number;
  /** Default 1. */
  seed?: number;
  /** The group of each position by its name, such as its sector, for contributions by group. */
  groups?: Record<string, string>;
}

export interface PositionRisk {
  /** Its part of the book's VaR. The parts sum to it, and a hedge's is negative. */
  contribution: number;
  /** Likewise of the expected shortfall. */
  shortfallContribution: number;
  /** Its VaR if nothing else were held. Null, with a warning, if the model refuses its returns. */
  standalone: number | null;
}

/** A portfolio's risk at one level, and each position's part in it. A loss is positive. */
export interface PortfolioLevel {
  tau: number;
  /** A loss, so normally positive. */
  valueAtRisk: number;
  /** The mean loss beyond it. */
  expectedShortfall: number;
  positions: Record<string, PositionRisk>;
  /** If the positions have groups: the sums over each. */
  groups?: Record<string, GroupRisk>;
  /** If any is in another currency: the part of the VaR that comes from exchange rates, and is within the positions' parts. */
  currencyContribution?: number;
}

/** What `portfolioRisk` gives. */
export interface PortfolioRisk {
  model: PortfolioModel;
  horizon: number;
  /** Money, or for weights without a capital, percent of that. */
  unit: 'money' | 'percent';
  /** That of the money, if one is known. */
  currency?: string;
  /** The positions whose prices were converted, each with its own currency. */
  currencies?: Record<string, string>;
  /** Each position's market value. */
  values: Record<string, number>;
  /** How many returns were used, and the dates of the first and the last if the prices have dates. */
  n: number;
  firstDate: string | null;
  lastDate: string | null;
  /** Of tomorrow's profit, whatever the horizon. Null for a model without a volatility. */
  standardDeviation: number | null;
  levels: PortfolioLevel[];
  /** Where the calendar tells them apart: the periods of the horizon. */
  periods?: ComingPeriod[];
  /** By that route, with several positions. */
  dcc?: Correlations;
  /** Those of `toPrices`, if the prices were given as candles or the like. */
  notes?: string[];
  warnings: Warning[];
}

export const isRisk = (result: unknown): result is PortfolioRisk => isRecord(result) && isRecord(result.values);

export const portfolioFields = {
  model: portfolioModelSchema,
  tau: refined(estimationFields.tau, (levels, path) => {
    const gain = levels.find((tau) => tau >= 0.5);
    if (gain === undefined) return;
    throw new QuantailError(
      'INVALID_OPTION',
      `${path} is the chance of a greater loss, so it must be below 0.5: 0.01 gives the 99% VaR. Got ${gain}. For a short position, give a negative value.`,
    );
  }),
  capital: optional(positive),
  events: eventsField,
  ...currencyFields,
  maxIterations: estimationFields.maxIterations,
};

type Settings = Request &
  Valuation &
  Pick<PortfolioRiskOptions, 'events' | 'window' | 'groups'> & { model: PortfolioModel };

const riskOptions = record<Settings>({
  ...portfolioFields,
  horizon: optional(horizonOption, 1),
  window: optional(integer(1)),
  paths: optional(pathsOption, USUAL_PATHS),
  seed,
  groups: groupsField,
});

function riskOf(
  { holdings, unit, currency }: Holdings,
  history: BookHistory,
  model: PortfolioModel,
  request: Request,
  { groups }: Settings,
  route: Route | undefined,
  alone: Standalone | undefined,
): PortfolioRisk {
  const { assets, values, dates, profits, currencyProfits } = history;
  const warnings = [...history.warnings, ...(route?.ahead.warnings ?? [])];
  if (!route) {
    const message =
      'The value of this book would never have changed, as with cash or a perfect hedge, so its risk is 0.';
    warnings.push({ code: 'NO_RISK', message });
  }
  warnings.push(...(alone?.warnings ?? []));
  const places = new Map(assets.map(({ name }, i) => [name, i]));
  const variance = sum(route?.parts ?? []);
  const memberships = membershipsOf(holdings, groups);
  const converted = holdings.flatMap(({ name, foreign }) => (foreign ? [[name, foreign.currency]] : []));
  const [ofRates, ofAll] =
    route && currencyProfits
      ? recentCovariances(
          [currencyProfits, profits].map((changes) => ({ value: 1, changes })),
          profits,
        )
      : [0, 1];
  const levels = request.tau.map((tau, k): PortfolioLevel => {
    const tail = route?.ahead.levels[k];
    const valueAtRisk = 0 - (tail?.quantile ?? 0);
    const expectedShortfall = 0 - (tail?.expectedShortfall ?? 0);
    const positionAt = (i: number | undefined): PositionRisk => {
      const shareOf = (field: keyof Shares): number =>
        route && i !== undefined ? (route.shares?.[k][field][i] ?? route.parts[i] / variance) : 0;
      return {
        contribution: valueAtRisk * shareOf('quantile') + 0,
        shortfallContribution: expectedShortfall * shareOf('expectedShortfall') + 0,
        standalone: i === undefined ? 0 : alone ? alone.risks[i][k] : valueAtRisk,
      };
    };
    const positions = Object.fromEntries(holdings.map(({ name }) => [name, positionAt(places.get(name))]));
    return {
      tau,
      valueAtRisk,
      expectedShortfall,
      positions,
      ...(memberships && { groups: groupRisks(memberships, values, positions) }),
      ...(currencyProfits && { currencyContribution: (valueAtRisk * ofRates) / ofAll + 0 }),
    };
  });
  const deviation = route ? route.ahead.standardDeviation : 0;
  return {
    model,
    horizon: request.horizon,
    unit,
    ...(currency && { currency }),
    ...(converted.length > 0 && { currencies: Object.fromEntries(converted) }),
    values,
    n: profits.length,
    firstDate: dates?.[0] ?? null,
    lastDate: dates?.at(-1) ?? null,
    standardDeviation: deviation ?? null,
    levels,
    ...(route?.ahead.periods && { periods: route.ahead.periods }),
    ...(route?.dcc && { dcc: route.dcc }),
    warnings,
  };
}

/**
 * The risk over one day and over the options' horizon, or over that alone, with all the work that they share done once.
 * `known` are the holdings, if they have been read.
 */
export function portfolioRisks(
  prices: Prices,
  positions: Positions,
  options: PortfolioRiskOptions,
  withOneDay: boolean,
  known?: Holdings,
): PortfolioRisk[] {
  const settings = riskOptions.read(options, 'options');
  const { model, window, tau, horizon, paths, seed, maxIterations } = settings;
  const holdings = known ?? readHoldings(prices, positions, settings);
  const history = historyOf(holdings, { least: minimumLengthOf(model), window, isWhole: isBlended(model) });
  const [{ assets }, calendars] = [history, calendarOf(history, settings.events)];
  const horizons = withOneDay && horizon > 1 ? [1, horizon] : [horizon];
  const requests = horizons.map((days) => ({ tau, horizon: days, paths, seed, maxIterations }));
  const routes = routesOf(model, history, requests[requests.length - 1], horizons, calendars);
  const alone =
    assets.length > 1 ? standaloneRisks(univariateOf(model), assets, requests[0], horizons, calendars.each) : [];
  return requests.map((request, k) => riskOf(holdings, history, model, request, settings, routes[k], alone[k]));
}

export function portfolioRisk(prices: Prices, positions: Positions, options: PortfolioRiskOptions = {}): PortfolioRisk {
  return portfolioRisks(prices, positions, options, false)[0];
}
