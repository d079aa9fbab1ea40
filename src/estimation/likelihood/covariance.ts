import { invertBlock, type Rows, sandwich, scaled } from '../../numeric/linear.js';
import type { InferenceMethod } from '../../contract/engine.js';

export const LIKELIHOOD_INFERENCE: readonly InferenceMethod[] = ['sandwich', 'hessian', 'outerProduct'];

/** Mean derivatives of the negative log-likelihood. */
export interface Curvatures {
  hessian(): Rows;
  outerProduct(): Rows;
}

/**
 * The covariance of maximum-likelihood estimates. On a bound the Hessian need not be positive; then
 * the parameters there are held fixed.
 */
export function likelihoodCovariance(
  method: InferenceMethod | false,
  curvatures: Curvatures,
  free: readonly number[],
  n: number,
): Rows | null {
  const matrix = method === 'outerProduct' ? curvatures.outerProduct() : curvatures.hessian();
  const inverse = invertBlock(matrix, [...matrix.keys()]) ?? invertBlock(matrix, free);
  return inverse && scaled(method === 'sandwich' ? sandwich(inverse, curvatures.outerProduct()) : inverse, 1 / n);
}
