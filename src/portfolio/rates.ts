// Exchange rates from a table of them: the ECB's, or one of pairs. No direction is ever guessed.

import { DAY } from '../contract/period.js';
import { QuantailError, show, some } from '../errors.js';
import { CURRENCY_CODES } from './names.js';
import type { PriceTable } from './types.js';

/** A rate may be so many days old, which covers any holiday. */
const OLDEST = 7;
/** Two sources of one rate may differ by this share, as they are taken at different hours. */
const MOST_APART = 0.03;
/** The euro has always cost between so many dollars. */
const EURO_DOLLARS = [0.8, 1.65];

/** Prices may be in hundredths of a currency. */
const HUNDREDTHS = new Map([
  ['GBX', 'GBP'],
  ['GBp', 'GBP'],
  ['ZAc', 'ZAR'],
  ['ZAC', 'ZAR'],
  ['ILA', 'ILS'],
]);

/** A currency's code, and how much of it the written unit is. */
export function unitOf(written: string): { code: string; size: number } {
  const whole = HUNDREDTHS.get(written) ?? HUNDREDTHS.get(written.toUpperCase());
  return whole ? { code: whole, size: 0.01 } : { code: written.toUpperCase().replace('RMB', 'CNY'), size: 1 };
}

/** One unit of `base` costs `values` of `quote`. */
interface Pair {
  name: string;
  base: string;
  quote: string;
  values: Float64Array;
}

const refusal = (message: string): QuantailError => new QuantailError('INVALID_VALUE', message);

function isEcb({ prices }: Pick<PriceTable, 'prices'>): boolean {
  const isEuro = (rate: number): boolean => !(rate < EURO_DOLLARS[0] || rate > EURO_DOLLARS[1]);
  // A table that is quoted in any other currency would list the euro.
  return (
    !prices.EUR &&
    prices.USD !== undefined &&
    Array.from(prices.USD).every(isEuro) &&
    Array.from(prices.USD).some((rate) => rate > 0 && rate !== 1) &&
    ['GBP', 'JPY', 'CHF'].some((code) => prices[code])
  );
}

/** The base and the quote of a name such as EURUSD. */
export function pairOf(name: string): [base: string, quote: string] | undefined {
  // Yahoo leaves out the dollar, where that is the base.
  const text = name
    .trim()
    .toUpperCase()
    .replace(/^(?=[A-Z]{3}=X$)/, 'USD');
  const [, base, quote] = /^(?:C:)?([A-Z]{3})[/_.-]?([A-Z]{3})(?:[=_]X| CURNCY)?$/.exec(text) ?? [];
  return base !== quote && (CURRENCY_CODES.has(base) || CURRENCY_CODES.has(quote)) ? [base, quote] : undefined;
}

function pairsIn(table: Pick<PriceTable, 'prices' | 'pairs'>, mayBeEcb: boolean): Pair[] {
  const isEuros = mayBeEcb && isEcb(table);
  return Object.entries(table.prices).flatMap(([name, values]) => {
    const heading = table.pairs && Object.hasOwn(table.pairs, name) ? table.pairs[name] : '';
    const [named, headed] = [name, heading].map(pairOf);
    if (named && headed && named.join() !== headed.join())
      throw refusal(
        `The rate ${show(name)} is headed ${show(heading)} in its file. Rename the file or the column, so that they agree.`,
      );
    const code = name.trim().toUpperCase();
    const [base, quote] = headed ?? named ?? (isEuros && /^[A-Z]{3}$/.test(code) ? ['EUR', code] : []);
    return base && quote ? { name, base, quote, values } : [];
  });
}

const dayOf = (date: string): number => Math.floor(Date.parse(date.slice(0, 10)) / DAY);

export class Rates {
  private readonly pairs: Pair[];
  private readonly names: string[];
  private readonly own: readonly string[];
  private readonly dates: readonly string[];
  private readonly known = new Map<Pair, { rates: Float64Array; ages: Float64Array }>();

