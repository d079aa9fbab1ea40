// What a model must supply to work with every verb.

import type { Warning } from '../errors.js';
import type { Vector } from '../kernel/memory.js';
import type { Law } from '../numeric/laws.js';
import type { Random } from '../numeric/random.js';
import type { Fields, Schema } from '../schema.js';
import type { Presentation } from './presentation.js';
import type {
  AnyLevel,
  AnyModel,
  AnyVolatility,
  ComingPeriod,
  Described,
  InnovationSource,
  Interval,
  Params,
  ResultTypes,
} from './results.js';

export type InferenceMethod = 'sandwich' | 'hessian' | 'outerProduct' | 'bootstrap';

/** Other series than the returns. Each value is known at the same time as the return of the same index. */
export interface Inputs {
  /** The one that a model uses without naming it. */
  exogenous?: Float64Array;
  /** Those that it names. */
  regressors?: Record<string, Float64Array>;
  /** Each day's true range, in the units of the returns. One that is no more than its return's size is not known. */
  ranges?: Float64Array;
  /** Each return's date or time, in milliseconds; and those of scheduled events, which are known in advance. */
  times?: Float64Array;
  events?: readonly number[];
}

/** Their values on one day, with 0 for a series that there is not. */
export interface Day {
  exogenous: number;
  regressors: Readonly<Record<string, number>>;
  range: number;
  time: number;
}

/** A whole series, of which an estimator is asked for one window after another. */
export interface Problem extends Inputs {
  returns: Float64Array;
  /** A typical size of the first returns. Estimators work on returns / scale. */
  scale: number;
  tau: readonly number[];
  maxIterations: number;
  /** Whether the returns have already been divided by the calendar's scales. */
  isAdjusted?: boolean;
  /** Work that several estimators on this problem can share. */
  shared: Map<string, object>;
}

export interface Estimate<S> {
  /** The parameters, and the recursion's values at the end of the window. The caller owns it. */
  state: S;
  converged: boolean;
}

export interface ReportRequest {
  /** False skips standard errors. */
  inference: InferenceMethod | false;
  /** Of the intervals, if they are wanted. A part that the estimator leaves without them gets Wald's. */
  confidence?: number;
  /** For the bootstrap. */
  seed: number;
  replications: number;
  /** The estimator adds its own. */
  warnings: Warning[];
}

export type Report<R extends ResultTypes = ResultTypes> = Described<R> & {
  /** The innovations' law, if one was fitted. */
  law?: Law;
  members?: InnovationSource[];
};

/**
 * Lives in a kernel scope, and starts each estimate from what it learnt in the last. What `estimate`
 * allocates lasts until the next one.
 */
export interface Estimator<S, R extends ResultTypes = ResultTypes> {
  /** Fits `returns[from]` to `returns[to - 1]`, touched by nothing later. Windows only move forward. */
  estimate(from: number, to: number): Estimate<S>;
  /** Describes the last estimate. */
  report(request: ReportRequest): Report<R>;
}

/** The next day, level by level. */
export interface Prediction {
  quantiles: number[];
  shortfalls: number[];
  mean?: number;
  sigma?: number;
  variances?: number[];
}

export interface HorizonRequest {
  tau: readonly number[];
  horizon: number;
  paths: number;
  seed: number;
  /** From tomorrow on. */
  future?: Inputs;
  /** What each coming day's return is multiplied by, where a calendar makes some days larger than others. */
  scales?: readonly number[];
  /** Is given each day's return, where those are wanted besides the sums. */
  keep?: (path: number, day: number, value: number) => void;
}

export interface SimulatedPaths {
  /** Each path's summed return. */
  totals: Float64Array;
  /** The mean square of sigma on each day. */
  variances?: number[];
}

/** A path on which each return is mean + sigma times an innovation. */
export interface Walker {
  mean(): number;
  sigma(): number;
  advance(value: number, day: Day): void;
  /** Starts a simulation as if the other series had always had their first values. */
  begin?(day: Day): void;
  /** For a model that gives its other series a law: their values on the coming day, if this is its return. */
  draw?(value: number, random: Random): Day;
  /** The same walk for many paths at once; see `pathsInBatches`. */
  run?(draws: Vector, totals: Vector, squares: Vector): void;
  /** The expected square of sigma on each coming day, where that has a closed form. It ends the walk. */
  expectedVariances?(source: InnovationSource, horizon: number): number[] | undefined;
}

