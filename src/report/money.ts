// How a book's figures are written for people.

import { formatGrouped, formatLevel } from '../contract/format.js';
import type { PortfolioRisk } from '../portfolio/risk.js';

export type BookUnit = PortfolioRisk['unit'];

/** Writes amounts with as many decimals as suit one of a typical size, so that a table's columns agree. */
export function amountFormat(unit: BookUnit, typical: number): (amount: number | null) => string {
  const size = Math.abs(typical);
  const small = size > 0 && size < 0.1 ? Math.min(12, 2 - Math.floor(Math.log10(size))) : 2;
  const decimals = unit === 'money' && (size >= 1000 || size === 0) ? 0 : small;
  return (amount) => {
    if (amount === null) return '-';
    const digits =
      Math.abs(amount) < 1e15 ? formatGrouped(Math.abs(amount), decimals) : Math.abs(amount).toExponential(3);
    return `${amount < 0 && /[1-9]/.test(digits) ? '-' : ''}${digits}${unit === 'percent' ? '%' : ''}`;
  };
}

/** A fraction, as a percentage. */
export const formatShare = (share: number, decimals = 1): string =>
  `${(100 * share).toFixed(decimals).replace(/^-(?=[0.]*$)/, '')}%`;

/** 99% for a level of 0.01. */
export const confidenceOf = (tau: number): string => formatLevel(1 - tau);
