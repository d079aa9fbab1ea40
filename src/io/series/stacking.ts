// Several assets in one table: telling their rows apart, and refusing to splice them.

import { QuantailError, show, some } from '../../errors.js';
import { ln } from '../../numeric/math.js';
import { count, option, type ReadOptions, refusal } from '../options.js';
import { namesIn } from '../tables/conditions.js';
import type { LabelColumn } from '../tables/kept.js';
import { nameOf, permanenceOf } from '../tables/names.js';
import { gather, median, type Rows, select } from '../tables/rows.js';
import type { Sheet } from '../tables/sheet.js';
import type { Table } from '../tables/table.js';
import type { Timeline } from '../tables/timeline.js';

/** The rows of each of a label's values. */
export function rowsByName({ ids, names }: LabelColumn, rows: Rows): Map<string, Rows> {
  const sorted = rows.slice().sort((a, b) => ids[a] - ids[b] || a - b);
  const groups = new Map<string, Rows>();
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    while (to < sorted.length && ids[sorted[to]] === ids[sorted[from]]) to++;
    groups.set(names[ids[sorted[from]]], sorted.subarray(from, to));
  }
  return groups;
}

/** The ticker that all the rows have, if there is one. */
export function soleTicker(sheet: Sheet, { labels }: Table, rows: Rows): string | undefined {
  const label = labels.find(({ column }) => permanenceOf(sheet, column) === 1);
  const names = label ? namesIn(label, rows) : [];
  return names.length === 1 && names[0] !== '' ? names[0] : undefined;
}

/** The refusal of rows that are several series. */
export class Stacked extends QuantailError {
  readonly label: LabelColumn;

  constructor(sheet: Sheet, label: LabelColumn, rows: Rows) {
    const name = nameOf(sheet, label.column);
    const names = namesIn(label, rows);
    const key = sheet.headings[label.column].length > 0 ? name : label.column + 1;
    const example = show(`${key}=${names[0]}`).replace(/^"([\w.=-]+)"$/, '$1');
    super(
      'INVALID_FILE',
      `The file holds ${names.length} series, told apart by ${show(name)}: ${some(names, 5, show)}. Choose one with ${option('where', `--where ${example}`)}.`,
    );
    this.label = label;
  }
}

/** One series, as far as it has been read. */
export interface Candidate {
  sheet: Sheet;
  table: Table;
  timeline: Timeline;
  rows: Rows;
}

/**
 * One row for each date. Only a few repeats, or exact copies, are corrections that `duplicates` should settle:
 * many are several series.
 */
export function withoutRepeats(
  { sheet, table, timeline, rows }: Candidate,
  valueOf: (row: number) => number,
  { duplicates }: ReadOptions,
  notes: string[],
): Rows {
  if (!timeline.isDated || timeline.isStrict) return rows;
  const isRepeat = (i: number): boolean => i > 0 && timeline.timeOf(rows[i]) === timeline.timeOf(rows[i - 1]);
  const later = select(rows, (_, i) => isRepeat(i));
  if (later.length === 0) return rows;
  const earlier = select(rows, (_, i) => i + 1 < rows.length && isRepeat(i + 1));
  const gaps = gather(later, (row, i) => Math.abs(valueOf(row) / valueOf(earlier[i]) - 1) || 0);
  const areFew = later.length <= Math.max(3, 0.1 * rows.length);
  const areClose = median(gaps) < 0.02;
  const areCorrections = areFew && (areClose || later.length <= 3);
  const explains = (label: LabelColumn): boolean =>
    select(later, (row, i) => label.ids[row] !== label.ids[earlier[i]]).length >
      (label.isIdentifier ? 0.3 : 0.9) * later.length &&
    namesIn(label, rows).length <= rows.length / 2 &&
    (label.isIdentifier || (duplicates ? !areFew && !areClose : !areCorrections));
  const label = table.labels.find(explains);
  if (label) throw new Stacked(sheet, label, rows);
  if (!duplicates) {
    const lines = [earlier[0], later[0]].map((row) => timeline.lineOf(row)).sort((a, b) => a - b);
    const first = `The date ${timeline.dateOf(later[0])} is repeated, ${table.counts === 'line' ? 'on lines' : 'at the indices'} ${lines.join(' and ')}`;
    throw refusal(
      areCorrections || median(gaps) === 0
        ? `${first}. If one row corrects the other, set ${option('duplicates')} to first or last.`
        : `${first}, as are ${later.length - 1} more, with other values. The rows seem to be several series: give each a file, or choose one by a column with ${option('where')}.`,
    );
  }
  const kept = rows.slice();
  let length = 0;
  rows.forEach((row, i) => {
    if (!isRepeat(i)) kept[length++] = row;
    else if (row > kept[length - 1] === (duplicates === 'last')) kept[length - 1] = row;
  });
  notes.push(`Dropped ${count(later.length, 'row')} with a repeated date, keeping the ${duplicates} in the file.`);
  return kept.subarray(0, length);
}

