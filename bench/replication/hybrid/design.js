// The paper's simulation design, and the true values that estimates are held against.
// A cell is { delta, law, alphaPlus, r, n, constrained }.

import { fit, hybrid, simulate } from 'quantail';
import { expectation, LAWS } from '../laws.js';

const FIXED = { omega: 0.1, alphaMinus: 0.15, beta: 0.9 };

export const SLOPES = ['alphaPlus', 'alphaMinus', 'beta'];

export function exponent({ delta, law, alphaPlus, alphaMinus = FIXED.alphaMinus }) {
  const side = (alpha) => expectation(law, (x) => Math.log(alpha * x ** delta + FIXED.beta));
  return (side(alphaPlus) + side(alphaMinus)) / 2;
}

/** The `alphaPlus` that puts the Lyapunov exponent at 0. */
export function boundary({ delta, law, alphaMinus }) {
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const alphaPlus = (low + high) / 2;
    if (exponent({ delta, law, alphaPlus, alphaMinus }) < 0) low = alphaPlus;
    else high = alphaPlus;
  }
  return low;
}

/** 1 / ||1 / a(eta)||_p at the boundary, where a is the factor by which h grows. */
export function betaBound({ delta, law, alphaMinus, p }) {
  const side = (alpha) => expectation(law, (x) => (alpha * x ** delta + FIXED.beta) ** -p);
  return ((side(boundary({ delta, law, alphaMinus })) + side(alphaMinus)) / 2) ** (-1 / p);
}

/** What each step estimates. A fit has E|eta|^r = 1, so its h is the simulated one times (E|eta|^r)^(delta / r). */
export function truth({ delta, law, alphaPlus, r }, tau) {
  const scale = expectation(law, (x) => x ** r) ** (delta / r);
  const b = -((-LAWS[law].quantiles[tau]) ** delta);
  const times = (factor, beta) => ({ alphaPlus: factor * alphaPlus, alphaMinus: factor * FIXED.alphaMinus, beta });
  return { first: times(scale, FIXED.beta), second: times(b, (b * FIXED.beta) / scale) };
}

/** A function from a seed to the fit of that seed's path. */
export function fitter({ delta, law, alphaPlus, r, n, constrained = true }, options) {
  const model = hybrid({ delta, r, constrained });
  const innovations = LAWS[law].law;
  return (seed) => fit(model, simulate(model, { ...FIXED, alphaPlus }, { n, seed, innovations }).returns, options);
}
