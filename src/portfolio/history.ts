// What a book's past would have been under today's positions.

import * as vector from '../kernel/vector.js';
import { QuantailError, show, type Warning } from '../errors.js';
import { Matrix, scope, Vector } from '../kernel/memory.js';
import type { Asset, Modelled } from './asset.js';
import { commonRows, LONGEST_CLOSURE } from './calendar.js';
import { Exposure } from './exposure.js';
import { fillGaps } from './filling.js';
import { dayAt, type Holding, type Holdings } from './holdings.js';
import { rangesOf } from './ranges.js';
import { tradingRows } from './trading-days.js';

/** With fewer common returns, nothing can be said of how assets move together. */
const LEAST_COMMON = 100;
/** A profit below this share of the gross value is rounding. */
const ROUNDING = 1e-13;
/** No price changes by this factor in a day, up or down. */
const ABSURD_CHANGE = 1e12;

export interface BookHistory extends Modelled {
  /** Those that are not 0, in the order of their names, so that the caller's order changes no bit. */
  assets: Asset[];
  /** Each position's market value on the last day, in the caller's order. */
  values: Record<string, number>;
  /** The part of each day's profit that exchange rates made, if any asset is in another currency. */
  currencyProfits?: Float64Array;
  /** That of each return. */
  dates: string[] | null;
  warnings: Warning[];
}

/** NaN where there is no price yet, or none for longer than a market closes. On a closed day the price is unchanged. */
function changesOn(
  { name, prices, ranges }: Holding,
  rows: readonly number[],
  dates: string[] | null,
): Pick<Asset, 'changes' | 'ranges'> {
  const changes = new Float64Array(rows.length - 1);
  const spans = ranges && new Float64Array(changes.length);
  let before = rows[0];
  while (before >= 0 && !(prices[before] > 0)) before--;
  let closed = 0;
  for (let t = 0; t < changes.length; t++) {
    let [last, days] = [before, 0];
    for (let row = rows[t] + 1; row <= rows[t + 1]; row++) {
      if (!(prices[row] > 0)) continue;
      last = row;
      days++;
    }
    const growth = before < 0 ? NaN : prices[last] / prices[before];
    if (growth >= ABSURD_CHANGE || growth * ABSURD_CHANGE <= 1)
      throw new QuantailError(
        'INVALID_VALUE',
        `The price of ${show(name)} changes by a factor of ${growth} at ${dayAt(dates, last)}. Correct it.`,
      );
    changes[t] = growth - 1;
    // A range is of one of the asset's own days, so it is not known for a return that spans several.
    if (days > 0 && closed > LONGEST_CLOSURE) changes.fill(NaN, t - closed, t + 1);
    else if (spans && days === 1 && before >= 0) spans[t] = ranges[last];
    closed = days > 0 ? 0 : closed + 1;
    before = last;
  }
  if (closed > LONGEST_CLOSURE) changes.fill(NaN, -closed);
  return { changes, ranges: spans };
}

function currencyProfitsOf(
  held: readonly Holding[],
  assets: readonly Asset[],
  rows: readonly number[],
): Float64Array | undefined {
  if (!held.some(({ foreign }) => foreign)) return undefined;
  const profits = new Float64Array(rows.length - 1);
  held.forEach(({ foreign, ...holding }, i) => {
    if (!foreign) return;
    // A rate counts on the days on which the asset has a price, as it does in the asset's returns.
    const prices = holding.prices.map((price, row) => (price > 0 ? foreign.rates[row] : NaN));
    changesOn({ ...holding, prices, ranges: undefined }, rows, null).changes.forEach(
      (change, t) => (profits[t] += assets[i].value * (change || 0)),
    );
  });
  return profits;
}

function meanSize(changes: Float64Array): number {
  let [total, count] = [0, 0];
  for (const change of changes) {
    if (Number.isNaN(change)) continue;
    total += Math.abs(change);
    count++;
  }
  return total / Math.max(1, count);
}

/** One column an asset. */
export function changesOf(assets: readonly Pick<Asset, 'changes'>[]): Matrix {
  const matrix = new Matrix(assets[0].changes.length, assets.length);
  assets.forEach(({ changes }, i) => matrix.column(i).write(changes));
  return matrix;
}

