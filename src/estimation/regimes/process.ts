// The two-regime volatility process, one day at a time:
//
//   sigma_t  = G_t sigmaI_t + (1 - G_t) sigmaII_t
//   sigmaR_t = beta0 + sum_i beta_i past_{t-i} + sum_j gamma_j |y_{t-j}|
//
// In the separable form each regime's past is its own sigmaR; otherwise both share the mixed sigma.
// The quadratic model has the squares of sigma and y throughout.

import type { Walker } from '../../contract/engine.js';
import type { Params } from '../../contract/results.js';
import { type Switch, type Transition, TRANSITIONS } from '../../kernel/regimes.js';
import { filled, sum } from '../../numeric/linear.js';
import { boolean, finite, list, nonNegative, oneOf, optional, positive, record } from '../../schema.js';
import { numbered } from '../arma.js';
import { readParams } from '../estimates.js';
import { NORMAL_MEAN_SIZE, remember } from '../process.js';
import {
  advanceHistory,
  type History,
  historyOf,
  historySchema,
  nextVariable,
  switchSchema,
  type Variable,
  weightAt,
} from './transition.js';

export type Recursion = 'separable' | 'nonSeparable';

export const recursionOption = optional(oneOf('separable', 'nonSeparable'));

export interface RegimeShape {
  p: number;
  q: number;
  regimes: 1 | 2;
  transition: Transition;
  /** Default `'separable'`. */
  recursion?: Recursion;
  /** The power of sigma and |y|. Default 1. */
  delta?: 1 | 2;
}

export interface Regime {
  /** beta0, the betas, then the gammas. */
  coefficients: number[];
  past: number[];
}

export interface RegimeProcess {
  transition: Transition;
  at: Switch;
  separable: boolean;
  squared?: boolean;
  regimes: Regime[];
  history: History;
}

export const regimeProcessSchema = record<RegimeProcess>({
  transition: oneOf(...TRANSITIONS),
  at: switchSchema,
  separable: boolean,
  squared: optional(boolean),
  regimes: list(record<Regime>({ coefficients: list(finite), past: list(finite) }), 1, 2),
  history: historySchema,
});

/** The parameters of two regimes of orders 1, 1. */
export type RegimeName = `${'beta0' | 'beta1' | 'gamma1'}${'I' | 'II'}` | 'location' | 'scale';

/** Names for each regime in turn, and then those of the transition. */
export function regimeNames(names: readonly string[], { regimes, transition }: RegimeShape): string[] {
  if (regimes === 1) return [...names];
  return [
    ...['I', 'II'].flatMap((suffix) => names.map((name) => name + suffix)),
    'location',
    ...(transition === 'threshold' ? [] : ['scale']),
  ];
}

export function coefficientNames({ p, q }: RegimeShape): string[] {
  return ['beta0', ...numbered('beta', p), ...numbered('gamma', q)];
}

/** The mean of |innovation|^delta under the normal law. */
export function meanNewsOf({ delta }: RegimeShape): number {
  return delta === 2 ? 1 : NORMAL_MEAN_SIZE;
}

/** coefficients'(1, past, |returns|). */
export function regimeValue(
  coefficients: readonly number[],
  past: readonly number[],
  returns: readonly number[],
): number {
  let value = coefficients[0];
  for (let j = 1; j < coefficients.length; j++) {
    value += coefficients[j] * (j <= past.length ? past[j - 1] : Math.abs(returns[j - 1 - past.length]));
  }
  return value;
}

/** Mixes one value for each regime at the next day's weight. */
export function mix(values: readonly number[], transition: Transition, at: Switch, history: History): number {
  if (values.length === 1) return values[0];
  const weight = weightAt(transition, at, nextVariable(history));
  return values[0] * weight + values[1] * (1 - weight);
}

export function regimeWalker({ transition, at, separable, squared, regimes, history }: RegimeProcess): Walker {
  const sigmas = (): number[] => {
    const news = squared ? history.returns.map((value) => value * value) : history.returns;
    return regimes.map(({ coefficients, past }) => regimeValue(coefficients, past, news));
  };
  return {
    mean: () => 0,
    sigma() {
      const value = mix(sigmas(), transition, at, history);
      return squared ? Math.sqrt(value) : value;
    },
    advance(value, { exogenous }) {
      const own = sigmas();
      const mixed = mix(own, transition, at, history);
      regimes.forEach(({ past }, r) => remember(past, separable ? own[r] : mixed));
      advanceHistory(history, value, exogenous);
    },
  };
}

/** A path that starts with each regime at its own long-run level, after returns of 0. */
export function simulateRegimes(shape: RegimeShape, variable: Variable, given: Params): Walker {
  const own = coefficientNames(shape);
  const names = regimeNames(own, shape);
  const params = readParams(given, names, (name) =>
    name === 'location' ? finite : /^(beta0|scale)/.test(name) ? positive : nonNegative,
  );
  const regimes = filled(shape.regimes).map((_, r) => {
    const coefficients = own.map((_, j) => params[names[r * own.length + j]]);
    const persistence =
      sum(coefficients.slice(1, 1 + shape.p)) + meanNewsOf(shape) * sum(coefficients.slice(1 + shape.p));
    return { coefficients, past: filled(shape.p, coefficients[0] / (persistence < 1 ? 1 - persistence : 1)) };
  });
  const at = { location: params.location ?? 0, scale: params.scale ?? 1 };
  return regimeWalker({
    transition: shape.transition,
    at,
    separable: shape.recursion !== 'nonSeparable',
    squared: shape.delta === 2,
    regimes,
    history: historyOf(variable, shape.q, new Float64Array(), undefined),
  });
}
