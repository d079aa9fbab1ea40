// Everything that the command and the page say about a book, as plain data.

import { verdictOf } from '../backtest/verdict.js';
import { formatTrimmed } from '../contract/format.js';
import type { Period } from '../contract/period.js';
import type { Warning } from '../errors.js';
import type { PortfolioBacktest } from '../portfolio/backtest.js';
import type { Positions } from '../portfolio/holdings.js';
import { simulatesHorizons } from '../portfolio/models.js';
import type { PortfolioRisk } from '../portfolio/risk.js';
import type { Stress } from '../portfolio/stress.js';
import type { PriceTable } from '../portfolio/types.js';
import { USUAL_PATHS } from '../verbs/forecast.js';
import { auditTable, spellModel } from './audit.js';
import { deepestOf, drawdownsOf, stressTable, type Stretch, stretchTable, worstStretchesOf } from './book-losses.js';
import { type Volatility, volatilityOf, type WorstDay, worstDaysOf, worstDaysTable } from './book-past.js';
import { backtestsOf, type BookOptions, figuresOf, readBook } from './book-runs.js';
import { type BookVerdict, bookVerdict, verdictTable } from './book-verdict.js';
import { dated } from './context.js';
import { coverageMeanings } from './meanings.js';
import { confidenceOf } from './money.js';
import { inPeriod, tableInPeriod } from './period.js';
import {
  type Contribution,
  contributionsOf,
  contributionTable,
  formatFor,
  groupTable,
  riskTable,
  unitNote,
} from './risk-tables.js';
import { slotTables } from './slot-tables.js';
import type { Table } from './text.js';
import { type Trade, tradeTable } from './trade.js';

export interface RiskReport {
  kind: 'risk';
  /** Of the files. */
  name: string;
  period?: Period;
  /** Over one period, and then over the longer horizon if there is one. */
  risks: PortfolioRisk[];
  /** The first level's VaR and shortfall, in words. */
  answer: string;
  /** The book's profit on each past day, under today's positions. */
  profits: Float64Array;
  dates: string[] | null;
  volatility: Volatility;
  contributions: Contribution[];
  worstDays: WorstDay[];
  worstStretches: Stretch[];
  /** The deepest, and each day's loss since the last peak. */
  drawdown: Stretch | null;
  drawdowns: Float64Array;
  stresses: Stress[];
  trade: Trade | null;
  /** Null if there could be none; the verdict then says why. */
  backtest: PortfolioBacktest | null;
  /** That of the longer horizon, on spans that do not overlap. */
  backtestAhead: PortfolioBacktest | null;
  verdict: BookVerdict;
  /** Worded for the period. `contributions` is null for a single position. */
  tables: {
    risk: Table;
    verdict: Table;
    contributions: Table | null;
    worstDays: Table;
    stretches: Table;
    /** Those that were asked for: groups, stresses and a trade. */
    asked: Table[];
    /** In the page, after the user has changed the positions: the figures before and after. */
    change?: Table;
    tests: Table[];
    audit: Table;
  };
  warnings: Warning[];
  /** What the readers chose and skipped. */
  notes: string[];
}

function answerOf(risk: PortfolioRisk, period?: Period): string {
  const [{ tau, valueAtRisk, expectedShortfall }] = risk.levels;
  if (risk.warnings.some(({ code }) => code === 'NO_RISK'))
    return 'These positions cancel out, or their prices never move.';
  const format = formatFor(risk);
  const odds = formatTrimmed(Number((1 / tau).toPrecision(3)), 3);
  const text = `A 1 in ${odds} chance of losing over ${format(valueAtRisk)} tomorrow (if so, about ${format(expectedShortfall)}).`;
  return inPeriod(text, period);
}

/** Here levels were asked for as confidences. */
function inConfidence(warning: Warning): Warning {
  const message = warning.message.replace(/tau (0\.\d+(?:, 0\.\d+)*)/, (_, levels: string) =>
    levels
      .split(', ')
      .map((tau) => confidenceOf(Number(tau)))
      .join(' and '),
  );
  return { ...warning, message };
}

function testTables({ levels, horizon }: PortfolioBacktest): Table[] {
  const tests = levels.map((level) => ({
    ...coverageMeanings(level.tau, level.evaluation, verdictOf(level)),
    title: `Backtest of the ${horizon ? `${horizon}-day ` : ''}${confidenceOf(level.tau)} VaR`,
  }));
  return [
    ...tests,
    ...slotTables(
      levels,
      levels.map(({ tau }) => `${confidenceOf(tau)} VaR`),
    ),
  ];
}

