// The tests of ten-day forecasts: their size on true forecasts, and their power.

import { backtest, evaluate, garch } from 'quantail';
import { target } from '../../targets.js';
import {
  innovations,
  LAW_NAMES,
  otherSeed,
  PARAMS,
  path,
  rejected,
  repeat,
  showRate,
  SIZE_TARGET,
} from '../evaluation/design.js';
import { percent } from '../report.js';

const HORIZON = 10;
const PATHS = 200_000;
/** The variances at which the true tail is simulated. Between them it is interpolated. */
const GRID = Array.from({ length: 13 }, (_, k) => 0.2 * 1.8 ** k);
const CELLS = [
  { n: 1500, tau: 0.01 },
  { n: 1500, tau: 0.05 },
  { n: 5000, tau: 0.01 },
  { n: 5000, tau: 0.05 },
];
const ON_HITS = {
  Kupiec: ({ kupiec }) => kupiec,
  Independence: ({ independence }) => independence,
  'Conditional coverage': ({ conditionalCoverage }) => conditionalCoverage,
  'Dynamic quantile': ({ dynamicQuantile }) => dynamicQuantile,
};
const TESTS = {
  ...ON_HITS,
  Duration: ({ duration }) => duration,
  'McNeil-Frey': ({ shortfall }) => shortfall.mcNeilFrey,
  'Acerbi-Szekely': ({ shortfall }) => shortfall.acerbiSzekely,
};

/** For each variance of the grid, the sorted sums over its root, by a plain loop that owes nothing to `forecast`. */
function trueSums(law) {
  const shocks = innovations(law, PATHS * HORIZON, otherSeed(1, 2));
  return GRID.map((start) =>
    Float64Array.from({ length: PATHS }, (_, k) => {
      let [variance, total] = [start, 0];
      for (let day = 0; day < HORIZON; day++) {
        const y = Math.sqrt(variance) * shocks[k * HORIZON + day];
        variance = PARAMS.omega + (y > 0 ? PARAMS.alphaPlus : PARAMS.alphaMinus) * y * y + PARAMS.beta * variance;
        total += y;
      }
      return total / Math.sqrt(start);
    }).sort(),
  );
}

function interpolated(table, sigma) {
  const place = Math.min(
    GRID.length - 1.001,
    Math.max(0, Math.log(sigma ** 2 / GRID[0]) / Math.log(GRID[1] / GRID[0])),
  );
  const k = Math.floor(place);
  return sigma * (table[k] + (place - k) * (table[k + 1] - table[k]));
}

function cellOf({ n, tau }, law, sums, runs) {
  const cuts = sums.map((sorted) => sorted[tau * PATHS]);
  const means = sums.map((sorted) => sorted.subarray(0, tau * PATHS).reduce((a, b) => a + b) / (tau * PATHS));
  return repeat(runs, (seed) => {
    const { returns, sigma } = path({ n: n + HORIZON, law }, seed);
    const outcomes = returns.subarray(0, n).map((_, t) => returns.subarray(t, t + HORIZON).reduce((a, b) => a + b));
    const [quantiles, expectedShortfall] = [cuts, means].map((table) =>
      sigma.subarray(0, n).map((own) => interpolated(table, own)),
    );
    const options = { horizon: HORIZON, monteCarlo: 199 };
    return {
      right: evaluate(outcomes, quantiles, tau, { ...options, expectedShortfall }),
      naive: evaluate(outcomes, quantiles, tau).kupiec.pValue,
      low:
        seed <= runs / 4
          ? evaluate(
              outcomes,
              quantiles.map((value) => 0.75 * value),
              tau,
              options,
            ).kupiec.pValue
          : undefined,
    };
  });
}

function sizesOf(name, evaluations) {
  return Object.entries(TESTS).map(([test, pick]) => {
    const pValues = evaluations.map((evaluation) => pick(evaluation).pValue).filter((pValue) => pValue !== null);
    if (pValues.length < evaluations.length / 4) return '-';
    const share = rejected(pValues);
    target(
      `${test}, ${name}: ${percent(share.value)}%`,
      '3-7%',
      share.value >= SIZE_TARGET[0] && share.value <= SIZE_TARGET[1],
    );
    return percent(share.value);
  });
}

export function run(report, { runs = 1500 }) {
  report.title('Simulation: the tests of ten-day forecasts');
  report.text(`The percentage of ${runs} paths on which each test rejects true ten-day forecasts at 5%, among those on which it is
    defined. One standard error is about ${percent(Math.sqrt((0.05 * 0.95) / runs))}. The returns are those of
    [the one-day study](evaluation.md), and the true tail is from ${PATHS.toLocaleString('en')} continuations. A dash is a test
    that seldom has enough hits. "Overlapping" is Kupiec's test on every day's forecast, as if they were independent, and
    "Power" is how often ours rejects a VaR that is a quarter too low.`);
  const rows = Object.keys(LAW_NAMES).flatMap((law) => {
    const sums = trueSums(law);
    return CELLS.map((cell) => {
      const name = `${LAW_NAMES[law]}, ${cell.n} days at ${percent(cell.tau, 0)}%`;
      const results = cellOf(cell, law, sums, runs);
      const others = ['naive', 'low'].map((kind) => rejected(results.flatMap((result) => result[kind] ?? [])));
      return [
        name,
        ...sizesOf(
          name,
          results.map(({ right }) => right),
        ),
        ...others.map(({ value }) => percent(value, 0)),
      ];
    });
  });
  report.table(['Design', ...Object.keys(TESTS), 'Overlapping', 'Power'], rows);

  const model = garch({ fixed: PARAMS, innovations: 'normal' });
  const options = { tau: 0.05, horizon: HORIZON, overlap: false, start: 200, refitEvery: 1500 };
  const whole = repeat(
    Math.ceil(runs / 3),
    (seed) => backtest(model, path({ n: 1700 }, seed).returns, options).levels[0].evaluation,
  );
  const shares = Object.entries(ON_HITS).map(([test, pick]) => {
    const share = rejected(whole.map((evaluation) => pick(evaluation).pValue));
    target(
      `${test}, by backtest: ${percent(share.value)}%`,
      '3-7%',
      share.value >= SIZE_TARGET[0] && share.value <= SIZE_TARGET[1],
    );
    return `${test.toLowerCase().replace('kupiec', 'Kupiec')} ${showRate(share)}`;
  });
  report.text(`Through \`backtest\` itself, with the true parameters held and its own simulated forecasts, on ${whole.length} normal
    paths of 1,500 days at 5%: ${shares.join(', ')}.`);
}
