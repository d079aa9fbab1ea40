// With a mean, a likelihood in |e| has a kink wherever an error is 0, and its minimum is mostly on one.
// Gradient steps stall there, so the mean is probed by value while the smooth rest is minimised.

import { clamp, type Minimum, newPoint } from '../../numeric/newton.js';
import { type Likelihood, minimiseLikelihood, promise } from '../../numeric/secant.js';

/** In standard errors. */
const PROBES = [0.5, 0.1, 0.02].flatMap((size) => [size, -size]);
/** In log-likelihood. */
const NEGLIGIBLE_GAIN = 1e-3;
const ROUNDS = 20;

/** Whether a scoring step from a point promises next to nothing. */
export function isSettled(likelihood: Likelihood, { x, value }: Minimum, n: number): boolean {
  return Math.abs(n * (value - promise(likelihood, x))) < NEGLIGIBLE_GAIN;
}

/** Finishes a descent that stalled. The first `meanSize` parameters are the mean's. If `coupled`, the rest move the errors a little too, so their slope need not reach 0. */
export function settleOnKinks(
  likelihood: Likelihood,
  stalled: Minimum,
  meanSize: number,
  n: number,
  maxIterations: number,
  coupled = false,
): Minimum {
  let { x } = stalled;
  let best = stalled;
  for (let round = 0; round < ROUNDS; round++) {
    const hold = (bounds: number[]): number[] => bounds.map((bound, j) => (j < meanSize ? x[j] : bound));
    const held = {
      lower: hold(likelihood.lower),
      upper: hold(likelihood.upper),
      evaluate: likelihood.evaluate.bind(likelihood),
    };
    best = minimiseLikelihood(held, x, n, maxIterations);
    best.converged ||= coupled && isSettled(held, best, n);
    if (!best.converged) return best;

    let lowest = newPoint(best.x);
    likelihood.evaluate(lowest, true);
    const { curvature } = lowest;
    for (let j = 0; j < meanSize; j++) {
      const from = lowest.x;
      for (const size of PROBES) {
        const probe = newPoint(
          clamp(
            from.map((value, k) => (k === j ? value + size / Math.sqrt(n * curvature[j][j]) : value)),
            likelihood,
          ),
        );
        likelihood.evaluate(probe, false);
        if (probe.value < lowest.value) lowest = probe;
      }
    }
    if (n * (best.value - lowest.value) < NEGLIGIBLE_GAIN) return { ...best, curvature, fall: stalled.fall };
    ({ x } = lowest);
  }
  return { ...best, converged: false };
}
