// Maximum likelihood, or quasi-likelihood, for any mean, scale family and law.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields } from '../../contract/results.js';
import { scope, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import type { Law } from '../../numeric/laws.js';
import type { Rows } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import { type Minimum, Newton } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import { differenceHessian, minimiseLikelihood, promise } from '../../numeric/secant.js';
import {
  estimates,
  joined,
  namesOnBound,
  offBounds,
  outOfRange,
  type Reported,
  rescaled,
  warnOnBound,
} from '../estimates.js';
import { isDominated, isDoubtful } from '../power/landscape.js';
import type { Arma } from '../process.js';
import type { Paths, VolatilityEstimates, VolatilityEstimator } from '../scale-model.js';
import { workingReturns } from '../working-scale.js';
import { type Curvatures, likelihoodCovariance } from './covariance.js';
import { informationCriteria, powerLogConstant } from './criteria.js';
import { settleOnKinks } from './kinks.js';
import { type Parts, type Run, WindowLikelihood } from './objective.js';
import { OneLagLikelihood } from './one-lag.js';

export class LikelihoodEstimator<S> implements VolatilityEstimator<{ mean: Arma; scale: S }> {
  /** The last estimate, on the working scale. */
  minimum!: Minimum;
  protected readonly parts: Parts<S>;
  protected readonly problem: Problem;
  /** How many of the first parameters move the errors across kinks. */
  private readonly kinked: number;
  private estimatedTo = 0;
  /** The recursions at the last estimate. */
  private fitted!: Run<S>;
  private readonly allReturns: Vector;
  private readonly likelihood: WindowLikelihood<S>;
  /** The same function with a Hessian, for the parts that have one. */
  private readonly oneLag: OneLagLikelihood | undefined;
  private readonly search: Search<Minimum>;

  constructor(parts: Parts<S>, problem: Problem) {
    this.parts = parts;
    this.problem = problem;
    this.allReturns = workingReturns(problem);
    this.likelihood = new WindowLikelihood(parts, this.allReturns);
    this.kinked = parts.family.smooth && parts.criterion.smooth ? 0 : parts.mean.size;
    this.oneLag = OneLagLikelihood.of(this.likelihood, parts);
    const newton = this.oneLag && new Newton(parts.family.steadied?.(this.oneLag) ?? this.oneLag);
    const { maxIterations } = problem;
    this.search = new Search<Minimum>({
      starts: () => scope(() => this.starts()),
      descend: (start, known) => newton?.minimise(start, maxIterations, known) ?? this.minimise(start),
      follow: (previous) => newton?.follow(previous, maxIterations) ?? this.minimise(previous.x, previous.curvature),
      scout: (minimum) => this.scout?.(minimum),
      rugged: (minimum) =>
        parts.family.rugged ?? ((this.kinked > 0 || parts.family.betas.length > 1) && this.doubtful(minimum, false)),
      doubtful: (minimum, alone) => this.doubtful(minimum, alone),
    });
  }

  /** The window's returns on the working scale. */
  get returns(): Vector {
    return this.likelihood.returns;
  }

  estimate(from: number, to: number): boolean {
    this.likelihood.returns = this.allReturns.slice(from, to);
    this.parts.family.prepare?.(from, to);
    this.minimum = this.search.run(to - this.estimatedTo, to - from);
    this.estimatedTo = to;
    if (!Number.isFinite(this.minimum.value)) throw outOfRange();
    this.fitted = this.likelihood.run(this.minimum.x, false);
    return this.minimum.converged;
  }

  process(): { mean: Arma; scale: S } {
    const { scale: unit } = this.problem;
    const { mean, scale } = this.fitted;
    return { mean: this.parts.mean.process(this.minimum.x, this.returns, mean.errors, unit), scale: scale.state(unit) };
  }

  /** At the last estimate, unless other parameters are given. */
  paths(x?: readonly number[]): Paths {
    const { scale: unit } = this.problem;
    const { mean, scale } = x ? this.likelihood.run(x, false) : this.fitted;
    const paths: Paths = {
      sigma: vector.affine(scale.sigma, unit),
      residuals: vector.quotient(mean.errors, scale.sigma),
    };
    if (this.parts.mean.size > 0) paths.mean = vector.affine(vector.addScaled(this.returns, mean.errors, -1), unit);
    return paths;
  }

  law(): Law | undefined {
    return this.parts.criterion.law(this.likelihood.split(this.minimum.x)[2]);
  }

  report(request: ReportRequest): VolatilityEstimates & LikelihoodFields {
    const { x, value } = this.minimum;
    const { likelihood } = this;
    const { r } = this.parts.criterion;
    const n = this.returns.length;
    const reported = this.reported();
    warnOnBound(namesOnBound(reported.names, x, likelihood), 'the volatility', request.warnings);
    const curvatures = (): Curvatures =>
      this.oneLag?.curvatures(x) ?? {
        hessian: () => this.hessian(),
        outerProduct: () => likelihood.outerProduct(this.minimum),
      };
    const free = offBounds(x, likelihood);
    const loss = value + ln(this.problem.scale);
    return {
      ...estimates(reported, request, 'the volatility', () =>
        likelihoodCovariance(request.inference, curvatures(), free, n),
      ),
      objective: r ? r * (loss - powerLogConstant(r)) : loss,
      ...informationCriteria(-n * loss, x.length, n),
    };
  }

  protected residuals(): Vector {
    return vector.quotient(this.fitted.mean.errors, this.fitted.scale.sigma);
  }

  /** See `Landscape`. */
  protected scout?(minimum: Minimum): number[][] | undefined;

  protected reported(): Reported {
    const { mean, family, criterion } = this.parts;
    const { scale } = this.problem;
    const [ofMean, ofFamily, shape] = this.likelihood.split(this.minimum.x);
    return joined([
      rescaled(mean.names('mu', 'ar', 'ma'), ofMean, mean.units(scale)),
      family.reported(ofFamily, scale),
      criterion.reported(shape),
    ]);
  }

  private minimise(start: readonly number[], curvature?: Rows): Minimum {
    const { likelihood, kinked } = this;
    const { maxIterations } = this.problem;
    const n = this.returns.length;
    const minimum = minimiseLikelihood(likelihood, start, n, maxIterations, curvature);
    const stalled = kinked > 0 && !minimum.converged && Number.isFinite(minimum.value);
    return stalled ? settleOnKinks(likelihood, minimum, kinked, n, maxIterations) : minimum;
  }

  /** Steps are small shares of each parameter's own scale; where the mean meets kinks, they span many of them. */
  private hessian(): Rows {
    const point = this.minimum;
    // Updates across kinks inflate the curvature, so there the steps come from the information.
    if (this.kinked > 0) this.likelihood.evaluate(point, true);
    const steps = point.curvature.map(
      (row, j) => (j < this.kinked ? 1 / Math.sqrt(this.returns.length) : 1e-7) / (Math.sqrt(row[j]) || 1),
    );
    return differenceHessian(this.likelihood, point, steps, this.kinked);
  }

  private starts(): number[][] {
    const { mean, family, criterion } = this.parts;
    // The mean of a series that explodes says nothing of its centre.
    const centre = vector.mean(this.returns);
    const [usual, ...others] = family
      .starts(this.returns, criterion.r ?? 2)
      .map((start) => [...start, ...criterion.start]);
    let starts = mean.starts(Math.abs(centre) < 1 ? centre : this.returns.get(0)).map((start) => [...start, ...usual]);
    if (starts.length > 1) {
      const promised = starts.map((start) => ({ start, value: promise(this.likelihood, start) }));
      starts = promised.sort((a, b) => a.value - b.value).map(({ start }) => start);
    }
    return [...starts, ...others.map((start) => [...starts[0].slice(0, mean.size), ...start])];
  }

  private doubtful(minimum: Minimum, alone: boolean): boolean {
    const { mean, family, criterion } = this.parts;
    const { r } = criterion;
    const n = this.returns.length;
    if (family.doubtful) return true;
    const betas = family.betas.map((j) => mean.size + j);
    if (betas.length > 0 && isDoubtful(minimum, betas, n / (r ?? 2), n)) return true;
    if (!r) return false;
    return isDominated(
      pow(
        scope(() => vector.largest(this.paths(minimum.x).residuals)),
        r,
      ),
      n,
      alone,
    );
  }
}
