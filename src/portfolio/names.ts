// Which asset a position's name means.

import { type ErrorCode, QuantailError, show, some } from '../errors.js';

export const folded = (name: string): string => name.normalize().toLowerCase();

/** As Bloomberg writes a security: its ticker, perhaps an exchange, and its kind. */
const BLOOMBERG = /^(.+?)(?: ([a-z]{2}))? (?:equity|index|curncy|comdty)$/;

/** A share class is written in several ways: BRK.B, BRK-B, BRK/B and BRK B. */
function partsOf(name: string): { ticker: string; exchange?: string } {
  const [, ticker = folded(name), exchange] = BLOOMBERG.exec(folded(name)) ?? [];
  return { ticker: ticker.replace(/^([a-z]{1,5})[./ ]([abc])$/, '$1-$2'), exchange };
}

/** Finds the asset of that name, or else the only one that differs from it in case, or in how its ticker is written. */
export function assetFinder(assets: readonly string[]): (name: string) => string | undefined {
  const byTicker = new Map<string, string[]>();
  for (const asset of new Set(assets)) {
    const { ticker } = partsOf(asset);
    byTicker.set(ticker, [...(byTicker.get(ticker) ?? []), asset]);
  }
  return (name) => {
    const { ticker, exchange } = partsOf(name);
    const tests: ((asset: string) => boolean)[] = [
      (asset) => asset === name,
      (asset) => folded(asset) === folded(name),
      (asset) => !exchange || (partsOf(asset).exchange ?? exchange) === exchange,
    ];
    const found = tests.map((test) => byTicker.get(ticker)?.filter(test) ?? []).find(({ length }) => length > 0);
    return found?.length === 1 ? found[0] : undefined;
  };
}

/** How many letters must be added, dropped, changed or swapped with a neighbour to turn one word into the other. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(
        swapped,
        row[j - 1] + 1,
        rows[i - 1][j] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
      );
    }
  }
  return rows[a.length][b.length];
}

const LONGEST_TICKER = 40;

/** A question for each of the first few names that is a slip or two from a known one. */
function suggestions(unknown: readonly string[], known: readonly string[]): string {
  const questions = unknown.slice(0, 3).flatMap((name) => {
    const gaps = known.map((other) =>
      Math.max(name.length, other.length) > LONGEST_TICKER ? Infinity : distance(folded(name), folded(other)),
    );
    const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
    const nearest = show(known[gaps.indexOf(least)]);
    if (least > Math.min(2, name.length / 3)) return [];
    return `Did you mean ${nearest}${unknown.length > 1 ? ` for ${show(name)}` : ''}? `;
  });
  return questions.join('');
}

/** The refusal of names that have no prices. */
export class UnknownAssets extends QuantailError {
  readonly unknown: readonly string[];
  readonly known: readonly string[];
  /** What else there is to say, such as which files could not be read. */
  readonly more: string;

  constructor(code: ErrorCode, unknown: readonly string[], known: readonly string[], more = '') {
    const others = known.length > 0 ? `There are prices for ${some(known, 12, show)}. ` : '';
    super(
      code,
      `There are no prices for ${some(unknown, 12, show)}. ${suggestions(unknown, known)}${others}${more}`.trim(),
    );
    this.unknown = unknown;
    this.known = known;
    this.more = more;
  }
}

/** Any three capitals could as well be a ticker, so only these are read as currencies. */
export const CURRENCY_CODES: ReadonlySet<string> = new Set(
  'USD EUR GBP GBX JPY CHF CAD AUD NZD CNY CNH RMB HKD SGD TWD KRW INR SEK NOK DKK PLN CZK HUF RUB TRY ZAR BRL MXN ILS AED SAR THB IDR MYR'.split(
    ' ',
  ),
);
