// The estimator of Wang, Zhu, Li and Li. With T(x) = sign(x) |x|^delta:
//   1. fit h_t = theta'z_t by the generalised QMLE;
//   2. regress T(y_t) / h_t on z_t / h_t at each level;
//   3. the quantile of y_t is T^-1 of those coefficients times z_t.

import {
  type Estimate,
  type Estimator,
  type Problem,
  type Report,
  type ReportRequest,
  sideOf,
} from '../../contract/engine.js';
import type { AnyLevel } from '../../contract/results.js';
import { estimates, isNearMedian, warnNearMedian, warnOnBound } from '../../estimation/estimates.js';
import { reportPower, reportQmle, type Scores, scoresOf } from '../../estimation/power/inference.js';
import { ASYMMETRIC, PowerQmle, SYMMETRIC } from '../../estimation/power/qmle.js';
import type { PowerProcess } from '../../estimation/process.js';
import { describeVolatility } from '../../estimation/scale-model.js';
import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { hybridExcess } from '../../kernel/power-garch.js';
import { Simplex } from '../../kernel/simplex.js';
import * as vector from '../../kernel/vector.js';
import { secondStepCovariance } from './inference.js';
import type { HybridResults } from './results.js';

/** The model that `hybrid` specifies. */
export interface HybridModel {
  kind: 'hybrid';
  /** The power of the volatility that follows the recursion. Default 2. */
  delta: number;
  /** The power in the quasi-likelihood: 2 is Gaussian, 1 (the default) Laplace. */
  r: number;
  /** False ties alphaPlus to alphaMinus. Default true. */
  asymmetric: boolean;
  /** Holds each quantile coefficient to the sign of the innovations' quantile. Default true. */
  constrained: boolean;
}

export interface HybridLevel {
  /** Of 1, the positive shock, the negative shock and h, a day earlier. */
  coefficients: number[];
  /** How far the shortfall lies beyond the quantile, in units of sigma. */
  excess: number;
}

export interface HybridState {
  process: PowerProcess;
  levels: HybridLevel[];
}

export class HybridEstimator implements Estimator<HybridState, HybridResults> {
  private readonly model: HybridModel;
  private readonly problem: Problem;
  private readonly qmle: PowerQmle;
  private readonly solvers: Simplex[];
  private readonly space: Matrix;
  private design: Matrix;
  private target: Vector;
  private from = 0;

  constructor(model: HybridModel, problem: Problem) {
    const { delta, r, asymmetric } = model;
    const size = asymmetric ? 4 : 3;
    this.model = model;
    this.problem = problem;
    this.qmle = PowerQmle.shared({ delta, r, slots: asymmetric ? ASYMMETRIC : SYMMETRIC, start: 'backcast' }, problem);
    this.solvers = problem.tau.map(() => new Simplex(size));
    this.space = new Matrix(problem.returns.length, size + 2);
    this.design = this.space.sliceColumns(0, size);
    this.target = this.space.column(size);
  }

  estimate(from: number, to: number): Estimate<HybridState> {
    const { qmle, model } = this;
    let converged = qmle.estimate(from, to);

    const size = this.design.columns;
    const space = this.space.slice(0, to - from);
    const design = (this.design = space.sliceColumns(0, size));
    const target = (this.target = space.column(size));
    const residuals = space.column(size + 1);
    const sums = qmle.recursion.hybridDesign(design, target);

    const signs = model.constrained ? this.quantileSigns() : [];
    const levels = this.problem.tau.map((tau, i) => {
      const solver = this.solvers[i];
      for (let j = 0; j < size; j++) solver.restrictSign(j, signs[i] ?? 0);
      solver.shift(from - this.from);
      if (!solver.solve(design, target, tau, residuals, sums)) converged = false;
      const coefficients = qmle.form.slots.map((slot, j) => solver.coefficients.get(slot) * (j === 0 ? qmle.unit : 1));
      return { coefficients, excess: hybridExcess(target, residuals, model.delta, sideOf(tau)) };
    });
    this.from = from;
    return { state: { process: qmle.process(), levels }, converged };
  }

  report(request: ReportRequest): Report<HybridResults> {
    const scores = request.inference ? scoresOf(this.qmle) : undefined;
    const volatility = describeVolatility(
      reportQmle(this.qmle, scores, request, false),
      this.qmle.paths(),
      this.target.length,
    );
    return {
      volatility,
      levels: this.problem.tau.map((tau, i) => scope(() => this.reportLevel(tau, this.solvers[i], scores, request))),
    };
  }

  /** The sign of the residuals' quantile at each level. Counting mostly settles it; at 0 the tail does. */
  private quantileSigns(): number[] {
    const { target } = this;
    const negatives = vector.countSign(target, -1);
    const positives = vector.countSign(target, 1);
    return this.problem.tau.map((tau) => {
      const position = tau * (target.length - 1);
      if (position <= negatives - 1) return -1;
      if (position >= target.length - positives) return 1;
      return Math.sign(vector.empiricalTail(target, tau).quantile) || sideOf(tau);
    });
  }

  private reportLevel(
    tau: number,
    solver: Simplex,
    scores: Scores | undefined,
    request: ReportRequest,
  ): AnyLevel & HybridResults['level'] {
    const { qmle, design, target, model } = this;
    const { scale } = this.problem;
    const { slots } = qmle.form;
    const x = solver.coefficients.toArray();
    const subject = `the ${tau} quantile`;
    const b = vector.empiricalTail(target, tau).quantile;
    if (isNearMedian(tau) || b * sideOf(tau) <= 0)
      warnNearMedian(tau, 'its coefficients are barely identified', request.warnings);
    if (model.constrained) {
      warnOnBound(
        reportPower(x, slots, 1, true).names.filter((_, j) => x[j] === 0),
        subject,
        request.warnings,
      );
    }

    const fitted = vector.combine(design, x);
    const weightedLoss = vector.checkLoss(target, fitted, tau);
    const quantiles = vector.signedPower(vector.product(fitted, qmle.recursion.fitted), 1 / model.delta);
    return {
      tau,
      ...estimates(reportPower(x, slots, qmle.unit, false), request, subject, () =>
        scores ? secondStepCovariance({ design, target, tau, b, ratio: model.delta / model.r }, scores) : null,
      ),
      loss: scale * vector.checkLoss(qmle.returns, quantiles, tau),
      weightedLoss,
      quantiles: vector.affine(quantiles, scale).read(),
    };
  }
}
