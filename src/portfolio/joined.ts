// The deviation of a portfolio's profit from each asset's own volatility, joined by their correlations.

import { correlationPath, newTriangle, varianceParts } from '../kernel/correlation.js';
import { Matrix, scope, Vector } from '../kernel/memory.js';
import { clip } from '../kernel/portfolio.js';
import { Distribution } from '../numeric/laws.js';
import { filled, sum, zeroMatrix } from '../numeric/linear.js';
import { predictiveTail } from '../numeric/statistics.js';
import { volatilityModel } from '../verbs/catalogue.js';
import { fit } from '../verbs/fit.js';
import { forecast } from '../verbs/forecast.js';
import type { Asset } from './asset.js';
import type { Component } from './components.js';
import type { Dated } from './events.js';
import { modelled } from './history.js';
import { recentWeights } from './routes.js';
import * as vector from '../kernel/vector.js';

/** The correlations are a mix of a quick and a slow weighted mean: each one's decay, and its share. */
const MIX = [
  [0.97, 0.6],
  [0.996, 0.4],
];
/** No standardised return counts for more in them. */
const REACH = 4;
/** They start from none, with this share of one day's weight. */
const PRIOR_WEIGHT = 0.02;
/** The tail is of at most so many days. */
const TAIL_DAYS = 2000;
/** The prior counts for so many days in the residuals' spread, and for so many in the shape of their tail, which few days tell. */
const [SPREAD_DAYS, SHAPE_DAYS] = [250, 4000];
/** No residual counts for more in the spread. */
const FURTHEST = 6;
/** The quantile is the mean of those at these multiples of the level, so that no single day decides it. */
const AROUND = [0.6, 0.8, 1, 1.25, 1.6];
/** An asset's deviation is read off its quantiles at this level. */
const LEVEL = 0.05;
/** So many first days have no volatility yet. */
const WARM_UP = 20;

const PRIOR = new Distribution({ kind: 't', nu: 6 });

/** As fractions, from the day after the warm-up to tomorrow. Each is from the days before it alone. */
function deviationsOf(component: Asset, { dates, events }: Dated): Float64Array {
  const { returns, ranges } = modelled([{ ...component, value: 1, usual: 1 }]);
  const fitted = fit(volatilityModel(dates !== undefined), returns, {
    tau: [LEVEL, 1 - LEVEL],
    ranges,
    dates,
    events,
    inference: false,
  });
  const next = forecast(fitted).levels;
  const unit = 200 * -PRIOR.tail(LEVEL).quantile;
  return scope(() => {
    const [lower, upper] = fitted.levels.map(({ quantiles }, k) => {
      const path = new Vector(returns.length + 1).write(quantiles);
      path.set(returns.length, next[k].quantile);
      return vector.power(path.slice(WARM_UP), 1, 1 / unit);
    });
    return vector.addScaled(lower, upper, 1, lower).read();
  });
}

function standardise(changes: Float64Array, deviations: Vector, out: Vector): void {
  clip(vector.quotientOrZero(out.write(changes.subarray(WARM_UP)), deviations, out), -REACH, REACH, out);
}

/** Each component's deviations, by its returns. They do not depend on how much of it is held, and a history has one calendar. */
const knownPaths = new WeakMap<Float64Array, Float64Array>();

export class Joined {
  /** Each component's share of tomorrow's variance. */
  readonly shares: number[];
  private readonly deviations: Float64Array;
  private readonly residuals: Float64Array;
  /** By level. A backtest asks for the same few at every refit. */
  private readonly priorTails = new Map<number, vector.Tail>();

