// A pooled fit's state, and the next day's forecast.

import { type Day, type Prediction, sideOf } from '../../contract/engine.js';
import { QuantailError, type Warning } from '../../errors.js';
import { scope, Vector } from '../../kernel/memory.js';
import {
  capRanges,
  type Days,
  isPairOfNetworks,
  MEMORY,
  newScales,
  pooledScales,
  RECENT,
} from '../../kernel/pooled.js';
import { finite, floats, integer, list, optional, positive, record, refined } from '../../schema.js';
import { RATES } from './coefficients.js';
import { type Growth, growthSchema } from './growth.js';

/** A level's figures over its side's scale: first from closes, then with ranges. */
export interface Multiples {
  quantiles: number[];
  shortfalls: number[];
}

/** A range that was capped: as it was given, and how many days have followed it. */
export interface Capped {
  range: number;
  age: number;
}

export interface PooledState {
  /** The weights for closes, then those for ranges. */
  networks: Float64Array;
  /** The last days, oldest first. States share them, so they are replaced and never changed. */
  returns: Float64Array;
  /** As many, already capped; or none. */
  ranges: Float64Array;
  /** The last of them that was capped, if it is among the `RECENT` ones. */
  capped?: Capped;
  floor: number;
  levels: Multiples[];
  /** The standard deviation over the geometric mean of the two scales, from closes and with ranges. */
  deviations: number[];
  /** For horizons: the lower and the upper table from closes, then with ranges; and the window's factor for each side. */
  tables: Float64Array;
  factors: number[];
  /** In the order of the tables, if the coefficients have them. */
  growths?: Growth[];
  /** In a backtest the coming days are known, so the state only moves along them. It then has no days of its own. */
  replay?: Replay;
}

interface Replay {
  /** The index of the next return. */
  at: number;
  tomorrowAt(at: number): Tomorrow;
  warningsAt(at: number): Warning[];
}

const pair = list(finite, 2, 2);

export const stateSchema = refined(
  record<Omit<PooledState, 'replay'>>({
    networks: floats,
    returns: floats,
    ranges: floats,
    capped: optional(record<Capped>({ range: positive, age: integer(0, RECENT - 1) })),
    floor: positive,
    levels: list(record<Multiples>({ quantiles: pair, shortfalls: pair })),
    deviations: pair,
    tables: floats,
    factors: pair,
    growths: optional(list(growthSchema, 4, 4)),
  }),
  ({ networks, returns, ranges, tables }, path) => {
    const isWhole = isPairOfNetworks(networks.length) && tables.length === 4 * RATES.length;
    if (isWhole && returns.length <= MEMORY && [0, returns.length].includes(ranges.length)) return;
    throw new QuantailError('INVALID_VALUE', `${path} has series of the wrong lengths.`);
  },
);

function movedOn(days: Float64Array, value: number): Float64Array {
  const kept = days.length < MEMORY ? days : days.subarray(1);
  const next = new Float64Array(kept.length + 1);
  next.set(kept);
  next[kept.length] = value;
  return next;
}

function cappedLast({ returns, ranges }: PooledState): number {
  const lastOf = (days: Float64Array): Vector => Vector.from(days.subarray(-RECENT - 1));
  const last = Math.min(RECENT, returns.length - 1);
  return scope(() => capRanges(lastOf(returns), lastOf(ranges), last).get(last));
}

/** A range of 0 is not known. */
export function advance(state: PooledState, value: number, { range }: Day): void {
  if (state.replay) return void state.replay.at++;
  if (state.ranges.length === 0 && range > 0) state.ranges = new Float64Array(state.returns.length);
  state.returns = movedOn(state.returns, value);
  if (state.ranges.length === 0) return;
  state.ranges = movedOn(state.ranges, range);
  const kept = (state.ranges[state.ranges.length - 1] = cappedLast(state));
  if (kept < range) state.capped = { range, age: 0 };
  else if (state.capped && ++state.capped.age === RECENT) delete state.capped;
}

/** For a forecast after `n` returns. */
export function warningsOn(
  { capped, ranges, replay }: Pick<PooledState, 'capped' | 'ranges' | 'replay'>,
  n: number,
): Warning[] {
  if (replay) return replay.warningsAt(n);
  if (!capped) return [];
  const index = n - 1 - capped.age;
  const share = Math.round((100 * ranges[ranges.length - 1 - capped.age]) / capped.range);
  const message = `The bar at index ${index} has a range far beyond its return and the ranges before it, so only ${Math.max(1, Math.min(99, share))}% of it is counted. Check its high and low, which may be wrong or from a flash crash.`;
  return [{ code: 'CAPPED_RANGE', message, index }];
}

function daysOf({ returns, ranges, floor }: PooledState): Days {
  return { returns: Vector.from(returns), ranges: ranges.length > 0 ? Vector.from(ranges) : undefined, floor };
}

/** The next day's scales, the slowest mean, and 1 if ranges were used. */
export type Tomorrow = Record<'lower' | 'upper' | 'slow' | 'network', number>;

/** By the returns that they follow, because a forecast of several days asks for them more than once. */
const known = new WeakMap<Float64Array, Tomorrow>();

export function nextScales(state: PooledState): Tomorrow {
  if (state.replay) return state.replay.tomorrowAt(state.replay.at);
  const tomorrow = known.get(state.returns) ?? scalesAfter(state);
  known.set(state.returns, tomorrow);
  return tomorrow;
}

function scalesAfter(state: PooledState): Tomorrow {
  return scope(() => {
    const { lower, upper, slow, ranged } = pooledScales(
      Vector.from(state.networks),
      daysOf(state),
      state.returns.length,
      newScales(1),
    );
    return { lower: lower.get(0), upper: upper.get(0), slow: slow.get(0), network: ranged.get(0) };
  });
}

export function predictFrom(
  state: PooledState,
  { lower, upper, network }: Tomorrow,
  tau: readonly number[],
): Prediction & { sigma: number } {
  const prediction = {
    quantiles: [] as number[],
    shortfalls: [] as number[],
    sigma: state.deviations[network] * Math.sqrt(lower * upper),
  };
  for (let i = 0; i < state.levels.length; i++) {
    const scale = sideOf(tau[i]) < 0 ? lower : upper;
    prediction.quantiles.push(state.levels[i].quantiles[network] * scale);
    prediction.shortfalls.push(state.levels[i].shortfalls[network] * scale);
  }
  return prediction;
}

export const predict = (state: PooledState, tau: readonly number[]): Prediction =>
  predictFrom(state, nextScales(state), tau);
