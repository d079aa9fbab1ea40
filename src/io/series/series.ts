// One column over some rows of a table, as a series of returns.

import type { Period } from '../../contract/period.js';
import { show, some } from '../../errors.js';
import { checkLimit } from '../limits.js';
import { count, option, refusal } from '../options.js';
import { alignedWith } from '../tables/aligned.js';
import { type Column, TableFile } from '../tables/file.js';
import type { NumberColumn } from '../tables/kept.js';
import { namedAs, nameOf } from '../tables/names.js';
import { allRows, gather, type Rows, select } from '../tables/rows.js';
import { cellAt } from '../tables/sheet.js';
import { changesOf, noteOnJumps } from './changes.js';
import { checkNoUnknownCode, codesOf, zeroIsMissing } from './missing.js';
import { noteOnHoles, spacingOf } from './period.js';
import { type Bars, type Beside, trueRanges } from './ranges.js';
import { checkJoins, withoutRepeats } from './stacking.js';
import { classify, readValues, type Values } from './values.js';

/** One asset's returns, oldest first, as `readReturns` and `toReturns` give them. Pass it whole to `fit` or `backtest`. */
export interface Series {
  /** Oldest first. */
  returns: Float64Array;
  /** The ISO date of each return, with its time if the data are intraday. Null if the file has none. */
  dates: string[] | null;
  /** The date of the price before the first return. */
  baseDate: string | null;
  /** The name of the column that was read. */
  column: string;
  /** How the returns came from it. */
  changes: 'log' | 'simple' | 'differences' | 'given';
  /** How long a return is. The reader gives it where there are dates. */
  period?: Period;
  /** The price that each return ends on, where the column holds prices. */
  prices?: Float64Array;
  /** Each day's true range, where there are highs and lows. For a bar that is not trusted, the size of the return. */
  ranges?: Float64Array;
  /** Aligned with the returns, if asked for. */
  exogenous?: Float64Array;
  /** Likewise, by the names that were asked for. Pass them to a model as its `exogenous`. */
  regressors?: Record<string, Float64Array>;
  /** The dates of scheduled events, if you add them. */
  events?: string[];
  /** What was chosen and what was skipped, in sentences. */
  notes: string[];
}

/** What a series is read from. */
export interface Source extends Column {
  exogenous: Column | undefined;
  regressors: [name: string, column: Column][];
  bars: Bars<NumberColumn> | undefined;
  /** The closes before any adjustment, if the file has them. */
  close: NumberColumn | undefined;
}

export function sourceOf(file: TableFile, column: number, rows?: Rows, others?: Beside): Source {
  const { exogenous, regressors, panelOf } = file.layout;
  const [close, low, high] = others?.map((each) => file.kept(each)).reverse() ?? [];
  const own = file.column(column, rows);
  const beside = (other: number): Column =>
    panelOf[other] === panelOf[column] ? { ...own, kept: file.kept(other) as NumberColumn } : file.column(other);
  return {
    ...own,
    bars: high && low && close && [high, low, close],
    close,
    exogenous: exogenous === undefined ? undefined : beside(exogenous),
    regressors: [...regressors].map(([name, other]) => [name, beside(other)]),
  };
}

const DESCRIPTIONS = {
  log: 'prices, and took 100 x their log returns',
  simple: 'prices, and took their percent changes',
  differences: 'prices, and took their differences',
  given: 'returns',
};

/** Rows with their values. */
export interface Readings extends Values {
  rows: Rows;
}

function checkEnough({ sheet, kept, options }: Source, rows: Rows): void {
  if (rows.length >= (options.values === 'returns' ? 1 : 2)) return;
  throw refusal(`${show(nameOf(sheet, kept.column))} has ${count(rows.length, 'value')}, too few for a series.`);
}

function without(source: Source, read: Readings, codes: readonly number[], notes: string[]): Readings {
  const found = codes.filter((code) => read.values.includes(code));
  if (found.length === 0) return read;
  const isCode = (i: number): boolean => codes.includes(read.values[i]);
  const skipped = select(read.rows, (_, i) => isCode(i));
  notes.push(
    `Skipped ${count(skipped.length, 'row')} with ${[...new Set(found)].join(' or ')}, taken to mark a missing value: ${some(skipped, 3, (row) => source.timeline.brief(row))}.`,
  );
  const kept = select(allRows(read.rows.length), (i) => !isCode(i));
  checkEnough(source, kept);
  return { ...read, rows: kept.map((i) => read.rows[i]), values: gather(kept, (i) => read.values[i]) };
}

