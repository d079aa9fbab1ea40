import type { AnyModel, Forecast, ForecastLevel } from '../contract/results.js';
import { isRefusal, QuantailError, show, type Warning } from '../errors.js';
import { readSeries } from '../estimation/input.js';
import type { TestResult } from '../numeric/hypothesis.js';
import { Random } from '../numeric/random.js';
import { fraction, isRecord, list, optional, record, schema, text } from '../schema.js';
import { engineOf, isCatalogued, type Model, modelSchema } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import { fit } from '../verbs/fit.js';
import { forecast, horizonOption } from '../verbs/forecast.js';
import { backtest, type Backtest, type BacktestOptions, commonStart } from './backtest.js';
import { checkLoss, evaluateChecked, type Evaluation, type Scoring, scoringFields } from './evaluate.js';
import { confidenceSetPValues, dieboldMariano } from './loss-tests.js';
import { verdictOf } from './verdict.js';

export interface CompareOptions {
  /** One for each model. Default: its kind and options. */
  names?: readonly string[];
  /** Of the model confidence set. Default 0.9. */
  confidence?: number;
  /** Also forecast the return summed over this many days. Default 10 given models, and none given backtests. */
  horizon?: number;
  /** Simulations behind the exact p-values on which the verdicts rest. Default 999. */
  monteCarlo?: boolean | number;
  /** Default 1. */
  seed?: number;
}

export interface RankedModel<M extends AnyModel = Model> {
  /** 1 for the lowest loss. */
  rank: number;
  /** Its place in the list that was compared. */
  index: number;
  name: string;
  model: M;
  /** The mean check loss on the common days. */
  loss: number;
  /** Against the best model, for which it is null. That one was picked after the fact, so among many go by the set. */
  dieboldMariano: TestResult | null;
  /** Whether the data cannot rule out that it is the best. */
  inConfidenceSet: boolean;
  confidenceSetPValue: number;
  /** A sentence on its coverage. */
  verdict: string;
  evaluation: Evaluation;
  /** Tomorrow's forecast. */
  next: ForecastLevel;
  /** The forecast over `horizon` days. Null without one, or if the model cannot make it; a warning then says why. */
  ahead: ForecastLevel | null;
}

export interface Comparison<M extends AnyModel = Model> {
  /** The first of the `n` days that every backtest scored. */
  start: number;
  n: number;
  horizon: number | null;
  confidence: number;
  /** That of the backtests, if they are a book's. */
  unit?: Backtest['unit'];
  /** Each level that all the backtests share, with its models from the best down. */
  levels: { tau: number; ranking: RankedModel<M>[] }[];
  warnings: Warning[];
}

const MAX_MODELS = 100;

const backtestList = list(
  schema<Backtest<AnyModel>>(
    'the result of backtest',
    (value) => isRecord(value) && value.returns instanceof Float64Array && Array.isArray(value.levels),
  ),
  1,
  MAX_MODELS,
);

const compareOptions = record<{ names?: string[]; confidence: number; horizon?: number } & Scoring>({
  names: optional(list(text)),
  confidence: optional(fraction, 0.9),
  horizon: optional(horizonOption),
  ...scoringFields,
});

