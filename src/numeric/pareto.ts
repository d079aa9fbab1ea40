// A generalised Pareto law for the outer tenth of a sample, after McNeil and Frey, "Estimation of
// tail-related risk measures for heteroscedastic financial time series".

import { scope, Vector } from '../kernel/memory.js';
import * as vector from '../kernel/vector.js';
import { minimiseOnInterval } from './interval-minimum.js';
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

/** By maximum likelihood, profiled over shape / scale. Null if nothing lies beyond the threshold. */
function fitParetoTail(x: Vector, side: 1 | -1): ParetoTail | null {
  return scope(() => {
    const count = Math.floor(OUTER_SHARE * x.length);
    const outer = vector.outermost(x, count + 1, side);
    const edge = outer.get(count);
    const excesses = vector.affine(outer.slice(0, count), side, -side * edge);
    const largest = vector.largest(excesses);
    if (!(largest > 0)) return null;
    const terms = new Vector(count);
    // u is log(1 + largest shape / scale), so every u is admissible.
    const at = (u: number): { shape: number; scale: number; loss: number } => {
      const ratio = expm1(u || 1e-9) / largest;
      const meanLog = vector.meanLogarithm(vector.affine(excesses, ratio, 1, terms));
      const shape = Math.min(SHAPE_RANGE[1], Math.max(SHAPE_RANGE[0], meanLog));
      return { shape, scale: shape / ratio, loss: ln(shape / ratio) + (1 + 1 / shape) * meanLog };
    };
    const { shape, scale } = at(minimiseOnInterval((u) => at(u).loss, -12, 20));
    return { threshold: edge, share: count / x.length, shape, scale };
  });
}

/** The Pareto law's quantile and shortfall at each level. Levels inside the threshold take the sample's own. */
export function extremeValueTails(x: Vector, levels: readonly number[]): (vector.Tail & { pareto?: ParetoTail })[] {
  const fits: Partial<Record<1 | -1, ParetoTail | null>> = {};
  return levels.map((tau) => {
    const side = tau > 0.5 ? 1 : -1;
    const rate = Math.min(tau, 1 - tau);
    const pareto = rate < OUTER_SHARE - 1e-12 ? (fits[side] ??= fitParetoTail(x, side)) : null;
    if (!pareto || rate > pareto.share) return vector.empiricalTail(x, tau);
    const { threshold, share, shape, scale } = pareto;
    const excess = (scale * expm1(shape * ln(share / rate))) / shape;
    return {
      quantile: threshold + side * excess,
      shortfall: threshold + (side * (excess + scale)) / (1 - shape),
      pareto: { ...pareto },
    };
  });
}
