// The paper's simulation design, and the true values that estimates are held against.
// A cell is { law, alpha, r, archOnly, n, start }, where `start` may also be 'known'.

import { fit, simulate, zeroDrift } from 'quantail';
import { expectation, LAWS } from '../laws.js';

export const N = 1000;
export const BETA = 0.9;

export const exponent = ({ law, alpha, archOnly }) =>
  expectation(law, (x) => Math.log(alpha * x * x + (archOnly ? 0 : BETA)));

/** Normal limits need a finite moment of order 2r, which t3 lacks for r = 2. */
export const hasNormalLimit = ({ law, r }) => law !== 't3' || r < 2;

/** A fit has E|eta|^r = 1, or E log|eta| = 0, so its `alpha` is the simulated one times this. */
export const alphaScale = ({ law, r }) =>
  r > 0 ? expectation(law, (x) => x ** r) ** (2 / r) : Math.exp(2 * expectation(law, Math.log));

/** A function from a seed to the fit of that seed's path. */
export function fitter({ law, alpha, r, archOnly = false, n = N, start = 'backcast' }, options) {
  const knownStart = start === 'known';
  const model = zeroDrift({ r, archOnly, start: knownStart ? 'first' : start });
  const params = archOnly ? { alpha } : { alpha, beta: BETA };
  return (seed) => {
    const { returns, sigma } = simulate(model, params, { n, seed, innovations: LAWS[law].law });
    // `start: 'first'` sets h_1 = alpha y_0^2, so this y_0 gives the path's own first variance.
    return fit(model, knownStart ? [sigma[0] / Math.sqrt(alpha), ...returns] : returns, options);
  };
}

/** A normal path from h = 1 with a term that the model lacks: a constant, or a second lag of the squared return. */
export function misspecifiedPath({ alpha, omega = 0, alpha2 = 0 }, seed) {
  const { returns, sigma } = simulate(zeroDrift(), { alpha, beta: BETA }, { n: N, seed });
  let [h, before] = [1, 0];
  return returns.map((value, t) => {
    const y = (Math.sqrt(h) * value) / sigma[t];
    h = omega + alpha * y * y + alpha2 * before * before + BETA * h;
    before = y;
    return y;
  });
}
