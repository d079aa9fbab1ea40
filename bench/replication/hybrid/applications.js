// Tables 6 and 7: stock indices from January 2008 to June 2016.

import { asymmetryTest, backtest, evaluate, fit, hybrid, stationarityTest } from 'quantail';
import { hasShared, series, sp500 } from '../../../scripts/series.js';
import { mean, proportionError } from '../monte-carlo.js';
import { beside, percent } from '../report.js';
import { MODELS, TABLE_6, TABLE_7 } from './published.js';

const labelOf = ({ delta, r, asymmetric = true }) => (asymmetric ? `delta ${delta}, r ${r}` : 'Symmetric');

function short(value, digits = 3) {
  if (value === 0) return '0';
  return Math.abs(value) < 0.002 ? value.toExponential(0) : value.toFixed(digits);
}

export function tableSix(report) {
  report.section('Table 6: estimates for the S&P 500');
  const returns = sp500().map((value) => value / 100);
  report.text(`Fits to ${returns.length} daily log returns in decimals, from January 2008 to June 2016. The second step
    is at \`tau\` 0.05.`);
  const tau = 0.05;
  const fits = MODELS.map((options) => fit(hybrid(options), returns, { tau }));
  const row = (label, read, published, digits) => [
    label,
    ...fits.map((fitted, j) => beside(short(read(fitted), digits), short(published[j]))),
  ];
  const step = (label, published, read) =>
    Object.keys(published).map((name) => row(`${label}, ${name}`, (f) => read(f).params[name], published[name], 4));
  const ratio = (name) => [
    `Second step over first, ${name}`,
    ...fits.map(({ volatility, levels }, j) =>
      beside(
        (levels[0].params[name] / volatility.params[name]).toFixed(2),
        (TABLE_6.second[name][j] / TABLE_6.first[name][j]).toFixed(2),
      ),
    ),
  ];
  const tests = [
    ['p, non-stationarity', (fitted) => stationarityTest(fitted).pValue, TABLE_6.stationarity],
    ['p, symmetry in the first step', (fitted) => asymmetryTest(fitted).pValue, TABLE_6.firstAsymmetry],
    ['p, symmetry in the second step', (fitted) => asymmetryTest(fitted, { tau }).pValue, TABLE_6.secondAsymmetry],
  ];
  report.table(
    ['', ...MODELS.map(labelOf)],
    [
      ...step('First step', TABLE_6.first, (fitted) => fitted.volatility),
      ...step('Second step', TABLE_6.second, (fitted) => fitted.levels[0]),
      ...['alphaMinus', 'beta'].map(ratio),
      ...tests.map((test) => row(...test)),
    ],
  );
  report.text(`Fits not converged: ${fits.filter((fitted) => !fitted.converged).length}.`);
  for (const [label, read] of tests) {
    const rejected = fits.filter((fitted) => read(fitted) < 0.05).length;
    report.check(
      `fits with "${label}" below 0.05, as in the paper`,
      `${rejected} of ${fits.length}`,
      'all',
      rejected === fits.length,
    );
  }
  report.text(`The estimates differ from the published ones. For \`delta\` 2 and \`r\` 2, SciPy and Python's
    \`arch\` both put the optimum of the first step at \`alphaMinus\` 0.2134 and \`beta\` 0.8734, so the published
    point is not the optimum on these data. In each published column, the two ratios of the second step to the first
    are nearly equal. That is what a search would return if it began at a multiple of the first step and stayed there.
    Our second step is an exact linear programme. Its \`alphaPlus\` is 0, as the paper's nearly is, but its
    \`alphaMinus\` is about half as large, so the asymmetry that the paper finds at this level is significant in only
    one fit.`);
}

const FORECASTERS = [{ delta: 2, r: 2, asymmetric: false }, ...MODELS];

function score(returns, quantiles, tau) {
  const { hitRate, conditionalCoverage, dynamicQuantile } = evaluate(returns, quantiles, tau);
  return {
    error: (tau < 0.5 ? hitRate : 1 - hitRate) - tau,
    p: Math.min(conditionalCoverage.pValue ?? NaN, dynamicQuantile.pValue ?? NaN),
  };
}

/** One model's forecasts at each level, scored from each of `starts`. An expanding window lets one run serve all. */
function forecasts(options, returns, levels, starts) {
  const start = Math.min(...starts);
  const result = backtest(hybrid(options), returns, { tau: levels.map(({ tau }) => tau), start });
  const scores = result.levels.map(({ tau, quantiles }) =>
    starts.map((from) => score(returns.slice(from), quantiles.slice(from - start), tau)),
  );
  return { scores, failures: result.failures.length };
}

