// The objective of ./power-likelihood.ts and its gradient alone, at under half the cost. With s_t the
// derivative of day t's term by h_t, the adjoint
//
//   lambda_t = s_t + beta lambda_{t+1}
//
// is the derivative of the whole sum by h_t, so the gradient is sum lambda_t z_t and no dh is needed.

import { logLanes, powerLanes } from './elementary';
import {
  add,
  addProduct,
  both,
  div,
  first,
  firsts,
  get,
  get2,
  mul,
  pair,
  positivePart,
  seconds,
  set,
  sub,
  total,
  zeros,
} from './lanes';
import { powerFilter } from './power-garch';

/** Each mantissa is below 2, so the product of a block's cannot overflow. */
const BLOCK = 1024;

function backwards(shocks: usize, sizes: usize, n: i32, model: usize, k: f64, levels: usize, out: usize): f64 {
  const one = both(1);
  const beta = get(model, 3);
  const carry = pair(beta, 0);
  const decay = pair(beta * beta, beta);
  let terms = zeros();
  let mantissas = one;
  let exponents = zeros();
  let later = zeros();
  if (n & 1) {
    const h = get(levels, n);
    const u = get(sizes, n - 1) * first(powerLanes(both(1 / h), k));
    terms = pair(u + k * first(logLanes(both(h))), 0);
    later = both((1 - u) / h);
  }
  let byOmega = zeros();
  let byPlus = zeros();
  let byMinus = zeros();
  let byBeta = zeros();
  for (let t = (n & ~1) - 2; t >= 0;) {
    for (const last = max(0, t - BLOCK); t >= last; t -= 2) {
      const h = get2(levels, t + 1);
      const inverse = div(one, h);
      const u = mul(get2(sizes, t), inline.always(powerLanes(inverse, k)));
      terms = add(terms, u);
      const exponent = i64x2.shr_u(h, 52);
      exponents = i64x2.add(exponents, exponent);
      mantissas = mul(mantissas, v128.or(v128.xor(h, i64x2.shl(exponent, 52)), one));

      const slope = mul(sub(one, u), inverse);
      const adjoint = addProduct(addProduct(slope, carry, seconds(slope, slope)), decay, later);
      const next = v128.shuffle<f64>(adjoint, later, 1, 2);
      later = firsts(adjoint, adjoint);
      const shock = get2(shocks, t);
      const plus = positivePart(shock);
      byOmega = add(byOmega, next);
      byPlus = addProduct(byPlus, next, plus);
      byMinus = addProduct(byMinus, next, sub(plus, shock));
      byBeta = addProduct(byBeta, next, h);
    }
    const carried = i64x2.sub(i64x2.shr_u(mantissas, 52), i64x2.shr_u(one, 52));
    mantissas = i64x2.sub(mantissas, i64x2.shl(carried, 52));
    exponents = i64x2.add(exponents, carried);
  }
  const opening = first(later);
  set(out, 0, (k * (total(byOmega) + opening)) / n);
  set(out, 1, (k * (total(byPlus) + opening * get(model, 4))) / n);
  set(out, 2, (k * (total(byMinus) + opening * get(model, 5))) / n);
  set(out, 3, (k * (total(byBeta) + opening * get(model, 6))) / n);
  const biased = i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1);
  const doublings = <f64>(biased - 1023 * <i64>(n & ~1));
  return (k * (total(logLanes(mantissas)) + doublings * Math.LN2) + total(terms)) / n;
}

/** For k above 0. It leaves the `levels` of powerFilter. out: the gradient (4). */
export function powerGradient(
  shocks: usize,
  sizes: usize,
  n: i32,
  model: usize,
  k: f64,
  levels: usize,
  out: usize,
): f64 {
  powerFilter(shocks, n, model, levels);
  if (k == 1) return inline.always(backwards(shocks, sizes, n, model, 1, levels, out));
  if (k == 0.5) return inline.always(backwards(shocks, sizes, n, model, 0.5, levels, out));
  if (k == 2) return inline.always(backwards(shocks, sizes, n, model, 2, levels, out));
  return inline.always(backwards(shocks, sizes, n, model, k, levels, out));
}
