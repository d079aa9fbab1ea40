// Reads a series of returns from a file as a data site or a spreadsheet saved it.

import { show } from '../../errors.js';
import { ln } from '../../numeric/math.js';
import { findColumn, findDateColumn, findValueColumn, namedAs, nameOf, numericColumns } from './columns.js';
import { isMissing } from './numbers.js';
import { count, option, type ReadOptions, readOptions, refusal, some } from './options.js';
import { openSheet, type Sheet } from './sheet.js';
import { type DatedRow, timeline, withoutRepeats } from './timeline.js';
import { classify, readValues } from './values.js';

export type { ReadOptions };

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
  /** Aligned with the returns, if asked for. */
  exogenous?: Float64Array;
  /** What was chosen and what was skipped, in sentences. */
  notes: string[];
}

const DESCRIPTIONS = {
  log: 'prices, and took 100 x their log returns',
  simple: 'prices, and took their percent changes',
  differences: 'prices, and took their differences',
  given: 'returns',
};

const placeOf = ({ date, line }: DatedRow): string => (date ? `${date} (line ${line})` : `line ${line}`);

function changesOf(
  prices: Float64Array,
  rows: readonly DatedRow[],
  changes: NonNullable<ReadOptions['changes']>,
  notes: string[],
): Float64Array {
  const later = prices.subarray(1);
  if (changes === 'differences') return later.map((price, t) => price - prices[t]);
  const bad = prices.findIndex((price) => price <= 0);
  if (bad >= 0) {
    throw refusal(
      `The price on ${placeOf(rows[bad])} is ${prices[bad]}, so it has no return. Take differences instead with ${option('changes', '--differences')}.`,
    );
  }
  const jumps = rows.slice(1).filter((_, t) => Math.abs(ln(later[t] / prices[t])) > 0.6);
  if (jumps.length > 0)
    notes.push(
      `The price nearly halves or doubles, or more, on ${some(jumps.map(placeOf), 3)}. Check for a split or a typing error.`,
    );
  return later.map((price, t) => 100 * (changes === 'log' ? ln(price / prices[t]) : price / prices[t] - 1));
}

/** A file whose table and dates are known, from which columns can be read. */
export class PriceFile {
  private readonly options: ReadOptions;
  private readonly sheet: Sheet;
  private readonly dateColumn: number | undefined;
  private readonly rows: DatedRow[];

  constructor(input: string | Uint8Array | ArrayBuffer, options: ReadOptions) {
    this.options = readOptions.read(options, 'options');
    this.sheet = openSheet(input, this.options);
    this.dateColumn = findDateColumn(this.sheet, this.options);
    this.rows = timeline(this.sheet, this.dateColumn, this.options, this.sheet.notes);
  }

  /** The columns of numbers, less any exogenous one. */
  columns(): { index: number; name: string }[] {
    const { sheet, options } = this;
    const exogenous = options.exogenous === undefined ? -1 : findColumn(sheet, options.exogenous, 'exogenous');
    return numericColumns(sheet, this.dateColumn)
      .filter((index) => index !== exogenous)
      .map((index) => ({ index, name: nameOf(sheet, index) }));
  }

  /** The names of the rest, less the dates. */
  otherColumns(): string[] {
    const used = [this.dateColumn, ...numericColumns(this.sheet, this.dateColumn)];
    return [...this.sheet.headings.keys()]
      .filter((index) => !used.includes(index))
      .map((index) => nameOf(this.sheet, index));
  }

  read(column = findValueColumn(this.sheet, this.options, this.dateColumn)): Series {
    const { sheet, options, dateColumn } = this;
    const name = nameOf(sheet, column);
    const notes = [...sheet.notes];
    const present = ({ cells }: DatedRow): boolean => !isMissing(cells[column] ?? '');
    const empty = this.rows.filter((row) => !present(row));
    if (empty.length > 0)
      notes.push(
        `Skipped ${count(empty.length, 'row')} without a value: ${some(
          empty.map(({ date, line }) => date ?? `line ${line}`),
          3,
        )}.`,
      );
    const rows = withoutRepeats(this.rows.filter(present), options, notes);
    if (rows.length < 2) throw refusal(`${show(name)} has ${count(rows.length, 'value')}, too few for a series.`);

    const read = readValues(sheet, rows, column, options, notes);
    const kind = options.values ?? (options.changes ? 'prices' : classify(read, name, namedAs(sheet, column)));
    if (kind === 'returns' && options.changes)
      throw refusal(`${option('changes', '--simple or --differences')} applies to prices, not to returns.`);
    const changes = kind === 'returns' ? 'given' : (options.changes ?? 'log');
    if (read.unsure && (changes === 'given' || changes === 'differences')) {
      throw refusal(
        `In ${show(rows[0].cells[column])} the comma could mark decimals or thousands. Set ${option('decimal')}.`,
      );
    }
    const returns = changes === 'given' ? read.values : changesOf(read.values, rows, changes, notes);
    const days = rows.slice(rows.length - returns.length);
    const dates = dateColumn === undefined ? null : days.map(({ date }) => date ?? '');
    const period =
      dates && dateColumn !== undefined
        ? `, from ${dates[0]} to ${dates.at(-1)} by ${show(nameOf(sheet, dateColumn))}`
        : '';
    notes.unshift(`Read ${show(name)} as ${DESCRIPTIONS[changes]}: ${count(returns.length, 'return')}${period}.`);
    const series: Series = {
      returns,
      dates,
      baseDate: changes === 'given' ? null : rows[0].date,
      column: name,
      changes,
      notes,
    };
    if (options.exogenous !== undefined)
      series.exogenous = readValues(sheet, days, findColumn(sheet, options.exogenous, 'exogenous'), options, []).values;
    return series;
  }
}

/**
 * Reads a file's content, finds its dates and its prices or returns, and says what it chose in `notes`.
 * Where the file is ambiguous it throws, naming the option that settles it.
 */
export function readReturns(content: string | Uint8Array | ArrayBuffer, options: ReadOptions = {}): Series {
  return new PriceFile(content, options).read();
}
