// The global search of nonlinear quantile regression. A recursion's loss has its many minima mostly
// along its persistence, and is close to convex in the rest. So the search profiles the loss over a
// grid of persistences, then descends in full from the most promising points. Nothing is random.

import { scope } from '../kernel/memory.js';
import { pathLoss } from '../kernel/quantile-paths.js';
import { Simplex } from '../kernel/simplex.js';
import { pow } from './math.js';
import { descend, type Descent, type QuantileCurve } from './quantile-descent.js';

export interface SearchPlan {
  start: number[];
  /** The parameters whose sum is the persistence; they keep their proportions along the grid. */
  persistence: readonly number[];
  /** Ascending. */
  grid: readonly number[];
  /** The trust region along the grid: infinite where the path is linear in the other parameters. */
  gridRadius: number;
  /** How many grid points to descend from. */
  candidates: number;
  /** Other starts worth a descent, given the best point so far. */
  alternatives?(best: readonly number[]): number[][];
}

/** A rough descent: its first trust region, its most steps, and its tolerance. */
export const RADIUS = 3;
const ROUGH_STEPS = 5;
export const COARSE = 1e-5;
export const FINE = 1e-9;
/** A rough descent that ended this close above the best may yet overtake it. */
const MARGIN = 3e-4;
/** Paths this close, as a share of the loss, lead to one minimum. */
export const SAME = 0.01;
/** The walk turns back where the summed loss is this many mean losses above its best. */
const HOPELESS = 40;

/** The mean absolute difference of two paths. */
export function distance(curve: QuantileCurve, a: readonly number[], b: readonly number[]): number {
  return scope(() => {
    const [first, second] = [curve.at(a, false), curve.at(b, false)];
    return first && second ? 2 * pathLoss(first.quantiles, second.quantiles, 0.5) : Infinity;
  });
}

/** Whether a rough descent may yet overtake the loss `least`. */
export function isClose({ loss, converged }: Descent, least: number): boolean {
  return loss < least * (1 + (converged ? 5 * COARSE : MARGIN));
}

const byLoss = (a: Descent, b: Descent): number => a.loss - b.loss || 0;

/** Keeps a basis for each grid point, so that the same search on the next window starts warm. */
export class QuantileSearch {
  /** The last fit at each grid point, with holes where the last walk did not reach. */
  profile: Descent[] = [];
  readonly simplex: Simplex;
  private readonly gridBases: Simplex[];
  private readonly maxIterations: number;

  constructor(size: number, gridLength: number, maxIterations: number) {
    this.simplex = new Simplex(size);
    this.gridBases = Array.from({ length: gridLength }, () => new Simplex(size));
    this.maxIterations = maxIterations;
  }

  /** Says that the next window lacks this one's first `rows` rows. */
  shift(rows: number): void {
    for (const simplex of [this.simplex, ...this.gridBases]) simplex.shift(rows);
  }

  /** The minima that it finds, the lowest first. Only those that might be the lowest are exact. */
  run(curve: QuantileCurve, plan: SearchPlan): Descent[] {
    const found =
      plan.persistence.length > 0
        ? this.walk(curve, plan).map((index) => this.roughFromGrid(curve, index))
        : [this.rough(curve, plan.start)];
    found.sort(byLoss);
    for (const x of plan.alternatives?.(found[0].x) ?? []) found.push(this.rough(curve, x));
    return this.settle(curve, found);
  }

  /** Likewise from some grid points, beside a minimum that is `known` already. */
  descendFrom(curve: QuantileCurve, indices: readonly number[], known: Descent): Descent[] {
    return this.settle(
      curve,
      indices.map((index) => this.roughFromGrid(curve, index)),
      known,
    );
  }

  /** Brings one point of the profile up to date. */
  refit(curve: QuantileCurve, plan: SearchPlan, index: number, x = this.profile[index].x, steps = 1): Descent {
    const limits = { steps, tolerance: COARSE, held: plan.persistence };
    return (this.profile[index] = descend(curve, this.gridBases[index], { x, radius: plan.gridRadius }, limits));
  }

  private rough(curve: QuantileCurve, x: number[]): Descent {
    const limits = { steps: Math.min(ROUGH_STEPS, this.maxIterations), tolerance: COARSE };
    return descend(curve, this.simplex, { x, radius: RADIUS }, limits);
  }

  private roughFromGrid(curve: QuantileCurve, index: number): Descent {
    this.simplex.copy(this.gridBases[index]);
    return this.rough(curve, this.profile[index].x);
  }

  /** Descends to the bottom from each distinct point that might be the lowest. */
  private settle(curve: QuantileCurve, found: Descent[], known?: Descent): Descent[] {
    const [lowest] = [...found.sort(byLoss), ...(known ? [known] : [])].sort(byLoss);
    const contenders = known ? [known] : [];
    const minima = found.map((point) => {
      const fresh = (): boolean =>
        contenders.every(({ x }) => distance(curve, x, point.x) > (point.converged ? SAME / 10 : SAME) * point.loss);
      if (point !== lowest && !(isClose(point, lowest.loss) && fresh())) return point;
      contenders.push(point);
      return descend(curve, this.simplex, point, { steps: this.maxIterations, tolerance: FINE });
    });
    return minima.sort(byLoss);
  }

  /** Walks the grid outwards from the start; gives the points to descend from. */
  private walk(curve: QuantileCurve, plan: SearchPlan): number[] {
    const { start, persistence, grid, gridRadius, candidates } = plan;
    const total = persistence.reduce((sum, j) => sum + start[j], 0);
    const centre = Math.max(
      0,
      grid.findLastIndex((value) => value <= total),
    );
    const points: Descent[] = (this.profile = []);
    let least = Infinity;
    const visit = (index: number, neighbour: number): boolean => {
      const x = (points[neighbour]?.x ?? start).slice();
      for (const j of persistence) x[j] = grid[index] * (total > 0 ? start[j] / total : 1 / persistence.length);
      if (!this.gridBases[index].warm && index !== neighbour) this.gridBases[index].copy(this.gridBases[neighbour]);
      const steps = index === centre && gridRadius < Infinity ? 3 : 1;
      least = Math.min(least, this.refit(curve, plan, index, x, steps).loss);
      return !(points[index].loss > least * (1 + HOPELESS / curve.y.length));
    };
    for (let index = centre; index < grid.length && visit(index, Math.max(centre, index - 1));) index++;
    for (let index = centre - 1; index >= 0 && visit(index, index + 1);) index--;

    // The lowest points, with a dip in the profile worth more than a slope.
    const ranked = points.flatMap(({ loss }, index) => {
      const dip = !(points[index - 1]?.loss < loss) && !(points[index + 1]?.loss < loss);
      return { index, excess: (loss - least) * (dip ? 0.25 : 1) };
    });
    return ranked
      .sort((a, b) => a.excess - b.excess || 0)
      .slice(0, candidates)
      .map(({ index }) => index);
  }
}

/** `count` persistences from `from` to `to`, evenly spaced in the logarithm of their distance from 1. */
export function persistenceGrid(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => 1 - (1 - from) * pow((1 - to) / (1 - from), i / (count - 1)));
}
