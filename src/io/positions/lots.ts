// Adding up an asset's lots and accounts, and refusing rows that repeat it for another reason.

import { show, some } from '../../errors.js';
import { sum } from '../../numeric/linear.js';
import { folded } from '../../portfolio/names.js';
import { amountOf } from '../cells/amounts.js';
import { datePartsOf } from '../cells/dates.js';
import { option, optionAs, refusal } from '../options.js';
import { nameOf } from '../tables/names.js';
import { columnsWhere, referenceTo } from './columns.js';
import { type Entry, isNear, placeOf } from './entries.js';
import { sumsTo } from './figures.js';
import {
  ACCOUNT,
  CURRENT_PRICE,
  DATE_OR_TIME,
  IDENTIFIERS,
  isKnownHeading,
  LOT_DATE,
  nameRankOf,
  NO_SIDE,
} from './headings.js';
import { excluding, type PositionOptions } from './options.js';
import { isBlank } from './rows.js';
import type { HoldingsTable } from './tables.js';

const cellOf = ({ source }: Entry, column: number): string => source?.cells[column] ?? '';
const linesOf = (group: readonly Entry[]): string => {
  const lines = [...new Set(group.map(({ line }) => line))];
  return lines.length === 1
    ? `line ${lines[0]}`
    : lines.length === 2
      ? `lines ${lines.join(' and ')}`
      : `lines ${some(lines)}`;
};

/** The columns in which rows of one table differ. */
function differing(group: readonly Entry[]): number[] {
  const table = group[0].source?.table;
  if (!table || group.some(({ source }) => source?.table !== table)) return [];
  return columnsWhere(table, (_, column) => group.some((entry) => cellOf(entry, column) !== cellOf(group[0], column)));
}

