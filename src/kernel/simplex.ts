import { kernel, type Matrix, scope, Vector } from './memory.js';

/** What every solve on this design needs of it, for solves that can share it. */
export function columnSums(x: Matrix): Vector {
  const sums = new Vector(2 * x.columns);
  kernel.columnSums(x.pointer, x.stride, x.rows, x.columns, sums.pointer);
  return sums;
}

/** The `columnSums`, which a solve takes as they are, followed by the sum of each column's squares. */
export function columnMoments(x: Matrix): Vector {
  const moments = new Vector(3 * x.columns);
  kernel.columnMoments(x.pointer, x.stride, x.rows, x.columns, moments.pointer);
  return moments;
}

/**
 * An exact solver for quantile regression with bounds on the coefficients. Each solve starts from the
 * last one's basis, so keep one for each run of similar problems.
 */
export class Simplex {
  readonly coefficients: Vector;
  readonly lower: Vector;
  readonly upper: Vector;
  /** Pivots in the last solve. */
  pivots = 0;
  private readonly size: number;
  private readonly state: Vector;

  constructor(size: number) {
    this.size = size;
    this.state = new Vector(4 * size + 1).fill(0);
    this.coefficients = this.state.slice(0, size);
    this.lower = this.state.slice(size, 2 * size).fill(-Infinity);
    this.upper = this.state.slice(2 * size, 3 * size).fill(Infinity);
  }

  /** Holds coefficient `index` to a sign, or frees it with 0. */
  restrictSign(index: number, sign: number): void {
    this.lower.set(index, sign > 0 ? 0 : -Infinity);
    this.upper.set(index, sign < 0 ? 0 : Infinity);
  }

  /** Minimises the check loss of y - X b and fills `residuals`. False if it stopped short of the optimum. */
  solve(x: Matrix, y: Vector, tau: number, residuals: Vector, sums?: Vector): boolean {
    const { rows, stride } = x;
    const pivotLimit = 1000 + 500 * this.size;
    this.pivots = scope(() => {
      const work = new Vector(kernel.simplexWorkSize(rows, this.size));
      return kernel.solveQuantile(
        x.pointer,
        stride,
        y.pointer,
        rows,
        this.size,
        tau,
        this.state.pointer,
        sums?.pointer ?? 0,
        residuals.pointer,
        work.pointer,
        pivotLimit,
      );
    });
    return this.pivots >= 0;
  }

  /** Says that the next problem lacks this one's first `rows` rows. */
  shift(rows: number): void {
    if (rows !== 0) kernel.shiftBasis(this.state.pointer, this.size, rows);
  }

  /** Whether it has a basis to start from. */
  get warm(): boolean {
    return this.state.get(3 * this.size) > 0;
  }

  /** Takes over another solver's basis and bounds. */
  copy(other: Simplex): void {
    this.state.copy(other.state);
  }
}
