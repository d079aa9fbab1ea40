// Someone's own VaR, judged.

import { formatLevel } from '../contract/format.js';
import { toJson } from '../io/json.js';
import { mean } from '../numeric/statistics.js';
import { amountFormat } from '../report/money.js';
import type { OwnForecastsReport } from '../report/own-forecasts.js';
import { inPeriod } from '../report/period.js';
import { caption, element, noteList, section, tableView } from './dom.js';
import { auditView, standingView, testsView } from './parts.js';
import { breachChart } from './time-charts.js';

function lightView({ recent, withGaps, period }: OwnForecastsReport): HTMLElement {
  const { trafficLight, hits, n } = withGaps?.recent ?? recent;
  const counted = withGaps?.recent.gaps ? `, counting ${withGaps.recent.gaps} with a missing figure` : '';
  const { zone } = trafficLight;
  const lamps = ['green', 'yellow', 'red'].map((lamp) => element('span', lamp === zone ? { class: lamp } : {}));
  const count = inPeriod(`${hits} ${hits === 1 ? 'breach' : 'breaches'} in the last ${n} days${counted}`, period);
  return element(
    'div',
    { class: 'light' },
    element('div', { class: 'lamps' }, ...lamps),
    element('div', {}, element('strong', {}, zone), caption(count)),
  );
}

export function evaluationView(report: OwnForecastsReport): HTMLElement[] {
  const { name, columns, dates, profitAndLoss, valueAtRisk, confidence, tables } = report;
  const [counts, ...others] = tables;
  const tests = others.splice(-1);
  const label = `${formatLevel(confidence)} VaR`;
  const format = amountFormat('money', mean(valueAtRisk));
  const frame = { title: 'Profit and loss against VaR', dates, length: profitAndLoss.length, format, suffix: '' };
  const level = { label, tau: 1 - confidence, quantiles: valueAtRisk.map((loss) => -loss) };
  return [
    section(
      'Basel traffic light',
      caption(`${name}: "${columns.pnl}" against the ${label} in "${columns.var}".`),
      lightView(report),
      standingView(report.reading, report.verdict),
      noteList(report.doubts, 'notes warnings'),
      tableView(counts),
      noteList(report.notes),
    ),
    section('Backtest', breachChart(frame, 'profit and loss', profitAndLoss, [level])),
    ...others.map((table) => section(table.title, tableView(table, false))),
    ...tests.map((table) => testsView(table.title, [tableView(table, false)])),
    auditView(report.audit, report, { 'Everything (JSON)': ['results.json', () => toJson(report)] }),
  ];
}
