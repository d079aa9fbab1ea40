// The page. It shows the report embedded in it if there is one, and otherwise makes one from a file.

import { fromExactJson } from '../io/json.js';
import type { Report } from '../report/index.js';
import { byId, element } from './dom.js';
import { buildForm, offerColumns, requestOf, resetReading } from './form.js';
import { clearReport, showReport } from './results.js';
import { serveRequests, SIMULATED, startWork, type Update } from './work.js';

let file: File | null = null;
let stop: (() => void) | undefined;

function setBusy(busy: boolean, status: string): void {
  if (!busy) stop?.();
  const cancelHadFocus = document.activeElement === byId('cancel');
  for (const id of ['cancel', 'progress']) byId(id).hidden = !busy;
  if (cancelHadFocus && !busy) byId('run').focus();
  byId('status').textContent = status;
}

function showError(message: string): void {
  // The command line's name for an option is of no use here.
  byId('error').textContent = message.replace(/ option \(--[^)]*\)/g, ' option');
  byId('error').hidden = message === '';
  if (message) byId('error').scrollIntoView({ block: 'nearest' });
}

function onUpdate(update: Update): void {
  if ('columns' in update) offerColumns(update.columns);
  else if ('notes' in update)
    byId('file-notes').replaceChildren(
      ...update.notes.map((note) => element('li', {}, note.replace(/ \(--[^)]*\)/g, ''))),
    );
  else if ('share' in update) {
    byId<HTMLProgressElement>('progress').value = update.share;
    if (byId('status').textContent !== update.task) byId('status').textContent = update.task;
  } else if ('report' in update) {
    setBusy(false, 'Done.');
    showReport(update.report);
    byId('results').scrollIntoView({ block: 'start', behavior: 'smooth' });
  } else {
    setBusy(false, '');
    if (update.whileReading) byId<HTMLDetailsElement>('reading').open = true;
    showError(update.error);
  }
}

function run(): void {
  const request = requestOf(file);
  setBusy(false, '');
  clearReport();
  byId('file-notes').replaceChildren();
  if (request.models.length === 0 || [request.options.tau].flat().length === 0)
    return showError('Choose at least one model and one level.');
  showError('');
  byId<HTMLProgressElement>('progress').value = 0;
  setBusy(true, 'Reading');
  stop = startWork(request, onUpdate);
}

function load(chosen: File | null): void {
  file = chosen;
  byId('file-name').textContent = chosen?.name ?? SIMULATED;
  byId<HTMLButtonElement>('run').disabled = false;
  resetReading();
  run();
}

function start(): void {
  buildForm();
  const input = byId<HTMLInputElement>('file');
  byId('choose').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    if (input.files?.[0]) load(input.files[0]);
    input.value = '';
  });
  byId('simulate').addEventListener('click', () => load(null));
  byId('cancel').addEventListener('click', () => setBusy(false, 'Cancelled.'));
  byId('reading').addEventListener('change', () => file && run());
  byId('setup').addEventListener('submit', (event) => {
    event.preventDefault();
    run();
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      byId('drop').classList.toggle('over', type === 'dragover');
      const files = type === 'drop' ? (event.dataTransfer?.files ?? []) : [];
      if (files.length > 1) showError('Drop one file at a time. For many, use quantail batch.');
      else if (files.length === 1) load(files[0]);
    });
  }
}

if (typeof document === 'undefined') serveRequests();
else if (document.getElementById('report')) {
  const report = fromExactJson(byId('report').textContent ?? '') as Report;
  byId('setup').hidden = true;
  document.title = `${report.name}: quantail`;
  showReport(report);
} else start();
