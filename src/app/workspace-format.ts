// A workspace as text. The format is described in docs/formats.md.

import { isRefusal, QuantailError, show } from '../errors.js';
import { dictionary, integer, isRecord, list, oneOf, optional, record, text } from '../schema.js';

const [FORMAT, VERSION] = ['quantail-workspace', 1];
/** In bytes, of all the files together. Their text is a third longer. */
export const LARGEST_WORKSPACE = 150_000_000;

/** Its content is in base64. */
export interface StoredFile {
  name: string;
  content: string;
}

export interface Workspace {
  files: StoredFile[];
  rates: StoredFile[];
  bookFile?: StoredFile;
  eventsFile?: StoredFile;
  /** The value of each field that has one, by its id. */
  fields: Record<string, string>;
  /** The values of the boxes that are ticked, by the name of their group. */
  choices: Record<string, string[]>;
  /** Each is a position's name and its new amount. */
  edits: string[][];
}

const file = record<StoredFile>({ name: text, content: text });
const stored = record<{ format: string; version: number; checksum: number; workspace: Workspace }>({
  format: oneOf(FORMAT),
  version: oneOf(VERSION),
  checksum: integer(0),
  workspace: record<Workspace>({
    files: list(file),
    rates: list(file),
    bookFile: optional(file),
    eventsFile: optional(file),
    fields: dictionary(text),
    choices: dictionary(list(text)),
    edits: list(list(text, 2, 2)),
  }),
});

/** FNV-1a of its JSON. A changed digit in a file's content would otherwise pass for a price. */
function checksumOf(workspace: unknown): number {
  const json = JSON.stringify(workspace);
  let hash = 0x811c9dc5;
  for (let i = 0; i < json.length; i++) hash = Math.imul(hash ^ json.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

export const writeWorkspace = (workspace: Workspace): string =>
  JSON.stringify({ format: FORMAT, version: VERSION, checksum: checksumOf(workspace), workspace });

export const beginsAsWorkspace = (opening: string): boolean => opening.includes(`"${FORMAT}"`);

export const damaged = (name: string, cause: string): QuantailError =>
  new QuantailError('INVALID_FILE', `The workspace ${show(name)} is damaged, so nothing was changed. ${cause}`);

export function readWorkspace(content: string, name: string): Workspace {
  const refusal = (message: string): QuantailError =>
    new QuantailError('INVALID_FILE', `${show(name)} ${message}, so nothing was changed.`);
  if (!beginsAsWorkspace(content.slice(0, 200))) throw refusal('is not a workspace that this page saved');
  let given: unknown;
  try {
    given = JSON.parse(content);
  } catch {
    throw damaged(name, 'It is cut short, or is not JSON.');
  }
  if (isRecord(given) && typeof given.version === 'number' && given.version > VERSION)
    throw refusal(
      `is a workspace of version ${given.version}, from a newer quantail. This page opens version ${VERSION}`,
    );
  try {
    const { checksum, workspace } = stored.read(given, 'file');
    if (checksum === checksumOf((given as { workspace: unknown }).workspace)) return workspace;
  } catch (error) {
    throw isRefusal(error) ? damaged(name, error.message) : error;
  }
  throw damaged(name, 'It has changed since it was saved.');
}
