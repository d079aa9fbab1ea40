// Stage 2: at every point of the grid, regress y_t on (G_t z_t, (1 - G_t) z_t), where z_t holds 1, lags
// of the first stage's scale and lags of |y|. Every coefficient has the sign of its tail.
//
// So has the quantile, since z_t is never negative, and a return of the other sign cannot breach it. The loss of such a
// day is linear in the coefficients. The solver is given only the other days, with the columns' sums over all of them.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { groupBySign, splitByRegime, type Switch, transitionWeights, weightMemo } from '../../kernel/regimes.js';
import { columnSums } from '../../kernel/simplex.js';
import * as vector from '../../kernel/vector.js';
import type { SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';
import { type Grid, type SecondStage, Surface, switchAt, type Tail } from './surface.js';

export type { SecondStage };

/** The most numbers that a walk keeps of the weights at its scales. */
const MEMO_LIMIT = 2 ** 22;

/** The regression's data: the sample less its first p days. */
export interface Regression {
  y: Vector;
  x: Vector;
  z: Matrix;
}

export function regressionOf({ p, q }: SmoothTransitionModel, sample: Sample, fitted: Vector): Regression {
  const z = new Matrix(sample.y.length - p, 1 + p + q);
  z.column(0).fill(1);
  for (let i = 1; i <= p; i++) z.column(i).copy(fitted.slice(p - i, fitted.length - i));
  for (let j = 1; j <= q; j++) z.column(p + j).copy(sample.size(j).slice(p));
  return { y: sample.y.slice(p), x: sample.x.slice(p), z };
}

export function designAt({ regimes, transition }: SmoothTransitionModel, { x, z }: Regression, at: Switch): Matrix {
  return regimes === 1 ? z : splitByRegime(z, transitionWeights(x, transition, at), new Matrix(z.rows, 2 * z.columns));
}

/** Walks the grid for all levels at once, back and forth so that each solve starts from its neighbour's basis. */
export class GridWalk {
  private readonly model: SmoothTransitionModel;
  private readonly surfaces: Surface[];
  /** The last window's y and its place in the whole series, and how many negative days have left the windows. */
  private last = { y: new Float64Array() as Float64Array, firstRow: 0, negativesGone: 0 };

  constructor(model: SmoothTransitionModel, tau: readonly number[]) {
    const { regimes, transition, grid, p, q } = (this.model = model);
    const points = regimes === 1 ? 1 : grid[0] * (transition === 'threshold' ? 1 : grid[1]);
    this.surfaces = tau.map((level) => new Surface(level, points, regimes * (1 + p + q)));
  }

  /** `firstRow` is the index in the whole series of the regression's first day. */
  run(regression: Regression, grid: Grid, firstRow: number): SecondStage[] {
    const n = regression.y.length;
    for (const surface of this.surfaces) surface.open(firstRow + n);
    scope(() => this.walk(regression, grid, this.tailsOf(regression.y, firstRow)));
    return this.surfaces.map((surface) => surface.result(grid));
  }

  /** The lower tail's days and the upper tail's, once they are grouped by sign. Each has at least one. */
  private tailsOf(y: Vector, firstRow: number): Tail[] {
    const gone = this.last.y.subarray(0, Math.max(0, firstRow - this.last.firstRow));
    const negativesGone = gone.reduce((count, value) => count + Number(value < 0), this.last.negativesGone);
    this.last = { y: y.read(), firstRow, negativesGone };
    const [n, negatives, grouped, mean] = [y.length, vector.countSign(y, -1), groupBySign(y, y), vector.mean(y)];
    return [
      [0, Math.max(1, negatives), negativesGone],
      [Math.min(n - 1, negatives), n, firstRow - negativesGone],
    ].map(([from, to, firstRow]) => ({ from, y: grouped.slice(from, to), firstRow, n, mean }));
  }

  private walk(regression: Regression, grid: Grid, tails: readonly Tail[]): void {
    const { regimes, transition } = this.model;
    const { rows: n, columns } = regression.z;
    const x = groupBySign(regression.y, regression.x);
    const z = new Matrix(n, columns);
    for (let j = 0; j < columns; j++) groupBySign(regression.y, regression.z.column(j), z.column(j));
    const design = regimes === 1 ? z : new Matrix(n, 2 * columns);
    const sums = regimes === 1 ? columnSums(z) : new Vector(2 * design.columns);
    const weights = new Vector(n);
    const memos = new Map(grid.scales.slice(0, MEMO_LIMIT / n).map((scale) => [scale, weightMemo(n)]));

    for (let open = this.surfaces; open.length > 0; open = open.filter((surface) => surface.review(grid, n))) {
      for (let point = 0; point < open[0].cells.length; point++) {
        if (!open.some(({ cells }) => cells[point].pending)) continue;
        if (regimes === 2) {
          const at = switchAt(grid, point);
          splitByRegime(z, transitionWeights(x, transition, at, weights, memos.get(at.scale)), design, sums);
          // No entry is negative, so these are also the sums of the absolute values.
          sums.slice(design.columns).copy(sums.slice(0, design.columns));
        }
        for (const surface of open)
          if (surface.cells[point].pending)
            scope(() => surface.solve(point, design, sums, tails[Number(surface.tau > 0.5)]));
      }
    }
  }
}
