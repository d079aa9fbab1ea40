// The mean of log sigma_t - log density(e_t / sigma_t) over a window. Parameters come in three runs:
// the mean's, the scale family's and the law's.

import { Matrix, scope, type Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { type Rows, scaled } from '../../numeric/linear.js';
import type { Point } from '../../numeric/newton.js';
import type { Likelihood } from '../../numeric/secant.js';
import type { MeanModel } from '../arma.js';
import type { Criterion } from './criteria.js';
import type { ExtendedMean } from './extended-mean.js';
import type { Run, ScaleFamily } from './family.js';

export interface Parts<S> {
  mean: MeanModel & Partial<Pick<ExtendedMean, 'prepare' | 'coupled' | 'feedback'>>;
  family: ScaleFamily<S>;
  criterion: Criterion;
}

export type { Run };

export class WindowLikelihood<S> implements Likelihood {
  readonly lower: number[];
  readonly upper: number[];
  returns: Vector;
  private readonly parts: Parts<S>;

  constructor(parts: Parts<S>, returns: Vector) {
    const { mean, family, criterion } = (this.parts = parts);
    this.returns = returns;
    this.lower = [...mean.lower, ...family.lower, ...criterion.lower];
    this.upper = [...mean.upper, ...family.upper, ...criterion.upper];
  }

  split(x: readonly number[]): [mean: number[], family: number[], shape: number[]] {
    const { mean, family } = this.parts;
    const shapeAt = mean.size + family.lower.length;
    return [x.slice(0, mean.size), x.slice(mean.size, shapeAt), x.slice(shapeAt)];
  }

  run(x: readonly number[], differentiate: boolean): Run<S> {
    const { parts, returns } = this;
    const own = this.split(x)[1];
    const coupled = parts.mean.coupled?.(x, own, returns, parts.family, differentiate);
    if (coupled) return coupled;
    const mean = parts.mean.path(x, returns, differentiate);
    return { mean, scale: parts.family.run(own, mean) };
  }

  evaluate(point: Point, information: boolean): void {
    scope(() => this.pass(point, information ? (this.parts.criterion.r ? 'expected' : 'outerProduct') : undefined));
  }

  /** The mean outer product of the scores. */
  outerProduct(point: Point): Rows {
    const copy = { ...point };
    scope(() => this.pass(copy, 'outerProduct'));
    return copy.curvature;
  }

  private pass(point: Point, curvature: 'expected' | 'outerProduct' | undefined): void {
    const { criterion } = this.parts;
    point.value = Infinity;
    if (!this.parts.mean.allows(point.x)) return;
    const { mean, scale } = this.run(point.x, true);
    const meanLogSigma = scale.meanLogSigma();
    if (!Number.isFinite(meanLogSigma)) return;
    const z = vector.quotient(mean.errors, scale.sigma());
    const terms = criterion.terms(z, this.split(point.x)[2]);
    point.value = meanLogSigma + terms.mean;

    // A score is (1 - z slope) dlog(sigma) + (slope / sigma) de.
    const { columns: d, factor } = scale.logDerivatives();
    const de = mean.derivatives;
    const byLogSigma = vector.product(z, terms.slope);
    vector.product(vector.affine(byLogSigma, -1, 1, byLogSigma), factor, byLogSigma);
    const byError = de.columns > 0 ? vector.quotient(terms.slope, scale.sigma()) : byLogSigma;
    point.gradient = point.x.map((_, j) => {
      if (j >= d.columns) return vector.mean(terms.byShape[j - d.columns]);
      return (
        vector.meanProduct(byLogSigma, d.column(j)) + (j < de.columns ? vector.meanProduct(byError, de.column(j)) : 0)
      );
    });

    if (curvature === 'expected') {
      // Unlike the outer product of a quasi-likelihood, this does not grow with the kurtosis.
      for (let j = 0; j < de.columns; j++) vector.quotient(de.column(j), scale.sigma(), de.column(j));
      for (let j = 0; j < d.columns; j++) vector.product(d.column(j), factor, d.column(j));
      point.curvature = scaled(vector.crossMoments(d, d), criterion.r ?? 2);
      vector.crossMoments(de, de).forEach((row, i) => row.forEach((entry, j) => (point.curvature[i][j] += entry)));
    } else if (curvature === 'outerProduct') {
      const scores = new Matrix(z.length, point.x.length);
      for (let j = 0; j < d.columns; j++) vector.product(byLogSigma, d.column(j), scores.column(j));
      for (let j = 0; j < de.columns; j++)
        vector.addScaled(scores.column(j), vector.product(byError, de.column(j), z), 1, scores.column(j));
      terms.byShape.forEach((column, j) => scores.column(d.columns + j).copy(column));
      point.curvature = vector.crossMoments(scores, scores);
    }
  }
}
