// Wald intervals, and the walk that finds the ends of an interval by inverting a test.

import type { Estimates, Interval, Intervals } from '../contract/results.js';
import { normalQuantile } from '../numeric/distributions.js';
import { dictionary, finite, list, nullable, type Schema } from '../schema.js';

/** What the parameters of several models can be, by the stem of their names. */
export function usualBounds(name: string): Interval {
  const stem = name.replace(/(Plus|Minus)?\d*I*$/, '');
  if (stem === 'beta' && !name.startsWith('beta0')) return [0, 1];
  return [['omega', 'alpha', 'beta', 'gamma', 'delta', 'nu', 'skew', 'scale'].includes(stem) ? 0 : null, null];
}

/** Whether a parameter's bounds leave it one value. */
export const isHeld = (bounds?: Interval): boolean => typeof bounds?.[0] === 'number' && bounds[0] === bounds[1];

export function criticalValue(confidence: number): number {
  return -normalQuantile((1 - confidence) / 2);
}

/** A parameter without a standard error gets all that its bounds allow. */
export function waldIntervals(
  { params, stdErrors }: Estimates,
  confidence: number,
  bounds: (name: string) => Interval,
): Intervals {
  const intervals: Intervals = {};
  for (const [name, value] of Object.entries(params)) {
    const [lower, upper] = bounds(name);
    const half = criticalValue(confidence) * (stdErrors?.[name] ?? NaN);
    intervals[name] =
      half > 0
        ? [Math.max(lower ?? -Infinity, value - half), Math.min(upper ?? Infinity, value + half)]
        : [lower, upper];
  }
  return intervals;
}

/** One side of an interval. */
export interface Walk {
  /** An accepted value, and the root of its statistic. */
  from: number;
  root: number;
  /** The first step, signed. */
  step: number;
  /** The furthest value on that side, which may be infinite. */
  limit: number;
  critical: number;
  /** The root of the chi-square statistic of a value. */
  rootAt(value: number): number;
}

const [GROWTH, MOST_STEPS, REFINEMENTS] = [1.6, 12, 2];

/** Walks out in growing steps until a value is rejected, then interpolates. Gives the limit if none is. */
export function endOfInterval({ from, root, step, limit, critical, rootAt }: Walk): number {
  let inside = { value: from, root };
  let outside: typeof inside | undefined;
  const visit = (value: number): void => {
    const point = { value, root: rootAt(value) };
    if (point.root <= critical) inside = point;
    else outside = point;
  };
  for (let k = 0, reach = step; k < MOST_STEPS && !outside && inside.value !== limit; k++, reach *= GROWTH)
    visit(step > 0 ? Math.min(limit, from + reach) : Math.max(limit, from + reach));
  const between = (beyond: typeof inside): number => {
    // A wall of inadmissible or absurd values says nothing of the slope.
    const share = (critical - inside.root) / (Math.min(beyond.root, 4 * critical) - inside.root);
    return inside.value + (share >= 0 ? share : 0.5) * (beyond.value - inside.value);
  };
  for (let k = 0; k < REFINEMENTS && outside; k++) visit(between(outside));
  return outside ? between(outside) : limit;
}

/** Infinite ends become open ones. */
export function intervalOf(ends: readonly number[]): Interval {
  const [lower, upper] = [Math.min(...ends), Math.max(...ends)];
  return [Number.isFinite(lower) ? lower + 0 : null, Number.isFinite(upper) ? upper + 0 : null];
}

export const intervalsSchema = dictionary(list(nullable(finite), 2, 2)) as Schema<Intervals>;
