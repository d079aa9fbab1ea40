// The second stage's loss over the grid. On a later window a point starts from its own last basis, and
// is solved only if it may have caught up with the best, or lies beside one that nearly has.
//
// Over 10 assets, with daily refits on 1,000 days, about one forecast in eight differs from a cold fit's by more
// than 0.01%, and the score is lower as often as higher. The third stage searches afresh at every refit.

import { sideOf } from '../../contract/engine.js';
import { type Matrix, Vector } from '../../kernel/memory.js';
import type { Switch } from '../../kernel/regimes.js';
import { Simplex } from '../../kernel/simplex.js';
import * as vector from '../../kernel/vector.js';
import { type Rows, tabulate } from '../../numeric/linear.js';
import { gapOf, isInReach, isNearby } from '../../numeric/quantile-staleness.js';
import type { Sample } from './sample.js';

/** How much of a gap one quiet day may close, times the root of the hit rate. */
const DRIFT = 0.15;
/** A change of the best summed loss by this many mean losses counts as one more day. */
const SHOCK = 3;
/** The neighbours of a point with a smaller gap are solved too. */
const CLOSE = 0.3;
const AUDIT_DAYS = 40;

export interface SecondStage {
  tau: number;
  coefficients: number[];
  at: Switch;
  loss: number;
  /** The loss at each location (rows) and scale (columns), or NaN where a later window did not need it. */
  surface: Rows;
  converged: boolean;
}

export type Grid = Pick<Sample, 'locations' | 'scales'>;

/** The days whose returns have the sign of a tail. */
export interface Tail {
  y: Vector;
  /** Where they start in the design. */
  from: number;
  /** Rises by one for each such day that leaves the windows. */
  firstRow: number;
  /** The number of all the window's days, and their mean return. */
  n: number;
  mean: number;
}

/** One level at one point of the grid. */
interface Cell {
  readonly solver: Simplex;
  /** Of the window on which it was last solved. */
  firstRow: number;
  day: number;
  clock: number;
  loss: number;
  gap: number;
  pending: boolean;
}

/** Every other row is walked backwards. This gives a column's step along its row, and a step's column. */
function along(row: number, column: number, width: number): number {
  return row % 2 === 0 ? column : width - 1 - column;
}

export function switchAt({ locations, scales }: Grid, point: number): Switch {
  const row = Math.floor(point / scales.length);
  return { location: locations[row], scale: scales[along(row, point % scales.length, scales.length)] };
}

/** The grid at one level, and which of its points today's window needs. */
export class Surface {
  readonly tau: number;
  /** In the order of the walk. */
  readonly cells: Cell[];
  converged = true;
  private day = -Infinity;
  /** Days, with those of a large loss counted many times. */
  private clock = 0;
  private lastLeast = NaN;

  constructor(tau: number, points: number, size: number) {
    this.tau = tau;
    this.cells = tabulate(points, () => ({
      solver: new Simplex(size),
      firstRow: 0,
      day: 0,
      clock: 0,
      loss: NaN,
      gap: NaN,
      pending: true,
    }));
    for (let j = 0; j < size; j++) this.cells[0].solver.restrictSign(j, sideOf(tau));
  }

  /** Opens the window that ends on `day`. */
  open(day: number): void {
    const nearby = isNearby(this.day, day);
    this.clock += nearby ? day - this.day : 0;
    this.lastLeast = nearby ? this.least() : NaN;
    [this.day, this.converged] = [day, true];
    for (const cell of this.cells) {
      cell.pending = !nearby || day - cell.day >= AUDIT_DAYS || this.mayLead(cell);
      cell.loss = NaN;
    }
  }

  solve(point: number, design: Matrix, sums: Vector, { y, from, firstRow, n, mean }: Tail): void {
    const { tau } = this;
    const cell = this.cells[point];
    const { solver } = cell;
    const residuals = new Vector(y.length);
    if (solver.warm) solver.shift(Math.max(0, firstRow - cell.firstRow));
    else if (point > 0) solver.copy(this.cells[point - 1].solver);
    if (!solver.solve(design.slice(from, from + y.length), y, tau, residuals, sums)) this.converged = false;
    // The check loss is linear in every residual, plus the size of each breach.
    const upper = Number(tau > 0.5);
    const meanResidual = mean - (vector.meanProduct(solver.coefficients, sums) * design.columns) / n;
    cell.loss = (tau - upper) * meanResidual + (vector.checkLoss(residuals, undefined, upper) * y.length) / n;
    [cell.firstRow, cell.day, cell.pending] = [firstRow, this.day, false];
  }

  /** Takes stock of today's points, and marks those that they call for. False if there is none. */
  review({ locations, scales }: Grid, n: number): boolean {
    const { cells, day } = this;
    const width = scales.length;
    const least = this.least();
    const shock = gapOf(least, this.lastLeast, n) / SHOCK;
    if (Number.isFinite(shock)) this.clock += Math.min(shock * shock, 1e6);
    this.lastLeast = NaN;
    cells.forEach((cell, point) => {
      if (cell.day !== day) {
        cell.pending ||= this.mayLead(cell);
        return;
      }
      cell.gap = gapOf(cell.loss, least, n);
      cell.clock = this.clock;
      if (cell.gap > CLOSE) return;
      const row = Math.floor(point / width);
      const column = along(row, point % width, width);
      for (let i = Math.max(0, row - 1); i <= Math.min(locations.length - 1, row + 1); i++)
        for (let j = Math.max(0, column - 1); j <= Math.min(width - 1, column + 1); j++) {
          const neighbour = cells[i * width + along(i, j, width)];
          neighbour.pending = neighbour.day !== day;
        }
    });
    return cells.some(({ pending }) => pending);
  }

  result(grid: Grid): SecondStage {
    const { tau, cells, converged } = this;
    const width = grid.scales.length;
    let [best, loss] = [0, Infinity];
    // Of points that are level the first stays, so that rounding decides nothing.
    cells.forEach((cell, point) => {
      if (cell.loss < loss * (1 - 1e-12)) [best, loss] = [point, cell.loss];
    });
    const surface = grid.locations.map((_, i) => tabulate(width, (j) => cells[i * width + along(i, j, width)].loss));
    return {
      tau,
      coefficients: cells[best].solver.coefficients.toArray(),
      at: switchAt(grid, best),
      loss,
      surface,
      converged,
    };
  }

  private least(): number {
    return this.cells.reduce((least, { loss }) => (loss < least ? loss : least), Infinity);
  }

  /** The further out the level, the more a day's loss varies beside its mean. */
  private mayLead({ gap, clock }: Cell): boolean {
    return isInReach(gap, DRIFT / Math.sqrt(Math.min(this.tau, 1 - this.tau)), this.clock - clock);
  }
}