  /** They are wanted on the prices' `dates`. Without a table of rates, pairs among the prices serve. */
  constructor(given: PriceTable | undefined, prices: Pick<PriceTable, 'prices'>, dates: readonly string[] | null) {
    const own = given ? given.dates : dates;
    if (!dates || !own)
      throw refusal(`Converting a currency needs dates, and the ${dates ? 'rates' : 'prices'} have none.`);
    this.pairs = pairsIn(given ?? prices, given !== undefined);
    this.names = Object.keys(given?.prices ?? {});
    [this.own, this.dates] = [own, dates];
  }

  /** The cost of one unit of `from` in `to`, on each row that is `needed`. NaN before the rates begin. */
  between(from: string, to: string, needed: (row: number) => boolean): Float64Array {
    const result = new Float64Array(this.dates.length).fill(1);
    let held = from;
    for (const pair of this.pathOf(from, to)) {
      const { rates, ages } = this.aligned(pair);
      const stale = ages.findLastIndex((age, row) => age > OLDEST && needed(row));
      if (stale >= 0)
        throw refusal(
          `The rate ${show(pair.name)} is ${ages[stale]} days old on ${this.dates[stale]}, and may be ${OLDEST} at most. Give rates for all the days of the prices, or use only the days that have them.`,
        );
      if (!rates.some((rate, row) => rate > 0 && needed(row)))
        throw refusal(`The rate ${show(pair.name)} begins after the prices end.`);
      const isBase = pair.base === held;
      for (let row = 0; row < result.length; row++)
        result[row] = isBase ? result[row] * rates[row] : result[row] / rates[row];
      held = isBase ? pair.quote : pair.base;
    }
    return result;
  }

  /** The shortest chain of pairs. */
  private pathOf(from: string, to: string): Pair[] {
    const paths = new Map<string, Pair[]>([[from, []]]);
    for (const [code, path] of paths)
      for (const pair of this.pairs) {
        const other = pair.base === code ? pair.quote : pair.quote === code ? pair.base : undefined;
        if (other && !paths.has(other)) paths.set(other, [...path, pair]);
      }
    const path = paths.get(to);
    path?.forEach((pair) => this.checkRivals(pair));
    if (path) return path;
    const bare = this.pairs.length === 0 && this.names.filter((name) => /^[A-Z]{3}$/i.test(name));
    if (bare && bare.length > 0)
      throw refusal(
        `The rates are headed ${some(bare, 4, show)}, which does not say which way they are quoted, and they are not the ECB's. Head each with its pair, such as EURUSD for the dollars that a euro costs.`,
      );
    const has = this.names.length > 0 ? ` The rates have ${some(this.names, 8, show)}.` : '';
    throw refusal(
      `There is no rate between ${from} and ${to}.${has} Give the ECB's table, or a pair such as ${from}${to}, in the rates option (--rates).`,
    );
  }

  private checkRivals(pair: Pair): void {
    for (const other of this.pairs) {
      const isInverse = other.base === pair.quote && other.quote === pair.base;
      if (other === pair || !(isInverse || (other.base === pair.base && other.quote === pair.quote))) continue;
      const gaps = Float64Array.from(pair.values, (rate, row) =>
        Math.abs((isInverse ? rate * other.values[row] : rate / other.values[row]) - 1),
      )
        .filter((gap) => gap >= 0)
        .sort();
      if (gaps[gaps.length >> 1] > MOST_APART)
        throw refusal(`The rates ${show(pair.name)} and ${show(other.name)} disagree. Keep only the right one.`);
    }
  }

  /** The last rate at each of the prices' dates, and how many days old it is. */
  private aligned(pair: Pair): { rates: Float64Array; ages: Float64Array } {
    const { own, dates } = this;
    let found = this.known.get(pair);
    if (found) return found;
    found = { rates: new Float64Array(dates.length).fill(NaN), ages: new Float64Array(dates.length) };
    for (let [row, next, last] = [0, 0, -1]; row < dates.length; row++) {
      for (; next < own.length && own[next].slice(0, dates[row].length) <= dates[row]; next++)
        if (pair.values[next] > 0) last = next;
      if (last >= 0)
        [found.rates[row], found.ages[row]] = [
          pair.values[last],
          own[last] === dates[row] ? 0 : dayOf(dates[row]) - dayOf(own[last]),
        ];
    }
    this.known.set(pair, found);
    return found;
  }
}
