// The power GARCH recursion of any orders, with its derivatives:
//
//   h_t = omega + sum_i (alphaPlus_i max(e_{t-i}, 0)^delta + alphaMinus_i max(-e_{t-i}, 0)^delta) + sum_j beta_j h_{t-j}
//
// Every derivative obeys the same recursion in beta, from a source of its own.

import { Matrix, scope, type Vector } from '../../kernel/memory.js';
import { Lagged, linearBackcast, recurse } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { sum } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import type { MeanPath } from '../arma.js';
import type { Regressors } from '../likelihood/regressors.js';
import type { PowerScale } from '../process.js';

export interface PowerShape {
  shockLags: number;
  levelLags: number;
  asymmetric: boolean;
  delta: number | 'estimate';
  /** With `'rest'` the shocks before the sample are 0, and h is what omega alone sustains. */
  start: 'backcast' | 'sample' | 'rest';
}

export type PowerCoefficients = Pick<PowerScale, 'delta' | 'omega' | 'alphaPlus' | 'alphaMinus' | 'beta'>;

/** Reads omega, the alphas (one list if symmetric), the betas and an estimated delta from `x`. */
export function powerCoefficients(
  { shockLags, levelLags, asymmetric, delta }: PowerShape,
  x: readonly number[],
): PowerCoefficients {
  const betas = 1 + shockLags * (asymmetric ? 2 : 1);
  return {
    delta: delta === 'estimate' ? x[betas + levelLags] : delta,
    omega: x[0],
    alphaPlus: x.slice(1, 1 + shockLags),
    alphaMinus: x.slice(betas - shockLags, betas),
    beta: x.slice(betas, betas + levelLags),
  };
}

/** One run of the recursion. Its buffers belong to the scope in which it was made. */
export class PowerPath {
  readonly coefficients: PowerCoefficients;
  readonly levels: Lagged;
  private readonly shape: PowerShape;
  private readonly mean: MeanPath;
  /** The positive and negative shocks, or their sum alone, and the alphas of each. */
  private readonly shocks: Lagged[];
  private readonly alphas: number[][];
  private readonly before: number;
  private readonly regressors: Regressors | undefined;
  private readonly backcast: (x: Vector) => number;

  /** The coefficients of `regressors` end `x`. */
  constructor(shape: PowerShape, x: readonly number[], mean: MeanPath, regressors?: Regressors) {
    const { errors, startUp } = mean;
    this.regressors = regressors;
    const { delta, omega, alphaPlus, alphaMinus, beta } = (this.coefficients = powerCoefficients(shape, x));
    this.shape = shape;
    this.mean = mean;
    this.alphas = shape.asymmetric ? [alphaPlus, alphaMinus] : [alphaPlus];
    this.shocks = this.alphas.map(() => new Lagged(errors.length, shape.shockLags));
    const [first, second] = this.shocks.map(({ values }) => values);
    if (second) {
      vector.positivePart(vector.signedPower(errors, delta, 1, second), 1, first);
      vector.positivePart(second, -1, second);
    } else vector.power(errors, delta, 1, first);

    this.backcast = shape.start === 'backcast' ? linearBackcast(errors) : () => 0;
    this.before = this.startShocks(this.shocks);
    if (shape.start === 'sample') this.before = pow(vector.meanProduct(errors, errors), delta / 2);
    if (shape.start === 'rest') this.before = sum(beta) < 1 ? omega / (1 - sum(beta)) : NaN;
    if (startUp) this.startEvenly(this.shocks, (this.before = pow(startUp, delta / 2)));
    this.levels = new Lagged(errors.length, shape.levelLags).startFrom(this.before);
    this.run(this.levels.values, omega, this.shocks, this.before, regressors?.effect(x));
  }

