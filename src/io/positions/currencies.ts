// The currencies of positions. Amounts in several cannot be added up, unless the currency of the answer is known.

import { show, some } from '../../errors.js';
import { cashCurrencyOf } from '../../portfolio/currencies.js';
import { folded } from '../../portfolio/names.js';
import { unitOf } from '../../portfolio/rates.js';
import { option, refusal } from '../options.js';
import { type Entry, placeOf } from './entries.js';
import { excluding } from './options.js';
import type { Selection } from './selection.js';

/** The codes that a sign may stand for, the usual one first. */
const SIGNS = new Map([
  ['$', ['USD', 'CAD', 'AUD', 'NZD', 'HKD', 'SGD', 'TWD', 'MXN']],
  ['US$', ['USD']],
  ['€', ['EUR']],
  ['£', ['GBP']],
  ['¥', ['JPY', 'CNY']],
  ['₹', ['INR']],
]);

/** Those that a row shows. Its column of currencies says which dollar its sign means. */
function currenciesOf({ currency, amount }: Entry): string[] {
  const [code, sign] = [currency, amount?.currency].map((written) =>
    written === 'GBp' ? 'GBX' : written?.toUpperCase(),
  );
  const isSame = sign === code || SIGNS.get(sign ?? '')?.includes(code ?? '');
  return [code, isSame ? undefined : sign].filter((each) => each !== undefined);
}

export function checkOneCurrency(entries: readonly Entry[], notes: string[]): void {
  const groups = new Map<string, [written: string, own: Entry[]]>();
  for (const entry of entries)
    for (const written of currenciesOf(entry)) {
      const code = SIGNS.get(written)?.[0] ?? written;
      (groups.get(code) ?? groups.set(code, [written, []]).get(code))?.[1].push(entry);
    }
  const distinct = [...groups.values()];
  if (distinct.length < 2) return;
  const found = some(distinct, 3, ([currency, [entry]]) => `${show(currency)} for ${placeOf(entry)}`);
  if (entries[0].unit === 'weight')
    return void notes.push(
      `The assets are in several currencies: ${found}. Moves of exchange rates are not part of the risk, unless you set ${option('currency')}.`,
    );
  const rest = distinct
    .sort((a, b) => b[1].length - a[1].length)
    .slice(1)
    .flatMap(([, own]) => own.map(({ name }) => name));
  throw refusal(
    `The positions are in several currencies: ${found}. To convert them, give exchange rates and set ${option('currency')}. Or leave the others out with ${excluding(rest)}.`,
  );
}

/** A sign stands for the row's currency or the answer's, if it can; and otherwise only if it has one meaning. */
function codeOf(entry: Entry, written: string | undefined, home: string): string | undefined {
  if (written === undefined || /^[a-z]{3}$/i.test(written)) return written;
  const codes = SIGNS.get(written.toUpperCase()) ?? [];
  const code =
    [entry.rowCurrency?.toUpperCase(), home.toUpperCase()].find((own) => own && codes.includes(own)) ??
    (codes.length === 1 && codes[0]);
  if (code) return code;
  throw refusal(
    `${placeOf(entry)} is in ${show(written)}, which names no one currency. Write its code, such as USD, in a column headed Currency.`,
  );
}

/** Each entry with the codes of its prices and of its value. Cash in another currency than `home` is an asset. */
export function withCurrencies(entries: readonly Entry[], selection: Selection, home: string): Entry[] {
  return entries.map((entry) => {
    if (entry.kind !== 'cash' && !selection.holds(entry)) return entry;
    const { name, unit, amount, kind, rowCurrency, details } = entry;
    const named =
      kind === 'cash' || entry.source === undefined || rowCurrency === name ? cashCurrencyOf(name) : undefined;
    const written = codeOf(entry, amount?.currency ?? entry.currency, home);
    const currency = named ?? codeOf(entry, rowCurrency, home) ?? (entry.currency ? undefined : written);
    // A line that is typed, such as JPY -5m, is an amount of that currency.
    const valueCurrency = unit === 'value' ? (written ?? currency) : undefined;
    const isCash =
      (kind === 'cash' || named !== undefined) && currency !== undefined && unitOf(currency).code !== unitOf(home).code;
    if (!currency && !written && kind !== 'cash' && entries.some((other) => other.rowCurrency))
      throw refusal(`${placeOf(entry)} has no currency, although other rows have. Fill it in.`);
    if (!isCash)
      return {
        ...entry,
        ...(named && entry.source && { kind: 'cash' }),
        details: { ...details, currency, valueCurrency },
      };
    if (selection.excludes(name)) return entry;
    return { ...entry, kind: 'asset', name: `${currency} cash`, details: { currency, valueCurrency, isCash } };
  });
}

/** Rows of one asset are added up, so they must be in one currency. */
export function checkLotCurrencies(held: readonly Entry[]): void {
  const first = new Map<string, Entry>();
  for (const entry of held) {
    const other = first.get(folded(entry.name)) ?? entry;
    if (
      other.details?.currency !== entry.details?.currency ||
      other.details?.valueCurrency !== entry.details?.valueCurrency
    )
      throw refusal(
        `${placeOf(other)} and ${placeOf(entry)} are in different currencies, so they are two listings. Give each its own ticker.`,
      );
    first.set(folded(entry.name), other);
  }
}
