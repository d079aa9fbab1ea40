// Many assets' prices, aligned by date.

import { isoDay, type Period } from '../../contract/period.js';
import { QuantailError, show, some } from '../../errors.js';
import { pairOf } from '../../portfolio/rates.js';
import type { PriceTable } from '../../portfolio/types.js';
import { list, oneOf, optional, record, text } from '../../schema.js';
import { checkLimit } from '../limits.js';
import { count, option, READ_FIELDS, refusal } from '../options.js';
import { datesOf, stampWriter } from '../tables/stamps.js';
import { withBases } from './compounding.js';
import { type Asset, gatherAssets, type PriceOptions, type Source } from './gather.js';
import { checkSizes, RETURNS_UNITS } from './units.js';

export type { PriceOptions };

export const priceOptions = record<PriceOptions>({
  ...READ_FIELDS,
  assets: optional(list(text, 1)),
  returnsUnit: optional(oneOf(...RETURNS_UNITS)),
});

function checkApplies({ changes, gaps, exogenous, regressors, values, returnsUnit }: PriceOptions): void {
  if (values === (returnsUnit ? 'prices' : 'returns'))
    throw new QuantailError(
      'INVALID_OPTION',
      returnsUnit
        ? `A file holds prices or returns, so leave out ${option('values', '--prices')} or ${option('returnsUnit')}.`
        : `Figures in money need the unit of the returns. Give it in ${option('returnsUnit', '--returns-unit simple')}: simple or log for fractions, percent or log-percent for percentages.`,
    );
  const idle = [
    changes !== undefined && option('changes', '--simple or --differences'),
    gaps === 'drop' && option('gaps', '--gaps drop'),
    exogenous !== undefined && option('exogenous'),
    regressors !== undefined && option('regressors'),
  ].find(Boolean);
  if (idle)
    throw new QuantailError(
      'INVALID_OPTION',
      `Figures in money come from the prices as they stand, so leave out ${idle}.`,
    );
}

const PERIOD_WORDS: Record<Period, string> = {
  intraday: 'intraday',
  day: 'daily',
  week: 'weekly',
  month: 'monthly',
  quarter: 'quarterly',
  year: 'yearly',
  other: 'at another interval',
};

function commonPeriod(assets: readonly Asset[]): Period | undefined {
  const undated = assets.find(({ period }) => period === undefined);
  if (undated && assets.some(({ file, period }) => file !== undated.file || period !== undefined)) {
    throw refusal(
      `${show(undated.file ?? undated.name)} has no dates, so it cannot be aligned with the other assets. If it has, name them in ${option('dateColumn')}.`,
    );
  }
  const periods = [...new Set(assets.flatMap(({ period }) => period ?? []))];
  if (periods.length <= 1) return periods[0];
  const groups = periods.map((period) => {
    const names = assets.filter((asset) => asset.period === period).map(({ name }) => name);
    return `${PERIOD_WORDS[period]} for ${some(names, 3, show)}`;
  });
  throw refusal(`The prices are ${groups.join(', but ')}. Give all assets the same period.`);
}

function isStartOf(all: Float64Array, times: Float64Array): boolean {
  if (times.length > all.length) return false;
  for (let i = 0; i < times.length; i++) if (times[i] !== all[i]) return false;
  return true;
}

/** The times of two sorted lists, each of them once. */
function merged(first: Float64Array, second: Float64Array): Float64Array {
  const all = new Float64Array(first.length + second.length);
  let length = 0;
  for (let i = 0, j = 0, latest = NaN; i < first.length || j < second.length;) {
    const time = j === second.length || (i < first.length && first[i] <= second[j]) ? first[i++] : second[j++];
    if (time !== latest) all[length++] = latest = time;
  }
  return all.subarray(0, length);
}

function unionOf(assets: readonly Asset[]): Float64Array {
  let union: Float64Array = new Float64Array(0);
  for (const { times } of assets) {
    // Days as they are written may be out of order where their time zones differ.
    if (!isStartOf(union, times)) union = merged(union, times.slice().sort());
    checkLimit('cells', assets.length * union.length);
  }
  return union;
}

function spread(values: Float64Array, times: Float64Array, union: Float64Array, absent: number): Float64Array {
  if (times.length === union.length) return values;
  const aligned = new Float64Array(union.length).fill(absent);
  for (let i = 0, row = 0; i < times.length; row++) if (union[row] === times[i]) aligned[row] = values[i++];
  return aligned;
}

/** The options have been checked. */
export function priceTableOf(sources: readonly Source[], given: PriceOptions): PriceTable {
  const { returnsUnit: unit } = given;
  checkApplies(given);
  checkLimit('assets', given.assets?.length ?? 0);
  const { assets: found, notes } = gatherAssets(sources, given);
  const period = commonPeriod(found);
  if (unit) notes.push(...checkSizes(found, unit));
  const assets = unit ? withBases(found, unionOf(found), period, notes) : found;
  const union = unionOf(assets);
  const isShifted = assets.some((asset) => asset.isShifted);
  if (isShifted) notes.push('Times are given in UTC, and any without a zone were taken to be in it.');
  const dates = period ? datesOf(union, period === 'intraday' ? stampWriter(isShifted) : isoDay) : null;
  const span = dates
    ? `${count(dates.length, 'date')}, from ${dates[0]} to ${dates.at(-1)}`
    : count(union.length, 'row');
  const summary = unit
    ? `Compounded the ${unit} returns of ${count(assets.length, 'asset')} into indices on ${span}. Each is 1 a period before its first return.`
    : `Read the prices of ${count(assets.length, 'asset')} on ${span}.`;
  const ranges = assets.flatMap(({ name, times, ranges }) =>
    ranges ? [[name, spread(ranges, times, union, 0)] as const] : [],
  );
  const traded = assets.flatMap(({ name, times, traded }) =>
    traded ? [[name, spread(traded, times, union, NaN)] as const] : [],
  );
  const pairs = assets.flatMap(({ name, alias = name }) => (alias !== name && pairOf(alias) ? [[name, alias]] : []));
  return {
    prices: Object.fromEntries(assets.map(({ name, times, prices }) => [name, spread(prices, times, union, NaN)])),
    dates,
    ...(ranges.length > 0 && { ranges: Object.fromEntries(ranges) }),
    ...(traded.length > 0 && { traded: Object.fromEntries(traded) }),
    ...(pairs.length > 0 && { pairs: Object.fromEntries(pairs) }),
    ...(period && { period }),
    ...(unit && { fromReturns: true }),
    notes: [summary, ...notes],
  };
}
