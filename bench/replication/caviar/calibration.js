// Coverage and the size of the in-sample test, on GARCH paths whose quantile follows a CAViaR form exactly.

import { caviar, fit, garch, simulate } from 'quantail';
import { holds, proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';

const PATH = { n: 2892, burnIn: 500 };
const FIRST_SEED = 10_001;
/** Each with the size of its quantiles at variance 1. */
const LAWS = {
  normal: { innovations: { kind: 'normal' }, sizes: { 0.01: 2.326347874, 0.05: 1.644853627 } },
  t4: { innovations: { kind: 't', nu: 4 }, sizes: { 0.01: 3.746947388 / Math.SQRT2, 0.05: 2.131846786 / Math.SQRT2 } },
};
const OMEGA = 0.05;
const BETA = 0.85;

const CASES = [
  { form: 'symmetricAbsolute', delta: 1, alphas: { alpha: 0.1 } },
  { form: 'asymmetricSlope', delta: 1, alphas: { alphaPlus: 0.05, alphaMinus: 0.15 } },
  { form: 'indirectGarch', delta: 2, alphas: { alpha: 0.1 } },
];

function runCell({ form, delta, alphas }, law, tau, tally, runs) {
  const { innovations, sizes } = LAWS[law];
  const process = garch({ delta, asymmetric: !('alpha' in alphas) });
  const params = { omega: OMEGA, ...alphas, beta: BETA };
  const factor = sizes[tau] ** delta;
  const truth = [factor * OMEGA, BETA, ...Object.values(alphas).map((alpha) => factor * alpha)];
  const path = (run) => simulate(process, params, { ...PATH, innovations, seed: FIRST_SEED + run - 1 }).returns;
  const [size, ...shares] = proportions(
    tally.repeat(
      runs,
      (run) => fit(caviar({ form }), path(run), { tau, intervals: true }),
      ({ levels: [level] }) => [
        tally.rejects(level.dynamicQuantile),
        ...Object.values(level.intervals).map((interval, j) => holds(interval, truth[j])),
        ...Object.entries(level.params).map(([name, value], j) =>
          tally.covers(value, level.stdErrors?.[name], truth[j]),
        ),
      ],
    ),
  ).map(({ value }) => value);
  return { form, law, tau, size, profile: shares.slice(0, truth.length), wald: shares.slice(truth.length) };
}

export function calibration(report, runs) {
  report.section('Coverage and size');
  report.text(`The quantile of a \`garch\` path follows a linear form when \`delta\` is 1, and \`indirectGarch\` when it is 2.
    Paths have ${PATH.n} returns, normal or t4 innovations, \`omega\` ${OMEGA}, \`beta\` ${BETA} and \`alpha\` 0.1, which for
    \`asymmetricSlope\` becomes 0.05 after a rise and 0.15 after a fall. No such path makes \`adaptive\` true, so its
    interval has not been checked.`);
  report.text(`The table gives the percentage of ${runs} runs, seeded from ${FIRST_SEED}, in which a coefficient's 95% profile
    interval holds the truth; after the semicolon, in which the estimate lies within 1.96 standard errors of it; and in
    which the in-sample DQ test rejects at 5%. The Monte Carlo error at 95% or 5% is ${percent(proportionError(0.95, runs))}
    points. A missing standard error counts as not covering, and a missing p-value as not rejecting.`);
  const tally = new Tally();
  const cells = Object.keys(LAWS).flatMap((law) =>
    [0.01, 0.05].flatMap((tau) => CASES.map((design) => runCell(design, law, tau, tally, runs))),
  );
  const names = ['beta1', 'beta2', 'beta3', 'beta4'];
  report.table(
    ['Law', 'tau', 'Form', ...names, 'DQ rejects'],
    cells.map(({ form, law, tau, size, profile, wald }) => [
      law,
      tau,
      form,
      ...names.map((_, j) => (j < profile.length ? `${percent(profile[j])}; ${percent(wald[j])}` : '')),
      percent(size),
    ]),
  );
  report.text(`${tally}`);
  const of = (field, law, tau) =>
    cells.filter((cell) => cell.law === law && cell.tau === (tau ?? cell.tau)).flatMap((cell) => cell[field]);
  report.checkRange('coverage of the intervals, normal', of('profile', 'normal'), [0.92, 0.98]);
  for (const tau of [0.01, 0.05])
    report.checkRange(`coverage of the intervals, t4 at ${tau}`, of('profile', 't4', tau), [0.87, 0.98]);
  for (const tau of [0.01, 0.05])
    report.checkRange(`size of the in-sample DQ test, normal at ${tau}`, of('size', 'normal', tau), [0.035, 0.07]);
  report.text(`At 0.01 a path has only about 29 hits to estimate the density and the lagged hits' effect from. Standard
    errors are then too small, so use the intervals.`);
}
