// Size and power of the Diebold-Mariano test and the model confidence set, through `compare`.

import { compare, garch } from 'quantail';
import { proportion } from '../monte-carlo.js';
import {
  CELLS,
  forecasts,
  innovations,
  label,
  otherSeed,
  path,
  rejected,
  repeat,
  showRate,
  SIZE_TARGET,
  WRONG,
} from './design.js';

const CONFIDENCE = 0.95;
const NOISE = 0.2;
const SHORT = { n: 400, tau: 0.05 };
const LONG = { n: 1000, tau: 0.05 };
const EQUALS = [
  { ...SHORT, models: 2, persistence: 0 },
  { ...SHORT, models: 5, persistence: 0 },
  { ...SHORT, tau: 0.01, models: 2, persistence: 0 },
  { ...SHORT, models: 2, persistence: 0.9 },
  { ...SHORT, models: 5, persistence: 0.9 },
  { ...LONG, models: 2, persistence: 0 },
  { ...LONG, models: 5, persistence: 0 },
];

/** Ranks series of forecasts, each dressed with as much of a backtest as `compare` reads. */
function rank(returns, rivals, tau, seed) {
  const backtests = rivals.map((rival) => ({
    model: garch(),
    start: 0,
    returns,
    warnings: [],
    next: { levels: [{ tau }] },
    levels: [{ tau, ...rival }],
  }));
  return compare(backtests, { confidence: CONFIDENCE, monteCarlo: false, seed: otherSeed(seed) }).levels[0].ranking;
}

/** The scales times the exponential of a stationary Gaussian AR(1). */
function blurred(sigma, persistence, seed) {
  const shocks = innovations('normal', sigma.length, seed);
  let error = shocks[0];
  return sigma.map((value, t) => {
    if (t > 0) error = persistence * error + Math.sqrt(1 - persistence ** 2) * shocks[t];
    return value * Math.exp(NOISE * error);
  });
}

function sizeOf(cell, runs) {
  const rankings = repeat(runs, (seed) => {
    const { returns, sigma } = path(cell, seed);
    const rivals = repeat(cell.models, (k) =>
      forecasts(cell, blurred(sigma, cell.persistence, otherSeed(seed, 1 + k))),
    );
    return rank(returns, rivals, cell.tau, seed);
  });
  return {
    pair: rejected(rankings.map((ranking) => ranking.at(-1).dieboldMariano.pValue)),
    set: proportion(rankings.map((ranking) => ranking.some(({ inConfidenceSet }) => !inConfidenceSet))),
  };
}

export function comparisonSizes(report, runs) {
  report.section('Size of the comparisons');
  report.text(`Each rival multiplies the true forecast by its own error, whose logarithm is a Gaussian AR(1) with standard
    deviation ${NOISE}, so that all have the same expected loss. The figures are percentages of ${runs} runs: those in
    which Diebold and Mariano's test tells the worst rival from the best, and those in which the model confidence set
    at confidence ${CONFIDENCE} drops any rival.`);
  const results = EQUALS.map((cell) => ({ cell, ...sizeOf(cell, runs) }));
  report.table(
    ['Sample', 'Rivals', "Error's autocorrelation", 'Diebold-Mariano', 'Confidence set'],
    results.map(({ cell, pair, set }) => [label(cell), cell.models, cell.persistence, showRate(pair), showRate(set)]),
  );
  report.checkRange(
    'size of `dieboldMariano` between two rivals',
    results.filter(({ cell }) => cell.models === 2).map(({ pair }) => pair.value),
    SIZE_TARGET,
  );
  report.checkRange(
    'size of the model confidence set',
    results.map(({ set }) => set.value),
    SIZE_TARGET,
  );
  report.text(`Both are near their level when used as meant. Persistent errors make them a little too eager on 400 days,
    where the dependence outlasts the lags and blocks that they allow for. Diebold and Mariano's test is for a pair
    named in advance: \`compare\` tests against whichever model came first, and with five equal rivals that finds the
    last one worse in about a quarter of the runs. With more than two models, go by the confidence set.`);
}

function powerOf(cell, wrong, runs) {
  const truth = { ...cell, law: wrong.law };
  const entries = repeat(runs, (seed) => {
    const { returns, sigma } = path(truth, seed);
    const rivals = [truth, { ...cell, ...wrong }].map((each) => forecasts(each, sigma));
    return rank(returns, rivals, cell.tau, seed).find(({ index }) => index === 1);
  });
  return [
    rejected(entries.map(({ dieboldMariano }) => dieboldMariano?.pValue)),
    proportion(entries.map(({ inConfidenceSet }) => !inConfidenceSet)),
  ];
}

export function comparisonPower(report, runs) {
  report.section('Power of the comparisons');
  report.text(`Percentages of ${runs} runs in which the wrong forecasts are found worse than the true ones.`);
  const cells = [SHORT, CELLS[1], CELLS[3]];
  report.table(
    ['Wrong forecasts', 'Test', ...cells.map(label)],
    Object.values(WRONG).flatMap((wrong) => {
      const rates = cells.map((cell) => powerOf(cell, wrong, runs).map(showRate));
      return [
        [wrong.name, 'Diebold-Mariano', ...rates.map(([pair]) => pair)],
        ['', 'Confidence set', ...rates.map(([, set]) => set)],
      ];
    }),
  );
  report.text(`The check loss is flat near the true quantile. It exposes a model that ignores volatility, but a modest error
    of scale or shape takes many years to show, far longer than in the tests of coverage and shortfall. So a place in
    the confidence set does not show that a model is calibrated.`);
}
