// The form, and the request that it adds up to.

import { formatLevel } from '../contract/format.js';
import { POSITION_OPTIONS } from '../io/positions/options.js';
import { describeModel } from '../verbs/describe.js';
import { byId, element } from './dom.js';
import { type Field, GROUPS, inPageWords, LEDGER, positionFieldOf, READING } from './fields.js';
import { ANSWERING, COMPARED } from './models.js';
import { state } from './state.js';
import type { Excerpt, Request } from './work.js';

const LEVELS = [0.01, 0.025, 0.05, 0.1, 0.95, 0.99];

export const valueOf = (id: string): string => byId<HTMLInputElement>(id).value;

function optionsOf(choices: [string, string][], blank?: string): HTMLOptionElement[] {
  return [...(blank ? [['', blank]] : []), ...choices].map(([value, text]) => element('option', { value }, text));
}

function fieldView(id: string, { label, choices, blank, isWide }: Field): HTMLElement {
  const control = choices
    ? element('select', { id }, ...optionsOf(choices === 'columns' ? [] : choices, blank))
    : element('input', { id, type: 'text', placeholder: blank ?? '' });
  return element('div', { class: isWide ? 'field wide' : 'field' }, element('label', { for: id }, label), control);
}

function checkbox(
  name: string,
  value: number | string,
  checked: boolean,
  ...label: (string | Node | false)[]
): HTMLElement {
  const box = element('input', { type: 'checkbox', name, value: String(value), ...(checked && { checked: '' }) });
  return element('label', {}, box, ...label);
}

export function buildForm(): void {
  for (const [group, fields] of Object.entries(GROUPS))
    byId(group).append(...Object.entries(fields).map(([id, field]) => fieldView(id, field)));
  byId('models').append(
    ...COMPARED.map(([label, model, speed]) =>
      checkbox(
        'model',
        describeModel(model),
        speed === 'chosen',
        label,
        speed === 'slow' && element('small', {}, ' slower'),
      ),
    ),
  );
  const labelOf = (tau: number): string =>
    tau > 0.5 ? `${formatLevel(tau)} upper tail (if short)` : `${formatLevel(1 - tau)} VaR`;
  byId('levels').append(...LEVELS.map((tau) => checkbox('tau', tau, tau === 0.01 || tau === 0.05, labelOf(tau))));
}

/** A column's value is # and its number, or = and its name. */
export function offerColumns(columns: readonly { value: string; name: string }[]): void {
  for (const [id, { choices, blank }] of Object.entries({ ...READING, ...LEDGER })) {
    if (choices !== 'columns') continue;
    const [select, chosen] = [byId<HTMLSelectElement>(id), valueOf(id)];
    select.replaceChildren(
      ...optionsOf(
        columns.map(({ value, name }) => [value, name]),
        blank,
      ),
    );
    select.value = columns.some(({ value }) => value === chosen) ? chosen : '';
  }
}

export function offerSeries(names: readonly string[]): void {
  byId('asset').replaceChildren(...optionsOf(names.map((name) => [name, name])));
  byId('asset').hidden = names.length < 2;
}

/** One file's choices must not steer the next. */
export function resetReading(): void {
  for (const id of Object.keys({ ...GROUPS['reading-fields'], ...LEDGER })) byId<HTMLInputElement>(id).value = '';
  offerColumns([]);
}

export function resetPositionReading(): void {
  for (const name of POSITION_OPTIONS)
    if (name !== 'currency') byId<HTMLInputElement>(positionFieldOf(name)).value = '';
}

const numberOr = (text: string): number | string => (/^[\d.]+$/.test(text) ? Number(text) : text);

function givenIn(fields: Record<string, Field>): Record<string, unknown> {
  const typed = (id: string, text: string): unknown => {
    if (fields[id].choices === 'columns') return text.startsWith('#') ? Number(text.slice(1)) : text.slice(1);
    if (id === 'skipLines' || id === 'confidence') return numberOr(text);
    if (id === 'where') return text.split(';');
    return id === 'newestFirst' || id === 'nextDay' || text;
  };
  const ids = Object.keys(fields).filter((id) => valueOf(id) !== '' && !(id === 'values' && valueOf(id) === 'ledger'));
  return Object.fromEntries(ids.map((id) => [id, typed(id, valueOf(id))]));
}

