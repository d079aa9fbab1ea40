// Which columns hold series, and which might tell assets apart.

import { datePartsOf, serialDateParts } from '../cells/dates.js';
import { isNumeral } from '../cells/numbers.js';
import { countsRows } from './calendar.js';
import { CODE, DATE, IDENTIFIER, isNamed, namedAs, NEVER, permanenceOf } from './names.js';
import type { Panel } from './panels.js';
import { mostly, sampleOf, type Sheet } from './sheet.js';

/** How many columns are kept in case they tell assets apart. */
const MAX_LABELS = 6;

export interface Roles {
  /** Columns of numbers that are neither dates, nor identifiers, nor a count of the rows. */
  numeric: number[];
  /** Columns that could tell assets apart, those that are named so first. */
  labels: { column: number; isIdentifier: boolean }[];
}

export function rolesOf(sheet: Sheet, { calendar, columns }: Panel): Roles {
  const roles: Roles = { numeric: [], labels: [] };
  const coded: number[] = [];
  for (const column of columns) {
    if (calendar?.columns.includes(column) || countsRows(sheet, column)) continue;
    const cells = sampleOf(sheet, column);
    if (isNamed(sheet, column, DATE) && mostly(cells, (cell) => datePartsOf(cell) ?? serialDateParts(cell))) continue;
    const named = isNamed(sheet, column, IDENTIFIER);
    if (!mostly(cells, isNumeral)) {
      if (named || sheet.head.some((row) => row.cells[column])) roles.labels.push({ column, isIdentifier: named });
      continue;
    }
    const whole = cells.every((cell) => /^\d+$/.test(cell));
    const few = whole && new Set(cells).size <= cells.length / 10;
    const isIdentifier = whole && (isNamed(sheet, column, CODE) || permanenceOf(sheet, column) > 0);
    (isIdentifier ? coded : roles.numeric).push(column);
    if (isIdentifier || (few && !isNamed(sheet, column, NEVER) && !namedAs(sheet, column)))
      roles.labels.push({ column, isIdentifier });
  }
  const labels = roles.labels.sort((a, b) => Number(b.isIdentifier) - Number(a.isIdentifier)).slice(0, MAX_LABELS);
  return roles.numeric.length > 0
    ? { numeric: roles.numeric, labels }
    : { numeric: coded, labels: labels.filter(({ column }) => !coded.includes(column)) };
}
