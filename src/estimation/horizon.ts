// Paths from a model's state, and the forecasts of the return summed over several days that come from them.

import type { Engine, HorizonRequest, Prediction, SimulatedPaths, Walker } from '../contract/engine.js';
import type { AnyModel, InnovationSource } from '../contract/results.js';
import { QuantailError } from '../errors.js';
import { scope, Vector } from '../kernel/memory.js';
import { resample } from '../kernel/random.js';
import { empiricalTail } from '../kernel/vector.js';
import { Distribution } from '../numeric/laws.js';
import { filled, sum, tabulate } from '../numeric/linear.js';
import { Random } from '../numeric/random.js';
import { mean } from '../numeric/statistics.js';
import { outOfRange } from './estimates.js';
import { dayOf, readExogenous, usesExogenous } from './exogenous.js';

const DRAWS_AT_ONCE = 100_000;

/** A copy of a state that can be advanced. Its Float64Arrays are never changed, so they are shared. */
export function copyState<S>(state: S): S {
  if (typeof state !== 'object' || state === null || state instanceof Float64Array) return state;
  if (Array.isArray(state))
    return (state.length === 0 || typeof state[0] === 'number' ? state.slice() : state.map(copyState)) as S;
  const copy = { ...state };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyState(copy[key]);
  return copy;
}

/**
 * Runs paths in the kernel, in batches. The draws are from a distribution, or else resampled from values. `run` replaces
 * each draw by its return, and adds to the sums of sigma squared.
 */
export function pathsInBatches(
  { horizon, paths, seed, keep }: HorizonRequest,
  source: Distribution | Float64Array,
  run: (draws: Vector, totals: Vector, squares: Vector) => void,
): SimulatedPaths {
  return scope(() => {
    const [random, values] = [new Random(seed), source instanceof Distribution ? source : Vector.from(source)];
    const [totals, squares] = [new Vector(paths), new Vector(horizon).fill(0)];
    const atOnce = Math.min(paths, Math.floor(DRAWS_AT_ONCE / horizon));
    const buffer = new Vector(atOnce * horizon);
    for (let done = 0; done < paths; done += atOnce) {
      const part = totals.slice(done, Math.min(paths, done + atOnce));
      const draws = buffer.slice(0, part.length * horizon);
      if (values instanceof Vector) resample(random, values, draws);
      else for (let i = 0; i < draws.length; i++) draws.set(i, values.draw(random));
      run(draws, part, squares);
      if (keep) for (let i = 0; i < draws.length; i++) keep(done + Math.floor(i / horizon), i % horizon, draws.get(i));
    }
    return { totals: totals.read(), variances: squares.toArray().map((square) => square / paths) };
  });
}

/** Innovations come from the fitted law, or else are resampled from the residuals. */
export function walkPaths(
  start: () => Walker,
  { law, residuals = new Float64Array() }: InnovationSource,
  request: HorizonRequest,
): SimulatedPaths {
  const { horizon, paths, seed, keep, future = {} } = request;
  const distribution = law && new Distribution(law);
  if (!law && residuals.length === 0) throw outOfRange();
  const { run } = start();
  if (run) return pathsInBatches(request, distribution ?? residuals, run);
  const random = new Random(seed);
  const draw = (): number => (distribution ? distribution.draw(random) : residuals[random.index(residuals.length)]);
  const days = tabulate(horizon - 1, (day) => dayOf(future, day));
  const totals = new Float64Array(paths);
  const variances = filled(horizon);
  for (let path = 0; path < paths; path++) {
    const walker = start();
    for (let day = 0; day < horizon; day++) {
      const sigma = walker.sigma();
      const value = walker.mean() + sigma * draw();
      totals[path] += value;
      variances[day] += (sigma * sigma) / paths;
      keep?.(path, day, value);
      if (day < horizon - 1) walker.advance(value, walker.draw?.(value, random) ?? days[day]);
    }
  }
  return { totals, variances };
}

