// Where a GARCH(1,1) likelihood may have rival minima, by its profile over beta.

import { Descent } from '../../kernel/descent.js';
import { scope, type Vector } from '../../kernel/memory.js';
import type { PowerRecursion } from '../../kernel/power-garch.js';
import * as vector from '../../kernel/vector.js';
import { filled } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';

// In log-likelihood: how closely each beta is fitted, and the rise within which a dip could hide between the betas.
const [ACCURACY, FLAT] = [0.5, 3];
/** The rise beyond which a dip cannot be the lowest. */
export const HOPELESS = 30;
/** On fewer days the alphas have rivals of their own, which a profile over beta misses. */
export const LONG_SERIES = 1500;

export interface ProfileProblem {
  recursion: PowerRecursion;
  /** |y|^r. */
  sizes: Vector;
  r: number;
  delta: number;
  /** Of omega and of one alpha or two; the last entry is beta's. */
  lower: readonly number[];
}

/** The profile's dips and low points other than the `known` minimum, the lowest first; undefined where it is no guide. */
export function rivalsByProfile(
  known: readonly number[],
  { recursion, sizes, r, delta, lower }: ProfileProblem,
): number[][] | undefined {
  const n = sizes.length;
  if (n < LONG_SERIES) return undefined;
  const bounds = { lower: lower.slice(0, -1), upper: filled(lower.length - 1, Infinity) };
  const level = pow(vector.mean(sizes), delta / r);
  const { samples, place } = scope(() =>
    recursion.profile(new Descent(bounds, (r * ACCURACY) / n), sizes, r / delta, known, level),
  );
  const least = Math.min(...samples.map(([value]) => value));
  if (!Number.isFinite(least)) return undefined;
  const rises = samples.map(([value]) => (n * (value - least)) / r);
  const promising = (i: number): boolean =>
    rises[i] < (rises[i - 1] < rises[i] || rises[i + 1] < rises[i] ? FLAT : HOPELESS);
  const places = [...rises.keys()].filter((i) => i !== place && promising(i));
  return places.sort((a, b) => rises[a] - rises[b]).map((i) => samples[i].slice(1));
}
