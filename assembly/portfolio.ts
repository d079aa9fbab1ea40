// Running moments of a portfolio's series.

import { logLanes } from './elementary';
import { add, both, div, get, get2, mul, set, setWithin, sub } from './lanes';

/** out = unit log(1 + factor x), which runs on in a straight line where factor x is below `least`. */
export function bentLogarithm(x: usize, n: i32, factor: f64, least: f64, unit: f64, out: usize): void {
  for (let t = 0; t < n; t += 2) {
    const change = mul(get2(x, t), both(factor));
    const growth = add(both(1), f64x2.pmax(change, both(least)));
    // The tangent also gives back what the sum with 1 rounded away.
    const rest = div(sub(change, sub(growth, both(1))), growth);
    setWithin(out, t, n, mul(both(unit), add(logLanes(growth), rest)));
  }
}

/** out_t is the mean of x up to and with day t, where each earlier day weighs `decay` times the next. */
export function smooth(x: usize, n: i32, decay: f64, out: usize): void {
  let sum = 0.0;
  let weight = 0.0;
  for (let t = 0; t < n; t++) {
    sum = decay * sum + get(x, t);
    weight = decay * weight + 1;
    set(out, t, sum / weight);
  }
}

export function clip(x: usize, n: i32, low: f64, high: f64, out: usize): void {
  for (let t = 0; t < n; t += 2) setWithin(out, t, n, f64x2.pmin(f64x2.pmax(get2(x, t), both(low)), both(high)));
}

/**
 * Adds to cross_t and squares_t the sums up to day t of weight x_t x_(t-1), and of weight (x_t^2 + x_(t-1)^2) / 2.
 * Both are over a variance from before the two days, so their ratio is an autocorrelation that no crisis dominates.
 * Two days beyond `reach` such variances count as if they were at it.
 */
export function addLagMoments(
  x: usize,
  n: i32,
  decay: f64,
  reach: f64,
  weight: f64,
  cross: usize,
  squares: usize,
): void {
  let variance = 0.0;
  let days = 0.0;
  let crossSum = 0.0;
  let squareSum = 0.0;
  for (let t = 1; t < n; t++) {
    const before = get(x, t - 1);
    const value = get(x, t);
    const square = 0.5 * (before * before + value * value);
    if (square > 0 && variance > 0) {
      const share = weight / max(variance / days, square / reach);
      crossSum += share * before * value;
      squareSum += share * square;
    }
    set(cross, t, get(cross, t) + crossSum);
    set(squares, t, get(squares, t) + squareSum);
    variance = decay * variance + before * before;
    days = decay * days + 1;
  }
}
