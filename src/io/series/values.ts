// A column's numbers, and whether they are prices or returns.

import { show } from '../../errors.js';
import { mean } from '../../numeric/statistics.js';
import { type Decimal, decimalOf, numeralOf } from '../cells/numbers.js';
import { capitalised, option, type ReadOptions, refusal } from '../options.js';
import type { NumberColumn, Tally } from '../tables/kept.js';
import { nameOf } from '../tables/names.js';
import { areFinite, median, type Rows } from '../tables/rows.js';
import { cellAt, type Sheet } from '../tables/sheet.js';
import { isUsualCode } from './missing.js';

export interface Values {
  values: Float64Array;
  percent: boolean;
  decimal: Decimal;
  /** Whether nothing shows if a comma marks decimals or thousands. Ratios are the same either way. */
  unsure: boolean;
}

function roughness(values: Float64Array): number {
  return mean(
    values.subarray(1).map((value, i) => Math.abs(value - values[i]) / (Math.abs(value) + Math.abs(values[i]) || 1)),
  );
}

const vote = ({ points, commas }: Pick<Tally, 'points' | 'commas'>): Decimal | undefined =>
  points + commas === 0 ? undefined : points >= commas ? '.' : ',';

const sheetMarks = new WeakMap<Sheet, Decimal | undefined>();

/** By the first rows of all columns, counted once however many columns ask. */
export function markOfSheet(sheet: Sheet): Decimal | undefined {
  if (!sheetMarks.has(sheet)) {
    const numerals = sheet.head.slice(0, 200).flatMap(({ cells }) => cells.flatMap((cell) => numeralOf(cell) ?? []));
    const marks = numerals.map(decimalOf);
    const [points, commas] = ['.', ','].map((wanted) => marks.filter((mark) => mark === wanted).length);
    sheetMarks.set(sheet, vote({ points, commas }));
  }
  return sheetMarks.get(sheet);
}

/** By the column's own numbers, then by the other columns', then by which reading has no thousandfold jumps. */
function chooseDecimal(sheet: Sheet, kept: NumberColumn, rows: Rows, tally: Tally): Decimal | undefined {
  const found = vote(tally) ?? markOfSheet(sheet);
  if (found) return found;
  const [point, comma] = (['.', ','] as const).map((mark) => roughness(kept.valuesAt(rows, mark)));
  if (Math.abs(point - comma) > 1e-9) return point < comma ? '.' : ',';
  return rows.some((row) => kept.hasOpenComma(row)) ? undefined : '.';
}

export function readValues(
  sheet: Sheet,
  lines: Uint32Array,
  kept: NumberColumn,
  rows: Rows,
  { decimal: given }: ReadOptions,
): Values {
  const check = (isBad: (row: number, i: number) => boolean, problem: string): void => {
    const row = rows.find(isBad);
    if (row === undefined) return;
    const cell = cellAt(sheet, lines[row], kept.column);
    throw refusal(
      `${capitalised(sheet.counts)} ${lines[row]} has ${show(cell)} in ${show(nameOf(sheet, kept.column))}, ${problem}.`,
    );
  };
  const tally = kept.tally(rows);
  if (tally.unreadable > 0)
    check(
      (row) => kept.isUnreadable(row),
      `which is not a number. Correct it; or, if it marks a missing value, name it in ${option('missing')}`,
    );
  if (tally.missing > 0) check((row) => kept.isMissing(row), 'where a number is needed');
  const found = given ?? chooseDecimal(sheet, kept, rows, tally);
  const decimal = found ?? (sheet.separator === ',' ? '.' : ',');
  const values = kept.valuesAt(rows, decimal);
  const marked = tally.hasUnit ? rows.find((row) => kept.unitAt(row) !== '') : undefined;
  const unit = marked === undefined ? '' : kept.unitAt(marked);
  const isBare = (value: number): boolean => unit !== '%' || value === 0 || isUsualCode(value);
  if (unit !== '')
    check(
      (row, i) => kept.unitAt(row) !== unit && !(kept.unitAt(row) === '' && isBare(values[i])),
      `but other rows are in ${unit}. Use one unit`,
    );
  if (!areFinite(values))
    check(
      (_, i) => !Number.isFinite(values[i]),
      `which is no finite number with a decimal ${decimal === '.' ? 'point' : 'comma'}. Correct it, or set ${option('decimal')}`,
    );
  return { values, percent: unit === '%', decimal, unsure: !found };
}

/** Prices stay near yesterday's; returns are as far from yesterday's as from their middle. */
export function wander(values: Float64Array): boolean {
  const { length } = values;
  const half = length >> 1;
  let [steps, apart] = [0, 0];
  for (let i = 1; i < length; i++) steps += Math.abs(values[i] - values[i - 1]);
  for (let i = 0; i < half; i++) apart += Math.abs(values[i + half] - values[i]);
  steps /= length - 1;
  // Two values are together at least as far from the middle as from each other, which settles most prices without a sort.
  if (steps < (0.7 * apart) / length) return true;
  const middle = median(values);
  let distance = 0;
  for (let i = 0; i < length; i++) distance += Math.abs(values[i] - middle);
  return steps <= 0.8 * (distance / length);
}

/** Whether more than a tenth of the values that are not 0 are negative. */
export function areSigned(values: Float64Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) sum = (values[i] < 0 ? sum + 1 : sum) - 0.1;
  return sum > 1e-6;
}

export function classify(
  values: Float64Array,
  percent: boolean,
  name: string,
  named: 'prices' | 'returns' | undefined,
): 'prices' | 'returns' {
  const unclear = (evidence: string): Error =>
    refusal(`${show(name)} ${evidence}. Say which it holds with ${option('values', '--prices or --returns')}.`);
  if (wander(values)) return named === 'returns' && areSigned(values) ? 'returns' : 'prices';
  const signed = areSigned(values);
  if (signed && named === 'prices') throw unclear('is named like prices, but its values look like returns');
  if (signed || (percent && named !== 'prices')) return 'returns';
  if (named === 'prices' || (values.length < 30 && !named)) return 'prices';
  if (Math.abs(median(values) - 1) < 0.02)
    throw unclear('scatters about 1, like ratios of prices. If so, subtract 1 from them');
  if (named === 'returns') return 'returns';
  return 'prices';
}
