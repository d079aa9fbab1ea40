import Papa from 'papaparse';
import type { Backtest } from '../backtest/backtest.js';
import type { Comparison } from '../backtest/compare.js';
import { isHit } from '../contract/engine.js';
import type { AnyModel, Forecast } from '../contract/results.js';
import { QuantailError, show } from '../errors.js';
import { sum } from '../numeric/linear.js';
import { isRisk, type PortfolioRisk } from '../portfolio/risk.js';
import { isRecord, list, nullable, optional, record, text } from '../schema.js';
import type { Fit } from '../verbs/fit-types.js';

/** The options of `toCsv`. */
export interface CsvOptions {
  /** One for each return of the whole series. Without them, rows carry their index. */
  dates?: readonly string[] | null;
  /** Adds a first column that names the series. */
  name?: string;
}

type Cell = string | number | boolean | null;
type Dates = readonly string[] | null | undefined;

const csvOptions = record<CsvOptions>({ dates: optional(nullable(list(text))), name: optional(text) });

function dayColumn(dates: Dates, n: number): { title: string; day: (t: number) => Cell } {
  if (dates && dates.length !== n)
    throw new QuantailError(
      'INVALID_OPTION',
      `options.dates has ${dates.length} entries; it needs one for each of the ${n} returns.`,
    );
  return { title: dates ? 'date' : 'index', day: (t) => (dates ? dates[t] : t) };
}

/** With a horizon, a row is a span: its first day, and its summed return. */
function backtestRows(backtest: Backtest<AnyModel>, dates: Dates): Cell[][] {
  const {
    start,
    returns,
    levels,
    next,
    horizon,
    step = 1,
    outcomes = returns.subarray(start),
    ahead = next,
  } = backtest;
  const { title, day } = dayColumn(dates, returns.length);
  const days = Array.from(outcomes, (value, i) => [
    day(start + i * step),
    value,
    ...levels.flatMap(({ tau, quantiles, expectedShortfall }) => [
      quantiles[i],
      expectedShortfall[i],
      Number(isHit(value, quantiles[i], tau)),
    ]),
    ...(horizon ? [horizon, Number((i * step) % horizon === 0)] : []),
  ]);
  const figures = levels.flatMap(({ tau }) => ['quantile', 'expectedShortfall', 'hit'].map((name) => `${name}_${tau}`));
  const last = ahead.levels.flatMap(({ quantile, expectedShortfall }) => [quantile, expectedShortfall, null]);
  return [
    [title, 'return', ...figures, ...(horizon ? ['horizon', 'tested'] : [])],
    ...days,
    ['next', null, ...last, ...(horizon ? [horizon, null] : [])],
  ];
}

function fitRows({ n, offset, volatility, levels }: Fit, dates: Dates): Cell[][] {
  const { title, day } = dayColumn(dates, n);
  const columns = [
    ...(volatility ? [volatility.sigma, volatility.residuals] : []),
    ...levels.map(({ quantiles }) => quantiles),
  ];
  const days = Array.from(columns[0], (_, t) => [
    day(offset + t),
    ...columns.map((column) => (Number.isNaN(column[t]) ? null : column[t])),
  ]);
  return [
    [title, ...(volatility ? ['sigma', 'residual'] : []), ...levels.map(({ tau }) => `quantile_${tau}`)],
    ...days,
  ];
}

function forecastRows({ horizon, levels }: Forecast, dates: Dates): Cell[][] {
  return [
    ['after', 'horizon', 'tau', 'quantile', 'expectedShortfall'],
    ...levels.map(({ tau, quantile, expectedShortfall }) => [
      dates?.at(-1) ?? null,
      horizon,
      tau,
      quantile,
      expectedShortfall,
    ]),
  ];
}

function comparisonRows({ levels, horizon }: Comparison<AnyModel>): Cell[][] {
  const header = [
    'tau',
    'rank',
    'model',
    'loss',
    'hits',
    'days',
    'dieboldMarianoPValue',
    'inConfidenceSet',
    'quantile',
    'expectedShortfall',
    'horizon',
    'horizonQuantile',
    'horizonShortfall',
    'verdict',
    'ranked',
  ];
  const rows = levels.flatMap(({ tau, ranked, ranking }) =>
    ranking.map(({ rank, name, loss, evaluation, dieboldMariano, inConfidenceSet, next, ahead, verdict }): Cell[] => [
      ...[tau, rank, name, loss, evaluation.hits, evaluation.n, dieboldMariano?.pValue ?? null, inConfidenceSet],
      ...[
        next.quantile,
        next.expectedShortfall,
        horizon,
        ahead?.quantile ?? null,
        ahead?.expectedShortfall ?? null,
        verdict,
        ranked,
      ],
    ]),
  );
  return [header, ...rows];
}

/** A row for the book at each level, with no position named, and one for each of its positions. */
function riskRows(risks: readonly PortfolioRisk[]): Cell[][] {
  const rows = risks.flatMap(({ lastDate, horizon, unit, values, levels }) =>
    levels.flatMap(({ tau, valueAtRisk, expectedShortfall, positions }): Cell[][] =>
      [
        [null, sum(Object.values(values)), valueAtRisk, expectedShortfall, null, null, null],
        ...Object.entries(positions).map(([name, own]) => [
          name,
          values[name],
          null,
          null,
          own.contribution,
          own.standalone,
          own.shortfallContribution,
        ]),
      ].map((row) => [lastDate, horizon, tau, unit, ...row]),
    ),
  );
  const figures = ['valueAtRisk', 'expectedShortfall', 'contribution', 'standalone', 'shortfallContribution'];
  return [['after', 'horizon', 'tau', 'unit', 'position', 'value', ...figures], ...rows];
}

export type Tabular = Backtest<AnyModel> | Fit | Forecast | Comparison<AnyModel>;

type Risks = PortfolioRisk | PortfolioRisk[];

const areRisks = (result: unknown): result is Risks => [result].flat().every(isRisk);

function rowsOf(result: Tabular | Risks, dates: Dates): Cell[][] {
  if (areRisks(result)) return riskRows([result].flat());
  if (isRecord(result as unknown)) {
    if ('failures' in result) return backtestRows(result, dates);
    if ('state' in result) return fitRows(result, dates);
    if ('confidence' in result) return comparisonRows(result);
    if ('horizon' in result) return forecastRows(result, dates);
  }
  throw new QuantailError(
    'INVALID_VALUE',
    `toCsv takes a backtest, fit, forecast, comparison or book's risk; got ${show(result)}.`,
  );
}

/** A result as CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function toCsv(result: Tabular | Risks, options: CsvOptions = {}): string {
  const { dates, name } = csvOptions.read(options, 'options');
  const rows = rowsOf(result, dates).map((row, i) => (name === undefined ? row : [i === 0 ? 'series' : name, ...row]));
  return `${Papa.unparse(rows, { escapeFormulae: /^[=+\-@\t\r]/, newline: '\n' })}\n`;
}
