// What today's positions would make in a past period, or under given moves.

import { DAY } from '../contract/period.js';
import { QuantailError, show, some, type Warning } from '../errors.js';
import { timeOf } from '../estimation/calendar/times.js';
import { apply, dot, invert, sum } from '../numeric/linear.js';
import { finite, isRecord, optional, positive, record, refined, schema, text } from '../schema.js';
import { LONGEST_CLOSURE } from './calendar.js';
import { currencyFields, type CurrencyOptions } from './currencies.js';
import { historyOf } from './history.js';
import { type Holding, type Holdings, type Positions, type Prices, readHoldings } from './holdings.js';
import { covariancesWith } from './joined.js';
import { assetFinder } from './names.js';

/** The options of `stress`: a period, or shocks. */
export interface StressOptions extends CurrencyOptions {
  /** The period runs from the first close on or after this date, such as 2008-09-12, 2008-09 or 2008. */
  from?: string;
  /** It runs to the last close on or before this one. Default: the last of all. */
  to?: string;
  /** Moves of prices by asset name, as fractions: -0.2 is a fall of 20%. They are in the currency of the answer, and an asset need not be held. */
  shocks?: Record<string, number>;
  /** What weights are parts of. Without it, results for weights are in percent. */
  capital?: number;
}

/** The result of `stress`. */
export interface Stress {
  unit: 'money' | 'percent';
  currency?: string;
  /** For a period: the dates of the two closes. */
  from?: string;
  to?: string;
  /** Or the shocks that were given. */
  shocks?: Record<string, number>;
  /** Negative for a loss. */
  profit: number;
  /** `change` is that of the price, as a fraction. */
  positions: Record<string, { value: number; change: number; profit: number }>;
  /** Those of `toPrices`, if the prices were given as candles or the like. */
  notes?: string[];
  warnings: Warning[];
}

const MOST_SHOCKS = 100;

const refusal = (message: string): QuantailError => new QuantailError('INVALID_OPTION', message);

const date = optional(
  refined(text, (value, path) => {
    if (Number.isNaN(timeOf(value + '-01-01'.slice(Math.min(6, value.length - 4)))))
      throw refusal(`${path} must be a date such as 2008-09-12, 2008-09 or 2008; got ${show(value)}.`);
  }),
);

const stressOptions = record<StressOptions>({
  from: date,
  to: date,
  shocks: optional(
    schema<Record<string, number>>(
      'moves by asset name, such as { AAPL: -0.2 }',
      isRecord,
      (given: Record<string, unknown>, path) => {
        const entries = Object.entries(given).map(
          ([name, move]) => [name, finite.read(move, `${path}.${name}`)] as const,
        );
        if (entries.length === 0 || entries.length > MOST_SHOCKS)
          throw refusal(`${path} must have from 1 to ${MOST_SHOCKS} moves; got ${entries.length}.`);
        const wild = entries.find(([, move]) => move < -1 || move > 4);
        if (wild)
          throw refusal(
            `${path} has ${wild[1]} for ${show(wild[0])}. A move is a fraction from -1 to 4, such as -0.2 for a fall of 20%.`,
          );
        return Object.fromEntries(entries);
      },
    ),
  ),
  capital: optional(positive),
  ...currencyFields,
});

type Moves = Pick<Stress, 'from' | 'to' | 'shocks' | 'warnings'> & { changes: Map<string, number> };

/** The price as of a row, if it is no older than a market's longest closure. */
function priceAt({ prices }: Holding, row: number): number {
  return prices.subarray(Math.max(0, row - LONGEST_CLOSURE), row + 1).findLast((price) => price > 0) ?? NaN;
}

