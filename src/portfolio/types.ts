// What a book and its prices look like.

import type { Period } from '../contract/period.js';

/** Many assets' prices, aligned by date. */
export interface PriceTable {
  /** By asset name, with one entry for each of the `dates`: NaN where the asset has no price. */
  prices: Record<string, Float64Array>;
  /** The days on which any asset has a price, oldest first. Null for a file without dates. */
  dates: string[] | null;
  /** Where there are highs and lows: the true range of the return that ends on each row, as 100 x a log return, or 0. */
  ranges?: Record<string, Float64Array>;
  /** Where the prices are adjusted for dividends: the closes as they were traded, at which quantities are valued. */
  traded?: Record<string, Float64Array>;
  /** Where an asset is named after its file and headed as an exchange rate: that heading. */
  pairs?: Record<string, string>;
  period?: Period;
  /** Whether the prices were compounded from returns, so that only their changes mean anything. */
  fromReturns?: boolean;
  /** What was chosen and what was skipped, in sentences. */
  notes: string[];
}

/** A number is a market value today. A weight is a fraction of the capital. Each is negative when short. */
export type Position = number | { quantity: number } | { weight: number };

/** What a file says of a position besides its size. */
export interface PositionDetails {
  /** Such as its ISIN or its description. They are tried if its own name has no prices. */
  otherNames?: string[];
  /** The price of one unit, which is compared with the asset's prices. */
  price?: number;
  /** How large a difference from those is refused: that of pence from pounds, or any far outside their history. */
  refuses?: 'pence' | 'far';
  /** Whether it is left out, with a warning, if it has no prices. */
  isOptional?: boolean;
  /** That of its prices. */
  currency?: string;
  /** That of its market value. */
  valueCurrency?: string;
  /** Whether it is an amount of its currency, and needs no prices. */
  isCash?: boolean;
  /** The share of it that is in each group, by the column that was asked for. */
  groups?: Record<string, number>;
}

/** A portfolio as `readPositions` gives it. Pass it whole to `portfolioRisk`. */
export interface Book {
  positions: Record<string, Position>;
  /** By position, where a table was read. */
  details?: Record<string, PositionDetails>;
  /** What was chosen and what was skipped, in sentences. */
  notes: string[];
}

/** One entry of a list of positions. It needs a name, and a value, a quantity or a weight. */
export interface ListedPosition {
  ticker?: string;
  symbol?: string;
  name?: string;
  asset?: string;
  value?: number;
  marketValue?: number;
  quantity?: number;
  shares?: number;
  weight?: number;
  /** Or give a negative size. */
  side?: string;
  /** That of its prices and its value. */
  currency?: string;
}
