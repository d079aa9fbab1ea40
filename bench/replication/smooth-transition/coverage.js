// The coverage of confidence intervals, which the paper does not measure.

import { fit, simulate } from 'quantail';
import { proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';
import { BURN_IN, DESIGN, ESTIMATORS, NORMAL_QUANTILE, runCell, SIZES, TAU } from './design.js';

const TARGET = [0.9, 0.98];
const ONE_REGIME = { beta0: 0.2, beta1: 0.5, gamma1: 0.35 };

/** A level's coefficients are those of sigma times the innovations' quantile. */
const atLevel = (name, value) => (name === 'location' || name === 'scale' ? value : value * NORMAL_QUANTILE);

function coverageOf(levels, design, tally) {
  const shares = (flag) =>
    proportions(levels.map((level) => Object.keys(design).map((name) => flag(level, name)))).map(({ value }) => value);
  const covered = shares(({ params, stdErrors }, name) =>
    tally.covers(params[name], stdErrors?.[name], atLevel(name, design[name])),
  );
  const held = shares(({ stdErrors }, name) => stdErrors?.[name] === null);
  return { covered, cells: covered.map((share, j) => `${percent(share, 0)} (${percent(held[j], 0)})`) };
}

export function twoRegimes(report, bySize, runs) {
  report.section('Coverage of 95% intervals');
  report.text(`The percentage of runs in which a parameter of the 5% level lies within 1.96 standard errors of the truth. The
    sandwich gives no standard error to a parameter held on a bound. Such a run counts as not covered, and the percentage
    of them is in parentheses. The Monte Carlo error at 95% is ${percent(proportionError(0.95, runs))} points. The paths
    are those of Table S.5, and the paper has no such table.`);
  const tally = new Tally();
  const sandwich = bySize.map((results) => coverageOf(results, DESIGN, tally));
  const bootstrap = coverageOf(runCell({ inference: 'bootstrap' }, tally, runs), DESIGN, tally);
  report.table(
    ['Inference', 'n', ...Object.keys(DESIGN)],
    [...sandwich.map(({ cells }, j) => ['sandwich', SIZES[j], ...cells]), ['bootstrap', SIZES[0], ...bootstrap.cells]],
  );
  report.text(`${tally} The fits counted are the bootstrap's; the missing standard errors are from all rows.`);
  report.checkRange(
    'coverage of the sandwich',
    sandwich.flatMap(({ covered }) => covered),
    TARGET,
  );
  report.checkRange('coverage of the bootstrap, which is the default', bootstrap.covered, TARGET);
  report.text(`Neither method gives 95% intervals on this design. The bootstrap covers more often for every parameter
    but \`beta1II\`, and always gives an interval. With two stages, rely on the fitted quantile and treat single coefficients as rough. For intervals,
    use the third stage.`);
}

export function oneRegime(report, runs) {
  const design = Object.entries(ONE_REGIME).map(([name, value]) => `\`${name}\` ${value}`);
  report.text(`The sandwich with \`regimes: 1\`, on ${runs} paths of one regime with ${design.join(', ')}:`);
  const model = ESTIMATORS.oneRegime.model();
  const tally = new Tally();
  const results = SIZES.map((n) => {
    const levels = tally.repeat(
      runs,
      (seed) =>
        fit(model, simulate(model, ONE_REGIME, { n, seed, burnIn: BURN_IN }).returns, {
          tau: TAU,
          inference: 'sandwich',
        }),
      ({ levels: [{ params, stdErrors }] }) => ({ params, stdErrors }),
    );
    return coverageOf(levels, ONE_REGIME, tally);
  });
  report.table(
    ['n', ...Object.keys(ONE_REGIME)],
    results.map(({ cells }, j) => [SIZES[j], ...cells]),
  );
  report.text(`${tally}`);
  report.checkRange(
    'coverage with one regime',
    results.flatMap(({ covered }) => covered),
    TARGET,
  );
  report.text(`With one regime the sandwich is a little short at 1000 returns and covers 90% or more from 2000.`);
}
