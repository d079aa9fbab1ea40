// Chooses the method for a portfolio and a model, and runs it.

import type { Forecast } from '../contract/results.js';
import { Blend, isBlended } from './blend.js';
import { blendedShares, sharesOver, withLargePositions } from './contributions.js';
import type { Calendars } from './events.js';
import { type BookHistory, modelled } from './history.js';
import { type PortfolioModel, univariateOf } from './models.js';
import { dccRoute, type Request, type Route, univariateRoute } from './routes.js';

/** With a blend, `unblended` is the model's own forecast of one day. */
export type Run = Route & { blend?: Blend; unblended?: Forecast };

/** Undefined if the portfolio has no risk. */
export function runMethod(
  model: PortfolioModel,
  history: BookHistory,
  request: Request,
  { whole, each }: Calendars,
): Run | undefined {
  if (history.isRiskless) return undefined;
  if (model.kind === 'dcc' && history.assets.length > 1) return dccRoute(model, history, request);
  const route = univariateRoute(univariateOf(model), history, { ...request, ...whole });
  const blend = isBlended(model) && Blend.of(history, each);
  if (!blend) return route;
  const [days, { ahead, next = ahead }] = [history.profits.length, route];
  return {
    ...route,
    blend,
    unblended: next,
    next: blend.forecastOf(days, next),
    ahead: blend.forecastOf(days, next, ahead),
  };
}

/** The same for each of the horizons, with the shares of a blend. They are that of the request, and before it perhaps one day. */
export function routesOf(
  model: PortfolioModel,
  history: BookHistory,
  request: Request,
  horizons: readonly number[],
  calendars: Calendars,
): (Route | undefined)[] {
  const run = runMethod(model, history, request, calendars);
  if (!run) return horizons.map(() => undefined);
  const over = (horizon: number, own: Run | undefined): Forecast | undefined =>
    horizon === request.horizon ? own?.ahead : own?.next;
  const routes = horizons.map((horizon) => {
    const ahead = over(horizon, run);
    return ahead ? { ...run, ahead } : runMethod(model, history, { ...request, horizon }, calendars);
  });
  const { blend, unblended = run.ahead, parts } = run;
  if (!blend) return routes;
  const daily = blendedShares(blend, history, unblended.levels[0].quantile, parts, request);
  const shares = withLargePositions(
    horizons.map((horizon) => sharesOver(horizon, daily, blend, history)),
    history.assets,
    (assets) => {
      const own = assets ? runMethod(model, { ...history, ...modelled(assets), assets }, request, calendars) : run;
      return horizons.map((horizon) => over(horizon, own));
    },
  );
  return routes.map((route, k) => route && { ...route, shares: shares[k] });
}
