// The paper's simulation design, and the true values that estimates are held against.

import { locationScale, simulate } from 'quantail';
import { PAPER_DESIGN } from '../../baselines.js';

export const N = 2000;
export const MODEL = locationScale({ ar: 1, ma: 1 });

const SKEW = 0.71;
const NORMAL_QUANTILES = { 0.05: -1.644853627, 0.25: -0.67448975, 0.75: 0.67448975, 0.95: 1.644853627 };

function normalAt(tau) {
  const quantile = NORMAL_QUANTILES[tau];
  return { quantile, density: Math.exp(-(quantile ** 2) / 2) / Math.sqrt(2 * Math.PI) };
}

/** By the closed forms of the t law with 4 degrees of freedom, which has E|t| = 1 and E t^2 = 2. */
function skewedAt(tau) {
  const centre = SKEW - 1 / SKEW;
  const spread = Math.sqrt(2 * (SKEW ** 2 + SKEW ** -2 - 1) - centre ** 2);
  const side = tau * (1 + SKEW ** 2) < 1 ? -1 : 1;
  const stretch = SKEW ** side;
  const tail = ((side < 0 ? tau : 1 - tau) * (SKEW + 1 / SKEW)) / (2 * stretch);
  const root = 2 * Math.sqrt(tail * (1 - tail));
  const size = 2 * Math.sqrt(Math.cos(Math.acos(root) / 3) / root - 1);
  return {
    quantile: (side * stretch * size - centre) / spread,
    density: ((0.75 * spread) / (SKEW + 1 / SKEW)) * (1 + size ** 2 / 4) ** -2.5,
  };
}

/** `at(tau)` gives the quantile of the law with variance 1, and the density there. */
export const CASES = {
  normal: { label: 'normal', innovations: { kind: 'normal' }, at: normalAt },
  skewT: { label: 'skewed t', innovations: { kind: 'skewT', nu: 4, skew: SKEW }, at: skewedAt },
};

export const path = (law, seed, n = N) =>
  simulate(MODEL, PAPER_DESIGN, { n, seed, burnIn: 500, innovations: CASES[law].innovations });

export const truthAt = (law, tau) => ({
  ...PAPER_DESIGN,
  xi: Math.sqrt(PAPER_DESIGN.omega) * CASES[law].at(tau).quantile,
});