/** The part of a model that uses series which it cannot draw itself. */
export function drivenPart(engine: Engine, model: AnyModel): AnyModel | undefined {
  const part = engine.driven ? engine.driven(model) : model;
  return part && usesExogenous(engine, part) ? part : undefined;
}

/** Whether a forecast of several days comes from simulated paths. */
export const simulates = (engine: Engine, model: AnyModel): boolean => engine.simulates?.(model) ?? true;

export const needsFuture = (engine: Engine, model: AnyModel): boolean => drivenPart(engine, model) !== undefined;

/** A day's series first act on the day after, so those of the horizon's last day may be left out. */
export function readFuture(engine: Engine, model: AnyModel, given: unknown, horizon: number): HorizonRequest['future'] {
  if (given === undefined) return undefined;
  const part = drivenPart(engine, model);
  if (part) return readExogenous(engine, part, given, [horizon - 1, horizon], 'coming days before the last');
  throw new QuantailError(
    'INVALID_OPTION',
    `options.exogenous was given, but this ${model.kind} model needs no future values.`,
  );
}

const scaledVariances = (variances: number[] | undefined, scales?: readonly number[]): number[] | undefined =>
  scales ? variances?.map((variance, day) => variance * scales[day] ** 2) : variances;

/** The paths of `draw`, with each day's return multiplied by its scale. */
export function scaledPaths(
  scales: readonly number[],
  request: HorizonRequest,
  draw: (plain: HorizonRequest) => SimulatedPaths,
): SimulatedPaths {
  const totals = new Float64Array(request.paths);
  const keep = (path: number, day: number, value: number): void => {
    totals[path] += scales[day] * value;
    request.keep?.(path, day, scales[day] * value);
  };
  const { variances } = draw({ ...request, scales: undefined, keep });
  return { totals, variances: scaledVariances(variances, scales) };
}

export function pathsOf(
  engine: Engine,
  model: AnyModel,
  state: unknown,
  source: InnovationSource,
  request: HorizonRequest,
): SimulatedPaths {
  const { scales } = request;
  if (scales) return scaledPaths(scales, request, (plain) => pathsOf(engine, model, state, source, plain));
  const { walker, paths: own } = engine;
  if (!walker && !own)
    throw new QuantailError(
      'UNSUPPORTED',
      `This ${model.kind} model models only the next quantile and defines no path, so it cannot forecast a horizon above 1. Ask for one day, or use garch.`,
    );
  if (request.horizon > 1 && !request.future && needsFuture(engine, model))
    throw new QuantailError(
      'UNSUPPORTED',
      `This ${model.kind} model needs future values of its exogenous series for a horizon above 1. Give them to forecast or scenarios as options.exogenous, or use a model without them.`,
    );
  const paths = own
    ? own(state, source, request)
    : walkPaths(() => walker?.(copyState(state)) as Walker, source, request);
  if (!Number.isFinite(mean(paths.totals) + sum(paths.variances ?? []))) throw outOfRange();
  return paths;
}

export function predictAhead(
  engine: Engine,
  model: AnyModel,
  state: unknown,
  source: InnovationSource,
  request: HorizonRequest,
): Prediction {
  if (engine.ahead) return engine.ahead(state, source, request);
  const { totals, variances } = pathsOf(engine, model, state, source, request);
  const tails = scope(() => {
    const resident = Vector.from(totals);
    return request.tau.map((level) => empiricalTail(resident, level));
  });
  const walker = engine.walker?.(copyState(state));
  const sigma = walker?.sigma() ?? engine.predict(state, request.tau).sigma;
  return {
    quantiles: tails.map(({ quantile }) => quantile),
    shortfalls: tails.map(({ shortfall }) => shortfall),
    sigma: sigma && sigma * (request.scales?.[0] ?? 1),
    variances: scaledVariances(walker?.expectedVariances?.(source, request.horizon), request.scales) ?? variances,
  };
}
