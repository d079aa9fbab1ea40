// Which column holds the dates, and which the prices or returns.

import { show } from '../../errors.js';
import { datePartsOf, serialDateParts } from './dates.js';
import { isMissing, numeralOf } from './numbers.js';
import { option, type ReadOptions, refusal, some } from './options.js';
import type { Sheet } from './sheet.js';

const DATE =
  /date|datum|fecha|^data$|^day|^tag$|^dag$|time|zeit|^period|^month|^dt$|^ts?$|^unix|^epoch|日付|日期|날짜|일자|дата/;
const CLOSE = 'clos(e|ing)|schluss|cloture|cierre|chiusura|fechamento|slot|zamkniecie|終値|收盘|종가|закрыт';

const UNADJUSTED = '(un|non|not)adj|unbereinigt|nonajust';

/** From the most wanted name down, on letters alone. */
const PREFERENCES = [
  new RegExp(`^(?!.*(${UNADJUSTED}))(.*adj.*(${CLOSE}|price)|.*(${CLOSE}).*(adj|ajust|bereinigt)|.*adjusted$)`),
  new RegExp(
    `^(?!.*(${UNADJUSTED})).*(${CLOSE}|^last$|^ltp$|last(price|trade)|pxlast|settle|^zuletzt|^dernier|^ultimo|^letzter)`,
  ),
  new RegExp(CLOSE),
  /price|^(obs|index|netasset|unit|portfolio)?(value|level)$|^nav|kurs|preis|prix|^cours|precio|prezzo|preco|koers|цена/,
  /return|^ret$|logret|rendite|rendement|retorno/,
];
const RETURNS = PREFERENCES.length - 1;
const NEVER =
  /^(open|high|low)|(open|high|low)(ing|est)?(price)?$|volum|^vol$|turnover|(traded|market)(value|cap)|^prev|vortag|^unnamed|dividend|split/;

function letters(heading: string): string {
  return heading
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .toLowerCase()
    .replace(/\P{L}/gu, '');
}

const isNamed = (sheet: Sheet, column: number, pattern: RegExp): boolean =>
  sheet.headings[column].some((heading) => pattern.test(letters(heading)));

export function nameOf({ headings }: Sheet, column: number): string {
  return headings[column].join(' ') || `column ${column + 1}`;
}

/** What a column's name says it holds, if anything. */
export function namedAs(sheet: Sheet, column: number): 'prices' | 'returns' | undefined {
  const rank = PREFERENCES.findIndex((pattern) => isNamed(sheet, column, pattern));
  return isNamed(sheet, column, PREFERENCES[RETURNS]) ? 'returns' : rank >= 0 ? 'prices' : undefined;
}

/** Up to 200 of a column's cells that are not missing, from all through it. */
function sampleOf({ rows }: Sheet, column: number): string[] {
  const cells = rows.map((row) => row.cells[column] ?? '').filter((cell) => !isMissing(cell));
  const gap = Math.ceil(cells.length / 200);
  return cells.filter((_, i) => i % gap === 0);
}

function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  return cells.filter(test).length > 0.6 * cells.length;
}

function listed(sheet: Sheet, columns: readonly number[]): string {
  return some(
    columns.map((column) => show(nameOf(sheet, column))),
    12,
  );
}

