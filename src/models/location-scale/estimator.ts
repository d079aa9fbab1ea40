import {
  type Estimate,
  type Estimator,
  type Problem,
  type Report,
  type ReportRequest,
  sideOf,
} from '../../contract/engine.js';
import type { AnyLevel, Estimates, Interval } from '../../contract/results.js';
import { MeanModel } from '../../estimation/arma.js';
import {
  byName,
  estimates,
  isNearMedian,
  offBounds,
  outOfRange,
  warnNearMedian,
  warnOnBound,
} from '../../estimation/estimates.js';
import { PowerFamily } from '../../estimation/power/family.js';
import { hasDominantReturn } from '../../estimation/power/landscape.js';
import type { PowerShape } from '../../estimation/power/path.js';
import type { PowerProcess } from '../../estimation/process.js';
import { inverseBread, powellDensities, quantileCovariance } from '../../estimation/quantile-inference.js';
import { profileIntervals } from '../../estimation/quantile-profile.js';
import { describeVolatility } from '../../estimation/scale-model.js';
import { scope, type Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import type { Descent } from '../../numeric/quantile-descent.js';
import { QuantileFollower } from '../../numeric/quantile-follow.js';
import { persistenceGrid, type SearchPlan } from '../../numeric/quantile-search.js';
import { LocationScaleCurve } from './curve.js';
import { parametersOf, productsOf } from './intervals.js';
import { LocationScaleQmle } from './qmle.js';
import type { LocationScaleResults, Products } from './results.js';

/** The model that `locationScale` specifies. */
export interface LocationScaleModel {
  kind: 'locationScale';
  /** Lags of the returns in the mean. Default 1. */
  ar: number;
  /** Lags of the errors in the mean. Default 0. */
  ma: number;
  /** Lags of the scale, the betas. Default 1. */
  p: number;
  /** Lags of the shocks, the gammas. Default 1. */
  q: number;
  /** False gives rises and falls one gamma. Default true. */
  asymmetric: boolean;
}

export interface LocationScaleLevel {
  /** Its mean is f_t and its sigma |xi| h_t. */
  process: PowerProcess;
  sign: number;
  /** How far the shortfall lies beyond the quantile, in units of |xi| h_t. */
  excess: number;
}

export interface LocationScaleState {
  /** The QMLE's. */
  process: PowerProcess;
  levels: LocationScaleLevel[];
}

export function shapeOf({ p, q, asymmetric }: LocationScaleModel): PowerShape {
  return { shockLags: q, levelLags: p, asymmetric, delta: 2, start: 'rest' };
}

const GRID = [0, 0.25, ...persistenceGrid(0.45, 0.993, 12)];
/**
 * The mean has rival minima of its own, which a watch on the persistence does not see. Over 13 assets, with daily
 * refits on 1,000 days, the score is 0.01% or more above a cold fit's on 2% to 3% of days, and as far below it on 3%.
 */
const AUDIT_DAYS = 8;
/** A return of this many mean sizes can reorder those minima, and sets their forecasts far apart. */
const LARGE_RETURN = 3.5;

const MEAN_LAGS = /^(phi[1-9]|psi)/;

interface Solution extends Descent {
  curve: LocationScaleCurve;
  /** The pilot's point, in the curve's coordinates. */
  pilot(): number[];
}

export class LocationScaleEstimator implements Estimator<LocationScaleState, LocationScaleResults> {
  private readonly mean: MeanModel;
  private readonly shape: PowerShape;
  private readonly problem: Problem;
  private readonly qmle: LocationScaleQmle;
  /** For each level: with a negative xi, and with a positive one. */
  private readonly followers: QuantileFollower[][];
  private solutions: Solution[] = [];
  private from = 0;

  constructor(model: LocationScaleModel, problem: Problem) {
    this.mean = new MeanModel(model);
    this.shape = shapeOf(model);
    this.problem = problem;
    this.qmle = new LocationScaleQmle(this.mean, this.shape, problem);
    const size = this.mean.size + 1 + model.q * (model.asymmetric ? 2 : 1) + model.p;
    // Nothing but a full search finds the minima along the ridge of an ARMA mean.
    const auditDays = model.ar > 0 && model.ma > 0 ? 1 : AUDIT_DAYS;
    this.followers = problem.tau.map(() =>
      tabulate(2, () => new QuantileFollower(size, GRID.length, problem.maxIterations, auditDays)),
    );
  }

  estimate(from: number, to: number): Estimate<LocationScaleState> {
    const { qmle } = this;
    const converged = qmle.estimate(from, to);
    this.from = from;
    return scope(() => {
      const sizes = vector.power(qmle.returns, 1);
      if (sizes.get(sizes.length - 1) > LARGE_RETURN * vector.mean(sizes))
        for (const follower of this.followers.flat()) follower.requestAudit();
      const { x, residuals } = this.pilot();
      this.solutions = this.problem.tau.map((tau, i) =>
        this.solve(tau, x, vector.empiricalTail(residuals, tau).quantile, this.followers[i]),
      );
      const levels = this.solutions.map((solution) => scope(() => this.stateOf(solution)));
      return {
        state: { process: qmle.process(), levels },
        converged: converged && this.solutions.every((solution) => solution.converged),
      };
    });
  }

  report(request: ReportRequest): Report<LocationScaleResults> {
    const { qmle } = this;
    const volatility = describeVolatility(qmle.report(request), qmle.paths(), qmle.returns.length);
    return { volatility, levels: this.solutions.map((solution) => scope(() => this.reportLevel(solution, request))) };
  }

  /** The QMLE, unless one return dominates the window: that fit is then arbitrary, and a typical process serves better. */
  private pilot(): { x: number[]; residuals: Vector } {
    const { mean, qmle } = this;
    const { returns } = qmle;
    if (!hasDominantReturn(returns, 0.2)) return { x: qmle.minimum.x, residuals: qmle.paths().residuals };
    const size = vector.mean(vector.power(returns, 1));
    const [omega, ...rest] = new PowerFamily(this.shape).starts(vector.affine(returns, 1 / size), 1)[0];
    const x = [...mean.starts(0)[0], omega * size ** 2, ...rest];
    return { x, residuals: qmle.paths(x).residuals };
  }

  /** Starts from the pilot, with xi from its residuals' quantile. Near the median xi may have either sign. */
  private solve(
    tau: number,
    pilot: readonly number[],
    innovationQuantile: number,
    followers: QuantileFollower[],
  ): Solution {
    const { mean, qmle } = this;
    const signs = Math.abs(innovationQuantile) < 0.3 ? [sideOf(tau), -sideOf(tau)] : [Math.sign(innovationQuantile)];
    const solutions = signs.map((sign) => {
      const curve = new LocationScaleCurve(mean, this.shape, qmle.returns, tau, sign);
      const square = Math.max(innovationQuantile ** 2, 0.01);
      const start = (): number[] =>
        curve.fromRecursion(
          pilot.map((value, j) => (j < mean.size || curve.betas.includes(j) ? value : value * square)),
        );
      const plan = (): SearchPlan => ({
        start: start(),
        persistence: curve.betas,
        grid: GRID,
        gridRadius: 10,
        candidates: 2,
        alternatives: (best) => this.alongRidge(best),
      });
      return { ...followers[sign > 0 ? 1 : 0].run(curve, this.from, plan), curve, pilot: start };
    });
    const best = solutions.reduce((a, b) => (b.loss < a.loss ? b : a));
    if (!Number.isFinite(best.loss)) throw outOfRange();
    return best;
  }

  /** Where the first AR and MA roots nearly cancel, moving both together hardly moves the path. */
  private alongRidge(x: readonly number[]): number[][] {
    const { ar, ma } = this.mean;
    if (ar === 0 || ma === 0) return [];
    return [0.3, -0.3].map((move) => {
      const phi = Math.max(-0.95, Math.min(0.95, x[1] + move));
      const psi = Math.max(-0.95, Math.min(0.95, x[1 + ar] + x[1] - phi));
      return x.map((value, j) =>
        j === 0 ? (value * (1 + psi)) / Math.max(0.05, 1 + x[1 + ar]) : j === 1 ? phi : j === 1 + ar ? psi : value,
      );
    });
  }

  private stateOf({ curve, x }: Solution): LocationScaleLevel {
    const { y, sign, tau } = curve;
    const unit = this.problem.scale;
    const { mean, scale } = curve.run(x, false);
    const root = vector.power(scale.levels.values, 0.5);
    const excess = vector.meanExcess(mean.errors, vector.affine(root, sign), root, sideOf(tau));
    return { process: { mean: this.mean.process(x, y, mean.errors, unit), scale: scale.state(unit) }, sign, excess };
  }

  /** The products xi^2 gamma, and with a `confidence` the intervals of those and of the parameters. */
  private profile(
    { curve, x, pilot }: Solution,
    confidence?: number,
  ): Pick<Estimates, 'intervals'> & { products: Products } {
    const products = productsOf(curve);
    const params = byName(
      Object.keys(products),
      Object.values(products).map((product) => product.valueAt(x)),
    );
    if (!confidence) return { products: { params } };
    const unit = this.problem.scale;
    const request = { curve, x, confidence, scale: vector.affine(this.qmle.paths().sigma, 1 / unit), pilot: pilot() };
    const intervals = profileIntervals(request, parametersOf(curve, this.mean.size, unit));
    if (!isNearMedian(curve.tau))
      return { intervals, products: { params, intervals: profileIntervals(request, products) } };
    // Near the median the scale is not identified, and a profile would describe one of many valleys.
    const widest = (names: string[]): Record<string, Interval> =>
      Object.fromEntries(
        names.map((name) => [name, /^beta/.test(name) ? [0, 1] : [/^gamma/.test(name) ? 0 : null, null]]),
      );
    return {
      intervals: { ...intervals, ...widest(Object.keys(intervals).filter((name) => !MEAN_LAGS.test(name))) },
      products: { params, intervals: widest(Object.keys(products)) },
    };
  }

  private reportLevel(solution: Solution, request: ReportRequest): AnyLevel & LocationScaleResults['level'] {
    const { curve, x, loss } = solution;
    const { y, tau } = curve;
    const { size } = this.mean;
    const unit = this.problem.scale;
    const path = curve.at(x, true);
    if (!path) throw outOfRange();
    const subject = `the ${tau} quantile`;
    const reported = curve.reported(x, unit);
    const all = [...x.keys()];
    const free = offBounds(x, curve);
    const onBound = curve.xiFirst(all).map((j) => !free.includes(j));
    warnOnBound(
      reported.names.filter((_, j) => onBound[j]),
      subject,
      request.warnings,
    );

    // With xi at 0 or no gamma, the scale is a constant that phi0 absorbs. With the level alone on its
    // floor, only the products xi^2 gamma are determined.
    const flat = isNearMedian(tau) || x.slice(size + 1, x.length - curve.betas.length).every((value) => value === 0);
    const unidentified = reported.names.filter((name) =>
      flat ? !MEAN_LAGS.test(name) : !free.includes(size) && /^(xi|gamma)/.test(name),
    );
    if (isNearMedian(tau)) warnNearMedian(tau, 'only the AR and MA coefficients are identified', request.warnings);
    if (unidentified.length > 0) {
      request.warnings.push({
        code: 'UNIDENTIFIED',
        message: `In ${subject}, not identified: ${unidentified.join(', ')}. The quantiles themselves are.`,
      });
    }
    reported.jacobian = reported.jacobian.map((row, j) =>
      unidentified.includes(reported.names[j]) ? row.map(() => 0) : row,
    );

    const covariance = (residuals: Vector): number[][] | null => {
      const choices = flat ? [all.slice(0, size)] : unidentified.length > 0 ? [free] : [all, free];
      return quantileCovariance(
        path.gradient,
        inverseBread(path.gradient, powellDensities(residuals, tau), ...choices),
        tau,
      );
    };
    return {
      tau,
      ...estimates(reported, request, subject, () => covariance(vector.addScaled(y, path.quantiles, -1))),
      ...this.profile(solution, request.confidence),
      unidentified,
      loss: unit * loss,
      quantiles: vector.affine(path.quantiles, unit).read(),
    };
  }
}
