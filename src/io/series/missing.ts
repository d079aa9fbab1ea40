// Numbers that stand for a missing value: the usual codes, the caller's, and zero among prices.

import { type Decimal, numeralOf, tidy, valueOf } from '../cells/numbers.js';
import { option, type ReadOptions, refusal } from '../options.js';

/** Fewer values than this say nothing of their range. */
export const TELLING = 20;

/** A comma parts several, unless it is the file's decimal mark. */
function missingNumbers({ missing = [] }: ReadOptions, decimal: Decimal): number[] {
  return [missing].flat().flatMap((entry) => {
    if (typeof entry === 'number') return entry;
    return entry.split(decimal === ',' ? /;|,(?=[ -])/ : /[,;]/).flatMap((piece) => {
      const numeral = numeralOf(tidy(piece));
      return numeral ? valueOf(numeral, piece.includes(',') ? ',' : '.') : [];
    });
  });
}

const OTHER_CODES = [-66, -77, -88, -666, -777, -888, -999.25, -7777, -8888, -32_768];
const HIGHEST_NEGATIVE = OTHER_CODES[0];

/** A run of nines, one of CRSP's codes, or what some programs write for no number. */
export function isUsualCode(value: number): boolean {
  const size = Math.abs(value);
  if (size >= 1e30 || OTHER_CODES.includes(value)) return true;
  return Math.floor(size) % 100 === 99 && /^9+(\.9+)?$/.test(String(size));
}

interface Range {
  count: number;
  lowest: number;
  highest: number;
  /** From one value to the next: the largest, and the smallest above 0. */
  longestStep: number;
  shortestStep: number;
}

function rangeOf(values: Float64Array, isExcluded: (value: number) => boolean): Range {
  const range = { count: 0, lowest: Infinity, highest: -Infinity, longestStep: 0, shortestStep: Infinity };
  let previous = NaN;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isExcluded(value)) continue;
    const step = Math.abs(value - previous);
    if (step > range.longestStep) range.longestStep = step;
    if (step > 0 && step < range.shortestStep) range.shortestStep = step;
    range.lowest = Math.min(range.lowest, value);
    range.highest = Math.max(range.highest, value);
    range.count++;
    previous = value;
  }
  return range;
}

function extremesOf(values: Float64Array): [lowest: number, highest: number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return [lowest, highest];
}

/** How near `code` comes to a value that stands next to it, and how often it occurs. */
function company(values: Float64Array, code: number): { nearest: number; count: number } {
  let [nearest, count] = [Infinity, 0];
  for (let i = values.indexOf(code); i >= 0; i = values.indexOf(code, i + 1)) {
    count++;
    for (const other of [values[i - 1], values[i + 1]])
      if (other !== code && Math.abs(other - code) < nearest) nearest = Math.abs(other - code);
  }
  return { nearest, count };
}

/** A usual code is one only if the series could not have taken that value: a price may well pass through 999. */
function usualCodes(values: Float64Array, named: readonly number[]): number[] {
  const seen = new Set<number>();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    // Above 0, a code has 99 before its point or is huge.
    const isPossible = value < 0 ? value <= HIGHEST_NEGATIVE : value >= 1e9 || (value | 0) % 100 === 99;
    if (isPossible && seen.size < TELLING && isUsualCode(value)) seen.add(value);
  }
  if (seen.size === 0) return [];
  const {
    count: others,
    lowest,
    highest,
    longestStep,
  } = rangeOf(values, (value) => seen.has(value) || named.includes(value) || value === 0);
  return [...seen].filter((code) => {
    const { nearest, count } = company(values, code);
    const margin = code > 0 ? 3 : count > 1 || !Number.isInteger(code) ? 1 : 2;
    const isBeyond = code > 0 ? code > margin * Math.max(highest, -lowest) : code < margin * Math.min(lowest, 0);
    const isApart = others >= TELLING && nearest > Math.max(2 * longestStep, 0.3 * Math.abs(code));
    return others > 0 && (isBeyond || isApart);
  });
}

const isOff = ({ missing = [] }: ReadOptions): boolean => [missing].flat().includes('none');

/** The values that mark a missing one in this column, zero aside. */
export function codesOf(values: Float64Array, decimal: Decimal, options: ReadOptions): number[] {
  const named = missingNumbers(options, decimal);
  return [...named, ...(isOff(options) ? [] : usualCodes(values, named))];
}

/** Whether zeros stand for missing prices, and not for a series that comes down to 0. */
export function zeroIsMissing(prices: Float64Array, options: ReadOptions): boolean {
  if (isOff(options) || !prices.includes(0)) return false;
  const { count, lowest, longestStep, shortestStep } = rangeOf(prices, (price) => price === 0);
  const reach = options.changes === 'differences' ? Math.max(longestStep, 2 * shortestStep) : 2.5 * shortestStep;
  return count > 1 && lowest > 0 && company(prices, 0).nearest > Math.min(reach, 3 * longestStep);
}

/** Refuses one value that recurs far outside all others, as a code that is not known would. A single one is noted. */
export function checkNoUnknownCode(
  values: Float64Array,
  place: (i: number) => string,
  options: ReadOptions,
  notes: string[],
): void {
  if (isOff(options)) return;
  for (const extreme of extremesOf(values)) {
    // A value of its sign and nearly its size shows that it is not far outside the others.
    const isLike = (other: number): boolean => other !== extreme && other / extreme > 0.25;
    const at = values.indexOf(extreme);
    if (extreme === 0 || isLike(values[at - 1]) || isLike(values[at + 1])) continue;
    const { count, nearest } = company(values, extreme);
    const {
      count: others,
      lowest,
      highest,
      longestStep,
    } = rangeOf(values, (value) => value === extreme || value === 0);
    const isBeyond = Math.abs(extreme) > 5 * Math.max(highest, -lowest) || (extreme < 0 && lowest > 0);
    if (others < TELLING || longestStep === 0 || !isBeyond || nearest <= 2 * longestStep) continue;
    if (count === 1) {
      notes.push(
        `The value ${extreme} on ${place(values.indexOf(extreme))} is far from every other. If it marks a missing one, name it in ${option('missing')}.`,
      );
      continue;
    }
    throw refusal(
      `${count} rows hold ${extreme}, far from every other value, first on ${place(values.indexOf(extreme))}. If it marks a missing value, name it in ${option('missing', `--missing ${extreme}`)}; if it is real, set that to none.`,
    );
  }
}
