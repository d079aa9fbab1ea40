// Paths of conditional quantiles with all their derivatives, in one pass. The lanes hold two days, and
// the recursions run side by side so that none waits for its own last step.
//
// Every output has n elements and room for one more. `gradient` has its columns `stride` apart, or is 0
// for the path alone.

import {
  add,
  addProduct,
  at,
  both,
  div,
  firsts,
  get,
  get2,
  mul,
  pair,
  positivePart,
  seconds,
  set,
  set2,
  sub,
  total,
  zeros,
} from './lanes';

/** Two more days of x_t = source_t + beta x_{t-1}. `carry` is (0, beta) and `decay` (beta, beta^2). */
function advance(last: v128, source: v128, carry: v128, decay: v128): v128 {
  return addProduct(addProduct(source, carry, firsts(source, source)), decay, seconds(last, last));
}

/** The day before each of the two in `current`. */
function lagged(previous: v128, current: v128): v128 {
  return v128.shuffle<f64>(previous, current, 1, 2);
}

function caviarLoop(
  news: usize,
  otherNews: usize,
  n: i32,
  first: f64,
  constant: f64,
  beta: f64,
  weight: f64,
  otherWeight: f64,
  side: f64,
  quantiles: usize,
  gradient: usize,
  stride: i32,
  squared: bool,
  differentiate: bool,
): void {
  const carry = pair(0, beta);
  const decay = pair(beta, beta * beta);
  const share = both(1 - beta);
  const sides = both(side);
  let level = both(first);
  let byConstant = zeros();
  let byBeta = zeros();
  let byWeight = zeros();
  let byOther = zeros();
  for (let t = 1; t < n; t += 2) {
    const shock = get2(news, t - 1);
    const other = otherNews ? get2(otherNews, t - 1) : zeros();
    const target = addProduct(addProduct(both(constant), both(weight), shock), both(otherWeight), other);
    const previous = level;
    level = advance(level, mul(share, target), carry, decay);
    const value = squared ? f64x2.sqrt(level) : level;
    set2(quantiles, t, mul(sides, value));
    if (!differentiate) continue;

    const factor = squared ? div(sides, add(value, value)) : sides;
    const row = at(gradient, t);
    byConstant = advance(byConstant, share, carry, decay);
    set2(row, 0, mul(factor, byConstant));
    byBeta = advance(byBeta, sub(lagged(previous, level), target), carry, decay);
    set2(row, stride, mul(factor, byBeta));
    byWeight = advance(byWeight, mul(share, shock), carry, decay);
    set2(row, 2 * stride, mul(factor, byWeight));
    if (!otherNews) continue;
    byOther = advance(byOther, mul(share, other), carry, decay);
    set2(row, 3 * stride, mul(factor, byOther));
  }
}

/**
 * L_t = beta L_{t-1} + (1 - beta) (constant + weight news_{t-1} + otherWeight otherNews_{t-1}) from
 * L_0 = first. The quantile is side L, or side sqrt(L) if `squared`. `otherNews` may be 0.
 * gradient: by constant, beta, weight and, with other news, otherWeight.
 */
export function caviarPath(
  news: usize,
  otherNews: usize,
  n: i32,
  first: f64,
  constant: f64,
  beta: f64,
  weight: f64,
  otherWeight: f64,
  side: f64,
  squared: bool,
  quantiles: usize,
  gradient: usize,
  stride: i32,
): void {
  set(quantiles, 0, side * (squared ? sqrt(first) : first));
  const columns = otherNews ? 4 : 3;
  for (let j = 0; gradient && j < columns; j++) set(gradient, j * stride, 0);
  // prettier-ignore
  if (gradient) inline.always(caviarLoop(news, otherNews, n, first, constant, beta, weight, otherWeight, side, quantiles, gradient, stride, squared, true));
  else inline.always(caviarLoop(news, otherNews, n, first, constant, beta, weight, otherWeight, side, quantiles, 0, 0, squared, false));
}