const DATE_IN_TITLE =
  /(as of|\d+[/.-]\d+[/.-]\d|\b(jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec)(r?uary|ch|il|ust|(em|o)?ber)?\b|\b(last|previous|prior) (week|month|quarter|year)|(?<!(account|acct|no|#)\W{0,3})\b20\d\d\b).*/i;

function checkOneDate(group: readonly Entry[], table: HoldingsTable): void {
  const column = differing(group).find((each) => {
    const key = table.keys[each];
    if (key === 'section') {
      // The first title may be that of the whole file.
      const [first, ...later] = group.map((entry) => DATE_IN_TITLE.exec(cellOf(entry, each))?.[0]);
      return later.some((date) => date !== undefined && date !== first);
    }
    const areDates = group.every((entry) => !amountOf(cellOf(entry, each)) && datePartsOf(cellOf(entry, each)));
    return !LOT_DATE.test(key) && key !== 'time' && (areDates || DATE_OR_TIME.test(key));
  });
  if (column === undefined) return;
  const dates = [...new Set(group.map((entry) => cellOf(entry, column)))];
  const latest = dates.reduce((a, b) => (Date.parse(a) > Date.parse(b) ? a : b));
  throw refusal(
    `${show(group[0].name)} is listed for several dates in ${show(nameOf(table, column))}: ${some(dates, 4, show)}. Choose one with ${optionAs('where', `${referenceTo(table, column)}=${latest}`)}. If they are the dates of lots, set ${optionAs('duplicates', 'sum')}.`,
  );
}

/** One ticker may stand for two companies, on different exchanges. */
function checkOneAsset(group: readonly Entry[], table: HoldingsTable): void {
  const column = differing(group).find((each) => {
    const cells = group.map((entry) => cellOf(entry, each)).filter((cell) => !isBlank(cell));
    if (IDENTIFIERS.test(table.keys[each])) return new Set(cells).size > 1;
    // Accounts spell one company's name differently, but not from its first letters on.
    if (nameRankOf(table.keys[each]) >= 0 && !/id$/.test(table.keys[each]))
      return new Set(cells.map((cell) => folded(cell).replace(/^the /, '').slice(0, 2))).size > 1;
    const prices = group.flatMap(({ details }) => details?.price ?? []);
    return CURRENT_PRICE.test(table.keys[each]) && prices.some((price) => !isNear(price, prices[0], 0.05));
  });
  if (column === undefined) return;
  throw refusal(
    `The rows of ${show(group[0].name)} on ${linesOf(group)} differ in ${show(nameOf(table, column))}, so they may not be one asset on one date. If they are, set ${optionAs('duplicates', 'sum')}; or leave one out with ${excluding([`line ${group[1].line}`])}.`,
  );
}

/** A statement may mark one row as the sum of an asset's lots or accounts. */
function withoutMarkedParts(group: Entry[]): Entry[] {
  for (const column of differing(group)) {
    const sums = group.filter((entry) =>
      /^(summary|(sub)?total|all( accounts)?|combined|consolidated)$/i.test(cellOf(entry, column)),
    );
    if (sums.length > 0 && sums.length < group.length) return sums;
  }
  return group;
}

/** Which row may be the sum of the others, or a copy, with no account or date of its own. */
function unmarkedSum(group: readonly Entry[], table: HoldingsTable): 'first' | 'last' | undefined {
  const total = sum(group.map(({ size }) => size));
  const isLabel = (column: number, cell: string): boolean =>
    group.length === 2 || ACCOUNT.test(table.keys[column]) || !amountOf(cell) || datePartsOf(cell) !== undefined;
  const isSum = (head: Entry): boolean =>
    isNear(2 * head.size, total, 1e-4) &&
    !differing(group).some((column) => {
      const cell = cellOf(head, column);
      const isDescription = nameRankOf(table.keys[column]) >= 0;
      return (
        !isBlank(cell) &&
        !/^(various|multiple)$/i.test(cell) &&
        !isDescription &&
        isLabel(column, cell) &&
        group.every((entry) => !isBlank(cellOf(entry, column)))
      );
    });
  return isSum(group[0]) ? 'first' : isSum(group[group.length - 1]) ? 'last' : undefined;
}

const VERSION = /^(current|proposed|target|before|after|old|new|actual|model)\b/i;
const HOLDER = /account|acct|ira|roth|401|individual|joint|taxable|brokerage|plan|trust|isa|sipp|\.\.\.\d/i;

/** A column under which the same assets come again and again tells versions of a portfolio apart, unless it names accounts. */
function checkOneVersion(groups: readonly Entry[][], assets: number): void {
  const [first] = groups;
  const table = first?.[0].source?.table;
  if (!table) return;
  const valuesIn = (group: readonly Entry[], column: number): string[] => group.map((entry) => cellOf(entry, column));
  const column = differing(first).find((each) => {
    const [key, values] = [table.keys[each], valuesIn(first, each)];
    if (
      key === 'section'
        ? values.some((value) => HOLDER.test(value))
        : isKnownHeading(key) || LOT_DATE.test(key) || values.some((value) => HOLDER.test(value))
    )
      return values.every((value) => VERSION.test(value));
    const isGrid =
      groups.length > 1 &&
      groups.length === assets &&
      groups.every((group) => valuesIn(group, each).join() === values.join());
    return values.every((value) => VERSION.test(value)) || (isGrid && !NO_SIDE.test(key));
  });
  if (column === undefined) return;
  const values = valuesIn(first, column);
  throw refusal(
    `The assets are listed again for each of ${some(values, 4, show)} in ${show(nameOf(table, column))}. If these are versions of one portfolio, choose one with ${optionAs('where', `${referenceTo(table, column)}=${values[0]}`)}. If they are parts of it, set ${optionAs('duplicates', 'sum')}.`,
  );
}

function checkAreLots(groups: readonly Entry[][], assets: number, all: readonly Entry[]): void {
  for (const group of groups) {
    const table = group[0].source?.table;
    if (!table)
      throw refusal(
        `${show(group[1].name)} is given twice, on ${linesOf(group)}. Give it once, or add them up with ${optionAs('duplicates', 'sum')}.`,
      );
    checkOneDate(group, table);
    checkOneAsset(group, table);
  }
  checkOneVersion(groups, assets);
  const [first] = groups;
  if (
    first?.[0].unit === 'weight' &&
    ![1, 100].some((whole) =>
      sumsTo(
        all.map(({ size }) => size || 0),
        whole,
      ),
    )
  )
    throw refusal(
      `${show(first[0].name)} has several weights, on ${linesOf(first)}, and they may be parts of different accounts. If they are parts of one whole, set ${optionAs('duplicates', 'sum')}; or choose one account with ${option('where')}.`,
    );
  const sums = groups.map((group) =>
    group.every(({ source }) => source?.table === group[0].source?.table) && group[0].source
      ? unmarkedSum(group, group[0].source.table)
      : undefined,
  );
  if (sums[0] && sums.every(Boolean))
    throw refusal(
      `Of the rows of ${show(first[0].name)} on ${linesOf(first)}, the ${sums[0]} equals the rest together, so it may be their total or a copy. If so, set ${optionAs('duplicates', sums[0])}; if they are all lots, set ${optionAs('duplicates', 'sum')}.`,
    );
}

function summed(group: readonly Entry[]): Entry {
  if (group.length === 1) return group[0];
  const other = group.find(({ unit }) => unit !== group[0].unit);
  if (other)
    throw refusal(
      `${placeOf(group[0])} is a ${group[0].unit}, but on line ${other.line} it is a ${other.unit}. Give both alike.`,
    );
  const sizes = group.map(({ size }) => size);
  // Sums of decimals leave a trace, even where they cancel.
  const gross = sum(sizes.map(Math.abs));
  // Groups hold shares of a position, so lots that cancel across groups must leave something to have a share of.
  const rest = group.some((entry) => entry.group !== group[0].group) ? 1e-9 * gross : 0;
  const size = Math.abs(sum(sizes)) < 1e-12 * gross ? rest : Number(sum(sizes).toPrecision(15));
  const shares = new Map<string, number>();
  for (const entry of group)
    if (entry.group !== undefined) shares.set(entry.group, (shares.get(entry.group) ?? 0) + entry.size / size);
  return {
    ...group[0],
    size,
    ...(shares.size > 1 && { details: { ...group[0].details, groups: Object.fromEntries(shares) } }),
  };
}

/** One entry for each asset. `all` also has the entries that were left out. */
export function withLotsSummed(
  held: readonly Entry[],
  all: readonly Entry[],
  { duplicates }: PositionOptions,
  notes: string[],
): Entry[] {
  const byName = new Map<string, Entry[]>();
  for (const entry of held) {
    const key = folded(entry.name);
    (byName.get(key) ?? byName.set(key, []).get(key))?.push(entry);
  }
  const kept = (group: Entry[]): Entry[] =>
    duplicates === 'first' ? group.slice(0, 1) : duplicates === 'last' ? group.slice(-1) : withoutMarkedParts(group);
  const given = [...byName.values()];
  const groups = given.map((group) => (group.length > 1 ? kept(group) : group));
  const names = (chosen: readonly Entry[][]): string => some(chosen, 8, ([{ name }]) => show(name));
  const shortened = groups.filter((group, k) => group.length < given[k].length);
  const repeated = groups.filter(({ length }) => length > 1);
  if (!duplicates) checkAreLots(repeated, groups.length, all);
  if (shortened.length > 0)
    notes.push(
      `Of the several rows of ${names(shortened)}, kept only ${duplicates === 'first' || duplicates === 'last' ? `the ${duplicates}` : 'the one that is marked as their total'}.`,
    );
  if (repeated.length > 0)
    notes.push(
      `Summed the lots or accounts of ${some(repeated, 8, (group) => `${show(group[0].name)} (${group.length} rows)`)}.`,
    );
  const entries = groups.map(summed);
  const cancelled = groups.filter((group, k) => group.length > 1 && entries[k].size === 0);
  if (cancelled.length > 0) notes.push(`Left out ${names(cancelled)}, whose rows sum to 0.`);
  return entries.filter(({ size }, k) => size !== 0 || groups[k].length === 1);
}
