// A likelihood with a recursion of one lag, on one window; see assembly/likelihood/pass.ts.

import { type Descent, type Point, pointLength, readPoint, rowsAt } from './descent.js';
import { kernel, type Matrix, scope, Vector } from './memory.js';

const FAMILIES = { power: 0, logarithmic: 1, given: 2 };
const STARTS = { backcast: 0, sample: 1, rest: 2 };
const FIXED_START = 3;
const [LEVELS, ADJOINT] = [0, 1];

/** A mean whose errors are linear in its parameters. */
export interface PassMean {
  /** The derivatives of the errors. The kernel rewrites an AR(1)'s first row, and the column of a term in the volatility. */
  slopes: Matrix;
  isAutoregressive: boolean;
  /** That term is sigma^exponent or the log variance, less its centre. The variance before the sample is `startUp`. */
  feedback?: { exponent: number; centre: number; startUp: number };
}

export interface PassRecursion {
  family: keyof typeof FAMILIES;
  alphas: number;
  /** 0 for a log variance, and for a power that is estimated. */
  delta: number;
  start: keyof typeof STARTS;
  /** The regressors, with a row for the day after the window. */
  design?: Matrix;
}

export class LikelihoodPass {
  private readonly pointer: number;
  private readonly n: number;
  private readonly size: number;

  /** It has `size` parameters, of which the last `shapes` are those of a t or a skewed t. */
  constructor(returns: Vector, mean: PassMean, recursion: PassRecursion, shapes: number, size: number) {
    const { slopes, feedback } = mean;
    this.n = returns.length;
    this.size = size;
    this.pointer = new Vector(kernel.passLength(this.n, slopes.columns, size)).pointer;
    kernel.openPass(
      this.pointer,
      returns.pointer,
      this.n,
      slopes.pointer,
      slopes.stride,
      slopes.columns,
      mean.isAutoregressive,
      feedback?.exponent ?? -1,
      feedback?.centre ?? 0,
      FAMILIES[recursion.family],
      recursion.alphas,
      recursion.delta,
      feedback ? FIXED_START : STARTS[recursion.start],
      feedback?.startUp ?? 0,
      shapes,
      size,
    );
    if (recursion.design) this.setDesign(recursion.design);
  }

  /** Each day's level in the last pass, and that of the day after. */
  get levels(): Vector {
    return new Vector(this.n + 1, kernel.seriesOf(this.pointer, LEVELS));
  }

  /** The derivative of the sum by each day's level, after a pass that is not of the expected curvature. */
  get adjoint(): Vector {
    return new Vector(this.n, kernel.seriesOf(this.pointer, ADJOINT));
  }

  setDesign({ pointer, stride, columns }: Matrix): void {
    kernel.setDesign(this.pointer, pointer, stride, columns);
  }

  /** With `hasKinks` the curvature leaves out the kinks nearby. `outer` is the mean outer product of the scores, if it is wanted. */
  evaluate(x: readonly number[], order: number, hasKinks = false, withOuter = false): Point & { outer: number[][] } {
    const { size } = this;
    return scope(() => {
      const [point, outer] = [new Vector(pointLength(size)), new Vector(size * size)];
      point.slice(1).write(x);
      kernel.evaluateLikelihood(this.pointer, point.pointer, order, hasKinks, withOuter ? outer.pointer : 0);
      return Object.assign(readPoint(point, size), { outer: withOuter ? rowsAt(outer, 0, size) : [] });
    });
  }

  /** Gives how the descent ended. */
  minimise({ buffer }: Descent, follows: boolean, hasKinks: boolean): number {
    return kernel.minimiseLikelihood(buffer.pointer, follows, this.pointer, hasKinks);
  }
}
