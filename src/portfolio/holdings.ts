// A caller's positions, each matched with its prices and valued.

import { QuantailError, show, type Warning } from '../errors.js';
import { either, finite, isRecord, optional, record, refined } from '../schema.js';
import { cashCurrencyOf, convertedRanges, Converter, type CurrencyOptions } from './currencies.js';
import { bookOfList } from './listed.js';
import { comparePrices, detailsOf, matchedBook } from './matching.js';
import { assetFinder, UnknownAssets } from './names.js';
import { unitOf } from './rates.js';
import type { Book, ListedPosition, Position, PriceTable } from './types.js';

/** Rates that begin so many rows after the prices lose nothing worth a warning. */
const FEW_ROWS = 7;
const MAX_ASSETS = 2000;
/** Assets times days. */
const MAX_PRICES = 20_000_000;

/** What `readPrices` gave, or prices by asset name on the same days, with NaN where an asset has none. */
export type Prices = PriceTable | Record<string, ArrayLike<number>>;
/** What `readPositions` gave, positions by asset name, or a list of them. */
export type Positions = Book | Record<string, Position> | readonly ListedPosition[];

export interface Holding {
  name: string;
  /** Its market value at its last price. */
  value: number;
  /** The same as of a row, which differs for a quantity and for a value in another currency. */
  valueAt(row: number): number;
  /** In the currency of the answer. */
  prices: Float64Array;
  ranges?: Float64Array;
  /** The currency of its own prices, as it was written. */
  quotedIn?: string;
  /** For an asset in another currency: that, and its exchange rate on each row. */
  foreign?: { currency: string; rates: Float64Array };
  /** The share of it that is in each group, if a file says so. */
  groups?: Record<string, number>;
}

export interface Holdings {
  /** In the caller's order. */
  holdings: Holding[];
  dates: string[] | null;
  /** Percent where weights came without a capital. */
  unit: 'money' | 'percent';
  currency?: string;
  /** On how the positions were matched with the prices. */
  warnings: Warning[];
}

export const dayAt = (dates: readonly string[] | null, row: number): string => dates?.[row] ?? `index ${row}`;

const refusal = (message: string): QuantailError => new QuantailError('INVALID_VALUE', message);

const positionSchema = either<[number, { quantity?: number; weight?: number }]>(
  finite,
  refined(record({ quantity: optional(finite), weight: optional(finite) }), (given, path) => {
    if (Object.keys(given).length !== 1) throw refusal(`${path} must have either a quantity or a weight.`);
  }),
);

function tableOf(prices: Prices): Partial<PriceTable> & Pick<PriceTable, 'prices'> {
  if (!isRecord(prices as unknown))
    throw refusal(`prices must be lists of prices by asset name, or the result of readPrices; got ${show(prices)}.`);
  return (isRecord(prices.prices) ? prices : { prices }) as PriceTable;
}

export function bookOf(given: unknown): Book {
  if (!isRecord(given)) return Array.isArray(given) ? bookOfList(given) : { positions: {}, notes: [] };
  return (Array.isArray(given.notes) && isRecord(given.positions)
    ? given
    : { positions: given, notes: [] }) as unknown as Book;
}

function entriesOf({ positions }: Book): [string, unknown][] {
  const entries = Object.entries(positions);
  if (entries.length === 0)
    throw refusal('positions must hold at least one market value by asset name, such as { AAPL: 10000 }.');
  if (entries.length <= MAX_ASSETS) return entries;
  throw new QuantailError('LIMIT_EXCEEDED', `There are ${entries.length} positions, above the limit of ${MAX_ASSETS}.`);
}

function assetsOf(tickers: readonly string[], assets: readonly string[]): string[] {
  const found = tickers.map(assetFinder(assets));
  const unknown = tickers.filter((_, i) => found[i] === undefined);
  if (unknown.length > 0) throw new UnknownAssets('INVALID_VALUE', unknown, assets);
  const again = found.findIndex((asset, i) => found.indexOf(asset) !== i);
  if (again < 0) return found as string[];
  const both = [tickers[found.indexOf(found[again])], tickers[again]].map(show);
  throw refusal(`${both.join(' and ')} are the same asset, so it is held twice. Give each asset once.`);
}

