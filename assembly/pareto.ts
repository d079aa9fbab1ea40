// The maximum-likelihood generalised Pareto distribution of the excesses x over a threshold. With m the mean of
// log(1 + ratio x), where ratio = shape / scale, the best shape is m held to its range, and the loss is then
//
//   log(shape / ratio) + (1 + 1 / shape) m
//
// It is minimised over u = log(1 + ratio max(x)), so that every u is admissible.

import { expLanes, logLanes } from './elementary';
import { at, both, first, set } from './lanes';
import { sumLogs } from './recursion';
import { gatherOuter, kthSmallest } from './select';
import { affine, largest } from './vector';

const GOLDEN = 0.3819660112501051;
/** Rounding hides any difference in the loss this close to its minimum. */
const RESOLUTION = 1e-7;
const MOST_STEPS = 200;

@unmanaged
class Excesses {
  values: usize = 0;
  count: i32 = 0;
  largest: f64 = 0;
  leastShape: f64 = 0;
  mostShape: f64 = 0;
  /** Those of the last loss. */
  shape: f64 = 0;
  scale: f64 = 0;

  lossAt(u: f64): f64 {
    const terms = at(this.values, this.count + 2);
    const ratio = (abs(u) < 1e-9 ? 1e-9 : first(expLanes(both(u))) - 1) / this.largest;
    affine(this.values, this.count, ratio, 1, terms);
    const meanLog = sumLogs(terms, this.count) / this.count;
    this.shape = min(this.mostShape, max(this.leastShape, meanLog));
    this.scale = this.shape / ratio;
    return first(logLanes(both(this.scale))) + (1 + 1 / this.shape) * meanLog;
  }
}

const excesses = changetype<Excesses>(memory.data(offsetof<Excesses>(), 8));

/** Brent's mix of parabolas and golden sections. It keeps the three lowest points, with their losses. */
function bestBetween(from: f64, to: f64): f64 {
  let best = from + GOLDEN * (to - from);
  let second = best;
  let third = best;
  let atBest = excesses.lossAt(best);
  let atSecond = atBest;
  let atThird = atBest;
  let move = 0.0;
  let earlierMove = 0.0;
  for (let step = 0; step < MOST_STEPS && max(best - from, to - best) > 2 * RESOLUTION; step++) {
    const a = (second - best) * (atThird - atBest);
    const b = (third - best) * (atSecond - atBest);
    const vertex = ((second - best) * a - (third - best) * b) / (2 * (a - b));
    const wider = best - from < to - best ? to - best : from - best;
    // A parabola is trusted while its steps keep shrinking.
    const isTrusted = abs(vertex) < abs(earlierMove) / 2 && best + vertex > from && best + vertex < to;
    earlierMove = isTrusted ? move : wider;
    move = isTrusted ? vertex : GOLDEN * wider;
    if (abs(move) < RESOLUTION) move = copysign(RESOLUTION, wider);

    const next = best + move;
    const atNext = excesses.lossAt(next);
    const isLower = atNext < atBest;
    if (move > 0 == isLower) from = isLower ? best : next;
    else to = isLower ? best : next;
    if (isLower || atNext <= atSecond || second == best) {
      third = second;
      atThird = atSecond;
      second = isLower ? best : next;
      atSecond = isLower ? atBest : atNext;
      best = isLower ? next : best;
      atBest = isLower ? atNext : atBest;
    } else if (atNext <= atThird || third == best || third == second) {
      third = next;
      atThird = atNext;
    }
  }
  return best;
}

/**
 * Fits the `count` of n values that lie furthest out on a side of 1 or -1, where count is below n / 2. `work` holds 2n.
 * out: the threshold, which is the next value; the shape; and the scale. False if nothing lies beyond the threshold.
 */
export function fitPareto(
  x: usize,
  n: i32,
  count: i32,
  side: f64,
  leastShape: f64,
  mostShape: f64,
  work: usize,
  out: usize,
): bool {
  const edge = kthSmallest(work, gatherOuter(x, n, -side, <f64>count / n, count + 1, work), count);
  affine(work, count, -1, edge, work);
  excesses.values = work;
  excesses.count = count;
  excesses.largest = largest(work, count);
  excesses.leastShape = leastShape;
  excesses.mostShape = mostShape;
  if (!(excesses.largest > 0)) return false;
  excesses.lossAt(bestBetween(-12, 20));
  set(out, 0, -side * edge);
  set(out, 1, excesses.shape);
  set(out, 2, excesses.scale);
  return true;
}
