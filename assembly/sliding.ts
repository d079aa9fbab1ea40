// Up to four sets of m weights slid along one signal:
//
//   out[t, c] = sum_j weights[j, c] signal[t + j],   t < n,   so the signal has n + m - 1 values
//
// The Fourier transform does all four at once, as the real and imaginary parts of two lanes. An element of
// its buffers is those four numbers. Spectra stay in bit-reversed order, which a product does not mind.

import { add, addProduct, at, get, getBoth, mul, set, sub, zeros } from './lanes';
import { dots } from './vector';

/** The roots of unity in bit-reversed order, as pairs: `size` numbers in all. */
function fillRoots(roots: usize, size: i32): void {
  set(roots, 0, 1);
  set(roots, 1, 0);
  for (let known = 2, cosine: f64 = 0, sine: f64 = 1; known < size; known <<= 1) {
    for (let j = 0; j < known; j += 2) {
      set(roots, known + j, get(roots, j) * cosine - get(roots, j + 1) * sine);
      set(roots, known + j + 1, get(roots, j) * sine + get(roots, j + 1) * cosine);
    }
    cosine = sqrt((1 + cosine) / 2);
    sine /= 2 * cosine;
  }
}

/** Splits a block of `bytes` into its remainders, depth first so that it stays in the cache. `back` undoes that, times its length. */
function transform(block: usize, bytes: usize, roots: usize, index: i32, back: bool): void {
  if (back && bytes > 8192) {
    transform(block, bytes >> 1, roots, 2 * index, true);
    transform(block + (bytes >> 1), bytes >> 1, roots, 2 * index + 1, true);
  }
  const least = bytes > 8192 ? bytes >> 1 : 32;
  for (let half = back ? least : bytes >> 1; half >= least && half < bytes; half = back ? half << 1 : half >> 1) {
    let root = at(roots, index * <i32>(bytes / half));
    for (let i = block, end = block + bytes; i < end; i += half, root += 16) {
      const cosine = getBoth(root, 0);
      const sine = getBoth(root, 1);
      const stop = i + half;
      if (back) {
        do {
          const real = sub(v128.load(i), v128.load(i + half));
          const imaginary = sub(v128.load(i, 16), v128.load(i + half, 16));
          v128.store(i, add(v128.load(i), v128.load(i + half)));
          v128.store(i, add(v128.load(i, 16), v128.load(i + half, 16)), 16);
          v128.store(i + half, addProduct(mul(real, cosine), imaginary, sine));
          v128.store(i + half, sub(mul(imaginary, cosine), mul(real, sine)), 16);
        } while ((i += 32) < stop);
      } else {
        do {
          const real = sub(mul(v128.load(i + half), cosine), mul(v128.load(i + half, 16), sine));
          const imaginary = addProduct(mul(v128.load(i + half), sine), v128.load(i + half, 16), cosine);
          const firstReal = v128.load(i);
          const firstImaginary = v128.load(i, 16);
          v128.store(i, add(firstReal, real));
          v128.store(i, add(firstImaginary, imaginary), 16);
          v128.store(i + half, sub(firstReal, real));
          v128.store(i + half, sub(firstImaginary, imaginary), 16);
        } while ((i += 32) < stop);
      }
    }
  }
  if (!back && bytes > 8192) {
    transform(block, bytes >> 1, roots, 2 * index, false);
    transform(block + (bytes >> 1), bytes >> 1, roots, 2 * index + 1, false);
  }
}

/**
 * Works in overlapping blocks of `size`, a power of 2 from m up, and needs 9 `size` numbers of `work`. With a size of 0
 * it takes the plain sums instead, whose rounding does not spread from large values to small ones.
 */
export function slide(
  signal: usize,
  weights: usize,
  weightStride: i32,
  m: i32,
  columns: i32,
  out: usize,
  stride: i32,
  n: i32,
  size: i32,
  work: usize,
): void {
  if (size == 0) {
    for (let t = 0; t < n; t++) {
      dots(weights, weightStride, m, columns, at(signal, t), 0, work);
      for (let c = 0; c < columns; c++) set(out, c * stride + t, get(work, c));
    }
    return;
  }
  const bytes = at(0, 4 * size);
  const block = work + bytes;
  const roots = block + bytes;
  const share = 1 / <f64>size;
  fillRoots(roots, size);
  memory.fill(work, 0, bytes);
  for (let c = 0; c < columns; c++)
    for (let j = 0; j < m; j++) set(work, 4 * (m - 1 - j) + c, share * get(weights, c * weightStride + j));
  transform(work, bytes, roots, 0, false);
  for (let from = 0; from < n; from += size - m + 1) {
    const count = min(size - m + 1, n - from);
    for (let t = 0; t < size; t++) {
      v128.store(at(block, 4 * t), t < count + m - 1 ? getBoth(signal, from + t) : zeros());
      v128.store(at(block, 4 * t), zeros(), 16);
    }
    transform(block, bytes, roots, 0, false);
    for (let i: usize = 0; i < bytes; i += 32) {
      const real = v128.load(block + i);
      const imaginary = v128.load(block + i, 16);
      v128.store(block + i, sub(mul(real, v128.load(work + i)), mul(imaginary, v128.load(work + i, 16))));
      v128.store(block + i, addProduct(mul(real, v128.load(work + i, 16)), imaginary, v128.load(work + i)), 16);
    }
    transform(block, bytes, roots, 0, true);
    for (let c = 0; c < columns; c++)
      for (let t = 0; t < count; t++) set(out, c * stride + from + t, get(block, 4 * (t + m - 1) + c));
  }
}