/** Readers of those of a part's fields that shared code does not know. */
type OwnFields<Own, Shared> = Fields<Omit<Own, keyof Shared>>;

/** M is the model's specification. S is its state: plain data in the caller's units. R describes its results. */
export interface Engine<M extends AnyModel = AnyModel, S = unknown, R extends ResultTypes = ResultTypes> {
  kind: M['kind'];
  options: Schema<M>;
  state: Schema<S>;
  /** The model's own result fields, as a saved fit holds them. */
  saved?: {
    fit?: Fields<R['fit']>;
    volatility?: OwnFields<NonNullable<R['volatility']>, AnyVolatility>;
    level?: OwnFields<R['level'], AnyLevel>;
  };
  /** Those of them that have a value for each day of the fitted sample, and so do not outlast an update. */
  dailyFields?: readonly string[];
  presentation?: Presentation<M, R>;
  /** For a model whose Lyapunov exponent is no test of stationarity: what to tell the caller. */
  neverStationary?: string;
  /** The kinds of standard error that the model offers, the default first. */
  inference: readonly InferenceMethod[];
  /** For a model whose default depends on its options. */
  defaultInference?(model: M): InferenceMethod;
  /** The values that a parameter of the volatility, or at a level, can take: just one if it is held. Default: any. */
  bounds?(name: string, model: M, level?: AnyLevel): Interval;
  minimumLength(model: M): number;
  /** For a model with a lower limit than the library's. */
  maximumLength?(model: M): number;
  /** The most returns that it looks at, however long the window. */
  longestMemory?(model: M): number;
  /** Whether it uses a series that it does not name. */
  needsExogenous?(model: M): boolean;
  /** The series that it names. */
  regressors?(model: M): readonly string[];
  /** Those of them that must not be negative, and what to tell a caller whose series is. */
  nonNegative?(model: M): { names: readonly string[]; reason: string };
  /** The part of the model whose series a path needs future values of, if any. Default: all of it. */
  driven?(model: M): M | undefined;
  /** Whether `ranges` can change its forecasts. */
  usesRanges?(model: M): boolean;
  /** Whether dates and events can. */
  usesCalendar?(model: M): boolean;
  /** For a model around one other, whose estimates, tests and own fields are that one's. Its state has the other's as `filter`. */
  wrapped?(model: M): AnyModel;
  /** For a blend: the models that it opens with `openShared`. */
  members?(model: M): readonly AnyModel[];
  /** A name, for a specification that is too long to spell out. */
  label?(model: M): string | undefined;
  open(model: M, problem: Problem): Estimator<S, R>;
  /** Tells the state the times of its next periods, and more events: for a forecast, or for an update by those periods. */
  schedule?(state: S, inputs: Inputs, isUpdate: boolean): void;
  /** The next periods, where the calendar tells them apart. */
  coming?(state: S, horizon: number): ComingPeriod[] | undefined;
  /** Moves the state on by one return. */
  advance(state: S, value: number, day: Day): void;
  predict(state: S, tau: readonly number[]): Prediction;
  /** Those about the last of `n` returns, which come and go as the state moves on. */
  forecastWarnings?(state: S, n: number): Warning[];
  /** The next return's standard deviation, where it is not sigma times that of the innovations. */
  deviation?(state: S, source: InnovationSource, tau: readonly number[]): number | undefined;
  /** The weight of each lag in the volatility's expected recursion. Their sum is the persistence. */
  persistence?(state: S, source: InnovationSource): number[];
  /** Carries on from the state, which it changes. Absent if the model defines no path. */
  walker?(state: S): Walker;
  /** For a model whose paths are not those of a walker. */
  paths?(state: S, source: InnovationSource, request: HorizonRequest): SimulatedPaths;
  /** For a model whose forecast over several days is not that of its paths. */
  ahead?(state: S, source: InnovationSource, request: HorizonRequest): Prediction;
  /** False if `ahead` is a formula, which draws no paths and needs no innovations. Default true. */
  simulates?(model: M): boolean;
  /** Starts a path from given parameters. */
  simulator?(model: M, params: Params): Walker;
}

/** -1 for a level in the lower tail, the median included, and 1 for the upper. */
export function sideOf(tau: number): 1 | -1 {
  return tau > 0.5 ? 1 : -1;
}

/** Whether a return passed its quantile. One that equals it did not. */
export function isHit(value: number, quantile: number, tau: number): boolean {
  return sideOf(tau) * (value - quantile) > 0;
}