function auditOf(
  files: readonly string[],
  risks: PortfolioRisk[],
  backtest: PortfolioBacktest | null,
  ahead: PortfolioBacktest | null,
  options: BookOptions,
  period?: Period,
): Table {
  const [{ model, n, firstDate, lastDate, dcc }, longer] = risks;
  const scored =
    backtest &&
    `${backtest.returns.length - backtest.start} forecasts of one day${backtest.dates ? ` from ${backtest.dates[backtest.start]} on` : ''}, each from the days before it`;
  const paths = `${options.paths ?? USUAL_PATHS} simulated paths, compounded, with seed ${options.seed ?? 1}`;
  const rows: [string, string | null | undefined][] = [
    ['Backtest', scored && inPeriod(scored, period)],
    [
      'Horizon',
      longer && (simulatesHorizons(model) ? paths : "the pooled model's formula for longer horizons, compounded"),
    ],
    [
      'Its backtest',
      ahead &&
        inPeriod(
          `${ahead.levels[0].evaluation.n} spans that do not overlap, refitted every ${ahead.refitEvery} days`,
          period,
        ),
    ],
    ['Unit', unitNote(risks[0])],
  ];
  return auditTable({
    data: { files },
    dates: { first: firstDate, last: lastDate, count: n, period },
    returns: "today's values times simple returns; modelled as the log returns of one asset",
    model:
      dcc && model.kind === 'dcc'
        ? `dcc with a ${dcc.a.toFixed(4)} and b ${dcc.b.toFixed(4)}, on margins of ${spellModel(model.margins)}`
        : model,
    window: options.window ?? 'expanding',
    refits: backtest?.refitEvery,
    rows: rows.flatMap(([label, text]) => (text ? [[label, text] as const] : [])),
  });
}

/** Answers for a book, and backtests the answer. Progress runs from 0 to 1. */
export function analyseBook(
  files: readonly string[],
  table: PriceTable,
  positions: Positions,
  options: BookOptions = {},
  onProgress: (share: number, stage: string) => void = () => undefined,
): RiskReport {
  onProgress(0, 'Fitting the model');
  const book = readBook(table, positions, options);
  const { risks, stresses, trade } = figuresOf(table, positions, options, book.holdings);
  const [daily, ahead] = backtestsOf(book, options, (share) => onProgress(0.3 + 0.7 * share, 'Backtesting'));
  const [{ period, notes }, { history }] = [table, book];
  const [risk] = risks;
  const longer = typeof daily === 'string' ? null : (ahead ?? null);
  const [backtest, backtestAhead] = [daily, longer].map((each) => (typeof each === 'string' ? null : each));
  const verdict = bookVerdict(daily, longer, period);
  const drawdowns = drawdownsOf(history);
  const [worstDays, worstStretches, drawdown] = [
    worstDaysOf(history),
    worstStretchesOf(history),
    deepestOf(drawdowns, history),
  ];
  const failures = backtest?.warnings.filter(({ code }) => code === 'FAILED_WINDOWS') ?? [];
  const warnings = dated([...risks.flatMap((each) => each.warnings), ...failures], risk.n, history).map(inConfidence);
  return {
    kind: 'risk',
    name: files.length > 1 ? `${files.length} files` : files[0],
    period,
    risks,
    answer: answerOf(risk, period),
    profits: history.profits,
    dates: history.dates,
    volatility: volatilityOf(history, risk, period),
    contributions: contributionsOf(risk),
    worstDays,
    worstStretches,
    drawdown,
    drawdowns,
    stresses,
    trade,
    backtest,
    backtestAhead,
    verdict,
    tables: {
      risk: riskTable(risks, period),
      verdict: verdictTable(verdict, backtest, backtestAhead, period),
      contributions: Object.keys(risk.values).length > 1 ? contributionTable(risk, Infinity, period) : null,
      worstDays: worstDaysTable(worstDays, risk, period),
      stretches: stretchTable(worstStretches, drawdown, risk, period),
      asked: [
        groupTable(risk) ?? [],
        stresses.map((each) => stressTable(each)),
        trade ? tradeTable(risks, trade, period) : [],
      ].flat(),
      tests: [backtest, backtestAhead]
        .flatMap((each) => (each ? testTables(each) : []))
        .map((each) => tableInPeriod(each, period)),
      audit: auditOf(files, risks, backtest, backtestAhead, options, period),
    },
    warnings: warnings.filter(({ message }, k) => warnings.findIndex((other) => other.message === message) === k),
    notes,
  };
}
