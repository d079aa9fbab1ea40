// The views of a finished run.

import { sideOf } from '../contract/engine.js';
import { formatLevel, formatNumber } from '../contract/format.js';
import type { ForecastLevel } from '../contract/results.js';
import { toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import { RANKING_NOTES, rankingTable } from '../report/comparison-tables.js';
import type { ModelReport, Report } from '../report/index.js';
import { inPeriod, tableInPeriod } from '../report/period.js';
import type { Table } from '../report/text.js';
import { clearCharts, pictureView, returnsChart } from './charts.js';
import { button, byId, download, element, noteList, section, tableView } from './dom.js';

function riskCard(
  { series, comparison }: Report,
  name: string,
  { tau, quantile, expectedShortfall }: ForecastLevel,
): HTMLElement {
  const inPercent = series.changes === 'log' || series.changes === 'simple';
  const loss = (value: number): string =>
    inPercent ? `${(sideOf(tau) * value).toFixed(2)}%` : formatNumber(sideOf(tau) * value);
  const entry = comparison?.levels.find((level) => level.tau === tau)?.ranking.find((ranked) => ranked.name === name);
  const figures = {
    'VaR (loss)': quantile,
    'Expected shortfall': expectedShortfall,
    ...(entry?.ahead && { [inPeriod(`${comparison?.horizon}-day VaR`, series.period)]: entry.ahead.quantile }),
  };
  const days = Number((1 / Math.min(tau, 1 - tau)).toPrecision(3));
  return element(
    'div',
    { class: 'card' },
    element('h3', {}, `${formatLevel(tau)} level${tau > 0.5 ? ', for a short position' : ''}`),
    element(
      'dl',
      {},
      ...Object.entries(figures).map(([label, value]) =>
        element('div', {}, element('dt', {}, label), element('dd', {}, loss(value))),
      ),
    ),
    element(
      'p',
      {},
      `There is 1 chance in ${days} of losing more than ${loss(quantile)}. If that happens, the loss averages ${loss(expectedShortfall)}.`,
    ),
    entry && element('p', { class: 'caption' }, inPeriod(entry.verdict, series.period)),
  );
}

function downloads({ name, series, comparison, models }: Report, { backtest, fit, next }: ModelReport): HTMLElement {
  const stem =
    name
      .replace(/\.\w+$/, '')
      .replace(/[^\p{L}\d]+/gu, '-')
      .replace(/^-|-$/g, '') || 'series';
  const { dates, column, notes } = series;
  const json = (): string =>
    toJson({
      file: name,
      column,
      notes,
      dates,
      comparison,
      models: models.map((each) => ({ name: each.name, next: each.next, fit: each.fit, backtest: each.backtest })),
    });
  return element(
    'div',
    { class: 'actions' },
    element('span', {}, 'Download'),
    button(inPeriod('Daily forecasts (CSV)', series.period), () =>
      download(`${stem}-forecasts.csv`, 'text/csv', toCsv(backtest ?? fit ?? next, { dates, name: column })),
    ),
    comparison &&
      button('Ranking (CSV)', () => download(`${stem}-ranking.csv`, 'text/csv', toCsv(comparison, { name: column }))),
    button('Everything (JSON)', () => download(`${stem}-results.json`, 'application/json', json())),
  );
}

function rankingView({ comparison, series: { period } }: Report): HTMLElement | null {
  if (!comparison || comparison.levels[0].ranking.length < 2) return null;
  const tables = comparison.levels.map(({ tau, ranking }) =>
    tableView(tableInPeriod(rankingTable(comparison, tau, ranking), period)),
  );
  return section(
    'Which model to trust',
    element(
      'p',
      { class: 'caption' },
      inPeriod(`Each forecast the same ${comparison.n} days. ${RANKING_NOTES.join(' ')}`, period),
    ),
    ...tables,
  );
}

/** Shows one model's views, with the ranking of all between them. */
export function showReport(report: Report, chosen = 0): void {
  const { series, models, problems } = report;
  const model = models[chosen];
  const picker = element(
    'select',
    { id: 'model' },
    ...models.map(({ name }, k) =>
      element('option', {}, k === 0 && models.length > 1 ? `${name} (lowest loss)` : name),
    ),
  );
  picker.selectedIndex = chosen;
  picker.addEventListener('change', () => {
    showReport(report, picker.selectedIndex);
    byId('model').focus();
  });
  const grid = (className: string, children: HTMLElement[]): HTMLElement =>
    element('div', { class: `grid ${className}` }, ...children);
  const worded = (text: string): string => inPeriod(text, series.period);
  const tables = (list: Table[]): HTMLElement[] => list.map((table) => tableView(tableInPeriod(table, series.period)));
  const pictures = model.pictures.map((picture) => ({ ...picture, caption: worded(picture.caption) }));
  const last = series.dates?.at(-1);
  const drawn = model.backtest
    ? 'Each line was forecast from the days before it.'
    : 'The lines are fitted to these same days.';

  clearCharts();
  const views = [
    section(
      worded("Tomorrow's risk"),
      element(
        'p',
        { class: 'caption' },
        `${report.name}: ${series.column}, for the ${worded('day')} after ${last ?? 'the last row'}${series.changes === 'given' || series.changes === 'differences' ? ", in the file's own units" : ''}.`,
      ),
      element('div', { class: 'actions' }, element('label', {}, 'Model ', picker)),
      grid(
        '',
        model.next.levels.map((level) => riskCard(report, model.name, level)),
      ),
      noteList([...problems, ...model.warnings].map(worded), 'notes warnings'),
    ),
    section(
      'Returns and Value-at-Risk',
      element('p', { class: 'caption' }, `${worded(drawn)} A dot is a hit: a return beyond its line. Drag to zoom.`),
      returnsChart(series, model),
      downloads(report, model),
    ),
    rankingView(report),
    model.tests.length > 0 &&
      section(
        `Tests of ${model.name}`,
        element('p', { class: 'caption' }, 'A p-value below 0.05 counts as evidence.'),
        grid('wide', tables(model.tests)),
      ),
    model.estimates.length > 0 &&
      section(`Estimates of ${model.name}`, grid('', tables(model.estimates)), noteList(model.caveats.map(worded))),
    model.pictures.length > 0 && section(`Inside ${model.name}`, grid('wide', pictures.map(pictureView))),
  ];
  byId('results').replaceChildren(element('div', {}, ...views));
}

export function clearReport(): void {
  clearCharts();
  byId('results').replaceChildren();
}
