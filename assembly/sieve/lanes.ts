// Loops over series of either precision. T is f64, or f32 for twice the days in each instruction.
// A length is in bytes, and a multiple of `ROUND`.

import { add, firsts, seconds, swap, zeros } from '../lanes';

export const ROUND = 128;

export function plusProduct<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(a, v128.mul<T>(b, c));
}

export function spread<T>(value: f64): v128 {
  return sizeof<T>() == 8 ? f64x2.splat(value) : f32x4.splat(<f32>value);
}

/** Two f64 lanes with the same sum. */
export function widened<T>(lanes: v128): v128 {
  return sizeof<T>() == 8 ? lanes : f64x2.promote_low_f32x4(f32x4.add(lanes, swap(lanes)));
}

/** out = a b. */
export function multiply<T>(a: usize, b: usize, length: usize, out: usize): void {
  for (const end = a + length; a < end; a += 64, b += 64, out += 64) {
    v128.store(out, v128.mul<T>(v128.load(a), v128.load(b)));
    v128.store(out, v128.mul<T>(v128.load(a, 16), v128.load(b, 16)), 16);
    v128.store(out, v128.mul<T>(v128.load(a, 32), v128.load(b, 32)), 32);
    v128.store(out, v128.mul<T>(v128.load(a, 48), v128.load(b, 48)), 48);
  }
}

/** out_t = c_0 + sum_j c_j sizes_{t-j}, for j from 1 to `width` - 1. The coefficients are f64. */
export function sumLags<T>(sizes: usize, length: usize, c: usize, width: i32, out: usize): void {
  for (let i: usize = 0; i < length; i += ROUND) {
    let r0 = spread<T>(load<f64>(c));
    let r1 = r0;
    let r2 = r0;
    let r3 = r0;
    let r4 = r0;
    let r5 = r0;
    let r6 = r0;
    let r7 = r0;
    for (let j = 1; j < width; j++) {
      const value = load<f64>(c + 8 * j);
      if (value == 0) continue;
      const factor = spread<T>(value);
      const lag = sizes + i - j * sizeof<T>();
      r0 = plusProduct<T>(r0, factor, v128.load(lag));
      r1 = plusProduct<T>(r1, factor, v128.load(lag, 16));
      r2 = plusProduct<T>(r2, factor, v128.load(lag, 32));
      r3 = plusProduct<T>(r3, factor, v128.load(lag, 48));
      r4 = plusProduct<T>(r4, factor, v128.load(lag, 64));
      r5 = plusProduct<T>(r5, factor, v128.load(lag, 80));
      r6 = plusProduct<T>(r6, factor, v128.load(lag, 96));
      r7 = plusProduct<T>(r7, factor, v128.load(lag, 112));
    }
    const to = out + i;
    v128.store(to, r0);
    v128.store(to, r1, 16);
    v128.store(to, r2, 32);
    v128.store(to, r3, 48);
    v128.store(to, r4, 64);
    v128.store(to, r5, 80);
    v128.store(to, r6, 96);
    v128.store(to, r7, 112);
  }
}

/** Adds the sums of two sets of lanes to the two f64 at `out`. */
function addTotals<T>(out: usize, left: v128, right: v128): void {
  left = widened<T>(left);
  right = widened<T>(right);
  v128.store(out, add(v128.load(out), add(firsts(left, right), seconds(left, right))));
}

/**
 * Adds the inner products of two series with four to two rows of f64, which start at `out` and are `outStep` apart.
 * The two start at `a` and the four at `c`, each a step of so many bytes after the last.
 */
export function addProducts<T>(
  a: usize,
  aStep: usize,
  c: usize,
  cStep: usize,
  length: usize,
  out: usize,
  outStep: usize,
): void {
  let ac = zeros();
  let ad = ac;
  let ae = ac;
  let af = ac;
  let bc = ac;
  let bd = ac;
  let be = ac;
  let bf = ac;
  const twoSteps = cStep + cStep;
  const threeSteps = twoSteps + cStep;
  for (const end = a + length; a < end; a += 16, c += 16) {
    const upper = v128.load(a);
    const lower = v128.load(a + aStep);
    let other = v128.load(c);
    ac = plusProduct<T>(ac, upper, other);
    bc = plusProduct<T>(bc, lower, other);
    other = v128.load(c + cStep);
    ad = plusProduct<T>(ad, upper, other);
    bd = plusProduct<T>(bd, lower, other);
    other = v128.load(c + twoSteps);
    ae = plusProduct<T>(ae, upper, other);
    be = plusProduct<T>(be, lower, other);
    other = v128.load(c + threeSteps);
    af = plusProduct<T>(af, upper, other);
    bf = plusProduct<T>(bf, lower, other);
  }
  addTotals<T>(out, ac, ad);
  addTotals<T>(out + 16, ae, af);
  addTotals<T>(out + outStep, bc, bd);
  addTotals<T>(out + outStep + 16, be, bf);
}
