// Changes to what is loaded, and the run in progress.

import { button, byId } from './dom.js';
import { EXAMPLE_NAME, EXAMPLE_POSITIONS, exampleFile } from './example.js';
import { inPageWords } from './fields.js';
import { type Dropped, showAssets, showBookFile, showEventsFile, showFiles, showRatesFiles } from './files.js';
import {
  clearFault,
  comparisonOf,
  offerColumns,
  offerSeries,
  requestOf,
  resetPositionReading,
  resetReading,
  showFault,
} from './form.js';
import { clearReport, showReport } from './results.js';
import { state } from './state.js';
import { type Answer, type AnyReport, type Edits, type Mode, type Request, type Update, work } from './work.js';

let assets: string[] = [];
let mode: Mode = 'book';
let running: AbortController | undefined;

const positionsBox = (): HTMLTextAreaElement => byId('positions');

function setBusy(isBusy: boolean, status: string): void {
  if (!isBusy) running?.abort();
  const cancelHadFocus = document.activeElement === byId('cancel');
  for (const id of ['cancel', 'progress']) byId(id).hidden = !isBusy;
  byId('activity').classList.toggle('busy', isBusy);
  if (cancelHadFocus && !isBusy) byId(byId('compare').hidden ? 'run' : 'run-comparison').focus();
  byId('status').textContent = status;
  byId('welcome').hidden = isBusy || byId('results').hasChildNodes();
}

export const cancel = (): void => setBusy(false, 'Cancelled.');

export function markStale(): void {
  byId('stale').hidden = !byId('results').hasChildNodes();
}

function setMode(next: Mode): void {
  mode = next;
  byId('book').hidden = mode !== 'book';
  for (const id of ['position-reading', 'currency-options', 'stress-options']) byId(id).hidden = mode !== 'book';
  byId('ledger').hidden = mode !== 'ledger';
  byId('options').hidden = mode === 'ledger';
  for (const id of ['horizon', 'by'])
    byId(id)
      .closest('.field')
      ?.toggleAttribute('hidden', mode !== 'book');
  byId('run').textContent = mode === 'ledger' ? 'Judge the VaR' : 'Show the risk';
}

function addPosition(name: string): void {
  const box = positionsBox();
  box.value = `${box.value.trimEnd()}\n${/^[\w.^-]+$/.test(name) ? name : `"${name}" =`} `.trimStart();
  box.focus();
  markStale();
}

function setAssets(names: string[]): void {
  assets = names;
  showAssets(names, addPosition);
}

function reword(report: AnyReport): void {
  const lists =
    'kind' in report
      ? [report.notes, report.kind === 'evaluation' ? report.doubts : []]
      : [report.series.notes, report.problems];
  for (const texts of lists) texts.forEach((text, k) => (texts[k] = inPageWords(text)));
}

function finish(report: AnyReport, { comparison, positions, capital }: Request): void {
  const container = byId(comparison ? 'comparison' : 'results');
  reword(report);
  const wasEditing = container.contains(document.activeElement);
  showReport(container, report, { edits: state.edits, onEdit: edit });
  if (!comparison) {
    byId('stale').hidden = true;
    offerSeries('risks' in report ? Object.keys(report.risks[0].values) : []);
    byId('compare').hidden = mode === 'ledger';
    const now = requestOf(false);
    if (now.positions !== positions || now.capital !== capital) markStale();
  }
  setBusy(false, 'Done.');
  if (wasEditing) return document.getElementById('apply-edits')?.focus();
  const { top } = container.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) container.scrollIntoView({ block: 'start' });
}

function showUpdate(update: Update): void {
  if ('mode' in update) setMode(update.mode);
  else if ('columns' in update) offerColumns(update.columns);
  else if ('assets' in update) setAssets(update.assets);
  else {
    byId<HTMLProgressElement>('progress').value = update.share;
    if (byId('status').textContent !== update.task) byId('status').textContent = update.task;
  }
}

function keep(edits: Edits): void {
  state.edits = edits;
  document.dispatchEvent(new Event('workspace-change'));
}