/** The rows that have a value, one a date. */
export function readingsOf(source: Source, notes: string[]): Readings {
  const { sheet, table, timeline, kept, options } = source;
  let present = timeline.rows;
  if (kept.tally(present).missing > 0) {
    const empty = select(present, (row) => kept.isMissing(row));
    notes.push(
      `Skipped ${count(empty.length, 'row')} without a value: ${some(empty, 3, (row) => timeline.brief(row))}.`,
    );
    present = select(present, (row) => !kept.isMissing(row));
  }
  const rows = withoutRepeats({ ...source, rows: present }, (row) => kept.roughValueAt(row), options, notes);
  checkEnough(source, rows);
  const all = { rows, ...readValues(sheet, table.lines, kept, rows, options) };
  if (all.decimal === ',' && !all.unsure) notes.push('Read the comma as the decimal mark.');
  const read = without(source, all, codesOf(all.values, all.decimal, options), notes);
  checkNoUnknownCode(read.values, (i) => timeline.placeOf(read.rows[i]), options, notes);
  return read;
}

export function changesFor({ sheet, kept, options }: Source, { values, percent }: Readings): Series['changes'] {
  const found = (): string => {
    // Zeros among prices would make them scatter.
    const nonzero = values.includes(0) && !values.some((value) => value < 0) && values.filter((value) => value > 0);
    const telling = nonzero && nonzero.length > 1 ? nonzero : values;
    return classify(telling, percent, nameOf(sheet, kept.column), namedAs(sheet, kept.column));
  };
  const kind = options.values ?? (options.changes ? 'prices' : found());
  if (kind === 'returns' && options.changes)
    throw refusal(`${option('changes', '--simple or --differences')} applies to prices, not to returns.`);
  return kind === 'returns' ? 'given' : (options.changes ?? 'log');
}

/** For where the size of the values matters, and not only their ratios. */
export function checkScale({ sheet, timeline, kept }: Source, { rows, unsure }: Readings): void {
  if (!unsure) return;
  const open = rows.find((row) => kept.hasOpenComma(row)) ?? rows[0];
  throw refusal(
    `In ${show(cellAt(sheet, timeline.lineOf(open), kept.column))} the comma could mark decimals or thousands. Set ${option('decimal')}.`,
  );
}

/** Refuses a variable with dates of its own that lacks one of the series'. The advice is the longest stretch that it has. */
function checkCovers({ sheet, timeline, kept }: Column, rows: Rows): void {
  const lacking = select(rows, (row) => kept.isMissing(row));
  if (lacking.length === 0) return;
  let [start, best] = [0, { from: 0, to: 0 }];
  rows.forEach((row, i) => {
    if (kept.isMissing(row)) start = i + 1;
    else if (i - start > best.to - best.from) best = { from: start, to: i };
  });
  const [from, to] = [best.from, best.to].map((i) => timeline.dateOf(rows[i]).slice(0, 19));
  const stretch = `, or keep to the dates that it has with ${option('from', `--from ${from}`)} and ${option('to', `--to ${to}`)}`;
  throw refusal(
    `${show(nameOf(sheet, kept.column))} has dates of its own, and no value on ${some(lacking, 3, (row) => timeline.dateOf(row))}. An exogenous variable needs one for every return. Fill them in${best.to > best.from ? stretch : ''}.`,
  );
}

function exogenousOf(source: Source, variable: Column, rows: Rows): Float64Array {
  const aligned = alignedWith(source, variable);
  const { sheet, table, timeline, options, kept } = aligned;
  if (variable.table !== source.table) checkCovers(aligned, rows);
  const { values, decimal } = readValues(sheet, table.lines, kept, rows, options);
  const codes = codesOf(values, decimal, options);
  const bad = values.findIndex((value) => codes.includes(value));
  if (bad < 0) return values;
  throw refusal(
    `${show(nameOf(sheet, kept.column))} has ${values[bad]} on ${timeline.placeOf(rows[bad])}, which marks a missing value. An exogenous variable needs one on every row.`,
  );
}

