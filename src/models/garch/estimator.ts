// Picks between the fused (1,1) pass and the general likelihood.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields, LyapunovFields, MeanFields, Params } from '../../contract/results.js';
import { offBounds } from '../../estimation/estimates.js';
import { likelihoodCovariance } from '../../estimation/likelihood/covariance.js';
import { criterionOf, type Innovations, powerLogConstant } from '../../estimation/likelihood/criteria.js';
import { LikelihoodEstimator } from '../../estimation/likelihood/estimator.js';
import { type Forms, meanOf, regressorsOf } from '../../estimation/likelihood/forms.js';
import type { Mean } from '../../estimation/likelihood/options.js';
import { PowerFamily, powerNames } from '../../estimation/power/family.js';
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
import { powerCoefficients, type PowerShape } from '../../estimation/power/path.js';
import { ASYMMETRIC, PowerQmle, SYMMETRIC } from '../../estimation/power/qmle.js';
import type { PowerProcess, PowerScale, Process } from '../../estimation/process.js';
import type { VolatilityEstimates, VolatilityEstimator } from '../../estimation/scale-model.js';
import { scope } from '../../kernel/memory.js';
import { PowerRecursion } from '../../kernel/power-garch.js';
import { affine, signedPower } from '../../kernel/vector.js';
import { scaled } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { type Minimum, newPoint } from '../../numeric/newton.js';

/** The model that `garch` specifies. */
export interface GarchModel extends Forms {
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

/** The weight of each alpha and beta in the persistence. The first beta, the least likely to be 0, comes last. */
export function sharesOf(model: GarchModel): Params {
  const names = powerNames(shapeOf(model));
  const [alphas, betas] = ['alpha', 'beta'].map((stem) => names.filter((name) => name.startsWith(stem)));
  return Object.fromEntries([
    ...alphas.map((name) => [name, model.asymmetric ? 0.5 : 1]),
    ...betas.reverse().map((name) => [name, 1]),
  ]) as Params;
}

/** The alphas and betas that `given` lacks, and what it leaves of a persistence of 1. */
export function remainderOf(model: GarchModel, given: Params = {}): { open: string[]; left: number } {
  const shares = Object.entries(sharesOf(model));
  return {
    open: shares.flatMap(([name]) => (name in given ? [] : name)),
    left: shares.reduce((left, [name, weight]) => left - weight * (given[name] ?? 0), 1),
  };
}

/** `given`, and in an integrated model the alphas and betas that it leaves no choice of. */
export function impliedBy(model: GarchModel, given?: Params): Params | undefined {
  if (!model.integrated) return given;
  const { open, left } = remainderOf(model, given);
  const implied = { ...given };
  if (open.length === 1 || left <= 0)
    for (const name of open) implied[name] = Math.max(0, left) / sharesOf(model)[name];
  return implied;
}

const isPlain = ({ fixed, integrated, regressors, inMean }: GarchModel): boolean =>
  !(fixed || integrated || regressors || inMean);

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
    const fixed = impliedBy(model, model.fixed);
    const parts = {
      mean: meanOf(model, problem, model.start === 'sample'),
      family: new PowerFamily(shapeOf(model), regressorsOf(model, 'variance', problem, false)),
      criterion: criterionOf(model.innovations, model.r),
    };
    super(parts, problem, fixed && { fixed, shares: model.integrated ? sharesOf(model) : undefined });
    this.model = model;
  }

  override process(): PowerProcess {
    const process = super.process();
    if (this.model.integrated) process.scale.integrated = true;
    return process;
  }

  /** Rivals hardly differ in a constant mean, so the Gaussian profile of the errors shows them. */
  protected override scout(minimum: Minimum): number[][] | undefined {
    const { x, value } = minimum;
    const { delta, p, q, mean, asymmetric, start } = this.model;
    if (
      this.parts.criterion.r !== 2 ||
      delta !== 2 ||
      p !== 1 ||
      q !== 1 ||
      mean !== 'constant' ||
      !isPlain(this.model)
    )
      return super.scout(minimum);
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
    const { delta, alphaPlus, alphaMinus, beta } = powerCoefficients(shapeOf(this.model), this.scaleParameters());
    const residuals = this.residuals();
    const { asymmetric, fixed = {}, integrated } = this.model;
    const holds = (stem: string): boolean => Object.keys(fixed).some((name) => name.startsWith(stem));
    if (asymmetric && !holds('alpha')) warnIfOneSided(residuals, request.warnings);
    if (beta.length > 0 && !holds('beta') && !integrated)
      warnIfUnclustered([...alphaPlus, ...alphaMinus], request.warnings);
    if (alphaPlus.length > 1 || beta.length !== 1) return estimates;

    const recursion = new PowerRecursion(signedPower(residuals, delta));
    recursion.levels.fill(1);
    recursion.theta.write([0, alphaPlus[0], alphaMinus[0], beta[0]]);
    const growth = recursion.growthMoments();
    const { lyapunov, lyapunovStatistic } = lyapunovOf(growth, residuals.length, null);
    // The statistic's law rests on alphas and a beta that were free to fit.
    if (integrated || holds('alpha') || holds('beta')) return { ...estimates, lyapunov };
    warnIfNotStationary(lyapunovStatistic, request.warnings);
    return { ...estimates, lyapunov, lyapunovStatistic };
  }
}

export function garchEstimator(model: GarchModel, problem: Problem): VolatilityEstimator<Process, GarchVolatility> {
  const { delta, p, q, mean, innovations } = model;
  if (
    isPlain(model) &&
    p === 1 &&
    q === 1 &&
    mean === 'zero' &&
    delta !== 'estimate' &&
    (isQuasi(model) || innovations === 'normal')
  ) {
    return fusedEstimator(model, delta, problem);
  }
  return new GeneralGarch(model, problem);
}
