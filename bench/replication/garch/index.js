// A calibration of the likelihood models on paths with known parameters.

import { egarch, fit, garch, residualTests, simulate } from 'quantail';
import { expectation } from '../laws.js';
import { proportionError, proportions, Tally, withError } from '../monte-carlo.js';
import { percent } from '../report.js';
import { forms } from './forms.js';

const PATH = { n: 2000, burnIn: 500 };
const GJR = { omega: 0.05, alphaPlus: 0.05, alphaMinus: 0.15, beta: 0.85 };
const EVERY_INFERENCE = ['sandwich', 'hessian', 'outerProduct'];

/** A fit with r = 1 has E|eta| = 1, so its variance is the simulated one times (E|eta|)^2. */
function withUnitMeanSize({ omega, alphaPlus, alphaMinus, ...rest }) {
  const scale = expectation('normal', (x) => x) ** 2;
  return { ...rest, omega: scale * omega, alphaPlus: scale * alphaPlus, alphaMinus: scale * alphaMinus };
}

/** `estimand` maps the simulated parameters to what the fit estimates, where those differ. */
const CASES = [
  { label: 't', model: garch({ innovations: 't' }), params: { ...GJR, nu: 6 }, inferences: EVERY_INFERENCE },
  { label: 'skewT', model: garch({ innovations: 'skewT' }), params: { ...GJR, nu: 6, skew: 0.85 } },
  { label: 'ged', model: garch({ innovations: 'ged' }), params: { ...GJR, nu: 1.4 } },
  {
    label: 'ARMA(1,1) mean',
    model: garch({ mean: { ar: 1, ma: 1 }, innovations: 'normal' }),
    params: { mu: 0.05, ar1: 0.5, ma1: 0.2, ...GJR },
  },
  {
    label: 'Estimated delta',
    model: garch({ delta: 'estimate', innovations: 'normal' }),
    params: { ...GJR, delta: 1.5 },
  },
  {
    label: 'Orders (2,1)',
    model: garch({ p: 2, q: 1, asymmetric: false, innovations: 'normal' }),
    params: { omega: 0.05, alpha1: 0.08, alpha2: 0.1, beta1: 0.77 },
  },
  {
    label: 'Constant mean, r 1',
    model: garch({ mean: 'constant', r: 1 }),
    params: { mu: 0.05, ...GJR },
    estimand: withUnitMeanSize,
  },
  {
    label: 'egarch, constant mean',
    model: egarch({ mean: 'constant', innovations: 'normal' }),
    params: { mu: 0.05, omega: 0.02, alpha: 0.2, gamma: -0.1, beta: 0.95 },
    inferences: EVERY_INFERENCE,
  },
];

const fitter = (model, params, options) => (seed) =>
  fit(model, simulate(model, params, { ...PATH, seed }).returns, options);

function coverage(report, runs) {
  report.section('Coverage of 95% intervals');
  report.text(`The percentage of ${runs} runs in which an estimate lies within 1.96 standard errors of the truth, with the
    simulated value in parentheses. The Monte Carlo error at 95% is ${percent(proportionError(0.95, runs))} points. Models
    are \`garch\` with normal innovations unless named otherwise. With \`r\` 1 the true \`omega\` and alphas are the
    simulated ones times \`(E|eta|)^2\`.`);
  const tally = new Tally();
  const results = CASES.flatMap(({ label, model, params, estimand, inferences = ['sandwich'] }) => {
    const truth = estimand?.(params) ?? params;
    const names = Object.keys(params);
    return inferences.map((inference) => {
      const shares = proportions(
        tally.repeat(runs, fitter(model, params, { inference }), ({ volatility }) =>
          names.map((name) => tally.covers(volatility.params[name], volatility.stdErrors?.[name], truth[name])),
        ),
      ).map(({ value }) => value);
      const cells = names.map((name, j) => `${name} (${params[name]}) ${percent(shares[j])}`);
      return { inference, shares, row: [label, inference, cells.join(', ')] };
    });
  });
  report.table(
    ['Model', 'Inference', 'Coverage'],
    results.map(({ row }) => row),
  );
  report.text(`${tally}`);
  for (const inference of EVERY_INFERENCE) {
    const shares = results.filter((result) => result.inference === inference).flatMap((result) => result.shares);
    report.checkRange(`coverage with \`${inference}\``, shares, [0.9, 0.98]);
  }
  report.text(`Coverage is near its level for the mean, volatility and shape parameters alike. The three methods agree,
    as they should when the fitted law is the true one; under a wrong law only \`sandwich\` is valid.`);
}

function residualSizes(report, runs) {
  report.section('Size of the residual tests');
  report.text(`The percentage of ${runs} runs in which each of \`residualTests\`, with its default 10 lags, rejects the
    true model at 5%. The model has a zero mean and the volatility of the first row above. A figure after ± is one Monte
    Carlo standard error.`);
  const names = ['ljungBox', 'ljungBoxSquared', 'archLM', 'signBias'];
  const tally = new Tally();
  const rows = Object.entries({ normal: GJR, t: { ...GJR, nu: 6 } }).map(([innovations, params]) => {
    const shares = proportions(
      tally.repeat(runs, fitter(garch({ innovations }), params, { inference: false }), (fitted) => {
        const tests = residualTests(fitted);
        return names.map((name) => tally.rejects(tests[name]));
      }),
    );
    return [params.nu ? `t${params.nu}` : innovations, ...shares.map((share) => withError(share, 1, 100))];
  });
  report.table(['Law', ...names], rows);
  report.text(`${tally}`);
  report.text(`These p-values take the parameters as known, so they need not hold their level. \`ljungBox\` does. The
    other three look at squares, part of whose pattern the fit has absorbed, and with normal innovations they reject
    about half as often as they should. With heavy tails \`ljungBoxSquared\` and \`archLM\` reject somewhat too often
    instead.`);
}

export function run(report, { runs }) {
  report.title('Calibration: GARCH and EGARCH');
  report.text(`These models follow no single paper, so their standard errors and tests are held against simulated paths
    with known parameters. A path has ${PATH.n} returns after a burn-in of ${PATH.burnIn}. Runs are seeded from 1 upwards;
    rows share their seeds, so their errors are correlated. A missing interval counts as not covering, and a missing
    p-value as not rejecting.`);
  coverage(report, runs ?? 400);
  forms(report, runs ?? 500, PATH);
  residualSizes(report, runs ?? 2000);
}