function locationScaleLoop(
  y: usize,
  n: i32,
  x: usize,
  sign: f64,
  quantiles: usize,
  gradient: usize,
  stride: i32,
  differentiate: bool,
): void {
  const constant = load<f64>(x);
  const phi = load<f64>(x, 8);
  const floor = load<f64>(x, 16);
  const plus = both(load<f64>(x, 24));
  const minus = both(load<f64>(x, 32));
  const beta = load<f64>(x, 40);
  const carry = pair(0, beta);
  const decay = pair(beta, beta * beta);
  const share = both(1 - beta);
  const signs = both(sign);

  const resting = constant / (1 - phi);
  set(quantiles, 0, resting + sign * sqrt(floor));
  let errors = both(load<f64>(y) - resting);
  let meanByConstant = both(1 / (1 - phi));
  let meanByPhi = both(resting / (1 - phi));
  if (differentiate) {
    set(gradient, 0, 1 / (1 - phi));
    set(gradient, stride, resting / (1 - phi));
    set(gradient, 2 * stride, sign / (2 * sqrt(floor)));
    for (let j = 3; j < 6; j++) set(gradient, j * stride, 0);
  }

  // H less its floor, and the derivatives of H.
  let excess = zeros();
  let byConstant = zeros();
  let byPhi = zeros();
  let byPlus = zeros();
  let byMinus = zeros();
  let byBeta = zeros();
  for (let t = 1; t < n; t += 2) {
    const before = get2(y, t - 1);
    const mean = addProduct(both(constant), both(phi), before);
    const current = sub(get2(y, t), mean);
    const error = lagged(errors, current);
    errors = current;
    const rise = positivePart(error);
    const fall = sub(error, rise);
    const pull = addProduct(mul(plus, rise), minus, fall);
    const target = mul(pull, error);
    const previous = excess;
    excess = advance(excess, mul(share, target), carry, decay);
    const root = f64x2.sqrt(add(both(floor), excess));
    set2(quantiles, t, addProduct(mean, signs, root));
    if (!differentiate) continue;

    const factor = div(signs, add(root, root));
    const slope = mul(both(-2 * (1 - beta)), pull);
    const row = at(gradient, t);
    byConstant = advance(byConstant, mul(slope, lagged(meanByConstant, both(1))), carry, decay);
    meanByConstant = both(1);
    set2(row, 0, addProduct(meanByConstant, factor, byConstant));
    byPhi = advance(byPhi, mul(slope, lagged(meanByPhi, before)), carry, decay);
    meanByPhi = before;
    set2(row, stride, addProduct(before, factor, byPhi));
    set2(row, 2 * stride, factor);
    byPlus = advance(byPlus, mul(share, mul(rise, rise)), carry, decay);
    set2(row, 3 * stride, mul(factor, byPlus));
    byMinus = advance(byMinus, mul(share, mul(fall, fall)), carry, decay);
    set2(row, 4 * stride, mul(factor, byMinus));
    byBeta = advance(byBeta, sub(lagged(previous, excess), target), carry, decay);
    set2(row, 5 * stride, mul(factor, byBeta));
  }
}

/**
 * The quantile f_t + sign sqrt(H_t) of an AR(1) mean f_t = constant + phi y_{t-1}, with e = y - f and
 * H_t = beta H_{t-1} + (1 - beta) (floor + (plus or minus, by its sign) e_{t-1}^2). It starts at rest:
 * f_0 = constant / (1 - phi) and H_0 = floor.
 * x and gradient: constant, phi, floor, plus, minus, beta.
 */
export function locationScalePath(
  y: usize,
  n: i32,
  x: usize,
  sign: f64,
  quantiles: usize,
  gradient: usize,
  stride: i32,
): void {
  if (gradient) inline.always(locationScaleLoop(y, n, x, sign, quantiles, gradient, stride, true));
  else inline.always(locationScaleLoop(y, n, x, sign, quantiles, 0, 0, false));
}

/** The summed check loss of y - quantiles. Unless it is 0, `residuals` gets those differences. */
export function pathLoss(y: usize, quantiles: usize, n: i32, tau: f64, residuals: usize): f64 {
  // rho(u) = tau u - min(u, 0)
  const rate = both(tau);
  let early = zeros();
  let late = zeros();
  for (let i: usize = 0, end = at(0, n & ~3); i < end; i += 32) {
    let a = v128.load(y + i);
    let b = v128.load(y + i, 16);
    if (quantiles) {
      a = sub(a, v128.load(quantiles + i));
      b = sub(b, v128.load(quantiles + i, 16));
    }
    if (residuals) {
      v128.store(residuals + i, a);
      v128.store(residuals + i, b, 16);
    }
    early = add(early, sub(mul(rate, a), f64x2.pmin(a, zeros())));
    late = add(late, sub(mul(rate, b), f64x2.pmin(b, zeros())));
  }
  let loss = total(add(early, late));
  for (let t = n & ~3; t < n; t++) {
    const u = get(y, t) - (quantiles ? get(quantiles, t) : 0);
    if (residuals) set(residuals, t, u);
    loss += tau * u - min(u, 0);
  }
  return loss;
}
