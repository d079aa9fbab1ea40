// Tables 1 to 3, the coverage of confidence intervals, and the loss that the solver reaches.

import { fit } from 'quantail';
import { locationScaleByNelderMead, PAPER_DESIGN } from '../../baselines.js';
import { mean, quantile, robustSpread, sd, Tally } from '../monte-carlo.js';
import { beside, percent } from '../report.js';
import { CASES, MODEL, path, truthAt } from './design.js';
import { LEVELS, NAMES, TABLE_3, TABLES_1_AND_2 } from './published.js';

const TOLERANCE = 1e-6;

const show = (value) => (Math.abs(value) < 1000 ? value.toFixed(3) : value.toExponential(1));
const rootMeanSquare = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)).value);
const medianSize = (errors) => quantile(errors.map(Math.abs), 0.5);

/** A cell for each level, which holds for each of NAMES the runs' errors. */
function runLaw(law, tally, runs) {
  const fits = tally.repeat(
    runs,
    (seed) => fit(MODEL, path(law, seed).returns, { tau: LEVELS }),
    ({ volatility, levels }) => ({
      qmle: volatility.params,
      levels: levels.map(({ params }) => ({ params })),
    }),
  );
  return LEVELS.map((tau, i) => {
    const truth = truthAt(law, tau);
    const draws = fits.map(({ levels }) => levels[i]);
    return {
      law,
      tau,
      published: { ...TABLES_1_AND_2[law][i], ratio: TABLE_3[law][i] },
      errors: NAMES.map((name) => draws.map(({ params }) => params[name] - truth[name])),
      qmleErrors: NAMES.slice(1).map((name) => fits.map(({ qmle }) => qmle[name] - PAPER_DESIGN[name])),
    };
  });
}

const summaryRows = ({ tau, errors, published }) => [
  [tau, 'Bias', ...errors.map((draws, j) => beside(show(mean(draws).value), show(published.bias[j])))],
  ['', 'Median error', ...errors.map((draws) => show(quantile(draws, 0.5)))],
  ['', 'SD', ...errors.map((draws, j) => beside(show(sd(draws).value), show(published.sd[j])))],
  ['', 'Robust spread', ...errors.map((draws) => show(robustSpread(draws)))],
];

/** Gives its cells, for `tableThree`. */
export function tablesOneAndTwo(report, runs) {
  report.section('Tables 1 and 2: bias and spread');
  report.text(`Each law has ${runs} runs to the paper's 1000, and one call fits the four levels. The robust spread is the
    interquartile range over 1.349, which for a normal law is the standard deviation (SD). For normal estimates the Monte
    Carlo error would be ${percent(1 / Math.sqrt(runs), 0)}% of the SD in a bias, ${percent(1 / Math.sqrt(2 * runs), 0)}% in
    the SD itself and ${percent(1.166 / Math.sqrt(runs), 0)}% in the robust spread.`);
  const cells = Object.entries(CASES).flatMap(([law, { label }]) => {
    const tally = new Tally();
    const own = runLaw(law, tally, runs);
    report.text(`With ${label} innovations:`);
    report.table(['tau', '', ...NAMES], own.flatMap(summaryRows));
    report.text(`${tally}`);
    return own;
  });
  report.text(`\`phi1\`, \`psi1\` and \`beta1\` behave much as published, though more loosely in the lower levels of
    the skewed t. \`xi\`, \`phi0\` and the gammas spread far more. The loss is nearly flat along a valley in which
    \`phi0\` makes up for \`xi\`, and a search that stops early in it stays near its start, the QMLE. The paper's SDs
    suggest such a stop, since several lie well below its own asymptotic ones.`);
  report.text(`Followed to its end, the valley often leads to \`xi\` at 0, where only the products of \`xi^2\` and the
    gammas are determined. The fit then lists \`xi\` and the gammas as \`unidentified\`, and the gammas it reports are
    arbitrarily large. Those runs are kept. They make the gammas' bias and SD meaningless, and their robust spread too
    where they approach a quarter of the runs. The median errors stay moderate.`);
  return { cells, runs };
}

export function tableThree(report, { cells }) {
  report.section('Table 3: efficiency against the Gaussian QMLE');
  report.text(`From the same runs: the root mean squared error of the QMLE (\`volatility.params\`) over that of the quantile
    regression, and after the semicolon the same ratio of median absolute errors. Above 1, quantile regression is the more
    accurate.`);
  report.table(
    ['Law', 'tau', ...NAMES.slice(1)],
    cells.map(({ law, tau, errors, qmleErrors, published }) => [
      CASES[law].label,
      tau,
      ...qmleErrors.map((qmle, j) => {
        const ratio = (size) => show(size(qmle) / size(errors[j + 1]));
        return `${beside(ratio(rootMeanSquare), show(published.ratio[j]))}; ${ratio(medianSize)}`;
      }),
    ]),
  );
  report.text(`The paper's pattern holds for \`phi1\`, \`psi1\` and \`beta1\`: the QMLE is two to four times as
    accurate with normal innovations, and with the skewed t quantile regression gains on it at the upper levels, where
    the density is high, and draws level for some parameters. For the gammas the unidentified runs decide the first
    ratio, so read the second.`);
}

export function againstNelderMead(report, runs) {
  report.section("The loss beside Nelder-Mead's");
  report.text(`${runs} normal series, at the four levels in turn. The baseline follows the paper: Nelder-Mead in the
    paper's parameters from the Gaussian QMLE. It runs on the library's loss, and is restarted until it gains nothing. A
    gap is our loss over the baseline's, less 1, and a tie is a gap within ${TOLERANCE.toExponential()}.`);
  const tally = new Tally();
  const results = tally.repeat(
    runs,
    (seed) => {
      const { returns } = path('normal', seed);
      const tau = LEVELS[(seed - 1) % LEVELS.length];
      const { converged, levels } = fit(MODEL, returns, { tau, inference: false });
      return { converged, tau, gap: levels[0].loss / locationScaleByNelderMead(MODEL, returns, tau) - 1 };
    },
    (result) => result,
  );
  const rows = [...new Set(results.map(({ tau }) => tau))].map((tau) => {
    const gaps = results.filter((result) => result.tau === tau).map(({ gap }) => gap);
    const [lower, higher] = [-1, 1].map((side) => gaps.filter((gap) => side * gap > TOLERANCE).length);
    const spread = [0, 0.5, 1].map((share) => quantile(gaps, share).toExponential(1));
    return [tau, lower, gaps.length - lower - higher, higher, ...spread];
  });
  report.table(['tau', 'Ours lower', 'Tied', 'Ours higher', 'Least gap', 'Median gap', 'Greatest gap'], rows);
  report.text(`${tally}`);
  const count = results.filter(({ gap }) => gap <= TOLERANCE).length;
  report.check(
    'series on which our loss is lower or tied',
    `${count} of ${runs}`,
    'at least 95%',
    count >= 0.95 * runs,
  );
  report.text(`The loss has several local minima and neither search is sure of the lowest. Ours is usually the lower,
    but the typical gap is tiny, which shows how flat the valley is.`);
}
