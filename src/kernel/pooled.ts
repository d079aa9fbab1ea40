import { kernel, scope, Vector } from './memory.js';

/** As in assembly/pooled-features.ts. */
export const MEMORY = 256;
export const CLOSE_FEATURES = 18;
export const FEATURES = 26;
/** As in assembly/pooled-ranges.ts. */
export const RECENT = 20;
/** As in assembly/pooled-sums.ts. */
const SUMS_WORK = 22 * (512 + MEMORY);

export const networkSize = (hidden: number, features: number): number => (2 + hidden) * features + 2 * hidden;

/** Days in the arena. No scale is below `floor`. */
export interface Days {
  returns: Vector;
  ranges: Vector | undefined;
  floor: number;
}

export function daysBetween({ returns, ranges, floor }: Days, from: number, to: number): Days {
  return { returns: returns.slice(from, to), ranges: ranges?.slice(from, to), floor };
}

/** Caps, in place, the ranges from day `from` on that are far larger than their returns and than the ranges before them. */
export function capRanges(returns: Vector, ranges: Vector, from = 0): Vector {
  kernel.capRanges(returns.pointer, ranges.pointer, from, returns.length);
  return ranges;
}

export interface Scales {
  lower: Vector;
  upper: Vector;
  /** The slowest mean of the sizes. */
  slow: Vector;
  /** 1 where ranges were used. */
  ranged: Vector;
}

export const newScales = (length: number): Scales => ({
  lower: new Vector(length),
  upper: new Vector(length),
  slow: new Vector(length),
  ranged: new Vector(length),
});

export function scalesBetween({ lower, upper, slow, ranged }: Scales, from: number, to: number): Scales {
  return {
    lower: lower.slice(from, to),
    upper: upper.slice(from, to),
    slow: slow.slice(from, to),
    ranged: ranged.slice(from, to),
  };
}

export const isPairOfNetworks = (length: number): boolean =>
  hiddenOf({ length }) >= 0 && hiddenOf({ length }) % 2 === 0;

const hiddenOf = (networks: { length: number }): number =>
  (networks.length - 2 * (CLOSE_FEATURES + FEATURES)) / (CLOSE_FEATURES + FEATURES + 4);

/** The scales of as many days as `out` holds, from day `from` on. `networks` holds that for closes, then that for ranges. */
export function pooledScales(networks: Vector, { returns, ranges, floor }: Days, from: number, out: Scales): Scales {
  const to = from + out.lower.length - 1;
  scope(() =>
    kernel.pooledScales(
      networks.pointer,
      hiddenOf(networks),
      returns.pointer,
      ranges?.pointer ?? 0,
      from,
      to,
      floor,
      new Vector(SUMS_WORK + 4 * (FEATURES + 6 + hiddenOf(networks))).pointer,
      out.lower.pointer,
      out.upper.pointer,
      out.slow.pointer,
      out.ranged.pointer,
    ),
  );
  return out;
}

/** Of the day after these. */
export function pooledFeatures({ returns, ranges, floor }: Days): {
  features: Vector;
  base: number;
  slow: number;
  hasRanges: boolean;
} {
  const out = new Vector(FEATURES + 4);
  kernel.pooledFeatures(
    returns.pointer,
    ranges?.pointer ?? 0,
    returns.length,
    floor,
    new Vector(SUMS_WORK).pointer,
    out.pointer,
  );
  return {
    features: out.slice(0, FEATURES),
    base: out.get(FEATURES),
    slow: out.get(FEATURES + 1),
    hasRanges: out.get(FEATURES + 2) > 0,
  };
}

export interface Lesson {
  /** Each is `features` inputs, the return over the base scale, and a weight. */
  rows: Vector;
  features: number;
  hidden: number;
  /** Each level, and its weight in the loss. */
  levels: Vector;
}

/** Sets the gradient of the chosen rows' summed loss, and gives that loss. */
export function pooledGradient(
  { rows, features, hidden, levels }: Lesson,
  weights: Vector,
  chosen: Vector,
  gradient: Vector,
): number {
  return scope(() =>
    kernel.pooledGradient(
      weights.pointer,
      hidden,
      features,
      rows.pointer,
      chosen.pointer,
      chosen.length,
      levels.pointer,
      levels.length / 2,
      new Vector(hidden).pointer,
      gradient.fill(0).pointer,
    ),
  );
}
