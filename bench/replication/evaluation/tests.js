// Size and power of the tests that `evaluate` gives.

import { evaluate } from 'quantail';
import { proportion } from '../monte-carlo.js';
import { percent } from '../report.js';
import {
  CELLS,
  forecasts,
  label,
  LAW_NAMES,
  otherSeed,
  path,
  rejected,
  repeat,
  showRate,
  SIZE_TARGET,
  WRONG,
} from './design.js';

const HIT_TESTS = ['kupiec', 'normalCoverage', 'independence', 'conditionalCoverage', 'dynamicQuantile', 'duration'];
const SHORTFALL_TESTS = ['mcNeilFrey', 'acerbiSzekely'];
const ZONES = ['green', 'yellow', 'red'];
const REPLICATIONS = 99;

function evaluations(cell, runs, monteCarlo) {
  return repeat(runs, (seed) => {
    const { returns, sigma } = path(cell, seed);
    const { quantiles, expectedShortfall } = forecasts(cell, sigma);
    const result = evaluate(returns, quantiles, cell.tau, { expectedShortfall, monteCarlo, seed: otherSeed(seed) });
    return { ...result, ...result.shortfall };
  });
}

/** Over the runs in which the test is defined. */
function size(results, name, field = 'pValue') {
  const pValues = results.map((result) => result[name][field]).filter((pValue) => pValue != null);
  return { ...rejected(pValues), missing: results.length - pValues.length };
}

const showSize = (share) =>
  Number.isNaN(share.value) ? 'none' : `${showRate(share)}${share.missing > 0 ? ` (${share.missing} null)` : ''}`;

const valuesOf = (shares) => shares.map(({ value }) => value);

const zoneRate = (results, zones) => proportion(results.map(({ trafficLight }) => zones.includes(trafficLight.zone)));

function hitSizes(report, byCell) {
  report.section('Size of the tests on hits');
  report.text(`Percentages of ${byCell[0].length} runs in which true forecasts are rejected. The Monte Carlo p-value is from
    \`monteCarlo: ${REPLICATIONS}\`. The duration test needs two hits; runs in which it is null are counted in parentheses
    and left out of its rate.`);
  const [asymptotic, exact] = ['pValue', 'monteCarloPValue'].map((field) =>
    HIT_TESTS.map((name) => byCell.map((results) => size(results, name, field))),
  );
  report.table(
    ['Test', 'p-value', ...CELLS.map(label)],
    HIT_TESTS.flatMap((name, k) => [
      [`\`${name}\``, 'Asymptotic', ...asymptotic[k].map(showSize)],
      ['', 'Monte Carlo', ...exact[k].map(showSize)],
    ]),
  );
  report.checkRange('size by `monteCarloPValue`', valuesOf(exact.flat()), SIZE_TARGET);
  report.checkRange(
    'size by `pValue` where 50 hits or more are expected',
    valuesOf(asymptotic.flatMap((row) => row.filter((_, j) => CELLS[j].n * CELLS[j].tau >= 50))),
    SIZE_TARGET,
  );
  report.text(`The Monte Carlo p-values hold their level in every cell. The asymptotic ones are unreliable at 1%, in both
    directions, and are sound from about 50 expected hits, with one exception. The duration test fits a continuous law
    to waits that are whole days, so at 5% its chi-square p-value rejects too often, and more so the longer the sample.
    Read that test by its Monte Carlo p-value only.`);
}

/** The chance of each zone by the binomial law, with the Basel Committee's cut-offs. */
function exactZones({ n, tau }) {
  const chances = [0, 0, 0];
  for (let hits = 0, mass = (1 - tau) ** n, total = 0; hits <= n; hits++) {
    total += mass;
    chances[total < 0.95 ? 0 : total < 0.9999 ? 1 : 2] += mass;
    mass *= ((n - hits) * tau) / ((hits + 1) * (1 - tau));
  }
  return chances;
}

