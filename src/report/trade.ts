// A portfolio before and after a trade.

import { DAY, type Period } from '../contract/period.js';
import { QuantailError, show, some } from '../errors.js';
import { LONGEST_CLOSURE } from '../portfolio/calendar.js';
import { cashCurrencyOf } from '../portfolio/currencies.js';
import { bookOf, type Positions, readHoldings } from '../portfolio/holdings.js';
import { detailsOf } from '../portfolio/matching.js';
import { assetFinder } from '../portfolio/names.js';
import { portfolioRisks, type PortfolioRisk, type PortfolioRiskOptions } from '../portfolio/risk.js';
import type { Book, PositionDetails, PriceTable } from '../portfolio/types.js';
import { confidenceOf } from './money.js';
import { formatFor, spanOf, valuesOf } from './risk-tables.js';
import type { Table } from './text.js';

export interface Trade {
  /** What each position's market value changes by. */
  changes: Record<string, number>;
  /** After it, over the same horizons as before. */
  risks: PortfolioRisk[];
}

function closed(risk: PortfolioRisk, values: Record<string, number>): PortfolioRisk {
  const levels = risk.levels.map(({ tau }) => ({ tau, valueAtRisk: 0, expectedShortfall: 0, positions: {} }));
  return { ...risk, values, standardDeviation: 0, levels, warnings: [] };
}

/**
 * The positions after a trade, as market values, or as weights if the results are in percent. With `isTarget` the trade
 * gives what each of its assets is to come to, and otherwise what is added.
 */
export function afterTrade(
  table: PriceTable,
  before: readonly PortfolioRisk[],
  positions: Positions,
  trade: Book,
  options: PortfolioRiskOptions,
  isTarget = false,
): { changes: Trade['changes']; values: Record<string, number>; book: Book } {
  const [{ values, unit }] = before;
  const book = bookOf(positions);
  const find = assetFinder(Object.keys(values));
  const isWeighed = Object.values(trade.positions).some(
    (position) => typeof position === 'object' && 'weight' in position,
  );
  const isClosing = Object.values(trade.positions).every((position) => position === 0);
  if (!isClosing && (isWeighed ? unit === 'money' && options.capital === undefined : unit === 'percent'))
    throw new QuantailError(
      'INVALID_OPTION',
      `The positions are ${isWeighed ? 'in money, so the trade must be too' : 'weights, so the trade must be too, such as AAPL=5%'}.`,
    );
  const held = readHoldings(table, book, options).holdings;
  const chosen = assetFinder(Object.keys(options.currencies ?? {}));
  const unstated = (name: string): string | undefined => {
    if (!held.some((own) => own.foreign && detailsOf(book, own.name).currency)) return before[0].currency;
    throw new QuantailError(
      'INVALID_OPTION',
      `The positions are in several currencies, and none is given for ${show(name)} in the trade. Name it in the currencies option (--currencies ${name}=${before[0].currency}).`,
    );
  };
  const currencyOf = (name: string): string | undefined =>
    held.find((own) => own.name === find(name))?.quotedIn ??
    options.currencies?.[chosen(name) ?? ''] ??
    detailsOf(trade, name).currency ??
    cashCurrencyOf(name) ??
    unstated(name);
  const currencies = Object.fromEntries(
    Object.keys(trade.positions).flatMap((name) => [currencyOf(name) ?? []].flat().map((code) => [name, code])),
  );
  const valuation = { ...options, currencies, capital: isWeighed ? options.capital : undefined };
  const traded = isClosing ? [] : readHoldings(table, trade, valuation).holdings;
  const amounts = isClosing ? Object.keys(trade.positions).map((name) => ({ name, value: 0 })) : traded;
  const changes = Object.fromEntries(
    amounts.map(({ name, value }) => {
      const own = find(name);
      return [own ?? name, value - (isTarget && own !== undefined ? values[own] : 0)];
    }),
  );
  const [after, details] = [new Map(Object.entries(values)), new Map<string, PositionDetails>()];
  for (const [name, change] of Object.entries(changes)) {
    const old = after.get(name) ?? 0;
    after.set(name, Math.abs(old + change) < 1e-12 * Math.abs(old) ? 0 : old + change);
  }
  for (const { name, quotedIn: currency, groups } of [...traded, ...held])
    details.set(find(name) ?? name, {
      currency,
      groups,
      isCash: detailsOf(book, name).isCash ?? detailsOf(trade, name).isCash,
    });
  const sized = [...after].map(([name, value]) => [name, unit === 'percent' ? { weight: value / 100 } : value]);
  const next: Book = { positions: Object.fromEntries(sized), details: Object.fromEntries(details), notes: [] };
  return { changes, values: Object.fromEntries(after), book: next };
}

/** A change means nothing if the two figures are of different dates. */
export function checkSameDate({ lastDate: was }: PortfolioRisk, { lastDate: is }: PortfolioRisk): void {
  if (!was || !is || Math.abs(Date.parse(was) - Date.parse(is)) <= LONGEST_CLOSURE * DAY) return;
  throw new QuantailError(
    'INVALID_VALUE',
    `The prices end on ${was} before the trade and on ${is} after it, so the two figures cannot be compared. Bring the prices up to date, or end them all with the to option (--to ${(was < is ? was : is).slice(0, 10)}).`,
  );
}

export function tradeOf(
  table: PriceTable,
  before: readonly PortfolioRisk[],
  positions: Positions,
  trade: Book,
  options: PortfolioRiskOptions,
): Trade {
  const { changes, values, book } = afterTrade(table, before, positions, trade, options);
  if (Object.values(values).every((value) => value === 0))
    return { changes, risks: before.map((risk) => closed(risk, values)) };
  const risks = portfolioRisks(table, book, { ...options, capital: undefined, horizon: before.at(-1)?.horizon }, true);
  checkSameDate(before[0], risks[0]);
  return { changes, risks };
}

export function tradeTable(before: readonly PortfolioRisk[], { changes, risks }: Trade, period?: Period): Table {
  const format = formatFor(before[0]);
  const signed = (amount: number): string => (amount > 0 ? '+' : '') + format(amount);
  const row = (label: string, of: (risk: PortfolioRisk) => number, k = 0): string[] => [
    label,
    format(of(before[k])),
    format(of(risks[k])),
    signed(of(risks[k]) - of(before[k])),
  ];
  const confidence = confidenceOf(before[0].levels[0].tau);
  return {
    title: `With the trade: ${some(Object.entries(changes), 4, ([name, change]) => `${name} ${signed(change)}`)}`,
    header: ['', 'before', 'after', 'change'],
    rows: [
      row('net value', (risk) => valuesOf(risk).net),
      ...before.flatMap(({ horizon }, k) => [
        row(`${confidence} VaR, ${spanOf(horizon, period)}`, ({ levels }) => levels[0].valueAtRisk, k),
        row('shortfall', ({ levels }) => levels[0].expectedShortfall, k),
      ]),
    ],
    notes: risks[0].warnings
      .filter(({ message }) => !before[0].warnings.some((old) => old.message === message))
      .map(({ message }) => `After the trade: ${message}`),
  };
}
