// Tables 1 to 4, and the coverage of confidence intervals.

import { mean, proportion, proportionError, sd, Tally, withError } from '../monte-carlo.js';
import { beside, percent } from '../report.js';
import { alphaScale, BETA, exponent, fitter, hasNormalLimit, N } from './design.js';
import { POWERS, TABLE_1, TABLES_2_TO_4, TABLES_2_TO_4_SHORT } from './published.js';

const NAMES = ['alpha', 'beta', 'exponent'];
const REGIMES = Object.keys(TABLES_2_TO_4);
const TARGET = [0.9, 0.98];

export function tableOne(report) {
  report.section('Table 1: Lyapunov exponents');
  report.text('By quadrature. This checks the true values that the simulations rely on; it runs no estimator.');
  const gaps = [];
  const rows = Object.entries(TABLE_1).flatMap(([law, regimes]) =>
    Object.entries(regimes).map(([regime, [alpha, published]]) => {
      const ours = exponent({ law, alpha });
      gaps.push(Math.abs(ours - published));
      return [law, regime, alpha, beside(ours.toFixed(5), published.toFixed(4))];
    }),
  );
  report.table(['Law', 'Path', 'alpha', 'Exponent'], rows);
  const gap = Math.max(...gaps);
  report.check('largest gap to a published exponent', gap.toExponential(1), 'at most 1e-4', gap <= 1e-4);
}

/** For each of NAMES, the summaries of a cell's runs, with `alpha` on the scale of the simulation. */
function summarise(cell, tally, runs) {
  const scale = alphaScale(cell);
  const truth = [cell.alpha, cell.archOnly ? null : BETA, exponent(cell)];
  const fits = tally.repeat(runs, fitter(cell), ({ volatility: { params, stdErrors, lyapunov, lyapunovStdError } }) => [
    { estimate: params.alpha / scale, stdError: stdErrors?.alpha && stdErrors.alpha / scale },
    { estimate: params.beta, stdError: stdErrors?.beta },
    { estimate: lyapunov, stdError: lyapunovStdError },
  ]);
  return truth.map((value, j) => {
    if (value === null) return null;
    const draws = fits.map((run) => run[j]);
    const errors = draws.map(({ estimate }) => estimate - value);
    return {
      bias: mean(errors),
      sd: sd(errors),
      stdError: mean(draws.map(({ stdError }) => stdError).filter((stdError) => stdError != null)),
      coverage: proportion(draws.map(({ estimate, stdError }) => tally.covers(estimate, stdError, value))),
    };
  });
}

function runCells(laws, options, tally, runs, tables = TABLES_2_TO_4) {
  return REGIMES.flatMap((regime) =>
    laws.flatMap((law) =>
      POWERS.map((r, i) => ({
        regime,
        law,
        r,
        published: (key, j) => tables[regime][law][key][NAMES.length * i + j],
        ours: summarise({ law, alpha: TABLE_1[law][regime][0], r, ...options }, tally, runs),
      })),
    ),
  );
}

const SUMMARIES = { bias: 'Bias', sd: 'Standard deviation', stdError: 'Mean standard error' };

const triples = ({ ours, published }) =>
  Object.keys(SUMMARIES).map((key) =>
    beside(
      ours.map((summary) => withError(summary[key], 2, 100)).join(', '),
      NAMES.map((_, j) => percent(published(key, j), 2)).join(', '),
    ),
  );

function checkAgainstPaper(report, cells) {
  const over = (read) => cells.flatMap(({ ours, published }) => ours.map((summary, j) => read(summary, published, j)));
  const ratios = (key) => over((summary, published, j) => summary[key].value / published(key, j));
  const show = (ratio) => ratio.toFixed(2);
  // The paper's bias has a Monte Carlo error too, from its 1000 runs.
  const biasGaps = over(
    ({ bias }, published, j) =>
      (bias.value - published('bias', j)) / Math.hypot(bias.error, published('sd', j) / Math.sqrt(1000)),
  );
  report.checkRange("bias less the paper's, in standard errors of that difference", biasGaps, [-3, 3], show);
  report.checkRange("standard deviation over the paper's", ratios('sd'), [0.85, 1.15], show);
  report.checkRange("mean standard error over the paper's", ratios('stdError'), [0.85, 1.15], show);
}

/** Gives its cells with their summaries, for `coverage`. */
export function tablesTwoToFour(report, runs) {
  report.section('Tables 2 to 4: bias and spread');
  report.text(`Each cell has ${runs} runs. Triples are \`alpha\`, \`beta\` and the exponent, multiplied by 100. A fit
    normalises the residuals by their power \`r\`, so \`alpha\` is divided by \`(E|eta|^r)^(2/r)\`, or by
    \`exp(2 E log|eta|)\` for \`r\` 0, before it is compared with the truth.`);
  const tally = new Tally();
  const cells = runCells(Object.keys(TABLE_1), {}, tally, runs);
  report.table(
    ['Path', 'Law', 'r', ...Object.values(SUMMARIES)],
    cells.map((cell) => [cell.regime, cell.law, cell.r, ...triples(cell)]),
  );
  report.text(`${tally}`);
  report.text(`The ranges here and under coverage leave out t3 with \`r\` 2. Those innovations have no fourth moment, so
    the estimates have no normal limit and a few runs decide their spread.`);
  checkAgainstPaper(report, cells.filter(hasNormalLimit));
  report.text(`On shrinking and stable paths the spread is close to the paper's, and the bias differs by a small part of
    it. On growing paths \`alpha\` comes out too high and \`beta\` too low, the more so the smaller \`r\` is. The backcast
    averages the first 75 squared returns with weights that fall by 6% a day, so where the variance grows about as fast
    it starts the recursion far too high. "With the start known", below, removes that error.`);
  return { cells, runs };
}

