export const PERIOD_NAMES = ['intraday', 'day', 'week', 'month', 'quarter', 'year', 'other'] as const;

/** How long a return is. `'other'` is any length above a day that has no name. */
export type Period = (typeof PERIOD_NAMES)[number];

/** In milliseconds. */
export const DAY = 86_400_000;
