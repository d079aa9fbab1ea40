// Where the minima of a GARCH likelihood lie, and when there may be more than one.

import type { Vector } from '../../kernel/memory.js';
import { largest, meanProduct } from '../../kernel/vector.js';
import { normalAbsoluteMoment } from '../../numeric/distributions.js';
import { dot, factorise, submatrix, substitute } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import type { Minimum } from '../../numeric/newton.js';

export const BETA_LIMIT = 1 - 1e-7;
/** The least omega, as a share of the start-up value. */
export const OMEGA_FLOOR = 1e-10;

/** The shares of h that come from the shocks, from its own past and from omega; the usual case first. */
const COLD_STARTS = [
  { news: 0.09, beta: 0.89, drift: 0.02 },
  { news: 0.015, beta: 0.98, drift: 0.005 },
  { news: 0.2, beta: 0.55, drift: 0.25 },
  { news: 0.2, beta: 0.02, drift: 0.8 },
  { news: 0, beta: 0.998, drift: 0.001 },
];

/** The same for a process without omega. */
const DRIFTLESS_STARTS = [0.06, 0.3, 0.01, 0].map((news) => ({ news, beta: 1 - news, drift: 0 }));

export const SHORT_SERIES = 750;

/** A mean or a fitted law adds shallow minima on a short series: a steady trend, and points between the usual starts. */
const SHORT_STARTS = [
  { news: 0, beta: 0.99999, drift: 0.0005 },
  { news: 0.03, beta: 0.95, drift: 0.02 },
  { news: 0.1, beta: 0.1, drift: 0.8 },
];

const SHARES = { usual: COLD_STARTS, short: [...COLD_STARTS, ...SHORT_STARTS], driftless: DRIFTLESS_STARTS };

/** For returns whose mean |y|^r is `meanSize`, and whose h starts at `startUp`. */
export function coldStarts(
  delta: number,
  r: number,
  meanSize: number,
  startUp: number,
  set: keyof typeof SHARES = 'usual',
): { omega: number; alpha: number; beta: number }[] {
  // E|eta|^delta for normal innovations scaled to E|eta|^r = 1; an r of 0 is its limit.
  const least = Math.max(r, 1e-4);
  const shockMean = delta === r ? 1 : normalAbsoluteMoment(delta) / pow(normalAbsoluteMoment(least), delta / least);
  // The mean of an explosive series says nothing of omega, hence the cap.
  const level = set === 'driftless' ? 0 : Math.min(pow(meanSize, delta / r), 20 * startUp);
  return SHARES[set].map(({ news, beta, drift }) => ({
    omega: drift * level,
    alpha: news / shockMean,
    beta,
  }));
}

/**
 * Rival minima differ in beta, and appear when the data say little about it: when it is low, or its
 * standard error is not small beside its distance from 1. `information` is n / r, and `weight` times the
 * curvature is that of the log-likelihood.
 */
export function isDoubtful(
  { x, curvature }: Minimum,
  betas: readonly number[],
  information: number,
  weight = information,
): boolean {
  let beta = 0;
  for (let k = 0; k < betas.length; k++) beta += x[betas[k]];
  if (information < 300 || !(beta > 0.6)) return true;
  const free: number[] = [];
  const direction: number[] = [];
  for (let j = 0; j < x.length; j++) {
    if (x[j] === 0 && j !== betas[0]) continue;
    free.push(j);
    direction.push(betas.includes(j) ? 1 : 0);
  }
  const factor = submatrix(curvature, free);
  if (!factorise(factor)) return true;
  const variance = dot(direction, substitute(factor, direction.slice())) / weight;
  return !(Math.sqrt(variance) < 0.3 * Math.abs(1 - beta));
}

/** Rivals also appear when one return's |eta|^r, whose mean is 1, is a large share of all n. A fit `alone` has no audits to rely on. */
export function isDominated(largestTerm: number, n: number, alone: boolean): boolean {
  return largestTerm > (alone ? 0.03 : 0.08) * n;
}

/** Whether one return is over this share of the sum of squares. */
export function hasDominantReturn(returns: Vector, share: number): boolean {
  return largest(returns) ** 2 > share * returns.length * meanProduct(returns, returns);
}
