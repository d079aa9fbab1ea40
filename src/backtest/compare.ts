import { formatTail } from '../contract/format.js';
import type { AnyModel, Forecast, ForecastLevel } from '../contract/results.js';
import { isRefusal, QuantailError, show, type Warning } from '../errors.js';
import { mapExogenous } from '../estimation/exogenous.js';
import { isWholeSeries, type Returns } from '../estimation/series.js';
import { type TestResult, undefinedTest } from '../numeric/hypothesis.js';
import { Random } from '../numeric/random.js';
import { fraction, isRecord, list, optional, record, schema, text } from '../schema.js';
import { isCatalogued, type Model } from '../verbs/catalogue.js';
import { describeModel } from '../verbs/describe.js';
import { fit } from '../verbs/fit.js';
import { forecast, horizonOption } from '../verbs/forecast.js';
import { type Advice, adviceOn } from './advice.js';
import { type Backtest, type BacktestOptions, warningsOf } from './backtest.js';
import { checkLoss, evaluateSpans, type Evaluation, type Scoring, scoringFields } from './evaluate.js';
import { backtestEach, type Field, type LeftOut, MAX_MODELS } from './field.js';
import { confidenceSetPValues, dieboldMariano } from './loss-tests.js';
import type { Slot } from './slots.js';
import { apart } from './spans.js';
import { hasEnoughDays, type Standing, standingOf, verdictOf } from './verdict.js';

/** The options of `compare`. */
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

/** One model's place in a comparison. */
export interface RankedModel<M extends AnyModel = Model> {
  /** 1 for the lowest score. It means nothing at a level that is not `ranked`. */
  rank: number;
  /** Its place in the list that was compared. */
  index: number;
  name: string;
  model: M;
  /** The mean quantile score (the check loss) on the common days. */
  loss: number;
  /** Against the best model, for which it is null. That one was picked after the fact, so among many go by the set. */
  dieboldMariano: TestResult | null;
  /** Whether the data cannot rule out that it is the best. */
  inConfidenceSet: boolean;
  confidenceSetPValue: number;
  /** A sentence on its coverage. */
  verdict: string;
  /** The same in a word. */
  standing: Standing;
  evaluation: Evaluation;
  /** Those of its backtest, if that has any. */
  slots?: Slot[];
  /** Tomorrow's forecast. */
  next: ForecastLevel;
  /** The forecast over `horizon` days. Null without one, or if the model cannot make it; a warning then says why. */
  ahead: ForecastLevel | null;
}

/** What `compare` gives: the models ranked at each level, and advice on which to use. */
export interface Comparison<M extends AnyModel = Model> extends Advice {
  /** The first of the `n` days that every backtest scored. */
  start: number;
  n: number;
  /** Each is null if the backtests differ in it. */
  window: Backtest['window'] | null;
  refitEvery: number | null;
  horizon: number | null;
  confidence: number;
  /** That of the backtests, if they are a book's. */
  unit?: Backtest['unit'];
  /** Each level that all the backtests share, with its models from the best down. Where the days are too few, `ranked` is false and that order is no evidence. */
  levels: { tau: number; ranked: boolean; ranking: RankedModel<M>[] }[];
  /** Models that could not run. */
  leftOut: LeftOut[];
  warnings: Warning[];
}

/** With fewer expected hits, models are ranked only if the confidence set tells them apart. */
const AMPLE_HITS = 10;
export const USUAL_SIMULATIONS = 999;

const backtestList = list(
  schema<Backtest<AnyModel>>(
    'the result of backtest',
    (value) => isRecord(value) && value.returns instanceof Float64Array && Array.isArray(value.levels),
  ),
  1,
  MAX_MODELS,
);

export const compareOptions = record<{ names?: string[]; confidence: number; horizon?: number } & Scoring>({
  names: optional(list(text)),
  confidence: optional(fraction, 0.9),
  horizon: optional(horizonOption),
  ...scoringFields,
});

/** A forecast over the comparison's horizon, or why there is none. */
export type Ahead = Forecast | Warning;

/** Given by a caller whose backtests were evaluated with the simulations and the seed of the comparison, so that none is done again. */
interface Prepared {
  aheads?: readonly Ahead[];
}

interface Runs extends Pick<Field, 'leftOut'>, Prepared {
  backtests: readonly Backtest<AnyModel>[];
}

