export const PERIOD_NAMES = ['intraday', 'day', 'week', 'month', 'quarter', 'year', 'other'] as const;

/** How long a return is. `'other'` is any length above a day that has no name. */
export type Period = (typeof PERIOD_NAMES)[number];

/** In milliseconds. */
export const DAY = 86_400_000;

const PAIRS = Array.from({ length: 32 }, (_, value) => String(value).padStart(2, '0'));
/** Dates mostly come in order, so the month that was last written is kept. */
let month = { from: 0, to: 0, text: '' };

/** The ISO date of a time by UTC. It is many times quicker than `toISOString`. */
export function isoDay(time: number): string {
  if (!(time >= month.from && time < month.to)) {
    const date = new Date(time);
    const from = DAY * (Math.floor(time / DAY) + 1 - date.getUTCDate());
    const text = date.toISOString().slice(0, 8);
    month = { from, to: new Date(from).setUTCMonth(date.getUTCMonth() + 1), text };
  }
  return month.text + PAIRS[1 + Math.floor((time - month.from) / DAY)];
}
