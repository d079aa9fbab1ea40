// Getting files from the user, and listing them.

import { TABLE_EXTENSION } from '../io/prices/gather.js';
import { button, byId, caption, element, list } from './dom.js';

export interface Dropped {
  files: File[];
  /** What a folder holds besides tables. */
  passedOver: string[];
}

/** A folder's member. An inner folder has no `open`. */
interface Member {
  name: string;
  open?: () => Promise<File>;
}

type FolderHandle = { values(): AsyncIterable<FileSystemFileHandle | FileSystemDirectoryHandle> };
type Item = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FolderHandle> };

async function membersByHandle(folder: FolderHandle): Promise<Member[]> {
  const members: Member[] = [];
  for await (const handle of folder.values())
    members.push({ name: handle.name, open: handle.kind === 'file' ? () => handle.getFile() : undefined });
  return members;
}

async function membersByEntry(folder: FileSystemDirectoryEntry): Promise<Member[]> {
  const [reader, members] = [folder.createReader(), [] as Member[]];
  // A reader gives them a hundred at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return members;
    for (const entry of batch) {
      const open = (): Promise<File> =>
        new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      members.push({ name: entry.name, open: entry.isFile ? open : undefined });
    }
  }
}

/** Only Chromium has handles, and on a page from disk its entries cannot be read. */
function membersOf(item: Item): Promise<Member[]> | undefined {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) return undefined;
  return item.getAsFileSystemHandle?.().then(membersByHandle) ?? membersByEntry(entry as FileSystemDirectoryEntry);
}

/** Like the command, it takes a folder's own tables and does not descend. */
export async function droppedIn({ items }: DataTransfer): Promise<Dropped> {
  // The items are gone once the event has passed.
  const given = Array.from(items, (item) => membersOf(item) ?? item.getAsFile());
  const dropped: Dropped = { files: [], passedOver: [] };
  for (const content of await Promise.all(given)) {
    if (content instanceof File) dropped.files.push(content);
    if (!Array.isArray(content)) continue;
    for (const { name, open } of content.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (/^(\.|~\$)/.test(name)) continue;
      if (open && TABLE_EXTENSION.test(name)) dropped.files.push(await open());
      else dropped.passedOver.push(name);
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
      others !== '' && caption(`Passed over ${others}: only .csv, .tsv, .txt, .dat, .xlsx and .json files are read.`),
    ),
  );
}

export function showEventsFile(file: File | undefined, onRemove: () => void): void {
  byId('events')
    .closest('.field')
    ?.toggleAttribute('hidden', file !== undefined);
  byId('events-file').replaceChildren(
    ...present(list('files', file ? [fileRow(file, onRemove, { id: 'remove-events' })] : [], 1)),
  );
}

export function showRatesFiles(files: readonly File[], onRemove: (file: File) => void): void {
  byId('rates-files').replaceChildren(
    ...present(
      list(
        'files',
        files.map((file) => fileRow(file, () => onRemove(file))),
        4,
      ),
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
  byId('asset-names').replaceChildren(...names.map((value) => element('option', { value })));
  byId('assets').replaceChildren(...present(names.length > 0 && caption(found), list('chips', chips, 20)));
}
