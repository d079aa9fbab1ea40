// The recursion of two regimes and its derivatives; see assembly/regime-recursion.ts.

import { kernel, Matrix, Vector } from './memory.js';
import { Lagged } from './recursion.js';
import { product } from './vector.js';

/** Everything in the recursion but its parameters. */
export interface RegimeRecursion {
  p: number;
  q: number;
  separable: boolean;
  /** |y| or its square, some days earlier. The lags are views of one series. */
  news(lag: number): Vector;
  /** Both regimes' value before the first day. */
  before: number;
}

export class RegimePath {
  readonly values: Vector;
  /** What each regime feeds on. */
  readonly pasts: Lagged[];
  private readonly recursion: RegimeRecursion;
  private readonly weights: Vector;
  private readonly theta: Vector;
  private readonly gap: Vector;

  /** `high` and `low` are beta0, the betas and the gammas of regimes I and II. */
  constructor(recursion: RegimeRecursion, high: readonly number[], low: readonly number[], weights: Vector) {
    const { p, q, separable, before } = (this.recursion = recursion);
    const n = weights.length;
    this.weights = weights;
    this.theta = Vector.from(high.flatMap((value, j) => [value, low[j]]));
    this.values = new Vector(n);
    this.gap = new Vector(n);
    this.pasts = [0, 1].map(() => new Lagged(n, p).startFrom(before));
    kernel.regimePath(
      weights.pointer,
      recursion.news(0).pointer,
      n,
      this.theta.pointer,
      p,
      q,
      separable,
      this.pasts[0].values.pointer,
      this.pasts[1].values.pointer,
      this.values.pointer,
      this.gap.pointer,
    );
  }

  /** By regime I's coefficients, regime II's, and two parameters by which the weights have these derivatives. */
  gradient(byWeight: readonly [Vector, Vector]): Matrix {
    const { p, q, separable, news } = this.recursion;
    const n = this.values.length;
    const width = 1 + p + q;
    const columns = new Matrix(n, 2 * width + 2);
    const work = new Vector(p > 1 ? 2 * n : 0);
    const carry = ([left, right]: readonly Vector[], j: number, k: number): void =>
      kernel.regimeDerivatives(
        this.weights.pointer,
        left.pointer,
        right.pointer,
        n,
        this.theta.pointer,
        p,
        separable,
        j < width,
        work.pointer,
        columns.column(j).pointer,
        columns.column(k).pointer,
      );
    const ones = columns.column(0).fill(1);
    for (let j = 0; j < width; j++) {
      const sources = this.pasts.map((past) => (j === 0 ? ones : j <= p ? past.lag(j) : news(j - p)));
      carry(sources, j, width + j);
    }
    const direct = byWeight.map((slope, k) => product(slope, this.gap, columns.column(2 * width + k)));
    if (!separable) carry(direct, 2 * width, 2 * width + 1);
    return columns;
  }
}
