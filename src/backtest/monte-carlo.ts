// Exact p-values by Dufour's Monte Carlo test. The chi-square limits are poor where hits are few.

import { ln, log1p } from '../numeric/math.js';
import type { Random } from '../numeric/random.js';
import type { Hits } from './hits.js';

/** Independent hits at the nominal rate, drawn by their geometric gaps. */
function drawHits({ n, rate }: Hits, random: Random): Hits {
  const days: number[] = [];
  const logQuiet = log1p(-rate);
  const gap = (): number => Math.floor(ln(random.uniform()) / logQuiet);
  for (let day = gap(); day < n; day += 1 + gap()) days.push(day);
  return { days, n, rate };
}

/**
 * For each statistic, of which large values reject, its rank among those of simulated hits. Ties are
 * broken at random, which makes the size exact. Samples on which a statistic is NaN do not count for it.
 */
export function monteCarloPValues(
  hits: Hits,
  statistics: (hits: Hits) => number[],
  replications: number,
  random: Random,
): number[] {
  const observed = statistics(hits);
  const ownDraw = random.uniform();
  const [beyond, counted] = [observed.map(() => 1), observed.map(() => 1)];
  for (let run = 0; run < replications; run++) {
    const winsTies = random.uniform() >= ownDraw;
    statistics(drawHits(hits, random)).forEach((value, k) => {
      if (Number.isNaN(value)) return;
      counted[k]++;
      if (Math.abs(value - observed[k]) < 1e-9 ? winsTies : value > observed[k]) beyond[k]++;
    });
  }
  return beyond.map((count, k) => count / counted[k]);
}
