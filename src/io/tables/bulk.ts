// Most rows of a long file need no judgement, so the kernel reads them, a stretch of text at a time.

import { QuantailError } from '../../errors.js';
import { type PlainRows, plainRows, type RowPlan } from '../../kernel/plain-rows.js';
import { type Bulk, Lines } from '../cells/lines.js';
import type { Kept, Scanner } from './scan.js';
import type { TextSheet } from './text-sheet.js';

/** Less text than this is read sooner than the kernel starts. */
const SHORTEST = 10_000;

/** A host that forbids WebAssembly, or has no room for it, can still read files. */
function ifAvailable(text: string, plan: RowPlan): PlainRows | undefined | null {
  try {
    return plainRows(text, plan);
  } catch (error) {
    if (error instanceof QuantailError && error.code === 'KERNEL_UNAVAILABLE') return null;
    throw error;
  }
}

/** Gives the scanner each run of plain rows at once, and the lines between them one by one. */
export function bulkReader(sheet: TextSheet, { panel, numbers, labels }: Kept, scanner: Scanner): Bulk | undefined {
  const { separator, body } = sheet;
  const { calendar } = panel;
  const width = sheet.headings.length;
  const dateColumn = calendar?.columns[0] ?? -1;
  const namesMonths = /[a-z]{3}/i.test(sheet.head[0].cells[dateColumn] ?? '');
  const hasPlainRows = numbers.length > 0 && (calendar ? calendar.isPlain && !namesMonths : width === 1);
  if (!hasPlainRows || body.text.length < SHORTEST || !',;\t|'.includes(separator)) return undefined;
  const plan = {
    separator,
    width,
    dateColumn,
    numbers: numbers.map(({ column }) => column),
    labels: labels.map(({ column }) => column),
  };
  let found: PlainRows | undefined | null;
  return (text, firstLine) => {
    if (found !== null) found = ifAvailable(text, plan);
    if (!found) return 0;
    const { runs } = found;
    let [at, line, from] = [0, firstLine, 0];
    const visitUpTo = (end: number): void => new Lines(text.slice(at, end), line).scan(separator, scanner.visit);
    for (let i = 0; i < runs.length; i += 4) {
      const [start, count] = [firstLine + runs[i + 2], runs[i + 3]];
      visitUpTo(runs[i]);
      scanner.take(found, from, count, start);
      [at, line, from] = [runs[i + 1], start + count, from + count];
    }
    visitUpTo(text.length);
    return found.lines;
  };
}
