// When a rolling quantile fit must look again at a point that was not the best. A point's gap is how far
// its summed loss lies above the best, in mean losses, and so depends on neither units nor the window's length.

/** A window that ends more than this many days after the last one is searched in full. */
const FAR = 10;

/** Whether what was learnt on the window that ended on day `last` is a guide to the one that ends on `day`. */
export function isNearby(last: number, day: number): boolean {
  return day > last && day <= last + FAR;
}

export function gapOf(loss: number, best: number, n: number): number {
  return n * (loss / best - 1);
}

/** The days that enter and leave move a gap at random, so it wanders with the root of their number. */
export function isInReach(gap: number, dailyDrift: number, days: number): boolean {
  return !(gap > dailyDrift * Math.sqrt(days));
}
