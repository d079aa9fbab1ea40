// Chooses the method for a portfolio and a model, and runs it.

import { Blend, isBlended } from './blend.js';
import { blendedShares, withLargePositions } from './contributions.js';
import type { Calendars } from './events.js';
import { type BookHistory, modelled } from './history.js';
import { type PortfolioModel, univariateOf } from './models.js';
import { dccRoute, type Request, type Route, univariateRoute } from './routes.js';

type Run = Route & { blend?: Blend };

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
  return { ...route, blend, ahead: blend.forecastOf(history.profits.length, route.next ?? route.ahead, route.ahead) };
}

/** The same, with the shares of a blend. */
export function routeOf(
  model: PortfolioModel,
  history: BookHistory,
  request: Request,
  calendars: Calendars,
): Route | undefined {
  const run = runMethod(model, history, request, calendars);
  if (!run?.blend) return run;
  const { blend, ahead, next = ahead, parts } = run;
  const held = blendedShares(blend, history, next.levels[0].quantile, parts, request);
  const shares = withLargePositions(
    held,
    history.assets,
    ahead,
    (assets) => runMethod(model, { ...history, ...modelled(assets), assets }, request, calendars, blend)?.ahead,
  );
  return { ahead, parts, shares };
}
