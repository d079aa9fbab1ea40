// Markets that close at different hours pass one day's news on to the next day's profit. Over several days a long
// portfolio then varies more than its days suggest, and a hedge less.

import { scope, Vector } from '../kernel/memory.js';
import { addLagMoments, type LagMoments, smooth } from '../kernel/portfolio.js';
import { sum } from '../numeric/linear.js';
import type { Asset } from './asset.js';
import * as vector from '../kernel/vector.js';

const [DECAY, REACH] = [0.97, 6];
const MOST_DAYS = 2000;
/** An autocorrelation within so many standard errors of none is taken as none, and a larger one is shrunk less and less. */
const NOISE = 2;

export class Lag {
  private readonly whole: LagMoments<Float64Array>;
  private readonly own: LagMoments<Float64Array>;

  constructor(components: readonly Asset[], profits: Float64Array) {
    const momentsOf = (series: [Float64Array, number][]): LagMoments<Float64Array> =>
      scope(() => {
        const [values, cross, squares] = [0, 1, 2].map(() => new Vector(profits.length).fill(0));
        for (const [each, weight] of series)
          addLagMoments(values.write(each), DECAY, REACH, weight, { cross, squares });
        return { cross: cross.read(), squares: squares.read() };
      });
    this.whole = momentsOf([[profits, 1]]);
    this.own = momentsOf(components.map(({ value, usual, changes }) => [changes, Math.abs(value) * usual]));
  }

  /**
   * The autocorrelation of the profits before a day, less the assets' own. That leaves what passes between assets, and
   * nothing for a single one.
   */
  before(day: number, window: number): number {
    const [from, to] = [Math.max(0, day - Math.min(window, MOST_DAYS)), day - 1];
    const of = ({ cross, squares }: LagMoments<Float64Array>): number =>
      (cross[to] - cross[from]) / (squares[to] - squares[from]) || 0;
    const own = of(this.own);
    // The model's growth over a horizon stands for the assets' own part, so the variance ratios are divided.
    const rho = (of(this.whole) - own) / Math.max(0.5, 1 + 2 * own);
    const noise = (NOISE * NOISE) / (to - from) / (rho * rho);
    return noise < 1 ? rho * (1 - noise * noise) : 0;
  }
}

/** The variance of a sum of so many days over that of independent ones. It is never below one day's. */
export const varianceRatio = (rho: number, horizon: number): number =>
  Math.max(1 / horizon, 1 + 2 * (1 - 1 / horizon) * rho);

/** Each asset's share of the covariance between one day's profit and the next. */
export function lagShares(assets: readonly Asset[], profits: Float64Array): number[] {
  const days = Math.min(MOST_DAYS, profits.length);
  const parts = scope(() => {
    const whole = Vector.from(profits.subarray(-days));
    const squares = vector.product(whole, whole);
    const weights = vector.power(vector.affine(smooth(squares, DECAY), 1, 0.1 * vector.mean(squares)), -1);
    const neighbours = vector.product(
      weights.slice(1, days - 1),
      vector.addScaled(whole.slice(0, days - 2), whole.slice(2), 1),
    );
    const own = new Vector(days - 2);
    return assets.map(
      ({ value, changes }) => value * vector.meanProduct(own.write(changes.subarray(1 - days, -1)), neighbours),
    );
  });
  const total = sum(parts);
  return parts.map((part) => part / total);
}
