import { kernel, Matrix, scope, Vector } from './memory.js';

/** See assembly/fractional.ts. */
export function fractionalWeights(phi: number, d: number, beta: number, lags: number): Matrix {
  const out = new Matrix(lags, 9);
  kernel.fractionalWeights(phi, d, beta, lags, out.pointer, out.stride);
  return out;
}

/** out[t, c] = sum_j weights[j, c] signal[t + j], for up to four columns: by Fourier transform, unless `plain`. */
export function slide(signal: Vector, weights: Matrix, out: Matrix, plain: boolean): Matrix {
  const { pointer, stride, rows, columns } = weights;
  let size = 2;
  while (size < Math.min(rows + out.rows - 1, 4 * rows)) size *= 2;
  scope(() => {
    const work = new Vector(9 * size).pointer;
    const block = plain ? 0 : size;
    kernel.slide(signal.pointer, pointer, stride, rows, columns, out.pointer, out.stride, out.rows, block, work);
  });
  return out;
}
