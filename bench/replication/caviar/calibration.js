// Coverage and the size of the in-sample test, on GARCH paths whose quantile follows a CAViaR form exactly.

import { caviar, fit, garch, simulate } from 'quantail';
import { proportionError, proportions, Tally } from '../monte-carlo.js';
import { percent } from '../report.js';

const PATH = { n: 2892, burnIn: 500 };
const NORMAL_SIZES = { 0.01: 2.326347874, 0.05: 1.644853627 };
const OMEGA = 0.05;
const BETA = 0.85;

const CASES = [
  { form: 'symmetricAbsolute', delta: 1, alphas: { alpha: 0.1 } },
  { form: 'asymmetricSlope', delta: 1, alphas: { alphaPlus: 0.05, alphaMinus: 0.15 } },
  { form: 'indirectGarch', delta: 2, alphas: { alpha: 0.1 } },
];

function runCell({ form, delta, alphas }, tau, tally, runs) {
  const process = garch({ delta, asymmetric: !('alpha' in alphas) });
  const params = { omega: OMEGA, ...alphas, beta: BETA };
  const factor = NORMAL_SIZES[tau] ** delta;
  const truth = [factor * OMEGA, BETA, ...Object.values(alphas).map((alpha) => factor * alpha)];
  const [size, ...coverage] = proportions(
    tally.repeat(
      runs,
      (seed) => fit(caviar({ form }), simulate(process, params, { ...PATH, seed }).returns, { tau }),
      ({ levels: [level] }) => [
        tally.rejects(level.dynamicQuantile),
        ...Object.entries(level.params).map(([name, value], j) =>
          tally.covers(value, level.stdErrors?.[name], truth[j]),
        ),
      ],
    ),
  ).map(({ value }) => value);
  return { form, tau, size, coverage };
}

export function calibration(report, runs) {
  report.section('Coverage and size');
  report.text(`The quantile of a \`garch\` path follows a linear form when \`delta\` is 1, and \`indirectGarch\` when it is 2.
    Paths have ${PATH.n} returns, normal innovations, \`omega\` ${OMEGA}, \`beta\` ${BETA} and \`alpha\` 0.1, which for
    \`asymmetricSlope\` becomes 0.05 after a rise and 0.15 after a fall. No such path makes \`adaptive\` true.`);
  report.text(`The table gives the percentage of ${runs} runs, seeded from 1, in which a coefficient lies within 1.96
    standard errors of the truth, and in which the in-sample DQ test rejects at 5%. The Monte Carlo error at 95% or 5% is
    ${percent(proportionError(0.95, runs))} points. A missing interval counts as not covering, and a missing p-value as not
    rejecting.`);
  const tally = new Tally();
  const cells = [0.01, 0.05].flatMap((tau) => CASES.map((design) => runCell(design, tau, tally, runs)));
  const names = ['beta1', 'beta2', 'beta3', 'beta4'];
  report.table(
    ['tau', 'Form', ...names, 'DQ rejects'],
    cells.map(({ form, tau, size, coverage }) => [
      tau,
      form,
      ...names.map((_, j) => (j < coverage.length ? percent(coverage[j]) : '')),
      percent(size),
    ]),
  );
  report.text(`${tally}`);
  for (const tau of [0.01, 0.05]) {
    const own = cells.filter((cell) => cell.tau === tau);
    report.checkRange(
      `coverage at ${tau}`,
      own.flatMap(({ coverage }) => coverage),
      [0.9, 0.98],
    );
    report.checkRange(
      `size of the in-sample DQ test at ${tau}`,
      own.map(({ size }) => size),
      [0.035, 0.07],
    );
  }
  report.text(`At 0.05 the intervals are slightly short and the test rejects too seldom. At 0.01 a path has only about
    29 hits to estimate the density and the lagged hits' effect from: the intervals miss well over twice as often as
    they should, and the test rejects somewhat too often.`);
}
