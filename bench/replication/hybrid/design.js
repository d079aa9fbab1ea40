// The paper's simulation design, and the true values that estimates are held against.
// A cell is { delta, law, alphaPlus, r, n, constrained }.

import { fit, hybrid, simulate } from 'quantail';

const FIXED = { omega: 0.1, alphaMinus: 0.15, beta: 0.9 };

export const SLOPES = ['alphaPlus', 'alphaMinus', 'beta'];

const student = (nu) => ({ law: { kind: 't', nu }, shape: (x) => (1 + (x * x) / (nu - 2)) ** (-(nu + 1) / 2) });

/** Laws of variance 1. `shape` is the density up to a constant. */
const LAWS = {
  normal: {
    law: { kind: 'normal' },
    shape: (x) => Math.exp((-x * x) / 2),
    quantiles: { 0.05: -1.644853627, 0.1: -1.281551566 },
  },
  t5: { ...student(5), quantiles: { 0.05: -2.015048373 * Math.sqrt(3 / 5), 0.1: -1.475884049 * Math.sqrt(3 / 5) } },
  t3: student(3),
};

/** E f(|eta|), by the trapezoid rule in log |eta|. */
function expectation(law, f) {
  let total = 0;
  let mass = 0;
  for (let step = -600; step <= 400; step++) {
    const x = Math.exp(step / 20);
    const weight = x * LAWS[law].shape(x);
    total += weight * f(x);
    mass += weight;
  }
  return total / mass;
}

export function exponent({ delta, law, alphaPlus }) {
  const side = (alpha) => expectation(law, (x) => Math.log(alpha * x ** delta + FIXED.beta));
  return (side(alphaPlus) + side(FIXED.alphaMinus)) / 2;
}

/** The `alphaPlus` that puts the Lyapunov exponent at 0. */
export function boundary({ delta, law }) {
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const alphaPlus = (low + high) / 2;
    if (exponent({ delta, law, alphaPlus }) < 0) low = alphaPlus;
    else high = alphaPlus;
  }
  return low;
}

/** What each step estimates. A fit has E|eta|^r = 1, so its h is the simulated one times (E|eta|^r)^(delta / r). */
export function truth({ delta, law, alphaPlus, r }, tau) {
  const scale = expectation(law, (x) => x ** r) ** (delta / r);
  const b = -((-LAWS[law].quantiles[tau]) ** delta);
  const times = (factor, beta) => ({ alphaPlus: factor * alphaPlus, alphaMinus: factor * FIXED.alphaMinus, beta });
  return { first: times(scale, FIXED.beta), second: times(b, (b * FIXED.beta) / scale) };
}

/** A function from a seed to the fit of that seed's path. */
export function fitter({ delta, law, alphaPlus, r, n, constrained = false }, options) {
  const model = hybrid({ delta, r, constrained });
  const innovations = LAWS[law].law;
  return (seed) => fit(model, simulate(model, { ...FIXED, alphaPlus }, { n, seed, innovations }).returns, options);
}
