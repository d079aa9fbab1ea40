// Decides, for a run of similar problems, when yesterday's minimum is start enough.

import type { Minimum } from './newton.js';

export interface Landscape {
  minimise(start: readonly number[], previous?: Minimum): Minimum;
  /** Cold starts, the likeliest first. */
  starts(): number[][];
  /** Whether the data leave room for another minimum than this one. */
  doubtful(minimum: Minimum): boolean;
}

/** Even an undoubted minimum is checked against a cold start this often. */
const AUDIT_EVERY = 50;
/** Values further apart than this belong to different minima. */
const DISTINCT = 1e-8;

function better(a: Minimum, b: Minimum): Minimum {
  if (!Number.isFinite(a.value)) return b;
  const margin = a.converged === b.converged ? 1e-12 : a.converged ? DISTINCT : -DISTINCT;
  return b.value < a.value - margin ? b : a;
}

export class Search {
  private readonly landscape: Landscape;
  private previous: Minimum | undefined;
  private warmRuns = 0;

  constructor(landscape: Landscape) {
    this.landscape = landscape;
  }

  /** The best minimum found: from the last one alone if that is beyond doubt, else from cold starts too. */
  run(): Minimum {
    const { landscape, previous } = this;
    const trusted = (minimum: Minimum): boolean => minimum.converged && !landscape.doubtful(minimum);
    const warm = previous?.converged ? landscape.minimise(previous.x, previous) : undefined;
    if (warm && ++this.warmRuns < AUDIT_EVERY && trusted(warm)) return (this.previous = warm);

    this.warmRuns = 0;
    const [first, ...others] = landscape.starts();
    const cold = landscape.minimise(first);
    let best = warm ? better(warm, cold) : cold;
    if (!trusted(cold) || (warm && Math.abs(warm.value - cold.value) > DISTINCT)) {
      for (const start of others) best = better(best, landscape.minimise(start));
    }
    return (this.previous = best);
  }
}
