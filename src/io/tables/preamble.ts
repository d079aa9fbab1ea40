// A short table, such as dividends or key figures, above the one that a file is about.

import type { Row } from '../cells/lines.js';
import { isPreamble, SHORT_TABLE } from './extent.js';
import { DATE, PREFERENCES } from './names.js';
import { isSameRow, isValue, lettersOf } from './sheet.js';
import type { TextSheet } from './text-sheet.js';

/** The line on which a much longer table with other columns begins, if the first rows show one. */
export function lineAfterPreamble({ body, separator, header, head }: TextSheet): number | undefined {
  // Quotes aside, the body's first rows are those of the head.
  const early = head.slice(0, SHORT_TABLE).filter(({ cells }) => cells.some(isValue));
  if (early.length === SHORT_TABLE && !body.text.includes('"')) return undefined;
  const rows = body.head(separator, 5 * SHORT_TABLE, 100_000);
  const isText = rows.map(({ cells }) => !cells.some(isValue));
  const opensTable = ({ cells }: Row): boolean =>
    cells.length > 1 &&
    cells.some((cell) => [DATE, ...PREFERENCES].some((pattern) => pattern.test(lettersOf(cell)))) &&
    !header.some((row) => isSameRow(cells, row.cells));
  for (let from = isText.indexOf(true); from >= 0 && from < SHORT_TABLE;) {
    const to = isText.indexOf(false, from);
    if (to < 0) break;
    const next = isText.indexOf(true, to);
    if (rows.slice(from, to).some(opensTable) && isPreamble(from, (next < 0 ? rows.length : next) - to))
      return rows[from].line;
    from = next;
  }
  return undefined;
}
