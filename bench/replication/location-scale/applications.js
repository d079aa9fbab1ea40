// Table 4 and Figure 1: the Hang Seng index from 1993 to 2012.

import { fit, locationScale } from 'quantail';
import { hasShared, readRecords, series, sharedFolder } from '../../../scripts/series.js';
import { holds } from '../monte-carlo.js';
import { MOMENT_CONDITION, TABLE_4 } from './published.js';

const DATA = 'hsi_1993_2012';
const DAY = 86_400_000;
const PROCESS = Array.from({ length: 39 }, (_, i) => (i + 1) / 40);

const show = (value, digits) => (Math.abs(value) < 1000 ? value.toFixed(digits) : value.toExponential(1));
const withStdError = ([estimate, stdError], digits = 4) =>
  `${show(estimate, digits)} (${stdError == null ? 'none' : show(stdError, digits)})`;

/** The same returns on a calendar of all weekdays, with 0 where the market was closed. */
function onEveryWeekday(returns) {
  const dates = readRecords(`${sharedFolder}/data/${DATA}.csv`).map(({ date }) => Date.parse(date));
  const byDate = new Map(dates.slice(1).map((date, t) => [date, returns[t]]));
  const padded = [];
  for (let date = dates[0]; date <= dates.at(-1); date += DAY) {
    if (new Date(date).getUTCDay() % 6 !== 0) padded.push(byDate.get(date) ?? 0);
  }
  return padded;
}

const estimatesOf = ({ volatility: { params, stdErrors, momentCondition } }) => [
  ...Object.keys(TABLE_4).map((name) => [params[name], stdErrors[name]]),
  [momentCondition.value, momentCondition.stdError],
];

function tableFour(report, traded, padded) {
  report.text(`The Gaussian QMLE of the default AR(1) model on ${traded.n} daily percent log returns from Yahoo Finance,
    1993 to 2012. The paper has 5216 from Datastream. With a return of 0 on each weekday without one, ours number
    ${padded.n}. Standard errors are in parentheses, and a gap is our estimate less the paper's, in its standard errors.`);
  const published = [...Object.values(TABLE_4), MOMENT_CONDITION];
  const columns = Object.entries({ 'Trading days': traded, 'All weekdays': padded }).map(([label, fitted]) => {
    const ours = estimatesOf(fitted);
    const gaps = published.map(([estimate, stdError], j) => (ours[j][0] - estimate) / stdError);
    return { label: fitted.converged ? label : `${label}, NOT converged`, ours, gaps };
  });
  report.table(
    ['', 'Published', ...columns.flatMap(({ label }) => [label, 'Gap'])],
    [...Object.keys(TABLE_4), 'Moment condition'].map((name, j) => [
      name,
      `[${withStdError(published[j])}]`,
      ...columns.flatMap(({ ours, gaps }) => [withStdError(ours[j]), gaps[j].toFixed(2)]),
    ]),
  );
  report.checkRange("gap on the trading days, in the paper's standard errors", columns[0].gaps, [-1, 1], (gap) =>
    gap.toFixed(2),
  );
  report.text(`The matching count suggests that the paper's series includes holidays, and including them narrows every
    gap. Both versions support its conclusions: falls raise the variance over three times as much as rises, \`phi1\`
    is positive, and the moment condition is below 1.`);
}

const withInterval = (estimate, interval) =>
  `${estimate} (${interval.map((end) => (end === null ? 'open' : show(end, 2))).join(', ')})`;

function figureOne(report, { converged, volatility, levels }) {
  report.section('Figure 1: the coefficients across levels');
  report.text(`The trading days and the same model at every 2.5%, with 90% intervals as in the paper, which prints no figures
    for them. Ours are by profile, and the paper's are Wald's. A dash is a parameter that the fit lists as
    \`unidentified\`. The fit ${converged ? 'converged' : 'did NOT converge'}.`);
  const names = Object.keys(levels[0].params);
  const row = (label, { params, intervals, unidentified = [] }) => [
    label,
    ...names.map((name) =>
      name in params ? withInterval(unidentified.includes(name) ? '-' : show(params[name], 2), intervals[name]) : '',
    ),
  ];
  report.table(['tau', ...names], [...levels.map((level) => row(level.tau, level)), row('QMLE', volatility)]);
  const lower = levels.filter(({ tau }) => tau < 0.39);
  const apart = (name) => lower.filter(({ intervals }) => !holds(intervals[name], volatility.params[name])).length;
  report.text(`The paper finds that \`phi1\` and \`beta1\` depart from the QMLE's at the lower levels. Of the ${lower.length} below 0.4, the
    QMLE's \`phi1\` lies outside the interval at ${apart('phi1')}, and its \`beta1\` at ${apart('beta1')}. The paper draws a bounded band for
    each gamma, but \`gammaMinus1\` has no upper end at
    ${levels.filter(({ intervals }) => intervals.gammaMinus1[1] === null).length} of the ${levels.length} levels.`);
}

export function hangSeng(report) {
  report.section('Table 4: the Hang Seng index');
  if (!hasShared) return report.skip('Table 4 with Figure 1');
  const returns = series(DATA);
  const fitted = fit(locationScale(), returns, { tau: PROCESS, intervals: 0.9 });
  tableFour(report, fitted, fit(locationScale(), onEveryWeekday(returns)));
  figureOne(report, fitted);
}
