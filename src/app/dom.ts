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

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const node = element('button', { type: 'button' }, label);
  node.addEventListener('click', onClick);
  return node;
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return element('section', { 'aria-label': title }, element('h2', {}, title), ...children);
}

export function noteList(notes: readonly string[], className = 'notes'): HTMLElement | null {
  return notes.length > 0 ? element('ul', { class: className }, ...notes.map((note) => element('li', {}, note))) : null;
}

export function tableView({ title, header, rows, notes = [] }: Table): HTMLElement {
  const worded = header.indexOf('what it says');
  const style = (column: number): Record<string, string> => (column === worded ? { class: 'words' } : {});
  const table = element(
    'table',
    { class: worded < 0 ? 'data' : 'data worded' },
    element(
      'thead',
      {},
      element('tr', {}, ...header.map((name, j) => element('th', { scope: 'col', ...style(j) }, name))),
    ),
    element(
      'tbody',
      {},
      ...rows.map((row) =>
        element(
          'tr',
          {},
          ...row.map((cell, j) => (j === 0 ? element('th', { scope: 'row' }, cell) : element('td', style(j), cell))),
        ),
      ),
    ),
  );
  const scroller =
    rows.length > 0 && element('div', { class: 'scroll', tabindex: '0', role: 'group', 'aria-label': title }, table);
  return element('div', { class: 'table' }, element('h3', {}, title), scroller, noteList(notes));
}

export function download(name: string, type: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
