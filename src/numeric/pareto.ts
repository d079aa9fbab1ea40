// A generalised Pareto law for the outer tenth of a sample, after McNeil and Frey, "Estimation of
// tail-related risk measures for heteroscedastic financial time series".

import type { Vector } from '../kernel/memory.js';
import { fitPareto } from '../kernel/pareto.js';
import * as vector from '../kernel/vector.js';
import { expm1, ln } from './math.js';

export interface ParetoTail {
  /** The value beyond which the law applies. */
  threshold: number;
  /** The share of the sample beyond it. */
  share: number;
  /** A fit keeps it between -0.5 and 0.9. */
  shape: number;
  scale: number;
}

const OUTER_SHARE = 0.1;
/** From 1 on there is no shortfall, and below -1/2 the likelihood is not regular. */
export const SHAPE_RANGE = [-0.5, 0.9] as const;

/** Null if nothing lies beyond the threshold. */
function fitParetoTail(x: Vector, side: 1 | -1): ParetoTail | null {
  const count = Math.floor(OUTER_SHARE * x.length);
  const fitted = fitPareto(x, count, side, SHAPE_RANGE);
  return fitted && { threshold: fitted.threshold, share: count / x.length, shape: fitted.shape, scale: fitted.scale };
}

/** The Pareto law's quantile and shortfall at each level. Levels inside the threshold take the sample's own. */
export function extremeValueTails(x: Vector, levels: readonly number[]): (vector.Tail & { pareto?: ParetoTail })[] {
  let lower: ParetoTail | null | undefined;
  let upper: ParetoTail | null | undefined;
  const fitOn = (side: 1 | -1): ParetoTail | null =>
    side < 0 ? (lower ??= fitParetoTail(x, side)) : (upper ??= fitParetoTail(x, side));
  return levels.map((tau) => {
    const side = tau > 0.5 ? 1 : -1;
    const rate = Math.min(tau, 1 - tau);
    const pareto = rate < OUTER_SHARE - 1e-12 ? fitOn(side) : null;
    if (!pareto || rate > pareto.share) return vector.empiricalTail(x, tau);
    const { threshold, share, shape, scale } = pareto;
    const excess = (scale * expm1(shape * ln(share / rate))) / shape;
    return {
      quantile: threshold + side * excess,
      shortfall: threshold + (side * (excess + scale)) / (1 - shape),
      pareto: { threshold, share, shape, scale },
    };
  });
}
