// A pooled fit's state, and the forecasts that follow from it.

import { type Day, type HorizonRequest, type Prediction, sideOf, type SimulatedPaths } from '../../contract/engine.js';
import { pathsInBatches } from '../../estimation/horizon.js';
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
export function advance(state: PooledState, value: number, { range }: Day): void {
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
/** On the networks' own paths falls feed on each other, with none of the rebounds that real prices have, and end this much too deep. */
const OVERSHOOT = 0.075;

/** By the tables that they come from, which all the states of a backtest share. */
const grids = new WeakMap<Float64Array, Float64Array[]>();

function gridsOf(tables: Float64Array): Float64Array[] {
  const known =
    grids.get(tables) ??
    [0, 1, 2, 3].map((table) => {
      const sizes = [...tables.subarray(table * RATES.length, (table + 1) * RATES.length)];
      return Float64Array.from({ length: GRID / 2 }, (_, k) => sizeAt(sizes, (k + 0.5) / GRID));
    });
  grids.set(tables, known);
  return known;
}

/** Shifted to a mean of 0 at today's scales: a median of 0 between unequal tails would be a drift, which adds up. */
function lawOf(
  { tables, factors }: PooledState,
  network: number,
  scales: [lower: number, upper: number],
): Float64Array {
  const [lower, upper] = [0, 1].map((side) => gridsOf(tables)[2 * network + side].map((size) => factors[side] * size));
  const [below, above] = [lower, upper].map((sizes, side) => scales[side] * sizes.reduce((a, b) => a + b));
  const shift = (2 * (below - above)) / (GRID * (scales[0] + scales[1]));
  const law = new Float64Array(GRID);
  for (let k = 0; k < GRID / 2; k++) [law[k], law[GRID / 2 + k]] = [shift - lower[k], shift + upper[k]];
  return law;
}

/** Simulates the networks on their own paths, with returns drawn from the pooled law at the window's level. */
export function pathsFrom(state: PooledState, request: HorizonRequest): SimulatedPaths {
  const { network, lower, upper } = nextScales(state);
  const law = lawOf(state, network, [lower, upper]);
  const random = new Random(request.seed);
  return scope(() => {
    const [networks, all] = [Vector.from(state.networks), daysOf(state)];
    const days = network > 0 ? all : { ...all, ranges: undefined };
    const meanSize = (x: Vector): number => scope(() => vector.mean(vector.power(x, 1)));
    const rangeRatio = days.ranges ? Math.min(3, meanSize(days.ranges) / (meanSize(days.returns) + days.floor)) : 0;
    const sizes = {
      meanSize: meanSize(Vector.from(law)),
      rangeRatio,
      fallFactor: 1 - OVERSHOOT * (1 - 1 / request.horizon),
    };
    const paths = pathsInBatches(
      request,
      () => law[random.index(GRID)],
      (values, totals, products) => pooledPaths(networks, days, { values, ...sizes }, totals, products),
    );
    return { ...paths, variances: paths.variances?.map((product) => state.deviations[network] ** 2 * product) };
  });
}
