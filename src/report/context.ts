// What a report knows of a result's data, and the audit that follows from it.

import type { Backtest } from '../backtest/backtest.js';
import type { Comparison } from '../backtest/compare.js';
import type { Period } from '../contract/period.js';
import type { AnyModel } from '../contract/results.js';
import type { Warning } from '../errors.js';
import type { Fit } from '../verbs/fit-types.js';
import { type Audit, auditTable, spellModel } from './audit.js';
import type { Table } from './text.js';
import type { CHANGES } from './units.js';

/** A series from `readReturns` will do. */
export interface Context {
  /** How long a return is. Default: a day. */
  period?: Period;
  /** How the returns came from prices. With `'log'` or `'simple'`, losses are given in percent of the position. */
  changes?: (typeof CHANGES)[number];
  /** Those of the returns, or of the last of them. */
  dates?: readonly string[] | null;
  column?: string;
  file?: string;
  /** For a forecast: the fit that it came from. */
  fit?: Fit;
}

/** The date of the return at an index, of `n` in all. */
const dateAt = (index: number, n: number, { dates }: Context): string | undefined => dates?.[dates.length - n + index];

/** Warnings about a series of `n` returns, with dates in place of indices. */
export function dated(warnings: readonly Warning[], n: number | undefined, context: Context): Warning[] {
  return warnings.map((warning) => {
    const date = warning.index !== undefined && n !== undefined && dateAt(warning.index, n, context);
    return date ? { ...warning, message: warning.message.replace(`at index ${warning.index}`, `of ${date}`) } : warning;
  });
}

function dataOf(count: number, context: Context, unit?: Backtest['unit']): Audit {
  const { file, column, dates, period, changes } = context;
  return {
    data: { files: file ? [file] : [], column },
    dates: { first: dateAt(0, count, context), last: dates?.at(-1), count, period },
    returns: unit ? `the book's profit and loss, in ${unit}` : changes,
  };
}

function scoredRow(start: number, count: number, context: Context, horizon = 1): [string, string] {
  return [
    'Scored',
    `${Math.floor((count - start) / horizon)} forecasts${horizon > 1 ? ` of ${horizon} returns each` : ''}, from ${dateAt(start, count, context) ?? `index ${start}`}`,
  ];
}

export function fitAudit({ model, n, offset }: Fit, context: Context): Table {
  return auditTable({
    ...dataOf(n, context),
    model,
    window: offset > 0 ? 'that of an earlier fit, which was moved on by the later returns' : `all ${n} returns`,
    refits: 'none: one fit',
  });
}

export function backtestAudit(backtest: Backtest<AnyModel>, context: Context): Table {
  const { model, window, refitEvery, start, returns, unit, horizon } = backtest;
  const rows = [scoredRow(start, returns.length, context, horizon)];
  return auditTable({ ...dataOf(returns.length, context, unit), model, window, refits: refitEvery, rows });
}

export function comparisonAudit(comparison: Comparison<AnyModel>, context: Context): Table {
  const { start, n, levels, window, refitEvery, unit } = comparison;
  // The tables name the others in full.
  const spelt = [...levels[0].ranking]
    .sort((a, b) => a.index - b.index)
    .flatMap(({ name, model }) => {
      const text = spellModel(model);
      return text === name ? [] : [['Model', text.startsWith(name) ? text : `${name}: ${text}`] as const];
    });
  return auditTable({
    ...dataOf(start + n, context, unit),
    window: window ?? 'not the same for all models',
    refits: refitEvery ?? 'not the same for all models',
    rows: [scoredRow(start, start + n, context, levels[0].ranking[0].evaluation.horizon), ...spelt],
  });
}
