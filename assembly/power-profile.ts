// The objective of ./power-likelihood.ts at a fixed beta, where h is linear in the other parameters:
//
//   h_t = base + sum_j c_j x_tj,   for two or three columns x that are `stride` apart
//
// Rival minima differ in beta. So a profile over a few betas shows where they lie, at a fraction of the cost of
// descending from cold starts.

import { curvatureOf, Descent, gradientOf, plan, xOf } from './bounded-step';
import { logLanes, powerLanes } from './elementary';
import { add, addProduct, at, both, div, first, get, getBoth, mul, set, sub, total, zeros } from './lanes';
import { backtrack, copy, EXPECTED, SLOPES } from './newton';
import { powerFilter } from './power-garch';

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
function linearLikelihood(x: usize, stride: i32, p: i32, sizes: usize, n: i32, c: usize, k: f64, out: usize): f64 {
  const step = at(0, stride);
  if (k == 1 && p == 2) return inline.always(pass(x, step, false, sizes, n, c, 1, out));
  if (k == 1) return inline.always(pass(x, step, true, sizes, n, c, 1, out));
  if (k == 0.5) return inline.always(pass(x, step, p == 3, sizes, n, c, 0.5, out));
  return inline.always(pass(x, step, p == 3, sizes, n, c, k, out));
}

const BETAS = memory.data<f64>([0, 0.35, 0.6, 0.78, 0.88, 0.94, 0.97, 0.987, 0.996]);
const BETA_COUNT = 9;
/** The most steps at one beta. */
const STEPS = 8;
const WORK = memory.data(8 * 20, 16);

/** Its parameters are omega and the p - 1 alphas. */
@unmanaged
class FixedBeta {
  shocks: usize = 0;
  sizes: usize = 0;
  n: i32 = 0;
  model: usize = 0;
  k: f64 = 0;
  columns: usize = 0;
  stride: i32 = 0;
  p: i32 = 0;
  beta: f64 = 0;

  /** Finds the derivatives of h by the parameters. */
  hold(beta: f64): void {
    this.beta = beta;
    for (let j = 0; j < this.p; j++) {
      set(WORK, 0, j == 0 ? 1 : 0);
      set(WORK, 1, j == 1 ? 1 : 0);
      set(WORK, 2, j == this.p - 1 ? 1 : 0);
      set(WORK, 3, beta);
      copy(at(WORK, 4), at(this.model, 4), 2);
      set(WORK, 6, 0);
      powerFilter(this.shocks, this.n, WORK, at(this.columns, j * this.stride));
    }
  }

  /** The curvature is always the expected one. */
  evaluate(point: usize, order: i32): void {
    const p = this.p;
    const out = at(WORK, 4);
    // What is left of the start-up value, beta^t h_0, is h_0 less 1 - beta times omega's column.
    const before = get(this.model, 6);
    set(WORK, 0, before);
    copy(at(WORK, 1), xOf(point), p);
    set(WORK, 1, get(WORK, 1) - before * (1 - this.beta));
    // The pass takes the days in pairs, and one day less hardly moves the profile.
    set(point, 0, linearLikelihood(at(this.columns, 1), this.stride, p, this.sizes, this.n & ~1, WORK, this.k, out));
    copy(gradientOf(point, p), out, p);
    for (let i = 0, entry = 3; i < p && order != SLOPES; i++)
      for (let j = 0; j <= i; j++, entry++) {
        set(curvatureOf(point, p), i * p + j, get(out, entry));
        set(curvatureOf(point, p), j * p + i, get(out, entry));
      }
  }
}

const objective = changetype<FixedBeta>(memory.data(offsetof<FixedBeta>(), 16));

/**
 * Fits one beta, from the sample at its neighbour. It steps until what is left to gain is small beside the tolerance, or
 * beside the rise above `least`, and then predicts the rest.
 */
function fitBeta(descent: Descent, beta: f64, level: f64, least: f64, neighbour: usize, sample: usize): void {
  const p = descent.size;
  const point = descent.pointAt(0);
  const growth = (1 - beta) / (1 - get(neighbour, 1 + p));
  set(point, 1, max(get(neighbour, 1) * growth, 0.05 * level * (1 - beta)));
  for (let j = 2; j <= p; j++) set(point, j, get(neighbour, j) * first(powerLanes(both(growth), 0.7)));
  objective.hold(beta);
  objective.evaluate(point, EXPECTED);
  for (let steps = 0; ; steps++) {
    const gain = plan(descent, point, curvatureOf(point, p));
    const isDone = steps == STEPS || !(gain / 2 > max(descent.tolerance, 0.2 * (get(point, 0) - least)));
    if (!isDone && backtrack(objective, descent, gain, EXPECTED)) continue;
    set(sample, 0, get(point, 0) - gain / 2);
    copy(at(sample, 1), isDone ? descent.target : xOf(point), p);
    set(sample, 1 + p, beta);
    return;
  }
}

/**
 * `known` is a minimum: omega, the alphas and beta. `level` is a usual h, and each column has room for n + 2.
 * samples: ten rows, each a value and those parameters, by rising beta. Gives the place of `known` among them.
 */
export function profileOverBetas(
  buffer: usize,
  shocks: usize,
  sizes: usize,
  n: i32,
  model: usize,
  k: f64,
  known: usize,
  level: f64,
  columns: usize,
  stride: i32,
  samples: usize,
): i32 {
  const descent = changetype<Descent>(buffer);
  const p = descent.size;
  const width = p + 2;
  objective.shocks = shocks;
  objective.sizes = sizes;
  objective.n = n;
  objective.model = model;
  objective.k = k;
  objective.columns = columns;
  objective.stride = stride;
  objective.p = p;
  let place = 0;
  while (place < BETA_COUNT && get(BETAS, place) <= get(known, p)) place++;
  copy(xOf(descent.pointAt(0)), known, p);
  objective.hold(get(known, p));
  objective.evaluate(descent.pointAt(0), EXPECTED);
  const least = get(descent.pointAt(0), 0);
  set(samples, place * width, least);
  copy(at(samples, place * width + 1), known, p + 1);
  for (let i = place - 1; i >= 0; i--)
    fitBeta(descent, get(BETAS, i), level, least, at(samples, (i + 1) * width), at(samples, i * width));
  for (let i = place; i < BETA_COUNT; i++)
    fitBeta(descent, get(BETAS, i), level, least, at(samples, i * width), at(samples, (i + 1) * width));
  return place;
}
