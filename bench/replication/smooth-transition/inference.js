// The third stage with its intervals, and the two score tests. None of them is in the paper.

import { fit, garch, separabilityTest, simulate, smoothTransition, transitionTest } from 'quantail';
import { mean, proportion, proportionError, Tally, withError } from '../monte-carlo.js';
import { percent } from '../report.js';
import {
  BURN_IN,
  COEFFICIENTS,
  DESIGN,
  errorsOf,
  FORMS,
  INNOVATIONS,
  meanOf,
  NORMAL_QUANTILE,
  path,
  TAU,
} from './design.js';

/** These parts have seeds of their own. */
const SEEDS = 700_000;
const LONG = 4000;
const NAMES = Object.keys(DESIGN);
const ONE_REGIME = { omega: 0.2, alpha: 0.35, beta: 0.5 };
const WEAK = { ...DESIGN, beta0I: 0.2, beta1I: 0.5, gamma1I: 0.25, beta0II: 0.2, beta1II: 0.5, gamma1II: 0.45 };

/** The betas of a quantile's recursion are those of sigma; its other coefficients carry the innovations' quantile. */
const truthOf = (name) => (/^(beta0|gamma)/.test(name) ? NORMAL_QUANTILE : 1) * DESIGN[name];
const holds = ([lower, upper], value) => (lower ?? -Infinity) <= value && value <= (upper ?? Infinity);

function thirdStageCell({ form, n, recursion }, tally, runs) {
  const results = tally.repeat(
    runs,
    (seed) => {
      const drawn = path({ n, form }, SEEDS + seed);
      const options = { tau: TAU, inference: false, intervals: Boolean(recursion) };
      const fitted = fit(smoothTransition({ recursion }), drawn.returns, options);
      return { converged: fitted.converged, fitted, drawn };
    },
    ({ fitted, drawn }) => ({
      errors: errorsOf(fitted, drawn, NORMAL_QUANTILE),
      intervals: fitted.levels[0].intervals,
    }),
  );
  const share = (name, flag) => proportion(results.map(({ intervals }) => flag(intervals[name]))).value;
  return {
    form,
    n,
    recursion,
    results,
    covered: (name) => share(name, (interval) => holds(interval, truthOf(name))),
    open: (name) => share(name, (interval) => interval.includes(null)),
  };
}

export function thirdStage(report, runs) {
  report.section('The third stage');
  report.text(`The mean error of \`globalParams\` over ${runs} runs seeded from ${(SEEDS + 1).toLocaleString('en')}, with the paper's
    two stages and with the \`recursion\` of the path's own form.`);
  const tally = new Tally();
  const cells = [
    { form: 'separable', n: LONG },
    { form: 'separable', n: LONG, recursion: 'separable' },
    { form: 'nonSeparable', n: LONG, recursion: 'nonSeparable' },
    { form: 'separable', n: 1000, recursion: 'separable' },
  ].map((cell) => thirdStageCell(cell, tally, runs));
  report.table(
    ['Paths', 'n', 'Stages', ...NAMES, 'Absolute error'],
    cells.map(({ form, n, recursion, results }) => [
      FORMS[form],
      n,
      recursion ? 3 : 2,
      ...[...NAMES, 'absoluteError'].map((name) => withError(meanOf(results, name), 3)),
    ]),
  );
  report.text(`The percentage of 95% \`intervals\` that hold the truth, and in parentheses of those with an open end. The
    Monte Carlo error at 95% is ${percent(proportionError(0.95, runs))} points.`);
  const profiled = cells.filter(({ recursion }) => recursion);
  report.table(
    ['Paths', 'n', ...NAMES],
    profiled.map(({ form, n, covered, open }) => [
      FORMS[form],
      n,
      ...NAMES.map((name) => `${percent(covered(name))} (${percent(open(name), 0)})`),
    ]),
  );
  report.text(`${tally}`);
  for (const { form, results, covered } of profiled.filter(({ n }) => n === LONG)) {
    const where = `${FORMS[form].toLowerCase()} paths of ${LONG}`;
    const [bias, error] = ['beta1II', 'absoluteError'].map((name) => mean(results.map(({ errors }) => errors[name])));
    report.check(`bias of \`beta1II\` on ${where}`, withError(bias, 3), 'within 0.05', Math.abs(bias.value) <= 0.05);
    report.check(`absolute error on ${where}`, withError(error, 4), 'at most 0.060', error.value <= 0.06);
    report.checkRange(`coverage of the coefficients on ${where}`, Object.keys(COEFFICIENTS).map(covered), [0.9, 1]);
    report.checkRange(`coverage of the location on ${where}`, [covered('location')], [0.85, 1]);
  }
}

/** The score depends on neither the grid nor the likelihood ratio's order, so both are as small as they can be. */
const separabilityScore = (returns) =>
  separabilityTest(returns, { model: smoothTransition({ grid: [1, 1] }), lags: 2 }).score;

const drawn = (model, params) => (n, law, seed) =>
  simulate(model, params, { n, seed, burnIn: BURN_IN, innovations: INNOVATIONS[law].draw() }).returns;

export function scoreTests(report, runs) {
  const [sizeRuns, powerRuns] = [6 * runs, 3 * runs];
  report.section('The score tests');
  report.text(`The percentage of runs that reject at 5%: ${sizeRuns} for the size and ${powerRuns} for the power, seeded as above.
    For \`separabilityTest(...).score\` the paths are the paper's design in its two forms. For \`transitionTest\` the null is one
    regime with \`beta0\` ${ONE_REGIME.omega}, \`beta1\` ${ONE_REGIME.beta} and \`gamma1\` ${ONE_REGIME.alpha}; under the alternative \`gamma1\` is
    ${WEAK.gamma1I} in regime I and ${WEAK.gamma1II} in regime II.`);
  const tally = new Tally();
  const tests = {
    Separability: [
      separabilityScore,
      drawn(smoothTransition(), DESIGN),
      drawn(smoothTransition({ recursion: 'nonSeparable' }), DESIGN),
    ],
    'One regime': [
      transitionTest,
      drawn(garch({ delta: 1, asymmetric: false }), ONE_REGIME),
      drawn(smoothTransition(), WEAK),
    ],
  };
  const rows = [
    ['Separability', 1000, 'normal', 0.55],
    ['Separability', 4000, 't4', 0.9],
    ['One regime', 1000, 'normal', 0.8],
    ['One regime', 1000, 't4', 0.8],
  ].map(([name, n, law, least]) => {
    const [test, underNull, underAlternative] = tests[name];
    const rate = (draw, count) =>
      proportion(
        tally.repeat(
          count,
          (seed) => ({ converged: true, result: test(draw(n, law, SEEDS + seed)) }),
          ({ result }) => tally.rejects(result),
        ),
      );
    return { name, n, law, least, size: rate(underNull, sizeRuns), power: rate(underAlternative, powerRuns) };
  });
  report.table(
    ['Null', 'n', 'Innovations', 'Size', 'Power'],
    rows.map(({ name, n, law, size, power }) => [name, n, law, withError(size, 1, 100), withError(power, 1, 100)]),
  );
  report.text(`Tests that failed: ${tally.errors.length}. Missing p-values: ${tally.unavailable}.`);
  report.checkRange(
    'size of the score tests',
    rows.map(({ size }) => size.value),
    [0.03, 0.075],
  );
  for (const { name, n, law, least, power } of rows)
    report.checkRange(`power against ${name.toLowerCase()}, ${law}, n ${n}`, [power.value], [least, 1]);
}