function readPricesOf(name: string, given: ArrayLike<unknown>, dates: readonly string[] | null): Float64Array {
  const prices = new Float64Array(given.length);
  for (let row = 0; row < prices.length; row++) {
    const price = given[row];
    if (typeof price !== 'number' || price <= 0 || price === Infinity)
      throw refusal(
        `${show(name)} has the price ${show(price)} at ${dayAt(dates, row)}. A price is a number above 0, or NaN where there is none; returns will not do.`,
      );
    prices[row] = price;
  }
  return prices;
}

function checkLengths(assets: readonly string[], { prices, dates }: ReturnType<typeof tableOf>): void {
  const length = dates?.length ?? prices[assets[0]]?.length;
  for (const asset of assets) {
    const own: unknown = prices[asset];
    if (typeof own !== 'object' || !Number.isSafeInteger(prices[asset]?.length))
      throw refusal(`The prices of ${show(asset)} must be a list of numbers; got ${show(own)}.`);
    if (prices[asset].length !== length)
      throw refusal(
        `${show(asset)} has ${prices[asset].length} prices, and ${dates ? 'there are' : `${show(assets[0])} has`} ${length}${dates ? ' dates' : ''}. Align them by date, as readPrices does.`,
      );
  }
  if (assets.length * length > MAX_PRICES)
    throw new QuantailError(
      'LIMIT_EXCEEDED',
      `${assets.length} assets by ${length} days are above the limit of ${MAX_PRICES} prices.`,
    );
}

export interface Valuation extends CurrencyOptions {
  capital?: number;
}

/** The row of the last price at or before one; or of the first price, if there is none so early. */
function pricedRow(prices: Float64Array, row: number): number {
  const last = prices.subarray(0, row + 1).findLastIndex((price) => price > 0);
  return last >= 0 ? last : prices.findIndex((price) => price > 0);
}

const ownOf = (
  lists: Record<string, Float64Array> | undefined,
  asset: string,
  length: number,
): Float64Array | undefined =>
  lists && Object.hasOwn(lists, asset) && lists[asset].length === length ? lists[asset] : undefined;

/** The table with a price of 1 for each position that is cash, on the days on which another has a price. */
function withCash(
  table: ReturnType<typeof tableOf>,
  book: Book,
  currency: string | undefined,
): { table: ReturnType<typeof tableOf>; book: Book } {
  const find = assetFinder(Object.keys(table.prices));
  const names = Object.keys(book.positions);
  const cash = names.filter(
    (name) => detailsOf(book, name).isCash || (currency && cashCurrencyOf(name) && find(name) === undefined),
  );
  if (cash.length === 0) return { table, book };
  const others = names
    .flatMap((name) => (cash.includes(name) ? [] : (find(name) ?? [])))
    .map((asset) => table.prices[asset]);
  const ones = Float64Array.from({ length: (table.dates ?? Object.values(table.prices)[0] ?? []).length }, (_, row) =>
    others.length === 0 || others.some((prices) => prices[row] > 0) ? 1 : NaN,
  );
  const details = cash.map((name) => [
    name,
    { currency: cashCurrencyOf(name), ...detailsOf(book, name), isCash: true },
  ]);
  return {
    table: { ...table, prices: { ...table.prices, ...Object.fromEntries(cash.map((name) => [name, ones])) } },
    book: { ...book, details: { ...book.details, ...Object.fromEntries(details) } },
  };
}

