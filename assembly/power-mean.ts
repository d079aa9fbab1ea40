// The Gaussian objective of ./power-likelihood.ts, for a delta of 2 and errors e = y - mu, with its derivatives by mu too:
//
//   m_{t+1} = -2 a_t e_t + beta m_t,   where m = dh / dmu, and a_t is the day's alpha
//
// The recursion starts from the backcast b of e^2, as if both shocks had been b / 2 and h had been b. Two more loops
// over each block add the row of mu. The derivatives of m travel in two vectors, by the alphas and by (mu, beta).

import {
  add,
  addProduct,
  at,
  both,
  first,
  firsts,
  get,
  getBoth,
  mul,
  pair,
  positivePart,
  second,
  seconds,
  set,
  sub,
  total,
  zeros,
} from './lanes';
import { EXACT, EXPECTED } from './newton';
import {
  alphaPairs,
  BLOCK,
  closeSums,
  curves,
  inverses,
  openSums,
  restPairs,
  runBlock,
  slopes,
  square,
} from './power-likelihood';
import { backcast } from './recursion';
import { affine, product } from './vector';

/** In place of an order: the outer product of the days' scores stands for the curvature. */
export const OUTER = EXACT + 1;

// A block's errors, each day's weight on dh / h in the row of mu, and what each day adds to the derivatives of m.
const errors = memory.data(8 * BLOCK, 16);
const weights = memory.data(8 * BLOCK, 16);
const byAlphaPairs = memory.data(16 * BLOCK, 16);
const byRestPairs = memory.data(16 * BLOCK, 16);

@unmanaged
class Row {
  /** In both lanes. */
  m: v128 = zeros();
  byAlpha: v128 = zeros();
  byRest: v128 = zeros();
  /** These two are sums in both lanes. */
  gradient: v128 = zeros();
  corner: v128 = zeros();
  /** Against (alphaPlus, alphaMinus) and (omega, beta); and the sum of the slopes times `byRest`. */
  withAlpha: v128 = zeros();
  withRest: v128 = zeros();
  bendRest: v128 = zeros();
}

const row = changetype<Row>(memory.data(offsetof<Row>(), 16));

/** Runs m through a block, two days at a time, and sums what needs no other derivative of h. */
function runMean(n: i32, model: usize, order: i32): void {
  const beta = get(model, 3);
  const two = both(2);
  const carry = pair(0, beta);
  const near = pair(beta, beta * beta);
  let last = row.m;
  let gradient = row.gradient;
  let corner = row.corner;
  for (let single: usize = 0, end = at(0, n); single < end; single += 16) {
    const error = v128.load(single, errors);
    const alpha = mul(two, v128.bitselect(getBoth(model, 1), getBoth(model, 2), f64x2.gt(error, zeros())));
    const added = mul(alpha, error);
    const next = sub(mul(near, last), addProduct(added, carry, firsts(added, added)));
    const m = firsts(last, next);
    last = seconds(next, next);

    const inverse = v128.load(single, inverses);
    const share = mul(m, inverse);
    const pull = mul(mul(two, error), inverse);
    const score = sub(mul(v128.load(single, slopes), m), pull);
    gradient = add(gradient, score);
    if (order == OUTER) {
      const surprise = sub(both(1), mul(mul(error, error), inverse));
      v128.store(single, mul(surprise, surprise), curves);
      v128.store(single, mul(surprise, score), weights);
      corner = addProduct(corner, score, score);
    } else if (order == EXACT) {
      const weight = addProduct(pull, v128.load(single, curves), share);
      const rise = positivePart(error);
      const fall = sub(error, rise);
      v128.store(single, weight, weights);
      corner = add(corner, addProduct(add(inverse, inverse), add(weight, pull), share));
      v128.store(2 * single, firsts(rise, fall), byAlphaPairs);
      v128.store(2 * single, seconds(rise, fall), byAlphaPairs + 16);
      v128.store(2 * single, firsts(alpha, m), byRestPairs);
      v128.store(2 * single, seconds(alpha, m), byRestPairs + 16);
    } else {
      v128.store(single, share, weights);
      corner = add(corner, addProduct(add(inverse, inverse), share, share));
    }
  }
  row.m = last;
  row.gradient = gradient;
  row.corner = corner;
}

