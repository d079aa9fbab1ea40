// The joint likelihood of Hansen, Huang and Shek's log-linear realised GARCH. With L the log variance, X the log
// measure, z = e / sigma and u normal:
//
//   L_t = omega + sum gamma_j X_{t-j} + sum beta_i L_{t-i}
//   X_t = xi + phi L_t + tau1 z_t + tau2 (z_t^2 - 1) + u_t
//
// L is linear in the measures, so it and each of its derivatives is one linear recursion. The parameters are the
// mean's, then those of `namesOf`, then the law's. In place of sigmaU stands its logarithm, and in place of beta1 the
// betas' sum, so that bounds keep the recursion stable.

import type { MeanModel } from '../../estimation/arma.js';
import { type Criterion, criterionOf, powerLogConstant } from '../../estimation/likelihood/criteria.js';
import { meanModelOf } from '../../estimation/likelihood/options.js';
import { BETA_LIMIT } from '../../estimation/power/landscape.js';
import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { Lagged, linearBackcast, recurse } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { filled } from '../../numeric/linear.js';
import { exp, ln } from '../../numeric/math.js';
import type { Point } from '../../numeric/newton.js';
import type { Likelihood } from '../../numeric/secant.js';
import { type Coefficients, coefficientsOf, namesOf, type RealizedGarchModel } from './options.js';

/** A window on the working scale. */
export interface Sample {
  returns: Vector;
  /** The log measures. */
  measures: Lagged;
  /** 1 for a day that was measured, and 0 for one that repeats an earlier measure. */
  seen: Vector;
}

export interface Run extends Coefficients {
  errors: Vector;
  byMean: Matrix;
  /** The log variance of the day after each. */
  levels: Lagged;
  /** 1 / sigma. */
  inverses: Vector;
  z: Vector;
  /** The backcast of e^2. */
  before: number;
}

/** Where the measure says nothing of the returns, gamma tends to 0 and phi would grow without end. */
const PHI_LIMIT = 20;
const LEAST_LOG_SIGMA = -10;

export class JointLikelihood implements Likelihood {
  readonly lower: number[];
  readonly upper: number[];
  readonly mean: MeanModel;
  readonly criterion: Criterion;
  /** Where the law's parameters begin. */
  readonly shapeAt: number;
  sample!: Sample;
  private readonly model: RealizedGarchModel;

  constructor(model: RealizedGarchModel) {
    const mean = (this.mean = meanModelOf(model.mean));
    const criterion = (this.criterion = criterionOf(model.innovations));
    const limits: Record<string, number[] | undefined> = {
      beta: [0, BETA_LIMIT],
      beta1: [0, BETA_LIMIT],
      beta2: [-BETA_LIMIT, 0.5],
      phi: [0, PHI_LIMIT],
      sigmaU: [LEAST_LOG_SIGMA, Infinity],
    };
    const own = namesOf(model).map((name) => limits[name] ?? [-Infinity, Infinity]);
    this.lower = [...mean.lower, ...own.map(([least]) => least), ...criterion.lower];
    this.upper = [...mean.upper, ...own.map(([, most]) => most), ...criterion.upper];
    this.shapeAt = mean.size + own.length;
    this.model = model;
  }

  run(x: readonly number[], differentiate = false): Run {
    const { mean, model, shapeAt } = this;
    const { returns, measures } = this.sample;
    const { errors, derivatives: byMean } = mean.path(x, returns, differentiate);
    const coefficients = coefficientsOf(model, x.slice(mean.size, shapeAt));
    const { omega, gamma, beta } = coefficients;
    beta[0] -= beta[1] ?? 0;
    const inverses = vector.product(errors, errors);
    const before = linearBackcast(errors)(inverses);
    const first = model.start === 'estimate' ? x[shapeAt - 6] : ln(before);
    const levels = new Lagged(returns.length, 2).startFrom(first);
    vector.affine(measures.values, gamma[0], omega, levels.values);
    if (model.p > 1) vector.addScaled(levels.values, measures.lag(1), gamma[1], levels.values);
    recurse(levels.values, beta, first);
    vector.exponential(vector.affine(levels.lag(1), -0.5, 0, inverses), inverses);
    return { ...coefficients, errors, byMean, levels, inverses, z: vector.product(errors, inverses), before };
  }

  /** The curvature is the information if `kind` is true, or else the outer product of the scores if it says so. */
  evaluate(point: Point, kind: boolean | 'outerProduct'): void {
    point.value = Infinity;
    if (this.mean.allows(point.x)) scope(() => this.pass(point, kind));
  }

