// The series of returns in a table: the one that is meant, or each of them.

import type { Period } from '../../contract/period.js';
import { QuantailError } from '../../errors.js';
import type { ReadOptions } from '../options.js';
import { TableFile } from '../tables/file.js';
import { LabelColumn } from '../tables/kept.js';
import { nameOf } from '../tables/names.js';
import type { Rows } from '../tables/rows.js';
import { findValueColumn } from './columns.js';
import { type Beside, findBars } from './ranges.js';
import { type Series, seriesOf, sourceOf } from './series.js';
import { rowsByName, Stacked } from './stacking.js';

export type { Period, ReadOptions, Series };

/** One of a file's series, which is read when it is asked for. */
export interface Holding {
  name: string;
  read(): Series;
}

function chosenIn(file: TableFile): ReturnType<typeof findValueColumn> {
  return findValueColumn(file.layout, file.numeric(), file.options);
}

function barsOf({ layout }: TableFile, column: number): Beside | undefined {
  return findBars(layout, layout.numeric, column);
}

/** A pass may yet find that the first table, whose columns are unclear, is not the one to read. */
function chosenIfClear(file: TableFile): number[] {
  try {
    const { column } = chosenIn(file);
    return [column, ...(barsOf(file, column) ?? [])];
  } catch (error) {
    if (error instanceof QuantailError) return [];
    throw error;
  }
}

function readChosen(file: TableFile, rows?: Rows): Series {
  if (!file.has(chosenIfClear(file))) file.load(() => chosenIfClear(file));
  const { column, note } = chosenIn(file);
  return seriesOf(sourceOf(file, column, rows, barsOf(file, column)), file.notes(column, note ? [note] : []));
}

/** The series that the options, or else the file, point to. */
export const chosenSeries = (file: TableFile): Series => file.doubting(() => readChosen(file));

/** The label that tells stacked assets apart, and each one's rows, if reading this column shows that there are several. */
export function stackingOf(
  file: TableFile,
  column: number | undefined,
): { label: LabelColumn; groups: Map<string, Rows> } | undefined {
  if (column === undefined || file.layout.panels.length > 1) return undefined;
  const { table, rows } = file.tableAt(column);
  try {
    if (table.labels.length > 0) seriesOf(sourceOf(file, column), []);
  } catch (error) {
    if (error instanceof Stacked) return { label: error.label, groups: rowsByName(error.label, rows) };
    if (!(error instanceof QuantailError)) throw error;
  }
  return undefined;
}

function columnHoldings(file: TableFile): Holding[] {
  const columns = file.columns();
  const uses = new Map<string, number>();
  for (const { name } of columns) uses.set(name, (uses.get(name) ?? 0) + 1);
  return columns.map(({ index, name }, k) => ({
    name: uses.get(name) === 1 ? name : `${name} (column ${index + 1})`,
    read: () => {
      if (!file.has([index])) file.load(() => file.numeric().slice(k));
      return seriesOf(sourceOf(file, index), file.notes(index));
    },
  }));
}

/** Each asset of a stacked file, or else each column of numbers, or the one that the options name. */
export function holdingsIn(file: TableFile): { holdings: Holding[]; stackedBy?: string } {
  return file.doubting(() => {
    const { column } = file.options;
    const first = (): number[] => (column === undefined ? file.numeric() : chosenIfClear(file));
    file.load(first);
    const stacking = stackingOf(file, first()[0]);
    if (stacking) {
      const holdings = [...stacking.groups].map(([name, own]) => ({ name, read: () => readChosen(file, own) }));
      // An unclear column is refused once, and not for each asset.
      chosenIn(file);
      return { holdings, stackedBy: nameOf(file.layout.sheet, stacking.label.column) };
    }
    if (column !== undefined) return { holdings: [{ name: String(column), read: () => chosenSeries(file) }] };
    return { holdings: columnHoldings(file) };
  });
}
