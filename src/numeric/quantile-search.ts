// The global search of nonlinear quantile regression. A recursion's loss has its many minima mostly
// along its persistence, and is close to convex in the rest. So the search profiles the loss over a
// grid of persistences, then descends in full from the most promising points. Nothing is random.

import { scope } from '../kernel/memory.js';
import { Simplex } from '../kernel/simplex.js';
import { checkLoss } from '../kernel/vector.js';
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
const RADIUS = 3;
const ROUGH_STEPS = 5;
const COARSE = 1e-5;
const FINE = 1e-9;
/** A rough descent that ended this close above the best may yet overtake it. */
const MARGIN = 3e-4;
/** Paths this close, as a share of the loss, lead to one minimum. */
const SAME = 0.01;
/** The walk turns back where the summed loss is this many mean losses above its best. */
const HOPELESS = 40;

/** The mean absolute difference of two paths. */
function distance(curve: QuantileCurve, a: readonly number[], b: readonly number[]): number {
  return scope(() => {
    const [first, second] = [curve.at(a, false), curve.at(b, false)];
    return first && second ? 2 * checkLoss(first.quantiles, second.quantiles, 0.5) : Infinity;
  });
}

const byLoss = (a: Descent, b: Descent): number => a.loss - b.loss || 0;

/** Keeps a basis for each grid point, so that the same search on the next window starts warm. */
export class QuantileSearch {
  private readonly simplex: Simplex;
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

  run(curve: QuantileCurve, plan: SearchPlan): Descent {
    const { simplex } = this;
    const rough = (x: number[]): Descent =>
      descend(
        curve,
        simplex,
        { x, radius: RADIUS },
        { steps: Math.min(ROUGH_STEPS, this.maxIterations), tolerance: COARSE },
      );
    const found = plan.persistence.length > 0 ? [] : [rough(plan.start)];
    for (const { x, index } of plan.persistence.length > 0 ? this.profile(curve, plan) : []) {
      simplex.copy(this.gridBases[index]);
      found.push(rough(x));
    }
    found.sort(byLoss);
    for (const x of plan.alternatives?.(found[0].x) ?? []) found.push(rough(x));
    found.sort(byLoss);
    const contenders: Descent[] = [];
    for (const point of found) {
      const close = point.loss < found[0].loss * (1 + (point.converged ? 5 * COARSE : MARGIN));
      const fresh = (): boolean =>
        contenders.every(({ x }) => distance(curve, x, point.x) > (point.converged ? SAME / 10 : SAME) * point.loss);
      if (point === found[0] || (close && fresh())) contenders.push(point);
    }
    return contenders.map((from) => this.finish(curve, from)).sort(byLoss)[0];
  }

  /** Descends to the bottom from a point that is already near it. */
  finish(curve: QuantileCurve, from: Pick<Descent, 'x' | 'radius'>): Descent {
    return descend(curve, this.simplex, from, { steps: this.maxIterations, tolerance: FINE });
  }

  /** Walks the grid outwards from the start; gives the points to descend from. */
  private profile(
    curve: QuantileCurve,
    { start, persistence, grid, gridRadius, candidates }: SearchPlan,
  ): { x: number[]; index: number }[] {
    const total = persistence.reduce((sum, j) => sum + start[j], 0);
    const centre = Math.max(
      0,
      grid.findLastIndex((value) => value <= total),
    );
    const points: Descent[] = [];
    let least = Infinity;
    const visit = (index: number, neighbour: number): boolean => {
      const x = (points[neighbour]?.x ?? start).slice();
      for (const j of persistence) x[j] = grid[index] * (total > 0 ? start[j] / total : 1 / persistence.length);
      if (!this.gridBases[index].warm && index !== neighbour) this.gridBases[index].copy(this.gridBases[neighbour]);
      const steps = index === centre && gridRadius < Infinity ? 3 : 1;
      points[index] = descend(
        curve,
        this.gridBases[index],
        { x, radius: gridRadius },
        { steps, tolerance: COARSE, held: persistence },
      );
      least = Math.min(least, points[index].loss);
      return !(points[index].loss > least * (1 + HOPELESS / curve.y.length));
    };
    for (let index = centre; index < grid.length && visit(index, Math.max(centre, index - 1));) index++;
    for (let index = centre - 1; index >= 0 && visit(index, index + 1);) index--;

    // The lowest points, with a dip in the profile worth more than a slope.
    const ranked = points.flatMap(({ x, loss }, index) => {
      const dip = !(points[index - 1]?.loss < loss) && !(points[index + 1]?.loss < loss);
      return { x, index, excess: (loss - least) * (dip ? 0.25 : 1) };
    });
    return ranked.sort((a, b) => a.excess - b.excess || 0).slice(0, candidates);
  }
}

/** `count` persistences from `from` to `to`, evenly spaced in the logarithm of their distance from 1. */
export function persistenceGrid(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => 1 - (1 - from) * pow((1 - to) / (1 - from), i / (count - 1)));
}
