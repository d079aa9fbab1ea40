// The flags of quantail risk that go beyond the figure: currencies, stress, a trade and a limit.

import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { QuantailError, show } from '../errors.js';
import { parseAmount } from '../io/cells/amounts.js';
import { readPositions } from '../io/positions/index.js';
import type { CurrencyOptions } from '../portfolio/currencies.js';
import type { PortfolioRisk } from '../portfolio/risk.js';
import { assetFinder } from '../portfolio/names.js';
import type { Book } from '../portfolio/types.js';
import { pairsOf, percentOf, type Stresses, typedStresses } from '../report/typed-what-if.js';
import { valuesOf } from '../report/risk-tables.js';
import { repeatable } from './input.js';
import type { Flags } from './model-flags.js';
import { bookInFile } from './positions.js';
import { loadPrices } from './prices.js';
import { pick } from './values.js';

const FLAGS: [flag: string, help: string, isRepeatable?: boolean][] = [
  [
    '--rates <file>',
    "a file or folder of exchange rates: the ECB's table, or pairs such as EURUSD; may be repeated",
    true,
  ],
  ['--currencies <asset=code>', "the currency of each asset's prices, such as SAP=EUR,BP=GBX; may be repeated", true],
  [
    '--stress <from..to>',
    'show the profit in a past period, such as 2008-09-12..2008-10-10 or 2022; may be repeated',
    true,
  ],
  [
    '--shock <asset=move>',
    'show the profit if an asset moves, as in SPX=-20%, and the others follow it; may be repeated',
    true,
  ],
  [
    '--trade <asset=amount>',
    'show the risk before and after a trade, such as AAPL=-50k or a file of trades; may be repeated',
    true,
  ],
  [
    '--limit <amount>',
    'exit with code 4 if the one-day VaR is above this, such as 250k or 2%; it takes the first confidence, after any trade',
  ],
];

export function addWhatIfFlags(command: Command): Command {
  for (const [flag, help, isRepeatable] of FLAGS) {
    const own = new Option(flag, help).helpGroup('Currencies and what-if:');
    command.addOption(
      isRepeatable ? own.argParser((text, earlier: unknown) => repeatable(text, earlier as string[] | undefined)) : own,
    );
  }
  return command;
}

const refusal = (message: string): QuantailError => new QuantailError('INVALID_OPTION', message);

const listOf = (given: unknown): string[] => (given as string[] | undefined) ?? [];

export const stressesOf = ({ stress, shock }: Flags): Stresses =>
  typedStresses(listOf(stress), listOf(shock), '--shock');

export async function currencyOptionsOf(flags: Flags): Promise<CurrencyOptions> {
  const currencies = pairsOf(listOf(flags.currencies), '--currencies', 'SAP=EUR');
  const own = pick(flags, ['dateOrder', 'save', 'csv', 'report']);
  return {
    currency: flags.currency as string | undefined,
    ...(currencies.length > 0 && { currencies: Object.fromEntries(currencies) }),
    ...(flags.rates !== undefined && { rates: (await loadPrices(listOf(flags.rates), own)).table }),
  };
}

/** Beside a position in shares, a plain number could be shares or money. */
function checkUnit(line: string, held: Book | undefined): void {
  const [, name, amount] = /^(.+?)\s*[= ]\s*([-+]?[\d.,]+)$/.exec(line.trim()) ?? [];
  if (!held || !name) return;
  const position = held.positions[assetFinder(Object.keys(held.positions))(name) ?? ''];
  if (typeof position === 'object' && 'quantity' in position)
    throw new QuantailError(
      'INVALID_OPTION',
      `${show(name)} is held in shares, so a trade of ${amount} could be shares or money. Write "${amount} shares", or for money "${Number(Object.values(readPositions(line).positions)[0]) / 1000}k".`,
    );
}

export async function tradeIn(flags: Flags, held: Book | undefined): Promise<Book | undefined> {
  const [lines, options] = [listOf(flags.trade), pick(flags, ['currency'])];
  if (lines.length === 0) return undefined;
  for (const line of lines) checkUnit(line, held);
  return lines.length === 1 && existsSync(lines[0])
    ? bookInFile(lines[0], flags, options)
    : readPositions(lines.join('\n'), options);
}

export interface Limit {
  amount: number;
  valueAtRisk: number;
  isExceeded: boolean;
}

/** A percentage is of the capital where the results are in percent, and otherwise of the gross value. */
export function limitReader({ limit }: Flags): (risk: PortfolioRisk) => Limit | null {
  if (typeof limit !== 'string') return () => null;
  const isShare = limit.endsWith('%');
  const size = isShare ? percentOf(limit, '--limit') : parseAmount(limit);
  if (!(size > 0)) throw refusal(`--limit must be above 0; got ${show(limit)}.`);
  return (risk) => {
    if (risk.unit === 'percent' && !isShare)
      throw refusal('The results are in percent, so give --limit in percent too, such as 2%.');
    const amount = !isShare ? size : size * (risk.unit === 'percent' ? 100 : valuesOf(risk).gross);
    const [{ valueAtRisk }] = risk.levels;
    return { amount, valueAtRisk, isExceeded: valueAtRisk > amount };
  };
}
