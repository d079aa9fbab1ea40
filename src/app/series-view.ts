// One series under one model or several.

import { formatLevel, formatNumber } from '../contract/format.js';
import { toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import type { ModelReport, Report } from '../report/index.js';
import { inPeriod, tableInPeriod } from '../report/period.js';
import type { RiskFigures } from '../report/risk-figures.js';
import type { Table } from '../report/text.js';
import { caption, element, noteList, section, tableView } from './dom.js';
import { auditView, type Downloads, figuresView, meaningView, standingView, testsView } from './parts.js';
import { pictureView } from './pictures.js';
import { breachChart } from './time-charts.js';

function levelView(risk: RiskFigures, { series }: Report): HTMLElement {
  const { title, ahead, reading, verdict } = risk;
  const horizons = [
    { ...risk, title: inPeriod('1-day loss', series.period) },
    ...(ahead ? [{ ...ahead, title: `${ahead.label} loss` }] : []),
  ];
  return element(
    'div',
    { class: 'level' },
    figuresView(title, horizons),
    meaningView(risk.tau),
    reading && verdict && standingView(reading, verdict),
  );
}

function downloadsOf({ name, series, comparison, models }: Report, { backtest, fit, next }: ModelReport): Downloads {
  const { dates, column, notes, period } = series;
  const results = models.map((each) => ({ name: each.name, next: each.next, fit: each.fit, backtest: each.backtest }));
  return {
    [inPeriod('Daily forecasts (CSV)', period)]: [
      'forecasts.csv',
      () => toCsv(backtest ?? fit ?? next, { dates, name: column }),
    ],
    ...(comparison && { 'Ranking (CSV)': ['ranking.csv', () => toCsv(comparison, { name: column })] }),
    'Everything (JSON)': [
      'results.json',
      () => toJson({ file: name, column, notes, dates, comparison, models: results }),
    ],
  };
}

function pickerOf({ models }: Report, chosen: number, onChoice: (index: number) => void): HTMLElement {
  const picker = element('select', { id: 'shown-model' }, ...models.map(({ name }) => element('option', {}, name)));
  picker.selectedIndex = chosen;
  picker.addEventListener('change', () => onChoice(picker.selectedIndex));
  return element('div', { class: 'actions' }, element('label', {}, 'Show model ', picker));
}

function returnsView({ series: { returns, dates, period } }: Report, { backtest, fit }: ModelReport): HTMLElement {
  const levels = (backtest?.levels ?? fit?.levels ?? []).map(({ tau, quantiles }) => ({
    label: tau > 0.5 ? `${formatLevel(tau)} upper tail` : `${formatLevel(1 - tau)} VaR`,
    tau,
    quantiles,
  }));
  const { outcomes = returns, start = 0, step = 1, horizon } = backtest ?? {};
  const days = horizon && dates ? Array.from(outcomes, (_, i) => dates[start + i * step]) : dates;
  const frame = {
    title: 'Returns against VaR',
    dates: days,
    length: outcomes.length,
    format: formatNumber,
    suffix: '',
  };
  const span = horizon ? ` Returns are summed over the ${horizon} days from each date on.` : '';
  const source = backtest
    ? 'Each line was forecast from the days before it.'
    : 'The lines are fitted to these same days.';
  return section(
    'Returns and Value-at-Risk',
    caption(`${inPeriod(source + span, period)} A dot is a breach, or hit: a return beyond its line.`),
    breachChart(frame, 'return', outcomes, levels),
  );
}

/** One model's views, with the ranking of all between them. */
export function seriesView(report: Report, chosen: number, onChoice: (index: number) => void): (HTMLElement | null)[] {
  const { series, models, problems, ranking, advice } = report;
  const model = models[chosen];
  const worded = (text: string): string => inPeriod(text, series.period);
  const tables = (all: Table[]): HTMLElement[] => all.map((table) => tableView(tableInPeriod(table, series.period)));
  const grid = (children: HTMLElement[]): HTMLElement => element('div', { class: 'grid wide' }, ...children);
  const pictures = model.pictures.map((picture) => pictureView({ ...picture, caption: worded(picture.caption) }));
  const window = model.backtest?.window ?? 'expanding';
  const used = window === 'expanding' ? `all ${series.returns.length}` : `the last ${window}`;
  return [
    section(
      worded("Tomorrow's risk"),
      caption(
        `${report.name}: ${series.column}, after ${series.dates?.at(-1) ?? 'the last row'}. Model ${model.name}, on ${used} returns. Losses are ${report.unit}.`,
      ),
      models.length > 1 && pickerOf(report, chosen, onChoice),
      noteList([...problems, ...model.warnings].map(worded), 'notes warnings'),
      ...model.risks.map((risk) => levelView(risk, report)),
      noteList([...model.notes, ...(model.volatility ? [model.volatility] : []), ...series.notes]),
    ),
    advice
      ? section(
          'Which model to trust',
          element('p', { class: 'lead' }, advice),
          ...ranking.map((table) => tableView(table)),
        )
      : null,
    returnsView(report, model),
    model.tests.length > 0 ? testsView(`Tests of ${model.name}`, tables(model.tests)) : null,
    model.estimates.length > 0
      ? section(`Estimates of ${model.name}`, ...tables(model.estimates), noteList(model.caveats.map(worded)))
      : null,
    pictures.length > 0 ? section(`Inside ${model.name}`, grid(pictures)) : null,
    auditView(model.audit, report, downloadsOf(report, model)),
  ];
}
