// What the views of all reports share.

import type { Reading } from '../backtest/verdict.js';
import { withReport } from '../report/embedded.js';
import type { Table } from '../report/text.js';
import { button, caption, element, section, tableView } from './dom.js';

const CIRCLE = 'M12 2a10 10 0 1 0 0 20a10 10 0 1 0 0-20z';

const TRIANGLE = 'M12 3L2 21h20z';

/** Each has its own words and outline, so that colour is never the only sign. */
const READINGS: Record<Reading, [headline: string, tone: string, icon: string]> = {
  right: ['Passed its backtest', 'held', `${CIRCLE}M7.5 12.5l3 3l6-7`],
  low: ['Looks too low in its backtest', 'low', `${TRIANGLE}M12 18v-7M9.5 13.5L12 11l2.5 2.5`],
  tooLow: ['Failed its backtest', 'failed', 'M8 2h8l6 6v8l-6 6H8l-6-6V8zM8.5 8.5l7 7M15.5 8.5l-7 7'],
  uneven: ['Use with care', 'clustered', `${TRIANGLE}M12 10v5M12 18v.1`],
  high: ['Errs on the safe side', 'cautious', `${CIRCLE}M12 7v10M8 13l4 4l4-4`],
  unproven: ['Not proven', 'unclear', `${CIRCLE}M9 9.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2M12 17.5v.1`],
};

function icon(outline: string): SVGElement {
  const [svg, path] = ['svg', 'path'].map((tag) => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('aria-hidden', 'true');
  path.setAttribute('d', outline);
  svg.append(path);
  return svg;
}

export function standingView(reading: Reading, sentence: string): HTMLElement {
  const [headline, tone, outline] = READINGS[reading];
  const words = element('div', {}, element('strong', {}, headline), element('p', {}, sentence));
  return element('div', { class: `standing ${tone}` }, icon(outline), words);
}

export interface Losses {
  title: string;
  valueAtRisk: string;
  expectedShortfall: string;
}

/** The headline figures: a card for each horizon. */
export function figuresView(label: string, horizons: readonly Losses[]): HTMLElement {
  const figure = (name: string, text: string): HTMLElement =>
    element('div', {}, element('dt', {}, name), element('dd', {}, text));
  const cards = horizons.map(({ title, valueAtRisk, expectedShortfall }) =>
    element(
      'div',
      {},
      element('h3', {}, title),
      element('dl', {}, figure(label, valueAtRisk), figure('Expected shortfall', expectedShortfall)),
    ),
  );
  return element('div', { class: 'figures' }, ...cards);
}

/** What the headline figures mean, without saying them again. */
export function meaningView(tau: number): HTMLElement {
  const odds = Number((1 / Math.min(tau, 1 - tau)).toPrecision(3)).toLocaleString('en-US');
  const text = `There is a 1 in ${odds} chance of losing more than the Value-at-Risk. The expected shortfall is the average loss if that happens.`;
  return element('p', { class: 'lead' }, text);
}

/** By the button's label: how the file's name ends, and its content. */
export type Downloads = Record<string, [ending: string, content: () => string]>;

const TYPES: Record<string, string> = { csv: 'text/csv', html: 'text/html', json: 'application/json' };

export function download(name: string, content: string): void {
  const type = TYPES[name.replace(/.*\./, '')];
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The page as it was before anything was put in it. A page that is itself a report has none. */
let blankPage: string | undefined;

export function keepBlankPage(): void {
  blankPage = `<!doctype html>\n${document.documentElement.outerHTML}`;
}

/** The p-values are for those who ask. */
export function testsView(title: string, tables: HTMLElement[]): HTMLElement {
  const summary = element('summary', {}, 'Show the tests and their p-values');
  return section(
    title,
    element('details', {}, summary, caption('A p-value below 0.05 counts as evidence.'), ...tables),
  );
}

export function auditView(audit: Table, report: { name: string }, others: Downloads): HTMLElement {
  const page = blankPage;
  const downloads: Downloads = page
    ? { 'Report (HTML)': ['report.html', () => withReport(page, report)], ...others }
    : others;
  const stem =
    report.name
      .replace(/\.\w+$/, '')
      .replace(/[^\p{L}\d]+/gu, '-')
      .replace(/^-|-$/g, '') || 'series';
  const buttons = Object.entries(downloads).map(([label, [ending, content]]) =>
    button(label, () => download(`${stem}-${ending}`, content())),
  );
  return section(
    audit.title,
    element('div', { class: 'audit' }, tableView(audit, false)),
    element('div', { class: 'actions' }, element('span', { class: 'caption' }, 'Download'), ...buttons),
  );
}
