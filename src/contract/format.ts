// How numbers are written for people.

import { isRecord } from '../schema.js';
import type { AnyModel, Interval } from './results.js';

/** Four significant digits, or a dash for what could not be computed. */
export function formatNumber(value: number | null | undefined): string {
  if (value === null || value === undefined) return '-';
  if (value === 0) return '0';
  const size = Math.abs(value);
  return size < 1e-4 || size >= 1e9 ? value.toExponential(2) : size >= 1000 ? value.toFixed(1) : value.toPrecision(4);
}

/** With commas between the thousands, and a half rounded up. `Intl` would do this, but it takes longer to start than a fit. */
export function formatGrouped(value: number, decimals = 0): string {
  // A half such as 1.005 may be stored a little below itself.
  const longer = value.toFixed(decimals + 1);
  const isHalf = longer.endsWith('5') && Number(longer) === value;
  const [whole, fraction] = (isHalf ? value * (1 + Number.EPSILON) : value).toFixed(decimals).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

/** The same without zeros at the end of the decimals. */
export const formatTrimmed = (value: number, mostDecimals: number): string =>
  formatGrouped(value, mostDecimals).replace(/\.0*$|(\.\d*[1-9])0+$/, '$1');

export function formatInterval([lower, upper]: Interval): string {
  if (lower === null) return upper === null ? 'any value' : `up to ${formatNumber(upper)}`;
  return upper === null ? `${formatNumber(lower)} or more` : `${formatNumber(lower)} to ${formatNumber(upper)}`;
}

export function formatPValue(value: number | null): string {
  if (value === null) return '-';
  return value >= 1e-4 ? value.toFixed(4) : value >= 1e-300 ? value.toExponential(1) : '<1e-300';
}

/** A level or a confidence as a percentage, such as 2.5%. */
export function formatLevel(tau: number): string {
  return `${Number((100 * tau).toPrecision(10))}%`;
}

/** A quantile's level. The upper tail is marked, because "99%" alone reads as the 99% VaR, which is the lower. */
export function formatTail(tau: number): string {
  return formatLevel(tau) + (tau > 0.5 ? ' (upper tail)' : '');
}

export function formatRate(rate: number): string {
  return `${(100 * rate).toFixed(2)}%`;
}

/** An option's value: `[1, 2]`, `{lag: 1}`. A record that has a `kind` goes to `nested`. */
export function formatValue(value: unknown, nested?: (record: AnyModel) => string): string {
  if (Array.isArray(value)) return `[${value.map((entry) => formatValue(entry, nested)).join(', ')}]`;
  if (!isRecord(value)) return String(value);
  if (nested && typeof value.kind === 'string') return nested({ ...value, kind: value.kind });
  return `{${formatFields(Object.entries(value), nested)}}`;
}

export function formatFields(fields: [string, unknown][], nested?: (record: AnyModel) => string): string {
  return fields.map(([name, value]) => `${name}: ${formatValue(value, nested)}`).join(', ');
}
