// The realised GARCH with a constant mean, written out day by day in the caller's units.

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** Each day's sigma and log-likelihoods. `density` is that of z, and `before` the measure ahead of the first. */
export function realizedTwin(params, returns, measures, { density, before = measures[0] }) {
  const { mu = 0, omega, gamma, gamma1 = gamma, gamma2 = 0, beta, beta1 = beta, beta2 = 0 } = params;
  const { xi, phi, tau1, tau2, sigmaU } = params;
  let [squares, weights] = [0, 0];
  for (let t = 0; t < 75; t++) {
    squares += 0.94 ** t * (returns[t] - mu) ** 2;
    weights += 0.94 ** t;
  }
  let level = params.firstLogVariance ?? Math.log(squares / weights);
  let [earlier, last] = [level, Math.log(before)];
  return Array.from(returns, (value, t) => {
    const sigma = Math.exp(level / 2);
    const z = (value - mu) / sigma;
    const x = measures[t] > 0 ? Math.log(measures[t]) : last;
    const u = x - xi - phi * level - tau1 * z - tau2 * (z * z - 1);
    const ofReturn = Math.log(density(z) / sigma);
    const ofMeasure = measures[t] > 0 ? -LOG_ROOT_TWO_PI - Math.log(sigmaU) - (u / sigmaU) ** 2 / 2 : 0;
    [level, earlier, last] = [omega + gamma1 * x + gamma2 * last + beta1 * level + beta2 * earlier, level, x];
    return { sigma, ofReturn, joint: ofReturn + ofMeasure };
  });
}
