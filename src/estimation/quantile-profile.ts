// Intervals for a nonlinear quantile regression by its profile loss. Wald's fail because the loss is a curved
// valley. With L the summed loss, a the gradient of a parameter, and H and V as in ./quantile-inference.ts,
//
//   T(v) = 2 (min L with the parameter at v - min L) / lambda,   lambda = tau (1 - tau) a'H^-1 V H^-1 a / a'H^-1 a
//
// is chi-square with one degree of freedom at the true v.

import type { Intervals } from '../contract/results.js';
import { scope, Vector } from '../kernel/memory.js';
import type { QuantilePath } from '../kernel/quantile-paths.js';
import { Simplex } from '../kernel/simplex.js';
import * as vector from '../kernel/vector.js';
import { apply, dot, independentColumns, invertBlock, sum } from '../numeric/linear.js';
import { clamp } from '../numeric/newton.js';
import { descend, lossAt, type QuantileCurve } from '../numeric/quantile-descent.js';
import { outOfRange } from './estimates.js';
import { criticalValue, endOfInterval, intervalOf } from './intervals.js';
import { quantileCovariance, scaledDensities } from './quantile-inference.js';

/** Fixes one of the curve's coordinates as a function of the others. */
export interface Tie {
  index: number;
  /** That coordinate, and its derivatives by the others; by default 0. */
  at(x: readonly number[]): { value: number; slopes?: readonly number[] };
}

/** A parameter that is a function of the curve's coordinates, on the scale on which it is walked. */
export interface Profiled {
  valueAt(x: readonly number[]): number;
  gradientAt(x: readonly number[]): number[];
  lower: number;
  upper: number;
  /** Ways to give it a value. The fit goes on with the one that costs least at the start. */
  ties(value: number): Tie[];
  /** A value, or a limit, in the caller's terms. */
  report(value: number): number;
}

/** A parameter that is `factor` times one of the curve's coordinates. */
export function coordinate(curve: QuantileCurve, index: number, factor = 1): Profiled {
  return {
    valueAt: (x) => x[index],
    gradientAt: (x) => x.map((_, j) => Number(j === index)),
    lower: curve.lower[index],
    upper: curve.upper[index],
    ties: (value) => [{ index, at: () => ({ value }) }],
    report: (value) => factor * value,
  };
}

/** A parameter that is `factor` times a coordinate times 1 less the sum of the `betas`. */
export function timesSlack(curve: QuantileCurve, index: number, betas: readonly number[], factor = 1): Profiled {
  const slack = (x: readonly number[]): number => 1 - sum(betas.map((j) => x[j]));
  return {
    valueAt: (x) => x[index] * slack(x),
    gradientAt: (x) => x.map((_, j) => (j === index ? slack(x) : betas.includes(j) ? -x[index] : 0)),
    lower: curve.lower[index] >= 0 ? 0 : -Infinity,
    upper: Infinity,
    ties: (value) => [
      {
        index,
        at: (x) => ({
          value: value / slack(x),
          slopes: x.map((_, j) => (betas.includes(j) ? value / slack(x) ** 2 : 0)),
        }),
      },
    ],
    report: (value) => factor * value,
  };
}

class TiedCurve implements QuantileCurve {
  readonly y: Vector;
  readonly tau: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  private readonly curve: QuantileCurve;
  private readonly tie: Tie;

  /** The tied coordinate is ignored, and stays at 0. */
  constructor(curve: QuantileCurve, tie: Tie) {
    this.curve = curve;
    this.tie = tie;
    this.y = curve.y;
    this.tau = curve.tau;
    this.lower = curve.lower.with(tie.index, 0);
    this.upper = curve.upper.with(tie.index, 0);
  }

  whole(x: readonly number[]): number[] {
    return clamp(x.with(this.tie.index, this.tie.at(x).value), this.curve);
  }

  at(x: readonly number[], differentiate: boolean): QuantilePath | undefined {
    const path = this.curve.at(this.whole(x), differentiate);
    if (!path || !differentiate) return path;
    const { gradient } = path;
    const tied = gradient.column(this.tie.index);
    this.tie.at(x).slopes?.forEach((slope, j) => {
      if (slope !== 0) vector.addScaled(gradient.column(j), tied, slope, gradient.column(j));
    });
    return path;
  }
}

