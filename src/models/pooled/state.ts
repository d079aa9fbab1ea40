// A pooled fit's state, and the forecasts that follow from it.

import { type HorizonRequest, type Prediction, sideOf } from '../../contract/engine.js';
import { outOfRange } from '../../estimation/estimates.js';
import { scope, Vector } from '../../kernel/memory.js';
import { type Days, isPairOfNetworks, MEMORY, newScales, pooledPaths, pooledScales } from '../../kernel/pooled.js';
import * as vector from '../../kernel/vector.js';
import { Random } from '../../numeric/random.js';
import { finite, floats, list, positive, record, refined } from '../../schema.js';
import { QuantailError } from '../../errors.js';
import { RATES, sizeAt } from './coefficients.js';

/** A level's figures over its side's scale: first from closes, then with ranges. */
export interface Multiples {
  quantiles: number[];
  shortfalls: number[];
}

export interface PooledState {
  /** The weights for closes, then those for ranges. */
  networks: Float64Array;
  /** The last days, oldest first. States share them, so they are replaced and never changed. */
  returns: Float64Array;
  /** As many, or none. */
  ranges: Float64Array;
  floor: number;
  levels: Multiples[];
  /** The standard deviation over the geometric mean of the two scales, from closes and with ranges. */
  deviations: number[];
  /** For paths: the lower and the upper table from closes, then with ranges; and the window's factor for each side. */
  tables: Float64Array;
  factors: number[];
}

const pair = list(finite, 2, 2);

export const stateSchema = refined(
  record<PooledState>({
    networks: floats,
    returns: floats,
    ranges: floats,
    floor: positive,
    levels: list(record<Multiples>({ quantiles: pair, shortfalls: pair })),
    deviations: pair,
    tables: floats,
    factors: pair,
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

/** A range of 0 is not known. */
export function advance(state: PooledState, value: number, _: number, range = 0): void {
  if (state.ranges.length === 0 && range > 0) state.ranges = new Float64Array(state.returns.length);
  if (state.ranges.length > 0) state.ranges = movedOn(state.ranges, range);
  state.returns = movedOn(state.returns, value);
}

function daysOf({ returns, ranges, floor }: PooledState): Days {
  return { returns: Vector.from(returns), ranges: ranges.length > 0 ? Vector.from(ranges) : undefined, floor };
}

function nextScales(state: PooledState): { lower: number; upper: number; network: number } {
  return scope(() => {
    const { lower, upper, ranged } = pooledScales(
      Vector.from(state.networks),
      daysOf(state),
      state.returns.length,
      newScales(1),
    );
    return { lower: lower.get(0), upper: upper.get(0), network: ranged.get(0) };
  });
}

export function predict(state: PooledState, tau: readonly number[]): Prediction {
  const { lower, upper, network } = nextScales(state);
  const scaleAt = (i: number): number => (sideOf(tau[i]) < 0 ? lower : upper);
  return {
    quantiles: state.levels.map(({ quantiles }, i) => quantiles[network] * scaleAt(i)),
    shortfalls: state.levels.map(({ shortfalls }, i) => shortfalls[network] * scaleAt(i)),
    sigma: state.deviations[network] * Math.sqrt(lower * upper),
  };
}

/** A draw is one of so many evenly spaced quantiles of the law. */
const GRID = 10_000;
const DRAWS_AT_ONCE = 100_000;
/** On the networks' own paths falls feed on each other, with none of the rebounds that real prices have, and end this much too deep. */
const OVERSHOOT = 0.075;

/** Shifted to a mean of 0 at today's scales: a median of 0 between unequal tails would be a drift, which adds up. */
function lawOf(
  { tables, factors }: PooledState,
  network: number,
  scales: [lower: number, upper: number],
): Float64Array {
  const [lower, upper] = [0, 1].map((side) => {
    const from = (2 * network + side) * RATES.length;
    const sizes = [...tables.subarray(from, from + RATES.length)];
    return Float64Array.from({ length: GRID / 2 }, (_, k) => factors[side] * sizeAt(sizes, (k + 0.5) / GRID));
  });
  const [below, above] = [lower, upper].map((sizes, side) => scales[side] * sizes.reduce((a, b) => a + b));
  const shift = (2 * (below - above)) / (GRID * (scales[0] + scales[1]));
  return Float64Array.from([...lower.map((size) => shift - size), ...upper.map((size) => shift + size)]);
}

/** Simulates the networks on their own paths, with returns drawn from the pooled law at the window's level. */
export function ahead(state: PooledState, { tau, horizon, paths, seed }: HorizonRequest): Prediction {
  const { network, lower, upper } = nextScales(state);
  const law = lawOf(state, network, [lower, upper]);
  const random = new Random(seed);
  return scope(() => {
    const [networks, all] = [Vector.from(state.networks), daysOf(state)];
    const days = network > 0 ? all : { ...all, ranges: undefined };
    const meanSize = (x: Vector): number => scope(() => vector.mean(vector.power(x, 1)));
    const rangeRatio = days.ranges ? Math.min(3, meanSize(days.ranges) / (meanSize(days.returns) + days.floor)) : 0;
    const [totals, products] = [new Vector(paths), new Vector(horizon).fill(0)];
    const atOnce = Math.floor(DRAWS_AT_ONCE / horizon);
    const draws = { values: new Vector(atOnce * horizon), meanSize: meanSize(Vector.from(law)), rangeRatio };
    for (let done = 0; done < paths; done += atOnce) {
      const part = totals.slice(done, Math.min(paths, done + atOnce));
      for (let i = 0; i < part.length * horizon; i++) draws.values.set(i, law[random.index(GRID)]);
      pooledPaths(networks, days, draws, part, products);
    }
    if (!Number.isFinite(vector.mean(totals) + vector.mean(products))) throw outOfRange();
    vector.addScaled(totals, vector.positivePart(totals, -1), OVERSHOOT * (1 - 1 / horizon), totals);
    const tails = tau.map((level) => vector.empiricalTail(totals, level));
    const deviation = state.deviations[network];
    return {
      quantiles: tails.map(({ quantile }) => quantile),
      shortfalls: tails.map(({ shortfall }) => shortfall),
      sigma: deviation * Math.sqrt(lower * upper),
      variances: products.toArray().map((product) => (deviation * deviation * product) / paths),
    };
  });
}
