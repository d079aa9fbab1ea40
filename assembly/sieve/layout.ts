// The buffer of a composite quantile regression of y on the scale
//
//   s_t = G_t aI'w_t + (1 - G_t) aII'w_t,   w_t = (1, |y_{t-1}|, ..., |y_{t-m}|)
//
// Its parameters are aI alone, or aI, aII and the location of G. It opens with a `Sieve`, whose first fields the host
// sets. The series follow, in f64 or f32. Days of no weight pad each to a whole number of rounds.

import { at, set } from '../lanes';
import { ROUND } from './lanes';

/** So many bytes of each of the curvature's columns fit in the first-level cache together. */
export const BLOCK = 1024;
/** The kind of transition where there is one regime. */
export const NONE = -1;
const HEAD = 20;
const SERIES = 14;

@unmanaged
export class Sieve {
  /** Of the transition. */
  scale: f64 = 0;
  /** Of the Huber smoothing. */
  smoothing: f64 = 0;
  /** The curvature is taken from one stretch of days in this many. */
  every: f64 = 0;

  /** The transition at which `high` and `low` were computed. */
  weighedLocation: f64 = 0;
  weighedScale: f64 = 0;
  n: i32 = 0;
  /** Coefficients in a regime. */
  width: i32 = 0;
  kind: i32 = 0;
  isSingle: bool = false;
  /** Of each series, in bytes. */
  length: usize = 0;
  /** The number of levels, then their tau and their q as f64. */
  count: i32 = 0;
  tau: usize = 0;
  quantiles: usize = 0;
  /** The transition variable, and a memo and room for its weights, all f64. */
  x: usize = 0;
  memo: usize = 0;
  exactWeights: usize = 0;
  /** Room for sums as f64, and for a block of each column. */
  sums: usize = 0;
  columns: usize = 0;
  /** |y|, with its earlier values before it. */
  sizes: usize = 0;
  /** The first of the series that `series` numbers. */
  start: usize = 0;

  get size(): i32 {
    return this.kind == NONE ? this.width : 2 * this.width + 1;
  }

  /** The spare round keeps the series from falling on the same lines of the cache. */
  get step(): usize {
    return this.length + ROUND;
  }

  series(index: i32): usize {
    return this.start + <usize>index * this.step;
  }
}

/** s_t, and then its derivatives by the intercepts, and by the location times minus the scale. */
export const FITTED = 0;
export const HIGH = 1;
export const LOW = 2;
export const BY_LOCATION = 3;
export const Y = 4;
export const WEIGHTS = 5;
/** The first two derivatives of each day's loss by s_t. */
export const SLOPES = 6;
export const CURVES = 7;
/** Three series for any routine's own use. */
export const WORK = 8;

/** The number of f64 in the buffer, for n days and `width` coefficients in a regime. */
export function sieveLength(n: i32, width: i32): f64 {
  const columns = 2 * width + 6;
  return HEAD + SERIES * <f64>(n + 48) + columns * (columns + 4 + BLOCK / 8);
}

/** Copies n f64 to a series. In f32 each is first rounded to a multiple of a small share of `floor`. */
export function narrow(sieve: Sieve, from: usize, n: i32, floor: f32, to: usize): void {
  if (!sieve.isSingle) return memory.copy(to, from, 8 * n);
  const floors = f32x4.splat(floor);
  for (let t = 0; t < n; t += 2) {
    const value = f32x4.sub(f32x4.add(f32x4.demote_f64x2_zero(v128.load(at(from, t))), floors), floors);
    if (t + 1 < n) v128.store64_lane(to + 4 * t, value, 0);
    else v128.store32_lane(to + 4 * t, value, 0);
  }
}

/**
 * Lays out a buffer of `sieveLength` for the n days of y, their `weights` and the variable x. The `width` - 1 earlier
 * sizes lie before `sizes`. `levels` holds `count` values of tau and then as many of q, and is read at every pass.
 */
export function openSieve(
  buffer: usize,
  y: usize,
  weights: usize,
  x: usize,
  sizes: usize,
  n: i32,
  width: i32,
  kind: i32,
  levels: usize,
  count: i32,
  isSingle: bool,
): void {
  const sieve = changetype<Sieve>(buffer);
  const bytes = isSingle ? 4 : 8;
  const columns = 2 * width + 6;
  sieve.weighedScale = NaN;
  sieve.n = n;
  sieve.width = width;
  sieve.kind = kind;
  sieve.isSingle = isSingle;
  sieve.length = (n * bytes + ROUND - 1) & -ROUND;
  sieve.count = count;
  sieve.tau = levels;
  sieve.quantiles = at(levels, count);
  sieve.x = x;
  sieve.memo = at(buffer, HEAD);
  sieve.exactWeights = at(sieve.memo, (n + 4) & ~1);
  sieve.sums = at(sieve.exactWeights, (n + 2) & ~1);
  sieve.columns = at(sieve.sums, columns * columns);
  sieve.sizes = sieve.columns + columns * (BLOCK + 32);
  sieve.start = sieve.sizes + sieve.step;
  set(sieve.memo, 0, NaN);
  memory.fill(sieve.columns, 0, sieve.series(WORK + 3) - sieve.columns);
  narrow(sieve, at(sizes, 1 - width), n + width - 1, 0, sieve.sizes - (width - 1) * bytes);
  narrow(sieve, y, n, 0, sieve.series(Y));
  narrow(sieve, weights, n, 0, sieve.series(WEIGHTS));
  if (kind != NONE) return;
  for (let t = 0; t < n; t++) set(sieve.exactWeights, t, 1);
  narrow(sieve, sieve.exactWeights, n, 0, sieve.series(HIGH));
}
