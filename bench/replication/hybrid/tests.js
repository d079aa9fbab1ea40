// Size and power of the stationarity and asymmetry tests.

import { asymmetryTest, stationarityTest } from 'quantail';
import { proportion, proportionError, Tally, withError } from '../monte-carlo.js';
import { beside } from '../report.js';
import { boundary, fitter } from './design.js';
import { TABLE_5 } from './published.js';

const PAPER_RUNS = 1000;

/** The share of runs in which each of `tests` rejects. */
function rejections(tally, runs, fitOne, tests) {
  const flags = tally.repeat(runs, fitOne, (fitted) => tests.map((test) => tally.rejects(test(fitted))));
  return tests.map((_, j) => proportion(flags.map((run) => run[j])));
}

/** The gap between our rate and a published one, in standard errors of the difference. */
function standardGap(ours, runs, published) {
  const pooled = (ours * runs + published * PAPER_RUNS) / (runs + PAPER_RUNS);
  const error = Math.hypot(proportionError(pooled, runs), proportionError(pooled, PAPER_RUNS));
  return ours === published ? 0 : (ours - published) / error;
}

export function tableFive(report, runs) {
  report.section('Table 5: the stationarity test');
  report.text(`The percentage of runs in which \`stationarityTest\` rejects each null at 5%. Rows at the boundary give
    the size. Below it the series is stationary, and above it explosive. Only rows for the null of non-stationarity are
    legible in the paper.`);
  const tally = new Tally();
  const tests = ['nonStationary', 'stationary'].map(
    (nullHypothesis) => (fitted) => stationarityTest(fitted, { nullHypothesis }),
  );
  const gaps = [];
  const rows = TABLE_5.flatMap(({ delta, law, r, n, size, power }) => {
    const root = boundary({ delta, law });
    const points = [[root, size], ...power].sort(([a], [b]) => a - b);
    return points.map(([alphaPlus, published]) => {
      const fitOne = fitter({ delta, law, alphaPlus, r, n }, { inference: false });
      const rates = rejections(tally, runs, fitOne, tests);
      gaps.push(standardGap(rates[0].value, runs, published / 100));
      const [first, second] = rates.map((rate) => withError(rate, 1, 100));
      return [
        delta,
        law,
        r,
        n,
        alphaPlus === root ? 'boundary' : alphaPlus,
        beside(first, published.toFixed(1)),
        second,
      ];
    });
  });
  report.table(['delta', 'Law', 'r', 'n', 'alphaPlus', 'Null: not stationary', 'Null: stationary'], rows);
  report.text(`${tally}`);
  report.checkRange("our rate less the paper's, in standard errors", gaps, [-3, 3], (gap) => gap.toFixed(1));
  report.text(`At the boundary the test finds stationarity too often, here as in the paper, and most of all for short,
    heavy-tailed series. Treat a p-value just below 0.05 as weak evidence.`);
}

export function asymmetry(report, runs) {
  report.section('Figures 1 and 2: the asymmetry tests');
  report.text(`The percentage of runs in which \`asymmetryTest\` rejects at 5%, with \`r\` 1 and n = 2000. Rows with
    \`alphaPlus\` 0.15 give the size. The paper shows curves and no numbers, so only its conclusions can be compared.`);
  const tau = [0.05, 0.1];
  const tests = [{}, ...tau.map((level) => ({ tau: level }))].map(
    (options) => (fitted) => asymmetryTest(fitted, options),
  );
  const tally = new Tally();
  const results = ['normal', 't5'].flatMap((law) =>
    [2, 1].flatMap((delta) =>
      [0.05, 0.15, 0.25].map((alphaPlus) => {
        const cell = { delta, law, alphaPlus, r: 1, n: 2000 };
        return { ...cell, rates: rejections(tally, runs, fitter(cell, { tau }), tests) };
      }),
    ),
  );
  report.table(
    ['delta', 'Law', 'alphaPlus', 'First step', ...tau.map((level) => `tau ${level}`)],
    results.map(({ delta, law, alphaPlus, rates }) => [
      ...[delta, law, alphaPlus],
      ...rates.map((rate) => withError(rate, 1, 100)),
    ]),
  );
  report.text(`${tally}`);

  const symmetric = ({ alphaPlus }) => alphaPlus === 0.15;
  const sizes = results.filter(symmetric).flatMap(({ rates }) => rates.map((rate) => rate.value));
  report.checkRange('size of all three tests', sizes, [0.02, 0.1]);
  const others = results.filter((result) => !symmetric(result));
  const ahead = others.filter(({ rates: [first, ...rest] }) => rest.every((rate) => first.value > rate.value)).length;
  report.check(
    "rows in which the first step's test has the most power",
    `${ahead} of ${others.length}`,
    'all',
    ahead === others.length,
  );
  report.text(`The tests at a single level hold their size but have little power, so failing to reject with one of them
    says little about symmetry.`);
}
