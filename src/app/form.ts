// The choices that the page offers, and the request that they add up to.

import { formatLevel } from '../contract/format.js';
import {
  caviar,
  combine,
  egarch,
  ewma,
  garch,
  historical,
  hybrid,
  locationScale,
  type Model,
  pooled,
  recommended,
  smoothTransition,
  zeroDrift,
} from '../index.js';
import { byId, element } from './dom.js';
import type { Request } from './work.js';

const MODELS: [label: string, model: Model, state?: 'chosen' | 'slow'][] = [
  ['Recommended', recommended(), 'chosen'],
  ['Pooled', pooled()],
  ['Combine', combine(), 'chosen'],
  ['GARCH', garch(), 'chosen'],
  ['Hybrid quantile', hybrid(), 'chosen'],
  ['Zero-drift GARCH', zeroDrift()],
  ['EWMA', ewma(), 'chosen'],
  ['Historical simulation', historical(), 'chosen'],
  ['GARCH-t', garch({ innovations: 't' })],
  ['EGARCH', egarch(), 'slow'],
  ['CAViaR', caviar(), 'slow'],
  ['Location-scale', locationScale(), 'slow'],
  ['Smooth transition', smoothTransition(), 'slow'],
];

const LEVELS = [0.01, 0.025, 0.05, 0.1, 0.95, 0.99];

type Choices = Record<string, string>;

/** By the reader's option: its label and its choices, or none for free text. */
const READING: Record<string, [string, Choices?]> = {
  column: ['Column', {}],
  where: ['Only rows where (ticker=AAA)'],
  from: ['From (2020-01-31)'],
  to: ['To'],
  sheet: ['Sheet'],
  missing: ['Marks of a missing value'],
  gaps: ['A return across a hole', { keep: 'Keep it', drop: 'Drop it' }],
  values: ['Values', { prices: 'Prices', returns: 'Returns' }],
  changes: ['Changes', { log: 'Log returns', simple: 'Simple returns', differences: 'Differences' }],
  dateOrder: ['Date order', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }],
  duplicates: ['Duplicates', { first: 'Keep the first', last: 'Keep the last' }],
  decimal: ['Decimal mark', { '.': 'Point', ',': 'Comma' }],
  separator: ['Separator', { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Spaces' }],
  newestFirst: ['Rows without dates', { true: 'Newest first' }],
  dateColumn: ['Date column'],
  encoding: ['Encoding'],
  skipLines: ['Lines to skip'],
};

const ROLLING: Record<string, [string, [string, string][]]> = {
  window: [
    'Each fit uses',
    [
      ['expanding', 'All past days'],
      ['250', '250 days'],
      ['500', '500 days'],
      ['1000', '1,000 days'],
    ],
  ],
  refitEvery: [
    'Refit',
    [
      ['5', 'Every 5 days'],
      ['1', 'Every day'],
      ['20', 'Every 20 days'],
      ['100', 'Every 100 days'],
    ],
  ],
};

const optionsOf = (choices: [string, string][]): HTMLOptionElement[] =>
  choices.map(([value, text]) => element('option', { value }, text));
const automatic = (choices: [string, string][]): HTMLOptionElement[] => optionsOf([['', 'Automatic'], ...choices]);
const valueOf = (id: string): string => byId<HTMLInputElement>(id).value;

function checkbox(name: string, value: number, checked: boolean, ...label: (string | Node | false)[]): HTMLElement {
  return element(
    'label',
    {},
    element('input', { type: 'checkbox', name, value: String(value), ...(checked && { checked: '' }) }),
    ...label,
  );
}

export function buildForm(): void {
  byId('models').append(
    ...MODELS.map(([label, , state], k) =>
      checkbox('model', k, state === 'chosen', label, state === 'slow' && element('small', {}, ' slower')),
    ),
  );
  byId('levels').append(...LEVELS.map((tau) => checkbox('tau', tau, tau === 0.01 || tau === 0.05, formatLevel(tau))));
  for (const [id, [label, choices]] of Object.entries(READING)) {
    const control = choices
      ? element('select', { id }, ...automatic(Object.entries(choices)))
      : element('input', { id, type: 'text', placeholder: 'Automatic' });
    byId('reading-options').append(element('label', {}, label, control));
  }
  for (const [id, [label, choices]] of Object.entries(ROLLING))
    byId('rolling').append(element('label', {}, label, element('select', { id }, ...optionsOf(choices))));
}

export function offerColumns(columns: readonly { index: number; name: string }[]): void {
  const chosen = valueOf('column');
  const select = byId<HTMLSelectElement>('column');
  select.replaceChildren(...automatic(columns.map(({ index, name }) => [String(index + 1), name])));
  select.value = chosen;
}

/** One file's choices must not steer the next. */
export function resetReading(): void {
  for (const id of Object.keys(READING)) byId<HTMLInputElement>(id).value = '';
  offerColumns([]);
}

export function requestOf(file: File | null): Request {
  const chosen = (name: string): number[] => new FormData(byId<HTMLFormElement>('setup')).getAll(name).map(Number);
  const typed = (id: string, text: string): unknown =>
    id === 'column' || id === 'skipLines'
      ? Number(text)
      : id === 'where'
        ? text.split(';')
        : id === 'newestFirst' || text;
  const reading = Object.keys(READING).flatMap((id) => (valueOf(id) === '' ? [] : [[id, typed(id, valueOf(id))]]));
  return {
    file,
    reading: Object.fromEntries(reading),
    models: chosen('model').map((k) => MODELS[k][1]),
    options: {
      tau: chosen('tau'),
      window: Number(valueOf('window')) || 'expanding',
      refitEvery: Number(valueOf('refitEvery')),
    },
  };
}
