// Forecasting from a saved fit, moved on by the rows that it has not seen.

import { readFileSync } from 'node:fs';
import { type Fit, QuantailError, update } from '../index.js';
import type { Series } from '../io/reader/index.js';
import { readSavedFit, type SavedSource, writeSavedFit } from '../io/saved-fit.js';
import { writeAtomically } from './files.js';
import { loadSeries } from './input.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';

export interface DatedFit {
  fit: Fit;
  source?: SavedSource;
}

export function sourceOf({ dates, changes }: Series): SavedSource {
  return { lastDate: dates?.at(-1) ?? null, changes };
}

export function save({ fit, source }: DatedFit, flags: Flags): void {
  if (typeof flags.save === 'string') writeAtomically(flags.save, `${writeSavedFit(fit, source)}\n`);
}

/** The index of the first return after the fit's last date. */
function firstUnseen({ dates, baseDate }: Series, lastDate: string | null | undefined): number {
  if (!dates || !lastDate) {
    note('Without dates on both sides, every return in the file is taken as new.');
    return 0;
  }
  const first = baseDate === lastDate ? 0 : dates.indexOf(lastDate) + 1;
  if (first > 0 || baseDate === lastDate || (baseDate === null && dates[0] > lastDate)) return first;
  throw new QuantailError(
    'INVALID_FILE',
    `The saved fit ends on ${lastDate}, and the file has no row for that date. Give a file that includes it.`,
  );
}

export async function loadAndUpdate(path: string, file: string | undefined, flags: Flags): Promise<DatedFit> {
  const saved = readSavedFit(readFileSync(path, 'utf8'));
  if (file === undefined) return saved;
  const changes = saved.source?.changes;
  const series = await loadSeries(file, {
    simple: changes === 'simple',
    differences: changes === 'differences',
    ...flags,
  });
  if (changes && series.changes !== changes) {
    throw new QuantailError(
      'INVALID_FILE',
      `The saved fit was made from ${changes} returns, and this file gives ${series.changes} ones. Read it the same way.`,
    );
  }
  const first = firstUnseen(series, saved.source?.lastDate);
  note(`Moved the fit on by ${series.returns.length - first} new returns.`);
  return {
    fit: update(saved.fit, series.returns.subarray(first), { exogenous: series.exogenous?.subarray(first) }),
    source: sourceOf(series),
  };
}
