// With a constant mean, a likelihood in |e|^delta has a kink wherever the mean equals a return. Its minimum is often on
// one, and several lie close together. So a step takes the kinks nearby as they are, and only the rest as a parabola:
//
//   change(d) = slope d + curve d^2 / 2 + sum_t w_t (|e_t - d|^delta - |e_t|^delta)
//
// d is the move of the mean, which the other parameters follow. w_t comes from the adjoint, and differs by side.

import { curvatureOf, Descent, gradientOf, planWith, xOf } from '../bounded-step';
import { powerLanes } from '../elementary';
import { addProduct, both, get, get2, set, sub, total, zeros } from '../lanes';
import { LAST_STEP } from '../newton';
import { Family, Pass, Series } from './pass';
import { startGain } from './start-up';

const LAST_PLAN = 5;
const GOLDEN = 0.3819660112501051;
const POLISHING_STEPS = 24;

/** The returns near the mean, in rising order, with their weights where the error is above 0 and below. */
@unmanaged
class Kinks {
  returns: usize = 0;
  above: usize = 0;
  below: usize = 0;
  count: i32 = 0;
  delta: f64 = 0;
  mean: f64 = 0;
  slope: f64 = 0;
  curve: f64 = 0;
  /** The lowest value so far, its mean, and how far its neighbours may be. */
  least: f64 = 0;
  best: f64 = 0;
  reach: f64 = 0;

  insert(value: f64, above: f64, below: f64): void {
    let place = this.count++;
    for (; place > 0 && get(this.returns, place - 1) > value; place--)
      this.put(place, get(this.returns, place - 1), get(this.above, place - 1), get(this.below, place - 1));
    this.put(place, value, above, below);
  }

  put(place: i32, value: f64, above: f64, below: f64): void {
    set(this.returns, place, value);
    set(this.above, place, above);
    set(this.below, place, below);
  }

  /** The model's value at a mean, up to a constant. The lowest is kept. */
  probe(mean: f64): f64 {
    let sum = zeros();
    for (let i = 0; i < this.count; i += 2) {
      const error = sub(get2(this.returns, i), both(mean));
      const weight = v128.bitselect(get2(this.above, i), get2(this.below, i), f64x2.gt(error, zeros()));
      sum = addProduct(sum, weight, this.delta == 1 ? f64x2.abs(error) : powerLanes(f64x2.abs(error), this.delta));
    }
    const move = mean - this.mean;
    const value = total(sum) + move * (this.slope + 0.5 * this.curve * move);
    if (value < this.least) {
      this.least = value;
      this.best = mean;
    }
    return value;
  }
}

const kinks = changetype<Kinks>(memory.data(offsetof<Kinks>(), 8));

/** Lists the kinks, and takes their own slopes out of the parabola's. */
function listKinks(pass: Pass): void {
  const isPower = pass.family == Family.Power;
  const errors = pass.series(Series.Errors);
  const adjoint = pass.series(Series.Adjoint);
  const rising = get(pass.x, pass.means + 1);
  const falling = isPower ? get(pass.x, pass.betaAt - 1) : rising;
  kinks.returns = pass.series(Series.Terms);
  kinks.above = pass.series(Series.Terms + 1);
  kinks.below = pass.series(Series.Terms + 2);
  kinks.delta = isPower ? pass.delta : 1;
  kinks.count = 0;
  for (let t = 0; t < pass.n; t++) {
    const error = get(errors, t);
    if (abs(error) > pass.radius) continue;
    const slope = get(pass.series(Series.NewsSlopes), t);
    const later = (get(adjoint, t + 1) * (isPower ? 1 : slope)) / pass.n;
    const first = isPower ? get(adjoint, 0) / pass.n : 0;
    const above = later * rising + first * startGain(pass, t, rising);
    const below = later * falling + first * startGain(pass, t, falling);
    kinks.slope += (error > 0 ? above : below) * (isPower ? slope : Math.sign(error));
    kinks.insert(get(pass.returns, t), above, below);
  }
  kinks.put(kinks.count, 0, 0, 0);
}

/** Tries each kink between two means, and the lowest point of a parabola between each two. */
function survey(from: f64, to: f64): void {
  let left = from;
  let atLeft = kinks.probe(from);
  for (let i = 0; i <= kinks.count && left < to; i++) {
    const right = i < kinks.count ? min(to, get(kinks.returns, i)) : to;
    if (right <= left) continue;
    const half = (right - left) / 2;
    const middle = kinks.probe(left + half);
    const atRight = kinks.probe(right);
    const bend = atLeft + atRight - 2 * middle;
    const offset = (atLeft - atRight) / (2 * bend);
    if (bend > 0 && abs(offset) < 1) kinks.probe(left + half * (1 + offset));
    if (kinks.best >= left && kinks.best <= right) kinks.reach = kinks.best == left ? max(kinks.reach, half) : half;
    left = right;
    atLeft = atRight;
  }
}

/** A search by golden sections, since only with a delta of 1 is each piece a parabola. */
function polish(): void {
  let low = kinks.best - kinks.reach;
  let high = kinks.best + kinks.reach;
  for (let step = 0; step < POLISHING_STEPS; step++) {
    const best = kinks.best;
    const tried = best + GOLDEN * (high - best > best - low ? high - best : low - best);
    kinks.probe(tried);
    const dropped = kinks.best == tried ? best : tried;
    if (dropped < kinks.best) low = dropped;
    else high = dropped;
  }
}

/** The slope by the mean at the target, by the quadratic model. */
function slopeAtTarget(descent: Descent, point: usize): f64 {
  let slope = get(gradientOf(point, descent.size), 0);
  for (let j = 0; j < descent.size; j++)
    slope += get(curvatureOf(point, descent.size), j) * (get(descent.target, j) - get(xOf(point), j));
  return slope;
}

/** See ../newton.ts. The last pass must have been at the present point. */
export function stepAcrossKinks(pass: Pass, descent: Descent, failures: i32): f64 {
  const point = descent.pointAt(0);
  const curvature = curvatureOf(point, descent.size);
  const mean = get(xOf(point), 0);
  const range = pass.radius / 2;
  // After a step that failed, the next stays within half of it. The last holds the mean.
  const trusted = failures == 0 ? range : failures < LAST_PLAN ? min(range, abs(kinks.best - mean) / 2) : 0;
  kinks.best = get(descent.target, 0);
  if (range == 0 || (failures == 0 && abs(kinks.best - mean) > 2 * range)) return NaN;
  const damping = descent.damping;
  planWith(descent, point, curvature, damping, mean + range / 2);
  const further = slopeAtTarget(descent, point);
  const held = planWith(descent, point, curvature, damping, mean);
  kinks.mean = mean;
  kinks.slope = slopeAtTarget(descent, point);
  kinks.curve = (further - kinks.slope) / (range / 2);
  listKinks(pass);
  kinks.least = Infinity;
  kinks.reach = 0;
  const here = kinks.probe(mean);
  survey(mean - trusted, mean + trusted);
  if (kinks.delta != 1) polish();
  planWith(descent, point, curvature, damping, kinks.best);
  const gain = held + 2 * (here - kinks.least);
  // A longer move is checked, however little it gains.
  return abs(kinks.best - mean) > 1e-3 * range ? max(gain, LAST_STEP) : gain;
}
