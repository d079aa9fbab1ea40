// Estimates alpha and beta together with the first variance, window after window.

import type { Problem } from '../../contract/engine.js';
import { outOfRange } from '../../estimation/estimates.js';
import { coldStarts, isDominated, isDoubtful } from '../../estimation/power/landscape.js';
import { workingReturns } from '../../estimation/working-scale.js';
import { type Minimum, Newton } from '../../numeric/newton.js';
import { Search } from '../../numeric/search.js';
import { Criterion } from './criterion.js';
import type { ZeroDriftModel } from './model.js';

export class FreeStart {
  private readonly criterion: Criterion;
  private readonly search: Search<Minimum>;
  private estimatedTo = -1;

  constructor(model: ZeroDriftModel, problem: Problem) {
    const { r } = model;
    const criterion = (this.criterion = new Criterion(model, workingReturns(problem)));
    const { recursion } = criterion;
    const newton = new Newton(criterion);
    const shapes = coldStarts(2, r, 1, 1, 'driftless');
    this.search = new Search<Minimum>({
      starts: () => shapes.map(({ alpha, beta }) => [alpha, beta, criterion.opening]),
      descend: (start, known) => newton.minimise(start, problem.maxIterations, known),
      follow: (previous) => newton.follow(previous, problem.maxIterations),
      doubtful: (minimum, alone) =>
        isDoubtful(minimum, [1], recursion.shocks.length / (r || 2)) ||
        isDominated(recursion.largestTerm, recursion.shocks.length, alone),
    });
  }

  /** Its `x` is alpha, beta and log h_1, on the working scale. */
  estimate(from: number, to: number): Minimum {
    this.criterion.setWindow(from, to);
    const minimum = this.search.run(to - this.estimatedTo, to - from);
    if (!Number.isFinite(minimum.value)) throw outOfRange();
    this.estimatedTo = to;
    return minimum;
  }
}
