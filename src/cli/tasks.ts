// The work that a command may hand to another thread. Arguments and results are plain data.

import type { Backtest } from '../backtest/backtest.js';
import { type Ahead, forecastAhead } from '../backtest/compare.js';
import { type FieldRun, runGroup } from '../backtest/field-runs.js';
import { type Failed, failure } from '../batch/failure.js';
import { QuantailError } from '../errors.js';
import type { Positions } from '../portfolio/holdings.js';
import type { PriceTable } from '../portfolio/types.js';
import { type BookFigures, type BookOptions, figuresOf } from '../report/book-runs.js';

/** Is told what share of a task is done. */
export type Tell = (share: number) => void;

export type Contender = { backtest: Backtest; ahead: Ahead } | Failed;

function contenders(
  given: { group: FieldRun[]; returns: Float64Array; horizon: number; seed: number },
  tell: Tell,
): Contender[] {
  return runGroup(given.group, given.returns, (done, total) => tell(done / total)).map((outcome) =>
    outcome instanceof QuantailError
      ? failure(outcome)
      : { backtest: outcome, ahead: forecastAhead(outcome, given.horizon, given.seed) },
  );
}

const figures = (given: { table: PriceTable; positions: Positions; options: BookOptions }): BookFigures =>
  figuresOf(given.table, given.positions, given.options);

export const TASKS = { contenders, figures };

export type TaskName = keyof typeof TASKS;
export type Given<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type Outcome<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;