  /** Of each day's L, by the parameters of the mean and of the variance. */
  private levelDerivatives({ errors, byMean, levels, beta, before }: Run): Matrix {
    const { p, q, start } = this.model;
    const { measures } = this.sample;
    const sources = [
      new Vector(errors.length).fill(1),
      ...[measures.values, measures.lag(1)].slice(0, p),
      levels.lag(1),
      ...(q > 1 ? [vector.addScaled(levels.lag(2), levels.lag(1), -1)] : []),
    ];
    const derivatives = new Matrix(errors.length + 1, this.shapeAt - 5);
    for (let j = 0; j < derivatives.columns; j++) {
      const column = derivatives.column(j);
      const source = sources.at(j < byMean.columns ? sources.length : j - byMean.columns);
      let first = source ? 0 : 1;
      if (j < byMean.columns)
        first =
          start === 'estimate' ? 0 : (2 * linearBackcast(errors)(vector.product(errors, byMean.column(j)))) / before;
      column.set(0, first);
      recurse(source ? column.slice(1).copy(source) : column.slice(1).fill(0), beta, first);
    }
    return derivatives.slice(0, errors.length);
  }

  private pass(point: Point, kind: boolean | 'outerProduct'): void {
    const { x } = point;
    const { measures, seen } = this.sample;
    const run = this.run(x, true);
    const { z, inverses, byMean } = run;
    const [xi, phi, tau1, tau2, logSigma] = run.measurement;
    const n = z.length;
    const logs = run.levels.lag(1);
    const precision = exp(-logSigma);
    const terms = this.criterion.terms(z, x.slice(this.shapeAt));

    const design = new Matrix(n, 4);
    design.column(0).fill(1);
    design.column(1).copy(logs);
    design.column(2).copy(z);
    vector.affine(vector.product(z, z, design.column(3)), 1, -1, design.column(3));
    // With v = u / sigmaU, a day's term is L / 2 - log density(z) + v^2 / 2 + log sigmaU, and a constant.
    const weights = vector.affine(seen, -precision);
    const v = vector.combine(design, [xi, phi, tau1, tau2]);
    vector.product(vector.addScaled(v, measures.values, -1, v), weights, v);
    const bySigma = vector.product(v, v);
    vector.addScaled(seen, bySigma, -1, bySigma);
    const share = vector.mean(seen);
    point.value =
      vector.mean(logs) / 2 +
      terms.mean +
      (share - vector.mean(bySigma)) / 2 +
      share * (logSigma + powerLogConstant(2));

    // From the derivatives of a daily figure by L with z held, and by z, come the factors of dL and of de in its gradient,
    // in their place.
    const byLevel = this.levelDerivatives(run);
    const chain = (ofLevel: Vector, ofZ: Vector): Vector[] => [
      vector.addScaled(ofLevel, vector.product(ofZ, z), -0.5, ofLevel),
      vector.product(ofZ, inverses, ofZ),
    ];
    const moments = ([ofLevel, ofError]: Vector[], ofDesign: Vector, rest: Vector[]): number[][] => {
      const columns = new Matrix(n, this.shapeAt - 1 + rest.length);
      for (let j = 0; j < columns.columns; j++) {
        const [column, k] = [columns.column(j), j - byLevel.columns];
        if (k < 0) vector.product(ofLevel, byLevel.column(j), column);
        else if (k < 4) vector.product(ofDesign, design.column(k), column);
        else column.copy(rest[k - 4]);
        if (j < byMean.columns) vector.addScaled(column, vector.product(ofError, byMean.column(j)), 1, column);
      }
      return vector.crossMoments(columns, columns);
    };

    const leverageSlope = vector.affine(z, 2 * tau2, tau1);
    const pull = vector.product(v, weights, v);
    const score = chain(
      vector.affine(pull, phi, 0.5),
      vector.addScaled(terms.slope, vector.product(pull, leverageSlope), 1),
    );
    const rest = [bySigma, ...terms.byShape];
    const throughErrors = vector.dots(byMean, score[1]);
    point.gradient = [...vector.dots(byLevel, score[0]), ...vector.dots(design, pull)]
      .map((total, j) => (total + (throughErrors[j] ?? 0)) / n)
      .concat(rest.map(vector.mean));

    if (kind === 'outerProduct') point.curvature = moments(score, pull, rest);
    else if (kind) {
      // Gauss and Newton's for the measure and a normal law's for the returns, which one outlier does not inflate.
      const parts = [
        moments(chain(vector.affine(weights, phi), vector.product(weights, leverageSlope)), weights, []),
        vector.crossMoments(byLevel, byLevel, new Vector(n).fill(0.5)),
        vector.crossMoments(byMean, byMean, vector.product(inverses, inverses)),
      ];
      point.curvature = x.map((_, i) => {
        const row = filled(x.length);
        for (const part of parts) part[i]?.forEach((entry, j) => (row[j] += entry));
        const k = i - this.shapeAt;
        if (k >= -1) row[i] = k < 0 ? 2 * share : vector.meanProduct(terms.byShape[k], terms.byShape[k]);
        return row;
      });
    }
  }
}
