// The estimates have a normal limit only if the innovations' tail index is above 2r.

import type { Warning } from '../../errors.js';
import { scope, type Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { ln } from '../../numeric/math.js';

/** Hill's estimate from the largest sqrt(n) sizes. Infinite where ties or zeros leave it undefined. */
function tailIndexOf(residuals: Vector): number {
  const count = Math.ceil(Math.sqrt(residuals.length));
  return scope(() => {
    const sizes = vector.power(residuals, 1);
    const threshold = vector.empiricalTail(sizes, 1 - count / (sizes.length - 1)).quantile;
    let excess = 0;
    if (threshold > 0) for (const size of sizes.read()) if (size > threshold) excess += ln(size / threshold);
    return count / excess;
  });
}

export function warnOfHeavyTails(residuals: Vector, r: number, warnings: Warning[]): void {
  if (r === 0) return;
  const index = tailIndexOf(residuals);
  if (!(index < 2 * r)) return;
  // Coverage already slips near 2r, so the advice leaves a margin.
  const advised = [1, 0.5].find((power) => index >= 3 * power) ?? 0;
  warnings.push({
    code: 'HEAVY_TAILS',
    message: `The residuals' tail index is about ${index.toFixed(1)}, and inference with r = ${r} needs one above ${2 * r}. Standard errors and intervals may be too narrow, and tests may reject too often. Set r to ${advised}.`,
  });
}
