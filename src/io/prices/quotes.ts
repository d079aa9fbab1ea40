// One column over some rows of a table, as an asset's prices.

import type { Period } from '../../contract/period.js';
import { show, withCircumstances } from '../../errors.js';
import { option, refusal } from '../options.js';
import { changesOf, noteOnJumps } from '../series/changes.js';
import { describeHoles, spacingOf } from '../series/period.js';
import {
  changesFor,
  checkScale,
  rangesOf,
  type Readings,
  readingsOf,
  type Source,
  withoutMissingZeros,
} from '../series/series.js';
import { checkJoins } from '../series/stacking.js';
import { nameOf } from '../tables/names.js';
import { allRows, gather, type Rows } from '../tables/rows.js';
import { likelyUnit } from './units.js';

export interface Quotes {
  /** Rising. Milliseconds: of the day as written, or by UTC for intraday data. Without dates, the rows' ranks. */
  times: Float64Array;
  prices: Float64Array;
  /** Of the return that ends on each price, and 0 for the first. */
  ranges?: Float64Array;
  /** The closes as they were traded, where the prices are adjusted ones. */
  traded?: Float64Array;
  /** Undefined without dates. */
  period?: Period;
  /** Whether intraday times were moved to UTC. */
  isShifted: boolean;
  /** Where the prices are compounded returns: their usual size, as `dailySize` gives it, unless percent signs show the unit. */
  size?: number;
  notes: string[];
}

function checkPrices(source: Source, read: Readings): void {
  const { sheet, kept, timeline } = source;
  if (changesFor(source, read) === 'given') {
    throw withCircumstances(
      refusal(
        `${show(nameOf(sheet, kept.column))} holds returns, and figures in money need prices or the unit of the returns. Give it in ${option('returnsUnit', `--returns-unit ${likelyUnit(source, read)}`)}: simple or log for fractions, percent or log-percent for percentages. If these are prices, set ${option('values', '--prices')}.`,
      ),
      { reason: 'HOLDS_RETURNS' },
    );
  }
  const { values } = read;
  let bad = values.length - 1;
  while (bad >= 0 && values[bad] > 0) bad--;
  if (bad < 0) return;
  const price = values[bad];
  const next = timeline.isDated && read.rows[bad + 1] !== undefined && timeline.dateOf(read.rows[bad + 1]).slice(0, 10);
  const remedies = [
    ...(next ? [`Start after it with ${option('from', `--from ${next}`)}.`] : []),
    `If it marks a missing price, name it in ${option('missing', `--missing ${price}`)}.`,
  ];
  throw withCircumstances(
    refusal(
      `The price on ${timeline.placeOf(read.rows[bad])} is ${price}, and a position needs prices above 0. ${remedies.join(' ')}`,
    ),
    { reason: price < 0 ? 'NEGATIVE_PRICE' : 'ZERO_PRICE' },
  );
}

/** When the rows are, with notes on their spacing. */
export function timesOf(
  { table, timeline, options }: Source,
  rows: Rows,
  notes: string[],
): Pick<Quotes, 'times' | 'period' | 'isShifted'> {
  const { clock } = table;
  if (!clock)
    return { times: gather(rows, (row) => (options.newestFirst ? -row : row)), period: undefined, isShifted: false };
  const times = timeline.timesOf(rows);
  const { period, holes } = spacingOf(times, notes);
  if (holes.length > 0) notes.push(describeHoles(timeline, rows, holes));
  const isShifted = timeline.intraday && rows.some((row) => clock.offsets[row] !== 0);
  return { times: isShifted ? gather(rows, (row) => timeline.instantOf(row)) : times, period, isShifted };
}

/** Whether any row's written time is not the midnight in `days`. */
function hasTimeOfDay(written: Float64Array, rows: Rows, days: Float64Array): boolean {
  for (let i = 0; i < rows.length; i++) if (written[rows[i]] !== days[i]) return true;
  return false;
}

export function quotesOf(source: Source, earlierNotes: readonly string[]): Quotes {
  const { table, timeline } = source;
  const notes = [...earlierNotes, ...timeline.notes];
  const found = readingsOf(source, notes);
  const read = withoutMissingZeros(source, found, notes);
  const { rows, values: prices } = read;
  checkPrices(source, read);
  checkScale(source, read);
  checkJoins({ ...source, rows }, prices, source.conditions, notes);

  const place = (i: number): string => timeline.placeOf(rows[i]);
  const timed = timesOf(source, rows, notes);
  notes.push(...noteOnJumps(prices, () => true, place));
  const { clock } = table;
  if (clock && !timeline.intraday && hasTimeOfDay(clock.times, rows, timed.times))
    notes.push('Took each price for its date as written, whatever its time of day and zone.');

  const ends = allRows(rows.length).subarray(1);
  const later = source.bars && rangesOf(source, read, ends, changesOf(prices, 'log', place), 'log', notes);
  const { close } = source;
  const traded = close && close.column !== source.kept.column ? close.valuesAt(rows, read.decimal) : undefined;
  const ranges = later && new Float64Array(rows.length);
  if (later) ranges?.set(later, 1);
  return { ...timed, prices, traded, ranges, notes };
}
