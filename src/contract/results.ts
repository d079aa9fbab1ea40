// What a fit and a forecast look like. All of it is plain data, in the caller's units.

import type { Warning } from '../errors.js';
import type { Law } from '../numeric/laws.js';
import type { ParetoTail } from '../numeric/pareto.js';

/** A model's parameters, by name. */
export type Params = Record<string, number>;

/** Null is an open end: the data set no limit on that side. */
export type Interval = [lower: number | null, upper: number | null];

export type Intervals = Record<string, Interval>;

/** Estimated parameters, and how uncertain they are. */
export interface Estimates {
  params: Params;
  /** Null without inference. One entry is null if its parameter is held or unidentified; a warning says which. */
  stdErrors: Record<string, number | null> | null;
  /** Rows and columns follow the order of `params`. */
  covariance: number[][] | null;
  /** If the fit was asked for them. */
  intervals?: Intervals;
}

/** What every fitted volatility process has. */
export interface CoreVolatility extends Estimates {
  /** The mean criterion that the fit minimised. */
  objective: number;
  /** The conditional scale of each return. */
  sigma: Float64Array;
  /** (return - mean) / sigma. */
  residuals: Float64Array;
}

export interface MeanFields {
  /** The conditional mean of each return, for a model that has one. */
  mean?: Float64Array;
}

export interface LikelihoodFields {
  logLikelihood: number;
  aic: number;
  bic: number;
}

export interface LyapunovFields {
  /** The top Lyapunov exponent: below 0 the process is strictly stationary. Null if it is minus infinity. */
  lyapunov: number | null;
  lyapunovStdError: number | null;
  /** The exponent over the standard error that it has when it is 0. */
  lyapunovStatistic: number | null;
}

/** A volatility as shared code sees it: with the fields that several models have. */
export type AnyVolatility = CoreVolatility & MeanFields & Partial<LikelihoodFields & LyapunovFields>;

/** What the fit at every quantile level has. */
export interface CoreLevel extends Estimates {
  tau: number;
  /** The mean check loss of the returns. Null only if no day has a quantile. */
  loss: number | null;
  /** `quantiles[t]` is the quantile of `returns[t]` given the returns before it. */
  quantiles: Float64Array;
}

export interface InnovationFields {
  /** The tau-quantile of the residuals or of their fitted law. */
  innovationQuantile: number;
  /** With `'evt'` innovations, beyond the 10% level: the law of the residuals' tail. */
  pareto?: ParetoTail;
}

/** A level as shared code sees it. */
export type AnyLevel = CoreLevel & Partial<InnovationFields>;

/** What a model's results hold beyond the core. A model extends this in its own folder. */
export interface ResultTypes {
  fit: object;
  /** Undefined for a model without a volatility. */
  volatility: object | undefined;
  level: object;
  /** The names that an editor offers in `params`. */
  volatilityParams: string;
  levelParams: string;
}

/** Where simulated innovations come from: the fitted law, or else the residuals of the estimation sample. */
export interface InnovationSource {
  residuals?: Float64Array;
  law?: Law;
  /** Those of a blend's models. */
  members?: InnovationSource[];
}

/** What is remembered of the returns, to tell a forecast that one shock has distorted. */
export interface ShockWatch {
  count: number;
  /** Running means of the returns' sizes, slow and fast, with shocks capped. */
  usual: number;
  recent: number;
  /** How many of the last returns are 0. */
  flat?: number;
  shock?: { index: number; value: number; ratio: number };
}

export interface FitState extends InnovationSource {
  filter: unknown;
  /** The size of the largest return so far. */
  largest: number;
  /** Absent from fits that version 0.1 saved. */
  watch?: ShockWatch;
  /** If dates were given. */
  last?: LastBar;
}

/** A fit's last return, with its time and the usual time between returns, in milliseconds. */
export interface LastBar {
  time: number;
  value: number;
  step: number;
}

/** One slot of the calendar. */
export interface SlotScale {
  /** In words, such as "after a weekend", "on a report day" or "at 14:00". */
  slot: string;
  /** How large its returns are, where those of a usual period are 1. */
  scale: number;
  /** How many of the returns fall in it. */
  n: number;
}

/** A backtest's one-period forecasts in one slot, and their hits. */
export interface SlotHits {
  slot: string;
  /** Whether its periods follow a closure or surround an event. */
  isMarked: boolean;
  n: number;
  hits: number;
}

/** A period that a forecast covers. */
export interface ComingPeriod {
  date: string;
  /** Null for an ordinary day. */
  slot: string | null;
  /** Whether it follows a closure or surrounds an event. */
  isMarked: boolean;
  scale: number;
  /** Its standard deviation over that of the average period. Divide by it before you annualise. */
  toAverage: number;
  /** Whether its date was inferred from the last weeks, and not given. */
  isAssumed: boolean;
}

/** What every fit has, apart from its volatility and levels. */
export interface CoreFit<M> {
  model: M;
  /** How many returns the fit has seen, those of updates included. */
  n: number;
  /** The index of the return at which the series here begin: 0, except after `update`. */
  offset: number;
  converged: boolean;
  warnings: Warning[];
  /** That of the `intervals`, if there are any. */
  confidence?: number;
  /** Private: what `forecast` and `update` carry on from. */
  /** Where a model used the calendar: the scale of each return, and each slot's latest scale. */
  scales?: Float64Array;
  pattern?: SlotScale[];
  state: FitState;
}

/** The parts of a fit that its model fills in. */
export type Described<R extends ResultTypes> = R['fit'] &
  Pick<CoreFit<unknown>, 'scales' | 'pattern'> & {
    volatility?: AnyVolatility & R['volatility'];
    levels: (AnyLevel & R['level'])[];
  };

/** A fit as its own model sees it. */
export type FitOf<M, R extends ResultTypes> = CoreFit<M> & Described<R>;

/** A model's specification, as shared code sees it. */
export interface AnyModel {
  kind: string;
}

export interface AnyFit extends CoreFit<AnyModel> {
  volatility?: AnyVolatility;
  levels: AnyLevel[];
}

/** A forecast at one level. The quantile is a return, so the VaR of a long position is its negative. */
export interface ForecastLevel {
  tau: number;
  /** A return, so normally negative for tau below 0.5. */
  quantile: number;
  /** The mean return beyond the quantile. */
  expectedShortfall: number;
}

/** What `forecast` gives. Its figures are in the units of the returns. */
export interface Forecast {
  /** The number of days whose summed return `levels` describes. */
  horizon: number;
  levels: ForecastLevel[];
  /** Tomorrow's conditional scale. */
  sigma?: number;
  /** Of tomorrow's return, whatever the horizon. A blend's is the weighted mean of its models'. */
  standardDeviation?: number;
  /**
   * The expected square of sigma on each day of the horizon, tomorrow first. For a power GARCH it is exact if `delta` is
   * 2 and the distribution is not skewed.
   */
  variances?: number[];
  /** Where the calendar tells them apart: the periods of the horizon. */
  periods?: ComingPeriod[];
  warnings: Warning[];
}
