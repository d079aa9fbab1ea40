// The likelihood of objective.ts in a single call to the kernel, with its exact Hessian. It serves a recursion of one
// lag, a normal, t or skewed t distribution, and a mean that is an AR(1) or else has no lags.

import { type Descent, EXACT, EXPECTED, SLOPES } from '../../kernel/descent.js';
import { GaussianPass } from '../../kernel/gaussian-pass.js';
import { LikelihoodPass } from '../../kernel/likelihood.js';
import { scope, type Vector } from '../../kernel/memory.js';
import { filled, type Rows, zeroMatrix } from '../../numeric/linear.js';
import type { KernelObjective, Objective, Point } from '../../numeric/newton.js';
import type { Likelihood } from '../../numeric/secant.js';
import type { Curvatures } from './covariance.js';
import type { FusedFamily } from './family.js';
import type { Parts } from './objective.js';

type Bounds = Pick<Objective, 'lower' | 'upper'>;

const familyOf = ({ mean, family }: Parts<unknown>): FusedFamily | undefined =>
  family.fused?.({ size: mean.size, hasFeedback: mean.coupled !== undefined });

export class FusedLikelihood implements Objective {
  readonly lower: number[];
  readonly upper: number[];
  /** Whether the kernel runs the recursion too, so that it can descend by itself. */
  readonly isWhole: boolean;
  private readonly parts: Parts<unknown>;
  /** Whether the mean moves the errors across kinks. */
  private readonly hasKinks: boolean;
  private returns!: Vector;
  private pass!: LikelihoodPass | GaussianPass;
  private given: FusedFamily['given'];

  /** Undefined if the parts do not allow it. */
  static of(parts: Parts<unknown>, bounds: Bounds): FusedLikelihood | undefined {
    const { mean, criterion } = parts;
    const family = criterion.isFused && mean.ma === 0 && mean.ar <= (mean.prepare ? 0 : 1) && familyOf(parts);
    return family ? new FusedLikelihood(parts, bounds, !family.given) : undefined;
  }

  private constructor(parts: Parts<unknown>, { lower, upper }: Bounds, isWhole: boolean) {
    this.parts = parts;
    this.lower = lower;
    this.upper = upper;
    this.isWhole = isWhole;
    this.hasKinks = !parts.family.smooth && parts.mean.size > 0;
  }

  /** Takes a window for which the parts have been prepared. Its buffers belong to the present scope. */
  prepare(returns: Vector): void {
    const { mean, criterion } = this.parts;
    const family = familyOf(this.parts) as FusedFamily;
    this.returns = returns;
    this.given = family.given;
    const isSquare = family.family === 'power' && family.delta === 2 && family.start === 'backcast' && !family.design;
    if (isSquare && mean.size === 1 && !mean.prepare && criterion.lower.length === 0)
      return void (this.pass = new GaussianPass(returns));
    const slopes = mean.path(filled(mean.size), returns, true).derivatives;
    const own = { slopes, isAutoregressive: mean.ar > 0, feedback: mean.feedback };
    this.pass = new LikelihoodPass(returns, own, family, criterion.lower.length, this.lower.length);
  }

  slope(point: Point): void {
    const { value, gradient } = this.at(point.x, SLOPES);
    Object.assign(point, { value, gradient });
  }

  evaluate(point: Point, exact: boolean): void {
    const { value, gradient, curvature } = this.at(point.x, exact ? EXACT : EXPECTED);
    Object.assign(point, { value, gradient, curvature });
  }

  /** For descents within the kernel. If there are kinks, the mean must be a constant alone. */
  inKernel(): KernelObjective {
    const { lower, upper, hasKinks } = this;
    return { lower, upper, descend: (descent: Descent, follows) => this.pass.minimise(descent, follows, hasKinks) };
  }

  /** For BFGS steps. The information of a fitted distribution is the outer product of its scores. */
  forSecants(): Likelihood {
    const isQuasi = this.parts.criterion.r !== undefined;
    return {
      lower: this.lower,
      upper: this.upper,
      evaluate: (point, information) => {
        if (!information) return this.slope(point);
        const { value, gradient, curvature, outer } = this.at(point.x, EXPECTED, false, !isQuasi);
        Object.assign(point, { value, gradient, curvature: isQuasi ? curvature : outer });
      },
    };
  }

  /** The mean Hessian, and the mean outer product of the scores. A kink adds nothing to the Hessian on average, so it is left out. */
  curvatures(x: readonly number[]): Curvatures {
    const { curvature, outer } = this.at(x, EXACT, this.hasKinks, true);
    return { hessian: () => curvature, outerProduct: () => outer };
  }

  private at(x: readonly number[], order: number, hasKinks = false, withOuter = false): Point & { outer: Rows } {
    const { pass, given, returns } = this;
    if (pass instanceof GaussianPass) return pass.evaluate(x, order, withOuter);
    if (!given) return pass.evaluate(x, order, hasKinks, withOuter);
    const { mean, family } = this.parts;
    return scope(() => {
      const path = given(x.slice(mean.size, mean.size + family.lower.length), mean.path(x, returns, true));
      pass.levels.copy(path.variances);
      pass.setDesign(path.derivatives);
      const point = pass.evaluate(x, order, false, withOuter);
      if (order !== EXACT || point.value === Infinity) return point;
      const bends = zeroMatrix(x.length);
      path.bend(pass.adjoint, bends);
      bends.forEach((row, i) => row.forEach((bend, j) => (point.curvature[i][j] += bend / returns.length)));
      return point;
    });
  }
}
