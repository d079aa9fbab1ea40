// Everything that the page shows of a finished run, as plain data.

import { type Backtest, type BacktestOptions, warningsOf } from '../backtest/backtest.js';
import { compare, compareField, type Comparison, type RankedModel } from '../backtest/compare.js';
import { backtestEach } from '../backtest/field.js';
import { formatTail } from '../contract/format.js';
import type { Picture } from '../contract/presentation.js';
import type { Forecast } from '../contract/results.js';
import { concernsEstimatesOnly, isRefusal, QuantailError, type Warning } from '../errors.js';
import type { Series } from '../io/series/index.js';
import { inputsOf } from '../io/series/inputs.js';
import { exogenousFor, type Model } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import type { Fit } from '../verbs/fit-types.js';
import { fit } from '../verbs/fit.js';
import { forecast } from '../verbs/forecast.js';
import { comingNotes } from './calendar.js';
import { rankingTables } from './comparison-tables.js';
import { backtestAudit, type Context, dated, fitAudit } from './context.js';
import type { Finding } from './fit-tests.js';
import { coverageMeanings, fitMeanings } from './meanings.js';
import { inPeriod, tableInPeriod } from './period.js';
import { picturesOf } from './pictures.js';
import { modelRemedies } from './remedies.js';
import { type RiskFigures, riskFigures } from './risk-figures.js';
import { slotTables } from './slot-tables.js';
import { estimateTables } from './tables.js';
import type { Table } from './text.js';
import { trainingNotes } from './training.js';
import { deviationText, periodsPerYear, unitName } from './units.js';

export interface ModelReport {
  name: string;
  /** To the last window. */
  fit: Fit | null;
  backtest: Backtest | null;
  /** In the units of the returns. Show `risks`. */
  next: Forecast;
  /** One for each level. These, `volatility` and `audit` are already worded for the series' period and unit. */
  risks: RiskFigures[];
  /** A sentence on the standard deviation, if the model has one, and one on the next period, if the calendar marks it. */
  volatility: string | null;
  audit: Table;
  estimates: Table[];
  tests: Table[];
  pictures: Picture[];
  warnings: string[];
  /** What to know of its backtest, and what to do about it. */
  notes: string[];
  /** Warnings that concern the estimates, but not the forecasts. */
  caveats: string[];
}

export interface Report {
  /** The file's name. */
  name: string;
  series: Series;
  /** That of the losses, such as "in percent of the position's value". */
  unit: string;
  /** The advised model first, then by score. Unless `ranked`, as they were listed. */
  models: ModelReport[];
  /** Whether the order of `models` rests on evidence. */
  ranked: boolean;
  comparison: Comparison | null;
  /** For two models or more, already worded: the comparison's tables, and which model to use. */
  ranking: Table[];
  advice: string | null;
  /** Models that could not run, each with its cause. */
  problems: string[];
}

/** Runs `work`; a refusal goes into `problems` under `label`. */
function attempt<T>(label: string, problems: string[], work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    problems.push(`${label}: ${error.message}`);
    return null;
  }
}

const messagesOf = (warnings: readonly Warning[], n: number, context: Context): string[] => [
  ...new Set(dated(warnings, n, context).map(({ message }) => message)),
];

function describeFit(
  fitted: Fit,
  series: Series,
  requested?: readonly Finding[],
): Pick<ModelReport, 'fit' | 'estimates' | 'tests' | 'pictures' | 'caveats'> {
  const sample = { returns: series.returns.subarray(-fitted.n), ...inputsOf(series, -fitted.n) };
  return {
    fit: fitted,
    estimates: estimateTables(fitted),
    tests: fitMeanings(fitted, requested),
    pictures: picturesOf(fitted, sample),
    caveats: fitted.warnings.filter(concernsEstimatesOnly).map(({ message }) => message),
  };
}

const forecastWarnings = (fitted: Fit | null = null): Warning[] =>
  fitted?.warnings.filter((warning) => !concernsEstimatesOnly(warning)) ?? [];

function volatilityOf({ standardDeviation, periods }: Forecast, { changes, period, dates }: Series): string | null {
  const deviation =
    standardDeviation === undefined
      ? []
      : [inPeriod(deviationText(standardDeviation, changes, periodsPerYear(period, dates), periods?.[0]), period)];
  return [...deviation, ...comingNotes(periods)].join(' ') || null;
}

export function reportOfFit(name: string, series: Series, fitted: Fit, requested?: readonly Finding[]): Report {
  const next = forecast(fitted);
  const model = {
    name: describeModel(fitted.model),
    backtest: null,
    next,
    risks: next.levels.map((level) => riskFigures(level, series)),
    volatility: volatilityOf(next, series),
    audit: fitAudit(fitted, { ...series, file: name }),
    ...describeFit(fitted, series, requested),
    notes: [],
    warnings: messagesOf([...forecastWarnings(fitted), ...next.warnings], fitted.n, series),
  };
  const unit = unitName(series.changes);
  return {
    name,
    series,
    unit,
    models: [model],
    ranked: false,
    comparison: null,
    ranking: [],
    advice: null,
    problems: [],
  };
}

