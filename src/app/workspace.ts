// Saving and opening everything that the page holds, as a file or on the device.

import { del, get, set } from 'idb-keyval';
import { QuantailError, show } from '../errors.js';
import { byId, element } from './dom.js';
import { FIELDS } from './fields.js';
import { showFault, valueOf } from './form.js';
import { download } from './parts.js';
import { reread } from './session.js';
import { state } from './state.js';
import {
  beginsAsWorkspace,
  damaged,
  LARGEST_WORKSPACE,
  readWorkspace,
  type StoredFile,
  type Workspace,
  writeWorkspace,
} from './workspace-format.js';

const KEY = 'quantail-workspace';
const IDS = ['positions', ...FIELDS.keys()];
const GROUPS = ['model', 'tau'];

const boxesOf = (name: string): HTMLInputElement[] => [
  ...byId('compare').querySelectorAll<HTMLInputElement>(`input[name=${name}]`),
];

function stored(file: File): Promise<StoredFile> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: String(reader.result).replace(/^[^,]*,?/, '') });
    reader.onerror = () =>
      reject(new Error(`${show(file.name)} has changed or moved since it was loaded. Load it again.`));
    reader.readAsDataURL(file);
  });
}

const tooLarge = (): QuantailError =>
  new QuantailError('LIMIT_EXCEEDED', `A workspace may hold ${LARGEST_WORKSPACE / 1e6} MB of files.`);

async function currentText(): Promise<string> {
  const { files, rates, bookFile, eventsFile, edits } = state;
  if (
    [...files, ...rates, bookFile, eventsFile].reduce((total, file) => total + (file?.size ?? 0), 0) > LARGEST_WORKSPACE
  )
    throw tooLarge();
  const fields = Object.fromEntries(IDS.map((id) => [id, valueOf(id)]).filter(([, value]) => value !== ''));
  const choices = Object.fromEntries(
    GROUPS.map((name) => [name, boxesOf(name).flatMap(({ checked, value }) => (checked ? value : []))]),
  );
  return writeWorkspace({
    files: await Promise.all(files.map(stored)),
    rates: await Promise.all(rates.map(stored)),
    bookFile: bookFile && (await stored(bookFile)),
    eventsFile: eventsFile && (await stored(eventsFile)),
    fields,
    choices,
    edits,
  });
}

/** Everything is checked before anything changes. */
function restore({ files, rates, bookFile, eventsFile, fields, choices, edits }: Workspace, name: string): void {
  const isChoice = (id: string, value: string): boolean => {
    const own = FIELDS.get(id)?.choices;
    return !Array.isArray(own) || own.some(([choice]) => choice === value);
  };
  const stray = Object.entries(fields).find(([id, value]) => !IDS.includes(id) || !isChoice(id, value));
  if (stray) throw damaged(name, `This page has no setting ${show(stray[0])} with the value ${show(stray[1])}.`);
  const fileOf = (own: StoredFile): File => {
    try {
      return new File([Uint8Array.from(atob(own.content), (character) => character.charCodeAt(0))], own.name);
    } catch {
      throw damaged(name, `Its copy of ${show(own.name)} cannot be read.`);
    }
  };
  Object.assign(state, {
    files: files.map(fileOf),
    rates: rates.map(fileOf),
    bookFile: bookFile && fileOf(bookFile),
    eventsFile: eventsFile && fileOf(eventsFile),
    passedOver: [],
    edits,
  });
  for (const id of IDS) {
    const [control, field] = [byId<HTMLInputElement>(id), FIELDS.get(id)];
    // The file's columns are not known until it has been read.
    if (field?.choices === 'columns' && id in fields)
      control.append(element('option', { value: fields[id] }, fields[id].slice(1)));
    control.value = fields[id] ?? (Array.isArray(field?.choices) && !field.blank ? field.choices[0][0] : '');
  }
  for (const group of GROUPS)
    for (const box of boxesOf(group)) box.checked = choices[group]?.includes(box.value) ?? false;
  reread();
}

const complain =
  (field: string) =>
  (error: unknown): void =>
    showFault(field, error instanceof Error ? error.message : String(error));

export function saveWorkspace(): void {
  currentText().then((text) => download('quantail-workspace.json', text), complain('save-workspace'));
}

export function openWorkspace(file: File): void {
  const read = async (): Promise<void> => {
    if (file.size > 1.5 * LARGEST_WORKSPACE) throw tooLarge();
    restore(readWorkspace(await file.text(), file.name), file.name);
  };
  read().catch(complain('open-workspace'));
}

export const isWorkspace = async (file: File): Promise<boolean> => beginsAsWorkspace(await file.slice(0, 200).text());

/** Writes wait for each other, so that the last change is the one that stays. */
let writing: Promise<unknown> = Promise.resolve();

function keepOnDevice(): void {
  const box = byId<HTMLInputElement>('remember');
  const write = async (): Promise<void> => (box.checked ? set(KEY, await currentText()) : del(KEY));
  writing = writing
    .then(write)
    .catch((error: Error) => showFault('remember', `The workspace could not be kept on this device. ${error.message}`));
}

/** Opens the workspace that the user chose to keep, if there is one. One that cannot be opened is left as it is. */
export async function followDevice(): Promise<void> {
  const box = byId<HTMLInputElement>('remember');
  box.addEventListener('change', keepOnDevice);
  document.addEventListener('workspace-change', () => box.checked && keepOnDevice());
  const kept: unknown = await Promise.resolve(KEY)
    .then(get)
    .catch(() => undefined);
  if (typeof kept !== 'string' || state.files.length > 0) return;
  const name = 'kept on this device';
  try {
    restore(readWorkspace(kept, name), name);
    box.checked = true;
  } catch (error) {
    complain('remember')(error);
  }
}
