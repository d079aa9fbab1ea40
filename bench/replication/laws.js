// The innovation laws that the papers simulate, and expectations under them.

const student = (nu) => ({ law: { kind: 't', nu }, shape: (x) => (1 + (x * x) / (nu - 2)) ** (-(nu + 1) / 2) });

/** Laws of variance 1. `shape` is the density up to a constant. */
export const LAWS = {
  normal: {
    law: { kind: 'normal' },
    shape: (x) => Math.exp((-x * x) / 2),
    quantiles: { 0.05: -1.644853627, 0.1: -1.281551566 },
  },
  t5: { ...student(5), quantiles: { 0.05: -2.015048373 * Math.sqrt(3 / 5), 0.1: -1.475884049 * Math.sqrt(3 / 5) } },
  t3: student(3),
};

/** E f(|eta|), by the trapezoid rule in log |eta|. */
export function expectation(law, f) {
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
