// Power GARCH of any orders as the scale of a likelihood.

import type { Feedback } from '../../kernel/in-mean.js';
import { Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { filled, tabulate } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import { type MeanPath, numbered } from '../arma.js';
import { type Reported, rescaled } from '../estimates.js';
import type { FusedFamily, ScaleFamily, ScalePath } from '../likelihood/family.js';
import type { Regressors } from '../likelihood/regressors.js';
import type { PowerScale } from '../process.js';
import { BETA_LIMIT, coldStarts, OMEGA_FLOOR, SHORT_SERIES } from './landscape.js';
import { powerCoefficients, PowerPath, type PowerShape } from './path.js';

/** Any power below 1 has cusps, but those of a higher one than this are shallow. */
const SHARP_POWER = 0.8;

/** Lags are numbered only if there is more than one of either kind. */
export function powerNames({ shockLags, levelLags, asymmetric, delta }: PowerShape): string[] {
  const lags = (name: string, count: number): string[] =>
    Math.max(shockLags, levelLags) > 1 ? numbered(name, count) : tabulate(count, () => name);
  const alphas = asymmetric
    ? [...lags('alphaPlus', shockLags), ...lags('alphaMinus', shockLags)]
    : lags('alpha', shockLags);
  return ['omega', ...alphas, ...lags('beta', levelLags), ...(delta === 'estimate' ? ['delta'] : [])];
}

export class PowerFamily implements ScaleFamily<PowerScale> {
  readonly lower: number[];
  readonly upper: number[];
  readonly betas: number[];
  readonly smooth: boolean;
  private readonly shape: PowerShape;
  private readonly regressors: Regressors | undefined;
  /** How many parameters come before the regressors'. */
  private readonly own: number;

  constructor(shape: PowerShape, regressors?: Regressors) {
    const alphas = shape.shockLags * (shape.asymmetric ? 2 : 1);
    const estimated = shape.delta === 'estimate' ? 1 : 0;
    this.shape = shape;
    this.lower = [OMEGA_FLOOR, ...filled(alphas + shape.levelLags), ...filled(estimated, 0.1)];
    this.upper = [...filled(1 + alphas, Infinity), ...filled(shape.levelLags, BETA_LIMIT), ...filled(estimated, 4)];
    this.betas = tabulate(shape.levelLags, (j) => 1 + alphas + j);
    this.smooth = shape.delta === 2;
    this.regressors = regressors;
    this.own = this.lower.length;
    this.lower.push(...filled(regressors?.size ?? 0));
    this.upper.push(...filled(regressors?.size ?? 0, Infinity));
  }

  prepare(from: number, to: number): void {
    this.regressors?.prepare(from, to);
  }

  hasCusps(x: readonly number[]): boolean {
    return powerCoefficients(this.shape, x).delta < SHARP_POWER;
  }

  starts(y: Vector, r: number): number[][] {
    const { shockLags, levelLags, asymmetric, delta } = this.shape;
    const power = delta === 'estimate' ? 1.5 : delta;
    // Most of a coefficient goes on its first lag.
    const spread = (total: number, lags: number): number[] =>
      tabulate(lags, (i) => total * (lags === 1 ? 1 : i === 0 ? 0.8 : 0.2 / (lags - 1)));
    const starts = coldStarts(
      power,
      r,
      r === 2 ? vector.meanProduct(y, y) : vector.mean(vector.power(y, r)),
      1,
      delta === 2 && shockLags === 1 && levelLags === 1 && y.length < SHORT_SERIES ? 'short' : 'usual',
    );
    // The regressors share the drift evenly with omega.
    const { size = 0, design } = this.regressors ?? {};
    const means = tabulate(size, (j) => (design && vector.mean(design.column(j))) || 1);
    return (levelLags > 0 ? starts : starts.filter(({ beta }) => beta < 0.1)).map(({ omega, alpha, beta }) => [
      omega / (1 + size),
      ...spread(alpha, shockLags),
      ...(asymmetric ? spread(alpha, shockLags) : []),
      ...spread(beta, levelLags),
      ...(delta === 'estimate' ? [power] : []),
      ...means.map((mean) => omega / (1 + size) / mean),
    ]);
  }

  run(x: readonly number[], mean: MeanPath): ScalePath<PowerScale> {
    const path = new PowerPath(this.shape, x, mean, this.regressors);
    const { delta } = path.coefficients;
    const h = path.levels.values;
    // A backtest often needs the state alone. The buffer is made now, so that it belongs to this scope.
    const buffer = new Vector(h.length);
    let sigma: Vector | undefined;
    return {
      sigma: () => (sigma ??= vector.power(h, 1 / delta, 1, buffer)),
      meanLogSigma: () => vector.meanLogarithm(h) / delta,
      logDerivatives: () => {
        const d = path.derivatives();
        const factor = new Vector(h.length).fill(1 / delta);
        if (this.shape.delta === 'estimate') {
          const last = d.column(mean.derivatives.columns + this.own - 1);
          vector.addScaled(last, vector.product(h, vector.logarithm(h)), -1 / delta, last);
        }
        return { columns: d, factor: vector.quotient(factor, h, factor) };
      },
      state: (scale) => ({
        ...path.state(scale),
        ...(this.regressors && { drive: this.regressors.drive(this.reported(x, scale).values) }),
      }),
    };
  }

  fused({ hasFeedback }: { hasFeedback: boolean }): FusedFamily | undefined {
    const { shockLags, levelLags, asymmetric, delta, start } = this.shape;
    if (shockLags !== 1 || levelLags !== 1 || (hasFeedback && delta !== 2)) return undefined;
    const design = this.regressors?.design;
    return { family: 'power', alphas: asymmetric ? 2 : 1, delta: delta === 'estimate' ? 0 : delta, start, design };
  }

  feedback(x: readonly number[], n: number, startUp: number): Feedback {
    const coefficients = powerCoefficients(this.shape, x);
    const level = pow(startUp, coefficients.delta / 2);
    const drifts = this.regressors?.effect(x).slice(0, n) ?? new Vector(n).fill(0);
    return { ...coefficients, drifts: vector.affine(drifts, 1, x[0], drifts), shock: level / 2, level };
  }

  reported(x: readonly number[], scale: number): Reported {
    const { delta } = this.shape;
    const { own, regressors } = this;
    const unit = pow(scale, delta === 'estimate' ? x[own - 1] : delta);
    const plain = rescaled(
      powerNames(this.shape),
      x.slice(0, own),
      tabulate(own, (j) => (j === 0 ? unit : 1)),
    );
    const reported = regressors?.reported(plain, x, unit) ?? plain;
    if (delta === 'estimate')
      reported.values.forEach((value, j) => {
        if (j === 0 || j >= own) reported.jacobian[j][own - 1] = value * ln(scale);
      });
    return reported;
  }
}
