import type { Descent } from './descent.js';
import { kernel, Matrix, scope, Vector } from './memory.js';

const PROFILE_SAMPLES = 10;

export interface GrowthMoments {
  log: number;
  logSquare: number;
  plus: number;
  minus: number;
  inverse: number;
}

/** The power GARCH(1,1) recursions on one window of a resident series; see assembly/power-garch.ts. */
export class PowerRecursion {
  /** omega, alphaPlus, alphaMinus, beta. */
  readonly theta: Vector;
  /** The positive shock, negative shock and h before the window. */
  readonly startUp: Vector;
  /** The gradient (4) and curvature (4 by 4) from the last `likelihood`. */
  readonly derivatives = new Vector(21);
  /** The window's sign(y) |y|^delta. */
  shocks: Vector;
  /** From the last `filter`: h before the window, for each of its returns, and for the next day. */
  levels: Vector;
  private readonly model = new Vector(7);
  private readonly allShocks: Vector;
  private readonly allLevels: Vector;

  constructor(shocks: Vector) {
    this.theta = this.model.slice(0, 4);
    this.startUp = this.model.slice(4);
    this.shocks = this.allShocks = shocks;
    this.levels = this.allLevels = new Vector(shocks.length + 2);
  }

  setWindow(from: number, to: number): void {
    this.shocks = this.allShocks.slice(from, to);
    this.levels = this.allLevels.slice(0, to - from + 2);
  }

  /** h for each return of the window. */
  get fitted(): Vector {
    return this.levels.slice(1, this.shocks.length + 1);
  }

  likelihood(sizes: Vector, ratio: number, exact: boolean): number {
    const { shocks } = this;
    return kernel.powerLikelihood(
      shocks.pointer,
      sizes.pointer,
      shocks.length,
      this.model.pointer,
      ratio,
      exact,
      this.derivatives.pointer,
    );
  }

  /** The likelihood with its gradient alone, for a ratio above 0. It runs the filter too. */
  gradient(sizes: Vector, ratio: number): number {
    const { shocks, model, levels, derivatives } = this;
    return kernel.powerGradient(
      shocks.pointer,
      sizes.pointer,
      shocks.length,
      model.pointer,
      ratio,
      levels.pointer,
      derivatives.pointer,
    );
  }

  /** The largest |eta|^r in the last `likelihood`. */
  get largestTerm(): number {
    return this.derivatives.get(20);
  }

  filter(): void {
    kernel.powerFilter(this.shocks.pointer, this.shocks.length, this.model.pointer, this.levels.pointer);
  }

  /** Descends on the likelihood, whose free parameters the `slots` name; see assembly/power-fit.ts. Gives how it ended. */
  minimise({ buffer }: Descent, follows: boolean, sizes: Vector, ratio: number, slots: readonly number[]): number {
    const { shocks } = this;
    return kernel.minimisePower(
      buffer.pointer,
      follows,
      shocks.pointer,
      sizes.pointer,
      shocks.length,
      this.model.pointer,
      ratio,
      Vector.from(slots).pointer,
      this.levels.pointer,
      this.derivatives.pointer,
    );
  }

  /**
   * The likelihood's profile over a few betas, with the `known` minimum in its `place` among them. Each sample is a
   * value and its parameters. The descent is of omega and the alphas, and `level` is a usual h.
   */
  profile(
    { buffer, size }: Descent,
    sizes: Vector,
    ratio: number,
    known: readonly number[],
    level: number,
  ): { samples: number[][]; place: number } {
    const { shocks } = this;
    const [columns, out] = [new Matrix(shocks.length + 2, size), new Matrix(size + 2, PROFILE_SAMPLES, size + 2)];
    const place = kernel.profileOverBetas(
      buffer.pointer,
      shocks.pointer,
      sizes.pointer,
      shocks.length,
      this.model.pointer,
      ratio,
      Vector.from(known).pointer,
      level,
      columns.pointer,
      columns.stride,
      out.pointer,
    );
    return { samples: Array.from({ length: PROFILE_SAMPLES }, (_, i) => out.column(i).toArray()), place };
  }

  /** The four columns of dh / h. */
  logDerivatives(): Matrix {
    const out = new Matrix(this.shocks.length, 4);
    kernel.powerDerivatives(
      this.shocks.pointer,
      this.levels.pointer,
      out.rows,
      this.model.pointer,
      out.pointer,
      out.stride,
    );
    return out;
  }

  /** Fills the hybrid estimator's regression; a design of three columns ties the two shocks. Gives the design's `columnSums`. */
  hybridDesign(design: Matrix, target: Vector): Vector {
    const symmetric = design.columns === 3;
    const sums = new Vector(2 * design.columns);
    kernel.hybridDesign(
      this.shocks.pointer,
      this.levels.pointer,
      design.rows,
      this.model.pointer,
      symmetric,
      design.pointer,
      design.stride,
      target.pointer,
      sums.pointer,
    );
    return sums;
  }

  growthMoments(): GrowthMoments {
    const out = new Vector(5);
    kernel.growthMoments(
      this.shocks.pointer,
      this.levels.pointer,
      this.shocks.length,
      this.model.pointer,
      new Vector(this.shocks.length).pointer,
      out.pointer,
    );
    const [log, logSquare, plus, minus, inverse] = out.toArray();
    return { log, logSquare, plus, minus, inverse };
  }
}

/** The mean distance, in units of sigma, by which returns pass the hybrid quantile. */
export function hybridExcess(target: Vector, residuals: Vector, delta: number, side: number): number {
  return scope(() => {
    const work = new Vector(target.length);
    return kernel.hybridExcess(target.pointer, residuals.pointer, target.length, delta, side, work.pointer);
  });
}