/** The assets that are `watched` are added with a value of 0, unless they are held. */
export function readHoldings(
  prices: Prices,
  positions: Positions,
  valuation: Valuation = {},
  watched: readonly string[] = [],
): Holdings {
  const { capital } = valuation;
  const [given, listed] = [bookOf(positions), tableOf(prices)];
  const isHeld = assetFinder(Object.keys(given.positions));
  const idle = watched.filter((name) => isHeld(name) === undefined);
  const whole = { ...given, positions: { ...given.positions, ...Object.fromEntries(idle.map((name) => [name, 0])) } };
  entriesOf(given);
  const { table, book: wanted } = withCash(listed, whole, valuation.currency);
  const dates = table.dates ?? null;
  const { book, findings } = matchedBook(wanted, Object.keys(table.prices));
  const entries = entriesOf(book).map(
    ([name, position]) => [name, positionSchema.read(position, `positions[${show(name)}]`)] as const,
  );
  const weighted = entries.filter(([, position]) => typeof position === 'object' && 'weight' in position).length;
  if (weighted === 0 && capital !== undefined)
    throw new QuantailError('INVALID_OPTION', 'options.capital is for weights, and no position is a weight.');
  if (weighted > 0 && weighted < entries.length - idle.length && capital === undefined)
    throw refusal('Weights cannot be added to values or quantities without options.capital, of which they are parts.');
  const assets = assetsOf(
    entries.map(([name]) => name),
    Object.keys(table.prices),
  );
  checkLengths(assets, table);
  const converter = new Converter(book, table, valuation);
  const shortened: Warning[] = [];
  const quoted: { name: string; prices: Float64Array }[] = [];

  const holdings = entries.map(([name, position], i): Holding => {
    const local = readPricesOf(name, table.prices[assets[i]], dates);
    if (!local.some((price) => price > 0))
      throw new QuantailError('TOO_SHORT', `${show(name)} has no price on any day.`);
    const { quantity = 0, weight = 0 } = typeof position === 'object' ? position : {};
    const { currency: stated, valueCurrency, isCash, groups } = detailsOf(book, name);
    if (table.fromReturns && quantity !== 0 && !isCash)
      throw refusal(
        `${show(name)} is given as a quantity, but returns do not say what one unit is worth. Give values or weights.`,
      );
    const currency = converter.currencyOf(name);
    const [rates, valueRates] = [currency, valueCurrency].map((written) => converter.worthOf(written, local));
    const own = rates ? local.map((price, row) => price * rates[row]) : local;
    const [traded, ranges] = [table.traded, table.ranges].map((lists) => ownOf(lists, assets[i], local.length));
    // The file's price may be in pounds where the prices are said to be in pence.
    const size = stated && currency ? unitOf(currency).size / unitOf(stated).size : 1;
    quoted.push({ name, prices: size === 1 ? local : local.map((price) => price * size) });
    const valueAt = (end: number): number => {
      const row = pricedRow(own, end);
      if (typeof position === 'number') return position * (valueRates?.[row] ?? 1);
      return (
        quantity * (traded && traded[row] > 0 ? traded[row] * (rates?.[row] ?? 1) : own[row]) +
        weight * (capital ?? 100)
      );
    };
    const value = valueAt(own.length - 1);
    if (!(Math.abs(value) <= 1e100) || (value !== 0 && Math.abs(value) < 1e-100))
      throw new QuantailError(
        'LIMIT_EXCEEDED',
        `${show(name)} is worth ${value}, beyond the limits of 1e-100 and 1e100.`,
      );
    const foreign = currency && rates && unitOf(currency).code !== converter.currency ? { currency, rates } : undefined;
    const [listed, converted] = [local, own].map((each) => each.findIndex((price) => price > 0));
    if (!isCash && converted - listed > FEW_ROWS) {
      const message = `The exchange rates for ${currency} begin on ${dayAt(dates, converted)}, so the earlier prices of ${show(name)} are not used.`;
      shortened.push({ code: 'SHORTENED_HISTORY', message });
    }
    if (stated && currency && unitOf(stated).code !== unitOf(currency).code)
      findings.push(
        `The positions give ${show(name)} in ${stated}, but its prices are taken in ${currency}, as the currencies option says.`,
      );
    return {
      name,
      value,
      valueAt,
      prices: own,
      ranges: ranges && foreign ? convertedRanges(ranges, local, own) : ranges,
      quotedIn: currency,
      foreign,
      groups,
    };
  });
  if (holdings.every(({ value }) => value === 0)) throw refusal('Every position is 0, so nothing is held.');
  if (!table.fromReturns) findings.push(...comparePrices(book, quoted));
  const warnings = findings.map((message): Warning => ({ code: 'DOUBTFUL_POSITIONS', message }));
  const unit = weighted > 0 && capital === undefined ? 'percent' : 'money';
  return { holdings, dates, unit, currency: converter.currency, warnings: [...warnings, ...shortened] };
}
