// The separable two-regime process of estimation/regimes/process.ts as the scale of a likelihood. Before the
// sample |y| is its backcast, and each regime's sigma what normal innovations would then have.

import type { Problem } from '../../contract/engine.js';
import type { MeanPath } from '../../estimation/arma.js';
import { type Reported, rescaled } from '../../estimation/estimates.js';
import type { ScaleFamily, ScalePath } from '../../estimation/likelihood/family.js';
import { BETA_LIMIT } from '../../estimation/power/landscape.js';
import { NORMAL_MEAN_SIZE } from '../../estimation/process.js';
import {
  coefficientNames,
  regimeNames,
  type RegimeProcess,
  type RegimeShape,
} from '../../estimation/regimes/process.js';
import {
  defaultRanges,
  historyOf,
  type Range,
  type Variable,
  variablePath,
  weightDerivatives,
} from '../../estimation/regimes/transition.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { backcast, Lagged, recurse } from '../../kernel/recursion.js';
import { type Switch, transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { filled, tabulate } from '../../numeric/linear.js';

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
  private window = { from: 0, to: 0 };
  private x!: Vector;
  private ranges!: { location: Range; scale: Range };

  constructor(shape: RegimeShape, variable: Variable, problem: Problem) {
    const { p, q } = (this.shape = shape);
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
    const level = Math.min(vector.mean(vector.power(y, 1)), 20) / NORMAL_MEAN_SIZE;
    return [
      [0.88, 0.1, 0.5],
      [0.3, 0.3, 0.5],
      [0.7, 0.2, 0.2],
      [0.7, 0.2, 0.8],
    ].map(([beta, gamma, location]) => {
      const regime = [
        level * (1 - (p > 0 ? beta : 0) - gamma * NORMAL_MEAN_SIZE),
        ...filled(p, beta / p),
        ...filled(q, gamma / q),
      ];
      return [...regime, ...regime, location, 0.5];
    });
  }

  run(x: readonly number[], { errors }: MeanPath): ScalePath<RegimeProcess> {
    const { p, q, transition } = this.shape;
    const n = errors.length;
    const width = 1 + p + q;
    const before = backcast(errors);
    const sizes = new Lagged(n, q).startFrom(before);
    vector.power(errors, 1, 1, sizes.values);
    const regimes = [0, 1].map((r) => {
      const coefficients = x.slice(r * width, (r + 1) * width);
      const sigma = new Lagged(n, p).startFrom(before / NORMAL_MEAN_SIZE);
      const betas = coefficients.slice(1, 1 + p);
      sigma.values.fill(coefficients[0]);
      for (let j = 1; j <= q; j++) vector.addScaled(sigma.values, sizes.lag(j), coefficients[p + j], sigma.values);
      recurse(sigma.values, betas, before / NORMAL_MEAN_SIZE);
      return { coefficients, betas, sigma };
    });
    const at = this.switchAt(x);
    const weights = transitionWeights(this.x, transition, at);
    const gap = vector.addScaled(regimes[0].sigma.values, regimes[1].sigma.values, -1);
    const sigma = vector.addScaled(regimes[1].sigma.values, vector.product(gap, weights), 1);

    const logDerivatives = (): { columns: Matrix; factor: Vector } => {
      const columns = new Matrix(n, x.length);
      regimes.forEach((regime, r) => {
        const share = r === 0 ? weights : vector.affine(weights, -1, 1);
        for (let j = 0; j < width; j++) {
          const column = columns.column(r * width + j);
          recurse(
            j === 0 ? column.fill(1) : column.copy(j <= p ? regime.sigma.lag(j) : sizes.lag(j - p)),
            regime.betas,
          );
          vector.product(column, share, column);
        }
      });
      weightDerivatives(transition, at, this.x, weights).forEach((derivative, k) =>
        vector.affine(vector.product(derivative, gap, derivative), this.spans()[k], 0, columns.column(2 * width + k)),
      );
      return { columns, factor: vector.quotient(new Vector(n).fill(1), sigma) };
    };
    const state = (unit: number): RegimeProcess => {
      const { from, to } = this.window;
      return {
        transition,
        at,
        separable: true,
        regimes: regimes.map(({ coefficients, sigma: own }) => ({
          coefficients: coefficients.with(0, unit * coefficients[0]),
          past: own.latest(p, unit),
        })),
        history: historyOf(
          this.variable,
          q,
          this.problem.returns.subarray(from, to),
          this.problem.exogenous?.subarray(from, to),
        ),
      };
    };
    return { sigma, meanLogSigma: vector.meanLogarithm(sigma), logDerivatives, state };
  }

  reported(x: readonly number[], unit: number): Reported {
    const names = regimeNames(coefficientNames(this.shape), this.shape);
    const reported = rescaled(names, x, [
      ...names.slice(0, -2).map((name) => (name.startsWith('beta0') ? unit : 1)),
      ...this.spans(),
    ]);
    const { location, scale } = this.switchAt(x);
    return { ...reported, values: [...reported.values.slice(0, -2), location, scale] };
  }

  private spans(): number[] {
    return [this.ranges.location, this.ranges.scale].map(([from, to]) => to - from);
  }

  private switchAt(x: readonly number[]): Switch {
    const [location, scale] = this.spans().map((span, k) => span * x[x.length - 2 + k]);
    return { location: this.ranges.location[0] + location, scale: this.ranges.scale[0] + scale };
  }
}