export function findColumn(sheet: Sheet, wanted: string | number, name: keyof ReadOptions): number {
  const all = [...sheet.headings.keys()];
  const text = String(wanted);
  const tests: ((column: number) => boolean)[] = [
    (column) => nameOf(sheet, column) === text,
    (column) =>
      [nameOf(sheet, column), ...sheet.headings[column]].some(
        (heading) => heading.toLowerCase() === text.trim().toLowerCase(),
      ),
    (column) => String(column + 1) === text,
  ];
  const matches = tests.map((test) => all.filter(test)).find((found) => found.length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw refusal(
      `Columns ${some(matches.map((column) => column + 1))} are all called ${show(text)}. Give a number in ${option(name)}.`,
    );
  throw refusal(`There is no column ${show(text)} for ${option(name)}. There are ${listed(sheet, all)}.`);
}

/** Bare numbers are dates only under such a name, or unnamed in the first of several columns and in order. */
function holdsSerialDates(sheet: Sheet, column: number, cells: readonly string[]): boolean {
  if (!mostly(cells, serialDateParts)) return false;
  if (isNamed(sheet, column, DATE)) return true;
  const steps = new Set(cells.slice(1).map((cell, i) => Math.sign(parseFloat(cell) - parseFloat(cells[i]))));
  return column === 0 && sheet.headings.length > 1 && steps.size === 1 && !namedAs(sheet, column);
}

/** Whether a column numbers the rows, upwards. */
function countsRows(sheet: Sheet, column: number): boolean {
  const head = sheet.rows.slice(0, 20).map(({ cells }) => Number(cells[column]));
  return (
    head.length > 3 &&
    !namedAs(sheet, column) &&
    head.every((value, i) => Number.isInteger(value) && value === head[0] + i)
  );
}

export function findDateColumn(sheet: Sheet, { dateColumn }: ReadOptions): number | undefined {
  if (dateColumn !== undefined) return dateColumn === 'none' ? undefined : findColumn(sheet, dateColumn, 'dateColumn');
  const samples = sheet.headings.map((_, column) => sampleOf(sheet, column));
  const all = [...samples.keys()].filter((column) => !isNamed(sheet, column, /volum/));
  const dated = all.filter(
    (column) => mostly(samples[column], datePartsOf) || holdsSerialDates(sheet, column, samples[column]),
  );
  if (dated.length > 0) {
    // A column such as the day of download holds one date throughout.
    const varying = dated.filter((column) => new Set(samples[column]).size > 1);
    return varying.find((column) => isNamed(sheet, column, DATE)) ?? varying[0] ?? dated[0];
  }
  // Without its dates, a file that runs newest first would be read backwards.
  const looksLikeDates = (column: number): boolean =>
    isNamed(sheet, column, DATE)
      ? !countsRows(sheet, column) && !namedAs(sheet, column)
      : mostly(samples[column], (cell) => !numeralOf(cell) && /\d\D+\d/.test(cell));
  const unread = all.find((column) => looksLikeDates(column) && new Set(samples[column]).size > 1);
  if (unread === undefined) return undefined;
  throw refusal(
    `${show(nameOf(sheet, unread))} seems to hold dates, but ${show(samples[unread][0])} is no known spelling. Write them as 2024-01-31, or set ${option('dateColumn')} to none to take the rows in order.`,
  );
}

/** Columns of numbers that are neither dates nor a count of the rows. */
export function numericColumns(sheet: Sheet, dateColumn: number | undefined): number[] {
  const isDates = (column: number): boolean =>
    column === dateColumn ||
    (isNamed(sheet, column, DATE) &&
      mostly(sampleOf(sheet, column), (cell) => datePartsOf(cell) ?? serialDateParts(cell)));
  return [...sheet.headings.keys()].filter(
    (column) => mostly(sampleOf(sheet, column), numeralOf) && !isDates(column) && !countsRows(sheet, column),
  );
}

export function findValueColumn(sheet: Sheet, options: ReadOptions, dateColumn: number | undefined): number {
  if (options.column !== undefined) return findColumn(sheet, options.column, 'column');
  const exogenous = options.exogenous === undefined ? -1 : findColumn(sheet, options.exogenous, 'exogenous');
  const numeric = numericColumns(sheet, dateColumn).filter((column) => column !== exogenous);
  if (numeric.length === 0)
    throw refusal(
      `No column holds numbers. There are ${listed(sheet, [...sheet.headings.keys()])}. If they are split wrongly, set ${option('separator')}.`,
    );
  const possible = numeric.filter((column) => !isNamed(sheet, column, NEVER));
  const preferences = options.values === 'returns' ? [PREFERENCES[RETURNS], /change/] : PREFERENCES;
  const named = preferences
    .map((pattern) => possible.filter((column) => isNamed(sheet, column, pattern)))
    .find((found) => found.length > 0);
  const candidates = named ?? (possible.length > 0 ? possible : numeric);
  const unnamedOnly =
    !named &&
    sheet.headings.every((_, column) => column === dateColumn || possible.includes(column) || !namedAs(sheet, column));
  if (candidates.length === 1 && possible.length > 0 && (named || unnamedOnly)) return candidates[0];
  throw refusal(
    `It is not clear which column holds the prices: ${listed(sheet, candidates)}. Choose one with ${option('column')}.`,
  );
}
