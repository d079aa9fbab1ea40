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
  positivePart,
  set,
  set2,
  setWithin,
  total,
  within,
  zeros,
} from './lanes';

enum Operation {
  Power,
  Logarithm,
  Exponential,
  Affine,
  AddScaled,
  Product,
  Quotient,
  QuotientOrZero,
  PositivePart,
}

/** Inlined with a constant `kind`, so each caller gets a loop without branches. */
function map(kind: Operation, x: usize, y: usize, n: i32, a: f64, b: f64, exponent: f64, out: usize): void {
  const factor = both(a);
  const other = both(b);
  const neighbour = get(out, n);
  for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
    let value = v128.load(x + i);
    if (kind == Operation.Power) {
      value = mul(value, factor);
      value = v128.or(inline.always(powerLanes(f64x2.abs(value), exponent)), v128.and(value, other));
    } else if (kind == Operation.Logarithm) {
      value = v128.bitselect(other, inline.always(logLanes(f64x2.abs(value))), f64x2.eq(value, zeros()));
    } else if (kind == Operation.Exponential) value = inline.always(expLanes(value));
    else if (kind == Operation.Affine) value = addProduct(other, factor, value);
    else if (kind == Operation.AddScaled) value = addProduct(value, factor, v128.load(y + i));
    else if (kind == Operation.Product) value = mul(value, v128.load(y + i));
    else if (kind == Operation.PositivePart) value = positivePart(mul(value, factor));
    else if (kind == Operation.Quotient) value = div(value, v128.load(y + i));
    else value = v128.and(div(value, v128.load(y + i)), f64x2.ne(v128.load(y + i), zeros()));
    v128.store(out + i, value);
  }
  set(out, n, neighbour);
}

/** out = |factor x|^exponent, with the sign of x if `signed`. */
export function power(x: usize, n: i32, factor: f64, exponent: f64, signed: bool, out: usize): void {
  const signMask = reinterpret<f64>((<u64>signed) << 63);
  if (exponent == 1) inline.always(map(Operation.Power, x, 0, n, factor, signMask, 1, out));
  else if (exponent == 2) inline.always(map(Operation.Power, x, 0, n, factor, signMask, 2, out));
  else if (exponent == 0.5) inline.always(map(Operation.Power, x, 0, n, factor, signMask, 0.5, out));
  else inline.always(map(Operation.Power, x, 0, n, factor, signMask, exponent, out));
}

/** out = log |x|, and minus infinity at zero. */
export function logarithm(x: usize, n: i32, out: usize): void {
  inline.always(map(Operation.Logarithm, x, 0, n, 0, -Infinity, 0, out));
}

/** out = exp(x). */
export function exponential(x: usize, n: i32, out: usize): void {
  inline.always(map(Operation.Exponential, x, 0, n, 0, 0, 0, out));
}

/** out = factor x + shift. */
export function affine(x: usize, n: i32, factor: f64, shift: f64, out: usize): void {
  inline.always(map(Operation.Affine, x, 0, n, factor, shift, 0, out));
}

/** out = x + factor y. */
export function addScaled(x: usize, y: usize, n: i32, factor: f64, out: usize): void {
  inline.always(map(Operation.AddScaled, x, y, n, factor, 0, 0, out));
}

/** out = x y. */
export function product(x: usize, y: usize, n: i32, out: usize): void {
  inline.always(map(Operation.Product, x, y, n, 0, 0, 0, out));
}

/** out = factor x y z. */
export function tripleProduct(x: usize, y: usize, z: usize, n: i32, factor: f64, out: usize): void {
  const factors = both(factor);
  const neighbour = get(out, n);
  for (let i: usize = 0, end = at(0, n); i < end; i += 16)
    v128.store(out + i, mul(mul(factors, v128.load(x + i)), mul(v128.load(y + i), v128.load(z + i))));
  set(out, n, neighbour);
}

/** out = x / y. */
export function quotient(x: usize, y: usize, n: i32, out: usize): void {
  inline.always(map(Operation.Quotient, x, y, n, 0, 0, 0, out));
}

/** out = x / y, and 0 where y is 0. */
export function quotientOrZero(x: usize, y: usize, n: i32, out: usize): void {
  inline.always(map(Operation.QuotientOrZero, x, y, n, 0, 0, 0, out));
}

