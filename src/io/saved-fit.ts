// A fit as versioned JSON: { format, version, checksum, fit, source? }. A series is written as
// { "series": [...] }, with null for its undefined leading entries.

import { checkFit } from '../contract/fit-access.js';
import { QuantailError, show } from '../errors.js';
import { predict } from '../estimation/prediction.js';
import { finite, isRecord, list, nullable, oneOf, optional, record, text as anyText } from '../schema.js';
import { engineOf } from '../verbs/catalogue.js';
import type { Fit } from '../verbs/fit-types.js';
import { fitSchema } from './fit-schema.js';
import { fromExactJson, toExactJson, toJson } from './json.js';

const FORMAT = 'quantail-fit';
const VERSION = 1;

/** What the command keeps about the file that it fitted, so that later rows are taken once and alike. */
export interface SavedSource {
  column: string;
  lastDate: string | null;
  /** The last few, by which a later file is recognised. */
  lastReturns: number[];
  changes: 'log' | 'simple' | 'differences' | 'given';
}

const sourceSchema = optional(
  record<SavedSource>({
    column: anyText,
    lastDate: nullable(anyText),
    lastReturns: list(finite),
    changes: oneOf('log', 'simple', 'differences', 'given'),
  }),
);

/**
 * FNV-1a over the content, whatever its spacing and the signs of its zeros, so that a file survives a
 * JSON formatter. It catches damage, not tampering.
 */
function checksumOf(fit: unknown, source: unknown): string {
  const content = toJson([fit, source]);
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export function writeSavedFit(fit: Fit, source?: SavedSource): string {
  try {
    return toExactJson({ format: FORMAT, version: VERSION, checksum: checksumOf(checkFit(fit), source), fit, source });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new QuantailError(
      'LIMIT_EXCEEDED',
      'This fit is above the limit of 512 MB of text. Save update(fit, []), which forecasts alike without the series.',
    );
  }
}

function parse(text: string): Record<string, unknown> {
  if (typeof text !== 'string')
    throw new QuantailError('INVALID_VALUE', `deserialize takes the text that serialize gave; got ${show(text)}.`);
  let saved: unknown;
  try {
    saved = fromExactJson(text.replace(/^\uFEFF/, ''));
  } catch {
    const cause = text.slice(0, 200).includes(FORMAT)
      ? 'This saved fit is damaged or cut short'
      : 'This is not a saved quantail fit';
    throw new QuantailError('INVALID_FILE', `${cause}: it is not valid JSON.`);
  }
  if (!isRecord(saved) || saved.format !== FORMAT) {
    throw new QuantailError(
      'INVALID_FILE',
      `This is not a saved quantail fit: its format is not "${FORMAT}". Save one with serialize, or with quantail fit --save.`,
    );
  }
  if (saved.version === VERSION) return saved;
  throw new QuantailError(
    'INVALID_FILE',
    typeof saved.version === 'number' && saved.version > VERSION
      ? `This fit was saved by a newer quantail, in format version ${saved.version}; this one reads version ${VERSION}. Upgrade quantail.`
      : `This saved fit is damaged: its format version is ${show(saved.version)}.`,
  );
}

export function readSavedFit(text: string): { fit: Fit; source?: SavedSource } {
  const saved = parse(text);
  try {
    const fit = fitSchema.read(saved.fit, 'fit');
    const source = sourceSchema.read(saved.source, 'source');
    engineOf(fit.model).state.read(fit.state.filter, 'fit.state.filter');
    if (saved.checksum !== checksumOf(saved.fit, saved.source))
      throw new Error('Its content does not match its checksum.');
    predict(
      engineOf(fit.model),
      fit.state.filter,
      fit.levels.map(({ tau }) => tau),
    );
    return { fit, source };
  } catch (error) {
    if (error instanceof QuantailError && error.code === 'KERNEL_UNAVAILABLE') throw error;
    throw new QuantailError(
      'INVALID_FILE',
      `This saved fit is damaged. ${(error as Error).message} Restore it, or fit again.`,
    );
  }
}

/** A fit as versioned JSON, which every later release reads. */
export function serialize(fit: Fit): string {
  return writeSavedFit(fit);
}

/** The fit that `serialize` wrote. A damaged, foreign or newer file is refused. */
export function deserialize(text: string): Fit {
  return readSavedFit(text).fit;
}
