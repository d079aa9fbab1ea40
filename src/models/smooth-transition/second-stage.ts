// Stage 2: at every point of the grid, regress y_t on (G_t z_t, (1 - G_t) z_t), where z_t holds 1, lags
// of the first stage's scale and lags of |y|. Every coefficient has the sign of its tail.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { splitByRegime, type Switch, transitionWeights } from '../../kernel/regimes.js';
import { columnSums, Simplex } from '../../kernel/simplex.js';
import * as vector from '../../kernel/vector.js';
import { filled, type Rows, tabulate } from '../../numeric/linear.js';
import { sideOf } from '../../contract/engine.js';
import type { SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';

/** The regression's data: the sample less its first p days. */
export interface Regression {
  y: Vector;
  x: Vector;
  z: Matrix;
}

export interface SecondStage {
  tau: number;
  coefficients: number[];
  at: Switch;
  loss: number;
  /** The loss at each location (rows) and scale (columns). */
  surface: Rows;
  converged: boolean;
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

/**
 * Walks the grid for all levels at once, back and forth so that each solve starts from its neighbour's
 * basis. On later windows each point starts from its own basis of the window before.
 */
export class GridWalk {
  private readonly model: SmoothTransitionModel;
  private readonly tau: readonly number[];
  private readonly solvers: Simplex[][];
  private firstRow = 0;

  constructor(model: SmoothTransitionModel, tau: readonly number[]) {
    const { regimes, transition, grid, p, q } = (this.model = model);
    const points = regimes === 1 ? 1 : grid[0] * (transition === 'threshold' ? 1 : grid[1]);
    const size = regimes * (1 + p + q);
    this.tau = tau;
    this.solvers = tau.map((level) => {
      const solvers = tabulate(points, () => new Simplex(size));
      for (let j = 0; j < size; j++) solvers[0].restrictSign(j, sideOf(level));
      return solvers;
    });
  }

  /** `firstRow` is the index in the whole series of the regression's first day. */
  run(
    regression: Regression,
    { locations, scales }: Pick<Sample, 'locations' | 'scales'>,
    firstRow: number,
  ): SecondStage[] {
    const { y } = regression;
    const residuals = new Vector(y.length);
    const results = this.tau.map((tau): SecondStage => {
      const surface = locations.map(() => filled(scales.length));
      return { tau, coefficients: [], at: { location: 0, scale: 1 }, loss: Infinity, surface, converged: true };
    });
    const shift = Math.max(0, firstRow - this.firstRow);
    this.firstRow = firstRow;

    for (let point = 0; point < locations.length * scales.length; point++) {
      const row = Math.floor(point / scales.length);
      const column = row % 2 === 0 ? point % scales.length : scales.length - 1 - (point % scales.length);
      const at = { location: locations[row], scale: scales[column] };
      scope(() => {
        const design = designAt(this.model, regression, at);
        const sums = columnSums(design);
        results.forEach((result, i) => {
          const solver = this.solvers[i][point];
          if (solver.warm) solver.shift(shift);
          else if (point > 0) solver.copy(this.solvers[i][point - 1]);
          if (!solver.solve(design, y, result.tau, residuals, sums)) result.converged = false;
          const loss = (result.surface[row][column] = vector.checkLoss(residuals, undefined, result.tau));
          // Of points that are level the first stays, so that rounding decides nothing.
          if (loss < result.loss * (1 - 1e-12))
            Object.assign(result, { loss, at, coefficients: solver.coefficients.toArray() });
        });
      });
    }
    return results;
  }
}
