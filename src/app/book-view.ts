// A book's risk: the answer, then its evidence.

import { toCsv } from '../io/csv.js';
import { toJson } from '../io/json.js';
import type { RiskReport } from '../report/book.js';
import { amountFormat, confidenceOf } from '../report/money.js';
import { inPeriod } from '../report/period.js';
import { formatFor, spanOf, unitNote } from '../report/risk-tables.js';
import { describeModel } from '../verbs/describe.js';
import { caption, element, noteList, section, tableView } from './dom.js';
import { EXAMPLE_NAME } from './example.js';
import { histogram } from './histogram.js';
import { auditView, type Downloads, figuresView, meaningView, standingView, testsView } from './parts.js';
import { type Editing, positionsView } from './positions-view.js';
import { areaChart, breachChart, type Frame } from './time-charts.js';

function answerView({ name, risks, period, answer, verdict, warnings, notes, tables }: RiskReport): HTMLElement {
  const [{ levels, model, n }] = risks;
  const format = formatFor(risks[0]);
  const horizons = risks.map(({ horizon, levels: [level] }) => ({
    title: `Loss over ${spanOf(horizon, period)}`,
    valueAtRisk: format(level.valueAtRisk),
    expectedShortfall: format(level.expectedShortfall),
  }));
  const view = section(
    tables.risk.title,
    caption(`Model ${describeModel(model)}, on ${n.toLocaleString('en-US')} returns. ${unitNote(risks[0])}`),
    figuresView(`${confidenceOf(levels[0].tau)} Value-at-Risk`, horizons),
    levels[0].valueAtRisk === 0 ? element('p', { class: 'lead' }, answer) : meaningView(levels[0].tau),
    levels.length > 1 && tableView({ ...tables.risk, rows: tables.risk.rows.slice(1) }, false),
    standingView(verdict.reading, verdict.sentence),
    verdict.ahead && standingView(verdict.ahead.reading, verdict.ahead.sentence),
    noteList([...verdict.advice, ...verdict.notes]),
    noteList(
      warnings.map(({ message }) => message),
      'notes warnings',
    ),
    noteList(notes),
  );
  if (name === EXAMPLE_NAME) view.prepend(element('span', { class: 'tag' }, 'Simulated data'));
  return view;
}

function frameOf({ risks: [risk], dates, profits }: RiskReport, title: string, format: Frame['format']): Frame {
  return { title, dates, length: profits.length, format, suffix: risk.unit === 'percent' ? '%' : '' };
}

function backtestView(report: RiskReport): HTMLElement | null {
  const { backtest, verdict, period, risks } = report;
  const level = backtest?.levels.find(({ tau }) => tau === verdict.tau);
  if (!backtest || !level) return null;
  const label = `${confidenceOf(level.tau)} VaR`;
  const text = `What today's positions would have made each day, against the ${label} forecast the day before. A dot is a breach.`;
  const frame = frameOf(report, 'Profit and loss against VaR', formatFor(risks[0]));
  return section(
    'Backtest',
    caption(inPeriod(text, period)),
    breachChart(frame, 'profit and loss', backtest.returns, [{ ...level, label }]),
  );
}

/** The first estimates rest on too few returns to be shown. */
const SETTLING = 20;

function volatilityView(report: RiskReport): HTMLElement {
  const { recent, sentence } = report.volatility;
  const format = amountFormat(report.risks[0].unit, recent[recent.length - 1]);
  return section(
    'Volatility',
    caption(`${sentence} The line is a moving estimate, weighted towards the latest returns.`),
    areaChart(
      frameOf(report, 'Volatility over time', format),
      'volatility',
      recent.subarray(Math.min(SETTLING, recent.length >> 2)),
    ),
  );
}

function distributionView({ risks: [risk], profits, period }: RiskReport): HTMLElement | null {
  const [{ tau, valueAtRisk, expectedShortfall }] = risk.levels;
  if (valueAtRisk === 0) return null;
  const marks = [
    { label: `${confidenceOf(tau)} VaR`, profit: -valueAtRisk },
    { label: 'shortfall', profit: -expectedShortfall },
  ];
  const text =
    "How often today's positions would have made each profit in a day. The lines are tomorrow's figures, which follow today's volatility, while the bars mix calm days and wild ones.";
  return section(
    'Distribution of profit',
    caption(inPeriod(text, period)),
    histogram('Histogram of past profits', profits, marks, formatFor(risk)),
  );
}

function drawdownView(report: RiskReport): HTMLElement | null {
  const { drawdown, drawdowns, risks, tables } = report;
  if (!drawdown) return null;
  return section(
    'Drawdown',
    caption("The loss since the last peak, with the positions kept in today's proportions."),
    areaChart(frameOf(report, 'Drawdown over time', formatFor(risks[0])), 'drawdown', drawdowns),
    tableView(tables.stretches),
  );
}

function downloadsOf(report: RiskReport): Downloads {
  const { risks, backtest } = report;
  return {
    'Risk (CSV)': ['risk.csv', () => toCsv(risks)],
    ...(backtest && { 'Backtest (CSV)': ['backtest.csv', () => toCsv(backtest, { dates: backtest.dates })] }),
    'Everything (JSON)': ['results.json', () => toJson(report)],
  };
}

export function bookView(report: RiskReport, editing?: Editing): (HTMLElement | null)[] {
  const { worstDays, asked, tests, audit } = report.tables;
  return [
    answerView(report),
    positionsView(report, editing),
    ...asked.map((table) => section(table.title, tableView(table, false))),
    distributionView(report),
    backtestView(report),
    volatilityView(report),
    drawdownView(report),
    worstDays.rows.length > 0 ? section(worstDays.title, tableView(worstDays, false)) : null,
    tests.length > 0
      ? testsView(
          'Tests',
          tests.map((table) => tableView(table)),
        )
      : null,
    auditView(audit, report, downloadsOf(report)),
  ];
}
