import { kernel, scope, Vector } from './memory.js';

/** Everything in the adaptive CAViaR recursion but its coefficient; see assembly/adaptive.ts. */
export interface Adaptive {
  losses: Vector;
  first: number;
  steepness: number;
  rate: number;
}

/** V for each day and the day after, and each day's smoothed hit. */
export function adaptivePath(
  { losses, first, steepness, rate }: Adaptive,
  b: number,
): { values: Vector; hits: Vector } {
  const [values, hits] = [new Vector(losses.length + 1), new Vector(losses.length)];
  values.set(0, first);
  kernel.adaptivePath(losses.pointer, losses.length, b, steepness, rate, values.pointer, hits.pointer);
  return { values, hits };
}

/** The mean check loss at each candidate coefficient. */
export function adaptiveLosses({ losses, first, steepness, rate }: Adaptive, candidates: readonly number[]): number[] {
  return scope(() => {
    const count = candidates.length;
    const [values, out] = [new Vector(count + 1).fill(first), new Vector(count + 1).fill(0)];
    kernel.adaptiveLosses(
      losses.pointer,
      losses.length,
      Vector.from([...candidates, 0]).pointer,
      count,
      steepness,
      rate,
      values.pointer,
      out.pointer,
    );
    return out
      .slice(0, count)
      .toArray()
      .map((sum) => sum / losses.length);
  });
}