/** How many published errors a whole number of hits in `days` days gives, to their four decimals. */
function wholeCounts(days) {
  const shares = TABLE_7.flatMap(({ levels }) =>
    levels.flatMap(({ tau, error }) => error.filter((value) => value !== null).map((value) => tau + value)),
  );
  const whole = shares.filter((share) => Math.abs(Math.round(share * days) / days - share) <= 0.00005);
  return `${whole.length} of ${shares.length}`;
}

export function tableSeven(report) {
  report.section('Table 7: one-day forecasts');
  const starts = ['2010-12-31', '2009-12-31'].map((last) => sp500(undefined, last).length);
  const days = starts.map((start) => sp500().length - start);
  report.text(`Each model is refitted daily on an expanding window, and forecasts the ${days[0]} days from January 2011
    to June 2016. The six levels are fitted together, so forecasts that cross are sorted. "Symmetric" is the paper's
    benchmark: \`delta\` 2, \`r\` 2 and one alpha. Our copy has lost the column heads for \`delta\`; they are taken in the
    order of Table 6.`);
  if (!hasShared) report.skip('the Dow 30');

  let failures = 0;
  const cells = TABLE_7.slice(0, hasShared ? 2 : 1).flatMap(({ name, file, levels }) => {
    const returns = series(file);
    const [free, constrained] = [false, true].map((constrained) =>
      FORECASTERS.map((options) => forecasts({ ...options, constrained }, returns, levels, starts)),
    );
    for (const run of [...free, ...constrained]) failures += run.failures;
    return levels.map(({ tau, p, error }, k) => ({
      name,
      tau,
      models: FORECASTERS.map((_, j) => ({
        paper: { p: p[j], error: error[j] },
        free: free[j].scores[k],
        constrained: constrained[j].scores[k],
      })),
    }));
  });
  const table = (key, show) =>
    report.table(
      ['Index', 'tau', ...FORECASTERS.map(labelOf)],
      cells.map(({ name, tau, models }) => [
        name,
        tau,
        ...models.map(({ constrained, paper }) =>
          beside(show(constrained[0][key]), paper[key] === null ? null : show(paper[key])),
        ),
      ]),
    );

  const noise = [0.01, 0.025, 0.05].map((rate) => percent(proportionError(rate, days[0]), 2));
  report.text(`Coverage error, in points: the share of returns below the forecast, less \`tau\`. A correct model has a
    standard error of ${noise.join(', ')} points in the 1%, 2.5% and 5% tails.`);
  table('error', (error) => percent(error, 2));
  report.text('The smaller p-value of the conditional coverage and dynamic quantile tests:');
  table('p', (p) => p.toFixed(3));

  report.text(`The published errors seem to cover a longer period than the paper states. A whole number of hits
    reproduces ${wholeCounts(days[0])} of them over ${days[0]} days, and ${wholeCounts(days[1])} over the ${days[1]} days
    from January 2010. So here is the mean absolute error of the four asymmetric models, in points, for both periods:`);
  const asymmetricAt = (keep) => cells.filter(({ tau }) => keep(tau)).flatMap(({ models }) => models.slice(1));
  const sources = [
    ['Paper', ({ paper }) => paper],
    ...['2011', '2010'].flatMap((year, i) => [
      [`Ours, from ${year}`, ({ constrained }) => constrained[i]],
      [`Free, from ${year}`, ({ free }) => free[i]],
    ]),
  ];
  const tails = [(tau) => tau < 0.5, (tau) => tau > 0.5].map((keep) =>
    asymmetricAt(keep).filter(({ paper }) => paper.error !== null),
  );
  report.table(
    ['Forecasts', 'Lower levels', 'Upper levels'],
    sources.map(([label, read]) => [
      label,
      ...tails.map((tail) => percent(mean(tail.map((model) => Math.abs(read(model).error))).value, 2)),
    ]),
  );
  report.text(`Windows whose fit failed or did not converge, so that the last good one ran on: ${failures}.`);

  const atFive = asymmetricAt((tau) => tau === 0.05);
  const closer = atFive.filter(({ constrained, paper }) =>
    constrained.every(({ error }) => Math.abs(error) < Math.abs(paper.error)),
  );
  report.check(
    "asymmetric models' 5% forecasts that are closer to nominal coverage than the paper's, over both periods",
    `${closer.length} of ${atFive.length}`,
    'all',
    closer.length === atFive.length,
  );
  report.text(`At the lower levels our coverage is closer than the paper's, yet nearly all the backtests still
    reject, as they do there. At the upper levels it is worse, and the paper's finding that asymmetry improves those
    forecasts does not replicate. In both tails our forecasts are too wide, those of the free regression a little less
    so.`);
}