/** Sums dh / h against the weights, and if `exact` the derivatives of m against the slopes. Those by the alphas are held over -2. */
function cross(n: i32, beta: v128, exact: bool): void {
  let byAlpha = row.byAlpha;
  let byRest = row.byRest;
  let withAlpha = row.withAlpha;
  let withRest = row.withRest;
  let bendRest = row.bendRest;
  let bendAlpha = zeros();
  for (let single: usize = 0, end = at(0, n); single < end; single += 8) {
    const weight = v128.load64_splat(single, weights);
    withAlpha = addProduct(withAlpha, weight, v128.load(2 * single, alphaPairs));
    withRest = addProduct(withRest, weight, v128.load(2 * single, restPairs));
    if (!exact) continue;
    const slope = v128.load64_splat(single, slopes);
    bendAlpha = addProduct(bendAlpha, slope, byAlpha);
    bendRest = addProduct(bendRest, slope, byRest);
    byAlpha = addProduct(v128.load(2 * single, byAlphaPairs), beta, byAlpha);
    byRest = addProduct(v128.load(2 * single, byRestPairs), beta, byRest);
  }
  row.byAlpha = byAlpha;
  row.byRest = byRest;
  row.withAlpha = addProduct(withAlpha, both(-2), bendAlpha);
  row.withRest = withRest;
  row.bendRest = bendRest;
}

function findErrors(returns: usize, n: i32, mu: f64): void {
  const means = both(mu);
  for (let single: usize = 0, end = at(0, n); single < end; single += 16) {
    const error = sub(v128.load(returns + single), means);
    v128.store(single, error, errors);
    // The shocks and the sizes borrow two buffers, which `runBlock` reads before anything is written there.
    v128.store(single, mul(error, f64x2.abs(error)), weights);
    v128.store(single, mul(error, error), slopes);
  }
  if (n & 1) set(errors, n, 0);
}

/** Writes the start-up into the model, and gives the backcast's derivative by mu. `work` holds n + 2. */
function startUp(returns: usize, n: i32, model: usize, mu: f64, work: usize): f64 {
  // The backcast looks beyond the first days only if every error there is 0.
  const days = get(returns, 0) == mu ? n : min(n, BLOCK);
  affine(returns, days, 1, -mu, work);
  const centre = backcast(work, work, days, false);
  product(work, work, days, work);
  const level = backcast(work, work, days, false);
  set(model, 4, level / 2);
  set(model, 5, level / 2);
  set(model, 6, level);
  return -2 * centre;
}

/**
 * The mean of log h + e^2 / h. Only the first four numbers of `model` are read, and `work` holds n + 2. out: that of `powerLikelihood`, and
 * then the gradient by mu, and the curvature by mu and each of the four parameters, and by mu twice.
 */
export function meanLikelihood(
  returns: usize,
  n: i32,
  model: usize,
  mu: f64,
  order: i32,
  work: usize,
  out: usize,
): f64 {
  const byMu = startUp(returns, n, model, mu, work);
  const persistence = (get(model, 1) + get(model, 2)) / 2 + get(model, 3);
  memory.fill(changetype<usize>(row), 0, offsetof<Row>());
  row.m = both(persistence * byMu);
  row.byAlpha = both(-byMu / 4);
  row.byRest = pair(2 * persistence, byMu);
  openSums(model);
  for (let t = 0; t < n; t += BLOCK) {
    const count = min(BLOCK, n - t);
    findErrors(at(returns, t), count, mu);
    runBlock(weights, slopes, count, model, 1, order == EXACT);
    if (count & 1) set(inverses, count, 0);
    if (count & 1) set(slopes, count, 0);
    if (order == EXACT) inline.always(runMean(count, model, EXACT));
    else if (order == OUTER) inline.always(runMean(count, model, OUTER));
    else inline.always(runMean(count, model, EXPECTED));
    if (order == EXACT) inline.always(cross(count, getBoth(model, 3), true));
    else inline.always(cross(count, getBoth(model, 3), false));
    square(count);
  }
  set(out, 21, total(row.gradient) / n);
  set(out, 22, first(row.withRest) / n);
  set(out, 23, first(row.withAlpha) / n);
  set(out, 24, second(row.withAlpha) / n);
  set(out, 25, (second(row.withRest) + second(row.bendRest)) / n);
  set(out, 26, (total(row.corner) + first(row.bendRest)) / n);
  return closeSums(n, 1, out);
}
