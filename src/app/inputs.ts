// In the worker: what the files and the typed text hold.

import { QuantailError, show } from '../errors.js';
import { type EventList, readEvents } from '../io/events.js';
import { readPrices, tableOfFile } from '../io/files.js';
import { checkLimit } from '../io/limits.js';
import { hasHoldingsTable, readPositions } from '../io/positions/index.js';
import { changesOf } from '../io/series/changes.js';
import type { ReadOptions, Series } from '../io/series/index.js';
import { SHORT_TABLE } from '../io/tables/extent.js';
import type { Book, PriceTable } from '../portfolio/types.js';
import { isBareAmount } from '../report/typed-book.js';
import { blaming, Fault, type Loaded, optionIn, outcomeOf } from './faults.js';
import { positionFieldOf } from './fields.js';
import type { Request } from './work.js';

export async function contentOf(file: File): Promise<ArrayBuffer> {
  const refusal = outcomeOf(() => checkLimit('size', file.size));
  if (refusal) throw new Fault('choose', `${show(file.name)}: ${refusal.message}`);
  return file.arrayBuffer();
}

export const loadAll = (files: readonly File[]): Promise<Loaded[]> =>
  Promise.all(files.map(async (file): Promise<Loaded> => [file.name, await contentOf(file)]));

/** From confidences in percent. */
export function levelsOf({ typed: { level } }: Request): number[] {
  const confidences = (level || '99 97.5')
    .split(/[\s,;%]+/)
    .filter(Boolean)
    .map(Number);
  if (confidences.length === 0 || !confidences.every((confidence) => confidence > 50 && confidence < 100))
    throw new Fault(
      'level',
      `A confidence is a percentage above 50 and below 100, such as 99 or 99, 97.5; got ${show(level)}.`,
    );
  return [...new Set(confidences)].map((confidence) => Number((1 - confidence / 100).toFixed(12)));
}

const LARGEST_BOOK = 2_000_000;
const DATED = /^\W*(\d{1,4}[-./ ]\w{1,9}[-./ ]\d|\p{L}{3,9} \d{1,2},? \d{4})/u;

/** Prices by date also read as amounts by name, so without headings that say otherwise the names must be words. */
export function holdsPositions(content: ArrayBuffer): boolean {
  if (content.byteLength > LARGEST_BOOK) return false;
  const isHeaded = outcomeOf(() => hasHoldingsTable(content)) === true;
  const opening = new TextDecoder().decode(content.slice(0, 4000)).split('\n');
  if (!isHeaded && opening.filter((line) => DATED.test(line)).length > opening.length / 2) return false;
  const book = outcomeOf(() => readPositions(content));
  if (book instanceof QuantailError) return isHeaded;
  const names = Object.keys(book.positions);
  return (
    isHeaded || names.filter((name) => /^\p{L}|\.\p{L}+$/u.test(name) && !DATED.test(name)).length > names.length / 2
  );
}

export function holdsPrices(content: ArrayBuffer): boolean {
  const table = outcomeOf(() => readPrices(content));
  return !(table instanceof QuantailError) && (table.dates?.length ?? 0) >= SHORT_TABLE;
}

export function columnsOf(content: ArrayBuffer, reading: ReadOptions): { index: number; name: string }[] {
  const columns = outcomeOf(() => tableOfFile(content, reading).columns());
  return columns instanceof QuantailError ? [] : columns;
}

export function positionsOf(
  given: string | ArrayBuffer,
  { positions, positionOptions, capital }: Request,
): { book: Book | undefined; amount: string | undefined } {
  const text = typeof given === 'string' ? given.trim() : undefined;
  if (text === '' || (text !== undefined && !text.includes('\n') && isBareAmount(text))) {
    if (text && capital) throw new Fault('capital', 'A capital goes with weights, but the positions are one amount.');
    return { book: undefined, amount: text || capital || undefined };
  }
  const book = blaming(
    (error) => {
      const name = optionIn(error);
      return name ? positionFieldOf(name) : 'positions';
    },
    () => readPositions(given, positionOptions),
    typeof given === 'string'
      ? undefined
      : { files: [[(positions as File).name, given]], encoding: positionOptions.encoding },
  );
  if (capital && !Object.values(book.positions).every((each) => typeof each === 'object' && 'weight' in each))
    throw new Fault(
      'capital',
      'A capital goes with weights, such as KO 25%. Clear it, or give the positions as weights.',
    );
  return { book, amount: capital || undefined };
}

export async function eventsOf({ events, reading: { dateOrder } }: Request): Promise<EventList | undefined> {
  if (events === '') return undefined;
  const content = typeof events === 'string' ? events : await contentOf(events);
  return blaming(
    (error) => (optionIn(error) === 'dateOrder' ? 'dateOrder' : 'events'),
    () => readEvents(content, { dateOrder }),
  );
}

/** The log returns of a table's only asset. */
export function seriesIn({ prices, dates, ranges, period }: PriceTable): Series {
  const [[column, own]] = Object.entries(prices);
  return {
    returns: changesOf(own, 'log', (row) => dates?.[row] ?? `row ${row + 1}`),
    dates: dates?.slice(1) ?? null,
    baseDate: dates?.[0] ?? null,
    ranges: ranges && Object.values(ranges)[0].slice(1),
    period,
    column,
    changes: 'log',
    notes: [],
  };
}
