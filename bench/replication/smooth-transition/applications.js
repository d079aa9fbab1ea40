// Tables 1 to 4: the dollar-sterling rate and the DAX from 2002 to 2016.

import { backtest, fit, separabilityTest, smoothTransition, transitionTest } from 'quantail';
import { hasShared, series } from '../../../scripts/series.js';
import { beside } from '../report.js';
import { DESIGN, ESTIMATORS, hitRate } from './design.js';
import { SPECIFICATION, TABLE_2, TABLES_3_AND_4 } from './published.js';

const FILES = { 'USD/GBP': 'usdgbp_2002_2016', DAX: 'dax_2002_2016' };
const CANDIDATES = [{ lag: 1 }, { lag: 2 }, { lag: 3 }, { mean: 5 }];
const LEVELS = [0.01, 0.05, 0.1];
const WINDOW = 1000;
const DAYS = 100;

const show = (value) => (value == null ? 'none' : value.toFixed(3));
const withStdError = ([estimate, stdError]) => `${show(estimate)} (${show(stdError)})`;
const countOf = (fits) => `Fits: ${fits.length}. Not converged: ${fits.filter(({ converged }) => !converged).length}.`;

function specification(report, data) {
  report.text(`The returns are daily percent log changes from 2002 to 2016, of the Federal Reserve's H.10 rate and of Yahoo
    Finance's DAX. The paper uses 3,000 returns from those years without saying which, so the results can agree only in
    kind. The test takes the last return as its variable. The chosen variable has the lowest loss at 0.01 among the last
    three returns and the mean of the last five.`);
  const results = data.map(({ name, returns }) => ({
    name,
    fitted: fit(smoothTransition(), returns, { tau: [0.01, 0.05] }),
    choice: fit(smoothTransition({ variable: CANDIDATES }), returns, { tau: 0.01, inference: false }),
  }));
  report.table(
    [
      'Series',
      'Returns',
      'One regime, p',
      'Score, p',
      'Likelihood ratio',
      'p-value',
      'Robust p-value',
      "Vuong's statistic",
      'Chosen variable',
    ],
    results.map(({ name, fitted, choice }) => {
      const { statistic, pValue, robustPValue, vuong, score } = separabilityTest(fitted);
      const [variable] = Object.entries(choice.variables.find(({ chosen }) => chosen).variable);
      return [
        name,
        fitted.n,
        show(transitionTest(fitted).pValue),
        show(score.pValue),
        beside(statistic?.toFixed(1) ?? 'none', SPECIFICATION[name].ratio),
        show(pValue),
        show(robustPValue),
        show(vuong),
        beside(variable.join(' '), SPECIFICATION[name].variable),
      ];
    }),
  );
  report.text('The coefficients with the last return as the variable, and bootstrap standard errors in parentheses:');
  const columns = results.flatMap(({ name, fitted }) => fitted.levels.map((level) => ({ name, ...level })));
  report.table(
    ['', ...columns.map(({ name, tau }) => `${name}, ${tau}`)],
    Object.keys(DESIGN).map((key) => [
      key,
      ...columns.map(({ name, tau, params, stdErrors }) =>
        beside(withStdError([params[key], stdErrors?.[key]]), withStdError(TABLE_2[name][tau][key])),
      ),
    ]),
  );
  report.text(countOf(results.flatMap(({ fitted, choice }) => [fitted, choice])));
  report.text(`As published, regime I, which follows rises, rests on the lagged scale and hardly on the last return.
    The published regimes differ sharply, while ours have intervals that overlap. The paper's text and its Table 2
    assign the two DAX locations to opposite levels; the brackets follow the table.`);
  report.text(`The paper keeps the separable form for both series. The score test keeps it for USD/GBP, where one regime is not rejected either, and rejects it for the
    DAX. The plain p-value rejects it for both, but these
    returns have heavy tails, under which it often rejects a true null. The robust p-value allows for them: it keeps
    the separable form for USD/GBP, as the paper does, and still rejects it for the DAX. Our larger model
    contains the smaller, so its ratio cannot be negative.`);
}

function forecasts(report, data) {
  report.section('Tables 3 and 4: hit rates');
  report.text(`In sample is one fit to the whole series. Out of sample are the last ${DAYS} days, each forecast from a fit to
    the ${WINDOW} returns before it; the p-values test that hit rate. As in the paper, the GARCH models are non-separable
    and quadratic.`);
  const results = data.flatMap(({ name, returns }) =>
    Object.entries(ESTIMATORS).map(([key, { label, model }]) => {
      const specified = model(key === 'normal' || key === 't' ? { delta: 2 } : {});
      const { converged, levels } = fit(specified, returns, { tau: LEVELS, inference: false });
      const rolled = backtest(specified, returns, { tau: LEVELS, start: returns.length - DAYS, window: WINDOW });
      const rows = rolled.levels.map(({ tau, evaluation }, i) => {
        const rates = [hitRate(returns, levels[i].quantiles), evaluation.hitRate];
        const ours = [...rates, evaluation.normalCoverage.pValue, evaluation.kupiec.pValue];
        return [
          name,
          label,
          tau,
          ...ours.map((value, j) => beside(show(value), show(TABLES_3_AND_4[name][key][i][j]))),
        ];
      });
      return { converged, failures: rolled.failures.length, rows };
    }),
  );
  report.table(
    ['Series', 'Model', 'tau', 'In sample', 'Out of sample', 'Normal p-value', "Kupiec's p-value"],
    results.flatMap(({ rows }) => rows),
  );
  report.text(`${countOf(results)} Windows whose fit failed or did not converge, so that the last good one ran on:
    ${results.reduce((total, { failures }) => total + failures, 0)} of ${DAYS * results.length}.`);
  report.text(`In sample the quantile regressions hit at the nominal rate, as they must, and the GARCH rates are
    within about a point of it, mostly closer than published. Out of sample, 100 days hold too few hits to rank the
    models, and ours need not be the paper's days. Kupiec's test rejects the two-regime model in two of six cases,
    where the paper has none, and never rejects the t GARCH. The published 0.010 for the DAX at 0.1 is presumably a
    misprint.`);
}

export function applications(report) {
  report.section('Tables 1 and 2: USD/GBP and the DAX');
  if (!hasShared) return report.skip('the part on Tables 1 to 4');
  const data = Object.entries(FILES).map(([name, file]) => ({ name, returns: series(file) }));
  specification(report, data);
  forecasts(report, data);
}
