// Backtests of several models on the same days, without those that cannot run.

import { isRefusal, QuantailError } from '../errors.js';
import { type Exogenous, usesExogenous } from '../estimation/exogenous.js';
import { type Returns, returnsIn } from '../estimation/series.js';
import { optionsWith } from '../estimation/whole-series.js';
import { list } from '../schema.js';
import { engineOf, type Model, modelSchema } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import { backtest, type Backtest, type BacktestOptions, backtestOptions, firstDay } from './backtest.js';

export const MAX_MODELS = 100;

/** A model may take days from the others if it leaves them half, or this many. */
const AMPLE_DAYS = 500;

export interface LeftOut {
  /** Its place in the list of models. */
  index: number;
  name: string;
  reason: string;
}

export interface Field {
  /** In the order of the models. */
  backtests: Backtest[];
  leftOut: LeftOut[];
  /** Whether they were evaluated with the simulations and the seed of the comparison, which then need not do it again. */
  isScored?: boolean;
}

/** The backtests to run, on the same days. */
export interface FieldPlan {
  models: Model[];
  returns: Float64Array;
  runs: { model: Model; index: number; options: BacktestOptions }[];
  /** Why each model that has been left out could not run, by its place. */
  refusals: Map<number, QuantailError>;
}

export function planField(models: readonly Model[], returns: Returns, given: BacktestOptions): FieldPlan {
  const checked = list(modelSchema, 1, MAX_MODELS).read(models, 'models');
  const series = returnsIn(returns);
  const uses = (model: Model): boolean => usesExogenous(engineOf(model), model);
  const options = optionsWith(returns, given, checked.some(uses));
  const n = series.length;
  const { exogenous } = backtestOptions.read(options, 'options');
  const refusals = new Map<number, QuantailError>();
  const possible = checked.flatMap((model, index) => {
    try {
      return { model, index, first: firstDay(model, n, options) };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.set(index, error);
      return [];
    }
  });
  const most = n - Math.min(...possible.map(({ first }) => first));
  const kept = possible.filter(({ index, first }) => {
    if (n - first >= Math.min(AMPLE_DAYS, most / 2)) return true;
    const cause = `It needs ${first} returns to start, which would leave only ${n - first} of ${most} to compare on.`;
    refusals.set(index, new QuantailError('TOO_SHORT', cause));
    return false;
  });
  const start = Math.max(...kept.map(({ first }) => first));
  const runs = kept.map(({ model, index }) => {
    const own = uses(model) || !checked.some(uses) ? (exogenous as Exogenous) : undefined;
    return { model, index, options: { ...options, start, exogenous: own } };
  });
  return { models: checked, returns: series, runs, refusals };
}

/** From the outcome of each run. If no model could run, the first refusal is thrown. */
export function fieldOf(
  { models, runs, refusals: earlier }: FieldPlan,
  outcomes: readonly (Backtest | QuantailError)[],
): Field {
  const refusals = new Map(earlier);
  const backtests = outcomes.flatMap((outcome, k) => {
    if (outcome instanceof QuantailError) refusals.set(runs[k].index, outcome);
    return outcome instanceof QuantailError ? [] : outcome;
  });
  if (backtests.length === 0) throw refusals.get(0);
  const leftOut = models.flatMap((model, index) => {
    const reason = refusals.get(index)?.message;
    return reason ? { index, name: describeModel(model), reason } : [];
  });
  return { backtests, leftOut };
}

/** Progress counts the days of all the models, and names the one in hand. */
export function backtestEach(
  models: readonly Model[],
  returns: Returns,
  given: BacktestOptions,
  onModel?: (model: Model) => void,
): Field {
  const plan = planField(models, returns, given);
  const outcomes = plan.runs.map(({ model, options }, k) => {
    onModel?.(model);
    let isReporting = false;
    const onProgress = (done: number, total: number): void => {
      isReporting = true;
      given.onProgress?.(k * total + done, plan.runs.length * total);
      isReporting = false;
    };
    try {
      return backtest(model, plan.returns, { ...options, onProgress });
    } catch (error) {
      // What the caller's callback throws must end the run.
      if (!isRefusal(error) || isReporting) throw error;
      return error;
    }
  });
  return fieldOf(plan, outcomes);
}
