// What each test says, in plain words.

import type { Evaluation } from '../backtest/evaluate.js';
import type { Fit } from '../verbs/catalogue.js';
import type { TestResult } from '../numeric/hypothesis.js';
import { testsOf } from './tables.js';
import { formatLevel, formatPValue, type Table } from './text.js';

/** By how a test's name begins: what it says when it rejects at 5%, and when it does not. */
const MEANINGS: [start: string, rejected: string, otherwise: string][] = [
  ['Stationarity', 'Volatility returns to a long-run level.', 'Volatility may wander without returning to a level.'],
  ['Asymmetry', 'Falls and rises move the risk differently.', 'No sign that falls and rises act differently.'],
  ['Stability', 'Volatility drifts steadily up or down.', 'No sign that volatility drifts one way.'],
  ['Separability', "Each regime also feeds on the other's past.", 'No sign that the regimes feed on each other.'],
  ['Ljung-Box, squares', 'Some clustering is left unexplained.', 'No sign of clustering left over.'],
  ['Ljung-Box', 'Returns are partly predictable from their past.', 'No sign that returns are predictable.'],
  ['Portmanteau', 'Some clustering is left unexplained.', 'No sign of clustering left over.'],
  ['ARCH-LM', 'Recent surprises still predict the next one.', 'No sign that surprises predict the next.'],
  ['Sign bias', 'The model misjudges falls against rises.', 'No sign that it misjudges falls or rises.'],
  ['Equal', 'This coefficient differs between the regimes.', 'No sign that it differs between the regimes.'],
  ['Dynamic quantile', 'Hits could partly have been foreseen.', 'No sign that hits could be foreseen.'],
  ['Kupiec', 'The number of hits is off.', 'The number of hits is about right.'],
  ['Independence', 'A hit changes the chance of one the next day.', 'No sign that one hit brings another.'],
  ['Conditional coverage', 'The number or the timing of hits is off.', 'Number and timing are about right together.'],
  ['Duration', 'The waits between hits are not random.', 'The waits between hits look random.'],
  ['McNeil-Frey', 'Hits are deeper than the forecast shortfall.', 'No sign that hits are deeper than forecast.'],
  ['Acerbi-Szekely', 'Tail losses add up to more than forecast.', 'No sign that tail losses exceed the forecast.'],
];

function meaningTable(title: string, tests: readonly (readonly [string, TestResult])[], notes: string[] = []): Table {
  const rows = tests.map(([name, test]) => {
    const pValue = test.monteCarloPValue ?? test.pValue;
    const [, rejected, otherwise] = MEANINGS.find(([start]) => name.startsWith(start)) ?? ['', '', ''];
    return [name, formatPValue(pValue), pValue === null ? (test.reason ?? '') : pValue < 0.05 ? rejected : otherwise];
  });
  return { title, header: ['test', 'p-value', 'what it says'], rows, notes };
}

export function fitMeanings(fit: Fit): Table[] {
  const tests = testsOf(fit);
  return tests.length > 0 ? [meaningTable('Tests of the fit', tests)] : [];
}

export function coverageMeanings(tau: number, evaluation: Evaluation, verdict: string): Table {
  const { kupiec, independence, conditionalCoverage, dynamicQuantile, duration, shortfall, trafficLight } = evaluation;
  const tests = {
    Kupiec: kupiec,
    Independence: independence,
    'Conditional coverage': conditionalCoverage,
    'Dynamic quantile': dynamicQuantile,
    Duration: duration,
    ...(shortfall && { 'McNeil-Frey': shortfall.mcNeilFrey, 'Acerbi-Szekely': shortfall.acerbiSzekely }),
  };
  return meaningTable(`Backtest at ${formatLevel(tau)}`, Object.entries(tests), [
    `${verdict} The Basel traffic light is ${trafficLight.zone}.`,
  ]);
}