  constructor(components: readonly Component[], calendars: readonly Dated[], profits: Float64Array) {
    const paths = components.map((each, i) => knownPaths.get(each.changes) ?? deviationsOf(each, calendars[i]));
    components.forEach(({ changes }, i) => knownPaths.set(changes, paths[i]));
    const [days, count] = [profits.length - WARM_UP, components.length];
    const tomorrow = components.map(({ value }, i) => value * paths[i][days]);
    const variances = new Float64Array(days + 1);
    const parts = filled(count);
    scope(() => {
      const [z, exposures] = [new Matrix(days, count), new Matrix(days, count)];
      components.forEach(({ value, changes }, i) => {
        const own = exposures.column(i).write(paths[i].subarray(0, days));
        standardise(changes, own, z.column(i));
        vector.affine(own, value, 0, own);
      });
      const mixed = new Vector(days).fill(0);
      for (const [decay, share] of MIX) {
        // A trace of the start stays, so that an asset that does not move for years keeps a variance.
        const [target, q] = [newTriangle(count), newTriangle(count)];
        for (let i = 0; i < count; i++)
          [target, q].forEach((each) => each.set(i * count + i, PRIOR_WEIGHT * (1 - decay)));
        vector.addScaled(
          mixed,
          correlationPath({ a: 1 - decay - 1e-9, b: decay, target, q }, z, exposures),
          share,
          mixed,
        );
        varianceParts(q.read(), tomorrow).forEach((part, i) => (parts[i] += share * part));
      }
      variances.set(mixed.read());
    });
    variances[days] = sum(parts);
    this.shares = parts.map((part) => part / variances[days]);
    [this.deviations, this.residuals] = scope(() => {
      const deviations = vector.power(vector.positivePart(Vector.from(variances), 1), 0.5);
      return [deviations.read(), vector.quotientOrZero(Vector.from(profits.subarray(WARM_UP)), deviations).read()];
    });
  }

  /** Of the profit at that index. */
  deviationAt(day: number): number {
    return this.deviations[day - WARM_UP];
  }

  /** That of the profits over their deviations, in the last `window` days before one. */
  tailAt(day: number, window: number, tau: number): vector.Tail {
    const to = day - WARM_UP;
    const own = this.residuals.subarray(Math.max(WARM_UP, to - Math.min(window, TAIL_DAYS)), to);
    const usual = this.priorTail(tau);
    // Too few days lie beyond a far level, so the prior's shape carries the tail out from a nearer one.
    const level = Math.min(0.25, Math.max(tau, 5 / own.length));
    const nearer = this.priorTail(level);
    const [spread, quantile, shortfall] = scope(() => {
      const values = Vector.from(own);
      const clipped = clip(values, -FURTHEST, FURTHEST);
      const over = (multiple: number): number => predictiveTail(values, multiple * level).quantile;
      const expected = (multiple: number): number => this.priorTail(multiple * level).quantile;
      return [
        Math.sqrt(vector.meanProduct(clipped, clipped)),
        sum(AROUND.map(over)) / sum(AROUND.map(expected)),
        predictiveTail(values, level).shortfall / nearer.shortfall,
      ];
    });
    const towards = (prior: number, days: number, found: number): number =>
      prior + ((found - prior) * own.length) / (own.length + days);
    const shrunk = (ratio: number): number => towards(towards(1, SPREAD_DAYS, spread), SHAPE_DAYS, ratio);
    const edge = usual.quantile * shrunk(quantile);
    return { quantile: edge, shortfall: Math.min(1.05 * edge, usual.shortfall * shrunk(shortfall)) };
  }

  private priorTail(tau: number): vector.Tail {
    const tail = this.priorTails.get(tau) ?? PRIOR.tail(tau);
    this.priorTails.set(tau, tail);
    return tail;
  }
}

/** Tomorrow's covariance of each asset's return with that of each of the `chosen` ones, by the same volatilities and correlations. */
export function covariancesWith(assets: readonly Asset[], chosen: readonly number[], dated: Dated): number[][] {
  const days = assets[0].changes.length - WARM_UP;
  const paths = assets.map((asset) => (asset.usual > 0 ? deviationsOf(asset, dated) : new Float64Array(days + 1)));
  const covariances = zeroMatrix(assets.length, chosen.length);
  scope(() => {
    const z = new Matrix(days, assets.length);
    assets.forEach(({ changes }, i) =>
      scope(() => standardise(changes, Vector.from(paths[i].subarray(0, days)), z.column(i))),
    );
    for (const [decay, share] of MIX) {
      const weights = recentWeights(days, decay);
      const sizes = assets.map((_, i) =>
        scope(() => Math.sqrt(vector.meanProduct(vector.product(z.column(i), weights), z.column(i)) * days)),
      );
      chosen.forEach((j, k) =>
        vector.dots(z, z.column(j), weights).forEach((product, i) => {
          covariances[i][k] += share * (product / (sizes[i] * sizes[j]) || 0) * paths[i][days] * paths[j][days];
        }),
      );
    }
  });
  return covariances;
}
