// Whose prices a table's columns hold: one asset's bars, an asset each, or several assets' bars side by side.

import { isRefusal, type QuantailError, show, some } from '../../errors.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { behaviourOf } from '../series/behaviour.js';
import { areBars, findValueColumn } from '../series/columns.js';
import { type Beside, findBars } from '../series/ranges.js';
import { countsRows } from '../tables/calendar.js';
import type { Layout } from '../tables/file.js';
import { argumentFor, DATE, isNamed, listed, namedAs, nameOf, NEVER } from '../tables/names.js';
import { lettersOf } from '../tables/sheet.js';
import { companionsIn, type Parts, partsOf } from './fields.js';

export interface AssetColumns {
  name: string;
  /** What the column is instead of prices. It is then read only if asked for by name. */
  passedOverAs?: string;
  /** Refuses if it is not clear which column holds the prices. */
  choose(): { column: number; bars?: Beside; notes: string[] };
}

export interface Arrangement {
  assets: AssetColumns[];
  /** The refusal to take every column as an asset, if they do not behave so. */
  doubt?(): QuantailError | undefined;
}

/** Headings that no asset has. */
const PLAIN_PRICE = /^(adj(usted)?)?(clos(e|ing)(price|last)?|price|lastprice|px(last|close|settle))$/;
const COUNTER = /^(|column|unnamed|index|id|row|no|nr|n|obs|t)$/;

export function columnsIfClear(asset: AssetColumns): number[] {
  try {
    const { column, bars = [] } = asset.choose();
    return [column, ...bars];
  } catch (error) {
    if (isRefusal(error)) return [];
    throw error;
  }
}

/** The layout as if these columns were headed by their fields alone, since a ticker may look like a field. */
function headedBy(layout: Layout, fields: ReadonlyMap<number, string>): Layout {
  const letters = layout.sheet.letters.map((_, column) => [lettersOf(fields.get(column) ?? '')]);
  return { ...layout, sheet: { ...layout.sheet, letters } };
}

function sideBySide(
  layout: Layout,
  numeric: readonly number[],
  parts: readonly Parts[],
  options: ReadOptions,
): Arrangement {
  const { sheet } = layout;
  const fields = new Map(numeric.map((column, k) => [column, parts[k].field]));
  const plain = headedBy(layout, fields);
  const groups = new Map<string, number[]>();
  parts.forEach(({ asset }, k) => groups.set(asset, [...(groups.get(asset) ?? []), numeric[k]]));
  const columnOf = (group: number[]): number => {
    if (options.column === undefined)
      return group.length === 1 && !isNamed(plain.sheet, group[0], NEVER)
        ? group[0]
        : findValueColumn(plain, group, options).column;
    const wanted = String(options.column).toLowerCase();
    const column = group.find((each) => fields.get(each)?.toLowerCase() === wanted);
    if (column !== undefined) return column;
    throw refusal(`There is no column ${show(options.column)} for ${option('column')} among ${listed(sheet, group)}.`);
  };
  const assets = [...groups].map(([name, group]) => ({
    name,
    choose() {
      const column = columnOf(group);
      const notes = [`Read the prices from ${show(fields.get(column))}.`];
      return { column, bars: findBars(plain, group, column), notes };
    },
  }));
  return { assets };
}

export function oneAsset(layout: Layout, numeric: readonly number[], options: ReadOptions): Arrangement {
  const { sheet } = layout;
  const asset: AssetColumns = {
    name: '',
    choose() {
      const { column, note } = findValueColumn(layout, numeric, options);
      const notes = numeric.length > 1 ? [note ?? `Read the prices from ${show(nameOf(sheet, column))}.`] : [];
      return { column, bars: findBars(layout, numeric, column), notes };
    },
  };
  asset.name = nameOf(sheet, columnsIfClear(asset)[0] ?? numeric[0] ?? 0);
  return { assets: [asset] };
}

function areOneAssets(layout: Layout, numeric: readonly number[]): boolean {
  const { sheet, panelOf } = layout;
  if (numeric.length <= 1 || areBars(layout, numeric)) return true;
  const priced = numeric.filter((column) => !isNamed(sheet, column, NEVER) && namedAs(sheet, column));
  if (new Set(priced.map((column) => panelOf[column])).size > 1) return false;
  const having = (test: (column: number) => unknown): number => numeric.filter(test).length;
  const beside = having((column) => isNamed(sheet, column, NEVER));
  const named = priced.length;
  const isPlain = (column: number): boolean => PLAIN_PRICE.test(lettersOf(nameOf(sheet, column)));
  if (having((column) => isNamed(sheet, column, /^(bid|ask|mid)(price)?$/)) >= 2) return true;
  if (having(isPlain) > 0 || having((column) => !isNamed(sheet, column, /^volume$/)) === 1) return true;
  if (named !== 1 && companionsIn(sheet, numeric).size > 0) return false;
  return beside > 0 && (named > 0 || beside >= 3) && beside + named >= 0.4 * numeric.length;
}

