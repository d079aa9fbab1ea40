// The generalised quasi-maximum likelihood estimator of power GARCH(1,1) with a zero mean: the first
// step of `hybrid`, and the fast path of `garch`. After Wang, Zhu, Li and Li, "Hybrid quantile
// estimation for asymmetric power GARCH models".

import { Vector } from '../../kernel/memory.js';
import { PowerRecursion } from '../../kernel/power-garch.js';
import * as vector from '../../kernel/vector.js';
import { normalAbsoluteMoment } from '../../numeric/distributions.js';
import { filled } from '../../numeric/linear.js';
import { type Minimum, Newton, type Objective, type Point } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import type { Problem } from '../engine.js';
import { outOfRange } from '../shared/estimates.js';
import { type PowerProcess, type PowerScale, zeroMean } from '../shared/process.js';
import type { Paths } from '../shared/scale-model.js';
import { backcast } from '../shared/start-up.js';
import { BETA_LIMIT, COLD_STARTS, isDominated, isDoubtful, OMEGA_FLOOR } from './landscape.js';

/** For omega, alphaPlus, alphaMinus and beta in turn: which free parameter it is, or -1 if it is 0. */
export type Slots = readonly [number, number, number, number];

export const ASYMMETRIC: Slots = [0, 1, 2, 3];
export const SYMMETRIC: Slots = [0, 1, 1, 2];

export interface PowerForm {
  delta: number;
  r: number;
  slots: Slots;
  start: 'backcast' | 'sample';
}

export class PowerQmle implements Objective {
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
  minimum!: Minimum;
  readonly problem: Problem;
  private readonly allReturns: Vector;
  private readonly allSizes: Vector;
  private readonly search: Search<Minimum>;

  constructor(form: PowerForm, problem: Problem) {
    this.form = form;
    this.problem = problem;
    this.unit = problem.scale ** form.delta;
    if (!(this.unit > 1e-150 && this.unit < 1e150)) throw outOfRange();
    const returns = Vector.from(problem.returns);
    this.returns = this.allReturns = vector.affine(returns, 1 / problem.scale, 0, returns);
    this.sizes = this.allSizes = vector.power(returns, form.r);
    this.recursion = new PowerRecursion(vector.signedPower(returns, form.delta));

    const size = Math.max(...form.slots) + 1;
    this.lower = filled(size);
    this.upper = filled(size, Infinity);
    this.upper[form.slots[3]] = BETA_LIMIT;
    const newton = new Newton(this);
    this.search = new Search<Minimum>({
      starts: () => this.starts(),
      descend: (start) => newton.minimise(start, problem.maxIterations, false),
      follow: ({ x }) => newton.minimise(x, problem.maxIterations, true),
      doubtful: (minimum, alone) =>
        isDoubtful(minimum, form.slots[3], this.returns.length / form.r) ||
        (alone && isDominated(this.recursion.largestTerm, this.returns.length)),
    });
  }

  estimate(from: number, to: number): boolean {
    this.returns = this.allReturns.slice(from, to);
    this.sizes = this.allSizes.slice(from, to);
    this.recursion.setWindow(from, to);
    this.recursion.startUp.write(this.startUp());
    this.lower[0] = OMEGA_FLOOR * this.recursion.startUp.get(2);
    this.minimum = this.search.run();
    if (!Number.isFinite(this.minimum.value)) throw outOfRange();
    this.load(this.minimum.x);
    this.recursion.filter();
    return this.minimum.converged;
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
    const sigma = vector.power(this.recursion.fitted, 1 / this.form.delta);
    const residuals = vector.quotient(this.returns, sigma);
    return { sigma: vector.affine(sigma, this.problem.scale, 0, sigma), residuals };
  }

  private load(x: readonly number[]): void {
    const { slots } = this.form;
    for (let i = 0; i < 4; i++) this.recursion.theta.set(i, slots[i] < 0 ? 0 : x[slots[i]]);
  }

  private startUp(): number[] {
    const b = backcast(this.recursion.shocks);
    return [b / 2, b / 2, b];
  }

  private starts(): number[][] {
    const { delta, r, slots } = this.form;
    // At the fit E|eta|^r is 1. The mean of an explosive series says nothing of omega, hence the cap.
    const shockMean = normalAbsoluteMoment(delta) / normalAbsoluteMoment(r) ** (delta / r);
    const level = Math.min(vector.mean(this.sizes) ** (delta / r), 20 * this.recursion.startUp.get(2));
    return COLD_STARTS.map(({ news, beta, drift }) => {
      const x = filled(this.lower.length);
      [drift * level, news / shockMean, news / shockMean, beta].forEach((value, i) => (x[slots[i]] = value));
      return x;
    });
  }
}
