// Stage 2: at every point of the grid, regress y_t on (G_t z_t, (1 - G_t) z_t), where z_t holds 1, lags
// of the first stage's scale and lags of |y|. Every coefficient has the sign of its tail.

import { Matrix, scope, type Vector } from '../../kernel/memory.js';
import { splitByRegime, type Switch, transitionWeights } from '../../kernel/regimes.js';
import { columnSums } from '../../kernel/simplex.js';
import type { SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';
import { type Grid, type SecondStage, Surface, switchAt } from './surface.js';

export type { SecondStage };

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

  constructor(model: SmoothTransitionModel, tau: readonly number[]) {
    const { regimes, transition, grid, p, q } = (this.model = model);
    const points = regimes === 1 ? 1 : grid[0] * (transition === 'threshold' ? 1 : grid[1]);
    this.surfaces = tau.map((level) => new Surface(level, points, regimes * (1 + p + q)));
  }

  /** `firstRow` is the index in the whole series of the regression's first day. */
  run(regression: Regression, grid: Grid, firstRow: number): SecondStage[] {
    const { y } = regression;
    for (const surface of this.surfaces) surface.open(firstRow + y.length);
    for (let open = this.surfaces; open.length > 0; open = open.filter((surface) => surface.review(grid, y.length))) {
      for (let point = 0; point < open[0].cells.length; point++) {
        if (!open.some(({ cells }) => cells[point].pending)) continue;
        scope(() => {
          const design = designAt(this.model, regression, switchAt(grid, point));
          const sums = columnSums(design);
          for (const surface of open)
            if (surface.cells[point].pending) scope(() => surface.solve(point, design, sums, y, firstRow));
        });
      }
    }
    return this.surfaces.map((surface) => surface.result(grid));
  }
}
