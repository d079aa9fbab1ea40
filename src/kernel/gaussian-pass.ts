// The commonest likelihood with a mean: normal GARCH(1,1) or GJR with a constant. It has a pass of its own, which takes
// under half the time of that in likelihood.ts; see assembly/power-mean.ts.

import { type Descent, EXACT, type Point, pointLength, readPoint } from './descent.js';
import { kernel, scope, Vector } from './memory.js';

const OUTER = EXACT + 1;

export class GaussianPass {
  private readonly returns: Vector;
  private readonly work: Vector;

  constructor(returns: Vector) {
    this.returns = returns;
    this.work = new Vector(returns.length + 48);
  }

  /** `outer` is the mean outer product of the scores, if it is wanted. */
  evaluate(x: readonly number[], order: number, withOuter: boolean): Point & { outer: number[][] } {
    return Object.assign(this.at(x, order), { outer: withOuter ? this.at(x, OUTER).curvature : [] });
  }

  minimise({ buffer }: Descent, follows: boolean): number {
    const { returns, work } = this;
    return kernel.minimiseWithMean(buffer.pointer, follows, returns.pointer, returns.length, work.pointer);
  }

  private at(x: readonly number[], order: number): Point {
    const { returns, work } = this;
    return scope(() => {
      const point = new Vector(pointLength(x.length));
      point.slice(1).write(x);
      kernel.evaluateWithMean(point.pointer, x.length, order, returns.pointer, returns.length, work.pointer);
      return readPoint(point, x.length);
    });
  }
}
