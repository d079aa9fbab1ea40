// Text as the rows of a table.

import type { Decoded } from '../cells/decode.js';
import { countRows, Lines } from '../cells/lines.js';
import type { ReadOptions } from '../options.js';
import { bulkReader } from './bulk.js';
import type { Grid } from './file.js';
import { panelsOf } from './panels.js';
import { lineAfterPreamble } from './preamble.js';
import { type Kept, type Scan, scanner } from './scan.js';
import { openSheet, type TextSheet } from './text-sheet.js';

function scan(sheet: TextSheet, capacity: number, panels: readonly Kept[]): Scan[] {
  const scanners = panels.map((kept) => scanner(sheet, capacity, kept));
  const bulk = panels.length === 1 ? bulkReader(sheet, panels[0], scanners[0]) : undefined;
  sheet.body.scan(sheet.separator, (raw, line) => scanners.every(({ visit }) => visit(raw, line)), bulk);
  return scanners.map((each) => each.end());
}

export function textGrid({ text, separator, notes }: Decoded, options: ReadOptions): Grid {
  const capacity = /\S/.test(text) ? countRows(text) : 0;
  return {
    capacity,
    notes,
    open(line, mayPassOver) {
      const sheet = openSheet(new Lines(text).from(line), separator ?? options.separator);
      const later = mayPassOver ? lineAfterPreamble(sheet) : undefined;
      return later ?? { sheet, ...panelsOf(sheet, options), scan: (kept) => scan(sheet, capacity, kept) };
    },
  };
}
