// What each test says, in plain words.

import type { Evaluation } from '../backtest/evaluate.js';
import { hasRepeats } from '../backtest/verdict.js';
import { formatNumber, formatPValue, formatTail } from '../contract/format.js';
import { FORESEEN } from '../contract/presentation.js';
import type { TestResult } from '../numeric/hypothesis.js';
import type { Fit } from '../verbs/fit-types.js';
import { type Finding, testsOf } from './fit-tests.js';
import type { Table } from './text.js';

function meaningTable(title: string, tests: readonly Finding[], notes: string[] = []): Table {
  const rows = tests.map(({ name, meaning: [rejected, otherwise], result }) => {
    const pValue = result.monteCarloPValue ?? result.pValue;
    return [name, formatPValue(pValue), result.reason ?? (pValue === null ? '' : pValue < 0.05 ? rejected : otherwise)];
  });
  return { title, header: ['test', 'p-value', 'what it says'], rows, notes, textColumns: [0, 2] };
}

/** `requested` are tests that the user asked for, besides the usual ones. */
export function fitMeanings(fit: Fit, requested: readonly Finding[] = []): Table[] {
  const tests = [...requested, ...testsOf(fit)];
  if (tests.length === 0) return [];
  const { header, rows, ...table } = meaningTable('Tests of the fit', tests);
  return [
    {
      ...table,
      header: header.toSpliced(1, 0, 'statistic'),
      rows: rows.map((row, i) => row.toSpliced(1, 0, formatNumber(tests[i].result.statistic))),
      textColumns: [0, 3],
    },
  ];
}

export function coverageMeanings(tau: number, evaluation: Evaluation, verdict: string): Table {
  const { kupiec, independence, conditionalCoverage, dynamicQuantile, duration, shortfall, trafficLight } = evaluation;
  const count = `There are too ${evaluation.hits > evaluation.expectedHits ? 'many' : 'few'} hits.`;
  const order = hasRepeats(evaluation)
    ? 'A hit makes one the next day likelier.'
    : 'Hits are spaced out, or their number is off.';
  const tests: [string, TestResult | undefined, Finding['meaning']][] = [
    ['Kupiec', kupiec, [count, 'Chance could explain the number of hits.']],
    ['Independence', independence, [order, 'No sign that one hit brings another.']],
    [
      'Conditional coverage',
      conditionalCoverage,
      ['The number or the timing of hits is off.', 'Chance could explain number and timing together.'],
    ],
    [
      'Dynamic quantile',
      dynamicQuantile,
      ['Hits could partly have been foreseen, or their number is off.', FORESEEN[1]],
    ],
    ['Duration', duration, ['The waits between hits are not random.', 'The waits between hits look random.']],
    [
      'McNeil-Frey',
      shortfall?.mcNeilFrey,
      ['Hits are deeper than the forecast shortfall.', 'No sign that hits are deeper than forecast.'],
    ],
    [
      'Acerbi-Szekely',
      shortfall?.acerbiSzekely,
      ['By their number or their size, hits cost more than forecast.', 'No sign that tail losses exceed the forecast.'],
    ],
  ];
  const findings = tests.flatMap(([name, result, meaning]) => (result ? { name, meaning, result } : []));
  return meaningTable(
    `Backtest at ${formatTail(tau)}${evaluation.horizon ? ` over ${evaluation.horizon} days` : ''}`,
    findings,
    [`${verdict} The Basel traffic light is ${trafficLight.zone}.`],
  );
}
