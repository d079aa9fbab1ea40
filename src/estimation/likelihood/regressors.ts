// The series that act on a mean or on a volatility, on a working scale that removes their units.

import type { Problem } from '../../contract/engine.js';
import type { Params } from '../../contract/results.js';
import { QuantailError, show } from '../../errors.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { linearBackcast } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { dot, independentColumns, submatrix } from '../../numeric/linear.js';
import { joined, type Reported, rescaled } from '../estimates.js';
import type { Drive } from '../process.js';

export class Regressors {
  readonly size: number;
  /** Row t acts on day t of the window, and the last on the day after. The first is a backcast. */
  design!: Matrix;
  private readonly names: readonly string[];
  private readonly part: string;
  private readonly centred: boolean;
  private readonly series: Vector[];
  /** The columns whose coefficients are estimated. */
  private readonly free: number[];
  /** From the first window, so that one estimate is a start for the next. */
  private standards?: [centre: number, spread: number][];
  private latest: number[] = [];

  constructor(
    part: 'mean' | 'variance',
    names: readonly string[],
    problem: Problem,
    centred: boolean,
    fixed: Params = {},
  ) {
    this.size = names.length;
    this.names = names;
    this.part = part;
    this.centred = centred;
    this.series = names.map((name) => Vector.from(problem.regressors?.[name] ?? []));
    this.free = [...names.keys()].filter((j) => !(`${part}_${names[j]}` in fixed));
  }

  prepare(from: number, to: number): void {
    const { size, free } = this;
    const all = new Matrix(to - from + 1, size + 1);
    const ones = all.column(size).fill(1);
    const standards = this.series.map((whole, j): [number, number] => {
      const values = whole.slice(from, to);
      const column = all.slice(1).column(j);
      const centre = this.standards?.[j][0] ?? (this.centred ? vector.mean(values) : 0);
      vector.affine(values, 1, -centre, column);
      const spread = this.standards?.[j][1] ?? (vector.largest(column) || 1);
      all.column(j).set(0, linearBackcast(ones)(vector.affine(column, 1 / spread, 0, column)));
      return [centre, spread];
    });
    // The last row acts on no day of the window.
    const acting = all.slice(0, to - from);
    const kept = independentColumns(submatrix(vector.crossMoments(acting, acting), [size, ...free]));
    const redundant = free.find((_, k) => !kept.includes(k + 1));
    if (redundant !== undefined)
      throw new QuantailError(
        'CONSTANT_SERIES',
        `From index ${from} to ${to - 2}, the ${this.part} regressor ${show(this.names[redundant])} is constant or follows from the others. Leave it out, or hold its coefficient.`,
      );
    this.standards = standards;
    this.design = all.sliceColumns(0, size);
    this.latest = this.series.map((whole) => whole.get(to - 1));
  }

  /** What the last coefficients of `x` add to each row. */
  effect(x: readonly number[]): Vector {
    return vector.combine(this.design, x.slice(-this.size));
  }

  /** Adds the last coefficients of `x`, whose effect is multiplied by `unit`, to parameters that begin with a constant. */
  reported(others: Reported, x: readonly number[], unit: number): Reported {
    const standards = this.standards ?? this.names.map(() => [0, 1]);
    return withTerms(
      others,
      this.names.map((name) => `${this.part}_${name}`),
      x.slice(-this.size),
      standards.map(([, spread]) => unit / spread),
      standards.map(([centre]) => centre),
    );
  }

  /** Their part of a process, from the reported values, which end with their own. */
  drive(values: readonly number[]): Drive {
    const weights = values.slice(-this.size);
    return { names: [...this.names], weights, value: dot(weights, this.latest) };
  }
}

/** Adds the coefficients of series that were estimated less their `centres`, which the constant takes up. */
export function withTerms(
  others: Reported,
  names: readonly string[],
  x: readonly number[],
  units: readonly number[],
  centres: readonly number[],
): Reported {
  const own = rescaled(names, x, units);
  const whole = joined([others, own]);
  units.forEach((unit, j) => (whole.jacobian[0][others.names.length + j] = -unit * centres[j]));
  return { ...whole, values: whole.values.map((value, j) => (j > 0 ? value : value - dot(own.values, centres))) };
}