function positionOptionsGiven(): Request['positionOptions'] {
  const typed = (name: string, text: string): unknown => {
    if (name === 'table') return text.split(',').map((part) => numberOr(part.trim()));
    if (name === 'where' || name === 'exclude' || name === 'include') return text.split(';');
    return name === 'skipLines' ? numberOr(text) : text;
  };
  const given = POSITION_OPTIONS.map((name) => [name, valueOf(positionFieldOf(name))]).filter(
    ([, text]) => text !== '',
  );
  return Object.fromEntries(given.map(([name, text]) => [name, typed(name, text)]));
}

export function requestOf(listsAssets: boolean): Request {
  const { files, bookFile, eventsFile, rates, edits } = state;
  const [level, currencies, stress, shock] = ['level', 'currencies', 'stress', 'shock'].map((id) => valueOf(id).trim());
  return {
    files,
    reading: givenIn(READING),
    isLedger: valueOf('values') === 'ledger',
    ledger: givenIn(LEDGER),
    positions: bookFile ?? valueOf('positions'),
    positionOptions: positionOptionsGiven(),
    returnsUnit: (valueOf('returnsUnit') || undefined) as Request['returnsUnit'],
    capital: valueOf('capital').trim(),
    events: eventsFile ?? valueOf('events').trim(),
    listsAssets,
    typed: { level, currencies, stress, shock },
    rates,
    edits,
    risk: {
      model: ANSWERING[valueOf('model')][1],
      horizon: Number(valueOf('horizon').trim() || 10),
    },
  };
}

export function comparisonOf(): NonNullable<Request['comparison']> {
  const chosen = (name: string): unknown[] => new FormData(byId<HTMLFormElement>('compare')).getAll(name);
  return {
    asset: valueOf('asset') || undefined,
    models: COMPARED.map(([, model]) => model).filter((model) => chosen('model').includes(describeModel(model))),
    options: {
      tau: chosen('tau').map(Number),
      window: Number(valueOf('window')) || 'expanding',
      refitEvery: Number(valueOf('refitEvery')),
    },
  };
}

export function clearFault(): void {
  document.getElementById('error')?.remove();
  for (const control of document.querySelectorAll('[aria-invalid]'))
    for (const name of ['aria-invalid', 'aria-errormessage']) control.removeAttribute(name);
}

function excerptView({ file, lines }: Excerpt): HTMLElement {
  const rows = lines.map(({ number, text, isNamed }) =>
    element(isNamed ? 'mark' : 'span', {}, element('small', {}, String(number)), text),
  );
  return element('pre', { class: 'excerpt', tabindex: '0', 'aria-label': `Lines of ${file}` }, ...rows);
}

/** The controls that stand in for a field that is hidden, or that is not one control. */
const STAND_INS: Record<string, string[]> = {
  positions: ['remove-book'],
  events: ['remove-events'],
  rates: ['choose-rates'],
  holdings: ['apply-edits', 'positions', 'remove-book'],
};

/** Opens, marks and focuses the field that would fix a refusal, and puts the message beside it. */
export function showFault(field: string, message: string, excerpt?: Excerpt): void {
  clearFault();
  const control =
    [field, ...(STAND_INS[field] ?? [])]
      .map((id) => document.getElementById(id))
      .find((found) => found && !found.closest('[hidden]')) ?? byId('choose');
  const note = element(
    'div',
    { id: 'error', role: 'alert' },
    element('p', {}, inPageWords(message)),
    excerpt && excerptView(excerpt),
  );
  control.closest('details')?.setAttribute('open', '');
  control.closest('.field')?.append(note);
  control.setAttribute('aria-invalid', 'true');
  control.setAttribute('aria-errormessage', 'error');
  control.focus();
  note.scrollIntoView({ block: 'nearest' });
}
