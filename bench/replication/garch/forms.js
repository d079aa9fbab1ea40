// Recovery of known parameters by the forms with held values, regressors or a volatility in the mean.

import { egarch, fit, garch, simulate } from 'quantail';
import { holds, mean, proportions, sd, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';

const GJR = { omega: 0.05, alphaPlus: 0.05, alphaMinus: 0.15, beta: 0.8 };
const EGARCH = { omega: 0.02, alpha: 0.2, gamma: -0.1, beta: 0.9 };
const regressors = { mean: 'rate', variance: 'index' };
const DRIVEN = { mu: 0.05, mean_rate: 0.1, variance_index: 0.05 };

const CASES = [
  ['t, nu held at 5', garch({ innovations: 't', fixed: { nu: 5 } }), GJR],
  ['Integrated', garch({ integrated: true }), { ...GJR, beta: 0.9 }],
  ['Regressors', garch({ regressors }), { ...GJR, ...DRIVEN }],
  ['In mean: sigma', garch({ inMean: 'sigma' }), { mu: -0.1, inMean: 0.3, ...GJR }],
  ['In mean: variance, t', garch({ inMean: 'variance', innovations: 't' }), { mu: 0, inMean: 0.2, ...GJR, nu: 6 }],
  [
    'In mean: log variance, AR(1), regressors',
    garch({ inMean: 'logVariance', mean: { ar: 1 }, regressors }),
    { ar1: 0.3, inMean: 0.2, ...GJR, ...DRIVEN },
  ],
  ['egarch, regressors', egarch({ regressors }), { ...EGARCH, ...DRIVEN }],
  ['egarch, in mean: sigma', egarch({ inMean: 'sigma' }), { mu: -0.1, inMean: 0.3, ...EGARCH }],
];

/** An AR(1) with coefficient 0.9 and variance 1. */
function persistent(n, seed) {
  return simulate(
    garch({ mean: { ar: 1 }, q: 0, asymmetric: false }),
    { mu: 0, ar1: 0.9, omega: 0.19, alpha: 0 },
    { n, seed },
  ).returns;
}

function fitter(model, params, { n, burnIn }) {
  return (seed) => {
    const series = model.regressors && {
      rate: persistent(n + burnIn, 1e6 + seed),
      index: persistent(n + burnIn, 2e6 + seed).map((value) => Math.exp(value / 2)),
    };
    const { returns } = simulate(model, params, { n, burnIn, seed, exogenous: series });
    const exogenous = series && { rate: series.rate.slice(burnIn), index: series.index.slice(burnIn) };
    return fit(model, returns, { exogenous, intervals: true });
  };
}

export function forms(report, runs, path) {
  report.section('Held parameters, regressors and in-mean terms');
  report.text(`The percentage of ${runs} runs in which the 95% interval holds the simulated value, given in parentheses.
    Innovations are normal, and fitted by quasi-likelihood, unless a t law is named. \`rate\` is an AR(1) with coefficient
    0.9 and variance 1, and \`index\` is the exponential of half of another. The bias is the largest of any parameter, in
    standard deviations of its estimate.`);
  const tally = new Tally();
  const results = CASES.map(([label, model, params]) => {
    const names = Object.keys(params);
    const fits = tally.repeat(runs, fitter(model, params, path), ({ volatility }) => ({
      errors: names.map((name) => volatility.params[name] - params[name]),
      covered: names.map(
        (name) => tally.available(volatility.stdErrors?.[name]) && holds(volatility.intervals[name], params[name]),
      ),
    }));
    const shares = proportions(fits.map(({ covered }) => covered)).map(({ value }) => value);
    const biases = names
      .map((_, j) => fits.map(({ errors }) => errors[j]))
      .map((errors) => Math.abs(mean(errors).value) / sd(errors).value);
    const cells = names.map((name, j) => `${name} (${params[name]}) ${percent(shares[j])}`);
    return { shares, row: [label, cells.join(', '), Math.max(...biases).toFixed(2)] };
  });
  report.table(
    ['Model', 'Coverage', 'Bias'],
    results.map(({ row }) => row),
  );
  report.text(`${tally}`);
  report.checkRange(
    'coverage of these forms',
    results.flatMap(({ shares }) => shares),
    [0.9, 0.98],
  );
}
