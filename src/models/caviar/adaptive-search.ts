// The adaptive form's loss is ragged, so a dense grid is narrowed twice around its lowest points. Its
// outline changes slowly, so between audits a rolling fit keeps to the stretch of the grid that was low.

import { adaptiveLosses } from '../../kernel/adaptive.js';
import { Simplex } from '../../kernel/simplex.js';
import { tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { descend, type Descent } from '../../numeric/quantile-descent.js';
import { FINE } from '../../numeric/quantile-search.js';
import { gapOf, isNearby } from '../../numeric/quantile-staleness.js';
import type { AdaptiveCurve } from './curves.js';

const POINTS = 400;
const RATIO = 1.012;
/** How many of the lowest points each narrowing keeps, and how many it tries around each. */
const KEPT = [12, 4];
const AROUND = 15;
const AUDIT_DAYS = 10;
/** The stretch holds the points within this gap of the kept ones, over the root of the hit rate, and then widens by a ratio. */
const REACH = 0.5;
const WIDENING = 1.1;

function lowestFirst(losses: readonly number[]): number[] {
  return [...losses.keys()].sort((a, b) => losses[a] - losses[b]);
}

export class AdaptiveSearch {
  private readonly simplex = new Simplex(1);
  private readonly maxIterations: number;
  private stretch = [0, Infinity];
  private first = NaN;
  private limit = NaN;
  private from = 0;
  private day = -Infinity;
  private auditDay = 0;

  constructor(maxIterations: number) {
    this.maxIterations = maxIterations;
  }

  /** `from` is the index in the whole series of the curve's first day. */
  run(curve: AdaptiveCurve, from: number): Descent {
    const { recursion, y } = curve;
    const [limit] = curve.upper;
    const day = from + y.length;
    const grid = tabulate(POINTS, (i) => limit / pow(RATIO, i));
    let candidates = grid.filter((b) => b >= this.stretch[0] && b <= this.stretch[1]);
    // The recursion forgets slowly, so another first value redraws the outline.
    const familiar =
      isNearby(this.day, day) && recursion.first === this.first && Math.abs(limit / this.limit - 1) < 0.05;
    if (!familiar || day - this.auditDay >= AUDIT_DAYS || candidates.length <= KEPT[0])
      [candidates, this.auditDay] = [grid, day];
    this.simplex.shift(from - this.from);
    [this.from, this.day, this.first, this.limit] = [from, day, recursion.first, limit];

    let losses = adaptiveLosses(recursion, candidates);
    const bar = losses[lowestFirst(losses)[KEPT[0] - 1]];
    const low = candidates.filter((_, i) => !(gapOf(losses[i], bar, y.length) > REACH / Math.sqrt(recursion.rate)));
    // The limit moves from day to day, and a stretch that touches it must move with it.
    this.stretch = [low[low.length - 1] / WIDENING, low[0] * WIDENING < limit ? low[0] * WIDENING : Infinity];

    let ratio = RATIO;
    for (const kept of KEPT) {
      const centres = lowestFirst(losses)
        .slice(0, kept)
        .map((i) => candidates[i]);
      ratio = pow(ratio, 1 / AROUND);
      candidates = centres.flatMap((b) => tabulate(AROUND, (i) => Math.min(limit, b * pow(ratio, i - (AROUND >> 1)))));
      losses = adaptiveLosses(recursion, candidates);
    }
    const start = { x: [candidates[lowestFirst(losses)[0]]], radius: 0.01 };
    return descend(curve, this.simplex, start, { steps: this.maxIterations, tolerance: FINE });
  }
}
