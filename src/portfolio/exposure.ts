// A profit and loss in the form that models of returns expect, and their forecasts back in money.

import { priceChanges } from '../contract/log-returns.js';
import type { Forecast, ForecastLevel } from '../contract/results.js';
import type { Warning } from '../errors.js';
import { scope, Vector } from '../kernel/memory.js';
import { bentLogarithm } from '../kernel/portfolio.js';
import { dot, sum } from '../numeric/linear.js';
import { expm1, log1p } from '../numeric/math.js';

type Tail = Pick<ForecastLevel, 'quantile' | 'expectedShortfall'>;

/**
 * Treats positions as one asset, held long or short as their risks are on balance. Its log returns add up over days, so
 * a long book cannot lose more than it is worth; and for a single position they are the asset's own, so a model that
 * tells falls from rises sees them the right way up. The nearer a book is to neutral, the less the logarithm bends and
 * the less it has a right way up, so that no figure jumps where the balance changes sign.
 */
export class Exposure {
  /** The value of that asset, which compounds as the positions would if they moved together. Negative if short. */
  readonly size: number;
  /** The weight of a model's forecast for the negated returns: 0 for a book on one side, and a half for a neutral one. */
  readonly mirrored: number;
  /** The net risk over the gross. */
  readonly bend: number;
  /** The fall from which the logarithm runs straight, since a book's smaller side can take it past 100%. */
  private readonly wipeout: number;
  /** The least profit that there can be. */
  readonly worst: number;

  /** `usual` is each asset's typical change, by which cash counts for nothing. */
  constructor(values: readonly number[], usual: readonly number[]) {
    const changes = sum(usual) > 0 ? usual : usual.map(() => 1);
    const risks = values.map((value, i) => value * changes[i]);
    const sizes = risks.map(Math.abs);
    const balance = sum(risks) / sum(sizes);
    this.size = ((balance < 0 ? -1 : 1) * sum(sizes) ** 2) / dot(sizes, changes);
    this.bend = Math.max(1e-6, Math.abs(balance));
    this.mirrored = (1 - Math.abs(balance)) / 2;
    this.wipeout = -Math.min(0.99, this.bend);
    this.worst = values.some((value) => value < 0) ? -Infinity : -sum(values);
  }

  /** As 100 x log returns. */
  returnsOf(profits: Float64Array): Float64Array {
    const { size, bend, wipeout } = this;
    return scope(() => bentLogarithm(Vector.from(profits), bend / size, wipeout, 100 / bend).read());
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

  /** A quantile of those returns, moved towards the matching one of their negation. */
  blend(own: number, negated: number): number {
    return own - this.mirrored * (own + negated);
  }

  /** The same for a whole forecast. */
  blendForecast(own: Forecast, negated: Forecast): Forecast {
    const { standardDeviation: deviation } = own;
    const levels = own.levels.map(({ tau, quantile, expectedShortfall }, k) => ({
      tau,
      quantile: this.blend(quantile, negated.levels[k].quantile),
      expectedShortfall: this.blend(expectedShortfall, negated.levels[k].expectedShortfall),
    }));
    return { ...own, levels, standardDeviation: deviation && this.blend(deviation, -(negated.standardDeviation ?? 0)) };
  }

  /** The profit at one of those returns. */
  profitOf(value: number): number {
    return this.profitAt(expm1((this.bend * value) / 100));
  }

  /** A tail of those returns as profits. */
  profitsOf({ quantile, expectedShortfall }: Tail): Tail {
    const changes = priceChanges({ quantile: this.bend * quantile, expectedShortfall: this.bend * expectedShortfall });
    return { quantile: this.profitAt(changes.quantile), expectedShortfall: this.profitAt(changes.expectedShortfall) };
  }

  /** Their standard deviation as that of the profit. */
  deviationOf(deviation: number): number {
    return (deviation * Math.abs(this.size)) / 100;
  }

  private profitAt(change: number): number {
    const { size, bend, wipeout } = this;
    const straight = change >= wipeout ? change : wipeout + (1 + wipeout) * (log1p(change) - log1p(wipeout));
    return Math.max(this.worst, (size * straight) / bend);
  }
}