  /** The columns of dh: by the mean's parameters, then in the order of `powerCoefficients`, then the regressors'. */
  derivatives(): Matrix {
    const { shape, shocks, before, regressors } = this;
    const { delta, beta } = this.coefficients;
    const { errors, derivatives: dErrors, startUp } = this.mean;
    const own = 1 + shocks.length * shape.shockLags + shape.levelLags + (shape.delta === 'estimate' ? 1 : 0);
    const dh = new Matrix(errors.length, dErrors.columns + own + (regressors?.size ?? 0));
    scope(() => {
      let k = 0;
      const moved = shocks.map(() => new Lagged(errors.length, shape.shockLags));
      // For a parameter that moves each side's shocks by `slopes` times `by`; `sampleRate` is the sample start's relative move.
      const throughShocks = (slopes: readonly Vector[], by: Vector, sampleRate: () => number): void => {
        slopes.forEach((slope, side) => vector.product(slope, by, moved[side].values));
        const backcast = this.startShocks(moved);
        const level = startUp || shape.start === 'sample' ? before * sampleRate() : backcast;
        if (startUp) this.startEvenly(moved, level);
        this.run(dh.column(k++), 0, moved, level);
      };
      const meanSquare = startUp ?? (shape.start === 'sample' ? vector.meanProduct(errors, errors) : NaN);
      const byError = dErrors.columns > 0 ? shocks.map(({ values }) => vector.affine(values, delta)) : [];
      for (const slope of byError) vector.quotientOrZero(slope, errors, slope);
      while (k < dErrors.columns) {
        const column = dErrors.column(k);
        throughShocks(byError, column, () => (delta * vector.meanProduct(errors, column)) / meanSquare);
      }

      const resting = shape.start === 'rest' ? 1 / (1 - sum(beta)) : 0;
      recurse(dh.column(k++).fill(1), beta, resting);
      for (const side of shocks)
        for (let i = 1; i <= shape.shockLags; i++) recurse(dh.column(k++).copy(side.lag(i)), beta);
      for (let j = 1; j <= shape.levelLags; j++)
        recurse(dh.column(k++).copy(this.levels.lag(j)), beta, before * resting);
      if (shape.delta === 'estimate') {
        throughShocks(
          shocks.map(({ values }) => values),
          vector.finiteLogarithm(errors),
          () => ln(meanSquare) / 2,
        );
      }
      for (let j = 0; regressors && j < regressors.size; j++)
        recurse(dh.column(k++).copy(regressors.design.column(j).slice(0, errors.length)), beta);
    });
    return dh;
  }

  /** The recursion's state after the window, for errors multiplied by `scale`. */
  state(scale: number): PowerScale {
    const { coefficients, shape } = this;
    const unit = pow(scale, coefficients.delta);
    // Tied alphas see only the sum of the two shocks, so all of it can stand as the positive one.
    const [plus, minus = plus.map(() => 0)] = this.shocks.map((side) => side.latest(shape.shockLags, unit));
    return {
      kind: 'power',
      ...coefficients,
      omega: unit * coefficients.omega,
      plus,
      minus,
      levels: this.levels.latest(shape.levelLags, unit),
    };
  }

  /** Sets the values before the sample, of the shocks or of a derivative of them; gives their backcast. */
  private startShocks(sides: readonly Lagged[]): number {
    const backcast = sum(sides.map(({ values }) => this.backcast(values)));
    for (const side of sides)
      side.startFrom(this.shape.start === 'sample' ? vector.mean(side.values) : backcast / sides.length);
    return backcast;
  }

  private startEvenly(sides: readonly Lagged[], total: number): void {
    for (const side of sides) side.startFrom(total / sides.length);
  }

  private run(out: Vector, constant: number, sides: readonly Lagged[], before: number, added?: Vector): void {
    sides.forEach((side, s) =>
      this.alphas[s].forEach((alpha, i) =>
        s + i === 0
          ? vector.affine(side.lag(1), alpha, constant, out)
          : vector.addScaled(out, side.lag(i + 1), alpha, out),
      ),
    );
    if (added) vector.addScaled(out, added, 1, out);
    recurse(out, this.coefficients.beta, before);
  }
}
