// The generalised quasi-maximum likelihood estimator of power GARCH(1,1) with a zero mean: the first
// step of `hybrid`, the fast path of `garch`, and without omega `zeroDrift` and `ewma`.
// After Wang, Zhu, Li and Li, "Hybrid quantile
// estimation for asymmetric power GARCH models".

import type { Problem } from '../../contract/engine.js';
import type { Descent } from '../../kernel/descent.js';
import { scope, type Vector } from '../../kernel/memory.js';
import { PowerRecursion } from '../../kernel/power-garch.js';
import { backcast } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { filled } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { type KernelObjective, type Minimum, newPoint, Newton, type Point } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import { outOfRange } from '../estimates.js';
import { type PowerProcess, type PowerScale, zeroMean } from '../process.js';
import type { Paths } from '../scale-model.js';
import { workingReturns } from '../working-scale.js';
import { BETA_LIMIT, coldStarts, isDominated, isDoubtful, OMEGA_FLOOR } from './landscape.js';
import { HOPELESS, rivalsByProfile } from './profile.js';

/** For omega, alphaPlus, alphaMinus and beta in turn: which free parameter it is, or -1 if it is 0. */
export type Slots = readonly [number, number, number, number];

export const ASYMMETRIC: Slots = [0, 1, 2, 3];
export const SYMMETRIC: Slots = [0, 1, 1, 2];

export interface PowerForm {
  delta: number;
  r: number;
  slots: Slots;
  /** With `'first'` the window's first return only starts the recursion, from an h of 0. */
  start: 'backcast' | 'sample' | 'first';
}

export class PowerQmle implements KernelObjective {
  readonly form: PowerForm;
  readonly lower: number[];
  readonly upper: number[];
  readonly recursion: PowerRecursion;
  /** What h and omega are multiplied by to be in the caller's units. */
  readonly unit: number;
  /** The window's returns on the working scale, and their |y|^r. */
  returns: Vector;
  sizes: Vector;
  /** The last estimate. */
  x: number[] = [];
  readonly problem: Problem;
  private estimatedTo = -1;
  private converged = false;
  private value: number | undefined;
  private readonly allReturns: Vector;
  private readonly allSizes: Vector;
  private readonly search: Search<Minimum>;

  constructor(form: PowerForm, problem: Problem) {
    this.form = form;
    this.problem = problem;
    this.unit = pow(problem.scale, form.delta);
    if (!(this.unit > 1e-150 && this.unit < 1e150)) throw outOfRange();
    const returns = (this.returns = this.allReturns = workingReturns(problem));
    this.sizes = this.allSizes = form.r > 0 ? vector.power(returns, form.r) : vector.logarithm(returns);
    this.recursion = new PowerRecursion(vector.signedPower(returns, form.delta));

    const size = Math.max(...form.slots) + 1;
    this.lower = filled(size);
    this.upper = filled(size, Infinity);
    if (form.slots[0] >= 0) this.upper[form.slots[3]] = BETA_LIMIT;
    const newton = new Newton(this);
    this.search = new Search<Minimum>({
      starts: () => this.starts(),
      descend: (start, known) => newton.minimise(start, problem.maxIterations, known),
      scout: (minimum) => this.scout(minimum),
      // The kernel knows how a new first day changes a backcast, but no other start.
      follow: (previous, move) =>
        newton.follow(
          previous,
          problem.maxIterations,
          form.start === 'backcast' || move?.dropped === 0 ? move : undefined,
        ),
      doubtful: (minimum, alone) =>
        isDoubtful(minimum, [form.slots[3]], this.returns.length / (form.r || 2)) ||
        isDominated(this.recursion.largestTerm, this.returns.length, alone),
    });
  }

  setWindow(from: number, to: number): void {
    const { start, slots } = this.form;
    const { recursion } = this;
    const first = start === 'first' ? from + 1 : from;
    this.returns = this.allReturns.slice(first, to);
    this.sizes = this.allSizes.slice(first, to);
    recursion.setWindow(first, to);
    recursion.startUp.write(start === 'first' ? [this.allReturns.get(from) ** 2, 0, 0] : this.startUp());
    if (slots[0] >= 0) this.lower[0] = OMEGA_FLOOR * recursion.startUp.get(2);
  }

  /** The one estimator of this form on a problem, so that the models of a blend share their first step. */
  static shared(form: PowerForm, problem: Problem): PowerQmle {
    const key = `${form.delta} ${form.r} ${form.slots.join()} ${form.start}`;
    const known = problem.shared.get(key);
    const qmle = known instanceof PowerQmle ? known : new PowerQmle(form, problem);
    problem.shared.set(key, qmle);
    return qmle;
  }

