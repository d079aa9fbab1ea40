import type { TestResult } from '../numeric/hypothesis.js';
import type { Evaluation } from './evaluate.js';

/** A plain sentence on a model's coverage. Tests count at 5%, but the chi-square dynamic quantile test, which rejects too often, at 1%. */
export function verdictOf({ hits, expectedHits, n, kupiec, independence, dynamicQuantile }: Evaluation): string {
  const rejects = ({ monteCarloPValue, pValue }: TestResult, level = 0.05): boolean =>
    monteCarloPValue === undefined ? (pValue ?? 1) < level : monteCarloPValue < 0.05;
  const count = `${hits} ${hits === 1 ? 'hit' : 'hits'} in ${n} days against ${Number(expectedHits.toFixed(1))} expected`;
  const pattern = rejects(independence) ? 'hits come in clusters' : 'hits can partly be predicted';
  if (rejects(kupiec)) {
    const fault = hits > expectedHits ? 'Understates the risk' : 'Overstates the risk';
    return `${fault}: ${count}${rejects(independence) ? `, and ${pattern}` : ''}.`;
  }
  if (expectedHits < 5) return `Too few days to judge: ${count}.`;
  if (rejects(independence) || rejects(dynamicQuantile, 0.01))
    return `Right on average, with ${count}, but ${pattern}.`;
  return `Coverage holds: ${count}, with no sign of clustering.`;
}