function periodMoves(holdings: Holdings, from: string, to = '9999'): Moves {
  const { dates } = holdings;
  if (!dates) throw refusal('A past period needs prices with dates.');
  const held = holdings.holdings.filter(({ value }) => value !== 0);
  const rows = [...dates.keys()].filter((row) => held.some(({ prices }) => prices[row] > 0));
  const within = rows.filter((row) => dates[row] >= from && dates[row].slice(0, to.length) <= to);
  const [first, last] = [within[0], within[within.length - 1]];
  const [earliest, latest] = [dates[rows[0]], dates[rows[rows.length - 1]]];
  const isEarly = timeOf(earliest) - Date.parse(from) > LONGEST_CLOSURE * DAY;
  if (within.length < 2 || isEarly)
    throw refusal(
      `The prices run from ${earliest} to ${latest}, so they ${isEarly ? `do not reach back to ${from}` : 'have fewer than two closes in that period'}.`,
    );
  const unrated = held.find(({ foreign }) => foreign && !(foreign.rates[first] > 0));
  if (unrated)
    throw refusal(
      `The exchange rates for ${unrated.quotedIn} do not reach back to ${dates[first]}, so ${show(unrated.name)} cannot be converted.`,
    );
  const changes = new Map(held.map((holding) => [holding.name, priceAt(holding, last) / priceAt(holding, first) - 1]));
  const lacking = [...changes.keys()].filter((name) => Number.isNaN(changes.get(name)));
  const warnings = [...holdings.warnings];
  if (lacking.length > 0) {
    const history = historyOf(holdings, { least: 1, isWhole: true });
    const days = history.dates ?? [];
    if (days[0] > dates[within[1]] || days[days.length - 1] < dates[last])
      throw new QuantailError(
        'TOO_SHORT',
        `There are no prices in that period for ${some(lacking, 5, show)}, which is too much of the portfolio to estimate from the rest.`,
      );
    for (const { name, changes: own } of history.assets.filter((asset) => lacking.includes(asset.name)))
      changes.set(
        name,
        own.reduce(
          (growth, change, t) => (days[t] > dates[first] && days[t] <= dates[last] ? growth * (1 + change) : growth),
          1,
        ) - 1,
      );
    warnings.push({
      code: 'FILLED_HISTORY',
      message: `There are no prices for all of that period for ${some(lacking, 5, show)}, so the moves are estimated from the other assets.`,
    });
  }
  return { from: dates[first], to: dates[last], changes, warnings };
}

function shockMoves(holdings: Holdings, shocks: Record<string, number>): Moves {
  if (
    holdings.currency &&
    Object.hasOwn(shocks, holdings.currency) &&
    !holdings.holdings.some(
      ({ name, prices }) => name === holdings.currency && prices.some((price) => price > 0 && price !== 1),
    )
  )
    throw refusal(
      `${holdings.currency} is the currency of the answer, so it cannot move. Give the moves of other currencies against it.`,
    );
  const { assets, warnings } = historyOf(holdings, { least: 100, isWhole: true, keepsIdle: true });
  const names = assets.map(({ name }) => name);
  const chosen = Object.keys(shocks)
    .map(assetFinder(names))
    .map((name) => names.indexOf(name ?? ''));
  const covariances = covariancesWith(assets, chosen, {});
  const inverse = invert(chosen.map((i) => covariances[i]));
  if (!inverse)
    throw refusal(
      `The moves of the other assets do not follow from those of ${some(Object.keys(shocks), 5, show)}, since one of them never moves or repeats the others. Leave that one out.`,
    );
  const moves = Object.values(shocks);
  const pulls = apply(inverse, moves);
  const changes = new Map(
    names.map((name, i) => [name, moves[chosen.indexOf(i)] ?? Math.max(-1, dot(covariances[i], pulls))]),
  );
  return { shocks, changes, warnings };
}

export function stress(prices: Prices, positions: Positions, options: StressOptions): Stress {
  const settings = stressOptions.read(options, 'options');
  const { from, to, shocks } = settings;
  if (shocks ? (from ?? to) !== undefined : from === undefined)
    throw refusal("Give either a past period, such as { from: '2008-09-12', to: '2008-10-10' }, or { shocks }.");
  const holdings = readHoldings(prices, positions, settings, Object.keys(shocks ?? {}));
  const { changes, warnings, ...what } = shocks ? shockMoves(holdings, shocks) : periodMoves(holdings, from ?? '', to);
  const entries = holdings.holdings.map(({ name, value }) => {
    const change = changes.get(name) ?? 0;
    return [name, { value, change, profit: value * change + 0 }] as const;
  });
  return {
    unit: holdings.unit,
    ...(holdings.currency && { currency: holdings.currency }),
    ...what,
    profit: sum(entries.map(([, { profit }]) => profit)),
    positions: Object.fromEntries(entries),
    warnings,
  };
}
