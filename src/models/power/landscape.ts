// Where the minima of a GARCH likelihood lie, and when there may be more than one.

import { invertBlock, tabulate } from '../../numeric/linear.js';
import type { Minimum } from '../../numeric/newton.js';

export const BETA_LIMIT = 1 - 1e-7;
/** The least omega, as a share of the start-up value. */
export const OMEGA_FLOOR = 1e-10;

/** The shares of h that come from the shocks, from its own past and from omega; the usual case first. */
export const COLD_STARTS = [
  { news: 0.09, beta: 0.89, drift: 0.02 },
  { news: 0.015, beta: 0.98, drift: 0.005 },
  { news: 0.2, beta: 0.55, drift: 0.25 },
  { news: 0.2, beta: 0.02, drift: 0.8 },
  { news: 0, beta: 0.998, drift: 0.001 },
];

/**
 * Rival minima differ in beta, and appear when the data say little about it: when it is low, or its
 * standard error is not small beside its distance from 1. `information` times the curvature is that of
 * the log-likelihood.
 */
export function isDoubtful({ x, curvature }: Minimum, betaIndex: number, information: number): boolean {
  const free = tabulate(x.length, (j) => j).filter((j) => x[j] !== 0 || j === betaIndex);
  if (information < 300) return true;
  const inverse = invertBlock(curvature, free);
  if (!inverse) return true;
  const beta = x[betaIndex];
  return !(beta > 0.6 && Math.sqrt(inverse[betaIndex][betaIndex] / information) < 0.3 * Math.abs(1 - beta));
}

/** Rivals also appear when one return's |eta|^r, whose mean is 1, is a large share of all n. */
export function isDominated(largestTerm: number, n: number): boolean {
  return largestTerm > 0.03 * n;
}
