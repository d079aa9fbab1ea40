// The page. It shows the report embedded in it if there is one, and otherwise makes one from files.

import { fromExactJson } from '../io/json.js';
import { followTheme } from './charts.js';
import { byId } from './dom.js';
import { type Dropped, droppedIn } from './files.js';
import { buildForm, showFault } from './form.js';
import { keepBlankPage } from './parts.js';
import { showReport } from './results.js';
import {
  add,
  cancel,
  compare,
  loadEvents,
  loadExample,
  loadRates,
  markStale,
  reread,
  run,
  setBookFile,
  submit,
} from './session.js';
import { state } from './state.js';
import type { AnyReport } from './work.js';
import { serveRequests } from './worker.js';
import { followDevice, isWorkspace, openWorkspace, saveWorkspace } from './workspace.js';

/** A workspace opens in place of what is loaded, and any other files join it. */
async function take(dropped: Dropped): Promise<void> {
  const [first, other] = dropped.files;
  if (first && !other && /\.json$/i.test(first.name) && (await isWorkspace(first))) openWorkspace(first);
  else add(dropped);
}

function onChoice(buttonId: string, inputId: string, use: (files: File[]) => void): void {
  const input = byId<HTMLInputElement>(inputId);
  byId(buttonId).addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.length) use([...input.files]);
    input.value = '';
  });
}

function onDrag(event: DragEvent): void {
  const { dataTransfer, type, target } = event;
  // Text may still be dragged into a field.
  if (!dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  byId('drop').classList.toggle('over', type === 'dragover');
  if (type !== 'drop') return;
  droppedIn(dataTransfer).then(
    (dropped) =>
      target === byId('positions') && dropped.files.length === 1 ? setBookFile(dropped.files[0]) : take(dropped),
    () => showFault('choose', 'The browser would not open that folder. Choose the files in it instead.'),
  );
}

function start(): void {
  keepBlankPage();
  buildForm();
  onChoice('choose-rates', 'rates-input', (files) => loadRates([...state.rates, ...files]));
  onChoice('open-workspace', 'workspace-input', ([file]) => openWorkspace(file));
  byId('save-workspace').addEventListener('click', saveWorkspace);
  onChoice('choose', 'file', (files) => void take({ files, passedOver: [] }));
  onChoice('choose-book', 'book-input', ([file]) => setBookFile(file));
  onChoice('choose-events', 'events-input', ([file]) => loadEvents(file));
  byId('example').addEventListener('click', loadExample);
  byId('cancel').addEventListener('click', cancel);
  byId('reading').addEventListener('change', reread);
  for (const id of ['options', 'currency-options', 'stress-options', 'ledger', 'position-reading'])
    byId(id).addEventListener('change', run);
  byId('positions').addEventListener('input', markStale);
  byId('capital').addEventListener('input', markStale);
  byId('positions').addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) submit();
  });
  for (const [id, action] of Object.entries({ setup: submit, compare })) {
    byId(id).addEventListener('submit', (event) => {
      event.preventDefault();
      action();
    });
  }
  for (const type of ['dragover', 'dragleave', 'drop'] as const) document.addEventListener(type, onDrag);
  void followDevice();
}

function showEmbedded(text: string): void {
  const report = fromExactJson(text) as AnyReport;
  document.body.className = 'report';
  byId('setup').hidden = byId('welcome').hidden = true;
  document.title = `${report.name}: quantail`;
  showReport(byId('results'), report);
}

if (typeof document === 'undefined') serveRequests();
else {
  followTheme();
  const embedded = document.getElementById('report');
  if (embedded) showEmbedded(embedded.textContent ?? '');
  else start();
}
