// Stage 3: the quantile's own recursion, where stage 2 has the first stage's scale in place of its past.
// Each day's loss is divided by that scale; unweighted, the turbulent days drag the location towards them.

import { sideOf } from '../../contract/engine.js';
import { outOfRange } from '../../estimation/estimates.js';
import { flooredSizes } from '../../estimation/quantile-inference.js';
import { weightDerivatives } from '../../estimation/regimes/transition.js';
import { Matrix, scope, Vector } from '../../kernel/memory.js';
import type { QuantilePath } from '../../kernel/quantile-paths.js';
import { RegimePath, type RegimeRecursion } from '../../kernel/regime-recursion.js';
import { type Switch, transitionWeights } from '../../kernel/regimes.js';
import { Simplex } from '../../kernel/simplex.js';
import * as vector from '../../kernel/vector.js';
import { filled, sum, tabulate } from '../../numeric/linear.js';
import { clamp } from '../../numeric/newton.js';
import { type Descent, descend, type QuantileCurve } from '../../numeric/quantile-descent.js';
import { FINE } from '../../numeric/quantile-search.js';
import type { SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';
import type { SecondStage } from './second-stage.js';

/** Days in which the recursion forgets its start, and which the loss leaves out. */
const RUN_IN = 20;
const MAX_BETA = 0.99;
const RADIUS = 3;
const SCOUTING = { steps: 12, tolerance: 1e-5 };
/** Of equal regimes: the persistence, and the location as a share of its range. */
const STARTS = [
  [0.3, 0.25],
  [0.3, 0.5],
  [0.3, 0.75],
  [0.8, 0.5],
];

/** Its coordinates are those of the quantile's size, and so not negative; with two regimes then the location and the scale. */
export class RecursionCurve implements QuantileCurve {
  readonly y: Vector;
  readonly tau: number;
  readonly lower: number[];
  readonly upper: number[];
  /** Of one regime's coefficients. */
  readonly width: number;
  /** The size of the quantile over the first stage's scale. */
  readonly ratio: number;
  private readonly model: SmoothTransitionModel;
  private readonly sample: Sample;
  private readonly recursion: RegimeRecursion;
  /** Turns a size into a weighted quantile. */
  private readonly factors: Vector;

  constructor(model: SmoothTransitionModel, sample: Sample, fitted: Vector, tau: number) {
    const { p, q, regimes } = (this.model = model);
    const { locations, scales } = (this.sample = sample);
    const divisors = flooredSizes(fitted.slice(RUN_IN), 0.25);
    this.tau = tau;
    this.y = vector.quotient(sample.y.slice(RUN_IN), divisors);
    this.factors = vector.quotient(new Vector(divisors.length).fill(sideOf(tau)), divisors);
    this.width = 1 + p + q;
    this.ratio = Math.max(0.01, sideOf(tau) * vector.empiricalTail(this.y, tau).quantile);
    const before = this.ratio * vector.mean(fitted.slice(0, RUN_IN));
    this.recursion = { p, q, separable: model.recursion === 'separable', news: sample.size, before };
    const upper = [Infinity, ...filled(p, MAX_BETA), ...filled(q, Infinity)];
    this.lower = regimes === 1 ? filled(this.width) : [...filled(2 * this.width), locations[0], scales[0]];
    this.upper =
      regimes === 1 ? upper : [...upper, ...upper, locations[locations.length - 1], scales[scales.length - 1]];
  }

  isBeta(index: number): boolean {
    const j = index % this.width;
    return index < this.model.regimes * this.width && j >= 1 && j <= this.model.p;
  }

  regimesOf(x: readonly number[]): number[][] {
    return tabulate(this.model.regimes, (r) => x.slice(r * this.width, (r + 1) * this.width));
  }

  switchOf(x: readonly number[]): Switch {
    return { location: x[2 * this.width] ?? 0, scale: x[2 * this.width + 1] ?? 1 };
  }

  /** The size of the quantile over the whole sample. */
  run(x: readonly number[]): { path: RegimePath; weights: Vector } {
    const { regimes, transition } = this.model;
    const { x: variable } = this.sample;
    const [high, low = high] = this.regimesOf(x);
    const weights =
      regimes === 1 ? new Vector(variable.length).fill(1) : transitionWeights(variable, transition, this.switchOf(x));
    return { path: new RegimePath(this.recursion, high, low, weights), weights };
  }

  at(x: readonly number[], differentiate: boolean): QuantilePath | undefined {
    const { p, transition } = this.model;
    if (p > 1 && this.regimesOf(x).some((own) => sum(own.slice(1, 1 + p)) >= 1)) return undefined;
    const { path, weights } = this.run(x);
    const quantiles = vector.product(path.values.slice(RUN_IN), this.factors);
    const gradient = new Matrix(quantiles.length, differentiate ? x.length : 0);
    if (differentiate)
      scope(() => {
        const whole = path.gradient(weightDerivatives(transition, this.switchOf(x), this.sample.x, weights));
        for (let j = 0; j < x.length; j++)
          vector.product(whole.column(j).slice(RUN_IN), this.factors, gradient.column(j));
      });
    return { quantiles, gradient };
  }
}

/**
 * A separable regime without news is a constant, to which beta0 and the betas add alike. Rounding would decide
 * which of them a step moves, so the search holds those betas.
 */
function withoutTies(curve: RecursionCurve, { p, recursion }: SmoothTransitionModel): QuantileCurve {
  if (recursion !== 'separable') return curve;
  const { y, tau, lower, upper, width } = curve;
  const at = (x: readonly number[], differentiate: boolean): QuantilePath | undefined => {
    const path = curve.at(x, differentiate);
    if (!path || !differentiate) return path;
    curve.regimesOf(x).forEach((own, r) => {
      if (sum(own.slice(1 + p)) === 0) for (let i = 1; i <= p; i++) path.gradient.column(r * width + i).fill(0);
    });
    return path;
  };
  return { y, tau, lower, upper, at };
}

export interface ThirdStage {
  curve: RecursionCurve;
  x: number[];
  /** The end of the descent whose location lies furthest off: the loss often has a second valley there. */
  rival: number[];
  converged: boolean;
}

function startsOf(model: SmoothTransitionModel, curve: RecursionCurve, level: number, second: SecondStage): number[][] {
  const { p, q, regimes } = model;
  const { lower, upper, width, ratio } = curve;
  const inherited = curve.regimesOf(second.coefficients.map(Math.abs)).flatMap((own) => {
    const divisor = Math.max(ratio, sum(own.slice(1, 1 + p)) / MAX_BETA);
    return own.map((value, j) => (curve.isBeta(j) ? value / divisor : value));
  });
  const between = (j: number, share: number): number => lower[j] + share * (upper[j] - lower[j]);
  const equal = STARTS.filter(([, share]) => regimes === 2 || share === 0.5).map(([beta, share]) => {
    // The mean absolute return is 1, so news and the constant share what the past leaves of the level.
    const rest = level * (p > 0 ? 1 - beta : 1);
    const own = [q > 0 ? rest / 2 : rest, ...filled(p, beta / p), ...filled(q, rest / (2 * q))];
    return regimes === 1 ? own : [...own, ...own, between(2 * width, share), between(2 * width + 1, 0.5)];
  });
  const first = [...inherited, second.at.location, second.at.scale].slice(0, lower.length);
  return [first, ...equal].map((start) => clamp(start, curve));
}

/** Allocates the curve in the current scope. */
export function fitThirdStage(
  model: SmoothTransitionModel,
  sample: Sample,
  fitted: Vector,
  second: SecondStage,
  maxIterations: number,
): ThirdStage {
  const curve = new RecursionCurve(model, sample, fitted, second.tau);
  return scope(() => {
    const searched = withoutTies(curve, model);
    const simplex = new Simplex(curve.lower.length);
    const scout = (x: number[]): Descent => descend(searched, simplex, { x, radius: RADIUS }, SCOUTING);
    const lowest = (descents: Descent[]): Descent => descents.reduce((a, b) => (b.loss < a.loss * (1 - 1e-9) ? b : a));
    const scouted = startsOf(model, curve, curve.ratio * vector.mean(fitted), second).map(scout);
    let best = lowest(scouted);
    // No derivative moves a threshold, so it tries each location of the grid.
    if (model.regimes === 2 && model.transition === 'threshold')
      best = lowest([best, ...sample.locations.map((location) => scout(best.x.with(2 * curve.width, location)))]);
    const { x, loss, converged } = descend(searched, simplex, best, { steps: maxIterations, tolerance: FINE });
    if (!Number.isFinite(loss)) throw outOfRange();
    const distance = (other: Descent): number =>
      Math.abs(curve.switchOf(other.x).location - curve.switchOf(x).location);
    const rival = scouted.reduce((a, b) => (distance(b) > distance(a) ? b : a)).x;
    return { curve, x, rival, converged };
  });
}

/** What each coordinate is multiplied by to be a parameter of the quantile itself. */
export function signsOf(curve: RecursionCurve, regimes: number): number[] {
  return curve.lower.map((_, j) => (j >= regimes * curve.width || curve.isBeta(j) ? 1 : sideOf(curve.tau)));
}
