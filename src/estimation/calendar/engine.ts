// Any engine with a scale for each slot of the calendar: it is fitted to the returns over their scales, and its forecasts
// are multiplied by the scales of the coming periods. This is the decomposition of Andersen and Bollerslev.

import * as vector from '../../kernel/vector.js';
import type { Engine, HorizonRequest, Prediction, Problem, Report } from '../../contract/engine.js';
import { withScales } from '../../contract/fit-access.js';
import type { AnyModel, ResultTypes } from '../../contract/results.js';
import { QuantailError, type Warning } from '../../errors.js';
import { scope, Vector } from '../../kernel/memory.js';
import { isRecord, schema } from '../../schema.js';
import { scaledPaths } from '../horizon.js';
import { type Course, courseOf, slotScalesOf } from './pattern.js';
import {
  type Calendar,
  calendarSchema,
  calendarsOf,
  describeAhead,
  isIdle,
  nextScale,
  observe,
  periodsAhead,
  schedule,
} from './state.js';

/** An engine that hands a horizon's `scales` on to the models within it. */
export type Wrappable<M extends AnyModel, S, R extends ResultTypes> = Engine<M, S, R> &
  Required<Pick<Engine<M, S, R>, 'paths' | 'ahead'>>;

export type Scaled<S> = S & { calendar?: Calendar };

/** The problem that is left. It has no dates, so that a model within does not apply the calendar again. */
function adjusted(problem: Problem, course: Course): Problem {
  const bare = { ...problem, times: undefined, events: undefined, isAdjusted: true };
  if (!course.hasSlots) return bare;
  const over = (series: Float64Array): Float64Array =>
    scope(() => vector.quotient(Vector.from(series), Vector.from(course.scales)).read());
  return { ...bare, returns: over(problem.returns), ranges: problem.ranges && over(problem.ranges), shared: new Map() };
}

/** A report on the adjusted returns, in the units of the returns themselves. */
function restored<R extends ResultTypes>(report: Report<R>, returns: Float64Array, scales: Float64Array): Report<R> {
  const { volatility, levels } = withScales(report, scales);
  const tail = (series: Float64Array, from: number): Vector => Vector.from(series.subarray(from));
  for (const level of levels) {
    const from = level.quantiles.findLastIndex(Number.isNaN) + 1;
    if (level.loss !== null)
      level.loss = scope(() => vector.checkLoss(tail(returns, from), tail(level.quantiles, from), level.tau));
  }
  if (volatility?.logLikelihood !== undefined) {
    const from = volatility.sigma.findLastIndex(Number.isNaN) + 1;
    const jacobian = (scales.length - from) * scope(() => vector.meanLogarithm(tail(scales, from)));
    volatility.logLikelihood -= jacobian;
    for (const name of ['aic', 'bic'] as const) if (volatility[name] !== undefined) volatility[name] += 2 * jacobian;
  }
  return { ...report, ...(volatility && { volatility }), levels };
}

function scaledBy({ quantiles, shortfalls, mean, sigma, variances }: Prediction, scale: number): Prediction {
  return {
    quantiles: quantiles.map((each) => scale * each),
    shortfalls: shortfalls.map((each) => scale * each),
    mean: mean && scale * mean,
    sigma: sigma && scale * sigma,
    variances: variances?.map((each) => scale * scale * each),
  };
}

function scalesAhead({ calendar }: Scaled<object>, request: HorizonRequest): readonly number[] | undefined {
  return (calendar && periodsAhead(calendar, request.horizon)?.map(({ scale }) => scale)) ?? request.scales;
}

const LATE_EVENTS: Warning = {
  code: 'UNMATCHED_EVENTS',
  message:
    'Some events had passed before this fit was told of them, so it has not learnt their size. Fit again with all the events.',
};

const needsDates = (why: string): QuantailError =>
  new QuantailError(
    'INVALID_OPTION',
    `${why}, so it needs the date of each return. Pass the whole series, or options.dates.`,
  );

/** `wants` says whether a specification uses the calendar: always, where it has dates, or never. */
export function withCalendar<M extends AnyModel, S extends object, R extends ResultTypes>(
  base: Wrappable<M, S, R>,
  wants: (model: M) => 'always' | 'where dated' | undefined,
): Engine<M, Scaled<S>, R> {
  return {
    ...base,
    state: schema(base.state.accepts, isRecord, ({ calendar, ...own }: Record<string, unknown>, path) => ({
      ...base.state.read(own, path),
      ...(calendar !== undefined && { calendar: calendarSchema.read(calendar, `${path}.calendar`) }),
    })),
    usesCalendar: (model) => wants(model) !== undefined || (base.usesCalendar?.(model) ?? false),
    open(model, problem) {
      const { times, returns } = problem;
      const course = wants(model) && courseOf(problem);
      if (wants(model) && !times && !problem.isAdjusted) {
        if (wants(model) === 'always')
          throw needsDates(`This ${model.kind} model learns a scale for each slot of the calendar`);
        if (problem.events?.length) throw needsDates('This model was given options.events');
      }
      if (!course || !times) return base.open(model, problem);
      const inner = base.open(model, adjusted(problem, course));
      const calendarAt = calendarsOf(course, problem, times);
      let window = { from: 0, to: 0 };
      return {
        estimate(from, to) {
          window = { from, to };
          const { state, converged } = inner.estimate(from, to);
          return { state: Object.assign(state, { calendar: calendarAt(to) }), converged };
        },
        report(request) {
          const [{ from, to }, report] = [window, inner.report(request)];
          if (!course.hasSlots) return report;
          const scales = course.scales.slice(from, to);
          return {
            ...restored(report, returns.subarray(from, to), scales),
            scales,
            pattern: slotScalesOf(course, from, to),
          };
        },
      };
    },
    schedule(state, inputs, isUpdate) {
      const { calendar } = state;
      if (!calendar || 'at' in calendar) return base.schedule?.(state, inputs, isUpdate);
      schedule(calendar, inputs);
      if (!isUpdate || inputs.times) return;
      if (!isIdle(calendar)) throw needsDates('This fit has a scale for each slot of the calendar');
      // Without their dates, it no longer knows where it stands.
      delete state.calendar;
    },
    forecastWarnings(state, n) {
      const isLate = state.calendar && 'clock' in state.calendar && state.calendar.clock.isLate;
      return [...(isLate ? [LATE_EVENTS] : []), ...(base.forecastWarnings?.(state, n) ?? [])];
    },
    coming: (state, horizon) =>
      state.calendar ? describeAhead(state.calendar, horizon) : base.coming?.(state, horizon),
    advance(state, value, day) {
      const scale = state.calendar ? observe(state.calendar, value, day.time) : 1;
      base.advance(state, value / scale, scale === 1 || day.range === 0 ? day : { ...day, range: day.range / scale });
    },
    predict(state, tau) {
      const scale = state.calendar ? nextScale(state.calendar) : 1;
      return scale === 1 ? base.predict(state, tau) : scaledBy(base.predict(state, tau), scale);
    },
    deviation(state, source, tau) {
      const deviation = base.deviation?.(state, source, tau);
      return deviation && deviation * (state.calendar ? nextScale(state.calendar) : 1);
    },
    paths(state, source, request) {
      const scales = scalesAhead(state, request);
      return scales
        ? scaledPaths(scales, request, (plain) => base.paths(state, source, plain))
        : base.paths(state, source, request);
    },
    ahead: (state, source, request) => base.ahead(state, source, { ...request, scales: scalesAhead(state, request) }),
  };
}
