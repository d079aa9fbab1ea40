// exp, log and powers on two lanes, to a few units in the last place.
// Constants are read from memory: engines rebuild a v128 literal from scalars at every use.

import { add, addProduct, both, div, getBoth, mul, sub, zeros } from './lanes';

// prettier-ignore
const CONSTANTS = memory.data<f64>([
  1.0, 6.93147180369123816490e-1, 1.90821492927058770002e-10, 1.4426950408889634,
  6755399441055744.0, 0.7071067811865476, -708.0, 709.0,
]);
const ONE = 0;
const LOG_TWO_HIGH = 1;
const LOG_TWO_LOW = 2;
const LOG2_E = 3;
/** 1.5 * 2^52: adding it leaves the nearest integer in the low bits. */
const ROUNDER = 4;
const ROOT_HALF = 5;
const LEAST_EXPONENT = 6;
const GREATEST_EXPONENT = 7;

// prettier-ignore
const ATANH_SERIES = memory.data<f64>([
  2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21,
]);
// prettier-ignore
const EXP_SERIES = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800.0,
]);

function constant(index: i32): v128 {
  return getBoth(CONSTANTS, index);
}

function linear(series: usize, index: i32, x: v128): v128 {
  return addProduct(getBoth(series, index), getBoth(series, index + 1), x);
}

function cubic(series: usize, index: i32, x: v128, square: v128): v128 {
  return addProduct(inline.always(linear(series, index, x)), inline.always(linear(series, index + 2, x)), square);
}

/** log x = e log 2 + 2 atanh((m - 1)/(m + 1)), for a positive normal x = m 2^e with m near 1. */
export function logLanes(x: v128): v128 {
  const exponentBits = i64x2.shl(i64x2.shr_u(i64x2.sub(x, constant(ROOT_HALF)), 52), 52);
  const m = i64x2.sub(x, exponentBits);
  const e = mul(
    f64x2.convert_low_i32x4_s(v128.shuffle<i32>(exponentBits, exponentBits, 1, 3, 1, 3)),
    both(1.0 / 1048576),
  );
  const s = div(sub(m, constant(ONE)), add(m, constant(ONE)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const s8 = mul(s4, s4);
  let series = inline.always(linear(ATANH_SERIES, 8, s2));
  series = addProduct(inline.always(cubic(ATANH_SERIES, 4, s2, s4)), series, s8);
  series = addProduct(inline.always(cubic(ATANH_SERIES, 0, s2, s4)), series, s8);
  const small = addProduct(mul(e, constant(LOG_TWO_LOW)), mul(s, s2), series);
  return addProduct(add(add(s, s), small), e, constant(LOG_TWO_HIGH));
}

/** exp x = 2^k exp(x - k log 2), with x held to [-708, 709]. */
export function expLanes(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, constant(LEAST_EXPONENT)), constant(GREATEST_EXPONENT));
  const shifted = addProduct(constant(ROUNDER), x, constant(LOG2_E));
  const k = sub(shifted, constant(ROUNDER));
  const r = sub(sub(x, mul(k, constant(LOG_TWO_HIGH))), mul(k, constant(LOG_TWO_LOW)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  let series = inline.always(cubic(EXP_SERIES, 8, r, r2));
  series = addProduct(inline.always(cubic(EXP_SERIES, 4, r, r2)), series, r4);
  series = addProduct(inline.always(cubic(EXP_SERIES, 0, r, r2)), series, r4);
  return mul(add(constant(ONE), addProduct(r, r2, series)), i64x2.add(constant(ONE), i64x2.shl(shifted, 52)));
}

function anyPower(x: v128, exponent: f64): v128 {
  const value = inline.always(expLanes(mul(both(exponent), inline.always(logLanes(x)))));
  return v128.and(value, f64x2.gt(x, zeros()));
}

/** x^exponent for x >= 0 and exponent > 0. */
export function powerLanes(x: v128, exponent: f64): v128 {
  if (exponent == 1) return x;
  if (exponent == 2) return mul(x, x);
  if (exponent == 0.5) return f64x2.sqrt(x);
  return inline.always(anyPower(x, exponent));
}
