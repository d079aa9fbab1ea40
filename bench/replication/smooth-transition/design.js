// The paper's simulation design, and the errors of a fit to it.
// A cell is { estimator, options, n, form, law, outliers, inference }, and each has a default.

import { fit, forecast, separabilityTest, simulate, smoothTransition, smoothTransitionGarch } from 'quantail';
import { LAWS } from '../laws.js';
import { mean } from '../monte-carlo.js';

export const TAU = 0.05;
export const SIZES = [1000, 2000, 4000];
export const BURN_IN = 100;
export const COEFFICIENTS = { beta0I: 0.5, beta1I: 0.15, gamma1I: 0.6, beta0II: 0.25, beta1II: 0.3, gamma1II: 0.15 };
export const DESIGN = { ...COEFFICIENTS, location: 0, scale: 0.2 };
export const NORMAL_QUANTILE = LAWS.normal.quantiles[TAU];

export const FORMS = { separable: 'Separable', nonSeparable: 'Non-separable' };

const likelihood = (innovations) => (options) =>
  smoothTransitionGarch({ innovations, recursion: 'nonSeparable', ...options });

export const ESTIMATORS = {
  quantile: { label: 'Two regimes', model: smoothTransition },
  normal: { label: 'Normal GARCH', model: likelihood('normal') },
  t: { label: 't GARCH', model: likelihood('t') },
  oneRegime: { label: 'One regime', model: () => smoothTransition({ regimes: 1 }) },
};

const EULER = 0.5772156649015329;
const OUTLIER_SEEDS = 1_000_000;
/** A normal draw falls below this 2.5% of the time. */
const OUTLIER_CUT = -1.959963985;

const normals = (n, seed) => simulate(smoothTransition({ regimes: 1, p: 0, q: 0 }), { beta0: 1 }, { n, seed }).returns;

/** A Gumbel variable of mean 0 and variance 1, from a unit exponential one. */
const gumbel = (exponential) => ((-Math.log(exponential) - EULER) * Math.sqrt(6)) / Math.PI;

function gumbels(n, seed) {
  const z = normals(2 * n, seed);
  return Float64Array.from({ length: n }, (_, t) => gumbel((z[2 * t] ** 2 + z[2 * t + 1] ** 2) / 2));
}

export const INNOVATIONS = {
  normal: { draw: () => LAWS.normal.law, quantile: NORMAL_QUANTILE },
  t4: { draw: () => ({ kind: 't', nu: 4 }), quantile: -2.131846786 / Math.SQRT2 },
  gumbel: { draw: gumbels, quantile: gumbel(-Math.log(TAU)) },
};

/** `n` returns, and `n` + 1 true scales: the last is the one to forecast. */
export function path({ n = SIZES[0], form = 'nonSeparable', law = 'normal', outliers = false }, seed) {
  const { returns, sigma } = simulate(smoothTransition({ recursion: form }), DESIGN, {
    n: n + 1,
    seed,
    burnIn: BURN_IN,
    innovations: INNOVATIONS[law].draw(BURN_IN + n + 1, seed),
  });
  const clean = returns.slice(0, n);
  if (!outliers) return { returns: clean, sigma };
  const draws = normals(n, OUTLIER_SEEDS + seed);
  return { returns: clean.map((y, t) => (draws[t] < OUTLIER_CUT ? y + 3 * Math.sign(y) : y)), sigma };
}

/** The mean of `f(quantile, t)` over the days that have a fitted quantile. */
const overFittedDays = (quantiles, f) =>
  mean([...quantiles.keys()].filter((t) => !Number.isNaN(quantiles[t])).map((t) => f(quantiles[t], t))).value;

export const hitRate = (returns, quantiles) => overFittedDays(quantiles, (value, t) => Number(returns[t] < value));

/** Estimates for innovations of variance 1. Stage 1 sets its scale as if their 5% quantile were the normal one. */
function estimatesOf({ volatility: { params }, levels: [{ globalParams }] }, quantile) {
  if (globalParams === undefined) return params;
  const rescaled = Object.entries(globalParams).map(([name, value]) => [
    name,
    /^(beta0|gamma)/.test(name) ? (value * NORMAL_QUANTILE) / quantile : value,
  ]);
  return { ...Object.fromEntries(rescaled), firstLocation: params.location, firstScale: params.scale };
}

export function errorsOf(fitted, { returns, sigma }, quantile) {
  const estimates = estimatesOf(fitted, quantile);
  const truth = { ...DESIGN, firstLocation: DESIGN.location, firstScale: DESIGN.scale };
  const names = Object.keys(truth).filter((name) => estimates[name] !== undefined);
  const [{ quantiles }] = fitted.levels;
  return {
    ...Object.fromEntries(names.map((name) => [name, estimates[name] - truth[name]])),
    meanError: overFittedDays(quantiles, (value, t) => value - quantile * sigma[t]),
    absoluteError: overFittedDays(quantiles, (value, t) => Math.abs(value - quantile * sigma[t])),
    forecastError: Math.abs(forecast(fitted).levels[0].quantile - quantile * sigma.at(-1)),
    hitRate: hitRate(returns, quantiles) - TAU,
  };
}

/** For each run: its errors, its parameters with their standard errors, and the separability test if the cell has `test`. */
export function runCell(cell, tally, runs) {
  const { estimator = 'quantile', options, law = 'normal', inference = false, test = false } = cell;
  const model = ESTIMATORS[estimator].model(options);
  return tally.repeat(
    runs,
    (seed) => {
      const drawn = path(cell, seed);
      const fitted = fit(model, drawn.returns, { tau: TAU, inference, ...(inference === 'bootstrap' && { seed }) });
      return { converged: fitted.converged, fitted, drawn };
    },
    ({ fitted, drawn }) => ({
      errors: errorsOf(fitted, drawn, INNOVATIONS[law].quantile),
      params: fitted.levels[0].params,
      stdErrors: fitted.levels[0].stdErrors,
      separability: test ? separabilityTest(fitted) : undefined,
    }),
  );
}

export const meanOf = (results, name) => mean(results.map(({ errors }) => errors[name]));
