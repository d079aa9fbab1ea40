// The `where` option: choosing rows by the values in their cells.

import { QuantailError, show, some } from '../../errors.js';
import { tidy } from '../cells/numbers.js';
import { option, type ReadOptions, refusal } from '../options.js';
import { LabelColumn } from './kept.js';
import { findColumn, type Headed, nameOf } from './names.js';
import { type Rows, select } from './rows.js';
import type { Sheet } from './sheet.js';
import type { Table } from './table.js';

/** The `where` option: for each column, the values that it may have. */
export function conditionsOf(sheet: Headed, { where = [] }: Pick<ReadOptions, 'where'>): Map<number, string[]> {
  const parsed = (text: string): [string, string] => {
    const match = /^([^=]+)=+(.*)$/s.exec(text);
    if (match) return [match[1].trim(), match[2]];
    throw new QuantailError('INVALID_OPTION', `${option('where')} must be such as ticker=AAA; got ${show(text)}.`);
  };
  const entries =
    typeof where === 'string' || Array.isArray(where) ? [where].flat().map(parsed) : Object.entries(where);
  const conditions = new Map<number, string[]>();
  for (const [name, values] of entries) {
    const column = findColumn(sheet, name, 'where');
    conditions.set(column, [...(conditions.get(column) ?? []), ...[values].flat().map((value) => tidy(String(value)))]);
  }
  return conditions;
}

/** A label's values in the rows, in order of appearance. */
export function namesIn({ ids, names }: LabelColumn, rows: Rows): string[] {
  const seen = new Set<number>();
  for (let i = 0; i < rows.length; i++) if (i === 0 || ids[rows[i]] !== ids[rows[i - 1]]) seen.add(ids[rows[i]]);
  return [...seen].map((id) => names[id]);
}

/** Those of a column's values that a condition asks for, exactly or else whatever their case. */
export function valuesMatching(heading: string, present: readonly string[], wanted: readonly string[]): string[] {
  return wanted.map((value) => {
    const match = present.includes(value) ? value : present.find((name) => name.toLowerCase() === value.toLowerCase());
    if (match !== undefined) return match;
    throw refusal(
      `No row has ${show(value)} in ${show(heading)}, for ${option('where')}. There are ${some(present, 12, show)}.`,
    );
  });
}

export function rowsWhere(sheet: Sheet, table: Table, conditions: ReadonlyMap<number, string[]>): Rows {
  return table.labels.reduce((rows, label) => {
    const values = conditions.get(label.column);
    if (!values) return rows;
    const matches = valuesMatching(nameOf(sheet, label.column), namesIn(label, rows), values);
    const wanted = label.names.map((name) => matches.includes(name));
    return select(rows, (row) => wanted[label.ids[row]]);
  }, table.rows);
}