/** The first of the `isJoin` steps that is far larger than the prices' other steps. */
function jumpAtJoin(prices: Float64Array, isJoin: (i: number) => boolean): number | undefined {
  const size = (i: number): number => Math.abs(ln(Math.abs(prices[i] / prices[i - 1])));
  let largest = 0;
  for (let i = 1; i < prices.length; i++) if (!isJoin(i)) largest = Math.max(largest, size(i));
  for (let i = 1; i < prices.length; i++) if (isJoin(i) && size(i) > Math.max(0.1, 1.5 * largest)) return i;
  return undefined;
}

/**
 * Series whose dates do not overlap show only where they meet. An identifier may change, as when a share is renamed,
 * if a more lasting one stays the same or the prices carry on. Columns in `chosen` were set by the caller.
 */
export function checkJoins(
  { sheet, table, timeline, rows }: Candidate,
  prices: Float64Array | undefined,
  chosen: ReadonlyMap<number, unknown>,
  notes: string[],
): void {
  const counts = table.labels.map((label) => namesIn(label, rows).length);
  const pinned = table.labels.filter((_, k) => counts[k] === 1).map(({ column }) => permanenceOf(sheet, column));
  table.labels.forEach((label, k) => {
    if (counts[k] === 1 || counts[k] > rows.length / 2 || chosen.has(label.column)) return;
    const isJoin = (i: number): boolean => label.ids[rows[i]] !== label.ids[rows[i - 1]];
    const joins = select(rows, (_, i) => i > 0 && isJoin(i));
    const leaps = (): boolean => prices !== undefined && jumpAtJoin(prices, isJoin) !== undefined;
    if (!label.isIdentifier) {
      if (joins.length < counts[k] && rows.every((row) => label.ids[row] > 0) && leaps())
        throw new Stacked(sheet, label, rows);
      return;
    }
    const isPinned = Math.max(0, ...pinned) > permanenceOf(sheet, label.column);
    if (!isPinned && (!prices || !timeline.isDated || leaps())) throw new Stacked(sheet, label, rows);
    notes.push(
      `${show(nameOf(sheet, label.column))} changes on ${some(joins, 3, (row) => timeline.brief(row))}, and the rows were taken as one asset's. If they are not, set ${option('where')}.`,
    );
  });
  if (!prices || table.seams.length === 0) return;
  const blocks = new Uint32Array(table.lines.length);
  table.seams.forEach((seam, k) => blocks.fill(k + 1, seam, table.seams[k + 1]));
  const jump = jumpAtJoin(prices, (i) => blocks[rows[i]] !== blocks[rows[i - 1]]);
  if (jump === undefined) return;
  throw refusal(
    `Under a repeated header the price goes from ${prices[jump - 1]} to ${prices[jump]}, on ${timeline.placeOf(rows[jump])}, so the file seems to hold several tables. Give each a file, or choose one by its dates with ${option('from')} or ${option('to')}.`,
  );
}
