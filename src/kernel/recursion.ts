import { kernel, type Matrix, scope, Vector } from './memory.js';

/** A series with room for the values before it, so that each lag is a view. */
export class Lagged {
  readonly values: Vector;
  private readonly all: Vector;
  private readonly lags: number;

  constructor(length: number, lags: number) {
    this.all = new Vector(length + lags);
    this.values = this.all.slice(lags);
    this.lags = lags;
  }

  /** Sets every value before the sample. */
  startFrom(value: number): this {
    for (let i = 0; i < this.lags; i++) this.all.set(i, value);
    return this;
  }

  lag(days: number): Vector {
    return this.all.slice(this.lags - days, this.all.length - days);
  }

  /** The last `count` values times `unit`, the latest first. */
  latest(count: number, unit = 1): number[] {
    return this.all
      .slice(this.all.length - count)
      .toArray()
      .map((value) => value * unit)
      .reverse();
  }
}

/** In place, x_t += sum_j coefficients[j - 1] x_{t-j}, with x equal to `before` ahead of the sample. */
export function recurse(x: Vector, coefficients: readonly number[], before = 0): Vector {
  if (coefficients.length === 1) kernel.recurseOnce(x.pointer, x.length, coefficients[0], before);
  else if (coefficients.length > 1) {
    scope(() => kernel.recurse(x.pointer, x.length, Vector.from(coefficients).pointer, coefficients.length, before));
  }
  return x;
}

/** In place and in each column, x_t += coefficients[t - 1] x_{t-1}. */
export function recurseVarying(x: Matrix, coefficients: Vector): void {
  kernel.recurseVarying(x.pointer, x.stride, x.rows, x.columns, coefficients.pointer);
}

/** EGARCH's log variance for each error and for the day after, from `first` on, and each error's 1 / sigma. */
export function egarchFilter(
  errors: Vector,
  [constant, alpha, gamma, beta]: readonly number[],
  first: number,
  drifts?: Vector,
): { logs: Vector; inverses: Vector } {
  const [logs, inverses] = [new Vector(errors.length + 1), new Vector(errors.length)];
  logs.set(0, first);
  kernel.egarchFilter(
    errors.pointer,
    errors.length,
    constant,
    alpha,
    gamma,
    beta,
    logs.pointer,
    inverses.pointer,
    drifts?.pointer ?? 0,
  );
  return { logs, inverses };
}

/** A mean of |x| over its first 75 values that favours the earliest. */
export function backcast(x: Vector): number {
  return kernel.backcast(x.pointer, x.pointer, x.length, true);
}

/** The backcast's weights for these errors as a linear map, so that it serves their powers and derivatives alike. */
export function linearBackcast(errors: Vector): (x: Vector) => number {
  return (x) => kernel.backcast(x.pointer, errors.pointer, x.length, false);
}
