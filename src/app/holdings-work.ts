// In the worker: the report on a portfolio, with the user's changes to it.

import { type QuantailError, show } from '../errors.js';
import { readPrices } from '../io/files.js';
import { readPositions } from '../io/positions/index.js';
import type { CurrencyOptions } from '../portfolio/currencies.js';
import { UnknownAssets } from '../portfolio/names.js';
import { stress } from '../portfolio/stress.js';
import type { Book, PriceTable } from '../portfolio/types.js';
import { type BookOptions, figuresOf } from '../report/book-runs.js';
import { analyseBook, type RiskReport } from '../report/book.js';
import { pricedBook } from '../report/priced-book.js';
import { stressTable } from '../report/book-losses.js';
import { afterTrade, checkSameDate, tradeTable } from '../report/trade.js';
import { isBareAmount, typedBook } from '../report/typed-book.js';
import { assetsNeeded, pairsOf, type Stresses, typedStresses } from '../report/typed-what-if.js';
import { blame, blaming, Fault, type Loaded, optionIn, readingField } from './faults.js';
import { contentOf, eventsOf, levelsOf, loadAll, positionsOf } from './inputs.js';
import type { Edits, Request } from './work.js';

type Progress = (share: number, task: string) => void;

/** The fields that an option of the analysis may have. */
const FIELDS = ['horizon', 'capital', 'events', 'include', 'currency', 'currencies', 'rates', 'to'];

function analysisField(error: QuantailError, otherwise: string): string {
  const named = optionIn(error) ?? '';
  if (FIELDS.includes(named)) return named;
  return error.code === 'NUMERICAL_FAILURE' || error.code === 'UNSUPPORTED' ? 'model' : otherwise;
}

const listed = (text: string): string[] => text.split(';').flatMap((part) => part.trim() || []);

async function currenciesOf({ typed, rates, positionOptions, reading }: Request): Promise<CurrencyOptions> {
  const pairs = blaming('currencies', () => pairsOf(listed(typed.currencies), 'This field', 'SAP=EUR'));
  const files = await loadAll(rates);
  const read = (): PriceTable => readPrices(Object.fromEntries(files), { dateOrder: reading.dateOrder });
  return {
    currency: positionOptions.currency,
    currencies: pairs.length > 0 ? Object.fromEntries(pairs) : undefined,
    rates: files.length > 0 ? blaming('rates', read, { files }) : undefined,
  };
}

/** Where the results are in percent, so is a plain number. */
function targetsOf(edits: Edits, inPercent: boolean, currency: string | undefined): Book {
  const targets = edits.map(([name, typed]) => {
    const amount = inPercent && /\d$/.test(typed) ? `${typed}%` : typed;
    // A plus sign could mean that much more.
    if (!isBareAmount(amount) || amount.startsWith('+'))
      throw new Fault(
        'holdings',
        `Write the whole position in ${show(name)}, such as ${inPercent ? '25% or -5%' : '250k, -10000 or 100 shares'}, or 0 to sell it; got ${show(typed)}.`,
      );
    if (!/[1-9]/.test(amount)) return { name, position: 0 };
    const { positions, details } = readPositions(`ONE = ${amount}`, { currency });
    return { name, position: positions.ONE, valueCurrency: details?.ONE?.valueCurrency };
  });
  const isWeighed = targets.some(({ position }) => position !== 0) && inPercent;
  return {
    positions: Object.fromEntries(
      targets.map(({ name, position }) => [name, isWeighed && position === 0 ? { weight: 0 } : position]),
    ),
    details: Object.fromEntries(targets.map(({ name, valueCurrency }) => [name, { valueCurrency }])),
    notes: [],
  };
}

/** Each is run apart, so that a refusal is laid at its own field. */
function withStresses(
  report: RiskReport,
  table: PriceTable,
  book: Book,
  options: BookOptions,
  wanted: Stresses,
): RiskReport {
  const { capital, currency, currencies, rates } = options;
  const stresses = wanted.map((each) =>
    blaming(each.shocks ? 'shock' : 'stress', () =>
      stress(table, book, { ...each, capital, currency, currencies, rates }),
    ),
  );
  const asked = [...report.tables.asked, ...stresses.map((each) => stressTable(each))];
  return { ...report, stresses, tables: { ...report.tables, asked } };
}

export async function analyseHoldings(
  loaded: Loaded[],
  tableOf: (assets?: string[]) => PriceTable,
  request: Request,
  onProgress: Progress,
): Promise<RiskReport> {
  const { edits, typed, reading } = request;
  const given = typeof request.positions === 'string' ? request.positions : await contentOf(request.positions);
  const { book: held, amount } = positionsOf(given, request);
  const money = await currenciesOf(request);
  const stresses = blaming('shock', () => typedStresses(listed(typed.stress), listed(typed.shock), 'This field'));
  const edited = edits.map(([name]) => name);
  const fieldOf = (error: QuantailError): string => {
    const [name] = error instanceof UnknownAssets ? error.unknown : [];
    if (name === undefined || (held && Object.hasOwn(held.positions, name))) return readingField(error);
    return edited.includes(name) ? 'holdings' : 'shock';
  };
  const { book, table } = await pricedBook(held, reading, (assets) =>
    tableOf(assetsNeeded(assets, edited, stresses, money)),
  ).catch((error) => blame(fieldOf, error, { files: loaded, encoding: reading.encoding }));
  const { capital, ...positions } = blaming(request.capital ? 'capital' : 'positions', () =>
    typedBook(table, book, amount, request.positionOptions),
  );
  const { events, notes = [] } = (await eventsOf(request)) ?? {};
  table.notes.push(...positions.notes, ...notes);

  const options = { ...request.risk, ...money, tau: levelsOf(request), capital, events };
  const names = loaded.map(([name]) => name);
  const ownField = (error: QuantailError): string =>
    analysisField(
      error,
      Object.keys(positions.positions).length > 1 || error.code === 'INVALID_VALUE' ? 'positions' : 'choose',
    );
  const reportOn = (own: Book, settings: BookOptions): RiskReport =>
    withStresses(analyseBook(names, table, own, settings, onProgress), table, own, settings, stresses);
  if (edits.length === 0) return blaming(ownField, () => reportOn(positions, options));

  const before = blaming(ownField, () => figuresOf(table, positions, options).risks);
  return blaming(
    (error) => analysisField(error, 'holdings'),
    () => {
      const { changes, book: changed } = afterTrade(
        table,
        before,
        positions,
        targetsOf(edits, before[0].unit === 'percent', money.currency),
        options,
        true,
      );
      const report = reportOn(changed, { ...options, capital: undefined });
      checkSameDate(before[0], report.risks[0]);
      return {
        ...report,
        tables: { ...report.tables, change: tradeTable(before, { changes, risks: report.risks }, table.period) },
      };
    },
  );
}
