// BFGS steps and a Hessian by differences, for a likelihood that has no Hessian of its own and may have kinks.

import type { Rows } from '../../numeric/linear.js';
import type { Minimum, Point } from '../../numeric/newton.js';
import { differenceHessian, type Likelihood, minimiseLikelihood } from '../../numeric/secant.js';
import { isSettled, settleOnKinks } from './kinks.js';

/** Steps that bring a usual cold descent to its minimum. */
const BRIEF = 12;

export interface Kinks {
  /** How many of the first parameters move the errors across kinks. */
  kinked: number;
  /** Whether the others do too, through a volatility in the mean. */
  isRough?: boolean;
  /** Whether the mean has other terms than lags. A minimum then mostly lies on a kink, where further steps gain nothing. */
  isExtended?: boolean;
}

export class SecantSearch {
  private readonly likelihood: Likelihood;
  private readonly kinks: Kinks;
  private readonly maxIterations: number;

  constructor(likelihood: Likelihood, kinks: Kinks, maxIterations: number) {
    this.likelihood = likelihood;
    this.kinks = kinks;
    this.maxIterations = maxIterations;
  }

  /** On n days. `curvature` is that of a nearby minimum, for a warm start. */
  minimise(start: readonly number[], n: number, curvature?: Rows): Minimum {
    const { likelihood, maxIterations } = this;
    const { kinked, isRough, isExtended } = this.kinks;
    if (kinked > 0 && isExtended && maxIterations > BRIEF) {
      const early = minimiseLikelihood(likelihood, start, n, curvature ? BRIEF / 2 : BRIEF, curvature);
      if (early.converged || isSettled(likelihood, early, n)) return { ...early, converged: true };
    }
    const minimum = minimiseLikelihood(likelihood, start, n, maxIterations, curvature);
    const stalled = (kinked > 0 || isRough) && !minimum.converged && Number.isFinite(minimum.value);
    return stalled ? settleOnKinks(likelihood, minimum, kinked, n, maxIterations, isRough) : minimum;
  }

  /** Steps are small shares of each parameter's own scale; where the mean meets kinks, they span many of them. */
  hessian(at: Point, n: number): Rows {
    const wide = this.kinks.isRough ? at.x.length : this.kinks.kinked;
    const centre = { ...at };
    // Updates across kinks inflate the curvature, so there the steps come from the information.
    this.likelihood.evaluate(centre, wide > 0);
    const steps = centre.curvature.map(
      (row, j) => (j < wide ? 1 / Math.sqrt(n) : 1e-7) / (Math.sqrt(Math.abs(row[j])) || 1),
    );
    return differenceHessian(this.likelihood, centre, steps, wide);
  }
}
