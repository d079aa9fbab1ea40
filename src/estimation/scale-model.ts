// Models whose quantile is mean + sigma times a quantile of the innovations.

import type { Engine, Estimator, Prediction, Problem, ReportRequest } from '../contract/engine.js';
import type { AnyModel, AnyVolatility, CoreLevel, InnovationFields, ResultTypes } from '../contract/results.js';
import { Vector } from '../kernel/memory.js';
import { addScaled, affine, checkLoss, empiricalTail, type Tail } from '../kernel/vector.js';
import { Distribution, type Law } from '../numeric/laws.js';
import { extremeValueTails, type ParetoTail, SHAPE_RANGE } from '../numeric/pareto.js';
import { finite, list, record, type Schema } from '../schema.js';
import { padded, warnOnBound } from './estimates.js';
import type { Innovations } from './likelihood/criteria.js';
import { processPersistence } from './persistence.js';
import { advanceProcess, nextMean, nextSigma, type Process, processSchema, processWalker } from './process.js';

/** A window's conditional scale, residuals and mean, in the caller's units. They may skip its first days. */
export interface Paths {
  sigma: Vector;
  residuals: Vector;
  mean?: Vector;
}

export type VolatilityEstimates = Omit<AnyVolatility, keyof Paths>;

/** The first step of a model: it fits a process P to a window. */
export interface VolatilityEstimator<P = Process, V = object> {
  /** Gives whether it converged. */
  estimate(from: number, to: number): boolean;
  process(): P;
  /** Allocates in the current scope. */
  paths(): Paths;
  law?(): Law | undefined;
  report(request: ReportRequest): VolatilityEstimates & V;
}

/** The results of such a model, whose volatility has the fields V and the parameters `Names`. */
export interface ScaleResults<V extends object, Names extends string> extends ResultTypes {
  volatility: V;
  level: InnovationFields;
  volatilityParams: Names;
  levelParams: never;
}

export interface ScaleState<P = Process> {
  process: P;
  /** Of the innovations, one for each level. */
  tails: Tail[];
}

export function describeVolatility<V extends VolatilityEstimates>(
  estimates: V,
  { sigma, residuals, mean }: Paths,
  n: number,
): V & AnyVolatility {
  const volatility = estimates as V & AnyVolatility;
  volatility.sigma = padded(sigma, n);
  volatility.residuals = padded(residuals, n);
  if (mean) volatility.mean = padded(mean, n);
  return volatility;
}

/** Takes the innovations' tails from the fitted law, or without one from the residuals. */
export function openScaleModel<P, V extends object>(
  volatility: VolatilityEstimator<P, V>,
  problem: Problem,
  innovations?: Innovations,
): Estimator<ScaleState<P>, ScaleResults<V, never>> {
  const residualTails = (residuals: Vector): Tail[] =>
    innovations === 'evt'
      ? extremeValueTails(residuals, problem.tau)
      : problem.tau.map((tau) => empiricalTail(residuals, tau));
  let tails: (Tail & { pareto?: ParetoTail })[] = [];
  let window: [number, number] = [0, 0];
  let known: Paths | undefined;
  return {
    estimate(from, to) {
      window = [from, to];
      const converged = volatility.estimate(from, to);
      const law = volatility.law?.();
      known = law ? undefined : volatility.paths();
      // The normal distribution has no parameters, so its tails stay as they are.
      if (law?.kind !== 'normal' || tails.length === 0) {
        const source = known?.residuals ?? new Distribution(law as Law);
        tails = source instanceof Vector ? residualTails(source) : problem.tau.map((tau) => source.tail(tau));
      }
      return {
        state: {
          process: volatility.process(),
          tails: tails.map(({ quantile, shortfall }) => ({ quantile, shortfall })),
        },
        converged,
      };
    },
    report(request) {
      const paths = known ?? volatility.paths();
      const [from, to] = window;
      const n = to - from;
      const returns = Vector.from(problem.returns.subarray(to - paths.sigma.length, to));
      const quantiles = new Vector(returns.length);
      const levels = problem.tau.map((tau, i) => {
        const { quantile: innovationQuantile, pareto } = tails[i];
        if (pareto && SHAPE_RANGE.some((bound) => bound === pareto.shape))
          warnOnBound(['shape'], `the Pareto tail at ${tau}`, request.warnings);
        if (paths.mean) addScaled(paths.mean, paths.sigma, innovationQuantile, quantiles);
        else affine(paths.sigma, innovationQuantile, 0, quantiles);
        const loss = checkLoss(returns, quantiles, tau);
        const level: CoreLevel & InnovationFields = {
          tau,
          params: {},
          stdErrors: {},
          covariance: [],
          loss,
          quantiles: padded(quantiles, n),
          innovationQuantile,
        };
        if (pareto) level.pareto = pareto;
        return level;
      });
      return { volatility: describeVolatility(volatility.report(request), paths, n), levels, law: volatility.law?.() };
    },
  };
}

export function scaleStateSchema<P>(process: Schema<P>): Schema<ScaleState<P>> {
  return record<ScaleState<P>>({ process, tails: list(record<Tail>({ quantile: finite, shortfall: finite })) });
}

export function scalePrediction(tails: readonly Tail[], mean: number, sigma: number): Prediction {
  const prediction: Prediction = { quantiles: [], shortfalls: [], mean, sigma };
  for (let i = 0; i < tails.length; i++) {
    prediction.quantiles.push(mean + sigma * tails[i].quantile);
    prediction.shortfalls.push(mean + sigma * tails[i].shortfall);
  }
  return prediction;
}

/** The part of an engine that every scale model on a `Process` shares. */
export const scaleDynamics: Pick<
  Engine<AnyModel, ScaleState>,
  'state' | 'advance' | 'predict' | 'persistence' | 'walker'
> = {
  state: scaleStateSchema(processSchema),
  advance: ({ process }, value, day) => advanceProcess(process, value, day),
  predict: ({ process, tails }) => scalePrediction(tails, nextMean(process), nextSigma(process)),
  persistence: processPersistence,
  walker: ({ process }) => processWalker(process),
};
