import type { Backtest } from '../backtest/backtest.js';
import type { Comparison } from '../backtest/compare.js';
import type { Evaluation } from '../backtest/evaluate.js';
import type { Forecast } from '../contract/results.js';
import { QuantailError, show } from '../errors.js';
import type { TestResult } from '../numeric/hypothesis.js';
import { isRecord } from '../schema.js';
import type { Fit } from '../verbs/fit-types.js';
import { comparisonTables } from './comparison-tables.js';
import { backtestTables, evaluationTables, fitTables, forecastTables, testTable } from './tables.js';
import { renderTable, type Table } from './text.js';

export type Result = Fit | Forecast | Backtest | Comparison | Evaluation | TestResult;

function tablesOf(result: Result): Table[] {
  if (isRecord(result as unknown)) {
    if ('state' in result) return fitTables(result);
    if ('failures' in result) return backtestTables(result);
    if ('confidence' in result) return comparisonTables(result);
    if ('horizon' in result) return forecastTables(result);
    if ('kupiec' in result) return evaluationTables([result], []);
    if ('pValue' in result) return [testTable([['Test', result]])];
  }
  throw new QuantailError(
    'INVALID_VALUE',
    `summary takes a fit, forecast, backtest, comparison, evaluation or test; got ${show(result)}.`,
  );
}

/** A result as a report in plain text. */
export function summary(result: Result): string {
  return tablesOf(result).map(renderTable).join('\n\n');
}
