// The quantile f_t + xi h_t of Noh and Lee, "Quantile regression for location-scale time series
// models with conditional heteroscedasticity", as f_t + sign sqrt(H_t) with H = (xi h)^2.
//
// Real optima lie at xi near 0 with gammas in the hundreds, and a change of beta alone moves the
// whole path. So with B the sum of the betas, the parameters searched are the mean's, then
// xi^2 / (1 - B), each xi^2 gamma / (1 - B), and the betas.

import { Matrix, type Vector } from '../../kernel/memory.js';
import { locationScalePath, type QuantilePath } from '../../kernel/quantile-paths.js';
import * as vector from '../../kernel/vector.js';
import { diagonal, filled, sum, tabulate } from '../../numeric/linear.js';
import type { QuantileCurve } from '../../numeric/quantile-descent.js';
import { PowerPath, type PowerShape } from '../../estimation/power/path.js';
import { type MeanModel, type MeanPath, numbered } from '../../estimation/arma.js';
import type { Reported } from '../../estimation/estimates.js';

const BETA_LIMIT = 0.9999;
const LEAST_SLACK = 0.5 * (1 - BETA_LIMIT);
const LEVEL_FLOOR = 1e-9;

export function scaleNames({ shockLags, levelLags, asymmetric }: PowerShape): string[] {
  return [
    ...(asymmetric ? ['gammaPlus', 'gammaMinus'] : ['gamma']).flatMap((name) => numbered(name, shockLags)),
    ...numbered('beta', levelLags),
  ];
}

export class LocationScaleCurve implements QuantileCurve {
  readonly y: Vector;
  readonly tau: number;
  /** That of xi. */
  readonly sign: number;
  readonly lower: number[];
  readonly upper: number[];
  /** Where the betas are; they come last. */
  readonly betas: number[];
  private readonly mean: MeanModel;
  private readonly shape: PowerShape;
  /** Whether the kernel has one pass for these orders. */
  private readonly fused: boolean;

  constructor(mean: MeanModel, shape: PowerShape, y: Vector, tau: number, sign: number) {
    const gammas = shape.shockLags * (shape.asymmetric ? 2 : 1);
    this.mean = mean;
    this.shape = shape;
    this.y = y;
    this.tau = tau;
    this.sign = sign;
    this.lower = [...mean.lower, LEVEL_FLOOR, ...filled(gammas + shape.levelLags)];
    this.upper = [...mean.upper, ...filled(1 + gammas, Infinity), ...filled(shape.levelLags, BETA_LIMIT)];
    this.betas = tabulate(shape.levelLags, (j) => mean.size + 1 + gammas + j);
    this.fused = mean.ar === 1 && mean.ma === 0 && shape.asymmetric && shape.shockLags === 1 && shape.levelLags === 1;
  }

  /** From the mean's parameters followed by H's own constant, alphas and betas. */
  fromRecursion(x: readonly number[]): number[] {
    const shrink = Math.min(1, 0.999 / sum(this.betas.map((j) => x[j])));
    const slack = shrink < 1 ? 0.001 : this.slack(x);
    return x.map((value, j) =>
      j < this.mean.size ? value : this.betas.includes(j) ? value * shrink : Math.max(this.lower[j], value / slack),
    );
  }

  run(x: readonly number[], differentiate: boolean): { mean: MeanPath; scale: PowerPath } {
    const { size } = this.mean;
    const slack = this.slack(x);
    const mean = this.mean.path(x, this.y, differentiate);
    const own = x.slice(size).map((value, j) => (this.betas.includes(size + j) ? value : value * slack));
    return { mean, scale: new PowerPath(this.shape, own, mean) };
  }

  at(x: readonly number[], differentiate: boolean): QuantilePath | undefined {
    if (this.fused) {
      const admissible = Math.abs(x[1]) < 1 && 1 - x[5] > LEAST_SLACK;
      return admissible ? locationScalePath(this.y, this.sign, x, differentiate) : undefined;
    }
    const slack = this.slack(x);
    if (!(slack > LEAST_SLACK) || !this.mean.allows(x)) return undefined;
    const { mean, scale } = this.run(x, differentiate);
    const levels = scale.levels.values;
    const root = vector.power(levels, 0.5);
    const quantiles = vector.addScaled(this.y, mean.errors, -1);
    vector.addScaled(quantiles, root, this.sign, quantiles);
    if (!differentiate) return { quantiles, gradient: new Matrix(levels.length, 0) };

    const gradient = scale.derivatives();
    const twiceRoot = vector.affine(root, 2 * this.sign, 0, root);
    const factor = vector.quotient(vector.affine(root, 0, 1), twiceRoot);
    const shrunk = vector.affine(factor, slack);
    for (let j = 0; j < x.length; j++) {
      const column = gradient.column(j);
      const isBeta = this.betas.includes(j);
      // H is proportional to 1 - B, which a beta also moves.
      if (isBeta) vector.addScaled(column, levels, -1 / slack, column);
      vector.product(column, isBeta || j < this.mean.size ? factor : shrunk, column);
      if (j < this.mean.size) vector.addScaled(column, mean.derivatives.column(j), -1, column);
    }
    return { quantiles, gradient };
  }

  /** The paper's parameters for returns multiplied by `unit`: xi, the mean's, the gammas and the betas. */
  reported(x: readonly number[], unit: number): Reported {
    const { size } = this.mean;
    const slack = this.slack(x);
    const level = x[size];
    const xi = this.sign * unit * Math.sqrt(level * slack);
    const units = [
      ...this.mean.units(unit),
      ...x.slice(size).map((_, j) => (this.betas.includes(size + j) ? 1 : 1 / (level * unit * unit))),
    ];
    const values = x.map((value, j) => value * units[j]);
    const jacobian = diagonal(units);
    for (let j = size + 1; j < x.length - this.betas.length; j++) jacobian[j][size] = -values[j] / level;
    values[size] = xi;
    jacobian[size] = x.map((_, j) => (j === size ? xi / (2 * level) : this.betas.includes(j) ? -xi / (2 * slack) : 0));
    return { names: this.names(), values: this.xiFirst(values), jacobian: this.xiFirst(jacobian) };
  }

  names(): string[] {
    return ['xi', ...this.mean.names('phi0', 'phi', 'psi'), ...scaleNames(this.shape)];
  }

  /** Reorders a list from the order of the search to that of `names`. */
  xiFirst<T>(values: readonly T[]): T[] {
    const { size } = this.mean;
    return [values[size], ...values.slice(0, size), ...values.slice(size + 1)];
  }

  private slack(x: readonly number[]): number {
    return 1 - sum(this.betas.map((j) => x[j]));
  }
}
