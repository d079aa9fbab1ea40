// EGARCH: L_{t+1} = constant + alpha |z_t| + gamma z_t + beta L_t, with z_t = e_t exp(-L_t / 2).
//
// Each day waits for the last one's exponential, so that is made as short as can be. The level is kept in units in which
// exp(-L / 2) = 2^(u / STEPS). A table has the power for the nearest whole u, and a quartic gives the rest.

import { expLanes } from './elementary';
import { get, pair, set, set2 } from './lanes';
import { largest } from './vector';

const STEPS: i32 = 256;
const STEP = Math.LN2 / STEPS;
/** It is filled on first use. */
const POWERS = memory.data(8 * STEPS, 16);
/** 1.5 * 2^52: adding it leaves the nearest integer in the low bits. */
const ROUNDER = 6755399441055744.0;
/** Beyond this level the exponential leaves the range of a double. */
const MOST_LEVEL = 1400.0;

/**
 * drifts: what each day adds to the next one's constant, unless it is 0. inverses: the n values of exp(-L_t / 2).
 * logs: L_0 to L_n, of which the caller sets the first. That becomes NaN if the path overflows.
 */
export function egarchFilter(
  errors: usize,
  n: i32,
  constant: f64,
  alpha: f64,
  gamma: f64,
  beta: f64,
  logs: usize,
  inverses: usize,
  drifts: usize,
): void {
  if (get(POWERS, 0) == 0) for (let k = 0; k < STEPS; k += 2) set2(POWERS, k, expLanes(pair(k * STEP, (k + 1) * STEP)));
  const unit = -0.5 / STEP;
  let u = unit * get(logs, 0);
  for (let t = 0; t < n; t++) {
    const error = get(errors, t);
    const shifted = u + ROUNDER;
    const r = u - (shifted - ROUNDER);
    const whole = reinterpret<i64>(shifted);
    const power = reinterpret<f64>(load<i64>(POWERS + ((<usize>(whole & (STEPS - 1))) << 3)) + ((whole >> 8) << 52));
    const square = r * r;
    const tail = (STEP * STEP) / 2 + r * ((STEP * STEP * STEP) / 6) + square * ((STEP * STEP * STEP * STEP) / 24);
    const news = unit * (alpha * abs(error) + gamma * error) * power;
    const drift = unit * (drifts ? constant + get(drifts, t) : constant);
    u = drift + beta * u + news + news * (r * STEP) + news * square * tail;
    set(logs, t + 1, -2 * STEP * u);
    set(inverses, t, power + power * (r * STEP + square * tail));
  }
  if (!(largest(logs, n + 1) < MOST_LEVEL)) set(logs, 0, NaN);
}
