// A profit and loss in the form that models of returns expect, and their forecasts back in money.

import { priceChanges } from '../contract/log-returns.js';
import type { ForecastLevel } from '../contract/results.js';
import type { Warning } from '../errors.js';
import { sum } from '../numeric/linear.js';
import { expm1, log1p } from '../numeric/math.js';

type Tail = Pick<ForecastLevel, 'quantile' | 'expectedShortfall'>;

/**
 * Treats positions as one asset that is worth their gross value, and is held long or short as they are on balance.
 * Its log returns add up over days, so a long book cannot lose more than it is worth; and for a single position
 * they are the asset's own, so a model that tells falls from rises sees them the right way up.
 */
export class Exposure {
  /** The gross value, negative if the book is short on balance. */
  readonly size: number;
  /** The fall that wipes out the larger side. Only the other side can lose more, so from there the logarithm runs straight. */
  private readonly wipeout: number;

  constructor(values: readonly number[]) {
    const [net, gross] = [sum(values), sum(values.map(Math.abs))];
    // Rounding must not decide the side of a book that is neutral.
    this.size = net < -1e-9 * gross ? -gross : gross;
    this.wipeout = -(1 + Math.abs(net) / gross) / 2;
  }

  /** As 100 x log returns. */
  returnsOf(profits: Float64Array): Float64Array {
    const { size, wipeout } = this;
    return profits.map((profit) => {
      const change = profit / size;
      return 100 * (change >= wipeout ? log1p(change) : log1p(wipeout) + (change - wipeout) / (1 + wipeout)) + 0;
    });
  }

  /** The level of those returns that is this level of the profit. */
  levelOf(tau: number): number {
    return this.size > 0 ? tau : 1 - tau;
  }

  /** A warning about those returns, with the levels that it names as the caller gave them. */
  reworded(warning: Warning): Warning {
    const mirrored = (levels: string): string =>
      levels.replace(/0\.\d+/g, (tau) => String(Number(this.levelOf(Number(tau)).toFixed(12))));
    return { ...warning, message: warning.message.replace(/tau 0\.\d+(, 0\.\d+)*/g, mirrored) };
  }

  /** The profit at one of those returns. */
  profitOf(value: number): number {
    return this.profitAt(expm1(value / 100));
  }

  /** A tail of those returns as profits. */
  profitsOf(tail: Tail): Tail {
    const { quantile, expectedShortfall } = priceChanges(tail);
    return { quantile: this.profitAt(quantile), expectedShortfall: this.profitAt(expectedShortfall) };
  }

  /** Their standard deviation as that of the profit. */
  deviationOf(deviation: number): number {
    return (deviation * Math.abs(this.size)) / 100;
  }

  private profitAt(change: number): number {
    const { size, wipeout } = this;
    return size * (change >= wipeout ? change : wipeout + (1 + wipeout) * (log1p(change) - log1p(wipeout)));
  }
}