/** `entries` are the model's, one for each level. */
function describeBacktest(
  backtest: Backtest,
  entries: RankedModel[],
  { name, series, comparison, problems }: Pick<Report, 'name' | 'series' | 'comparison' | 'problems'>,
): ModelReport {
  const { model, window, levels, next, returns } = backtest;
  const from = window === 'expanding' ? 0 : -window;
  const inputs = inputsOf(series, from);
  const options = {
    ...inputs,
    tau: levels.map(({ tau }) => tau),
    intervals: true,
    exogenous: exogenousFor(model, inputs.exogenous),
  };
  const described = attempt(`${entries[0].name}, last fit`, problems, () =>
    describeFit(fit(model, series.returns.subarray(from), options), series),
  );
  const warnings = warningsOf({
    warnings: warningsOf(backtest),
    next: { ...next, warnings: forecastWarnings(described?.fit) },
  });
  const entryAt = (tau: number): RankedModel | undefined => entries.find((entry) => entry.next.tau === tau);
  return {
    name: entries[0].name,
    fit: described?.fit ?? null,
    backtest,
    next,
    risks: next.levels.map((level) => riskFigures(level, series, entryAt(level.tau), comparison?.horizon)),
    volatility: volatilityOf(next, series),
    audit: backtestAudit(backtest, { ...series, file: name }),
    estimates: described?.estimates ?? [],
    tests: [
      ...entries.map(({ evaluation, verdict, next: { tau } }) => coverageMeanings(tau, evaluation, verdict)),
      ...slotTables(
        levels,
        levels.map(({ tau }) => formatTail(tau)),
      ),
      ...(described?.tests ?? []),
    ],
    notes: [
      ...modelRemedies(model, levels, series.period),
      ...trainingNotes(model, series.dates?.slice(backtest.start - returns.length)),
    ],
    caveats: described?.caveats ?? [],
    pictures: described?.pictures ?? [],
    warnings: messagesOf(warnings, returns.length, series),
  };
}

export function reportOfBacktests(
  name: string,
  series: Series,
  backtests: Backtest[],
  comparison = compare(backtests, { horizon: backtests[0].horizon ?? 10 }),
): Report {
  const { levels, leftOut, choice, advice } = comparison;
  const problems = leftOut.map((model) => `${model.name}: ${model.reason}`);
  const judged = levels.filter(({ ranked }) => ranked);
  const entriesOf = (index: number, among = levels): RankedModel[] =>
    among.flatMap(({ ranking }) => ranking.filter((entry) => entry.index === index));
  const models = [...levels[0].ranking]
    .sort((a, b) => a.index - b.index)
    .map(({ index }, k) => ({
      report: describeBacktest(backtests[k], entriesOf(index), { name, series, comparison, problems }),
      score: entriesOf(index, judged).reduce((total, { loss }) => total + Math.log(loss), 0),
    }))
    .sort((a, b) => Number(b.report.name === choice) - Number(a.report.name === choice) || a.score - b.score)
    .map(({ report }) => report);
  const isContest = models.length > 1;
  return {
    name,
    series,
    unit: unitName(series.changes),
    models,
    ranked: isContest && judged.length > 0,
    comparison,
    ranking: isContest ? rankingTables(comparison, series).map((table) => tableInPeriod(table, series.period)) : [],
    advice: isContest ? inPeriod(advice, series.period) : null,
    problems,
  };
}

/** Backtests the models that the series allows, and reports on them. Progress runs from 0 to 1. */
export function analyse(
  name: string,
  series: Series,
  models: Model[],
  options: BacktestOptions,
  onProgress: (share: number, task: string) => void,
): Report {
  const problems: string[] = [];
  let task = '';
  const inputs = inputsOf(series);
  const settings = {
    ...options,
    ...inputs,
    exogenous: models.map((model) => exogenousFor(model, inputs.exogenous)).find(Boolean),
    onProgress: (done: number, total: number) => onProgress((0.95 * done) / total, task),
  };
  const field =
    models.length > 0 &&
    attempt(describeModel(models[0]), problems, () =>
      backtestEach(
        models,
        series.returns,
        settings,
        (own) => (task = `Backtesting ${own.map(describeModel).join(' and ')}`),
      ),
    );
  if (!field) throw new QuantailError('INVALID_VALUE', `No model could run. ${problems[0] ?? 'Choose at least one.'}`);
  onProgress(0.95, 'Ranking the models');
  return reportOfBacktests(name, series, field.backtests, compareField(field, { horizon: 10 }));
}