  estimate(from: number, to: number): boolean {
    if (this.estimatedTo !== to) {
      this.setWindow(from, to);
      const { x, value, converged } = this.search.run(to - this.estimatedTo, to - from);
      if (!Number.isFinite(value)) throw outOfRange();
      this.adopt(x);
      this.value = value;
      this.converged = converged;
      this.estimatedTo = to;
    }
    return this.converged;
  }

  /** Takes given parameters as the window's estimate. */
  adopt(x: number[]): void {
    const { levels } = this.recursion;
    this.x = x;
    this.value = undefined;
    this.load(x);
    this.recursion.filter();
    if (!Number.isFinite(levels.get(levels.length - 1))) throw outOfRange();
  }

  /** The criterion at the last estimate. */
  objective(): number {
    if (this.value !== undefined) return this.value;
    const point = newPoint(this.x);
    this.evaluate(point, false);
    if (!Number.isFinite(point.value)) throw outOfRange();
    return (this.value = point.value);
  }

  evaluate(point: Point, exact: boolean): void {
    const { delta, r, slots } = this.form;
    const { derivatives } = this.recursion;
    const { gradient, curvature } = point;
    this.load(point.x);
    point.value = this.recursion.likelihood(this.sizes, r / delta, exact);
    for (let i = 0; i < gradient.length; i++) {
      gradient[i] = 0;
      for (let j = 0; j < gradient.length; j++) curvature[i][j] = 0;
    }
    for (let i = 0; i < 4; i++) {
      if (slots[i] < 0) continue;
      gradient[slots[i]] += derivatives.get(i);
      for (let j = 0; j < 4; j++) if (slots[j] >= 0) curvature[slots[i]][slots[j]] += derivatives.get(4 + 4 * i + j);
    }
  }

  descend(descent: Descent, follows: boolean): number {
    const { delta, r, slots } = this.form;
    return this.recursion.minimise(descent, follows, this.sizes, r / delta, slots);
  }

  /** The profile's dips, and the last cold start if a path without news is in reach, as that lies apart from the profile. */
  scout({ x, value }: Pick<Minimum, 'x' | 'value'>): number[][] | undefined {
    const { delta, r, slots } = this.form;
    const { recursion, sizes, lower } = this;
    const dips = slots[0] < 0 ? undefined : rivalsByProfile(x, { recursion, sizes, r, delta, lower });
    if (!dips) return undefined;
    const quiet = this.starts().slice(-1);
    const upper = this.upper.map((limit, j) => (j === 0 || j === slots[3] ? limit : 0));
    const withoutNews = new Newton(
      { lower, upper, descend: (descent) => this.descend(descent, false) },
      (20 * r) / sizes.length,
    );
    const rise = (sizes.length * (withoutNews.minimise(quiet[0], 10).value - value)) / r;
    return rise > HOPELESS ? dips : [...dips, ...quiet];
  }

  process(): PowerProcess {
    const { theta, shocks, levels } = this.recursion;
    const shock = this.unit * shocks.get(shocks.length - 1);
    const scale: PowerScale = {
      kind: 'power',
      delta: this.form.delta,
      omega: this.unit * theta.get(0),
      alphaPlus: [theta.get(1)],
      alphaMinus: [theta.get(2)],
      beta: [theta.get(3)],
      plus: [Math.max(shock, 0)],
      minus: [Math.max(-shock, 0)],
      levels: [this.unit * levels.get(shocks.length)],
    };
    return { mean: zeroMean(), scale };
  }

  paths(): Paths {
    const { fitted } = this.recursion;
    const sigma = this.form.delta === 1 ? fitted : vector.power(fitted, 1 / this.form.delta);
    return { sigma: vector.affine(sigma, this.problem.scale), residuals: vector.quotient(this.returns, sigma) };
  }

  private load(x: readonly number[]): void {
    const { slots } = this.form;
    for (let i = 0; i < 4; i++) this.recursion.theta.set(i, slots[i] < 0 ? 0 : x[slots[i]]);
  }

  private startUp(): number[] {
    const { shocks } = this.recursion;
    if (this.form.start === 'backcast') {
      const b = backcast(shocks);
      return [b / 2, b / 2, b];
    }
    const sides = scope(() => [1, -1].map((side) => vector.mean(vector.positivePart(shocks, side))));
    return [...sides, pow(vector.meanProduct(this.returns, this.returns), this.form.delta / 2)];
  }

  private starts(): number[][] {
    const { delta, r, slots } = this.form;
    const starts = coldStarts(
      delta,
      r,
      vector.mean(this.sizes),
      this.recursion.startUp.get(2),
      slots[0] < 0 ? 'driftless' : 'usual',
    );
    return starts.map(({ omega, alpha, beta }) => {
      const x = slots[0] < 0 ? [alpha] : [omega, alpha];
      if (slots[1] !== slots[2]) x.push(alpha);
      x.push(beta);
      return x;
    });
  }
}
