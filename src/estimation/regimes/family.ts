// The two-regime process of ./process.ts as the scale of a likelihood. Before the sample |y| is its backcast,
// and each regime's sigma what normal innovations would then have.

import type { Problem } from '../../contract/engine.js';
import type { MeanPath } from '../arma.js';
import { type Reported, rescaled } from '../estimates.js';
import type { ScaleFamily, ScalePath } from '../likelihood/family.js';
import { BETA_LIMIT } from '../power/landscape.js';
import { coefficientNames, meanNewsOf, regimeNames, type RegimeProcess, type RegimeShape } from './process.js';
import { defaultRanges, historyOf, type Range, type Variable, variablePath, weightDerivatives } from './transition.js';
import { type Matrix, Vector } from '../../kernel/memory.js';
import { backcast, Lagged } from '../../kernel/recursion.js';
import { RegimePath } from '../../kernel/regime-recursion.js';
import { type Switch, transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { filled, tabulate } from '../../numeric/linear.js';

/** The recursion at some parameters: of sigma, or of its square. */
interface Trace {
  path: RegimePath;
  weights: Vector;
  regimes: number[][];
  gradient(): Matrix;
}

/** The location and the scale are searched as shares of their ranges, which move with the window. */
export class RegimeFamily implements ScaleFamily<RegimeProcess> {
  readonly lower: number[];
  readonly upper: number[];
  readonly betas: number[];
  readonly smooth = true;
  readonly rugged = true;
  private readonly shape: RegimeShape;
  private readonly variable: Variable;
  private readonly problem: Problem;
  private readonly delta: 1 | 2;
  /** The mean of |innovation|^delta. */
  private readonly meanNews: number;
  private window = { from: 0, to: 0 };
  private x!: Vector;
  private ranges!: { location: Range; scale: Range };

  constructor(shape: RegimeShape, variable: Variable, problem: Problem) {
    const { p, q } = (this.shape = shape);
    this.delta = shape.delta ?? 1;
    this.meanNews = meanNewsOf(shape);
    this.variable = variable;
    this.problem = problem;
    const lower = [1e-6, ...filled(p + q)];
    const upper = [Infinity, ...filled(p, BETA_LIMIT), ...filled(q, Infinity)];
    this.lower = [...lower, ...lower, 0, 0];
    this.upper = [...upper, ...upper, 1, 1];
    this.betas = tabulate(p, (i) => 1 + i);
  }

  prepare(from: number, to: number): void {
    const { returns, exogenous } = this.problem;
    this.window = { from, to };
    this.x = variablePath(this.variable, Vector.from(returns.subarray(from, to)), exogenous?.subarray(from, to));
    this.ranges = defaultRanges(this.x);
  }

  starts(y: Vector): number[][] {
    const { p, q } = this.shape;
    const { delta, meanNews } = this;
    const level = Math.min(vector.mean(vector.power(y, delta)), delta === 2 ? 400 : 20) / meanNews;
    return [
      [0.88, 0.1, 0.5],
      [0.3, 0.3, 0.5],
      [0.7, 0.2, 0.2],
      [0.7, 0.2, 0.8],
    ].map(([beta, gamma, location]) => {
      const regime = [
        level * (1 - (p > 0 ? beta : 0) - gamma * meanNews),
        ...filled(p, beta / p),
        ...filled(q, gamma / q),
      ];
      return [...regime, ...regime, location, 0.5];
    });
  }

  trace(x: readonly number[], errors: Vector): Trace {
    const { p, q, transition, recursion } = this.shape;
    const width = 1 + p + q;
    const news = new Lagged(errors.length, q);
    const before = backcast(vector.power(errors, this.delta, 1, news.values));
    news.startFrom(before);
    const regimes = [0, 1].map((r) => x.slice(r * width, (r + 1) * width));
    const at = this.switchAt(x);
    const weights = transitionWeights(this.x, transition, at);
    const path = new RegimePath(
      { p, q, separable: recursion !== 'nonSeparable', news: (lag) => news.lag(lag), before: before / this.meanNews },
      regimes[0],
      regimes[1],
      weights,
    );
    const gradient = (): Matrix => {
      const slopes = weightDerivatives(transition, at, this.x, weights);
      this.spans().forEach((span, k) => vector.affine(slopes[k], span, 0, slopes[k]));
      return path.gradient(slopes);
    };
    return { path, weights, regimes, gradient };
  }

  run(x: readonly number[], { errors }: MeanPath): ScalePath<RegimeProcess> {
    const { p, q, transition, recursion } = this.shape;
    const { delta } = this;
    const { path, regimes, gradient } = this.trace(x, errors);
    const sigma = delta === 1 ? path.values : vector.power(path.values, 0.5);
    const logDerivatives = (): { columns: Matrix; factor: Vector } => ({
      columns: gradient(),
      factor: vector.quotient(new Vector(errors.length).fill(1 / delta), path.values),
    });
    const state = (scale: number): RegimeProcess => {
      const unit = this.unitOf(scale);
      const { from, to } = this.window;
      return {
        transition,
        at: this.switchAt(x),
        separable: recursion !== 'nonSeparable',
        ...(delta === 2 && { squared: true }),
        regimes: regimes.map((coefficients, r) => ({
          coefficients: coefficients.with(0, unit * coefficients[0]),
          past: path.pasts[r].latest(p, unit),
        })),
        history: historyOf(
          this.variable,
          q,
          this.problem.returns.subarray(from, to),
          this.problem.exogenous?.subarray(from, to),
        ),
      };
    };
    return { sigma: () => sigma, meanLogSigma: () => vector.meanLogarithm(sigma), logDerivatives, state };
  }

  reported(x: readonly number[], returnScale: number): Reported {
    const names = regimeNames(coefficientNames(this.shape), this.shape);
    const reported = rescaled(names, x, [
      ...names.slice(0, -2).map((name) => (name.startsWith('beta0') ? this.unitOf(returnScale) : 1)),
      ...this.spans(),
    ]);
    const { location, scale } = this.switchAt(x);
    return { ...reported, values: [...reported.values.slice(0, -2), location, scale] };
  }

  private unitOf(scale: number): number {
    return this.delta === 2 ? scale * scale : scale;
  }

  private spans(): number[] {
    return [this.ranges.location, this.ranges.scale].map(([from, to]) => to - from);
  }

  private switchAt(x: readonly number[]): Switch {
    const [location, scale] = this.spans().map((span, k) => span * x[x.length - 2 + k]);
    return { location: this.ranges.location[0] + location, scale: this.ranges.scale[0] + scale };
  }
}
