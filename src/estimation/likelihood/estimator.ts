// Maximum likelihood, or quasi-likelihood, for any mean, scale family and law.

import type { Problem, ReportRequest } from '../../contract/engine.js';
import type { LikelihoodFields } from '../../contract/results.js';
import { scope, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import type { Law } from '../../numeric/laws.js';
import { type Rows, sandwich, sum, transpose } from '../../numeric/linear.js';
import { ln, pow } from '../../numeric/math.js';
import { type Minimum, Newton, newPoint } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import { type Likelihood, promise } from '../../numeric/secant.js';
import { estimates, joined, namesOnBound, offBounds, outOfRange, type Reported, warnOnBound } from '../estimates.js';
import { isDominated, isDoubtful, SHORT_SERIES } from '../power/landscape.js';
import type { Arma } from '../process.js';
import type { Paths, VolatilityEstimates, VolatilityEstimator } from '../scale-model.js';
import { workingReturns } from '../working-scale.js';
import { type Curvatures, likelihoodCovariance } from './covariance.js';
import { informationCriteria, powerLogConstant } from './criteria.js';
import { FusedLikelihood } from './fused.js';
import { promisingStarts } from './low-starts.js';
import { type Parts, type Run, WindowLikelihood } from './objective.js';
import type { Surface } from './profile.js';
import { Restriction, type Restrictions } from './restriction.js';
import { SecantSearch } from './secant-search.js';

/** In standard errors. */
const MEAN_SHIFTS = [1.5, -1.5, 3, -3];

export class LikelihoodEstimator<S> implements VolatilityEstimator<{ mean: Arma; scale: S }> {
  /** The last estimate, of the free parameters, on the working scale. */
  minimum!: Minimum;
  private readonly restrictions: Restrictions | undefined;
  private readonly restriction: Restriction | undefined;
  /** The likelihood of the free parameters. */
  private readonly reduced: Likelihood;
  protected readonly parts: Parts<S>;
  protected readonly problem: Problem;
  /** How many of the first free parameters move the errors across kinks. */
  private readonly kinked: number;
  private readonly secants: SecantSearch;
  private estimatedTo = 0;
  /** The recursions at the last estimate. */
  private fitted!: Run<S>;
  /** The same at the minimum that was last judged on this window. */
  private judged: { x: readonly number[]; run: Run<S> } | undefined;
  private readonly allReturns: Vector;
  private readonly likelihood: WindowLikelihood<S>;
  /** The same function with a Hessian, for the parts that have one. */
  private readonly fused: FusedLikelihood | undefined;
  private readonly search: Search<Minimum>;

  constructor(parts: Parts<S>, problem: Problem, restrictions?: Restrictions) {
    this.parts = parts;
    this.restrictions = restrictions;
    this.problem = problem;
    this.allReturns = workingReturns(problem);
    this.likelihood = new WindowLikelihood(parts, this.allReturns);
    const restriction = (this.restriction =
      restrictions &&
      new Restriction(
        restrictions,
        this.likelihood,
        (x) => this.reportedAt(x),
        (name, value) => (name === 'nu' && parts.criterion.inverted ? 1 / value : name === 'delta' ? value : 0),
      ));
    this.fused = FusedLikelihood.of(parts, this.likelihood);
    const whole = this.fused?.isWhole ? this.fused.forSecants() : this.likelihood;
    this.reduced = restriction?.of(whole, false) ?? whole;
    const kinked = parts.family.smooth && parts.criterion.smooth ? 0 : parts.mean.size;
    this.kinked = restriction?.free.filter((j) => j < kinked).length ?? kinked;
    const kinks = {
      kinked: this.kinked,
      isRough: kinked > 0 && !!parts.mean.coupled,
      isExtended: !!parts.mean.prepare,
    };
    this.secants = new SecantSearch(this.reduced, kinks, problem.maxIterations);
    const newton = this.newtonOf(kinked);
    const { maxIterations } = problem;
    this.search = new Search<Minimum>({
      starts: () => scope(() => this.starts()),
      descend: (start, known) => this.orElse(newton?.minimise(start, maxIterations, known), start),
      follow: (previous, move) =>
        this.orElse(newton?.follow(previous, maxIterations, move), previous.x, newton ? undefined : previous.curvature),
      scout: (minimum) => this.scout(minimum),
      beside: (minimum) => (newton ? this.otherMeans(minimum) : []),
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
    this.parts.mean.prepare?.(from, to, this.returns);
    this.parts.family.prepare?.(from, to);
    this.judged = undefined;
    this.fused?.prepare(this.returns);
    if (this.reduced.lower.length > 0) this.minimum = this.search.run(to - this.estimatedTo, to - from);
    else {
      this.minimum = { ...newPoint([]), converged: true, fall: 0 };
      this.reduced.evaluate(this.minimum, false);
    }
    this.estimatedTo = to;
    if (!Number.isFinite(this.minimum.value)) throw outOfRange();
    this.fitted = this.runAt(this.minimum.x);
    return this.minimum.converged;
  }

  process(): { mean: Arma; scale: S } {
    const { scale: unit } = this.problem;
    const { mean, scale } = this.fitted;
    return {
      mean: this.parts.mean.process(this.allParameters(), this.returns, mean.errors, unit),
      scale: scale.state(unit),
    };
  }

  /** At the last estimate, unless other parameters are given. */
  paths(x?: readonly number[]): Paths {
    const { scale: unit } = this.problem;
    const { mean, scale } = x ? this.likelihood.run(this.allParameters(x), false) : this.fitted;
    const paths: Paths = {
      sigma: vector.affine(scale.sigma(), unit),
      residuals: vector.quotient(mean.errors, scale.sigma()),
    };
    if (this.parts.mean.size > 0) paths.mean = vector.affine(vector.addScaled(this.returns, mean.errors, -1), unit);
    return paths;
  }

  law(): Law | undefined {
    return this.parts.criterion.law(this.likelihood.split(this.allParameters())[2]);
  }

  report(request: ReportRequest): VolatilityEstimates & LikelihoodFields {
    const { x, value } = this.minimum;
    const { likelihood, restriction } = this;
    const { r } = this.parts.criterion;
    const n = this.returns.length;
    const reported = this.reported();
    const all = this.allParameters();
    const onBound = namesOnBound(reported.names, all, likelihood);
    warnOnBound(
      onBound.filter((name) => this.restrictions?.fixed[name] === undefined),
      'the volatility',
      request.warnings,
    );
    const reduce = (matrix: Rows): Rows =>
      restriction ? sandwich(transpose(restriction.expand(x).jacobian), matrix) : matrix;
    const curvatures = (): Curvatures => {
      const exact = this.fused?.curvatures(all);
      return {
        hessian: () => (exact ? reduce(exact.hessian()) : this.secants.hessian(this.minimum, n)),
        outerProduct: () => reduce(exact?.outerProduct() ?? likelihood.outerProduct(newPoint(all))),
      };
    };
    const free = offBounds(x, this.reduced);
    const loss = value + ln(this.problem.scale);
    return {
      ...estimates(reported, request, 'the volatility', () =>
        likelihoodCovariance(request.inference, curvatures(), free, n),
      ),
      objective: r ? r * (loss - powerLogConstant(r)) : loss,
      ...informationCriteria(-n * loss, x.length, n),
    };
  }

  /** Around the last estimate, for a model that holds no parameter and whose quasi-likelihood, if any, is Gaussian. */
  protected surface(isQuasi: boolean): Surface {
    const squares = vector.power(this.residuals(), 2);
    const dispersion = isQuasi ? (vector.meanProduct(squares, squares) / vector.mean(squares) ** 2 - 1) / 2 : 1;
    const { likelihood, minimum } = this;
    return { likelihood, minimum, reportedAt: (x) => this.reportedAt(x), n: squares.length, dispersion };
  }

  protected residuals(): Vector {
    return vector.quotient(this.fitted.mean.errors, this.fitted.scale.sigma());
  }

  /** Those of the family, on the working scale. */
  protected scaleParameters(x = this.minimum.x): number[] {
    return this.likelihood.split(this.allParameters(x))[1];
  }

  /** See `Landscape`. */
  protected scout(minimum: Minimum): number[][] | undefined {
    const { fused, parts } = this;
    if (!fused?.isWhole || this.restriction || this.kinked > 1 || this.hasCusps(minimum)) return undefined;
    const place = parts.mean.size + parts.family.betas[0];
    return promisingStarts(fused.inKernel(), this.starts().slice(1), minimum, place, this.returns.length);
  }

  protected reported(): Reported {
    return this.restriction?.report(this.minimum.x) ?? this.reportedAt(this.minimum.x);
  }

  private hasCusps({ x }: Minimum): boolean {
    return this.kinked > 0 && (this.parts.family.hasCusps?.(this.scaleParameters(x)) ?? false);
  }

  /** A step weighs only the cusps within a standard error of the mean, and a deeper one may lie further off. */
  private otherMeans(minimum: Minimum): number[][] {
    if (!this.hasCusps(minimum)) return [];
    const { x } = minimum;
    const sigma = this.runAt(x).scale.sigma();
    const error = scope(() => {
      const precisions = vector.quotient(new Vector(sigma.length).fill(1), vector.power(sigma, 2));
      return 1 / Math.sqrt(precisions.length * vector.mean(precisions));
    });
    return MEAN_SHIFTS.map((shift) => x.with(0, x[0] + shift * error));
  }

  private runAt(x: readonly number[]): Run<S> {
    if (this.judged?.x !== x) this.judged = { x, run: this.likelihood.run(this.allParameters(x), false) };
    return this.judged.run;
  }

  private allParameters(x: readonly number[] = this.minimum.x): readonly number[] {
    return this.restriction?.expand(x).x ?? x;
  }

  private reportedAt(x: readonly number[]): Reported {
    const { mean, family, criterion } = this.parts;
    const { scale } = this.problem;
    const [ofMean, ofFamily, shape] = this.likelihood.split(x);
    return joined([mean.reported(ofMean, scale), family.reported(ofFamily, scale), criterion.reported(shape)]);
  }

  /** Newton's steps need a Hessian, and can cross the kinks only of a constant mean. */
  private newtonOf(kinked: number): Newton | undefined {
    const { fused, restriction, parts } = this;
    if (!fused || kinked > (restriction ? 0 : 1)) return undefined;
    if (fused.isWhole && !restriction) return new Newton(fused.inKernel());
    const objective = parts.family.steadied?.(fused) ?? fused;
    return new Newton(restriction?.of(objective, true) ?? objective);
  }

  /** What Newton's steps found, unless they did not converge and BFGS steps from the same start do better. */
  private orElse(found: Minimum | undefined, start: readonly number[], curvature?: Rows): Minimum {
    if (found?.converged) return found;
    const other = this.secants.minimise(start, this.returns.length, curvature);
    return found && !other.converged && found.value < other.value ? found : other;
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
    starts = [...starts, ...others.map((start) => [...starts[0].slice(0, mean.size), ...start])];
    const { restriction, restrictions } = this;
    if (!restriction || !restrictions) return starts;
    return starts.map((start) => {
      const x = restriction.reduce(start);
      if (mean.allows(this.allParameters(x))) return x;
      const lags = mean.admissible(restrictions.fixed).slice(0, 1 + mean.ar + mean.ma);
      return restriction.reduce(start.map((value, j) => (j > 0 ? (lags[j] ?? value) : value)));
    });
  }

  private doubtful(minimum: Minimum, alone: boolean): boolean {
    const { mean, family, criterion } = this.parts;
    const { r } = criterion;
    const n = this.returns.length;
    if (family.doubtful) return true;
    const betas = family.betas.map((j) => mean.size + j);
    const { restriction } = this;
    const free = restriction ? betas.map((j) => restriction.free.indexOf(j)) : betas;
    if (restriction) {
      const { x, jacobian } = restriction.expand(minimum.x);
      // A constant that is held ties the level to other parameters, and no start allows for that.
      if (alone && restriction.held.some((j) => jacobian[j].some(Boolean))) return true;
      const beta = sum(betas.map((j) => x[j]));
      if (free.includes(-1) && (n < SHORT_SERIES || !(beta > 0.6 && beta < 0.99))) return true;
    }
    if (betas.length > 0 && !free.includes(-1) && isDoubtful(minimum, free, n / (r ?? 2), n)) return true;
    if (!r) return false;
    const run = this.runAt(minimum.x);
    return isDominated(
      pow(
        scope(() => vector.largest(vector.quotient(run.mean.errors, run.scale.sigma()))),
        r,
      ),
      n,
      alone,
    );
  }
}
