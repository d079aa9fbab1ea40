// The default for several assets. The model's forecast for the portfolio's own history is blended with one from the
// assets' volatilities and correlations, and over a horizon it allows for markets that close at different hours.

import type { Forecast, ForecastLevel } from '../contract/results.js';
import type { Tail } from '../kernel/vector.js';
import { dot, sum } from '../numeric/linear.js';
import { exp, ln } from '../numeric/math.js';
import { describeModel } from '../verbs/describe.js';
import type { Asset } from './asset.js';
import { type Component, componentsOf } from './components.js';
import type { Dated } from './events.js';
import type { BookHistory } from './history.js';
import { Joined } from './joined.js';
import { Lag, varianceRatio } from './lag.js';
import type { PortfolioModel } from './models.js';

type Loss = Pick<ForecastLevel, 'quantile' | 'expectedShortfall'>;

/** The weight of the second forecast, for a spread portfolio that is all on one side, and for a neutral one. */
const [ONE_SIDED, NEUTRAL] = [0.1, 0.8];
/** What the second forecast knows beyond the first fades by this much a day. */
const FADING = 0.9;

/** It falls to 0 as one asset comes to hold all the risk, so that the figure meets that asset's own. */
export function weightOf(assets: readonly Asset[]): number {
  const risks = assets.map(({ value, usual }) => value * usual);
  const gross = sum(risks.map(Math.abs));
  const spread = 1 - (dot(risks, risks) / (gross * gross)) ** 2;
  return spread * (NEUTRAL + (ONE_SIDED - NEUTRAL) * (sum(risks) / gross) ** 2);
}

export const isBlended = (model: PortfolioModel): boolean =>
  model.kind !== 'dcc' && describeModel(model) === 'recommended';

/** The ratio of one day's blend to the first forecast, as it stands over a horizon. */
function faded(ratio: number, horizon: number): number {
  const kept = (1 - exp(horizon * ln(FADING))) / (1 - FADING) / horizon;
  return horizon === 1 ? ratio : Math.sqrt(1 + (ratio * ratio - 1) * kept);
}

export class Blend {
  readonly components: Component[];
  readonly joined: Joined;
  readonly weight: number;
  readonly lag: Lag;
  private readonly worst: number;
  private readonly window: number;
  private readonly tails = new Map<number, { day: number; tail: Tail }>();

  /** Undefined where only one asset moves. */
  static of(history: BookHistory, calendars: readonly Dated[], window = Infinity): Blend | undefined {
    const components = componentsOf(history.assets);
    return components.length > 1 && !history.isRiskless ? new Blend(history, components, calendars, window) : undefined;
  }

  private constructor(
    { assets, profits, exposure }: BookHistory,
    components: Component[],
    calendars: readonly Dated[],
    window: number,
  ) {
    const own = components.map(({ members: [i, other] }) =>
      other === undefined ? calendars[i] : { dates: calendars[i].dates },
    );
    this.components = components;
    this.joined = new Joined(components, own, profits);
    this.lag = new Lag(components, profits);
    this.weight = weightOf(assets);
    this.worst = exposure.worst;
    this.window = window;
  }

  /** The second forecast of the profit at the index `day`, with the tail as it stood at `refit`. */
  secondAt(day: number, refit: number, tau: number): Loss {
    let known = this.tails.get(tau);
    if (known?.day !== refit)
      this.tails.set(tau, (known = { day: refit, tail: this.joined.tailAt(refit, this.window, tau) }));
    const deviation = this.joined.deviationAt(day);
    return { quantile: deviation * known.tail.quantile, expectedShortfall: deviation * known.tail.shortfall };
  }

  /** `first` is the model's forecast for that one day, and `ahead` its forecast over the horizon. All are in money. */
  at(day: number, refit: number, tau: number, first: Loss, ahead = first, horizon = 1): Loss {
    const second = this.secondAt(day, refit, tau);
    const growth = Math.sqrt(varianceRatio(horizon > 1 ? this.lag.before(refit, this.window) : 0, horizon));
    const blended = (field: keyof Loss): number => {
      const daily = first[field] + this.weight * (second[field] - first[field]);
      if (horizon === 1 || !(first[field] < 0)) return Math.max(this.worst, horizon === 1 ? daily : ahead[field]);
      return Math.max(this.worst, Math.min(daily, ahead[field] * growth * faded(daily / first[field], horizon)));
    };
    const quantile = blended('quantile');
    return { quantile, expectedShortfall: Math.min(quantile, blended('expectedShortfall')) };
  }

  /** A whole forecast after the last of `days`. */
  forecastOf(days: number, next: Forecast, ahead = next): Forecast {
    const levels = ahead.levels.map((level, k) => ({
      tau: level.tau,
      ...this.at(days, days, level.tau, next.levels[k], level, ahead.horizon),
    }));
    const own = ahead.standardDeviation;
    return { ...ahead, levels, standardDeviation: own && own + this.weight * (this.joined.deviationAt(days) - own) };
  }
}
