import type { Engine, Estimator, HorizonRequest, Prediction, Problem } from '../contract/engine.js';
import { innovationSourceOf } from '../contract/fit-access.js';
import type { AnyModel, ComingPeriod, InnovationSource } from '../contract/results.js';
import { type ErrorCode, isRefusal, QuantailError, type Warning } from '../errors.js';
import { deviationOf } from '../estimation/deviation.js';
import { dayOf } from '../estimation/exogenous.js';
import { predictAhead } from '../estimation/horizon.js';
import { checkVaries, dataWarnings } from '../estimation/input.js';
import { predict } from '../estimation/prediction.js';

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
  /** Set before the last refit, which then keeps what `deviation` and `warnings` need. */
  isEnding = false;
  private readonly failures: Failure[] = [];
  /** Those of them that spoil only a forecast of several days. */
  private readonly ofPaths = new Set<Failure | undefined>();
  /** Those of the last refit, if it was used. */
  private warnings: Warning[] = [];
  private source: InnovationSource | undefined;
  private readonly model: AnyModel;
  private readonly engine: Engine;
  private readonly problem: Problem;
  private readonly estimator: Estimator<unknown>;
  private state: unknown;
  private last: Prediction | undefined;
  private lastAhead: Prediction | undefined;
  private readonly looksAhead: boolean;
  private everConverged = false;

  constructor(engine: Engine, model: AnyModel, problem: Problem, looksAhead: boolean) {
    this.looksAhead = looksAhead;
    this.engine = engine;
    this.model = model;
    this.problem = problem;
    this.estimator = engine.open(model, problem);
  }

  /**
   * The forecast for day `to`. If a refit that is due fails, the last good parameters run on. If those
   * break down, the model is refitted at once, and failing that the last forecast is repeated. What a refit allocates
   * stays in the present scope.
   */
  forecast(from: number, to: number, due: boolean): Prediction {
    this.last = this.attempt(from, to, due) ?? this.attempt(from, to, !due) ?? this.last;
    return this.last as Prediction;
  }

  /** The forecast over several days from day `to` on, after `forecast`. If the paths break down, the last is repeated. */
  ahead(to: number, request: HorizonRequest): Prediction {
    try {
      return (this.lastAhead = predictAhead(this.engine, this.model, this.state, this.source ?? {}, request));
    } catch (error) {
      if (!this.lastAhead) throw error;
      this.ofPaths.add(this.record(error, to));
      return this.lastAhead;
    }
  }

  failuresOver(horizon: number): Failure[] {
    return this.failures.filter((failure) => horizon > 1 || !this.ofPaths.has(failure));
  }

  /** For the forecast of day `to`: those of the last refit, and of the state. */
  warningsAt(to: number): Warning[] {
    return [...this.warnings, ...(this.engine.forecastWarnings?.(this.state, to) ?? [])];
  }

  observe(t: number): void {
    this.engine.advance(this.state, this.problem.returns[t], dayOf(this.problem, t));
  }

  coming(horizon: number): ComingPeriod[] | undefined {
    return this.engine.coming?.(this.state, horizon);
  }

  /** The standard deviation of the next return, unless the last refit failed. */
  deviation(): number | undefined {
    const deviation = this.source && deviationOf(this.engine, this.state, this.source, this.problem.tau);
    return Number.isFinite(deviation) ? deviation : undefined;
  }

  /** Must run in the scope of the estimate. A report that fails spoils only paths. */
  private innovations(warnings: Warning[]): InnovationSource | undefined {
    try {
      return innovationSourceOf(this.estimator.report({ inference: false, seed: 0, replications: 0, warnings }));
    } catch (error) {
      if (isRefusal(error) && !this.looksAhead) return undefined;
      throw error;
    }
  }

  private attempt(from: number, to: number, refits: boolean): Prediction | undefined {
    try {
      return refits ? this.refit(from, to) : this.predict(this.state, to);
    } catch (error) {
      if (!this.last) throw error;
      this.record(error, to);
      return undefined;
    }
  }

  /** Gives the failure, unless the day already has one. */
  private record(error: unknown, index: number): Failure | undefined {
    if (!isRefusal(error)) throw error;
    if (this.failures.at(-1)?.index === index) return undefined;
    this.failures.push({ index, code: error.code, message: error.message });
    return this.failures.at(-1);
  }

  private refit(from: number, to: number): Prediction | undefined {
    const { engine, isEnding } = this;
    const { returns, tau } = this.problem;
    checkVaries(returns, from, to);
    const warnings = isEnding ? dataWarnings(engine, this.model, returns.subarray(from, to), tau, to - from) : [];
    const { state, converged } = this.estimator.estimate(from, to);
    const needsSource =
      this.looksAhead ||
      (isEnding && (engine.deviation !== undefined || engine.predict(state, tau).sigma !== undefined));
    const source = needsSource ? this.innovations(warnings) : undefined;
    const prediction = this.predict(state, to);
    if (converged) this.everConverged = true;
    else
      this.failures.push({ index: to, code: 'NOT_CONVERGED', message: 'The optimiser stopped short of an optimum.' });
    if (!converged && this.everConverged) return undefined;
    this.state = state;
    this.source = source;
    this.warnings = warnings;
    return prediction;
  }

  private predict(state: unknown, day: number): Prediction {
    const { returns, tau } = this.problem;
    const prediction = predict(this.engine, state, tau);
    let size = 0;
    for (let i = 0; i < tau.length; i++) size = Math.max(size, Math.abs(prediction.quantiles[i]));
    for (let t = day - 1; t >= 0; t--) if (ABSURD * Math.abs(returns[t]) >= size) return prediction;
    throw new QuantailError(
      'NUMERICAL_FAILURE',
      `The model broke down: it forecasts over ${ABSURD} times the largest return so far.`,
    );
  }
}
