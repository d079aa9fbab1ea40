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

export function sourceOf({ column, dates, returns, changes }: Series): SavedSource {
  return { column, lastDate: dates?.at(-1) ?? null, lastReturns: [...returns.subarray(-5)], changes };
}

/** Where the file overlaps the fit, its returns must be the fit's, give or take a vendor's rounding. */
function checkSameSeries({ column, returns }: Series, first: number, source: SavedSource): void {
  const overlap = returns.subarray(Math.max(0, first - source.lastReturns.length), first);
  const known = source.lastReturns.slice(source.lastReturns.length - overlap.length);
  const tolerance = 0.05 * Math.max(...source.lastReturns.map(Math.abs));
  if (overlap.some((value, t) => Math.abs(value - known[t]) > tolerance)) {
    throw new QuantailError(
      'INVALID_FILE',
      `The returns up to ${source.lastDate} are not those that the saved fit saw. Is this another series?`,
    );
  }
  if (column !== source.column)
    note(`The fit was made from the column "${source.column}", and this one is "${column}".`);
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
  if (saved.source) checkSameSeries(series, first, saved.source);
  note(`Moved the fit on by ${series.returns.length - first} new returns.`);
  return {
    fit: update(saved.fit, series.returns.subarray(first), { exogenous: series.exogenous?.subarray(first) }),
    source: sourceOf(series),
  };
}