/** `ends` are the places in `read` at which the returns end. */
export function rangesOf(
  { bars, timeline }: Source,
  read: Readings,
  ends: Rows,
  returns: Float64Array,
  changes: Series['changes'],
  notes: string[],
): Float64Array | undefined {
  if (!bars || changes === 'given') return undefined;
  const { rows } = read;
  const all = trueRanges(bars, read, changes);
  const ranges = new Float64Array(ends.length);
  const untrusted: number[] = [];
  for (let t = 0; t < ends.length; t++) {
    const range = all[ends[t]];
    const size = Math.abs(returns[t]);
    const isTrusted = Number.isFinite(range);
    if (!isTrusted) untrusted.push(ends[t]);
    ranges[t] = isTrusted && range > size ? range : size;
  }
  if (untrusted.length > 0) {
    notes.push(
      `The high and low are missing, stale or impossible on ${count(untrusted.length, 'row')}, and are not used there: ${some(untrusted, 3, (i) => timeline.brief(rows[i]))}.`,
    );
  }
  return untrusted.length === ends.length ? undefined : ranges;
}

export function withoutMissingZeros(source: Source, prices: Readings, notes: string[]): Readings {
  return zeroIsMissing(prices.values, source.options) ? without(source, prices, [0], notes) : prices;
}

export function seriesOf(source: Source, earlierNotes: readonly string[]): Series {
  const { sheet, timeline, kept, options, dateName } = source;
  const notes = [...earlierNotes, ...timeline.notes];
  const found = readingsOf(source, notes);
  const changes = changesFor(source, found);
  const arePrices = changes !== 'given';
  const read = arePrices ? withoutMissingZeros(source, found, notes) : found;
  const { rows, values } = read;
  checkLimit('returns', rows.length - Number(arePrices));
  if (changes === 'given' || changes === 'differences') checkScale(source, read);
  checkJoins({ ...source, rows }, arePrices ? values : undefined, source.conditions, notes);

  const place = (i: number): string => timeline.placeOf(rows[i]);
  const all = arePrices ? changesOf(values, changes, place) : values;
  const times = timeline.isDated ? timeline.timesOf(rows) : undefined;
  const spacing = times && rows.length > 1 ? spacingOf(times, notes) : undefined;
  if (spacing?.holes.length) notes.push(noteOnHoles(timeline, rows, spacing.holes, arePrices, options));
  const dropped = new Set(arePrices && options.gaps === 'drop' ? spacing?.holes : []);
  if (changes === 'log' || changes === 'simple') notes.push(...noteOnJumps(values, (i) => !dropped.has(i), place));

  const lead = Number(arePrices);
  const later = allRows(rows.length).subarray(lead);
  const ends = dropped.size > 0 ? select(later, (i) => !dropped.has(i)) : later;
  const atEnds = (each: Float64Array): Float64Array =>
    dropped.size > 0 ? gather(ends, (i) => each[i]) : each.slice(lead);
  const beside = (variable: Column): Float64Array =>
    exogenousOf(
      source,
      variable,
      ends.map((i) => rows[i]),
    );
  const dates = times ? timeline.datesOf(atEnds(times)) : null;
  const column = nameOf(sheet, kept.column);
  const span = dates ? `, from ${dates[0]} to ${dates.at(-1)} by ${show(dateName)}` : '';
  notes.unshift(`Read ${show(column)} as ${DESCRIPTIONS[changes]}: ${count(ends.length, 'return')}${span}.`);
  const returns = dropped.size > 0 ? gather(ends, (i) => all[i - lead]) : all;
  const ranges = rangesOf(source, read, ends, returns, changes, notes);
  return {
    returns,
    dates,
    baseDate: arePrices && dates ? timeline.dateOf(rows[ends[0] - 1]) : null,
    column,
    changes,
    ...(spacing && { period: spacing.period }),
    ...(arePrices && { prices: atEnds(values) }),
    ...(ranges && { ranges }),
    ...(source.exogenous && { exogenous: beside(source.exogenous) }),
    ...(options.regressors && {
      regressors: Object.fromEntries(source.regressors.map(([name, own]) => [name, beside(own)])),
    }),
    notes,
  };
}
