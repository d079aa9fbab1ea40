// Nonlinear quantile regression on one window after another. It follows the last minimum down, and keeps
// watch on the rival minima and on the grid of persistences. The full search audits it: at once if
// something overtakes it or it jumps, and otherwise at intervals that grow while the two agree.
//
// An audit has the last word, even against a lower loss. Minima that only a long chase reaches are
// overfitted: they forecast worse, and would make a fit depend on where its backtest began.

import { Simplex } from '../kernel/simplex.js';
import { sum, tabulate } from './linear.js';
import { descend, type Descent, lossAt, type QuantileCurve } from './quantile-descent.js';
import { COARSE, distance, FINE, isClose, QuantileSearch, RADIUS, SAME, type SearchPlan } from './quantile-search.js';
import { gapOf, isNearby } from './quantile-staleness.js';

/** Losses this close, as a share, agree. */
const AGREEMENT = 1e-4;
/** A minimum takes over only if it is lower by this share, so that rounding decides nothing. */
const LEAD = 1e-8;
/** A path that moves by this many mean losses has jumped. */
const JUMP = 4;

const MAX_RIVALS = 3;
const RIVAL_STEPS = 2;
/** Gaps: beyond which a rival is forgotten, and within which it is followed every day. */
const FORGOTTEN = 20;
const CONTENDING = 1.5;
/** Gaps within which a grid point is descended from: a dip with no known minimum, and any other. */
const NEW_DIP = 2;
const SLOPE = 0.04;

/** What a quiet day counts for, beside the distance that the leading path moves. */
const QUIET_DAY = 0.01;
/** How much of a gap such a distance may close: by refitting the point, and by the change of days. */
const BY_REFIT = 3;
const BY_DAYS = 30;

/** The gap of a point that is not refitted every day. Its loss alone is cheap, and is looked at more often. */
class Watch {
  gap: number;
  /** How much a refit might gain. */
  private drift = 0;
  /** How much the gap might have changed since the last look. */
  private unseen = 0;

  constructor(gap: number) {
    this.gap = gap;
  }

  /** Whether a refit might bring the gap down to `bar`. */
  isDue(days: number, moved: number, bar: number, look: () => number): boolean {
    this.unseen += BY_DAYS * (QUIET_DAY * days + moved);
    this.drift += QUIET_DAY * days + BY_REFIT * moved;
    if (this.gap > bar + this.drift + this.unseen) return false;
    const gap = look();
    this.drift += Math.abs(gap - this.gap);
    this.gap = gap;
    this.unseen = 0;
    return !(gap > bar + this.drift);
  }
}

interface Rival {
  x: number[];
  simplex: Simplex;
  watch: Watch;
}

/** One window, with the last minimum followed down on it. */
interface Today {
  curve: QuantileCurve;
  leader: Descent;
  /** Since the last window: the days, and the distance that the leading path moved, in mean losses. */
  days: number;
  moved: number;
}

export class QuantileFollower {
  private readonly search: QuantileSearch;
  private readonly simplex: Simplex;
  private readonly rivalBases: Simplex[];
  private readonly maxIterations: number;
  private readonly longestInterval: number;
  private last: { x: number[]; plan: SearchPlan } | undefined;
  private rivals: Rival[] = [];
  /** For the grid points that the last audit reached. */
  private watches: Watch[] = [];
  private from = 0;
  private day = -Infinity;
  private auditDay = 0;
  private interval = 1;

  /** `longestInterval` is the most days between audits; with 1 every window is searched in full. */
  constructor(size: number, gridLength: number, maxIterations: number, longestInterval: number) {
    this.longestInterval = longestInterval;
    this.search = new QuantileSearch(size, gridLength, maxIterations);
    this.simplex = new Simplex(size);
    this.rivalBases = tabulate(MAX_RIVALS, () => new Simplex(size));
    this.maxIterations = maxIterations;
  }

  /** `from` is the index in the whole series of the curve's first day. Only an audit calls `plan`. */
  run(curve: QuantileCurve, from: number, plan: () => SearchPlan): Descent {
    const day = from + curve.y.length;
    const last = this.longestInterval > 1 && isNearby(this.day, day) ? this.last : undefined;
    const days = day - this.day;
    for (const each of [this.search, this.simplex, ...this.rivalBases]) each.shift(from - this.from);
    [this.from, this.day, this.last] = [from, day, undefined];
    if (!last) return this.audit(curve, plan(), Infinity);

    const leader = this.finish(curve, this.simplex, last.x);
    const today = { curve, leader, days, moved: distance(curve, last.x, leader.x) / leader.loss };
    if (!(leader.converged && today.moved < JUMP) || day - this.auditDay >= this.interval)
      return this.audit(curve, plan(), leader.loss);
    const rivalLoss = this.followRivals(today);
    if (rivalLoss < leader.loss * (1 - LEAD)) return this.audit(curve, plan(), rivalLoss);

    const probes = this.probe(today, last.plan);
    const best = probes.length > 0 && probes[0].loss < leader.loss * (1 - LEAD) ? probes[0] : leader;
    if (!best.converged || best.loss < leader.loss * (1 - AGREEMENT)) return this.audit(curve, plan(), best.loss);
    this.enlist(curve, best, best === leader ? probes : [leader, ...probes]);
    this.last = { x: best.x, plan: last.plan };
    return best;
  }

