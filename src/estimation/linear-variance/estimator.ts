// The likelihood of a variance that is a constant plus a linear filter of the past squared errors. Before the
// sample those equal the backcast: of the returns about their sample mean, if the model has a mean.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields } from '../../contract/results.js';
import type { Warning } from '../../errors.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { backcast } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { addCross, type Rows } from '../../numeric/linear.js';
import { BoundedStep, type Objective } from '../../numeric/newton.js';
import type { MeanPath } from '../arma.js';
import { namesOnBound, type Reported, warnOnBound } from '../estimates.js';
import { criterionOf, type Innovations } from '../likelihood/criteria.js';
import { LikelihoodEstimator } from '../likelihood/estimator.js';
import type { GivenPath, ScaleFamily } from '../likelihood/family.js';
import { type Mean, meanModelOf } from '../likelihood/options.js';
import { OMEGA_FLOOR } from '../power/landscape.js';
import type { VolatilityEstimates } from '../scale-model.js';

export interface LinearOptions {
  /** Default `'zero'`. */
  mean: Mean;
  /** Default `'empirical'`. */
  innovations: Innovations;
}

export interface Filtered<S> {
  /** The sum over the days of the adjoint times the second derivatives by the filter's parameters. */
  bend(adjoint: Vector): Rows;
  /** The state after the window, for variances multiplied by `unit`. */
  state(unit: number, variances: Vector): S;
}

/** The first parameter is the constant. The others are the filter's. */
export interface LinearFilter<S> {
  /** Of the filter's parameters. */
  lower: number[];
  upper: number[];
  /** For squares of mean 1. Each is tried, since rival optima are common. */
  starts: number[][];
  /** Fills `out`, for each day and the day after, with the filtered signal and then its derivatives. */
  run(x: readonly number[], signal: Vector, before: number, out: Matrix): Filtered<S>;
  /** For variances multiplied by `unit`. */
  reported(x: readonly number[], unit: number): Reported;
  /** Adds warnings of its own, and gives the reported parameters that are on a bound. */
  edges(x: readonly number[], warnings: Warning[]): string[];
}

// What is added to the diagonal: for the Hessian as a multiple of what makes it positive, for the information as a share.
const [MARGIN, RIDGE] = [1.3, 0.003];

/**
 * These likelihoods have long, bent ridges. Where the Hessian is not positive on one, scoring steps creep along it, and
 * where the information is singular they leap. A little more on the diagonal of each mends both.
 */
function steadied(objective: Objective): Objective {
  const { lower, upper } = objective;
  const step = new BoundedStep(lower, upper);
  return {
    lower,
    upper,
    slope: (point) => objective.slope?.(point),
    evaluate(point, exact) {
      objective.evaluate(point, exact);
      if (exact) step.plan(point);
      const share = exact ? MARGIN * step.damping : RIDGE;
      if (share < 1) point.curvature.forEach((row, j) => (row[j] += share * Math.abs(row[j])));
    },
  };
}

function linearFamily<S>(filter: LinearFilter<S>, before: () => number): ScaleFamily<S> {
  const width = filter.lower.length + 1;

  function linearise(x: readonly number[], { errors, derivatives }: MeanPath): GivenPath & { filtered: Filtered<S> } {
    const [n, size] = [errors.length, derivatives.columns];
    const sources = new Matrix(n + 1, size + width);
    const filtered = filter.run(x, vector.product(errors, errors), before(), sources.sliceColumns(size));
    const variances = vector.affine(sources.column(size), 1, x[0]);
    sources.column(size).fill(1);
    const response = new Matrix(n + 1, width);
    for (let j = 0; j < size; j++) {
      filter.run(x, vector.product(errors, derivatives.column(j)), 0, response);
      vector.affine(response.column(0), 2, 0, sources.column(j));
    }
    return {
      filtered,
      variances,
      derivatives: sources,
      bend(adjoint, hessian) {
        filtered.bend(adjoint).forEach((row, i) => row.forEach((v, j) => (hessian[size + 1 + i][size + 1 + j] += v)));
        if (size === 0) return;
        addCross(hessian, 0, [0, 0, ...vector.dots(response.sliceColumns(1), adjoint)], 2);
        filter.run(x, new Vector(n).fill(2), 0, response);
        hessian[0][0] += vector.dots(response, adjoint)[0];
      },
    };
  }

  return {
    lower: [OMEGA_FLOOR, ...filter.lower],
    upper: [Infinity, ...filter.upper],
    betas: [],
    smooth: true,
    doubtful: true,
    steadied,
    starts(y) {
      // The mean square of an explosive series says nothing of the constant.
      const level = Math.min(vector.meanProduct(y, y), 20 * before());
      return filter.starts.map(([constant, ...rest]) => [constant * level, ...rest]);
    },
    run(x, mean) {
      const { variances: scales, derivatives, filtered } = linearise(x, mean);
      const [variances, sources] = [scales.slice(0, mean.errors.length), derivatives.slice(0, mean.errors.length)];
      const sigma = vector.power(variances, 0.5);
      return {
        sigma: () => sigma,
        meanLogSigma: () => vector.meanLogarithm(variances) / 2,
        logDerivatives: () => ({
          columns: sources,
          factor: vector.quotient(new Vector(sources.rows).fill(0.5), variances),
        }),
        state: (scale) => filtered.state(scale * scale, scales),
      };
    },
    fused: ({ size }) =>
      size <= 1 ? { family: 'given', alphas: 0, delta: 2, start: 'rest', given: linearise } : undefined,
    reported: (x, scale) => filter.reported(x, scale * scale),
  };
}

export class LinearEstimator<S> extends LikelihoodEstimator<S> {
  /** The window's backcast, on the working scale. */
  protected before = 1;
  private readonly filter: LinearFilter<S>;

  constructor(filter: LinearFilter<S>, { mean, innovations }: LinearOptions, problem: Problem) {
    const family = linearFamily(filter, () => this.before);
    family.prepare = () => {
      const centred = vector.affine(this.returns, 1, mean === 'zero' ? 0 : -vector.mean(this.returns));
      this.before = backcast(vector.product(centred, centred, centred));
    };
    super({ mean: meanModelOf(mean), family, criterion: criterionOf(innovations) }, problem);
    this.filter = filter;
  }

  /** The estimates of the constant and the filter. */
  protected get own(): number[] {
    const { mean, family } = this.parts;
    return this.minimum.x.slice(mean.size, mean.size + family.lower.length);
  }

  /** The bounds are on parameters that the caller never sees, so the filter words them. */
  override report(request: ReportRequest): VolatilityEstimates & LikelihoodFields {
    const { mean, criterion } = this.parts;
    const { x } = this.minimum;
    const warnings: Warning[] = [];
    const report = super.report({ ...request, warnings });
    const names = Object.keys(report.params);
    const shapeAt = mean.size + this.own.length;
    const onBound = [
      ...namesOnBound(names.slice(0, mean.size), x, mean),
      ...(this.own[0] <= OMEGA_FLOOR ? ['omega'] : []),
      ...this.filter.edges(this.own, request.warnings),
      ...namesOnBound(names.slice(shapeAt), x.slice(shapeAt), criterion),
    ];
    warnOnBound(onBound, 'the volatility', request.warnings);
    request.warnings.push(...warnings.filter(({ code }) => code !== 'ON_BOUND'));
    return report;
  }
}
