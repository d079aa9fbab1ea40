import { QuantailError } from '../../errors.js';
import { type Transition, TRANSITIONS } from '../../kernel/regimes.js';
import { pow } from '../../numeric/math.js';
import {
  either,
  finite,
  fraction,
  integer,
  list,
  oneOf,
  optional,
  positive,
  record,
  refined,
  type Schema,
} from '../../schema.js';
import { type Recursion, recursionOption } from '../../estimation/regimes/process.js';
import { MAX_REACH, type Range, reachOf, type Variable, variableSchema } from '../../estimation/regimes/transition.js';
import { MAX_ORDER } from '../../estimation/arma.js';

/** The model that `smoothTransition` specifies. */
export interface SmoothTransitionModel {
  kind: 'smoothTransition';
  /** Lags of the volatility. Default 1. */
  p: number;
  /** Lags of the absolute returns. Default 1. */
  q: number;
  /** One regime is the estimator of Xiao and Koenker, whose names lack `I` and `II`. Default 2. */
  regimes: 1 | 2;
  /** Default `'logistic'`. */
  transition: Transition;
  /** Default `{ lag: 1 }`. From a list, the one with the lowest second-stage loss. */
  variable: Variable | Variable[];
  /** The first stage for regimes that each feed on their own past (the default), or on the mixed one. */
  sieve: 'separable' | 'local';
  /** How many locations and how many scales are tried. Default [30, 30]. */
  grid: [locations: number, scales: number];
  /** In the variable's units. Default: its 10% to its 90% quantile. */
  locationRange?: Range;
  /** In the variable's units. Default: a tenth of its standard deviation to the location range over 2 log 9. */
  scaleRange?: Range;
  /** Lags in the first stage. Default 2.5 n^(1/4), rounded up. */
  sieveLags?: number;
  /** The levels of the first stage. Default: 0.05 to 0.25 and 0.75 to 0.95, in steps of 0.05. */
  sieveLevels?: number[];
  /** Of the local sieve's Gaussian kernel, in the variable's units. Default: twice its spread times n^(-1/5). */
  bandwidth?: number;
  /**
   * Adds a third stage, which fits the exact recursion of this form. Default: the paper's two stages.
   *
   * A level's `beta0` and gammas then have the sign of its tail, and each other beta lies from 0 to 0.99. Standard
   * errors come from a sandwich unless you ask for a bootstrap, and intervals from the profile of the score. The
   * `surface` and the choice of variable remain the second stage's. With `p` above 1 the score is nearly flat across
   * the betas, so rounding can move a forecast by about 0.1%.
   *
   * `simulate` draws this form. Without it, it draws the non-separable form only for the local sieve.
   */
  recursion?: Recursion;
}

const MAX_GRID = 200;
export const SIEVE_LEVELS = [0.05, 0.1, 0.15, 0.2, 0.25, 0.75, 0.8, 0.85, 0.9, 0.95];

function ascending(item: Schema<number>, least: number, limit: number): Schema<number[]> {
  return refined(list(item, least, limit), (values, path) => {
    if (values.every((value, i) => i === 0 || value >= values[i - 1])) return;
    throw new QuantailError('INVALID_OPTION', `${path} must be in ascending order; got [${values.join(', ')}].`);
  });
}

const fields = record<SmoothTransitionModel>({
  kind: oneOf('smoothTransition'),
  p: optional(integer(0, MAX_ORDER), 1),
  q: optional(integer(0, MAX_ORDER), 1),
  regimes: optional(oneOf(2, 1), 2),
  transition: optional(oneOf(...TRANSITIONS), 'logistic'),
  variable: optional(either<[Variable, Variable[]]>(variableSchema, list(variableSchema, 1, 20)), { lag: 1 }),
  sieve: optional(oneOf('separable', 'local'), 'separable'),
  grid: optional(list(integer(1, MAX_GRID), 2, 2) as Schema<Range>, [30, 30]),
  locationRange: optional(ascending(finite, 2, 2) as Schema<Range>),
  scaleRange: optional(ascending(positive, 2, 2) as Schema<Range>),
  sieveLags: optional(integer(1, MAX_REACH)),
  sieveLevels: optional(ascending(fraction, 2, 50)),
  bandwidth: optional(positive),
  recursion: recursionOption,
});

export const smoothTransitionOptions = refined(fields, ({ bandwidth, sieve }, path) => {
  if (bandwidth === undefined || sieve === 'local') return;
  throw new QuantailError(
    'INVALID_OPTION',
    `${path}.bandwidth belongs to the local sieve, so it needs sieve: 'local'.`,
  );
});

export function candidatesOf({ variable, regimes }: SmoothTransitionModel): Variable[] {
  return [variable].flat().slice(0, regimes === 1 ? 1 : undefined);
}

export function sieveLagsOf({ sieveLags }: SmoothTransitionModel, n: number): number {
  return sieveLags ?? Math.min(MAX_REACH, Math.ceil(2.5 * pow(n, 0.25)));
}

/** The first day on which the sieve and every candidate variable are defined. */
export function firstDayOf(model: SmoothTransitionModel, n: number): number {
  return Math.max(sieveLagsOf(model, n), model.q, ...candidatesOf(model).map(reachOf));
}
