// A day's term of a normal or t likelihood, and its derivatives. With L the log variance and q = e^2 / h:
//
//   term = L / 2 + rho(q),   rho = q / 2, or (nu + 1) / 2 log(1 + q / (nu - 2)),   w = rho'(q)
//
// The recursion's level v is h itself or L. The terms leave out L / 2 and the law's constant.

import { add, at, both, div, get, mul, set, sub, total, zeros } from './lanes';
import { sumLogs } from './recursion';
import { sum } from './vector';

// The columns of `out`. Those with the error are filled only `withMean`, and those with nu only for a t law.
/** q, or for a t law 1 + q / (nu - 2). */
const SIZE = 0;
const BY_LEVEL = 1;
const BY_ERROR = 2;
const BY_LEVEL_LEVEL = 3;
const BY_ERROR_ERROR = 4;
const BY_LEVEL_ERROR = 5;
const BY_LEVEL_NU = 6;
const BY_ERROR_NU = 7;

const SLOPES = 0;
const EXPECTED = 1;
const EXACT = 2;

function put(out: usize, stride: usize, column: i32, value: v128): void {
  v128.store(out + stride * column, value);
}

function weigh(
  errors: usize,
  scales: usize,
  n: i32,
  logarithmic: bool,
  student: bool,
  nu: f64,
  order: i32,
  withMean: bool,
  out: usize,
  stride: usize,
  sums: usize,
): void {
  const one = both(1);
  const half = both(0.5);
  const inverseRoom = both(1 / (nu - 2));
  const peak = both((nu + 1) / (2 * (nu - 2)));
  const levelInformation = both(student ? nu / (2 * (nu + 3)) : 0.5);
  const errorInformation = both(student ? (nu * (nu + 1)) / ((nu - 2) * (nu + 3)) : 1);
  const nuInformation = both(3 / ((nu + 1) * (nu - 2) * (nu + 3)));
  let shares = zeros();
  let squaredShares = zeros();
  for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
    const row = out + i;
    const error = v128.load(errors + i);
    const scale = v128.load(scales + i);
    const inverse = logarithmic ? mul(scale, scale) : div(one, scale);
    const ratio = mul(error, inverse);
    const q = mul(error, ratio);
    let w = half;
    let rest = one;
    if (student) {
      const excess = mul(q, inverseRoom);
      const size = add(one, excess);
      rest = div(one, size);
      w = mul(peak, rest);
      const share = mul(excess, rest);
      shares = add(shares, share);
      squaredShares = add(squaredShares, mul(share, share));
      put(row, stride, SIZE, size);
    } else put(row, stride, SIZE, q);
    const slope = sub(half, mul(w, q));
    put(row, stride, BY_LEVEL, logarithmic ? slope : mul(slope, inverse));
    if (withMean) put(row, stride, BY_ERROR, student ? mul(add(w, w), ratio) : ratio);

    if (order == EXPECTED) {
      put(row, stride, BY_LEVEL_LEVEL, logarithmic ? levelInformation : mul(mul(levelInformation, inverse), inverse));
      if (withMean) put(row, stride, BY_ERROR_ERROR, mul(errorInformation, inverse));
      if (student) put(row, stride, BY_LEVEL_NU, logarithmic ? nuInformation : mul(nuInformation, inverse));
    } else if (order == EXACT) {
      // w + q rho''.
      const c = student ? mul(w, rest) : half;
      const curve = mul(q, c);
      put(row, stride, BY_LEVEL_LEVEL, logarithmic ? curve : mul(mul(sub(curve, slope), inverse), inverse));
      if (withMean) {
        const twice = add(c, c);
        const spread = sub(twice, w);
        put(row, stride, BY_ERROR_ERROR, student ? mul(add(spread, spread), inverse) : inverse);
        const crossed = f64x2.neg(student ? mul(twice, ratio) : ratio);
        put(row, stride, BY_LEVEL_ERROR, logarithmic ? crossed : mul(crossed, inverse));
      }
      if (student) {
        const falling = mul(mul(rest, inverseRoom), sub(w, half));
        put(row, stride, BY_LEVEL_NU, logarithmic ? mul(q, falling) : mul(mul(q, falling), inverse));
        if (withMean) put(row, stride, BY_ERROR_NU, mul(f64x2.neg(add(falling, falling)), ratio));
      }
    }
  }
  set(sums, 0, total(shares));
  set(sums, 1, total(squaredShares));
}

function byOrder(
  errors: usize,
  scales: usize,
  n: i32,
  logarithmic: bool,
  student: bool,
  nu: f64,
  order: i32,
  withMean: bool,
  out: usize,
  stride: usize,
  sums: usize,
): void {
  if (order == SLOPES)
    inline.always(weigh(errors, scales, n, logarithmic, student, nu, SLOPES, withMean, out, stride, sums));
  else if (order == EXPECTED)
    inline.always(weigh(errors, scales, n, logarithmic, student, nu, EXPECTED, withMean, out, stride, sums));
  else inline.always(weigh(errors, scales, n, logarithmic, student, nu, EXACT, withMean, out, stride, sums));
}

/**
 * `scales` holds h, or if `logarithmic` 1 / sigma. A nu of 0 is the normal law. `order` asks for first
 * derivatives (0), or also for the second ones' expectations (1) or values (2).
 * sums: those of B = q / (nu - 2 + q) and of B^2. Gives the sum of q, or for a t law of log(1 + q / (nu - 2)).
 */
export function lawTerms(
  errors: usize,
  scales: usize,
  n: i32,
  logarithmic: bool,
  nu: f64,
  order: i32,
  withMean: bool,
  out: usize,
  stride: i32,
  sums: usize,
): f64 {
  // After an odd n the spare lane is a day without an error.
  const nextError = get(errors, n);
  const nextScale = get(scales, n);
  set(errors, n, 0);
  set(scales, n, 1);
  const step = at(0, stride);
  if (logarithmic) inline.always(weigh(errors, scales, n, true, nu > 0, nu, order, withMean, out, step, sums));
  else if (nu > 0) inline.always(byOrder(errors, scales, n, false, true, nu, order, withMean, out, step, sums));
  else inline.always(byOrder(errors, scales, n, false, false, nu, order, withMean, out, step, sums));
  set(errors, n, nextError);
  set(scales, n, nextScale);
  return nu > 0 ? sumLogs(out, n) : sum(out, n);
}
