// A first stage whose location stops at an end of the grid has one regime that rules on few days. Its many
// coefficients are then mostly noise, and so is the scale on any day that the regime governs.

import { formatNumber } from '../../contract/format.js';
import type { Warning } from '../../errors.js';
import { scope } from '../../kernel/memory.js';
import { transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import type { SmoothTransitionModel } from './model.js';
import type { Solution } from './stages.js';

export function warnOfGridEdge(model: SmoothTransitionModel, { sample, first }: Solution, warnings: Warning[]): void {
  const [lowest, highest] = [sample.locations[0], sample.locations[sample.locations.length - 1]];
  const { location } = first.at;
  // A grid of one location, as with one regime, holds it there on purpose. The local sieve has none.
  if (lowest === highest || first.nodes.length > 0 || (location > lowest && location < highest)) return;
  const share = scope(() => vector.mean(transitionWeights(sample.x, model.transition, first.at)));
  const affected = `the standard deviation, the shortfall${model.recursion ? '' : ", the following day's VaR"} and longer forecasts`;
  warnings.push({
    code: 'GRID_EDGE',
    message: `The first stage's location, ${formatNumber(location * sample.xUnit)}, is on the edge of its grid, and regime ${share < 0.5 ? 'I' : 'II'} rests on ${Math.round(100 * Math.min(share, 1 - share))}% of the returns. Whenever that regime applies, ${affected} can be far off. Check them against a fit with one regime, or against garch.`,
  });
}
