// The part of a comparison that any thread can do: a group of models is backtested, scored, and asked for its longer
// forecast. A task and its outcome are plain data.

import type { Backtest } from '../backtest/backtest.js';
import { type Ahead, forecastAhead } from '../backtest/compare.js';
import { type FieldRun, runGroup } from '../backtest/field-runs.js';
import { type Failed, failure } from '../batch/failure.js';
import { QuantailError } from '../errors.js';
import { makeEveryModelKnown } from '../verbs/catalogue.js';

export interface Task {
  group: FieldRun[];
  returns: Float64Array;
  horizon: number;
  seed: number;
}

export type Contender = { backtest: Backtest; ahead: Ahead } | Failed;

/** `tell` is told what share of the task is done. */
export function contendersOf({ group, returns, horizon, seed }: Task, tell: (share: number) => void): Contender[] {
  makeEveryModelKnown();
  return runGroup(group, returns, (done, total) => tell(done / total)).map((outcome) =>
    outcome instanceof QuantailError
      ? failure(outcome)
      : { backtest: outcome, ahead: forecastAhead(outcome, horizon, seed) },
  );
}
