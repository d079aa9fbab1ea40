// Each position's share of the default VaR: the derivative of the VaR by its value, times that value, over the VaR.

import type { Forecast } from '../contract/results.js';
import { filled, sum } from '../numeric/linear.js';
import { volatilityModel } from '../verbs/catalogue.js';
import { type Asset, usualRiskOf } from './asset.js';
import { Blend, weightOf } from './blend.js';
import { type BookHistory, modelled, sliced } from './history.js';
import { lagShares, varianceRatio } from './lag.js';
import { forecastSeries, type Request, type Shares } from './routes.js';

/** The pooled model remembers no more days than this, and has this weight in the recommended one. */
const [MEMORY, POOLED] = [256, 0.75];
const STEP = 0.01;
/** A position with this share of the gross risk is large. Its derivative is taken over so wide a step that no single day decides it. */
const [LARGE, WIDE_STEP] = [0.15, 0.075];

const bumped = (assets: readonly Asset[], i: number, step = STEP): Asset[] =>
  assets.with(i, { ...assets[i], value: (1 + step) * assets[i].value });

/** Adds what they lack of `total`, in proportion to the assets' risks. */
function summingTo(total: number, parts: readonly number[], assets: readonly Asset[]): number[] {
  const risks = assets.map(usualRiskOf);
  const lacking = (total - sum(parts)) / sum(risks);
  return parts.map((part, i) => part + lacking * risks[i]);
}

/** By finite differences of the pooled forecast. */
function pooledShares(components: readonly Asset[], request: Request): number[] {
  const recent = components.map((component) => sliced(component, -MEMORY));
  const riskOf = (assets: readonly Asset[]): number => {
    const series = modelled(assets);
    const { levels } = forecastSeries(volatilityModel(), series, {
      ...request,
      tau: request.tau.slice(0, 1),
      horizon: 1,
    });
    return series.exposure.profitOf(levels[0].quantile);
  };
  const base = riskOf(recent);
  return summingTo(
    1,
    recent.map((_, i) => (riskOf(bumped(recent, i)) / base - 1) / STEP),
    recent,
  );
}

/**
 * The derivatives with the fitted tails held still. `first` is the model's one-day quantile of the profit at the first
 * level, and `covariances` are its route's parts.
 */
export function blendedShares(
  blend: Blend,
  { assets, profits }: BookHistory,
  first: number,
  covariances: readonly number[],
  request: Request,
): number[] {
  const { components, weight, joined } = blend;
  const [days, variance] = [profits.length, sum(covariances)];
  const plain = covariances.map((part) => part / variance);
  const second = blend.secondAt(days, days, request.tau[0]).quantile;
  const whole = first + weight * (second - first);
  const ofSecond = (weight * second) / whole;
  // A portfolio that has not moved lately has no pooled forecast.
  const pooled = profits.subarray(-MEMORY).some(Boolean) ? pooledShares(components, request) : undefined;
  const shares = filled(assets.length);
  components.forEach(({ members }, c) => {
    const own = sum(members.map((i) => plain[i]));
    const ofFirst = pooled ? POOLED * pooled[c] + (1 - POOLED) * own : own;
    const total = (1 - ofSecond) * ofFirst + ofSecond * joined.shares[c];
    // Within a bundle, the covariances tell the assets apart.
    summingTo(
      total,
      members.map((i) => plain[i]),
      members.map((i) => assets[i]),
    ).forEach((share, k) => (shares[members[k]] = share));
  });
  return summingTo(
    1,
    shares.map((share, i) => share + ((weightOf(bumped(assets, i)) - weight) * (second - first)) / (STEP * whole)),
    assets,
  );
}

/** Those of one day, with each asset's part in what passes from one day to the next. */
export function sharesOver(
  horizon: number,
  daily: number[],
  { lag }: Blend,
  { assets, profits }: BookHistory,
): number[] {
  const ratio = varianceRatio(lag.before(profits.length, Infinity), horizon);
  if (ratio === 1) return daily;
  return lagShares(assets, profits).map((share, i) => (daily[i] + (ratio - 1) * share) / ratio);
}

/**
 * A large position also moves the fitted tails, so its shares are from whole forecasts with a little more and a little
 * less of it. The others keep the `held` ones. Those, the forecasts and the result each have an entry for every horizon.
 */
export function withLargePositions(
  held: readonly number[][],
  assets: readonly Asset[],
  forecastsWith: (changed?: Asset[]) => (Forecast | undefined)[],
): Shares[][] {
  const least = LARGE * sum(assets.map(usualRiskOf));
  const around = assets.map((asset, i) =>
    usualRiskOf(asset) < least ? [] : [WIDE_STEP, -WIDE_STEP].map((step) => forecastsWith(bumped(assets, i, step))),
  );
  return forecastsWith().map((own, h) =>
    (own?.levels ?? []).map((level, k) => {
      const sharesOf = (field: keyof Shares): number[] => {
        const slopes = around.map((pair, i) => {
          const [more, less] = pair.map((forecasts) => forecasts[h]?.levels[k][field]);
          if (more === undefined || less === undefined || level[field] === 0) return held[h][i];
          return (more - less) / (2 * WIDE_STEP * level[field]);
        });
        return summingTo(1, slopes, assets);
      };
      return { quantile: sharesOf('quantile'), expectedShortfall: sharesOf('expectedShortfall') };
    }),
  );
}
