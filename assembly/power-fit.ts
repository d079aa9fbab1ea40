// Minimises the quasi-likelihood of ./power-likelihood.ts, and looks for its rival minima.
//
// `slots` has, for omega, alphaPlus, alphaMinus and beta in turn, which free parameter it is, or -1 if it is 0.
// The objective of ./power-mean.ts is minimised as a negative log-likelihood, with mu as the first parameter.

import { curvatureOf, Descent, gradientOf, xOf } from './bounded-step';
import { at, get, set } from './lanes';
import { EXACT, minimise, SLOPES } from './newton';
import { powerGradient } from './power-gradient';
import { powerLikelihood } from './power-likelihood';
import { meanLikelihood, OUTER } from './power-mean';
import { backcast } from './recursion';

export { powerGradient, powerLikelihood };
export { profileOverBetas } from './power-profile';

const LOG_ROOT_TWO_PI = 0.9189385332046728;

@unmanaged
class PowerObjective {
  /** With a mean these stand in for the shocks and the sizes. Without one they are 0. */
  returns: usize = 0;
  shocks: usize = 0;
  sizes: usize = 0;
  n: i32 = 0;
  model: usize = 0;
  k: f64 = 0;
  slots: usize = 0;
  size: i32 = 0;
  levels: usize = 0;
  out: usize = 0;
  hasSlopes: bool = true;

  slot(i: i32): i32 {
    return <i32>get(this.slots, i);
  }

  carryAt(x: usize): f64 {
    return this.slot(3) < 0 || this.k == 0 ? 1 : min(1, get(x, this.slot(3)));
  }

  evaluateDays(point: usize, from: i32, to: i32): void {
    memory.copy(changetype<usize>(part), changetype<usize>(this), offsetof<PowerObjective>());
    if (this.returns) part.returns = at(this.returns, from);
    part.shocks = at(this.shocks, from);
    part.sizes = at(this.sizes, from);
    part.n = to - from;
    part.model = PART_MODEL;
    const level = backcast(part.shocks, part.shocks, part.n, true);
    for (let i = 4; i < 7; i++) set(PART_MODEL, i, i < 6 ? level / 2 : level);
    part.evaluate(point, SLOPES);
  }

  evaluate(point: usize, order: i32): void {
    const gradient = gradientOf(point, this.size);
    const curvature = curvatureOf(point, this.size);
    for (let i = 0; i < 4; i++) set(this.model, i, this.slot(i) < 0 ? 0 : get(xOf(point), this.slot(i)));
    set(point, 0, this.pass(get(xOf(point), 0), order));
    for (let j = 0; j < this.size * (1 + this.size); j++) set(gradient, j, 0);
    for (let i = 0; i < 4; i++) {
      const row = this.slot(i);
      if (row < 0) continue;
      set(gradient, row, get(gradient, row) + get(this.out, i));
      for (let j = 0; j < 4 && order != SLOPES; j++) {
        const place = row * this.size + this.slot(j);
        if (this.slot(j) >= 0) set(curvature, place, get(curvature, place) + get(this.out, 4 + 4 * i + j));
      }
    }
    if (this.returns) this.addMean(point, order);
  }

  pass(mu: f64, order: i32): f64 {
    if (this.returns) return meanLikelihood(this.returns, this.n, this.model, mu, order, this.levels, this.out);
    // The logarithmic criterion has no cheaper pass.
    if (order == SLOPES && this.k > 0)
      return powerGradient(this.shocks, this.sizes, this.n, this.model, this.k, this.levels, this.out);
    return powerLikelihood(this.shocks, this.sizes, this.n, this.model, this.k, order == EXACT, this.out);
  }

  addMean(point: usize, order: i32): void {
    const size = this.size;
    const gradient = gradientOf(point, size);
    const curvature = curvatureOf(point, size);
    set(gradient, 0, get(this.out, 21));
    set(curvature, 0, get(this.out, 26));
    for (let i = 0; i < 4; i++) {
      const entry = get(curvature, this.slot(i)) + get(this.out, 22 + i);
      set(curvature, this.slot(i), entry);
      set(curvature, this.slot(i) * size, entry);
    }
    for (let j = 0; j < size * (1 + size); j++)
      set(gradient, j, get(gradient, j) * (order == OUTER && j >= size ? 0.25 : 0.5));
    const value = get(point, 0) / 2 + LOG_ROOT_TWO_PI;
    set(point, 0, isFinite(value) ? value : Infinity);
  }
}

const objective = changetype<PowerObjective>(memory.data(offsetof<PowerObjective>(), 16));
/** The same on some of the days, with a start-up of their own. */
const part = changetype<PowerObjective>(memory.data(offsetof<PowerObjective>(), 16));
const PART_MODEL = memory.data(8 * 8, 16);

/** The arguments are those of `powerGradient`. `out` is left with the derivatives of the last pass. */
export function minimisePower(
  descent: usize,
  follows: bool,
  shocks: usize,
  sizes: usize,
  n: i32,
  model: usize,
  k: f64,
  slots: usize,
  levels: usize,
  out: usize,
): i32 {
  objective.returns = 0;
  objective.shocks = shocks;
  objective.sizes = sizes;
  objective.n = n;
  objective.model = model;
  objective.k = k;
  objective.slots = slots;
  objective.size = changetype<Descent>(descent).size;
  objective.levels = levels;
  objective.out = out;
  objective.hasSlopes = true;
  return minimise(objective, changetype<Descent>(descent), follows);
}

/** For a constant mean. `work` holds n + 48, and `size` is 4 if the alphas are tied and otherwise 5. */
function withMean(returns: usize, n: i32, size: i32, work: usize): PowerObjective {
  objective.returns = objective.shocks = returns;
  objective.n = n;
  objective.k = 1;
  objective.size = size;
  objective.hasSlopes = true;
  objective.slots = work;
  objective.model = at(work, 4);
  objective.out = at(work, 12);
  objective.levels = at(work, 40);
  for (let i = 0; i < 4; i++) set(work, i, i < 2 ? i + 1 : size + i - 4);
  return objective;
}

export function minimiseWithMean(descent: usize, follows: bool, returns: usize, n: i32, work: usize): i32 {
  const own = changetype<Descent>(descent);
  return minimise(withMean(returns, n, own.size, work), own, follows);
}

/** Fills in a point. The order may be OUTER. */
export function evaluateWithMean(point: usize, size: i32, order: i32, returns: usize, n: i32, work: usize): void {
  withMean(returns, n, size, work).evaluate(point, order);
}
