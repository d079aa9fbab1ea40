// Builds elements from text, never from markup, so that nothing a user supplies can become HTML.

import type { Table } from '../report/text.js';

type Child = Node | string | null | false | undefined;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter((child): child is Node | string => Boolean(child)));
  return node;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(label: string, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', onClick);
  return node;
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return element('section', { 'aria-label': title }, element('h2', {}, title), ...children);
}

export const caption = (text: string): HTMLElement => element('p', { class: 'caption' }, text);

/** Hides all but the first items of a long list, and gives the button that shows them. In print they all show. */
function fold(items: readonly HTMLElement[], most: number): HTMLElement | null {
  if (items.length <= most + 2) return null;
  const show = (isOpen: boolean): void => {
    for (const item of items.slice(most)) item.classList.toggle('folded', !isOpen);
    toggle.textContent = isOpen ? 'Show fewer' : `Show all ${items.length}`;
    toggle.ariaExpanded = String(isOpen);
  };
  const toggle = button('', () => show(toggle.ariaExpanded !== 'true'), { class: 'link more' });
  show(false);
  return toggle;
}

export function list(className: string, contents: readonly Child[][], most: number): HTMLElement | null {
  const items = contents.map((children) => element('li', {}, ...children));
  return items.length > 0 ? element('div', {}, element('ul', { class: className }, ...items), fold(items, most)) : null;
}

export const noteList = (notes: readonly string[], className = 'notes'): HTMLElement | null =>
  list(
    className,
    notes.map((note) => [note]),
    4,
  );

/** Longer cells than this may wrap. */
const SHORT_CELL = 20;
const SHOWN_ROWS = 15;

/** With no heading if its section already has the title. */
export function tableView({ title, header, rows, notes = [], textColumns = [0] }: Table, isHeaded = true): HTMLElement {
  const isWorded = header.at(-1) === 'what it says';
  const style = (column: number, text: string): Record<string, string> =>
    textColumns.includes(column) || (isWorded && column === header.length - 1)
      ? { class: text.length > SHORT_CELL ? 'words long' : 'words' }
      : {};
  const cell = (text: string, column: number): HTMLElement =>
    column === 0 ? element('th', { scope: 'row', ...style(0, text) }, text) : element('td', style(column, text), text);
  const lines = rows.map((row) => element('tr', {}, ...row.map(cell)));
  const headings = header.map((name, column) => element('th', { scope: 'col', ...style(column, name) }, name));
  const table = element(
    'table',
    isWorded ? { class: 'worded' } : {},
    header.length > 0 && element('thead', {}, element('tr', {}, ...headings)),
    element('tbody', {}, ...lines),
  );
  return element(
    'div',
    { class: 'table' },
    isHeaded && element('h3', {}, title),
    rows.length > 0 && element('div', { class: 'scroll', tabindex: '0', role: 'group', 'aria-label': title }, table),
    fold(lines, SHOWN_ROWS),
    noteList(notes),
  );
}
