// Maximises the joint likelihood on one window after another.

import type { Problem } from '../../contract/engine.js';
import type { LikelihoodFields, MeanFields } from '../../contract/results.js';
import { QuantailError, type Warning } from '../../errors.js';
import {
  estimates,
  joined,
  namesOnBound,
  offBounds,
  outOfRange,
  type Reported,
  rescaled,
  warnOnBound,
} from '../../estimation/estimates.js';
import { likelihoodCovariance } from '../../estimation/likelihood/covariance.js';
import { informationCriteria } from '../../estimation/likelihood/criteria.js';
import { SecantSearch } from '../../estimation/likelihood/secant-search.js';
import { SHORT_SERIES } from '../../estimation/power/landscape.js';
import type { VolatilityEstimator } from '../../estimation/scale-model.js';
import { workingReturns } from '../../estimation/working-scale.js';
import { Vector } from '../../kernel/memory.js';
import { Lagged } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { filled, type Rows, sum } from '../../numeric/linear.js';
import { exp, ln } from '../../numeric/math.js';
import { type Minimum, Newton } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import { JointLikelihood, type Run } from './likelihood.js';
import { coefficientsOf, namesOf, type RealizedGarchModel } from './options.js';
import { checkMeasure, type RealizedProcess } from './process.js';

export interface RealizedFields extends MeanFields, LikelihoodFields {
  /** Of the returns and the log measures, which the fit maximises. `logLikelihood` is the returns' part of it. */
  jointLogLikelihood: number;
}

/** Of gamma and beta; the usual case first. */
const STARTS = [
  [0.3, 0.68],
  [0.04, 0.95],
  [0.4, 0.1],
];

/** On fewer days than this a noisy measure can leave the likelihood with rival maxima. */
const LONG_SERIES = 2000;
const CHORD_STEPS = 4;

export const zerosWarning = (zeros: number): Warning => ({
  code: 'ZERO_MEASURES',
  message: `The realised variance is 0 on ${zeros} of the days, which count as not measured: the last one above 0 stands in.`,
});