/** out = max(factor x, 0). */
export function positiveParts(x: usize, n: i32, factor: f64, out: usize): void {
  inline.always(map(Operation.PositivePart, x, 0, n, factor, 0, 0, out));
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

function dotsOf(x: usize, stride: i32, n: i32, p: i32, y: usize, weights: usize, out: usize): void {
  const step = at(0, stride);
  let a = zeros();
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  for (let i: usize = 0, end = at(0, n & ~1); i < end; i += 16) {
    const value = weights ? mul(v128.load(y + i), v128.load(weights + i)) : v128.load(y + i);
    const row = x + i;
    a = addProduct(a, value, v128.load(row));
    if (p > 1) b = addProduct(b, value, v128.load(row + step));
    if (p > 2) c = addProduct(c, value, v128.load(row + 2 * step));
    if (p > 3) d = addProduct(d, value, v128.load(row + 3 * step));
    if (p > 4) e = addProduct(e, value, v128.load(row + 4 * step));
  }
  set(out, 0, total(a));
  if (p > 1) set(out, 1, total(b));
  if (p > 2) set(out, 2, total(c));
  if (p > 3) set(out, 3, total(d));
  if (p > 4) set(out, 4, total(e));
}

/** out: for each of the p columns of x, `stride` apart, sum x y, times the `weights` unless they are 0. */
export function dots(x: usize, stride: i32, n: i32, p: i32, y: usize, weights: usize, out: usize): void {
  for (let j = 0; j < p; j += 5) {
    const columns = at(x, j * stride);
    if (p - j == 1) inline.always(dotsOf(columns, stride, n, 1, y, weights, at(out, j)));
    else if (p - j == 2) inline.always(dotsOf(columns, stride, n, 2, y, weights, at(out, j)));
    else if (p - j == 3) inline.always(dotsOf(columns, stride, n, 3, y, weights, at(out, j)));
    else if (p - j == 4) inline.always(dotsOf(columns, stride, n, 4, y, weights, at(out, j)));
    else inline.always(dotsOf(columns, stride, n, 5, y, weights, at(out, j)));
  }
  if (!(n & 1)) return;
  const last = get(y, n - 1) * (weights ? get(weights, n - 1) : 1);
  for (let j = 0; j < p; j++) set(out, j, get(out, j) + last * get(x, j * stride + n - 1));
}

/** The commonest case of `combine`, with its coefficients in registers. Gives how many rows it did. */
function combineFour(x: usize, step: usize, n: i32, c: usize, base: usize, out: usize): i32 {
  const c0 = getBoth(c, 0);
  const c1 = getBoth(c, 1);
  const c2 = getBoth(c, 2);
  const c3 = getBoth(c, 3);
  for (let i: usize = 0, end = at(0, n & ~3); i < end; i += 32) {
    let column = x + i;
    let early = addProduct(v128.load(base + i), c0, v128.load(column));
    let late = addProduct(v128.load(base + i, 16), c0, v128.load(column, 16));
    column += step;
    early = addProduct(early, c1, v128.load(column));
    late = addProduct(late, c1, v128.load(column, 16));
    column += step;
    early = addProduct(early, c2, v128.load(column));
    late = addProduct(late, c2, v128.load(column, 16));
    column += step;
    v128.store(out + i, addProduct(early, c3, v128.load(column)));
    v128.store(out + i, addProduct(late, c3, v128.load(column, 16)), 16);
  }
  return n & ~3;
}

/**
 * out = base + X c, or X c where `base` is 0.
 * X is column-major: p columns of n rows, `stride` elements apart.
 */
export function combine(x: usize, stride: i32, n: i32, p: i32, c: usize, base: usize, out: usize): void {
  const step = (<usize>stride) << 3;
  let i = 0;
  if (base && p == 4) i = combineFour(x, step, n, c, base, out);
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

/**
 * Adds X'X to the lower triangle of `out`, which is p by p and row-major. Two columns meet four at a
 * time, so that each load serves several products.
 */
export function addGram(x: usize, stride: i32, n: i32, p: i32, out: usize): void {
  const end = at(0, n & ~1);
  for (let i = 0; i < p; i += 2) {
    const a = at(x, i * stride);
    const b = at(x, min(i + 1, p - 1) * stride);
    for (let j = 0; j <= i + 1 && j < p; j += 4) {
      const c = at(x, j * stride);
      const d = at(x, min(j + 1, p - 1) * stride);
      const e = at(x, min(j + 2, p - 1) * stride);
      const f = at(x, min(j + 3, p - 1) * stride);
      let ac = zeros();
      let ad = ac;
      let ae = ac;
      let af = ac;
      let bc = ac;
      let bd = ac;
      let be = ac;
      let bf = ac;
      for (let t: usize = 0; t < end; t += 16) {
        const upper = v128.load(a + t);
        const lower = v128.load(b + t);
        let other = v128.load(c + t);
        ac = addProduct(ac, upper, other);
        bc = addProduct(bc, lower, other);
        other = v128.load(d + t);
        ad = addProduct(ad, upper, other);
        bd = addProduct(bd, lower, other);
        other = v128.load(e + t);
        ae = addProduct(ae, upper, other);
        be = addProduct(be, lower, other);
        other = v128.load(f + t);
        af = addProduct(af, upper, other);
        bf = addProduct(bf, lower, other);
      }
      inline.always(addEntry(out, p, i, j, ac));
      inline.always(addEntry(out, p, i, j + 1, ad));
      inline.always(addEntry(out, p, i, j + 2, ae));
      inline.always(addEntry(out, p, i, j + 3, af));
      inline.always(addEntry(out, p, i + 1, j, bc));
      inline.always(addEntry(out, p, i + 1, j + 1, bd));
      inline.always(addEntry(out, p, i + 1, j + 2, be));
      inline.always(addEntry(out, p, i + 1, j + 3, bf));
    }
  }
  for (let i = 0; n & 1 && i < p; i++) {
    for (let j = 0; j <= i; j++)
      set(out, i * p + j, get(out, i * p + j) + get(x, i * stride + n - 1) * get(x, j * stride + n - 1));
  }
}

function addEntry(out: usize, p: i32, i: i32, j: i32, lanes: v128): void {
  if (i < p && j <= i) set(out, i * p + j, get(out, i * p + j) + total(lanes));
}

/** The largest |x|, or 0 of none. */
export function largest(x: usize, n: i32): f64 {
  let a = zeros();
  let b = zeros();
  for (let i = x, end = at(x, n & ~3); i < end; i += 32) {
    a = f64x2.pmax(a, f64x2.abs(v128.load(i)));
    b = f64x2.pmax(b, f64x2.abs(v128.load(i, 16)));
  }
  a = f64x2.pmax(a, b);
  let result = max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
  for (let i = n & ~3; i < n; i++) result = max(result, abs(get(x, i)));
  return result;
}