  /** Has the next window searched in full. */
  requestAudit(): void {
    this.auditDay = -Infinity;
  }

  private audit(curve: QuantileCurve, plan: SearchPlan, followedLoss: number): Descent {
    const [best, ...others] = this.search.run(curve, plan);
    const agrees = Math.abs(followedLoss / best.loss - 1) < AGREEMENT;
    this.interval = agrees ? Math.min(this.longestInterval, 2 * this.interval) : 1;
    this.auditDay = this.day;
    this.watches = this.search.profile.map(({ loss }) => new Watch(gapOf(loss, best.loss, curve.y.length)));
    this.rivals = [];
    this.enlist(curve, best, others);
    this.simplex.copy(this.search.simplex);
    if (Number.isFinite(best.loss)) this.last = { x: best.x, plan };
    return best;
  }

  private finish(curve: QuantileCurve, simplex: Simplex, x: number[]): Descent {
    return descend(curve, simplex, { x, radius: RADIUS }, { steps: this.maxIterations, tolerance: FINE });
  }

  private isDue({ curve, leader, days, moved }: Today, watch: Watch, x: readonly number[], bar: number): boolean {
    return watch.isDue(days, moved, bar, () => gapOf(lossAt(curve, x), leader.loss, curve.y.length));
  }

  /** Refits those that may have caught up, and gives their lowest loss. */
  private followRivals(today: Today): number {
    const { curve, leader } = today;
    let least = Infinity;
    this.rivals = this.rivals.flatMap((rival) => {
      const { x, simplex, watch } = rival;
      if (!this.isDue(today, watch, x, CONTENDING)) return rival;
      let point = descend(curve, simplex, { x, radius: RADIUS }, { steps: RIVAL_STEPS, tolerance: COARSE });
      const merged = distance(curve, point.x, leader.x) < SAME * leader.loss;
      if (merged && point.loss > leader.loss * (1 - LEAD)) return [];
      if (isClose(point, leader.loss)) point = this.finish(curve, simplex, point.x);
      least = Math.min(least, point.loss);
      const gap = gapOf(point.loss, leader.loss, curve.y.length);
      return gap < FORGOTTEN ? { x: point.x, simplex, watch: new Watch(gap) } : [];
    });
    return least;
  }

  /** Refits the grid points that may have caught up, and descends from the promising ones. The lowest comes first. */
  private probe(today: Today, plan: SearchPlan): Descent[] {
    const { curve, leader } = today;
    const { search, watches } = this;
    const refitted: number[] = [];
    watches.forEach((watch, index) => {
      if (!this.isDue(today, watch, search.profile[index].x, 0)) return;
      watches[index] = new Watch(gapOf(search.refit(curve, plan, index).loss, leader.loss, curve.y.length));
      refitted.push(index);
    });
    const promising = refitted.filter((index) => {
      const { gap } = watches[index];
      const dip = !(watches[index - 1]?.gap < gap) && !(watches[index + 1]?.gap < gap);
      const known = [leader, ...this.rivals].some(({ x }) => {
        const persistence = sum(plan.persistence.map((j) => x[j]));
        return !(persistence < plan.grid[index - 1]) && !(persistence > plan.grid[index + 1]);
      });
      return gap < (dip && !known ? NEW_DIP : SLOPE);
    });
    return search.descendFrom(curve, promising, leader);
  }

  /** Adds new minima to the rivals, in place of the highest if there is no room. */
  private enlist(curve: QuantileCurve, best: Descent, minima: readonly Descent[]): void {
    for (const { x, loss } of minima) {
      const gap = gapOf(loss, best.loss, curve.y.length);
      const isKnown = (other: { x: number[] }): boolean => !(distance(curve, other.x, x) > SAME * loss);
      if (!(gap < FORGOTTEN) || isKnown(best) || this.rivals.some(isKnown)) continue;
      this.rivals.sort((a, b) => a.watch.gap - b.watch.gap || 0);
      if (this.rivals[MAX_RIVALS - 1]?.watch.gap > gap) this.rivals.pop();
      const simplex = this.rivalBases.find((basis) => this.rivals.every((rival) => rival.simplex !== basis));
      if (!simplex) continue;
      simplex.copy(this.search.simplex);
      this.rivals.push({ x, simplex, watch: new Watch(gap) });
    }
  }
}
