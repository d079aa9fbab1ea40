// The quasi-likelihood ratio of restrictions on alpha and beta, and the intervals that invert it.
//
//   T = 2 (L_restricted - L) / c,   c = var(|eta|^r), or 2 var(log |eta|) for r = 0
//
// L is the summed criterion. An estimated first variance is estimated again under the restriction.

import type { Intervals, Params } from '../../contract/results.js';
import { criticalValue, endOfInterval, intervalOf } from '../../estimation/intervals.js';
import { Vector } from '../../kernel/memory.js';
import { apply, dot, invert, type Rows, sandwich } from '../../numeric/linear.js';
import { newPoint, Newton, type Point } from '../../numeric/newton.js';
import { Criterion } from './criterion.js';
import type { ZeroDriftModel } from './model.js';
import { centredSizes } from './moments.js';

/** The values of (alpha, beta) that are `origin + s direction`, for s in `range`. */
export interface Segment {
  origin: number[];
  direction: number[];
  range: [number, number];
}

const MOST_ITERATIONS = 100;
/** Beyond this statistic the quadratic model that chose the start is not trusted. */
const FAR = 10;

export function onlyPoint(origin: number[]): Segment {
  return { origin, direction: [0, 0], range: [0, 0] };
}

/** Where a alpha + b beta has this value and neither is negative. Its range may be empty. */
export function segmentWhere([a, b]: readonly number[], value: number): Segment {
  // The coordinate with the smaller weight is s itself.
  const [own, other] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
  const [offset, slope] = [value / other, -own / other];
  const edge = slope === 0 ? (offset < 0 ? -Infinity : Infinity) : -offset / slope;
  const ordered = (pair: number[]): number[] => (Math.abs(a) < Math.abs(b) ? pair : pair.reverse());
  return {
    origin: ordered([0, offset]),
    direction: ordered([1, slope]),
    range: slope > 0 ? [Math.max(0, edge), Infinity] : [0, edge],
  };
}

/**
 * The fitted returns in units of the first sigma. The ratio does not depend on units, so the residuals,
 * which every saved or updated fit keeps, are all that it needs.
 */
function returnsBehind(residuals: Float64Array, { start, archOnly }: ZeroDriftModel, [alpha, beta]: number[]): Vector {
  const lead = start === 'first' ? 1 : 0;
  const returns = new Vector(lead + residuals.length);
  if (lead) returns.set(0, 1 / Math.sqrt(alpha));
  for (let t = 0, h = 1; t < residuals.length; t++) {
    returns.set(lead + t, Math.sqrt(h) * residuals[t]);
    if (!archOnly || residuals[t] !== 0) h *= beta + alpha * residuals[t] ** 2;
  }
  return returns;
}

/** It lives in the current scope. */
export class Ratio {
  private readonly archOnly: boolean;
  private readonly criterion: Criterion;
  private readonly best: Point;
  /** Turns a rise in the mean criterion into the statistic. */
  private readonly weight: number;

  constructor(model: ZeroDriftModel, { alpha, beta = 0 }: Params, residuals: Float64Array) {
    const returns = returnsBehind(residuals, model, [alpha, beta]);
    this.archOnly = model.archOnly;
    this.criterion = new Criterion(model, returns);
    this.criterion.setWindow(0, returns.length);
    this.best = newPoint([alpha, beta, 0]);
    this.criterion.evaluate(this.best, false);
    const { variance } = centredSizes(Vector.from(residuals), model.r);
    this.weight = ((model.r > 0 ? 2 : 1) * residuals.length) / variance;
  }

  /** Infinite if no point of the segment gives the returns a likelihood. */
  statistic({ origin, direction, range }: Segment): number {
    const { criterion, best } = this;
    // The restricted coordinates are s and log h_1.
    const basis: Rows = [
      [...direction, 0],
      [0, 0, 1],
    ];
    const whole = newPoint(best.x);
    const newton = new Newton({
      lower: [range[0], criterion.lower[2]],
      upper: [range[1], criterion.upper[2]],
      evaluate(point, exact) {
        const [s, first] = point.x;
        whole.x = [...origin.map((value, j) => Math.max(0, value + s * direction[j])), first];
        criterion.evaluate(whole, exact);
        point.value = whole.value;
        point.gradient = apply(basis, whole.gradient);
        point.curvature = sandwich(basis, whole.curvature);
      },
    });
    const riseFrom = (start: number[]): { rise: number; converged: boolean } => {
      const { value, converged } = newton.minimise(start, MOST_ITERATIONS);
      return { rise: Number.isFinite(value) ? this.weight * Math.max(0, value - best.value) : Infinity, converged };
    };

    const gap = [best.x[0] - origin[0], best.x[1] - origin[1], 0];
    const nearest = dot(direction, gap) / (dot(direction, direction) || 1);
    const pull = apply(best.curvature, basis[0]);
    const bend = dot(pull, basis[0]);
    const { rise, converged } = riseFrom([bend > 0 ? dot(pull, gap) / bend : nearest, 0]);
    if (converged && rise < FAR) return rise;
    const inside = Number.isFinite(range[1]) ? (range[0] + range[1]) / 2 : range[0] + 1;
    return Math.min(rise, riseFrom([nearest, 0]).rise, riseFrom([inside, 0]).rise);
  }

  intervals(confidence: number): Intervals {
    const { archOnly, best } = this;
    const critical = criticalValue(confidence);
    const names = archOnly ? ['alpha'] : ['alpha', 'beta'];
    const inverse = invert(names.map((_, j) => best.curvature[j].slice(0, names.length)));
    const intervals: Intervals = {};
    names.forEach((name, j) => {
      const from = best.x[j];
      const spread = Math.sqrt((2 * (inverse?.[j][j] ?? NaN)) / this.weight);
      const step = spread > 0 && spread < Infinity ? critical * spread : 0.01;
      const rootAt = (value: number): number =>
        Math.sqrt(this.statistic(archOnly ? onlyPoint([value, 0]) : segmentWhere([1 - j, j], value)));
      intervals[name] = intervalOf([
        endOfInterval({ from, root: 0, step: -step, limit: 0, critical, rootAt }),
        endOfInterval({ from, root: 0, step, limit: Infinity, critical, rootAt }),
      ]);
    });
    return intervals;
  }
}
