import type { Backtest } from '../backtest/backtest.js';
import type { Comparison } from '../backtest/compare.js';
import type { Evaluation } from '../backtest/evaluate.js';
import { type Period, PERIOD_NAMES } from '../contract/period.js';
import type { AnyModel, Forecast } from '../contract/results.js';
import { QuantailError, show } from '../errors.js';
import type { TestResult } from '../numeric/hypothesis.js';
import { isRisk, type PortfolioRisk } from '../portfolio/risk.js';
import { isRecord, oneOf, optional } from '../schema.js';
import type { Fit } from '../verbs/fit-types.js';
import { comparisonTables } from './comparison-tables.js';
import { tableInPeriod } from './period.js';
import { portfolioTables } from './risk-tables.js';
import { backtestTables, evaluationTables, fitTables, forecastTables, testTable } from './tables.js';
import { renderTable, type Table } from './text.js';

export type Result =
  Fit | Forecast | Backtest<AnyModel> | Comparison<AnyModel> | Evaluation | TestResult | PortfolioRisk;

function tablesOf(result: Exclude<Result, PortfolioRisk>): Table[] {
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

const periodSchema = optional(oneOf(...PERIOD_NAMES));

/** A result as a report in plain text, which speaks of days unless it is given a `period`, or a series that has one. */
export function summary(result: Result, series: { period?: Period }): string;
export function summary(result: Result): string;
export function summary(result: Result, series?: unknown): string {
  // As the callback of `map`, it is given an index.
  const period = isRecord(series) ? periodSchema.read(series.period, 'period') : undefined;
  const tables = isRisk(result)
    ? portfolioTables(result, period)
    : tablesOf(result).map((table) => tableInPeriod(table, period));
  return tables.map(renderTable).join('\n\n');
}
