// Chooses the method for a portfolio and a model, and runs it.

import type { Forecast } from '../contract/results.js';
import { Blend, isBlended } from './blend.js';
import { blendedShares, withLargePositions } from './contributions.js';
import type { Calendars } from './events.js';
import { type BookHistory, modelled } from './history.js';
import { type PortfolioModel, univariateOf } from './models.js';
import { dccRoute, type Request, type Route, univariateRoute } from './routes.js';

/** With a blend, `unblended` is the model's own forecast of one day. */
export type Run = Route & { blend?: Blend; unblended?: Forecast };

/** Undefined if the portfolio has no risk. `like` is the blend of the same assets in other amounts. */
export function runMethod(
  model: PortfolioModel,
  history: BookHistory,
  request: Request,
  { whole, each }: Calendars,
  like?: Blend,
): Run | undefined {
  if (history.isRiskless) return undefined;
  if (model.kind === 'dcc' && history.assets.length > 1) return dccRoute(model, history, request);
  const route = univariateRoute(univariateOf(model), history, { ...request, ...whole });
  const blend = isBlended(model) && Blend.of(history, each, Infinity, like);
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

/** The same, with the shares of a blend. */
export function routeOf(
  model: PortfolioModel,
  history: BookHistory,
  request: Request,
  calendars: Calendars,
  like?: Blend,
): Run | undefined {
  const run = runMethod(model, history, request, calendars, like);
  if (!run?.blend) return run;
  const { blend, ahead, unblended = ahead, parts } = run;
  const held = blendedShares(blend, history, unblended.levels[0].quantile, parts, request);
  const shares = withLargePositions(
    held,
    history.assets,
    ahead,
    (assets) => runMethod(model, { ...history, ...modelled(assets), assets }, request, calendars, blend)?.ahead,
  );
  return { ...run, shares };
}
