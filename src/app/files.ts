// Getting files from the user, and listing them.

import { TABLE_EXTENSION } from '../io/prices/gather.js';
import { button, byId, caption, element, list } from './dom.js';

export interface Dropped {
  files: File[];
  /** What a folder holds besides tables. */
  passedOver: string[];
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  // A reader gives them a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    entries.push(...batch);
  }
}

/** Like the command, it takes a folder's own tables and does not descend. */
export async function droppedIn({ items }: DataTransfer): Promise<Dropped> {
  // The items are gone once the event has passed.
  const given = Array.from(items, (item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const dropped: Dropped = { files: [], passedOver: [] };
  for (const { entry, file } of given) {
    if (!entry?.isDirectory) {
      if (file) dropped.files.push(file);
      continue;
    }
    for (const inner of await entriesIn(entry as FileSystemDirectoryEntry)) {
      if (/^(\.|~\$)/.test(inner.name)) continue;
      if (!inner.isFile || !TABLE_EXTENSION.test(inner.name)) dropped.passedOver.push(inner.name);
      else
        dropped.files.push(
          await new Promise((resolve, reject) => (inner as FileSystemFileEntry).file(resolve, reject)),
        );
    }
  }
  return dropped;
}

function fileRow(file: File, onRemove: () => void, attributes = {}): HTMLElement[] {
  return [
    element('span', {}, file.name),
    button('×', onRemove, { 'aria-label': `Remove ${file.name}`, ...attributes }),
  ];
}

const present = (...views: (HTMLElement | null | false)[]): HTMLElement[] =>
  views.filter((view) => view instanceof HTMLElement);

export function showFiles({ files, passedOver }: Dropped, onRemove: (files: File[]) => void): void {
  const rows = files.map((file) => fileRow(file, () => onRemove([file])));
  const others = passedOver.slice(0, 5).join(', ') + (passedOver.length > 5 ? ' and more' : '');
  byId('files').replaceChildren(
    ...present(
      list('files', rows, 4),
      files.length > 1 &&
        element(
          'p',
          {},
          button('Remove all', () => onRemove(files), { class: 'link' }),
        ),
      others !== '' && caption(`Passed over ${others}: only .csv, .tsv, .txt, .dat and .xlsx files are read.`),
    ),
  );
}

/** A file of positions takes the place of typed ones. */
export function showBookFile(file: File | undefined, onRemove: () => void): void {
  byId('positions').hidden = file !== undefined;
  byId('book-file').replaceChildren(
    ...present(list('files', file ? [fileRow(file, onRemove, { id: 'remove-book' })] : [], 1)),
  );
}

export function showAssets(names: readonly string[], onChoice: (name: string) => void): void {
  const chips = names.map((name) => [button(name, () => onChoice(name), { title: 'Add to the positions' })]);
  const found = `Found ${names.length} ${names.length === 1 ? 'asset' : 'assets'}:`;
  byId('assets').replaceChildren(...present(names.length > 0 && caption(found), list('chips', chips, 20)));
}
