// What a fit and a forecast look like. All of it is plain data, in the caller's units.

import type { Warning } from '../errors.js';
import type { TestResult } from '../numeric/hypothesis.js';
import type { Law } from '../numeric/laws.js';
import type { ParetoTail } from '../numeric/pareto.js';
import type { Variable } from '../estimation/regimes/transition.js';

export type Params = Record<string, number>;

export interface Estimates {
  params: Params;
  /** Null without inference. One entry is null if its parameter is held or unidentified; a warning says which. */
  stdErrors: Record<string, number | null> | null;
  /** Rows and columns follow the order of `params`. */
  covariance: number[][] | null;
}

/** The fitted volatility process. */
export interface Volatility extends Estimates {
  /** The mean criterion that the fit minimised. */
  objective: number;
  /** The conditional scale of each return. */
  sigma: Float64Array;
  /** (return - mean) / sigma. */
  residuals: Float64Array;
  /** The conditional mean of each return, for a model that has one. */
  mean?: Float64Array;
  logLikelihood?: number;
  aic?: number;
  bic?: number;
  /** The top Lyapunov exponent: below 0 the process is strictly stationary. Null if it is minus infinity. */
  lyapunov?: number | null;
  lyapunovStdError?: number | null;
  /** The exponent over the standard error that it has when it is 0. */
  lyapunovStatistic?: number | null;
  /** `zeroDrift`: the factor by which the unconditional variance grows each day. */
  varianceGrowth?: number;
  /** `smoothTransition`: the first stage's weight of regime I on each day. */
  regimeWeights?: Float64Array;
  /** `locationScale`: the mean daily growth of the variance, which must be below 1 for the returns to have one. */
  momentCondition?: { value: number; stdError: number; holds: boolean };
}

/** The fit at one quantile level. */
export interface Level extends Estimates {
  tau: number;
  /** The mean check loss of the returns. Null only if no day has a quantile. */
  loss: number | null;
  /** `quantiles[t]` is the quantile of `returns[t]` given the returns before it. */
  quantiles: Float64Array;
  /** The tau-quantile of the residuals or of their fitted law. */
  innovationQuantile?: number;
  /** With `'evt'` innovations, beyond the 10% level: the law of the residuals' tail. */
  pareto?: ParetoTail;
  /** `combine`: the weight of each model. */
  weights?: number[];
  /** `hybrid`: the mean check loss of the regression that it solves. */
  weightedLoss?: number;
  /** `locationScale`: the parameters that these data do not determine. */
  unidentified?: string[];
  /** `caviar`, with inference: the in-sample dynamic quantile test. */
  dynamicQuantile?: TestResult;
  /** `smoothTransition`: the coefficients over the innovations' quantile, which estimate those of sigma. Null if that quantile is 0 or on the wrong side. */
  globalParams?: Params | null;
  /** `smoothTransition`: the weight of regime I on each day. */
  regimeWeights?: Float64Array;
  /** `smoothTransition`: `losses[i][j]` is the loss at `locations[i]` and `scales[j]`. */
  surface?: { locations: number[]; scales: number[]; losses: number[][] };
  /** `smoothTransition`, with inference: for each coefficient, a test that both regimes share it. */
  regimeTests?: Record<string, TestResult>;
}

/** Where simulated innovations come from: the fitted law, or else the residuals of the estimation sample. */
export interface InnovationSource {
  residuals?: Float64Array;
  law?: Law;
  /** Those of a blend's models. */
  members?: InnovationSource[];
}

export interface FitState extends InnovationSource {
  filter: unknown;
  /** The size of the largest return so far. */
  largest: number;
}

export interface FitOf<M> {
  model: M;
  /** How many returns the fit has seen, those of updates included. */
  n: number;
  /** The index of the return at which the series here begin: 0, except after `update`. */
  offset: number;
  converged: boolean;
  warnings: Warning[];
  volatility?: Volatility;
  levels: Level[];
  /** `smoothTransition`: each transition variable that was tried, with its mean loss over the levels. */
  variables?: { variable: Variable; loss: number; chosen: boolean }[];
  /** Private: what `forecast` and `update` carry on from. */
  state: FitState;
}

export interface ForecastLevel {
  tau: number;
  /** A return, so normally negative for tau below 0.5. */
  quantile: number;
  /** The mean return beyond the quantile. */
  expectedShortfall: number;
}

export interface Forecast {
  /** The number of days whose summed return `levels` describes. */
  horizon: number;
  levels: ForecastLevel[];
  /** Tomorrow's conditional scale. */
  sigma?: number;
  /** The expected square of sigma on each day of the horizon, tomorrow first. */
  variances?: number[];
  warnings: Warning[];
}
