// Tables S.5 to S.11.

import { mean, Tally, withError } from '../monte-carlo.js';
import { beside } from '../report.js';
import { ESTIMATORS, meanOf, runCell, SIZES } from './design.js';
import { TABLE_S5, TABLE_S6, TABLE_S7, TABLE_S8, TABLE_S9, TABLE_S10, TABLE_S11 } from './published.js';

const TARGETS = [0.126, 0.097, 0.068];
const LABELS = {
  firstLocation: 'location, stage 1',
  firstScale: 'scale, stage 1',
  meanError: 'Mean error',
  absoluteError: 'Absolute error',
  forecastError: 'Forecast error',
  hitRate: 'Hit rate less 0.05',
};

const show = (value) => (Math.abs(value) < 100 ? value.toFixed(3) : value.toExponential(1));

function summary(results, name, published) {
  if (!(name in results[0].errors)) return '';
  const squares = mean(results.map(({ errors }) => errors[name] ** 2));
  const bias = meanOf(results, name);
  const ours = name === 'absoluteError' ? withError(bias, 3) : show(bias.value);
  return beside(`${ours}, ${show(Math.sqrt(squares.value))}`, published.map(show).join(', '));
}

/** Prints one of the paper's tables. `cells` maps each column's head to its cell. Gives the columns' runs. */
function compare(report, published, cells, runs) {
  const tally = new Tally();
  const columns = Object.values(cells).map((cell) => runCell(cell, tally, runs));
  report.table(
    ['', ...Object.keys(cells)],
    Object.entries(published).map(([name, row]) => [
      LABELS[name] ?? name,
      ...columns.map((results, j) => summary(results, name, row.slice(2 * j, 2 * j + 2))),
    ]),
  );
  report.text(`${tally}`);
  return columns;
}

/** Gives the runs at each of SIZES, with sandwich standard errors and the separability test. */
export function sampleSizes(report, runs) {
  report.section('Table S.5: the sample size');
  const cells = Object.fromEntries(SIZES.map((n) => [`n ${n}`, { n, inference: 'sandwich', test: true }]));
  const columns = compare(report, TABLE_S5, cells, runs);
  columns.forEach((results, j) => {
    const error = meanOf(results, 'absoluteError');
    report.check(
      `absolute error at n ${SIZES[j]}`,
      withError(error, 4),
      `at most ${TARGETS[j]}`,
      error.value <= TARGETS[j],
    );
  });
  report.text(`The fitted quantile is as accurate as published, and so is regime II. Regime I is not: \`beta0I\`
    and \`gamma1I\` keep a bias that hardly shrinks over these sizes. It goes with a \`location\` that
    is too high, and is far smaller with the third stage and in "Long samples".`);
  return columns;
}

export function sieveLags(report, runs) {
  report.section('Table S.6: the lags of stage 1');
  report.text('The default `sieveLags` at this length is 15.');
  const cells = [12, 15, 17, 20].map((lags) => [`${lags} lags`, { options: { sieveLags: lags } }]);
  compare(report, TABLE_S6, Object.fromEntries(cells), runs);
  report.text(`As in the paper, the number of lags hardly matters over this range.`);
}

function levelsOutside(gap) {
  const lower = [0, 1, 2, 3, 4].map((k) => 0.05 + (k / 4) * (0.45 - gap / 2));
  return [...lower, ...lower.toReversed().map((tau) => 1 - tau)];
}

export function sieveLevels(report, runs) {
  report.section('Table S.7: the levels of stage 1');
  report.text(`The gap is the width of the band around the median that stage 1 leaves out. The paper does not list its
    levels; our \`sieveLevels\` are five evenly spaced from 0.05 to the band, and their mirror images. A gap of 0.5 gives
    the default.`);
  const cells = [0.15, 0.2, 0.3, 0.5].map((gap) => [`Gap ${gap}`, { options: { sieveLevels: levelsOutside(gap) } }]);
  compare(report, TABLE_S7, Object.fromEntries(cells), runs);
  report.text(`The gap makes no visible difference either, which is also the paper's finding.`);
}

export function againstLikelihood(report, runs) {
  report.section('Tables S.8 to S.10: beside maximum likelihood');
  report.text(`The GARCH columns are the non-separable \`smoothTransitionGarch\`, the model of Anderson, Nam and Vahid, with normal and with t innovations. Its t law has an estimated
    \`nu\`, where the paper fixes 4, so that column is not the same estimator.`);
  const tables = [
    ['normal', 'Normal innovations (Table S.8):', TABLE_S8],
    ['t4', 'Student innovations with 4 degrees of freedom (Table S.9):', TABLE_S9],
    ['gumbel', 'Centred Gumbel innovations, whose lower tail is the short one (Table S.10):', TABLE_S10],
  ];
  for (const [law, caption, published] of tables) {
    report.text(caption);
    const cells = ['quantile', 'normal', 't'].map((estimator) => [ESTIMATORS[estimator].label, { estimator, law }]);
    compare(report, published, Object.fromEntries(cells), runs);
  }
  report.text(`The two-stage errors are a little below the published ones under all three laws, but the ranking
    differs. A likelihood with the right law has about half the two-stage absolute error, whereas the paper has the
    two-stage estimator ahead even with normal innovations. The published GARCH-t quantile is too low by 0.2 to 0.3
    under every law, its own included; ours has no such bias under its own. The two-stage estimator wins where the
    law is wrong: with Gumbel innovations both likelihoods have about three times its error, and hit rates under 2%.`);
}

export function outliers(report, runs) {
  report.section('Table S.11: outliers');
  report.text(`After a path is drawn, each return has a 2.5% chance of moving 3 further from 0. Errors are measured from the
    clean path's quantile, and hits on the contaminated returns.`);
  const cells = [
    ['quantile', 'normal'],
    ['normal', 'normal'],
    ['quantile', 't4'],
    ['t', 't4'],
  ].map(([estimator, law]) => [`${ESTIMATORS[estimator].label}, ${law} path`, { estimator, law, outliers: true }]);
  compare(report, TABLE_S11, Object.fromEntries(cells), runs);
  report.text(`The two-stage errors are below the published ones, and its hit rate stays at 5%. The normal likelihood
    is hurt most, though nothing like the published blow-up occurs. The t likelihood absorbs the outliers and has a
    lower error than the two-stage fit to the same paths.`);
}
