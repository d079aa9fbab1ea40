// The coverage of the profile intervals, which the paper does not have.

import { fit } from 'quantail';
import { holds, proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';
import { CASES, MODEL, path, truthAt } from './design.js';
import { LEVELS, NAMES } from './published.js';

const FIRST_SEED = 10_001;
const GAMMAS = NAMES.filter((name) => name.startsWith('gamma'));

function runCell(law, tau, tally, runs) {
  const truth = truthAt(law, tau);
  const shares = proportions(
    tally.repeat(
      runs,
      (run) => fit(MODEL, path(law, FIRST_SEED + run - 1).returns, { tau, intervals: true }),
      ({ levels: [{ params, stdErrors, intervals, products }] }) => [
        ...NAMES.map((name) => holds(intervals[name], truth[name])),
        ...NAMES.map((name) => tally.covers(params[name], stdErrors?.[name], truth[name])),
        ...GAMMAS.map((name) => holds(products.intervals[name], truth.xi ** 2 * truth[name])),
        ...[intervals, products.intervals].map((each) => each.gammaMinus1[1] === null),
      ],
    ),
  ).map(({ value }) => value);
  const [profile, wald, products] = [NAMES, NAMES, GAMMAS].map(({ length }) => shares.splice(0, length));
  return { law, tau, profile, wald, products, open: shares };
}

export function coverage(report, runs) {
  report.section('Coverage of 95% intervals');
  report.text(`The percentage of ${runs} runs, seeded from ${FIRST_SEED}, in which the profile interval holds the truth, and
    after the semicolon in which the estimate lies within 1.96 standard errors of it. A missing standard error counts as
    not covering. The Monte Carlo error at 95% is ${percent(proportionError(0.95, runs))} points. Products are those of
    \`xi^2\` and each gamma. The last column is the percentage of runs in which \`gammaMinus1\`, and then its product, has no
    upper end.`);
  const tally = new Tally();
  const cells = Object.keys(CASES).flatMap((law) => LEVELS.map((tau) => runCell(law, tau, tally, runs)));
  const listed = (shares) => shares.map((share) => percent(share)).join(', ');
  report.table(
    ['Law', 'tau', ...NAMES, 'Products', 'Open'],
    cells.map(({ law, tau, profile, wald, products, open }) => [
      CASES[law].label,
      tau,
      ...profile.map((share, j) => `${percent(share)}; ${percent(wald[j])}`),
      listed(products),
      listed(open),
    ]),
  );
  report.text(`${tally}`);
  report.checkRange(
    'coverage of the parameters',
    cells.flatMap(({ profile }) => profile),
    [0.88, 0.99],
  );
  report.checkRange(
    'coverage of the products',
    cells.flatMap(({ products }) => products),
    [0.88, 0.99],
  );
  report.text(`Standard errors mislead here, as the loss is a curved valley and a gamma is a ratio with \`xi^2\` below it.
    That a gamma mostly has no upper end is the truth about it: the data determine its product with \`xi^2\`.`);
}
