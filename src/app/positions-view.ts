// The table of positions: where the risk comes from, and in the page a way to change them.

import { show } from '../errors.js';
import type { RiskReport } from '../report/book.js';
import { contributionTable } from '../report/risk-tables.js';
import { button, caption, element, section, tableView } from './dom.js';
import { showFault } from './form.js';
import type { Edits } from './work.js';

export interface Editing {
  /** Those that the report already has. */
  edits: Edits;
  onEdit(edits: Edits): void;
}

function addBars(heading: Element, rows: readonly Element[], sizes: readonly number[]): void {
  const [least, most] = [Math.min(0, ...sizes), Math.max(0, ...sizes)];
  const percent = (size: number): string => `${(100 * size) / (most - least || 1)}%`;
  heading.firstElementChild?.after(element('td', { class: 'bar' }));
  rows.forEach((row, k) => {
    const place = `left:${percent(Math.min(0, sizes[k]) - least)};width:${percent(Math.abs(sizes[k]))}`;
    const bar = element('span', { class: sizes[k] < 0 ? 'hedge' : 'risk', style: place });
    const zero = element('span', { class: 'zero', style: `left:${percent(-least)}` });
    row.firstElementChild?.after(element('td', { class: 'bar' }, element('div', {}, bar, zero)));
  });
}

/** Turns each row's value into a field, and gives the controls that go below the table. */
function editor(
  rows: readonly HTMLTableRowElement[],
  names: readonly string[],
  { edits, onEdit }: Editing,
  currency: string | undefined,
): HTMLElement {
  const size = String(Math.max(6, ...rows.map(({ cells: [, cell] }) => cell.textContent?.length ?? 0)));
  const inputs = rows.map(({ cells: [, cell] }, k) => {
    const text = cell.textContent ?? '';
    const input = element('input', {
      type: 'text',
      value: text,
      size,
      form: 'edits',
      'aria-label': `Value of ${names[k]}`,
    });
    cell.replaceChildren(input);
    return input;
  });
  const name = element('input', {
    type: 'text',
    list: 'asset-names',
    placeholder: 'New asset',
    'aria-label': 'Asset to add',
  });
  const amount = element('input', { type: 'text', placeholder: 'Amount', 'aria-label': 'Amount to add' });
  const undo = edits.length > 0 && button('Undo my changes', () => onEdit([]));
  const apply = element('button', { type: 'submit', id: 'apply-edits' }, 'Show the change');
  const form = element(
    'form',
    { id: 'edits', class: 'field' },
    element('div', { class: 'actions' }, name, amount, apply, undo),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    // An amount keeps its meaning if the currency of the answer changes later.
    const amountIn = ({ value }: HTMLInputElement): string =>
      currency && /^-?[\d.,]+ ?(k|m|bn)?$/i.test(value.trim()) ? `${value.trim()} ${currency}` : value.trim();
    const changed = inputs.flatMap((input, k): Edits =>
      input.value === input.defaultValue ? [] : [[names[k], amountIn(input)]],
    );
    const typed = name.value.trim();
    const isTyped = (own: string): boolean => own.toLowerCase() === typed.toLowerCase();
    if (names.some(isTyped))
      return showFault('holdings', `You already hold ${show(typed)}. Change its value in the table.`);
    const added: Edits = typed ? [[edits.find(([own]) => isTyped(own))?.[0] ?? typed, amountIn(amount)]] : [];
    onEdit([...new Map([...edits, ...changed, ...added])]);
  });
  return form;
}

export function positionsView(
  { risks: [risk], contributions, period, tables }: RiskReport,
  editing?: Editing,
): HTMLElement | null {
  if (!tables.contributions && !editing) return null;
  const whole = tables.contributions ?? contributionTable(risk, Infinity, period);
  // A single position's part is the whole VaR, which stands above.
  const columns = tables.contributions ? whole.header.length : 2;
  const table = tableView(
    { ...whole, header: whole.header.slice(0, columns), rows: whole.rows.map((row) => row.slice(0, columns)) },
    false,
  );
  const [heading, ...rows] = table.querySelectorAll('tr');
  const controls =
    editing &&
    editor(
      rows,
      contributions.map(({ name }) => name),
      editing,
      risk.unit === 'money' ? (risk.currency ?? undefined) : undefined,
    );
  const sizes = contributions.map(({ contribution }) => contribution);
  if (tables.contributions) addBars(heading, rows, sizes);
  table.classList.add(tables.contributions ? 'contributions' : 'single');
  const hedges = sizes.some((size) => size < 0) ? ' A bar to the left is a hedge, which lowers it.' : '';
  return section(
    tables.contributions ? 'Where the risk comes from' : 'Your position',
    tables.contributions && caption(`${whole.title}. They sum to it.${hedges}`),
    table,
    editing &&
      element(
        'p',
        { class: 'caption on-screen' },
        'Change a value and press Enter to see the risk before and after. A value of 0 sells the position.',
      ),
    controls,
    tables.change &&
      element(
        'div',
        { id: 'change' },
        tableView({ ...tables.change, title: tables.change.title.replace('With the trade', 'Your changes') }),
      ),
  );
}
