// What each position could lose on its own.

import { fewPaths } from '../backtest/roll.js';
import { isRefusal, show, some, type Warning } from '../errors.js';
import { type Model, plainGarch } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import type { Asset } from './asset.js';
import type { Dated } from './events.js';
import { modelled, sliced } from './history.js';
import { forecastsOf, recentVariances, type Request } from './routes.js';

/** So many positions get the book's own model, which may cost thirty times what `garch()` does. */
const MOST_BY_MODEL = 40;
const LEAST_OWN = 250;
const DOUBTS: Warning['code'][] = [
  'MANY_ZEROS',
  'DOMINANT_OUTLIER',
  'LOOKS_LIKE_PRICES',
  'NOT_CONVERGED',
  'IMPLAUSIBLE',
  'RECENT_SHOCK',
  'STALE_PRICES',
];

export interface Standalone {
  /** For each asset, its VaR at each level: null where the model refuses it. */
  risks: (number | null)[][];
  warnings: Warning[];
}

/** For each of the horizons, from one fit of each asset. */
export function standaloneRisks(
  model: Model,
  assets: readonly Asset[],
  request: Request,
  horizons: number[],
  calendars: readonly Dated[],
): Standalone[] {
  const variances = recentVariances(assets);
  const riskiest = new Set([...assets.keys()].sort((i, j) => variances[j] - variances[i]).slice(0, MOST_BY_MODEL));
  const paths = Math.ceil(Math.min(request.paths, Math.max(fewPaths(request.tau), request.paths / assets.length)));
  const figuresOf = (asset: Asset, i: number): { risks: (number | null)[]; doubt?: string }[] => {
    // Returns that were filled in count only if there are too few of its own.
    const from = asset.changes.length - asset.listed >= LEAST_OWN ? asset.listed : 0;
    const alone = modelled([sliced(asset, from)]);
    if (alone.isRiskless) return horizons.map(() => ({ risks: request.tau.map(() => 0) }));
    try {
      const own = { ...request, ...calendars[i], dates: calendars[i].dates?.slice(from), paths };
      const forecasts = riskiest.has(i)
        ? forecastsOf(model, alone, own, horizons)
        : forecastsOf(plainGarch(), alone, request, [1]);
      return horizons.map((horizon, k) => {
        const ahead = forecasts[k] ?? forecasts[0];
        const growth = Math.sqrt(horizon / ahead.horizon);
        return {
          risks: ahead.levels.map(({ quantile }) => -alone.exposure.profitOf(growth * quantile)),
          doubt: ahead.warnings.find(({ code }) => DOUBTS.includes(code))?.code,
        };
      });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return horizons.map(() => ({ risks: request.tau.map(() => null), doubt: error.code }));
    }
  };
  const figures = assets.map(figuresOf);
  return horizons.map((horizon, k) => {
    const warnings: Warning[] = [];
    const doubtful = assets.flatMap(({ name }, i) =>
      figures[i][k].doubt ? `${show(name)} (${figures[i][k].doubt})` : [],
    );
    if (doubtful.length > 0) {
      const message = `On their own, the returns of ${some(doubtful)} draw a warning or are refused. Check their prices, or run each alone to see why.`;
      warnings.push({ code: 'DOUBTFUL_ASSETS', message });
    }
    if (assets.length > MOST_BY_MODEL && (horizon > 1 || describeModel(model) !== 'garch')) {
      const message = `Standalone figures are by this model for the ${MOST_BY_MODEL} most volatile positions, and for the rest by garch${horizon > 1 ? ' and the square root of time' : ''}.`;
      warnings.push({ code: 'STANDALONE_BY_GARCH', message });
    }
    return { risks: figures.map((each) => each[k].risks), warnings };
  });
}