function zones(report, byCell) {
  report.section('The traffic light');
  report.text('Percentages of the same runs in each zone, with the exact binomial chance in parentheses.');
  report.table(
    ['Zone', ...CELLS.map(label)],
    ZONES.map((zone, k) => [
      zone,
      ...CELLS.map((cell, j) => `${showRate(zoneRate(byCell[j], [zone]))} (${percent(exactZones(cell)[k], 2)})`),
    ]),
  );
  report.text(`The zones are not a test at 5%. Yellow starts with the count that takes the cumulative probability to 95%, so
    true forecasts leave the green zone more often than that, and most often where hits are few.`);
}

function shortfallSizes(report, byLaw) {
  report.section('Size of the tests on expected shortfall');
  report.text(`The same design under each law. Both tests are one-sided, against understated risk, and McNeil and Frey's has a Monte Carlo
    p-value, which takes the hits' excesses as exponential. That test needs four hits; runs in which it is null are counted and left out as above.`);
  const kinds = [...SHORTFALL_TESTS.map((name) => [name, 'pValue']), ['mcNeilFrey', 'monteCarloPValue']];
  const rows = kinds.flatMap(([name, field]) =>
    Object.entries(byLaw).map(([law, byCell]) => ({
      name: `${name}.${field}`,
      law,
      sizes: byCell.map((results) => size(results, name, field)),
    })),
  );
  report.table(
    ['Test', 'Innovations', ...CELLS.map(label)],
    rows.map(({ name, law, sizes }) => [`\`${name}\``, LAW_NAMES[law], ...sizes.map(showSize)]),
  );
  for (const name of kinds.map((kind) => kind.join('.'))) {
    const sizes = rows.filter((row) => row.name === name).flatMap((row) => row.sizes);
    report.checkRange(`size of \`${name}\``, valuesOf(sizes), SIZE_TARGET);
  }
  report.text(`Acerbi and Szekely's test holds its level throughout. McNeil and Frey's does from about 50 expected hits.
    With ten or fewer its bootstrap rejects too seldom, so read the Monte Carlo p-value; a year at 1% mostly has too few hits to run it at all.`);
}

export function sizes(report, runs) {
  const normal = CELLS.map((cell) => evaluations(cell, runs, REPLICATIONS));
  hitSizes(report, normal);
  zones(report, normal);
  shortfallSizes(report, { normal, t5: CELLS.map((cell) => evaluations({ ...cell, law: 't5' }, runs, REPLICATIONS)) });
}

export function power(report, runs) {
  report.section('Power');
  report.text(`Percentages of ${runs} runs in which wrong forecasts are rejected, by the Monte Carlo p-value where there is one.
    A null test does not reject. The constant volatility is the process's long-run one.`);
  for (const { name, ...wrong } of Object.values(WRONG)) {
    const byCell = CELLS.map((cell) => evaluations({ ...cell, ...wrong }, runs, REPLICATIONS));
    const row = (field) => (test) => [
      `\`${test}\``,
      ...byCell.map((results) => showRate(rejected(results.map((result) => result[test][field])))),
    ];
    report.table(
      [name, ...CELLS.map(label)],
      [
        ...HIT_TESTS.map(row('monteCarloPValue')),
        ...SHORTFALL_TESTS.map(row('pValue')),
        ['Yellow or red', ...byCell.map((results) => showRate(zoneRate(results, ['yellow', 'red'])))],
      ],
    );
  }
  report.text(`A year at 1% reveals little, whichever the test. On longer samples the dynamic quantile test is the best at
    finding volatility that is ignored, Acerbi and Szekely's at finding a scale that is too low, and McNeil and Frey's
    at finding a tail that is too thin. At 5% the normal quantile lies beyond the Student one, so hits are too few, and
    the traffic light and Acerbi and Szekely's test miss that the shortfall is understated. The Monte Carlo p-values
    simulate hits at the nominal rate, so where hits are few the independence test also reacts to a wrong rate.`);
}
