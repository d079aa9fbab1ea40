import type { Engine } from '../contract/engine.js';
import type { InnovationSource } from '../contract/results.js';
import { variance } from '../numeric/statistics.js';

/**
 * The standard deviation of the next return. Sigma is one only if the innovations have a variance of 1, as fitted
 * laws do; a quasi-likelihood with r other than 2 scales them otherwise.
 */
export function deviationOf(
  engine: Engine,
  state: unknown,
  source: InnovationSource,
  tau: readonly number[],
): number | undefined {
  if (engine.deviation) return engine.deviation(state, source, tau);
  const { sigma } = engine.predict(state, tau);
  if (sigma === undefined || source.law) return sigma;
  return source.residuals && sigma * Math.sqrt(variance(source.residuals));
}
