// Reports are written for daily returns, and reworded here for any others.

import type { Period } from '../contract/period.js';
import type { Table } from './text.js';

/** Only for the project's own sentences: a name from a user's file must not pass through. */
export function inPeriod(text: string, period: Period | undefined): string {
  if (period === undefined || period === 'day') return text;
  const noun = period === 'intraday' || period === 'other' ? 'period' : period;
  const words: Record<string, string> = {
    day: noun,
    days: `${noun}s`,
    daily: noun === 'period' ? 'period-by-period' : `${noun}ly`,
    today: `this ${noun}`,
    tomorrow: `next ${noun}`,
  };
  return text.replace(/\b(days?|daily|today|tomorrow)\b/gi, (word) => {
    const other = words[word.toLowerCase()];
    return /^[A-Z]/.test(word) ? other[0].toUpperCase() + other.slice(1) : other;
  });
}

export function tableInPeriod({ title, header, rows, notes, ...layout }: Table, period: Period | undefined): Table {
  const reworded = (texts: string[]): string[] => texts.map((text) => inPeriod(text, period));
  return {
    ...layout,
    title: inPeriod(title, period),
    header: reworded(header),
    rows: rows.map(reworded),
    notes: notes && reworded(notes),
  };
}