export function shortSeries(report, runs) {
  report.section('Tables 2 to 4 on 500 returns');
  report.text(`The paper's shorter series, fitted with \`start: 'estimate'\`. Each cell has ${runs} runs, and the ranges
    again leave out t3 with \`r\` 2.`);
  const tally = new Tally();
  const cells = runCells(Object.keys(TABLE_1), { n: 500, start: 'estimate' }, tally, runs, TABLES_2_TO_4_SHORT);
  report.table(
    ['Path', 'Law', 'r', ...Object.values(SUMMARIES)],
    cells.map((cell) => [cell.regime, cell.law, cell.r, ...triples(cell)]),
  );
  report.text(`${tally}`);
  checkAgainstPaper(report, cells.filter(hasNormalLimit));
  report.text(`The standard errors agree with print. The bias is about twice the printed one and the spread is up to
    45% wider: that is the price of not knowing the first variance, as the next section shows for normal paths.
    Standard errors are missing where \`alpha\` is 0, since a short path can pass for a steady trend.`);
}

const sharesOf = (summaries) => summaries.filter(Boolean).map(({ coverage }) => coverage.value);
const listed = (summaries) =>
  sharesOf(summaries)
    .map((share) => percent(share))
    .join(', ');

export function coverage(report, { cells, runs }) {
  report.section('Coverage of Wald intervals');
  report.text(`The percentage of the same runs in which \`alpha\`, \`beta\` and the exponent lie within 1.96 standard
    errors of the truth. The Monte Carlo error at 95% is ${percent(proportionError(0.95, runs))} points. The paper has no
    such table.`);
  const rows = REGIMES.flatMap((regime) =>
    Object.keys(TABLE_1).map((law) => [
      regime,
      law,
      ...cells.filter((cell) => cell.regime === regime && cell.law === law).map(({ ours }) => listed(ours)),
    ]),
  );
  report.table(['Path', 'Law', ...POWERS.map((r) => `r ${r}`)], rows);
  NAMES.forEach((name, j) => {
    const shares = cells.filter(hasNormalLimit).map(({ ours }) => ours[j].coverage.value);
    report.checkRange(`coverage of ${name}`, shares, TARGET);
  });
  report.text(`The intervals for \`alpha\` and \`beta\` are too short at this sample size, most of all with heavy tails and
    a large \`r\`. On growing paths with a small \`r\` the backcast's bias moves them off the truth as well.`);
}

export function knownStart(report, runs, n = N) {
  report.section(n === N ? 'With the start known' : `With the start known, on ${n} returns`);
  report.text(`The normal paths again, fitted with \`start: 'first'\` after a leading return that gives the true first
    variance. Real data offer no such return; this separates the estimator from its start.`);
  const tally = new Tally();
  const cells = runCells(['normal'], { start: 'known', n }, tally, runs, n === N ? TABLES_2_TO_4 : TABLES_2_TO_4_SHORT);
  report.table(
    ['Path', 'r', ...Object.values(SUMMARIES), 'Coverage'],
    cells.map((cell) => [cell.regime, cell.r, ...triples(cell), listed(cell.ours)]),
  );
  report.text(`${tally}`);
  checkAgainstPaper(report, cells);
  const shares = cells.flatMap(({ ours }) => sharesOf(ours));
  report.checkRange('coverage with the start known', shares, TARGET);
}

export function archCoverage(report, runs) {
  report.section('Coverage with `archOnly`');
  report.text(`The same for \`alpha\` and the exponent when \`beta\` is 0, at the \`alpha\` that makes the path stable.
    Each cell has ${runs} runs.`);
  const tally = new Tally();
  const results = ['normal', 't5'].map((law) => {
    const alpha = 1 / alphaScale({ law, r: 0 });
    return { law, alpha, cells: POWERS.map((r) => summarise({ law, alpha, r, archOnly: true }, tally, runs)) };
  });
  report.table(
    ['Law', 'alpha', ...POWERS.map((r) => `r ${r}`)],
    results.map(({ law, alpha, cells }) => [law, alpha.toFixed(3), ...cells.map(listed)]),
  );
  report.text(`${tally}`);
  const shares = results.flatMap(({ cells }) => cells.flatMap(sharesOf));
  report.checkRange('coverage with `archOnly`', shares, TARGET);
}
