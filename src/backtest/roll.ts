// The days of a backtest, one at a time.

import type { Engine, Prediction, Problem } from '../contract/engine.js';
import type { AnyModel, Forecast } from '../contract/results.js';
import { QuantailError, type Warning } from '../errors.js';
import { copyState, needsFuture, simulates } from '../estimation/horizon.js';
import { largestSize } from '../estimation/input.js';
import { ascending, checkSimulatedDays, forecastOf, uncross, USUAL_PATHS, withPeriods } from '../verbs/forecast.js';
import { type Failure, Roller } from './roller.js';
import type { Spacing } from './spans.js';

export interface Schedule {
  start: number;
  refitEvery: number;
  paths?: number;
  seed: number;
  windowStart(t: number): number;
}

/** The forecasts of one horizon. `count` of them are scored. */
export type Series = Required<Spacing> & { count: number };

interface Track extends Series {
  paths: { tau: number; quantiles: Float64Array; expectedShortfall: Float64Array }[];
  crossings: number;
}

export interface Rolled extends Track {
  failures: Failure[];
  /** Those of the last refit. */
  inherited: Warning[];
  next: Forecast;
  ahead?: Forecast;
}

const [LEAST_PATHS, LEAST_TAIL_PATHS] = [2000, 20];

/** Enough for a figure that is one of many, whose errors are independent. */
export const fewPaths = (tau: readonly number[]): number =>
  Math.round(Math.max(LEAST_PATHS, ...tau.map((level) => LEAST_TAIL_PATHS / Math.min(level, 1 - level))));

/** It lives in a kernel scope, and each step needs a scope of its own. */
export class Roll {
  /** The steps are for the days from 0 to this one, which is the day after the last return. */
  readonly days: number;
  /** For each series, after the last step. */
  results: Rolled[] = [];
  private readonly problem: Problem;
  private readonly schedule: Schedule;
  private readonly tracks: Track[];
  private readonly simulated: number;
  private readonly order: number[];
  private readonly roller: Roller;

  /** The series share the refits. They are of one day, of a longer horizon, or of both in that order. */
  constructor(engine: Engine, model: AnyModel, problem: Problem, schedule: Schedule, series: readonly Series[]) {
    const { horizon } = series[series.length - 1];
    const drawsPaths = horizon > 1 && simulates(engine, model);
    this.simulated = schedule.paths ?? fewPaths(problem.tau);
    if (drawsPaths) checkSimulatedDays(horizon, this.simulated);
    if (horizon > 1 && needsFuture(engine, model))
      throw new QuantailError(
        'UNSUPPORTED',
        `This ${model.kind} model needs future values of its exogenous series for a horizon above 1, and a backtest must not see them.`,
      );
    this.days = problem.returns.length - schedule.start;
    this.problem = problem;
    this.schedule = schedule;
    this.tracks = series.map((each) => ({
      ...each,
      paths: problem.tau.map((tau) => ({
        tau,
        quantiles: new Float64Array(each.count),
        expectedShortfall: new Float64Array(each.count),
      })),
      crossings: 0,
    }));
    this.order = ascending(problem.tau);
    this.roller = new Roller(engine, model, problem, drawsPaths);
  }

  step(day: number): void {
    const { days, roller, schedule, tracks } = this;
    const { refitEvery } = schedule;
    const t = schedule.start + day;
    roller.isEnding = day + refitEvery > days;
    // A refit is skipped if another would replace it before it is used.
    const isDue = day % refitEvery === 0 && this.nextForecast(tracks[0], day) < day + refitEvery;
    const prediction = roller.forecast(schedule.windowStart(t), t, isDue);
    if (day === days) return void (this.results = tracks.map((track) => this.finish(track, prediction)));
    for (let k = 0; k < tracks.length; k++) {
      const track = tracks[k];
      if (this.nextForecast(track, day) !== day) continue;
      const own = track.horizon > 1 ? this.ahead(t, track.horizon, this.simulated, schedule.seed + t) : prediction;
      this.keep(track, own, day / track.step);
    }
    roller.observe(t);
  }

  private nextForecast({ step, count }: Track, day: number): number {
    const place = Math.ceil(day / step);
    return place < count ? place * step : this.days;
  }

  private ahead(t: number, horizon: number, paths: number, seed: number): Prediction {
    return this.roller.ahead(t, { tau: this.problem.tau, horizon, paths, seed });
  }

  private keep(track: Track, prediction: Prediction, place: number): void {
    const { paths } = track;
    if (uncross(prediction, this.problem.tau, this.order)) track.crossings++;
    for (let i = 0; i < paths.length; i++) {
      paths[i].quantiles[place] = prediction.quantiles[i];
      paths[i].expectedShortfall[place] = prediction.shortfalls[i];
    }
  }

  private finish(track: Track, prediction: Prediction): Rolled {
    const { roller, schedule } = this;
    const { returns, tau } = this.problem;
    const { horizon } = track;
    const described = (own: Prediction, span: number): Forecast =>
      withPeriods(forecastOf(copyState(own), tau, span, largestSize(returns), roller.deviation()), roller.coming(span));
    const paths = schedule.paths ?? Math.max(this.simulated, USUAL_PATHS);
    const ahead =
      horizon > 1 ? described(this.ahead(returns.length, horizon, paths, schedule.seed), horizon) : undefined;
    const [failures, inherited] = [roller.failuresOver(horizon), roller.warningsAt(returns.length)];
    return { ...track, failures, inherited, next: described(prediction, 1), ahead };
  }
}
