// Picks between the fused (1,1) pass and the general likelihood.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields, LyapunovFields, MeanFields } from '../../contract/results.js';
import { offBounds } from '../../estimation/estimates.js';
import { likelihoodCovariance } from '../../estimation/likelihood/covariance.js';
import { criterionOf, type Innovations, powerLogConstant } from '../../estimation/likelihood/criteria.js';
import { LikelihoodEstimator } from '../../estimation/likelihood/estimator.js';
import { type Mean, meanModelOf } from '../../estimation/likelihood/options.js';
import { PowerFamily } from '../../estimation/power/family.js';
import {
  lyapunovOf,
  qmleCovariance,
  reportQmle,
  scoreMoments,
  scoresOf,
  warnIfNotStationary,
  warnIfOneSided,
  warnIfUnclustered,
} from '../../estimation/power/inference.js';
import type { PowerShape } from '../../estimation/power/path.js';
import { ASYMMETRIC, PowerQmle, SYMMETRIC } from '../../estimation/power/qmle.js';
import type { PowerScale, Process } from '../../estimation/process.js';
import type { VolatilityEstimates, VolatilityEstimator } from '../../estimation/scale-model.js';
import { scope } from '../../kernel/memory.js';
import { PowerRecursion } from '../../kernel/power-garch.js';
import { affine, signedPower } from '../../kernel/vector.js';
import { scaled } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { type Minimum, newPoint } from '../../numeric/newton.js';

export interface GarchModel {
  kind: 'garch';
  /** The power of the volatility that follows the recursion. Default 2. */
  delta: number | 'estimate';
  /** The power in the quasi-likelihood, where no law is fitted: 2 (the default) is Gaussian, 1 Laplace. */
  r: number;
  /** False gives rises and falls one `alpha`. Default true. */
  asymmetric: boolean;
  /** Lags of the shocks. Default 1. */
  p: number;
  /** Lags of the volatility. Default 1. */
  q: number;
  /** Default `'zero'`. */
  mean: Mean;
  /** Default `'empirical'`. */
  innovations: Innovations;
  /** Start the recursion from the first 75 returns (the default), or from means over the whole window. */
  start: 'backcast' | 'sample';
}

/** Only orders of 1, 1 have a Lyapunov exponent. */
export type GarchVolatility = MeanFields & LikelihoodFields & Partial<LyapunovFields>;

export function shapeOf({ p, q, asymmetric, delta, start }: GarchModel): PowerShape {
  return { shockLags: p, levelLags: q, asymmetric, delta, start };
}

export function isQuasi({ innovations }: GarchModel): boolean {
  return innovations === 'empirical' || innovations === 'evt';
}

function fusedEstimator(
  model: GarchModel,
  delta: number,
  problem: Problem,
): VolatilityEstimator<Process, GarchVolatility> {
  const { r, asymmetric, start } = model;
  const qmle = PowerQmle.shared({ delta, r, slots: asymmetric ? ASYMMETRIC : SYMMETRIC, start }, problem);
  return {
    estimate: (from, to) => qmle.estimate(from, to),
    process: () => qmle.process(),
    paths: () => qmle.paths(),
    law: () => (isQuasi(model) ? undefined : { kind: 'normal' }),
    report: (request) =>
      reportQmle(qmle, request.inference ? scoresOf(qmle) : undefined, request, true, (_, scores) => {
        if (isQuasi(model) && request.inference === 'sandwich') return qmleCovariance(qmle, scores);
        const point = newPoint(qmle.x);
        qmle.evaluate(point, true);
        // The negative log-likelihood is the objective over r.
        const curvatures = {
          hessian: () => scaled(point.curvature, 1 / r),
          outerProduct: () => scaled(scoreMoments(scores), pow(delta, -2)),
        };
        const free = offBounds(point.x, qmle);
        return likelihoodCovariance(request.inference, curvatures, free, qmle.returns.length);
      }),
  };
}

class GeneralGarch extends LikelihoodEstimator<PowerScale> {
  private readonly model: GarchModel;

  constructor(model: GarchModel, problem: Problem) {
    const { mean, innovations, r } = model;
    super(
      { mean: meanModelOf(mean), family: new PowerFamily(shapeOf(model)), criterion: criterionOf(innovations, r) },
      problem,
    );
    this.model = model;
  }

  /** Rivals hardly differ in a constant mean, so the Gaussian profile of the errors shows them. */
  protected override scout({ x, value }: Minimum): number[][] | undefined {
    const { delta, p, q, mean, asymmetric, start } = this.model;
    if (this.parts.criterion.r !== 2 || delta !== 2 || p !== 1 || q !== 1 || mean !== 'constant') return undefined;
    const [mu, ...own] = x;
    return scope(() => {
      const returns = affine(this.returns, 1, -mu).read();
      const qmle = new PowerQmle(
        { delta, r: 2, slots: asymmetric ? ASYMMETRIC : SYMMETRIC, start },
        { ...this.problem, returns, scale: 1 },
      );
      qmle.setWindow(0, returns.length);
      return qmle.scout({ x: own, value: 2 * (value - powerLogConstant(2)) })?.map((rival) => [mu, ...rival]);
    });
  }

  override report(request: ReportRequest): VolatilityEstimates & GarchVolatility {
    const estimates = super.report(request);
    const { delta, alphaPlus, alphaMinus, beta } = this.process().scale;
    const residuals = this.residuals();
    if ('alphaMinus' in estimates.params || 'alphaMinus1' in estimates.params)
      warnIfOneSided(residuals, request.warnings);
    if (beta.length > 0) warnIfUnclustered([...alphaPlus, ...alphaMinus], request.warnings);
    if (alphaPlus.length > 1 || beta.length !== 1) return estimates;

    const recursion = new PowerRecursion(signedPower(residuals, delta));
    recursion.levels.fill(1);
    recursion.theta.write([0, alphaPlus[0], alphaMinus[0], beta[0]]);
    const growth = recursion.growthMoments();
    const { lyapunov, lyapunovStatistic } = lyapunovOf(growth, residuals.length, null);
    warnIfNotStationary(lyapunovStatistic, request.warnings);
    return { ...estimates, lyapunov, lyapunovStatistic };
  }
}

export function garchEstimator(model: GarchModel, problem: Problem): VolatilityEstimator<Process, GarchVolatility> {
  const { delta, p, q, mean, innovations } = model;
  if (p === 1 && q === 1 && mean === 'zero' && delta !== 'estimate' && (isQuasi(model) || innovations === 'normal')) {
    return fusedEstimator(model, delta, problem);
  }
  return new GeneralGarch(model, problem);
}
