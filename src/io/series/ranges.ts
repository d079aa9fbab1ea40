// Each day's true range, from the highs and lows beside a close.

import { ln } from '../../numeric/math.js';
import type { Decimal } from '../cells/numbers.js';
import type { Layout } from '../tables/file.js';
import type { NumberColumn } from '../tables/kept.js';
import { isNamed, namedAs, NEVER, PREFERENCES } from '../tables/names.js';
import type { Rows } from '../tables/rows.js';
import { areBars } from './columns.js';

/** The close is that of the same bars, which may differ from the prices that are read by an adjustment. */
export type Bars<T> = [high: T, low: T, close: T];

/** The columns that go with a column of prices: its bars, or only the close before any adjustment. */
export type Beside = Bars<number> | [close: number];

const HIGH =
  /high(est)?(price|index)?$|hoch(kurs)?$|^(max|maxim[oa]|massimo|hoog)$|haut$|najwyzszy|最高|高値|고가|^макс/;
const LOW = /low(est)?(price|index)?$|tief(kurs)?$|^(min|minim[oa]|laag)$|bas$|najnizszy|最低|安値|저가|^мин/;
const OTHER = /adj|week|^wk?(high|low)|year|bid|ask|prev|flow/;
const [ADJUSTED, , CLOSE] = PREFERENCES;

export function findBars(layout: Layout, among: readonly number[], column: number): Beside | undefined {
  const { sheet, panelOf } = layout;
  const numeric = among.filter((other) => panelOf[other] === panelOf[column]);
  if (column === numeric[3] && areBars(layout, numeric)) return [numeric[1], numeric[2], column];
  if (namedAs(sheet, column) !== 'prices' || isNamed(sheet, column, NEVER)) return undefined;
  // Under several header rows, one of them names the asset.
  const sharing = numeric.filter((other) =>
    sheet.headings[other].some((name) => sheet.headings[column].includes(name)),
  );
  const only = (pattern: RegExp): number | undefined =>
    [numeric, sharing]
      .map((columns) => columns.filter((other) => isNamed(sheet, other, pattern) && !isNamed(sheet, other, OTHER)))
      .find((found) => found.length === 1)?.[0];
  const [high, low] = [only(HIGH), only(LOW)];
  const isClose = (other: number): boolean =>
    isNamed(sheet, other, CLOSE) && !isNamed(sheet, other, NEVER) && !isNamed(sheet, other, ADJUSTED);
  const plain = isNamed(sheet, column, ADJUSTED) ? (sharing.find(isClose) ?? numeric.find(isClose)) : undefined;
  if (high !== undefined && low !== undefined) return [high, low, plain ?? column];
  return plain === undefined ? undefined : [plain];
}

/** A close may lie this share outside its bar, by rounding or an auction. */
const SLACK = 0.002;

type Changes = 'log' | 'simple' | 'differences';

/**
 * The true range of the bar at each place of `read`, from the second on. It is in the units of the return, or NaN if the
 * bar is missing, flat, a copy of the one before, or impossible.
 */
export function trueRanges(
  bars: Bars<NumberColumn>,
  { rows, values, decimal }: { rows: Rows; values: Float64Array; decimal: Decimal },
  changes: Changes,
): Float64Array {
  const [highs, lows, closes] = bars.map((kept) => kept.valuesAt(rows, decimal));
  const ranges = new Float64Array(rows.length).fill(NaN);
  for (let i = 1; i < rows.length; i++) {
    const high = highs[i];
    const low = lows[i];
    const close = closes[i];
    if (high === highs[i - 1] && low === lows[i - 1] && close === closes[i - 1]) continue;
    const slack = SLACK * Math.abs(close);
    if (!(high > low && close <= high + slack && close >= low - slack)) continue;
    const before = values[i - 1];
    const price = values[i];
    const factor = price === close ? 1 : price / close;
    const upper = Math.max(before, price);
    const lower = Math.min(before, price);
    const top = Math.max(high * factor, upper);
    const bottom = Math.min(low * factor, lower);
    // A wick that doubles or halves the price is a misprint, or a code for a missing value.
    if (lower > 0 && (top > 2 * upper || bottom < 0.5 * lower)) continue;
    if (changes === 'differences') ranges[i] = top - bottom;
    else ranges[i] = 100 * (changes === 'log' ? ln(top / bottom) : (top - bottom) / before);
  }
  return ranges;
}
