// The objective of ./power-likelihood.ts at a fixed beta, where h is linear in the other parameters:
//
//   h_t = base + sum_j c_j x_tj,   for two or three columns x that are `stride` apart

import { logLanes, powerLanes } from './elementary';
import { add, addProduct, at, both, div, getBoth, mul, set, sub, total, zeros } from './lanes';

/** In bytes. Each mantissa is below 2, so the product of a block's cannot overflow. */
const BLOCK: usize = 8192;

function pass(x: usize, stride: usize, three: bool, sizes: usize, n: i32, c: usize, k: f64, out: usize): f64 {
  const one = both(1);
  let terms = zeros();
  let mantissas = one;
  let exponents = zeros();
  let g0 = zeros();
  let g1 = g0;
  let g2 = g0;
  let c00 = g0;
  let c10 = g0;
  let c11 = g0;
  let c20 = g0;
  let c21 = g0;
  let c22 = g0;
  for (let i: usize = 0, end = at(0, n); i < end;) {
    for (const stop = min(end, i + BLOCK); i < stop; i += 16) {
      let d0 = v128.load(x + i);
      let d1 = v128.load(x + stride + i);
      let d2 = three ? v128.load(x + 2 * stride + i) : d1;
      let h = addProduct(addProduct(getBoth(c, 0), getBoth(c, 1), d0), getBoth(c, 2), d1);
      if (three) h = addProduct(h, getBoth(c, 3), d2);
      const exponent = i64x2.shr_u(h, 52);
      exponents = i64x2.add(exponents, exponent);
      mantissas = mul(mantissas, v128.or(v128.xor(h, i64x2.shl(exponent, 52)), one));
      const inverse = div(one, h);
      const u = mul(v128.load(sizes + i), inline.always(powerLanes(inverse, k)));
      terms = add(terms, u);
      const slope = sub(one, u);
      d0 = mul(d0, inverse);
      d1 = mul(d1, inverse);
      g0 = addProduct(g0, slope, d0);
      g1 = addProduct(g1, slope, d1);
      c00 = addProduct(c00, d0, d0);
      c10 = addProduct(c10, d1, d0);
      c11 = addProduct(c11, d1, d1);
      if (!three) continue;
      d2 = mul(d2, inverse);
      g2 = addProduct(g2, slope, d2);
      c20 = addProduct(c20, d2, d0);
      c21 = addProduct(c21, d2, d1);
      c22 = addProduct(c22, d2, d2);
    }
    const carried = i64x2.sub(i64x2.shr_u(mantissas, 52), i64x2.shr_u(one, 52));
    mantissas = i64x2.sub(mantissas, i64x2.shl(carried, 52));
    exponents = i64x2.add(exponents, carried);
  }
  const share = k / n;
  set(out, 0, share * total(g0));
  set(out, 1, share * total(g1));
  set(out, 2, share * total(g2));
  set(out, 3, k * share * total(c00));
  set(out, 4, k * share * total(c10));
  set(out, 5, k * share * total(c11));
  set(out, 6, k * share * total(c20));
  set(out, 7, k * share * total(c21));
  set(out, 8, k * share * total(c22));
  const doublings = <f64>(i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1) - 1023 * <i64>n);
  return (k * (total(logLanes(mantissas)) + doublings * Math.LN2) + total(terms)) / n;
}

/**
 * For an even n and k above 0. c: the base, then the p coefficients.
 * out: the gradient (3), then the lower triangle of the expected curvature by rows (6).
 */
export function linearLikelihood(
  x: usize,
  stride: i32,
  p: i32,
  sizes: usize,
  n: i32,
  c: usize,
  k: f64,
  out: usize,
): f64 {
  const step = at(0, stride);
  if (k == 1 && p == 2) return inline.always(pass(x, step, false, sizes, n, c, 1, out));
  if (k == 1) return inline.always(pass(x, step, true, sizes, n, c, 1, out));
  if (k == 0.5) return inline.always(pass(x, step, p == 3, sizes, n, c, 0.5, out));
  return inline.always(pass(x, step, p == 3, sizes, n, c, k, out));
}
