// A likelihood on fewer parameters: some are held at values in the caller's units, and some may have a fixed sum.

import type { Params } from '../../contract/results.js';
import { apply, dot, filled, type Rows, sandwich, sum, transpose } from '../../numeric/linear.js';
import { newPoint, type Objective, type Point } from '../../numeric/newton.js';
import type { Reported } from '../estimates.js';

export interface Restrictions {
  /** By their reported names. Each must be linear in its own working parameter, or else be given by `working`. */
  fixed: Params;
  /** Weights of parameters without a unit, whose weighted sum is 1. The last that is not held follows from the rest. */
  shares?: Params;
}

/**
 * Maps the free parameters to all. Those of a fixed sum are each a fraction of what the earlier ones leave, so that
 * bounds on single parameters keep every one of them from going below 0.
 */
export class Restriction {
  readonly lower: number[];
  readonly upper: number[];
  /** Where each free parameter stands among all. */
  readonly free: number[];
  readonly held: number[];
  private readonly values: number[];
  /** The held ones on the working scale where that is known, and otherwise 0. */
  private readonly known: number[];
  private readonly shared: [index: number, weight: number][];
  private readonly total: number;
  private readonly reported: (x: readonly number[]) => Reported;

  constructor(
    { fixed, shares = {} }: Restrictions,
    { lower, upper }: Record<'lower' | 'upper', number[]>,
    reported: Restriction['reported'],
    working: (name: string, value: number) => number,
  ) {
    const { names } = reported(lower);
    this.reported = reported;
    this.values = names.map((name) => fixed[name]);
    this.known = names.map((name) => (name in fixed ? working(name, fixed[name]) : 0));
    this.held = [...names.keys()].filter((j) => names[j] in fixed);
    this.shared = Object.keys(shares).flatMap((name) => (name in fixed ? [] : [[names.indexOf(name), shares[name]]]));
    this.total = Math.max(0, 1 - sum(Object.keys(shares).map((name) => shares[name] * (fixed[name] ?? 0))));
    this.free = [...names.keys()].filter((j) => !this.held.includes(j) && j !== this.shared.at(-1)?.[0]);
    this.lower = this.free.map((j) => lower[j]);
    this.upper = this.free.map((j) => (names[j] in shares ? 1 : upper[j]));
  }

  /** The free parameters of a start. */
  reduce(start: readonly number[]): number[] {
    const x = start.slice();
    let rest = 0;
    for (const [j, weight] of [...this.shared].reverse()) x[j] = (weight * x[j]) / ((rest += weight * x[j]) || 1);
    return this.free.map((j) => x[j]);
  }

  /** All the parameters, and a row for each with its derivatives by the free ones. */
  expand(point: readonly number[]): { x: number[]; jacobian: Rows } {
    const { free, held, shared } = this;
    const x = this.known.slice();
    const jacobian = x.map((_, j) => free.map((k) => Number(j === k)));
    free.forEach((j, k) => (x[j] = point[k]));
    let [rest, slopes] = [this.total, filled(free.length)];
    for (const [j, weight] of shared) {
      const fraction = free.includes(j) ? x[j] : 1;
      const taken = slopes.map((slope, k) => fraction * slope + rest * jacobian[j][k]);
      x[j] = (rest * fraction) / weight;
      jacobian[j] = taken.map((slope) => slope / weight);
      slopes = slopes.map((slope, k) => slope - taken[k]);
      rest *= 1 - fraction;
    }
    // A constant depends on other parameters, which may be held too, so it is right only in the second round.
    for (let round = 0; round < 2 && held.length > 0; round++) {
      const { values, jacobian: rows } = this.reported(x);
      for (const j of held) {
        x[j] += (this.values[j] - values[j]) / rows[j][j];
        jacobian[j] = free.map((k) => -rows[j][k] / rows[j][j]);
      }
    }
    return { x, jacobian };
  }

  /** The reported parameters, with their derivatives by the free ones. */
  report(point: readonly number[]): Reported {
    const { x, jacobian } = this.expand(point);
    const { names, values, jacobian: rows } = this.reported(x);
    const columns = transpose(jacobian);
    return {
      names,
      values: values.map((value, j) => this.values[j] ?? value),
      jacobian: rows.map((row, j) => columns.map((column) => (this.held.includes(j) ? 0 : dot(column, row)))),
    };
  }

  /**
   * The same function of the free parameters. Its curvature leaves out that of the map, whose weight, the slope across
   * a fixed sum, cancels at a minimum. `always` says that the function gives a curvature whatever its second argument.
   */
  of(whole: Objective, always: boolean): Objective {
    const through = (point: Point, curved: boolean, evaluate: (all: Point) => void): void => {
      const { x, jacobian } = this.expand(point.x);
      const [all, columns] = [newPoint(x), transpose(jacobian)];
      evaluate(all);
      point.value = all.value;
      point.gradient = apply(columns, all.gradient);
      if (curved) point.curvature = sandwich(columns, all.curvature);
    };
    return {
      lower: this.lower,
      upper: this.upper,
      evaluate: (point, flag) => through(point, always || flag, (all) => whole.evaluate(all, flag)),
      slope: (point) => through(point, false, (all) => whole.slope?.(all)),
    };
  }
}