export interface ProfileRequest {
  curve: QuantileCurve;
  /** The estimate. */
  x: readonly number[];
  /** To which each day's spread about its quantile is proportional. */
  scale: Vector;
  confidence: number;
  /** A point from elsewhere, such as another estimator's, for a loss with several valleys. */
  pilot?: readonly number[];
}

/** A restricted fit's first trust region and its most steps; and what it may leave of T. */
const [RADIUS, STEPS, ACCURACY] = [3, 15, 0.01];
const FIRST_STEP = 1.5;

/** The statistic of the restrictions on one parameter. */
class Profile {
  /** The restricted fit at the last value that was accepted. */
  accepted: readonly number[];
  private readonly request: ProfileRequest;
  private readonly parameter: Profiled;
  private readonly lambda: number;
  private readonly least: number;
  private readonly simplex: Simplex;

  constructor(request: ProfileRequest, parameter: Profiled, lambda: number) {
    this.request = request;
    this.parameter = parameter;
    this.lambda = lambda;
    this.accepted = request.x;
    this.least = lossAt(request.curve, request.x);
    this.simplex = new Simplex(request.x.length);
  }

  readonly rootAt = (value: number): number => {
    const { pilot, confidence } = this.request;
    const critical = criticalValue(confidence);
    let best = this.restrict(value, this.accepted);
    if (best.root > critical && pilot && pilot !== this.accepted) {
      const other = this.restrict(value, pilot);
      if (other.root < best.root) best = other;
    }
    if (best.root <= critical) this.accepted = best.x;
    return best.root;
  };

  private restrict(value: number, from: readonly number[]): { x: number[]; root: number } {
    const { curve } = this.request;
    const weight = (2 * curve.y.length) / this.lambda;
    const starts = this.parameter
      .ties(value)
      .map((tie) => ({ tied: new TiedCurve(curve, tie), x: from.with(tie.index, 0) }));
    const losses = starts.map(({ tied, x }) => (starts.length > 1 ? lossAt(tied, x) : 0));
    const { tied, x } = starts[losses.indexOf(Math.min(...losses))];
    const descent = descend(
      tied,
      this.simplex,
      { x, radius: RADIUS },
      { steps: STEPS, tolerance: ACCURACY / (weight * this.least) },
    );
    return { x: tied.whole(descent.x), root: Math.sqrt(Math.max(0, weight * (descent.loss - this.least))) };
  }
}

/** An interval for each parameter. One that the data say nothing of gets all that its limits allow. */
export function profileIntervals(request: ProfileRequest, parameters: Record<string, Profiled>): Intervals {
  const { curve, x, scale, confidence, pilot } = request;
  const { y, tau } = curve;
  const path = curve.at(x, true);
  if (!path) throw outOfRange();
  const densities = scaledDensities(vector.addScaled(y, path.quantiles, -1), scale, tau, x.length);
  const bread = densities && vector.crossMoments(path.gradient, path.gradient, densities);
  const inverse = bread && invertBlock(bread, independentColumns(bread));
  const covariance = quantileCovariance(path.gradient, inverse, tau);
  const critical = criticalValue(confidence);

  const endsOf = (parameter: Profiled): number[] => {
    const { lower, upper } = parameter;
    const a = parameter.gradientAt(x);
    const variance = covariance ? dot(a, apply(covariance, a)) : NaN;
    if (!inverse || !(variance > 0)) return [lower, upper];
    const profile = new Profile(request, parameter, (y.length * variance) / dot(a, apply(inverse, a)));
    const step = Math.min(FIRST_STEP * Math.sqrt(variance), (upper - lower) / 4);
    const walk = (side: number, from: number, root: number): number =>
      endOfInterval({
        from,
        root,
        step: side * step,
        limit: side > 0 ? upper : lower,
        critical,
        rootAt: profile.rootAt,
      });
    const ends = [-1, 1].map((side) => {
      profile.accepted = x;
      return walk(side, parameter.valueAt(x), 0);
    });
    const other = pilot ? parameter.valueAt(pilot) : NaN;
    if (!pilot || !(other < ends[0] || other > ends[1])) return ends;
    profile.accepted = pilot;
    const root = profile.rootAt(other);
    return root <= critical ? [...ends, walk(other < ends[0] ? -1 : 1, other, root)] : ends;
  };
  return Object.fromEntries(
    Object.entries(parameters).map(([name, parameter]) => [
      name,
      intervalOf(scope(() => endsOf(parameter)).map(parameter.report)),
    ]),
  );
}
