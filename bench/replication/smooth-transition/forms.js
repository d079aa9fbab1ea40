// The separable and the non-separable form: the test between them, the local sieve, and what long samples converge to.

import { quantileRegression } from 'quantail';
import { mean, proportion, Tally, withError } from '../monte-carlo.js';
import { COEFFICIENTS, DESIGN, FORMS, meanOf, NORMAL_QUANTILE, path, runCell, SIZES, TAU } from './design.js';

const LONG = 20_000;
const NAMES = Object.keys(COEFFICIENTS);

export function separability(report, mixedRuns, runs) {
  report.section("The paper's separability test and the local sieve");
  report.text(`Separable paths have the same parameters, but each regime feeds on its own scale. Size and power are the
    percentages of ${runs} runs in which \`separabilityTest\` rejects at 5%, on separable paths and on those of
    Table S.5: by \`pValue\`, and by \`robustPValue\`, which scales the ratio by the residuals' kurtosis. The last two columns are
    each sieve's absolute error on the non-separable paths. The paper simulates none of this.`);
  const tally = new Tally();
  const rejected = (results) =>
    ['pValue', 'robustPValue'].map((field) =>
      proportion(results.map((result) => tally.rejects({ pValue: result.separability[field] }))),
    );
  const results = SIZES.map((n, j) => {
    const mixed = mixedRuns[j];
    const separable = runCell({ n, form: 'separable', test: true }, tally, runs);
    const local = runCell({ n, options: { sieve: 'local' } }, tally, runs);
    const errors = [mixed, local].map((each) => meanOf(each, 'absoluteError'));
    return { n, size: rejected(separable), power: rejected(mixed), errors };
  });
  report.table(
    ['n', 'Size', 'Robust size', 'Power', 'Robust power', 'Separable sieve', 'Local sieve'],
    results.map(({ n, size, power, errors }) => [
      n,
      ...[...size, ...power].map((share) => withError(share, 1, 100)),
      ...errors.map((error) => withError(error, 3)),
    ]),
  );
  const [heavy, robust] = rejected(runCell({ n: SIZES.at(-1), form: 'separable', law: 't4', test: true }, tally, runs));
  report.text(`With Student innovations of 4 degrees of freedom and ${SIZES.at(-1)} returns, the size is
    ${withError(heavy, 1, 100)}%, and the robust size ${withError(robust, 1, 100)}%.`);
  report.text(`${tally}`);
  report.text(`With normal innovations the test is very conservative, probably because its coefficients are held
    non-negative and many are near 0. It needs about 4000 returns to find this departure, so a pass on a shorter series
    says little. With heavy tails its Gaussian likelihood is wrong and \`pValue\` rejects far too often.
    \`robustPValue\` removes that excess, but is as conservative, so prefer \`score\`. The local sieve gains
    nothing here: the separable one fits the non-separable quantile as well.`);
}

/** Each regime's own scale in the separable form. It forgets its start within days. */
function ownScales(returns, [beta0, beta1, gamma1]) {
  const scales = [beta0];
  for (const y of returns) scales.push(beta0 + beta1 * scales.at(-1) + gamma1 * Math.abs(y));
  return scales;
}

/** Stage 2 with nothing else estimated: the true weights, and as the lagged scale the true mixed one or each regime's own. */
function oracle(form, lagged, seed) {
  const { returns, sigma } = path({ n: LONG, form }, seed);
  const truth = Object.values(COEFFICIENTS);
  const pasts = [truth.slice(0, 3), truth.slice(3)].map((own) => (lagged === 'own' ? ownScales(returns, own) : sigma));
  const rows = Array.from(returns.slice(0, -1), (y, t) => {
    const weight = 1 / (1 + Math.exp((DESIGN.location - y) / DESIGN.scale));
    return [weight, 1 - weight].flatMap((share, r) => [share, share * pasts[r][t], share * Math.abs(y)]);
  });
  const { coefficients } = quantileRegression(rows, returns.slice(1), TAU, { signs: truth.map(() => -1) });
  // It throws rather than stop short of the optimum.
  return { coefficients, converged: true };
}

export function longSamples(report, runs) {
  report.section('Long samples');
  report.text(`Mean coefficients over ${runs} paths of ${LONG.toLocaleString('en')} returns. An oracle row runs stage 2 alone,
    by \`quantileRegression\` with the true regime weights and a true lagged scale: the mixed one, which is what stage 1
    estimates, or each regime's own.`);
  const tally = new Tally();
  const fitRow = (form, sieve) => {
    const results = runCell({ n: LONG, form, options: { sieve } }, tally, runs);
    return [
      FORMS[form],
      `Fit, ${sieve} sieve`,
      ...NAMES.map((name) => withError(mean(results.map(({ errors }) => errors[name] + DESIGN[name])), 3)),
      withError(meanOf(results, 'absoluteError'), 3),
    ];
  };
  const oracleRow = (form, lagged) => {
    const draws = tally.repeat(
      runs,
      (seed) => oracle(form, lagged, seed),
      ({ coefficients }) => coefficients,
    );
    const means = NAMES.map((_, j) => mean(draws.map((coefficients) => coefficients[j] / NORMAL_QUANTILE)));
    return [FORMS[form], `Oracle, ${lagged} scale`, ...means.map((each) => withError(each, 3)), ''];
  };
  report.table(
    ['Paths', 'Estimate', ...NAMES, 'Absolute error'],
    [
      ['', 'Truth', ...Object.values(COEFFICIENTS), ''],
      fitRow('separable', 'separable'),
      oracleRow('separable', 'mixed'),
      oracleRow('separable', 'own'),
      fitRow('nonSeparable', 'separable'),
      fitRow('nonSeparable', 'local'),
      oracleRow('nonSeparable', 'mixed'),
    ],
  );
  report.text(`${tally}`);
  report.text(`On separable paths \`beta1II\` settles near 0.07 rather than 0.3, \`beta1I\` is low too, and the
    intercepts make up for both. The oracle with the true mixed scale gives the same values, so neither stage 1 nor
    the grid is the cause. With each regime's own scale the bias goes. Stage 2 has one lagged scale for both regimes,
    which is the recursion of the non-separable form, and on those paths either sieve recovers the coefficients
    within about two Monte Carlo errors.`);
  report.text(`So on separable paths stage 2 is an approximation, and its quantile keeps an error that more data do
    not remove. The paper reports almost no bias in \`beta1II\`, which is what non-separable paths give here, so its
    tables are replicated on those.`);
}
