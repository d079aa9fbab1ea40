// Power GARCH of any orders as the scale of a likelihood.

import { Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { filled, tabulate } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import { type MeanPath, numbered } from '../arma.js';
import { type Reported, rescaled } from '../estimates.js';
import type { OneLagPath, ScaleFamily, ScalePath } from '../likelihood/family.js';
import type { PowerScale } from '../process.js';
import { BETA_LIMIT, coldStarts, OMEGA_FLOOR, SHORT_SERIES } from './landscape.js';
import { PowerPath, type PowerShape } from './path.js';
import { variancePath } from './variance-path.js';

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

  constructor(shape: PowerShape) {
    const alphas = shape.shockLags * (shape.asymmetric ? 2 : 1);
    const estimated = shape.delta === 'estimate' ? 1 : 0;
    this.shape = shape;
    this.lower = [OMEGA_FLOOR, ...filled(alphas + shape.levelLags), ...filled(estimated, 0.1)];
    this.upper = [...filled(1 + alphas, Infinity), ...filled(shape.levelLags, BETA_LIMIT), ...filled(estimated, 4)];
    this.betas = tabulate(shape.levelLags, (j) => 1 + alphas + j);
    this.smooth = shape.delta === 2;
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
      this.oneLag() && y.length < SHORT_SERIES ? 'short' : 'usual',
    );
    return (levelLags > 0 ? starts : starts.filter(({ beta }) => beta < 0.1)).map(({ omega, alpha, beta }) => [
      omega,
      ...spread(alpha, shockLags),
      ...(asymmetric ? spread(alpha, shockLags) : []),
      ...spread(beta, levelLags),
      ...(delta === 'estimate' ? [power] : []),
    ]);
  }

  run(x: readonly number[], mean: MeanPath): ScalePath<PowerScale> {
    const path = new PowerPath(this.shape, x, mean);
    const { delta } = path.coefficients;
    const h = path.levels.values;
    return {
      sigma: vector.power(h, 1 / delta),
      meanLogSigma: vector.meanLogarithm(h) / delta,
      logDerivatives: () => {
        const d = path.derivatives();
        const factor = new Vector(h.length).fill(1 / delta);
        if (this.shape.delta === 'estimate') {
          const last = d.column(d.columns - 1);
          vector.addScaled(last, vector.product(h, vector.logarithm(h)), -1 / delta, last);
        }
        return { columns: d, factor: vector.quotient(factor, h, factor) };
      },
      state: (scale) => path.state(scale),
    };
  }

  oneLag(): ((x: readonly number[], mean: MeanPath) => OneLagPath) | undefined {
    const { shape } = this;
    const suits = shape.delta === 2 && shape.shockLags === 1 && shape.levelLags === 1;
    return suits ? (x, mean) => variancePath(shape, x, mean) : undefined;
  }

  reported(x: readonly number[], scale: number): Reported {
    const { delta } = this.shape;
    const unit = pow(scale, delta === 'estimate' ? x[x.length - 1] : delta);
    const reported = rescaled(
      powerNames(this.shape),
      x,
      x.map((_, j) => (j === 0 ? unit : 1)),
    );
    if (delta === 'estimate') reported.jacobian[0][x.length - 1] = reported.values[0] * ln(scale);
    return reported;
  }
}
