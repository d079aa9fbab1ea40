// How long a shock to the volatility lasts.

import type { InnovationSource } from '../contract/results.js';
import { Distribution } from '../numeric/laws.js';
import { sum, tabulate } from '../numeric/linear.js';
import { exp, ln, pow } from '../numeric/math.js';
import { mean } from '../numeric/statistics.js';
import { type Process, raise } from './process.js';

const STEP = 0.01;

/** E max(side eta, 0)^delta. A law's is a sum over ln |eta|, on which even a heavy tail decays exponentially. */
function sideMoment({ law, residuals = new Float64Array() }: InnovationSource, side: number, delta: number): number {
  if (!law) return mean(residuals.map((eta) => raise(Math.max(side * eta, 0), delta)));
  if (delta === 2 && law.kind !== 'skewT') return 0.5;
  if ((law.kind === 't' || law.kind === 'skewT') && delta >= law.nu) return Infinity;
  const distribution = new Distribution(law);
  let total = 0;
  for (let u = -20; u < 150; u += STEP) total += exp((delta + 1) * u + ln(distribution.density(side * exp(u))));
  return STEP * total;
}

/** The weight of each lag in the expected recursion of sigma^delta, or for EGARCH of the log variance. */
export function processPersistence({ process: { scale } }: { process: Process }, source: InnovationSource): number[] {
  if (scale.kind === 'log') return [scale.beta];
  const { alphaPlus, alphaMinus, beta, delta } = scale;
  const [rises, falls] = [1, -1].map((side) => (scale.integrated ? 0.5 : sideMoment(source, side, delta)));
  const term = (alpha: number | undefined, moment: number): number => (alpha ? alpha * moment : 0);
  return tabulate(
    Math.max(alphaPlus.length, beta.length),
    (lag) => term(alphaPlus[lag], rises) + term(alphaMinus[lag], falls) + (beta[lag] ?? 0),
  );
}

export interface Persistence {
  persistence: number;
  /** The periods in which a shock's expected effect halves. Null if it never does. */
  halfLife: number | null;
}

/** With several lags a shock fades at the recursion's largest root, which is above their sum. */
export function persistenceOf(lags: readonly number[]): Persistence {
  const persistence = sum(lags);
  if (Math.abs(persistence) > 1 - 1e-9) return { persistence, halfLife: null };
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const root = (low + high) / 2;
    if (sum(lags.map((weight, lag) => Math.abs(weight) / pow(root, lag + 1))) > 1) low = root;
    else high = root;
  }
  return { persistence, halfLife: ln(0.5) / ln(low) };
}
