// The nonlinear quantile paths in their papers' own parameters, one day at a time.

import { armaErrors, lagsOf, recurse } from './likelihood.ts';
import { sum } from './vector.ts';

export function locationScalePath(params, y) {
  const errors = armaErrors(y, params.phi0, lagsOf(params, 'phi').slice(1), lagsOf(params, 'psi'));
  const [plus, minus] = ['gammaPlus', 'gammaMinus'].map((name) => [
    ...lagsOf(params, name),
    ...lagsOf(params, 'gamma'),
  ]);
  const news = errors.map(
    (_, t) =>
      1 +
      sum(plus.map((gamma, i) => (t > i ? (errors[t - i - 1] > 0 ? gamma : minus[i]) * errors[t - i - 1] ** 2 : 0))),
  );
  const betas = lagsOf(params, 'beta');
  return recurse(news, betas, 1 / (1 - sum(betas))).map(
    (square, t) => y[t] - errors[t] + params.xi * Math.sqrt(square),
  );
}

/** For a lower tail. */
export function caviarPath(form, [b1, b2, b3, b4], y, tau, G = 10) {
  const quantiles = new Float64Array(y.length);
  let V = -y.slice(0, 300).sort()[Math.round(300 * tau) - 1];
  for (let t = 0; t < y.length; t++) {
    quantiles[t] = -V;
    if (form === 'symmetricAbsolute') V = b1 + b2 * V + b3 * Math.abs(y[t]);
    else if (form === 'asymmetricSlope') V = b1 + b2 * V + b3 * Math.max(y[t], 0) + b4 * Math.max(-y[t], 0);
    else if (form === 'indirectGarch') V = Math.sqrt(b1 + b2 * V * V + b3 * y[t] ** 2);
    else V += b1 * (1 / (1 + Math.exp(G * (y[t] + V))) - tau);
  }
  return quantiles;
}