/** `places` and `given` count the models that were left out too. */
function namesOf({ backtests, leftOut }: Runs, places: readonly number[], given: string[] | undefined): string[] {
  const count = backtests.length + leftOut.length;
  if (given && given.length !== count) {
    throw new QuantailError(
      'INVALID_OPTION',
      `options.names has ${given.length} entries; it needs one for each of the ${count} models.`,
    );
  }
  const names = backtests.map(({ name, model }, k) => given?.[places[k]] ?? name ?? describeModel(model));
  return names.map((name, k) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${places[k] + 1}`));
}

/** Each message once, after the names of its models unless all have it. */
function gathered(lists: readonly Warning[][], names: readonly string[]): Warning[] {
  const distinct = new Map(lists.flat().map((warning) => [warning.message, warning]));
  return Array.from(distinct, ([message, warning]) => {
    const owners = names.filter((_, k) => lists[k].some((other) => other.message === message));
    return owners.length === names.length ? warning : { ...warning, message: `${owners.join(', ')}: ${message}` };
  });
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
  const [{ horizon = 1 }] = backtests;
  if (backtests.some((each) => (each.horizon ?? 1) !== horizon || (start - each.start) % (each.step ?? 1) !== 0))
    throw new QuantailError(
      'INVALID_VALUE',
      'The backtests forecast other spans. Run them with the same horizon and start.',
    );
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
export function forecastAhead(
  { model, returns, ranges, exogenous, calendar, window, unit, ahead, levels }: Backtest<AnyModel>,
  horizon: number,
  seed: number,
  tau = levels.map((level) => level.tau),
): Ahead {
  if (ahead?.horizon === horizon)
    return { ...ahead, levels: tau.flatMap((level) => ahead.levels.filter((own) => own.tau === level)) };
  try {
    if (unit || !isCatalogued(model)) throw new QuantailError('UNSUPPORTED', "A book's comes from portfolioRisk.");
    const from = window === 'expanding' ? 0 : -window;
    const fitted = fit(model, returns.subarray(from), {
      tau,
      ranges: ranges?.subarray(from),
      exogenous: exogenous && mapExogenous(exogenous, (own) => own.subarray(from)),
      ...(calendar && { dates: [...calendar.dates.subarray(from)], events: calendar.events }),
      inference: false,
    });
    if (!fitted.converged) throw new QuantailError('NUMERICAL_FAILURE', 'Its last fit did not converge.');
    return forecast(fitted, { horizon, seed });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { code: 'NO_HORIZON', message: `No ${horizon}-day forecast. ${error.message}` };
  }
}

/** Compares what `backtestEach` gave. */
export function compareField(field: Field & Prepared, options: CompareOptions): Comparison;
export function compareField(field: Runs, options: CompareOptions): Comparison<AnyModel>;
export function compareField(field: Runs, options: CompareOptions): Comparison<AnyModel> {
  const { backtests } = field;
  const {
    confidence,
    horizon = backtests[0].horizon,
    seed: randomSeed,
    names: given,
    monteCarlo,
  } = compareOptions.read({ ...options, monteCarlo: options.monteCarlo ?? USUAL_SIMULATIONS }, 'options');
  const places = [...Array(backtests.length + field.leftOut.length).keys()].filter((place) =>
    field.leftOut.every(({ index }) => index !== place),
  );
  const names = namesOf(field, places, given);
  const leftOut = field.leftOut.map((each) => ({ ...each, name: given?.[each.index] ?? each.name }));
  const start = Math.max(...backtests.map((each) => each.start));
  const warnings = leftOut.map(({ name, reason }): Warning => ({
    code: 'MODEL_LEFT_OUT',
    message: `${name} was left out. ${reason}`,
  }));
  const shared = commonLevels(backtests, names, start, warnings);
  const aheads =
    field.aheads ??
    backtests.map((each) => (horizon === undefined ? undefined : forecastAhead(each, horizon, randomSeed, shared)));
  const own = backtests.map((each, k) => {
    const ahead = aheads[k];
    return [...warningsOf(each), ...(ahead && 'code' in ahead ? [ahead] : [])];
  });
  warnings.push(...gathered(own, names));

  const levels = shared.map((tau, i) => {
    const entries = backtests.map((each, index) => {
      const place = each.levels.findIndex((level) => level.tau === tau);
      const { outcomes = each.returns.subarray(each.start) } = each;
      const evaluation = field.aheads
        ? each.levels[place].evaluation
        : evaluateSpans(outcomes, each.levels[place], each, { monteCarlo, seed: randomSeed }, start);
      const quantiles = apart(each.levels[place].quantiles, each, start);
      return {
        index,
        evaluation,
        slots: each.levels[place].slots,
        next: each.next.levels[place],
        losses: apart(outcomes, each, start).map((value, t) => checkLoss(value, quantiles[t], tau)),
      };
    });
    const isTestable = hasEnoughDays(entries[0].evaluation);
    const pValues = isTestable
      ? confidenceSetPValues(
          entries.map(({ losses }) => losses),
          new Random(randomSeed),
        )
      : entries.map(() => 1);
    const [best] = entries.sort((a, b) => a.evaluation.loss - b.evaluation.loss);
    const againstBest = ({ losses, evaluation }: typeof best): TestResult => {
      const nullHypothesis = `Its expected score equals that of ${names[best.index]}.`;
      // Without hits a score only measures how near a quantile lies, so the bolder model wins every day.
      if (evaluation.hits + best.evaluation.hits === 0)
        return undefinedTest(nullHypothesis, 'Neither model had a hit.');
      return isTestable
        ? dieboldMariano(losses, best.losses, nullHypothesis)
        : undefinedTest(nullHypothesis, 'Too few hits are expected.');
    };
    const ranking = entries.map((entry, place): RankedModel<AnyModel> => {
      const { index, evaluation, slots, next } = entry;
      const ahead = aheads[index];
      return {
        rank: place + 1,
        index: places[index],
        name: names[index],
        model: backtests[index].model,
        loss: evaluation.loss,
        dieboldMariano: place === 0 ? null : againstBest(entry),
        inConfidenceSet: pValues[index] >= 1 - confidence,
        confidenceSetPValue: pValues[index],
        verdict: verdictOf(entry),
        standing: standingOf(evaluation, slots),
        evaluation,
        ...(slots && { slots }),
        next,
        ahead: ahead && 'levels' in ahead ? ahead.levels[i] : null,
      };
    });
    const isAmple = best.evaluation.expectedHits > AMPLE_HITS - 1e-9;
    return { tau, ranked: isAmple || ranking.some(({ inConfidenceSet }) => !inConfidenceSet), ranking };
  });
  const n = backtests[0].returns.length - start;
  for (const { tau } of levels.filter(({ ranked }) => !ranked && backtests.length > 1)) {
    const needed = (backtests[0].horizon ?? 1) * Math.ceil(AMPLE_HITS / Math.min(tau, 1 - tau) - 1e-6);
    warnings.push({
      code: 'NOT_RANKED',
      message: `${n} days are too few to rank models at ${formatTail(tau)}, which takes about ${needed}. Their order there is no evidence.`,
    });
  }
  const common = <Key extends 'window' | 'refitEvery'>(key: Key): Backtest<AnyModel>[Key] | null =>
    backtests.every((each) => each[key] === backtests[0][key]) ? backtests[0][key] : null;
  const [{ unit }] = backtests;
  const preferred = names[backtests.findIndex(({ model }) => describeModel(model) === 'recommended')];
  return {
    start,
    n,
    window: common('window'),
    refitEvery: common('refitEvery'),
    horizon: horizon ?? null,
    confidence,
    ...(unit && { unit }),
    levels,
    leftOut,
    ...adviceOn(levels, n, preferred),
    warnings,
  };
}

/**
 * Ranks backtests of one series by their quantile score on the days that they share.
 *
 * @example
 * ```js
 * import { backtest, compare, ewma, historical, simulate, summary } from 'quantail';
 *
 * const { returns } = simulate(ewma(), {});
 * console.log(summary(compare([backtest(ewma(), returns), backtest(historical(), returns)])));
 * ```
 */
export function compare<M extends AnyModel = Model>(
  backtests: readonly Backtest<M>[],
  options?: CompareOptions,
): Comparison<M>;
/** Backtests the models that can run, ranks them, and forecasts tomorrow and ten days ahead with each. */
export function compare(
  models: readonly Model[],
  returns: Returns,
  options?: CompareOptions & BacktestOptions,
): Comparison;
export function compare(
  subjects: readonly unknown[],
  second: unknown = {},
  options: CompareOptions & BacktestOptions = {},
): Comparison<AnyModel> {
  const areModels = Array.isArray(subjects) && isRecord(subjects[0]) && 'kind' in subjects[0];
  if (
    isRecord(second) &&
    !('length' in second) &&
    !isWholeSeries(second) &&
    !(areModels && Object.keys(second).length > 0)
  )
    return compareField({ backtests: backtestList.read(subjects, 'backtests'), leftOut: [] }, second);
  const { names, confidence, horizon = 10, monteCarlo, ...rolling } = options;
  const own = { names, confidence, horizon, monteCarlo, seed: rolling.seed };
  compareOptions.read(own, 'options');
  return compareField(backtestEach(subjects as Model[], second as Returns, rolling), own);
}
