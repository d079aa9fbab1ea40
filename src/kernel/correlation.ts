import { kernel, type Matrix, scope, Vector } from './memory.js';

/** See assembly/correlation.ts. */
export interface Correlation {
  a: number;
  b: number;
  target: Vector;
  q: Vector;
}

export const newTriangle = (assets: number): Vector => new Vector(assets * assets + 1).fill(0);

export interface Pair {
  x: Vector;
  y: Vector;
  correlation: number;
}

/** Summed over the pairs and their days: the value, its derivatives by a and b, and the information aa, ab and bb. */
export function pairLikelihoods(pairs: readonly Pair[], a: number, b: number): number[] {
  return scope(() => {
    const [work, out] = [new Vector(pairs[0].x.length), new Vector(6).fill(0)];
    for (const { x, y, correlation } of pairs)
      kernel.pairLikelihood(x.pointer, y.pointer, x.length, correlation, a, b, work.pointer, out.pointer);
    return out.toArray();
  });
}

/** Moves `q` through the rows of z, and gives each day's variance of the exposures, which have the same layout. */
export function correlationPath({ a, b, target, q }: Correlation, z: Matrix, exposures: Matrix): Vector {
  const variances = new Vector(z.rows);
  scope(() =>
    kernel.correlationPath(
      z.pointer,
      exposures.pointer,
      z.stride,
      z.rows,
      z.columns,
      target.pointer,
      q.pointer,
      a,
      b,
      new Vector(2 * z.columns + 2).pointer,
      variances.pointer,
    ),
  );
  return variances;
}

/** Each exposure's part of the variance of them all. */
export function varianceParts(q: Float64Array, exposures: readonly number[]): number[] {
  return scope(() => {
    const out = new Vector(exposures.length);
    kernel.varianceParts(Vector.from(q).pointer, out.length, Vector.from(exposures).pointer, out.pointer);
    return out.toArray();
  });
}
