// Elementwise maps and sums over buffers of length n. An output may be one of the inputs.

import { expLanes, logLanes, powerLanes } from './elementary';
import {
  add,
  addProduct,
  at,
  both,
  div,
  get,
  get2,
  getBoth,
  mul,
  set2,
  setWithin,
  total,
  within,
  withSign,
  zeros,
} from './lanes';

/** out = |factor x|^exponent, with the sign of x if `signed`. */
export function power(x: usize, n: i32, factor: f64, exponent: f64, signed: bool, out: usize): void {
  const factors = both(factor);
  for (let i = 0; i < n; i += 2) {
    const value = mul(get2(x, i), factors);
    const raised = inline.always(powerLanes(f64x2.abs(value), exponent));
    setWithin(out, i, n, signed ? withSign(raised, value) : raised);
  }
}

/** out = log |x|, and minus infinity at zero. */
export function logarithm(x: usize, n: i32, out: usize): void {
  const minusInfinity = both(-Infinity);
  for (let i = 0; i < n; i += 2) {
    const size = f64x2.abs(get2(x, i));
    setWithin(out, i, n, v128.bitselect(minusInfinity, inline.always(logLanes(size)), f64x2.eq(size, zeros())));
  }
}

/** out = exp(x). */
export function exponential(x: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) setWithin(out, i, n, inline.always(expLanes(get2(x, i))));
}

/** out = factor x + shift. */
export function affine(x: usize, n: i32, factor: f64, shift: f64, out: usize): void {
  const factors = both(factor);
  const shifts = both(shift);
  for (let i = 0; i < n; i += 2) setWithin(out, i, n, addProduct(shifts, factors, get2(x, i)));
}

/** out = x + factor y. */
export function addScaled(x: usize, y: usize, n: i32, factor: f64, out: usize): void {
  const factors = both(factor);
  for (let i = 0; i < n; i += 2) setWithin(out, i, n, addProduct(get2(x, i), factors, get2(y, i)));
}

/** out = x y. */
export function product(x: usize, y: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) setWithin(out, i, n, mul(get2(x, i), get2(y, i)));
}

/** out = x / y. */
export function quotient(x: usize, y: usize, n: i32, out: usize): void {
  for (let i = 0; i < n; i += 2) setWithin(out, i, n, div(get2(x, i), get2(y, i)));
}

/** sum x. */
export function sum(x: usize, n: i32): f64 {
  let a = zeros();
  let b = zeros();
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    a = add(a, get2(x, i));
    b = add(b, v128.load(at(x, i), 16));
  }
  for (; i < n; i += 2) a = add(a, within(get2(x, i), i, n, 0));
  return total(add(a, b));
}

/** sum x y. */
export function dot(x: usize, y: usize, n: i32): f64 {
  let a = zeros();
  let b = zeros();
  let c = zeros();
  let d = zeros();
  let i = 0;
  for (; i + 8 <= n; i += 8) {
    const left = at(x, i);
    const right = at(y, i);
    a = addProduct(a, v128.load(left), v128.load(right));
    b = addProduct(b, v128.load(left, 16), v128.load(right, 16));
    c = addProduct(c, v128.load(left, 32), v128.load(right, 32));
    d = addProduct(d, v128.load(left, 48), v128.load(right, 48));
  }
  let result = total(add(add(a, b), add(c, d)));
  for (; i < n; i++) result += get(x, i) * get(y, i);
  return result;
}

/**
 * out = base + X c, or X c where `base` is 0.
 * X is column-major: p columns of n rows, `stride` elements apart.
 */
export function combine(x: usize, stride: i32, n: i32, p: i32, c: usize, base: usize, out: usize): void {
  const step = (<usize>stride) << 3;
  let i = 0;
  for (; i + 8 <= n; i += 8) {
    let r0 = zeros();
    let r1 = r0;
    let r2 = r0;
    let r3 = r0;
    if (base) {
      const start = at(base, i);
      r0 = v128.load(start);
      r1 = v128.load(start, 16);
      r2 = v128.load(start, 32);
      r3 = v128.load(start, 48);
    }
    for (let j = 0, column = at(x, i); j < p; j++, column += step) {
      const coefficient = getBoth(c, j);
      r0 = addProduct(r0, coefficient, v128.load(column));
      r1 = addProduct(r1, coefficient, v128.load(column, 16));
      r2 = addProduct(r2, coefficient, v128.load(column, 32));
      r3 = addProduct(r3, coefficient, v128.load(column, 48));
    }
    set2(out, i, r0);
    v128.store(at(out, i), r1, 16);
    v128.store(at(out, i), r2, 32);
    v128.store(at(out, i), r3, 48);
  }
  for (; i < n; i += 2) {
    let value = base ? get2(base, i) : zeros();
    for (let j = 0; j < p; j++) value = addProduct(value, getBoth(c, j), get2(x, j * stride + i));
    setWithin(out, i, n, value);
  }
}