/** Names say nothing in an unknown language or without a header, but volumes, changes, highs and lows show themselves. */
function doubtOn(
  layout: Layout,
  columns: readonly number[],
  assets: readonly AssetColumns[],
): QuantailError | undefined {
  const { signs, likeliest } = behaviourOf(layout, columns);
  if (signs.length === 0) return undefined;
  const position = `${assets[columns.indexOf(likeliest)].name}=10000`.replace(/^.*[^\p{L}\p{N}_.=].*$/u, '"$&"');
  return refusal(
    `The columns do not all behave as the prices of different assets: ${some(signs, 3)}. If the file is of one asset, choose its prices with ${option('column', `--column ${argumentFor(layout.sheet, likeliest)}`)}. If it is of several, name those that you hold in ${option('assets', `--position ${position}`)}.`,
  );
}

function columnEach(
  layout: Layout,
  numeric: readonly number[],
  numbers: ReadonlySet<number>,
  among: readonly number[],
): AssetColumns[] {
  const { sheet, panelOf } = layout;
  // Under several header rows, the names are in the first that tells the columns apart, and the rest are such as units.
  const nameRow = [...sheet.header.keys()].find(
    (row) => new Set(numeric.flatMap((column) => sheet.headings[column][row] ?? [])).size === numeric.length,
  );
  const companions = companionsIn(sheet, numeric);
  const isDate = (column: number): boolean => panelOf[column].calendar?.columns.includes(column) ?? false;
  return among
    .filter((column) => numbers.has(column) || (!isDate(column) && sheet.headings[column].length > 0))
    .map((column) => ({
      name: sheet.headings[column][nameRow ?? -1] ?? nameOf(sheet, column),
      passedOverAs: companions.has(column)
        ? "hold another column's yield, volume or the like"
        : numbers.has(column)
          ? undefined
          : 'hold no series of numbers',
      choose: () => ({ column, notes: [] }),
    }));
}

/** A panel's one asset. Its name may stand over its dates, if the numbers are headed by their field. */
function panelAsset(layout: Layout, numeric: readonly number[], options: ReadOptions): AssetColumns {
  const { sheet, panelOf } = layout;
  const [asset] = oneAsset(layout, numeric, options).assets;
  const { calendar, labels } = panelOf[numeric[0]];
  const [dates] = calendar?.columns ?? [];
  const isField = numeric.some((column) => namedAs(sheet, column) || sheet.headings[column].length === 0);
  const tickers = labels
    .filter(({ isIdentifier }) => isIdentifier)
    .map(({ column }) => sheet.head.find(({ cells }) => cells[column])?.cells[column]);
  const overDates = isNamed(sheet, dates, DATE) ? undefined : sheet.names[dates];
  return { ...asset, name: (isField && (tickers[0] || overDates)) || asset.name };
}

export function arrangementOf(layout: Layout, numeric: readonly number[], options: ReadOptions): Arrangement {
  const { sheet, panels, panelOf } = layout;
  const parts = partsOf(layout, numeric, options.column);
  if (parts) return sideBySide(layout, numeric, parts, options);
  // Prices that rise by 1 from row to row were taken for a count of the rows.
  const counters = [...sheet.headings.keys()].filter(
    (column) =>
      panelOf[column].calendar?.columns.includes(column) === false &&
      countsRows(sheet, column) &&
      Number(sheet.head[0].cells[column]) > 1 &&
      !COUNTER.test(lettersOf(nameOf(sheet, column))),
  );
  const numbers = new Set([...numeric, ...counters]);
  if (options.column !== undefined || areOneAssets(layout, [...numbers])) return oneAsset(layout, numeric, options);
  const isBlock = (own: readonly number[]): boolean =>
    panels.length > 1 &&
    own.length > 0 &&
    (own.length > 1 ? areOneAssets(layout, own) : namedAs(sheet, own[0]) !== undefined);
  const blocks = panels.filter((panel) => isBlock(panel.numeric));
  const rest = panels.filter((panel) => !blocks.includes(panel));
  const loose = columnEach(
    layout,
    rest.flatMap((panel) => panel.numeric),
    numbers,
    rest.flatMap(({ columns }) => columns),
  );
  const held = loose.filter(({ passedOverAs }) => !passedOverAs);
  const placeOf = (asset: AssetColumns): number => columnsIfClear(asset)[0] ?? Infinity;
  const assets = [...blocks.map((panel) => panelAsset(layout, panel.numeric, options)), ...loose];
  return {
    assets: blocks.length > 0 ? assets.sort((a, b) => placeOf(a) - placeOf(b)) : assets,
    doubt: () =>
      held.length > 1 && options.values !== 'returns' ? doubtOn(layout, held.map(placeOf), held) : undefined,
  };
}
