// Runs the backtests of a comparison. Blends that have a member in common take their steps together, so that it is fitted once.

import { isRefusal, type QuantailError } from '../errors.js';
import { sharingKeyOf } from '../estimation/shared.js';
import { scope } from '../kernel/memory.js';
import { engineOf, type Model } from '../verbs/catalogue.js';
import { type Backtest, type BacktestOptions, openBacktest } from './backtest.js';

export interface FieldRun {
  model: Model;
  /** Its place in the list of models. */
  index: number;
  options: BacktestOptions;
}

const membersOf = ({ model }: FieldRun): string[] =>
  (engineOf(model).members?.(model) ?? []).flatMap((member) => sharingKeyOf(member) ?? []);

export function groupsOf(runs: readonly FieldRun[]): FieldRun[][] {
  const groups: FieldRun[][] = [];
  for (const run of runs) {
    const own = membersOf(run);
    const group = groups.find((others) => others.flatMap(membersOf).some((member) => own.includes(member)));
    if (group) group.push(run);
    else groups.push([run]);
  }
  return groups;
}

function unlessRefused<T>(work: () => T): T | QuantailError {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return error;
  }
}

/** Gives each run's backtest, or why it was refused. `onDay` is told how many days the group has done, and of how many. */
export function runGroup(
  group: readonly FieldRun[],
  returns: Float64Array,
  onDay: (done: number, total: number) => void,
): (Backtest | QuantailError)[] {
  const shared = new Map<string, object>();
  const ended = scope(() => {
    const runs = group.map(({ model, options }) =>
      unlessRefused(() => openBacktest(model, returns, options, { shared })),
    );
    const days = Math.max(-1, ...runs.map((run) => ('roll' in run ? run.roll.days : -1)));
    let day = 0;
    const step = (): void =>
      runs.forEach((run, k) => 'roll' in run && (runs[k] = unlessRefused(() => run.roll.step(day)) ?? run));
    for (; day <= days; day++) {
      scope(step);
      if (day < days) onDay(day + 1, days);
    }
    return runs;
  });
  return ended.map((run) => ('roll' in run ? unlessRefused(() => run.scored(run.finish()[0])) : run));
}
