// One estimator for all who fit the same model to the same problem, as two blends do with a member that they share.

import { engineOf } from '../contract/catalogue.js';
import type { Estimate, Estimator, Problem, Report, ReportRequest } from '../contract/engine.js';
import type { AnyModel } from '../contract/results.js';
import { usesExogenous } from './exogenous.js';
import { copyState } from './horizon.js';

/** Those who share it must ask for each window within one kernel scope. */
class SharedEstimator implements Estimator<unknown> {
  users = 0;
  private readonly own: Estimator<unknown>;
  private last: Estimate<unknown> | undefined;
  private lastEnd = -1;
  /** How many have yet to take the last estimate. Each owns its state, so all but the last get a copy. */
  private waiting = 0;

  constructor(own: Estimator<unknown>) {
    this.own = own;
  }

  estimate(from: number, to: number): Estimate<unknown> {
    if (!this.last || to !== this.lastEnd || this.waiting === 0) {
      this.last = this.own.estimate(from, to);
      this.lastEnd = to;
      this.waiting = this.users;
    }
    if (--this.waiting === 0) return this.last;
    return { state: copyState(this.last.state), converged: this.last.converged };
  }

  report(request: ReportRequest): Report {
    return this.own.report(request);
  }
}

/** What tells a model apart from the others on a problem. Undefined if it uses other series or dates, in which its users may differ. */
export function sharingKeyOf(model: AnyModel): string | undefined {
  const engine = engineOf(model);
  return usesExogenous(engine, model) || engine.usesCalendar?.(model) ? undefined : JSON.stringify(model);
}

export function openShared(model: AnyModel, problem: Problem): Estimator<unknown> {
  const key = sharingKeyOf(model);
  if (key === undefined) return engineOf(model).open(model, problem);
  const known = problem.shared.get(key);
  const estimator =
    known instanceof SharedEstimator ? known : new SharedEstimator(engineOf(model).open(model, problem));
  problem.shared.set(key, estimator);
  estimator.users++;
  return estimator;
}
