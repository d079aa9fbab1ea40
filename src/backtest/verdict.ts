import type { TestResult } from '../numeric/hypothesis.js';
import type { Evaluation } from './evaluate.js';

/** `failed`: too many hits. `cautious`: too few. `clustered`: right on average, but predictable. `unclear`: too few days. */
export type Standing = 'held' | 'failed' | 'cautious' | 'clustered' | 'unclear';

/** Fewer expected hits than this say nothing about a model that passes. */
const LEAST_EXPECTED_HITS = 5;

/** With a margin, because 1 - tau is rounded. */
export const hasEnoughDays = ({ expectedHits }: Evaluation): boolean => expectedHits > LEAST_EXPECTED_HITS - 1e-9;

const rejects = ({ monteCarloPValue, pValue }: TestResult, level = 0.05): boolean =>
  monteCarloPValue === undefined ? (pValue ?? 1) < level : monteCarloPValue < 0.05;

/** Tests count at 5%, but the chi-square dynamic quantile test, which rejects too often, at 1%. */
export function standingOf(evaluation: Evaluation): Standing {
  const { hits, expectedHits, kupiec, independence, dynamicQuantile } = evaluation;
  if (rejects(kupiec) && hits > expectedHits) return 'failed';
  // With fewer, even no hit at all has a chance above 5%, and only the luck of a tie rejects it.
  if (rejects(kupiec) && expectedHits > 3) return 'cautious';
  if (!hasEnoughDays(evaluation)) return 'unclear';
  return rejects(independence) || rejects(dynamicQuantile, 0.01) ? 'clustered' : 'held';
}

const countOfDays = (n: number, horizon = 1): string => `${n} ${horizon > 1 ? `spans of ${horizon} ` : ''}days`;

/** A plain sentence on a model's coverage. */
export function verdictOf(evaluation: Evaluation): string {
  const { hits, expectedHits, n, independence, horizon } = evaluation;
  const count = `${hits} ${hits === 1 ? 'hit' : 'hits'} in ${countOfDays(n, horizon)} against ${Number(expectedHits.toFixed(1))} expected`;
  const pattern = rejects(independence) ? 'hits come in clusters' : 'hits can partly be predicted';
  const faults = `${count}${rejects(independence) ? `, and ${pattern}` : ''}`;
  return {
    failed: `Understates the risk: ${faults}.`,
    cautious: `Overstates the risk: ${faults}.`,
    unclear: `Too few days to judge: ${count}.`,
    clustered: `Right on average, with ${count}, but ${pattern}.`,
    held: `Coverage holds: ${count}, with no sign of clustering.`,
  }[standingOf(evaluation)];
}