function namesOf(backtests: readonly Backtest<AnyModel>[], given: string[] | undefined): string[] {
  if (given && given.length !== backtests.length) {
    throw new QuantailError(
      'INVALID_OPTION',
      `options.names has ${given.length} entries; it needs one for each of the ${backtests.length} models.`,
    );
  }
  const names = given ?? backtests.map(({ name, model }) => name ?? describeModel(model));
  return names.map((name, k) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${k + 1}`));
}

/** The levels that all share. What that, or the common start, leaves out goes into `warnings`. */
function commonLevels(
  backtests: readonly Backtest<AnyModel>[],
  names: readonly string[],
  start: number,
  warnings: Warning[],
): number[] {
  const [{ returns, levels }] = backtests;
  const other = backtests.findIndex(
    (each) => each.returns.length !== returns.length || each.returns.some((value, t) => value !== returns[t]),
  );
  if (other >= 0) {
    throw new QuantailError(
      'INVALID_VALUE',
      `${show(names[other])} was backtested on other returns than ${show(names[0])}. Compare models on one series.`,
    );
  }
  const shared = levels
    .map(({ tau }) => tau)
    .filter((tau) => backtests.every((each) => each.levels.some((level) => level.tau === tau)));
  if (shared.length === 0)
    throw new QuantailError('INVALID_VALUE', 'The backtests share no level. Run them with the same tau.');
  if (backtests.some((each) => each.start < start || each.levels.length > shared.length)) {
    warnings.push({
      code: 'PARTLY_COMPARED',
      message: `Only what all backtests share is compared: the days from index ${start} on, at tau ${shared.join(', ')}.`,
    });
  }
  return shared;
}

/** From a fit to the backtest's last window. */
function forecastAhead(
  { model, returns, ranges, window, unit }: Backtest<AnyModel>,
  tau: number[],
  options: { horizon: number; seed: number },
): Forecast | Warning {
  try {
    if (unit || !isCatalogued(model)) throw new QuantailError('UNSUPPORTED', "A book's comes from portfolioRisk.");
    if (engineOf(model).needsExogenous?.(model))
      throw new QuantailError('UNSUPPORTED', 'It needs future values of its exogenous variable.');
    const from = window === 'expanding' ? 0 : -window;
    const fitted = fit(model, returns.subarray(from), { tau, ranges: ranges?.subarray(from), inference: false });
    if (!fitted.converged) throw new QuantailError('NUMERICAL_FAILURE', 'Its last fit did not converge.');
    return forecast(fitted, options);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { code: 'NO_HORIZON', message: `No ${options.horizon}-day forecast. ${error.message}` };
  }
}

function compareBacktests(backtests: Backtest<AnyModel>[], options: CompareOptions): Comparison<AnyModel> {
  const {
    confidence,
    horizon,
    seed: randomSeed,
    names: given,
    monteCarlo,
  } = compareOptions.read({ ...options, monteCarlo: options.monteCarlo ?? 999 }, 'options');
  const names = namesOf(backtests, given);
  const start = Math.max(...backtests.map((each) => each.start));
  const warnings: Warning[] = [];
  const shared = commonLevels(backtests, names, start, warnings);
  const returns = backtests[0].returns.subarray(start);
  const aheads = backtests.map((each) =>
    horizon === undefined ? undefined : forecastAhead(each, shared, { horizon, seed: randomSeed }),
  );
  backtests.forEach((each, k) => {
    const ahead = aheads[k];
    for (const { code, message } of [...each.warnings, ...(ahead && 'code' in ahead ? [ahead] : [])]) {
      const general = backtests.every((other) => other.warnings.some((warning) => warning.message === message));
      if (!general || k === 0) warnings.push({ code, message: general ? message : `${names[k]}: ${message}` });
    }
  });

  const levels = shared.map((tau, i) => {
    const entries = backtests.map((each, index) => {
      const place = each.levels.findIndex((level) => level.tau === tau);
      const [quantiles, shortfalls] = [each.levels[place].quantiles, each.levels[place].expectedShortfall].map((path) =>
        path.subarray(start - each.start),
      );
      const evaluation = evaluateChecked(returns, quantiles, tau, { shortfalls, monteCarlo, seed: randomSeed });
      return {
        index,
        evaluation,
        next: each.next.levels[place],
        losses: returns.map((value, t) => checkLoss(value, quantiles[t], tau)),
      };
    });
    const pValues = confidenceSetPValues(
      entries.map(({ losses }) => losses),
      new Random(randomSeed),
    );
    const [best] = entries.sort((a, b) => a.evaluation.loss - b.evaluation.loss);
    const ranking = entries.map(({ index, evaluation, next, losses }, place): RankedModel<AnyModel> => {
      const ahead = aheads[index];
      return {
        rank: place + 1,
        index,
        name: names[index],
        model: backtests[index].model,
        loss: evaluation.loss,
        dieboldMariano:
          place === 0
            ? null
            : dieboldMariano(losses, best.losses, `Its expected loss equals that of ${names[best.index]}.`),
        inConfidenceSet: pValues[index] >= 1 - confidence,
        confidenceSetPValue: pValues[index],
        verdict: verdictOf(evaluation),
        evaluation,
        next,
        ahead: ahead && 'levels' in ahead ? ahead.levels[i] : null,
      };
    });
    return { tau, ranking };
  });
  const [{ unit }] = backtests;
  return { start, n: returns.length, horizon: horizon ?? null, confidence, ...(unit && { unit }), levels, warnings };
}

/** Backtests each model on the same days. Progress counts the days of all of them. */
export function backtestEach(
  models: readonly Model[],
  returns: ArrayLike<number>,
  options: BacktestOptions,
): Backtest[] {
  const checked = list(modelSchema, 1, MAX_MODELS).read(models, 'models');
  const series = readSeries(returns, 'returns');
  const start = commonStart(checked, series.length, options);
  const { onProgress, exogenous } = options;
  const uses = (model: Model): boolean => engineOf(model).needsExogenous?.(model) ?? false;
  return checked.map((model, k) =>
    backtest(model, series, {
      ...options,
      start,
      exogenous: uses(model) || !checked.some(uses) ? exogenous : undefined,
      onProgress: onProgress && ((done, total) => onProgress(k * total + done, checked.length * total)),
    }),
  );
}

/** Ranks backtests of one series by their loss on the days that they share. */
export function compare<M extends AnyModel = Model>(
  backtests: readonly Backtest<M>[],
  options?: CompareOptions,
): Comparison<M>;
/** Backtests the models, ranks them, and forecasts tomorrow and ten days ahead with each. */
export function compare(
  models: readonly Model[],
  returns: ArrayLike<number>,
  options?: CompareOptions & BacktestOptions,
): Comparison;
export function compare(
  subjects: readonly unknown[],
  second: unknown = {},
  options: CompareOptions & BacktestOptions = {},
): Comparison<AnyModel> {
  if (isRecord(second) && !('length' in second))
    return compareBacktests(backtestList.read(subjects, 'backtests'), second);
  const { names, confidence, horizon = 10, monteCarlo, ...rolling } = options;
  const own = { names, confidence, horizon, monteCarlo, seed: rolling.seed };
  compareOptions.read(own, 'options');
  return compareBacktests(backtestEach(subjects as Model[], second as ArrayLike<number>, rolling), own);
}
