import { kernel, Matrix, scope, Vector } from './memory.js';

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

  /** At this beta, the derivatives of h by omega and by the alphas, tied if `out` has two columns. It needs two rows more than the window. */
  linearParts(beta: number, out: Matrix): Matrix {
    const { shocks, startUp } = this;
    for (let j = 0; j < out.columns; j++) {
      const own = [j === 0, j === 1, j === 2 || (j === 1 && out.columns === 2)].map(Number);
      const model = Vector.from([...own, beta, startUp.get(0), startUp.get(1), 0]);
      kernel.powerFilter(shocks.pointer, shocks.length, model.pointer, out.column(j).pointer);
    }
    return out.slice(1, shocks.length + 1);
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

  /** Fills the hybrid estimator's regression; a design of three columns ties the two shocks. */
  hybridDesign(design: Matrix, target: Vector): void {
    const symmetric = design.columns === 3;
    kernel.hybridDesign(
      this.shocks.pointer,
      this.levels.pointer,
      design.rows,
      this.model.pointer,
      symmetric,
      design.pointer,
      design.stride,
      target.pointer,
    );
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

/** The likelihood of h = c[0] + x c[1...], over an even number of days; see assembly/power-profile.ts. */
export function linearLikelihood(x: Matrix, sizes: Vector, c: Vector, ratio: number, out: Vector): number {
  return kernel.linearLikelihood(
    x.pointer,
    x.stride,
    x.columns,
    sizes.pointer,
    sizes.length,
    c.pointer,
    ratio,
    out.pointer,
  );
}