export function modelled(assets: readonly Asset[]): Modelled {
  const values = assets.map(({ value }) => value);
  const exposure = new Exposure(
    values,
    assets.map(({ usual }) => usual),
  );
  const profits = scope(() => vector.combine(changesOf(assets), values).read());
  const isRiskless = scope(() => vector.largest(Vector.from(profits))) <= ROUNDING * Math.abs(exposure.size);
  if (isRiskless) profits.fill(0);
  const plain = { profits, exposure, returns: exposure.returnsOf(profits), isRiskless };
  return { ...plain, ranges: rangesOf(assets, plain) };
}

export function sliced(asset: Asset, from: number): Asset {
  const { changes, ranges } = asset;
  return { ...asset, changes: changes.subarray(from), ranges: ranges?.subarray(from) };
}

export interface Span {
  /** How many returns the model needs. */
  least: number;
  /** Only the last so many are kept. */
  window?: number;
  /** Whether holidays are kept and missing returns are filled in. Otherwise only the common days are used. */
  isWhole?: boolean;
  /** Whether assets with a value of 0 are kept. */
  keepsIdle?: boolean;
}

/** A report's figures and backtests start from the same holdings. */
const built = new WeakMap<Holdings, Map<string, BookHistory>>();

/** The caller may add to its warnings. */
export function historyOf(holdings: Holdings, span: Span): BookHistory {
  const known = built.get(holdings) ?? new Map<string, BookHistory>();
  const key = [span.window, Boolean(span.isWhole), Boolean(span.keepsIdle)].join();
  const earlier = known.get(key);
  const history = earlier && earlier.profits.length >= span.least ? earlier : buildHistory(holdings, span);
  built.set(holdings, known.set(key, history));
  return { ...history, warnings: [...history.warnings] };
}

function buildHistory(
  { holdings, dates, warnings: earlier }: Holdings,
  { least, window = Infinity, isWhole, keepsIdle }: Span,
): BookHistory {
  const held = holdings.filter(({ value }) => value !== 0 || keepsIdle).sort((a, b) => (a.name < b.name ? -1 : 1));
  const warnings = [...earlier];
  const needed = held.length > 1 ? Math.max(least, LEAST_COMMON) : least;
  if (window < needed)
    throw new QuantailError('TOO_SHORT', `options.window is ${window}, and at least ${needed} returns are needed.`);
  const found: Warning[] = [];
  const traded = isWhole ? tradingRows(held, dates, found) : undefined;
  const isEnough = traded !== undefined && traded.length > needed;
  const rows = (isEnough ? traded : commonRows(held, dates, needed, warnings)).slice(-window - 1);
  if (isEnough) warnings.push(...found);
  const end = rows[rows.length - 1];
  const assets = held.map((holding): Asset => {
    const { changes, ranges } = changesOn(holding, rows, dates);
    const listed = changes.findIndex((change) => !Number.isNaN(change));
    return { name: holding.name, value: holding.valueAt(end), changes, ranges, usual: meanSize(changes), listed };
  });
  if (isEnough) fillGaps(assets, warnings);
  const values = Object.fromEntries(holdings.map(({ name, valueAt }) => [name, valueAt(end)]));
  const currencyProfits = currencyProfitsOf(held, assets, rows);
  return {
    ...modelled(assets),
    assets,
    values,
    currencyProfits,
    dates: dates && rows.slice(1).map((row) => dates[row]),
    warnings,
  };
}

/** For a backtest: the same history, with each asset's usual change from the days before its first forecast alone. */
export function seenFrom(history: BookHistory, start: number): BookHistory {
  const early = history.assets.map(({ changes }) => meanSize(changes.subarray(0, Math.max(LEAST_COMMON, start))));
  // An asset that has yet to move is no cash, so it is taken to be as risky as any.
  const most = Math.max(...early);
  const assets = history.assets.map((asset, i) => ({ ...asset, usual: asset.usual && (early[i] || most) }));
  return { ...history, ...modelled(assets), assets };
}
