// The part of a pooled fit's state that follows from the coefficients and the levels alone.

import { sideOf } from '../../contract/engine.js';
import { sum, tabulate } from '../../numeric/linear.js';
import { type Coefficients, growthsOf, meanSizeBeyond, type Network, sideName, sizeAt } from './coefficients.js';
import type { Multiples, PooledState } from './state.js';

export type Start = Pick<PooledState, 'networks' | 'tables' | 'levels' | 'deviations' | 'growths'>;

function deviationOf({ lower, upper }: Network): number {
  const grid = 500;
  const squares = tabulate(grid, (k) => sum([lower, upper].map((sizes) => sizeAt(sizes, (k + 0.5) / (2 * grid)) ** 2)));
  return Math.sqrt(sum(squares) / (2 * grid));
}

function multiplesOf(pair: readonly Network[], tau: number): Multiples {
  const [side, rate] = [sideOf(tau), Math.min(tau, 1 - tau)];
  return {
    quantiles: pair.map((network) => side * sizeAt(network[sideName(side)], rate) + 0),
    shortfalls: pair.map((network) => side * meanSizeBeyond(network[sideName(side)], rate)),
  };
}

/** Working these out costs as much as a fit, and nearly every fit has the same coefficients. */
const known = new WeakMap<Coefficients, Pick<Start, 'networks' | 'tables' | 'deviations'>>();

export function startOf(coefficients: Coefficients, tau: readonly number[]): Start {
  const pair = [coefficients.closes, coefficients.ranges];
  const shared = known.get(coefficients) ?? {
    networks: new Float64Array(pair[0].weights.concat(pair[1].weights)),
    tables: new Float64Array(pair.flatMap(({ lower, upper }) => [...lower, ...upper])),
    deviations: pair.map(deviationOf),
  };
  known.set(coefficients, shared);
  return {
    networks: shared.networks.slice(),
    tables: shared.tables.slice(),
    levels: tau.map((level) => multiplesOf(pair, level)),
    deviations: shared.deviations,
    growths: coefficients.version > 1 ? growthsOf(coefficients) : undefined,
  };
}