export function realizedEstimator(
  model: RealizedGarchModel,
  problem: Problem,
): VolatilityEstimator<RealizedProcess, RealizedFields> {
  const { p, q, start, measure } = model;
  const { scale, maxIterations } = problem;
  const likelihood = new JointLikelihood(model);
  const { mean, criterion, shapeAt } = likelihood;
  const secants = new SecantSearch(likelihood, { kinked: criterion.smooth ? 0 : mean.size }, maxIterations);
  const allReturns = workingReturns(problem);

  // The first measure is the working unit of the rest, so that their own unit changes nothing.
  const given = (measure === undefined ? problem.exogenous : problem.regressors?.[measure]) as Float64Array;
  const unit = given.find((value) => value > 0) ?? 1;
  const [allMeasures, allSeen] = [new Vector(given.length), new Vector(given.length)];
  for (let t = 0, last = unit; t < given.length; t++) {
    checkMeasure(given[t], t);
    allMeasures.set(t, (last = given[t] || last) / unit);
    allSeen.set(t, Math.sign(given[t]));
  }
  vector.logarithm(allMeasures, allMeasures);
  const [levelShift, measureShift] = [2 * ln(scale), ln(unit)];

  let [days, n, noise] = [0, 0, 0];
  let minimum: Minimum;
  let fitted: Run;

  function starts(): number[][] {
    const { returns, measures } = likelihood.sample;
    const centre = vector.mean(returns);
    const usual = vector.mean(measures.values);
    const ratio = vector.product(returns, vector.exponential(vector.affine(measures.values, -0.5)));
    const xi = -ln(vector.meanProduct(ratio, ratio));
    const ownStarts = STARTS.map(([gamma, beta]) => [
      ...[(1 - beta) * (usual - xi) - gamma * usual, gamma, ...filled(p - 1), beta, ...filled(q - 1)],
      ...(start === 'estimate' ? [0] : []),
      ...[xi, 1, 0, 0, ln(noise) / 2, ...criterion.start],
    ]);
    const [plain, ...others] = mean.starts(Math.abs(centre) < 1 ? centre : returns.get(0));
    return [...ownStarts.map((own) => [...plain, ...own]), ...others.map((other) => [...other, ...ownStarts[0]])];
  }

  let kept: Rows;
  const chord = new Newton({
    lower: likelihood.lower,
    upper: likelihood.upper,
    evaluate(point) {
      likelihood.evaluate(point, false);
      point.curvature = kept;
    },
  });

  /** The Hessian changes slowly, so an old one serves for as long as a few steps on it reach the minimum. */
  function follow(previous: Minimum): Minimum {
    kept = previous.curvature;
    const near = chord.follow(previous, Math.min(CHORD_STEPS, maxIterations));
    if (near.converged) return near;
    const found = secants.minimise(near.x, n);
    if (found.converged) found.curvature = secants.hessian(found, n);
    return { ...found, fall: near.fall + near.value - found.value };
  }

  const search = new Search<Minimum>({
    starts,
    descend: (from) => secants.minimise(from, n),
    follow,
    rugged: () => n < SHORT_SERIES,
    doubtful: () => n < LONG_SERIES || q > 1 || mean.ar * mean.ma > 0,
  });

  /** The model's own parameters in the caller's units. */
  function reportedOwn(): Reported {
    const x = minimum.x.slice(mean.size, shapeAt);
    const { gamma, beta } = fitted;
    const xi = x.length - 5;
    x[0] += levelShift * (1 - sum(beta)) - measureShift * sum(gamma);
    x[1 + p] = beta[0];
    if (start === 'estimate') x[xi - 1] += levelShift;
    x[xi] += measureShift - levelShift * x[xi + 1];
    x[xi + 4] = exp(x[xi + 4]);
    const reported = rescaled(namesOf(model), x, filled(x.length, 1));
    const { jacobian } = reported;
    jacobian[0].fill(-measureShift, 1, 1 + p)[1 + p] = -levelShift;
    if (q > 1) jacobian[1 + p][2 + p] = -1;
    jacobian[xi][xi + 1] = -levelShift;
    jacobian[xi + 4][xi + 4] = x[xi + 4];
    return reported;
  }

  const zeros = (): number => days - vector.countSign(allSeen.slice(0, days), 1);

  return {
    estimate(from, to) {
      // An estimated start has no need of a made-up measure: the window's first serves as the lag.
      const first = start === 'estimate' ? from + p - 1 : from;
      n = to - first;
      const measures = new Lagged(n, 1).startFrom(allMeasures.get(from));
      measures.values.copy(allMeasures.slice(first, to));
      const seen = allSeen.slice(first, to);
      const changes = vector.addScaled(measures.values, measures.lag(1), -1);
      noise = vector.meanProduct(changes, changes) / 2;
      if (noise === 0 || vector.mean(seen) < 0.5)
        throw new QuantailError(
          'CONSTANT_SERIES',
          `The realised variance from index ${from} to ${to - 1} is constant or mostly 0. It must vary, and be above 0 on half the days.`,
        );
      likelihood.sample = { returns: allReturns.slice(first, to), measures, seen };
      minimum = search.run(to - days, n);
      days = to;
      if (!Number.isFinite(minimum.value)) throw outOfRange();
      fitted = likelihood.run(minimum.x);
      return minimum.converged;
    },
    process: () => ({
      ...coefficientsOf(model, reportedOwn().values),
      mean: mean.process(minimum.x, likelihood.sample.returns, fitted.errors, scale),
      logVariances: fitted.levels.latest(q).map((value) => value + levelShift),
      logMeasures: likelihood.sample.measures.latest(p).map((value) => value + measureShift),
      reach: vector.largest(fitted.z),
      ...(measure !== undefined && { measure }),
      days,
      zeros: zeros(),
    }),
    paths: () => ({
      sigma: vector.quotient(new Vector(n).fill(scale), fitted.inverses),
      residuals: fitted.z,
      ...(mean.size > 0 && {
        mean: vector.affine(vector.addScaled(likelihood.sample.returns, fitted.errors, -1), scale),
      }),
    }),
    law: () => criterion.law(minimum.x.slice(shapeAt)),
    report(request) {
      const { x, value } = minimum;
      const shape = x.slice(shapeAt);
      const reported = joined([mean.reported(x.slice(0, mean.size), scale), reportedOwn(), criterion.reported(shape)]);
      warnOnBound(namesOnBound(reported.names, x, likelihood), 'the volatility', request.warnings);
      if (zeros() > 0) request.warnings.push(zerosWarning(zeros()));
      const curvatures = {
        hessian: () => secants.hessian(minimum, n),
        outerProduct(): Rows {
          const point = { ...minimum };
          likelihood.evaluate(point, 'outerProduct');
          return point.curvature;
        },
      };
      const objective = value + levelShift / 2;
      const ofReturns = (vector.mean(fitted.levels.lag(1)) + levelShift) / 2 + criterion.terms(fitted.z, shape).mean;
      return {
        ...estimates(reported, request, 'the volatility', () =>
          likelihoodCovariance(request.inference, curvatures, offBounds(x, likelihood), n),
        ),
        objective,
        ...informationCriteria(-n * ofReturns, x.length, n),
        jointLogLikelihood: -n * objective,
      };
    },
  };
}
