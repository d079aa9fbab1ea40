// A column's numbers, and whether they are prices or returns.

import { show } from '../../errors.js';
import { mean } from '../../numeric/statistics.js';
import { nameOf } from './columns.js';
import { type Decimal, decimalOf, type Numeral, numeralOf, valueOf } from './numbers.js';
import { option, type ReadOptions, refusal } from './options.js';
import type { Row, Sheet } from './sheet.js';

export interface Values {
  values: Float64Array;
  percent: boolean;
  /** Whether nothing shows if a comma marks decimals or thousands. Ratios are the same either way. */
  unsure: boolean;
}

function roughness(values: readonly number[]): number {
  return mean(
    values.slice(1).map((value, i) => Math.abs(value - values[i]) / (Math.abs(value) + Math.abs(values[i]) || 1)),
  );
}

/** By the column's own numbers, then by the other columns', then by which reading has no thousandfold jumps. */
function chooseDecimal(sheet: Sheet, numerals: readonly Numeral[]): Decimal | undefined {
  const vote = (list: readonly (Numeral | undefined)[]): Decimal | undefined => {
    const marks = list.map((numeral) => numeral && decimalOf(numeral));
    const [points, commas] = ['.', ','].map((mark) => marks.filter((each) => each === mark).length);
    return points + commas === 0 ? undefined : points >= commas ? '.' : ',';
  };
  const found = vote(numerals) ?? vote(sheet.rows.slice(0, 200).flatMap(({ cells }) => cells.map(numeralOf)));
  if (found) return found;
  const [point, comma] = (['.', ','] as const).map((mark) =>
    roughness(numerals.map((numeral) => valueOf(numeral, mark))),
  );
  if (Math.abs(point - comma) > 1e-9) return point < comma ? '.' : ',';
  return numerals.some(({ body }) => body.includes(',')) ? undefined : '.';
}

export function readValues(
  sheet: Sheet,
  rows: readonly Row[],
  column: number,
  { decimal: given }: ReadOptions,
  notes: string[],
): Values {
  const complain = (i: number, problem: string): Error =>
    refusal(
      `Line ${rows[i].line} has ${show(rows[i].cells[column] ?? '')} in ${show(nameOf(sheet, column))}, ${problem}.`,
    );
  const numerals = rows.map(({ cells }, i) => {
    const numeral = numeralOf(cells[column] ?? '');
    if (!numeral) throw complain(i, 'which is not a number. Correct it, or leave it empty');
    return numeral;
  });
  const unit = numerals.find((numeral) => numeral.unit !== '')?.unit ?? '';
  const odd = numerals.findIndex(
    (numeral) => numeral.unit !== unit && (numeral.unit !== '' || (unit === '%' && /[1-9]/.test(numeral.body))),
  );
  if (odd >= 0) throw complain(odd, `but other rows are in ${unit}. Use one unit`);

  const found = given ?? chooseDecimal(sheet, numerals);
  const decimal = found ?? (sheet.separator === ',' ? '.' : ',');
  const values = Float64Array.from(numerals, (numeral) => valueOf(numeral, decimal));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw complain(
      bad,
      `which is no finite number with a decimal ${decimal === '.' ? 'point' : 'comma'}. Correct it, or set ${option('decimal')}`,
    );
  if (decimal === ',' && found) notes.push('Read the comma as the decimal mark.');
  return { values, percent: unit === '%', unsure: !found };
}

/** Prices stay near yesterday's; returns are as far from yesterday's as from their middle. */
export function classify(
  { values, percent }: Values,
  name: string,
  named: 'prices' | 'returns' | undefined,
): 'prices' | 'returns' {
  const middle = values.slice().sort()[values.length >> 1];
  const steps = mean(values.subarray(1).map((value, i) => Math.abs(value - values[i])));
  const wanders = steps <= 0.8 * mean(values.map((value) => Math.abs(value - middle)));
  const signed = values.filter((value) => value < 0).length > 0.1 * values.filter((value) => value !== 0).length;
  const unclear = (evidence: string): Error =>
    refusal(`${show(name)} ${evidence}. Say which it holds with ${option('values', '--prices or --returns')}.`);
  if (wanders) return signed && named === 'returns' ? 'returns' : 'prices';
  if (signed && named === 'prices') throw unclear('is named like prices, but its values look like returns');
  if (signed || (percent && named !== 'prices')) return 'returns';
  if (named === 'prices' || (values.length < 30 && !named)) return 'prices';
  if (Math.abs(middle - 1) < 0.02)
    throw unclear('scatters about 1, like ratios of prices. If so, subtract 1 from them');
  if (named === 'returns') return 'returns';
  return 'prices';
}
