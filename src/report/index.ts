// Everything that the page shows of a finished run, as plain data.

import { backtest, type Backtest, type BacktestOptions, commonStart } from '../backtest/backtest.js';
import { compare, type Comparison } from '../backtest/compare.js';
import type { Picture } from '../contract/presentation.js';
import type { Forecast } from '../contract/results.js';
import { concernsEstimatesOnly, isRefusal, QuantailError } from '../errors.js';
import type { Series } from '../io/reader/index.js';
import { exogenousFor, type Model } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import type { Fit } from '../verbs/fit-types.js';
import { fit } from '../verbs/fit.js';
import { forecast } from '../verbs/forecast.js';
import { coverageMeanings, fitMeanings } from './meanings.js';
import { picturesOf } from './pictures.js';
import { estimateTables } from './tables.js';
import type { Table } from './text.js';

export interface ModelReport {
  name: string;
  /** To the last window. */
  fit: Fit | null;
  backtest: Backtest | null;
  next: Forecast;
  estimates: Table[];
  tests: Table[];
  pictures: Picture[];
  warnings: string[];
  /** Warnings that concern the estimates, but not the forecasts. */
  caveats: string[];
}

export interface Report {
  /** The file's name. */
  name: string;
  series: Series;
  /** The best first. */
  models: ModelReport[];
  comparison: Comparison | null;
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

function describeFit(
  fitted: Fit,
  series: Series,
): Pick<ModelReport, 'fit' | 'estimates' | 'tests' | 'pictures' | 'warnings' | 'caveats'> {
  const sample = {
    returns: series.returns.subarray(-fitted.n),
    exogenous: series.exogenous?.subarray(-fitted.n),
    ranges: series.ranges?.subarray(-fitted.n),
  };
  const [warnings, caveats] = [false, true].map((wanted) =>
    fitted.warnings.filter((warning) => concernsEstimatesOnly(warning) === wanted).map(({ message }) => message),
  );
  return {
    fit: fitted,
    estimates: estimateTables(fitted),
    tests: fitMeanings(fitted),
    pictures: picturesOf(fitted, sample),
    warnings,
    caveats,
  };
}

export function reportOfFit(name: string, series: Series, fitted: Fit): Report {
  const model = {
    name: describeModel(fitted.model),
    backtest: null,
    next: forecast(fitted),
    ...describeFit(fitted, series),
  };
  return { name, series, models: [model], comparison: null, problems: [] };
}

export function reportOfBacktests(
  name: string,
  series: Series,
  backtests: Backtest[],
  comparison = compare(backtests, { horizon: 10 }),
): Report {
  const problems: string[] = [];
  const entriesOf = (index: number): Comparison['levels'][number]['ranking'] =>
    comparison.levels.flatMap(({ ranking }) => ranking.filter((entry) => entry.index === index));
  const standing = (index: number): number => entriesOf(index).reduce((total, { loss }) => total + Math.log(loss), 0);
  const models = [...backtests.keys()]
    .sort((a, b) => standing(a) - standing(b))
    .map((index): ModelReport => {
      const { model, window, levels, next, warnings } = backtests[index];
      const entries = entriesOf(index);
      const from = window === 'expanding' ? 0 : -window;
      const options = {
        tau: levels.map(({ tau }) => tau),
        intervals: true,
        exogenous: exogenousFor(model, series.exogenous?.subarray(from)),
        ranges: series.ranges?.subarray(from),
      };
      const described = attempt(`${entries[0].name}, last fit`, problems, () =>
        describeFit(fit(model, series.returns.subarray(from), options), series),
      );
      return {
        name: entries[0].name,
        fit: described?.fit ?? null,
        backtest: backtests[index],
        next,
        estimates: described?.estimates ?? [],
        tests: [
          ...entries.map(({ evaluation, verdict, next: { tau } }) => coverageMeanings(tau, evaluation, verdict)),
          ...(described?.tests ?? []),
        ],
        caveats: described?.caveats ?? [],
        pictures: described?.pictures ?? [],
        warnings: [
          ...new Set([
            ...[...warnings, ...next.warnings].map(({ message }) => message),
            ...(described?.warnings ?? []),
          ]),
        ],
      };
    });
  return { name, series, models, comparison, problems };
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
  const { returns } = series;
  const possible = models.filter((model) =>
    attempt(describeModel(model), problems, () => commonStart([model], returns.length, options)),
  );
  const start = possible.length > 0 ? commonStart(possible, returns.length, options) : 0;
  const backtests = possible.flatMap((model, k) => {
    const label = describeModel(model);
    const report = (done: number, total: number): void =>
      onProgress((0.95 * (k + done / total)) / possible.length, `Backtesting ${label}`);
    return (
      attempt(label, problems, () =>
        backtest(model, returns, {
          ...options,
          start,
          exogenous: exogenousFor(model, series.exogenous),
          ranges: series.ranges,
          onProgress: report,
        }),
      ) ?? []
    );
  });
  if (backtests.length === 0)
    throw new QuantailError('INVALID_VALUE', `No model could run. ${problems[0] ?? 'Choose at least one.'}`);
  onProgress(0.95, 'Ranking the models');
  const report = reportOfBacktests(name, series, backtests);
  return { ...report, problems: [...problems, ...report.problems] };
}
