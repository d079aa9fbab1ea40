import { kernel, Matrix, Vector } from './memory.js';

/** First derivatives alone, or also the second ones: their expectations, or their values. */
export type Order = 'slopes' | 'expected' | 'exact';

const ORDERS = { slopes: 0, expected: 1, exact: 2 };

/** Each day's derivatives of a normal or t likelihood by the level, the error and nu; see assembly/law-terms.ts. */
export interface LawTerms {
  /** q, or for a t law 1 + q / (nu - 2). */
  sizes: Vector;
  /** The sum of q, or of the logarithms of those sizes. */
  total: number;
  /** The sums of q / (nu - 2 + q), and of its square. */
  shares: number;
  squaredShares: number;
  byLevel: Vector;
  byError: Vector;
  byLevelLevel: Vector;
  byErrorError: Vector;
  byLevelError: Vector;
  byLevelNu: Vector;
  byErrorNu: Vector;
}

/** `scales` holds h, or if the level is `logarithmic` 1 / sigma. A nu of 0 is the normal law. */
export function lawTerms(
  errors: Vector,
  scales: Vector,
  logarithmic: boolean,
  nu: number,
  order: Order,
  withMean: boolean,
): LawTerms {
  const out = new Matrix(errors.length, 8);
  const sums = new Vector(2);
  const total = kernel.lawTerms(
    errors.pointer,
    scales.pointer,
    out.rows,
    logarithmic,
    nu,
    ORDERS[order],
    withMean,
    out.pointer,
    out.stride,
    sums.pointer,
  );
  return {
    sizes: out.column(0),
    total,
    shares: sums.get(0),
    squaredShares: sums.get(1),
    byLevel: out.column(1),
    byError: out.column(2),
    byLevelLevel: out.column(3),
    byErrorError: out.column(4),
    byLevelError: out.column(5),
    byLevelNu: out.column(6),
    byErrorNu: out.column(7),
  };
}
