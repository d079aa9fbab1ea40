// What moves a model between its two regimes: the variable x_t, and the weight G(x_t) of regime I.

import { QuantailError } from '../../errors.js';
import { Vector } from '../../kernel/memory.js';
import { Lagged } from '../../kernel/recursion.js';
import type { Switch, Transition } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { sum } from '../../numeric/linear.js';
import { exp, ln } from '../../numeric/math.js';
import { standardDeviation } from '../../numeric/statistics.js';
import {
  either,
  finite,
  integer,
  list,
  oneOf,
  optional,
  positive,
  record,
  refined,
  type Schema,
} from '../../schema.js';
import { remember } from '../process.js';

/**
 * The return `lag` days earlier, the mean of the last `mean` returns, or the exogenous value of the
 * day before. Each is known before the day that it governs.
 */
export type Variable = { lag: number } | { mean: number } | 'exogenous';

export const MAX_REACH = 100;

const days = optional(integer(1, MAX_REACH));

export const variableSchema = either<[unknown, 'exogenous']>(
  refined(record<{ lag?: number; mean?: number }>({ lag: days, mean: days }), (variable, path) => {
    if (Object.keys(variable).length === 1) return;
    throw new QuantailError('INVALID_OPTION', `${path} must have either lag or mean, as in { lag: 1 } or { mean: 5 }.`);
  }),
  oneOf('exogenous'),
) as Schema<Variable>;

/** How many days back the variable looks. */
export function reachOf(variable: Variable): number {
  return variable === 'exogenous' ? 1 : 'lag' in variable ? variable.lag : variable.mean;
}

/** x_t over a window. Returns before it count as 0, and the first exogenous value as its own predecessor. */
export function variablePath(variable: Variable, y: Vector, exogenous: Float64Array | undefined): Vector {
  const reach = reachOf(variable);
  const past = new Lagged(y.length, reach + 1);
  if (variable === 'exogenous') past.startFrom(exogenous?.[0] ?? 0).values.write(exogenous ?? []);
  else past.startFrom(0).values.copy(y);
  if (variable === 'exogenous' || 'lag' in variable) return past.lag(reach);
  const total = new Vector(y.length).fill(0);
  for (let lag = 1; lag <= reach; lag++) vector.addScaled(total, past.lag(lag), 1 / reach, total);
  return total;
}

/** What a process keeps to know its next x. */
export interface History {
  variable: Variable;
  /** The latest first. */
  returns: number[];
  exogenous: number;
}

export const historySchema = record<History>({ variable: variableSchema, returns: list(finite), exogenous: finite });

/** The end of a window, with at least `lags` returns. */
export function historyOf(
  variable: Variable,
  lags: number,
  returns: Float64Array,
  exogenous: Float64Array | undefined,
): History {
  const kept = Array.from(
    { length: Math.max(lags, reachOf(variable)) },
    (_, i) => returns[returns.length - 1 - i] ?? 0,
  );
  return { variable, returns: kept, exogenous: exogenous?.at(-1) ?? 0 };
}

export function advanceHistory(history: History, value: number, exogenous: number): void {
  remember(history.returns, value);
  history.exogenous = exogenous;
}

export function nextVariable({ variable, returns, exogenous }: History): number {
  if (variable === 'exogenous') return exogenous;
  return 'lag' in variable ? returns[variable.lag - 1] : sum(returns.slice(0, variable.mean)) / variable.mean;
}

export const switchSchema = record<Switch>({ location: finite, scale: positive });

export function weightAt(transition: Transition, { location, scale }: Switch, x: number): number {
  if (transition === 'threshold') return Number(x > location);
  const u = (x - location) / scale;
  return transition === 'logistic' ? 1 / (1 + exp(-u)) : Math.min(1, Math.max(0, u + 0.5));
}

/** The derivatives of the weights by location and by scale. */
export function weightDerivatives(
  transition: Transition,
  { location, scale }: Switch,
  x: Vector,
  weights: Vector,
): [Vector, Vector] {
  const slope = vector.product(weights, vector.affine(weights, -1, 1));
  if (transition !== 'logistic') vector.quotientOrZero(slope, slope, slope);
  const byLocation = vector.affine(slope, -1 / scale, 0, slope);
  return [byLocation, vector.product(byLocation, vector.affine(x, 1 / scale, -location / scale))];
}

export type Range = [from: number, to: number];

/** Where the location and the scale are sought, unless the caller says. */
export function defaultRanges(x: Vector): { location: Range; scale: Range } {
  const spread = standardDeviation(x);
  if (!(spread > 1e-12 * Math.abs(x.get(0)))) {
    throw new QuantailError(
      'CONSTANT_SERIES',
      'The transition variable is constant, so it cannot tell regimes apart. Choose another, or one regime.',
    );
  }
  const location: Range = [vector.empiricalTail(x, 0.1).quantile, vector.empiricalTail(x, 0.9).quantile];
  const widest = (location[1] - location[0]) / (2 * ln(9));
  // A few outliers can make the first of these the larger.
  return { location, scale: [Math.min(0.1 * spread, widest || Infinity), Math.max(0.1 * spread, widest)] };
}