function showAnswer(answer: Answer, request: Request): void {
  const wasTried = request.edits !== state.edits;
  if ('bookFile' in answer) {
    const file = request.files[answer.bookFile];
    if (!answer.holdsPrices) state.files = state.files.filter((other) => other !== file);
    setBookFile(file);
  } else if ('report' in answer) {
    if (wasTried) keep(request.edits);
    finish(answer.report, request);
  } else {
    setBusy(false, '');
    if (!request.comparison && answer.field !== 'holdings') markStale();
    showFault(answer.field, answer.error, answer.excerpt);
    if (answer.field === 'holdings' && !wasTried) byId('error').append(button('Undo my changes', () => edit([])));
  }
}

function start(request: Request): void {
  byId<HTMLProgressElement>('progress').value = 0;
  setBusy(true, 'Reading');
  const { signal } = (running = new AbortController());
  void work
    .run(request, { signal, onNote: showUpdate })
    .catch(({ message }: Error): Answer => ({ error: message, field: 'choose' }))
    .then((answer) => signal.aborted || showAnswer(answer, request));
}

function clear(...containers: string[]): void {
  clearFault();
  for (const id of containers) clearReport(byId(id));
  setBusy(false, '');
}

/** The last result stays until there is another. */
export function run(): void {
  clear('comparison');
  byId('compare').hidden = true;
  if (state.files.length > 0) start(requestOf(assets.length === 0));
  document.dispatchEvent(new Event('workspace-change'));
}

/** Changes to the table are kept only once they have given a result. */
function edit(edits: Edits): void {
  clear('comparison');
  start({ ...requestOf(false), edits });
}

export function submit(): void {
  if (state.files.length > 0) run();
  else showFault('choose', 'Choose a file of prices first, or try the example.');
}

export function compare(): void {
  clear('comparison');
  const comparison = comparisonOf();
  if (comparison.models.length === 0 || [comparison.options.tau].flat().length === 0)
    return showFault('run-comparison', 'Choose at least one model and one level.');
  start({ ...requestOf(false), comparison });
}

/** After a change to the files, or to how they are read. */
export function reread(): void {
  setAssets([]);
  showFiles(state, remove);
  showBookFile(state.bookFile, () => setBookFile(undefined));
  showEventsFile(state.eventsFile, () => loadEvents(undefined));
  showRatesFiles(state.rates, (file) => loadRates(state.rates.filter((other) => other !== file)));
  clear('results');
  byId('stale').hidden = true;
  run();
}

function unload(): void {
  if (state.files[0]?.name === EXAMPLE_NAME && positionsBox().value === EXAMPLE_POSITIONS) positionsBox().value = '';
  Object.assign(state, { files: [], passedOver: [], edits: [] });
  resetReading();
  setMode('book');
}

function remove(files: File[]): void {
  if (files.length === state.files.length) unload();
  else state.files = state.files.filter((file) => !files.includes(file));
  reread();
  byId('choose').focus();
}

/** Prices join those that are loaded. What can only be read alone gives way. */
export function add({ files, passedOver }: Dropped): void {
  if (files.length === 0)
    return showFault('choose', 'There is no .csv, .tsv, .txt, .dat, .xlsx or .json file in that.');
  if (new Set(files.map(({ name }) => name)).size < files.length)
    return showFault('choose', 'Two of these files have the same name. Rename one.');
  if (mode !== 'book' || state.files[0]?.name === EXAMPLE_NAME) unload();
  const kept = state.files.filter(({ name }) => !files.some((file) => file.name === name));
  // A column's number means nothing in another file.
  offerColumns([]);
  Object.assign(state, { files: [...kept, ...files], passedOver });
  reread();
}

export function setBookFile(file: File | undefined): void {
  // One file's choices must not steer the next.
  if (state.bookFile) resetPositionReading();
  Object.assign(state, { bookFile: file, edits: [] });
  reread();
}

export function loadEvents(file: File | undefined): void {
  state.eventsFile = file;
  reread();
}

export function loadRates(files: File[]): void {
  state.rates = files.filter(({ name }, k) => files.findLastIndex((other) => other.name === name) === k);
  reread();
}

export function loadExample(): void {
  unload();
  state.files = [exampleFile()];
  positionsBox().value = EXAMPLE_POSITIONS;
  byId<HTMLInputElement>('capital').value = '';
  resetPositionReading();
  Object.assign(state, { eventsFile: undefined, rates: [] });
  for (const id of ['currency', 'currencies', 'stress', 'shock', 'events']) byId<HTMLInputElement>(id).value = '';
  setBookFile(undefined);
}
