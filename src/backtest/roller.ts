import type { Engine, Estimator, Prediction, Problem } from '../contract/engine.js';
import type { AnyModel } from '../contract/results.js';
import { type ErrorCode, isRefusal, QuantailError } from '../errors.js';
import { checkVaries } from '../estimation/input.js';
import { predict } from '../estimation/prediction.js';
import { scope } from '../kernel/memory.js';

/** A window whose fit was not used. */
export interface Failure {
  /** The index of the return that it was to forecast; the window ends just before. */
  index: number;
  code: ErrorCode | 'NOT_CONVERGED';
  message: string;
}

/** A forecast this many times the largest return so far comes from a degenerate fit. */
const ABSURD = 100;

/** A model's state as it moves through a series. After its first fit, nothing in the data can stop it. */
export class Roller {
  readonly failures: Failure[] = [];
  private readonly engine: Engine;
  private readonly problem: Problem;
  private readonly estimator: Estimator<unknown>;
  private state: unknown;
  private last: Prediction | undefined;
  private everConverged = false;

  constructor(engine: Engine, model: AnyModel, problem: Problem) {
    this.engine = engine;
    this.problem = problem;
    this.estimator = engine.open(model, problem);
  }

  /**
   * The forecast for day `to`. If a refit that is due fails, the last good parameters run on. If those
   * break down, the model is refitted at once, and failing that the last forecast is repeated.
   */
  forecast(from: number, to: number, due: boolean): Prediction {
    const refit = (): Prediction | undefined => this.attempt(to, () => this.refit(from, to));
    const runOn = (): Prediction | undefined => this.attempt(to, () => this.predict(this.state, to));
    this.last = (due ? (refit() ?? runOn()) : (runOn() ?? refit())) ?? this.last;
    return this.last as Prediction;
  }

  observe(t: number): void {
    this.engine.advance(
      this.state,
      this.problem.returns[t],
      this.problem.exogenous?.[t] ?? 0,
      this.problem.ranges?.[t],
    );
  }

  private attempt(index: number, action: () => Prediction | undefined): Prediction | undefined {
    try {
      return action();
    } catch (error) {
      if (!isRefusal(error) || !this.last) throw error;
      if (this.failures.at(-1)?.index !== index)
        this.failures.push({ index, code: error.code, message: error.message });
      return undefined;
    }
  }

  private refit(from: number, to: number): Prediction | undefined {
    checkVaries(this.problem.returns, from, to);
    const { state, converged } = scope(() => this.estimator.estimate(from, to));
    const prediction = this.predict(state, to);
    if (converged) this.everConverged = true;
    else
      this.failures.push({ index: to, code: 'NOT_CONVERGED', message: 'The optimiser stopped short of an optimum.' });
    if (!converged && this.everConverged) return undefined;
    this.state = state;
    return prediction;
  }

  private predict(state: unknown, day: number): Prediction {
    const { returns, tau } = this.problem;
    const prediction = predict(this.engine, state, tau);
    let size = 0;
    for (const quantile of prediction.quantiles) size = Math.max(size, Math.abs(quantile));
    for (let t = day - 1; t >= 0; t--) if (ABSURD * Math.abs(returns[t]) >= size) return prediction;
    throw new QuantailError(
      'NUMERICAL_FAILURE',
      `The model broke down: it forecasts over ${ABSURD} times the largest return so far.`,
    );
  }
}
