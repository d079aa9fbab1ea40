// Currencies and stresses as they are typed, on the command line or in the page. A `setting` is what a refusal calls its source.

import { QuantailError, show } from '../errors.js';
import { cashCurrencyOf, type CurrencyOptions } from '../portfolio/currencies.js';
import { assetFinder, folded } from '../portfolio/names.js';
import type { BookOptions } from './book-runs.js';

export type Stresses = NonNullable<BookOptions['stresses']>;

const refusal = (message: string): QuantailError => new QuantailError('INVALID_OPTION', message);

/** Each text has one pair such as SAP=EUR, or several between commas. */
export function pairsOf(texts: readonly string[], setting: string, example: string): [string, string][] {
  const pairs = texts
    .flatMap((text) => text.split(','))
    .map((pair): [string, string] => {
      const at = pair.lastIndexOf('=');
      if (at < 1) throw refusal(`${setting} takes a name and its value, such as ${example}; got ${show(pair)}.`);
      return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    });
  const again = pairs.find(([name], k) => pairs.findIndex(([other]) => folded(other) === folded(name)) < k);
  if (again) throw refusal(`${setting} names ${show(again[0])} twice.`);
  return pairs;
}

/** A bare number could be a fraction or a percentage. */
export function percentOf(text: string, setting: string): number {
  if (/^[-+]?\d*\.?\d+%$/.test(text)) return Number(text.slice(0, -1)) / 100;
  throw refusal(`${setting} takes a percentage with its sign, such as -20%; got ${show(text)}.`);
}

/** A stress for each period, and one for all the shocks together. */
export function typedStresses(periods: readonly string[], shocks: readonly string[], setting: string): Stresses {
  const moves = pairsOf(shocks, setting, 'SPX=-20%').map(([name, move]) => [name, percentOf(move, setting)]);
  return [
    ...periods.map((text) => {
      const [from, to = from] = text.split(/\.\.|[,/]|:(?=\d{4})| to /);
      return { from, to: to || undefined };
    }),
    ...(moves.length > 0 ? [{ shocks: Object.fromEntries(moves) }] : []),
  ];
}

/** The assets whose prices are needed: those `held`, those `traded` and those with a shock. Undefined stands for all. */
export function assetsNeeded(
  held: string[] | undefined,
  traded: readonly string[],
  stresses: Stresses,
  { currency, rates }: CurrencyOptions,
): string[] | undefined {
  // Without a file of rates, they may be among the prices.
  if (!held || (currency && !rates)) return undefined;
  const isHeld = assetFinder(held);
  const others = [...traded, ...stresses.flatMap(({ shocks = {} }) => Object.keys(shocks))];
  return [
    ...held,
    ...new Set(others.filter((name) => !(currency && cashCurrencyOf(name)) && isHeld(name) === undefined)),
  ];
}
