// Backtests of several models on the same days, without those that cannot run.

import { isRefusal, QuantailError } from '../errors.js';
import { type Exogenous, usesExogenous } from '../estimation/exogenous.js';
import { type Returns, returnsIn } from '../estimation/series.js';
import { optionsWith } from '../estimation/whole-series.js';
import { list } from '../schema.js';
import { engineOf, type Model, modelSchema } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import { type Backtest, type BacktestOptions, backtestOptions, firstDay } from './backtest.js';
import { type FieldRun, groupsOf, runGroup } from './field-runs.js';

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
}

/** The backtests to run, on the same days. */
export interface FieldPlan {
  models: Model[];
  returns: Float64Array;
  /** In the groups that take their steps together. */
  groups: FieldRun[][];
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
  return { models: checked, returns: series, groups: groupsOf(runs), refusals };
}

/** From the outcome of each run, group by group. If no model could run, the first refusal is thrown. */
export function fieldOf(
  { models, groups, refusals: earlier }: FieldPlan,
  outcomes: readonly (Backtest | QuantailError)[],
): Field {
  const all = new Map([...earlier, ...groups.flat().map(({ index }, k) => [index, outcomes[k]] as const)]);
  const field: Field = { backtests: [], leftOut: [] };
  models.forEach((model, index) => {
    const outcome = all.get(index) as Backtest | QuantailError;
    if (outcome instanceof QuantailError)
      field.leftOut.push({ index, name: describeModel(model), reason: outcome.message });
    else field.backtests.push(outcome);
  });
  if (field.backtests.length === 0) throw all.get(0);
  return field;
}

/** Progress counts the days of all the models, and names those in hand. */
export function backtestEach(
  models: readonly Model[],
  returns: Returns,
  given: BacktestOptions,
  onModels?: (models: Model[]) => void,
): Field {
  const plan = planField(models, returns, given);
  const count = plan.groups.flat().length;
  const outcomes: (Backtest | QuantailError)[] = [];
  for (const group of plan.groups) {
    onModels?.(group.map(({ model }) => model));
    const onDay = (done: number, total: number): void => {
      for (let k = group.length - 1; k >= 0; k--)
        given.onProgress?.(outcomes.length * total + group.length * done - k, count * total);
    };
    outcomes.push(...runGroup(group, plan.returns, onDay));
  }
  return fieldOf(plan, outcomes);
}
