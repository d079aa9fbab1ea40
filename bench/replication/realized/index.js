// Hansen, Huang and Shek's realised GARCH: their fit to SPY, a calibration, and the lags out of sample.

import { backtest, fit, garch, realizedGarch, simulate } from 'quantail';
import { hasShared, readRecords, series, sharedFolder } from '../../../scripts/series.js';
import { holds, mean, proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';

const PUBLISHED = {
  omega: 0.041246,
  gamma1: 0.450677,
  gamma2: -0.176043,
  beta: 0.70121,
  firstLogVariance: -0.289214,
  xi: -0.179995,
  phi: 1.037492,
  tau1: -0.06781,
  tau2: 0.070158,
  'sigmaU squared': 0.14537,
};

const PATH = { n: 2000, burnIn: 500 };
const MEASUREMENT = { xi: -0.18, phi: 1.04, tau1: -0.07, tau2: 0.07, sigmaU: 0.38 };
const TWO_LAGS = { omega: 0.04, gamma1: 0.45, gamma2: -0.18, beta: 0.7, ...MEASUREMENT };
const ONE_LAG = { omega: 0.06, gamma: 0.41, beta: 0.55, ...MEASUREMENT };

const DESIGNS = [
  { label: 'normal', options: { innovations: 'normal' }, params: TWO_LAGS },
  { label: 'normal, p 1', options: { p: 1, innovations: 'normal' }, params: ONE_LAG },
  { label: 'default, on t(10) returns', options: {}, params: TWO_LAGS, innovations: { kind: 't', nu: 10 } },
  {
    label: 't, constant mean',
    options: { innovations: 't', mean: 'constant' },
    params: { mu: 0.05, ...TWO_LAGS, nu: 10 },
  },
  { label: 'skewT', options: { innovations: 'skewT' }, params: { ...TWO_LAGS, nu: 10, skew: 0.85 } },
  { label: 'ged', options: { innovations: 'ged' }, params: { ...TWO_LAGS, nu: 1.4 } },
];

const column = (file, name) => readRecords(`${sharedFolder}/data/realized/${file}.csv`).map((row) => Number(row[name]));

function published(report) {
  report.section('The fit to SPY');
  if (!hasShared) return report.skip('the published fit');
  report.text(`Open-to-close returns and a realised kernel from 2002 to 2007, with normal innovations and an estimated
    start. The published figures are as the R package rugarch quotes them.`);
  const [returns, exogenous] = ['return_oc', 'rk'].map((name) => column('spyreal', name).slice(2, 1495));
  const { volatility } = fit(realizedGarch({ innovations: 'normal', start: 'estimate' }), returns, { exogenous });
  const ours = { ...volatility.params, 'sigmaU squared': volatility.params.sigmaU ** 2 };
  report.table(
    ['', 'Published', 'Ours'],
    [
      ...Object.entries(PUBLISHED).map(([name, value]) => [name, value.toFixed(6), ours[name].toFixed(6)]),
      ['Joint log-likelihood', '-2388.754', volatility.jointLogLikelihood.toFixed(3)],
      ['That of the returns', '-1710.340', volatility.logLikelihood.toFixed(3)],
    ],
  );
  const gap = Math.max(...Object.entries(PUBLISHED).map(([name, value]) => Math.abs(ours[name] - value)));
  report.check('largest difference in an estimate', gap.toExponential(0), 'at most 1e-3', gap <= 1e-3);
}

function coverage(report, runs) {
  report.section('Coverage of 95% intervals');
  report.text(`The percentage of ${runs} seeded paths of ${PATH.n} days whose sandwich interval holds the truth, which is
    near the estimates above (with one lag, \`omega\` ${ONE_LAG.omega}, \`gamma\` ${ONE_LAG.gamma} and \`beta\`
    ${ONE_LAG.beta}). The Monte Carlo error is ${percent(proportionError(0.95, runs))} points.`);
  const tally = new Tally();
  const results = DESIGNS.map(({ options, params, innovations }) => {
    const model = realizedGarch(options);
    const fitOne = (seed) => {
      const { returns, exogenous } = simulate(model, params, { ...PATH, seed, innovations });
      return fit(model, returns, { exogenous, intervals: true });
    };
    const covered = ({ volatility: { intervals, stdErrors } }) =>
      Object.entries(params).map(
        ([name, value]) => tally.available(stdErrors?.[name]) && holds(intervals[name], value),
      );
    return proportions(tally.repeat(runs, fitOne, covered)).map(({ value }) => value);
  });
  report.table(
    ['Model', 'Coverage'],
    DESIGNS.map(({ label, params }, i) => [
      label,
      Object.keys(params)
        .map((name, j) => `${name} ${percent(results[i][j])}`)
        .join(', '),
    ]),
  );
  report.text(`${tally}`);
  report.checkRange('coverage', results.flat(), [0.9, 0.98]);
}

function lags(report) {
  report.section('Lags, out of sample');
  if (!hasShared) return report.skip('the comparison of lags');
  report.text(`The quantile score as a percentage of \`garch()\`'s, at 1% and at 5%; lower is better. The window is 1,000
    days, refitted every 20. The indices' returns run from close to close, though their measures leave out the night.`);
  const tau = [0.01, 0.05];
  const orders = [1, 2].flatMap((q) => [1, 2].map((p) => ({ p, q })));
  const rows = Object.entries({ spx: 'rv5', nasdaq: 'rv5', ftse100_rk: 'rk_parzen', spyreal: 'rk' }).map(
    ([file, name]) => {
      const returns = file === 'spyreal' ? column(file, 'return_oc') : series(`realized/${file}`);
      const scores = (model, exogenous) =>
        backtest(model, returns, { tau, window: 1000, refitEvery: 20, exogenous }).levels.map(
          ({ quantiles }, i) =>
            mean(Array.from(quantiles, (q, t) => (tau[i] - Number(returns[1000 + t] < q)) * (returns[1000 + t] - q)))
              .value,
        );
      const plain = scores(garch());
      const measure = column(file, name).slice(-returns.length);
      const shares = (order) => scores(realizedGarch(order), measure).map((score, i) => percent(score / plain[i]));
      return [file, ...orders.map((order) => shares(order).join(', '))];
    },
  );
  report.table(['Series', ...orders.map(({ p, q }) => `p ${p}, q ${q}`)], rows);
  report.text(`The orders differ little, so the default is the published one, \`p\` 2 and \`q\` 1.`);
}

export function run(report, { runs }) {
  report.title('Replication: realised GARCH');
  report.text(
    `Hansen, Huang and Shek, "Realized GARCH: a joint model for returns and realized measures of volatility".`,
  );
  published(report);
  coverage(report, runs ?? 500);
  lags(report);
}
