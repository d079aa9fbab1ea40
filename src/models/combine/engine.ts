// A weighted mean of other models' quantiles and shortfalls.

import * as vector from '../../kernel/vector.js';
import { engineOf, modelSchemaOf } from '../../contract/catalogue.js';
import type { Estimator, Prediction, Problem, Report } from '../../contract/engine.js';
import { innovationSourceOf } from '../../contract/fit-access.js';
import { concernsEstimatesOnly, QuantailError, type Warning } from '../../errors.js';
import { withCalendar, type Wrappable } from '../../estimation/calendar/engine.js';
import { deviationOf } from '../../estimation/deviation.js';
import { noEstimates, padded } from '../../estimation/estimates.js';
import { needsFuture, pathsOf, predictAhead, simulates } from '../../estimation/horizon.js';
import { openShared } from '../../estimation/shared.js';
import { scope, Vector } from '../../kernel/memory.js';
import { dot, filled, sum } from '../../numeric/linear.js';
import {
  anything,
  boolean,
  either,
  list,
  nonNegative,
  oneOf,
  optional,
  record,
  refined,
  type Schema,
} from '../../schema.js';
import { type CombineModel, type Model, modelKinds } from '../model.js';
import { BEST, USUAL } from './blends.js';
import { grownLike, sizeOver } from './following.js';
import { mixedPaths } from './paths.js';
import { type CombineResults, presentation, saved } from './results.js';

interface Member {
  model: Model;
  filter: unknown;
}

export interface CombineState {
  members: Member[];
  /** For each level, one weight a member. */
  weights: number[][];
  horizons?: CombineModel['horizons'];
}

const MAX_MEMBERS = 20;
const RECENT_DAYS = 250;

function normalised(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function blend(predictions: readonly Prediction[], weights: readonly number[][]): Prediction {
  const blended: Prediction = { quantiles: [], shortfalls: [] };
  for (let i = 0; i < weights.length; i++) {
    let quantile = 0;
    let shortfall = 0;
    for (let k = 0; k < predictions.length; k++) {
      quantile += weights[i][k] * predictions[k].quantiles[i];
      shortfall += weights[i][k] * predictions[k].shortfalls[i];
    }
    blended.quantiles.push(quantile);
    blended.shortfalls.push(shortfall);
  }
  return blended;
}

/** The last days, at most `limit` of them, on which all the paths are defined. */
function commonDays(paths: readonly Float64Array[], limit = Infinity): number {
  return Math.min(limit, ...paths.map((path) => path.length - 1 - path.findLastIndex(Number.isNaN)));
}

const attributed = (warnings: readonly Warning[], { kind }: Model, k: number): Warning[] =>
  warnings.map((warning) => ({ ...warning, message: `Model ${k + 1} (${kind}): ${warning.message}` }));

function nextOf(members: readonly Member[], tau: readonly number[]): Prediction[] {
  const next: Prediction[] = [];
  for (let k = 0; k < members.length; k++) next.push(engineOf(members[k].model).predict(members[k].filter, tau));
  return next;
}

const lastOf = (series: Float64Array, days: number): Vector => Vector.from(series.subarray(series.length - days));

function open(
  { models, weights: rule, horizons }: CombineModel,
  problem: Problem,
): Estimator<CombineState, CombineResults> {
  const estimators = models.map((model) => openShared(model, problem));
  let window = problem.returns;
  let weights = problem.tau.map(() => normalised(Array.isArray(rule) ? rule : filled(models.length, 1)));
  const reports = (warnings: Warning[][] = []): Report[] =>
    estimators.map((estimator, k) =>
      scope(() => estimator.report({ inference: false, seed: 0, replications: 0, warnings: (warnings[k] = []) })),
    );
  const pathsAt = (all: readonly Report[], i: number): Float64Array[] => all.map(({ levels }) => levels[i].quantiles);

  return {
    estimate(from, to) {
      window = problem.returns.subarray(from, to);
      const estimates = estimators.map((estimator) => estimator.estimate(from, to));
      if (rule === 'inverseLoss') {
        const all = reports();
        weights = problem.tau.map((tau, i) => {
          const days = commonDays(pathsAt(all, i), RECENT_DAYS);
          const losses = pathsAt(all, i).map((path) => vector.checkLoss(lastOf(window, days), lastOf(path, days), tau));
          return normalised(losses.map((loss) => (losses.every((other) => other > 0) ? 1 / loss : 1)));
        });
      }
      const members = models.map((model, k) => ({ model, filter: estimates[k].state }));
      return {
        state: { members, weights, ...(horizons && { horizons }) },
        converged: estimates.every(({ converged }) => converged),
      };
    },
    report(request) {
      const warnings: Warning[][] = [];
      const all = reports(warnings);
      // A blend reports no estimates.
      const relevant = (warning: Warning): boolean => !concernsEstimatesOnly(warning);
      request.warnings.push(...warnings.flatMap((own, k) => attributed(own.filter(relevant), models[k], k)));
      const levels = problem.tau.map((tau, i) => {
        const days = commonDays(pathsAt(all, i));
        const quantiles = new Vector(days).fill(0);
        pathsAt(all, i).forEach((path, k) =>
          scope(() => vector.addScaled(quantiles, lastOf(path, days), weights[i][k], quantiles)),
        );
        const loss = days > 0 ? vector.checkLoss(lastOf(window, days), quantiles, tau) : null;
        return {
          tau,
          ...noEstimates(),
          loss,
          quantiles: padded(quantiles, window.length),
          weights: weights[i].slice(),
        };
      });
      return { levels, members: all.map(innovationSourceOf) };
    },
  };
}

const other = modelSchemaOf<Model>(modelKinds.filter((kind) => kind !== 'combine'));
/** A blend is refused as a member only when it is read, so that any list of models compiles. */
const member: Schema<Model> = {
  ...other,
  read(value, path) {
    if ((value as Partial<Model> | null)?.kind !== 'combine') return other.read(value, path);
    throw new QuantailError(
      'INVALID_OPTION',
      `${path} is itself a blend. List its models here instead: [...combine().models, other].`,
    );
  },
};
const horizonsOption = optional(oneOf('each', 'first'));
const options = record<CombineModel>({
  kind: oneOf('combine'),
  models: optional(list(member, 1, MAX_MEMBERS), USUAL as Model[]),
  weights: optional(
    either<['equal' | 'inverseLoss', number[]]>(oneOf('equal', 'inverseLoss'), list(nonNegative, 1)),
    'equal',
  ),
  horizons: horizonsOption,
  seasonal: optional(boolean),
});
const memberState = refined(record<Member>({ model: member, filter: anything }), ({ model, filter }, path) =>
  engineOf(model).state.read(filter, `${path}.filter`),
);

/** The kinds are compared first, since the members of `BEST` may not be known. */
function isBest(model: CombineModel): boolean {
  return (
    BEST.models.every(({ kind }, k) => model.models[k]?.kind === kind) &&
    JSON.stringify(model) === JSON.stringify(options.read(BEST, 'model'))
  );
}

const blendEngine: Wrappable<CombineModel, CombineState, CombineResults> = {
  kind: 'combine',
  saved,
  presentation,
  options: refined(options, ({ models, weights, horizons }, path) => {
    if (horizons === 'first' && simulates(engineOf(models[0]), models[0]))
      throw new QuantailError(
        'INVALID_OPTION',
        `${path}.horizons can be 'first' only if the first model has a formula for several days, as pooled has; it is ${models[0].kind}.`,
      );
    if (!Array.isArray(weights) || (weights.length === models.length && sum(weights) > 0 && sum(weights) < Infinity))
      return;
    throw new QuantailError(
      'INVALID_OPTION',
      `${path}.weights needs one number for each of the ${models.length} models, not all 0.`,
    );
  }),
  state: record<CombineState>({
    members: list(memberState, 1),
    weights: list(list(nonNegative)),
    horizons: horizonsOption,
  }),
  label: (model) => (isBest(model) ? 'recommended' : undefined),
  inference: [],
  minimumLength: ({ models }) => Math.max(...models.map((model) => engineOf(model).minimumLength(model))),
  maximumLength: ({ models }) => Math.min(...models.map((model) => engineOf(model).maximumLength?.(model) ?? Infinity)),
  needsExogenous: ({ models }) => models.some((model) => engineOf(model).needsExogenous?.(model)),
  regressors: ({ models }) => models.flatMap((model) => engineOf(model).regressors?.(model) ?? []),
  driven: (own) => ({
    ...own,
    models: own.models.filter((model) => own.horizons !== 'first' && needsFuture(engineOf(model), model)),
  }),
  usesRanges: ({ models }) => models.some((model) => engineOf(model).usesRanges?.(model)),
  usesCalendar: ({ models }) => models.some((model) => engineOf(model).usesCalendar?.(model)),
  members: ({ models }) => models,
  open,
  schedule({ members }, inputs, isUpdate) {
    for (const { model, filter } of members) engineOf(model).schedule?.(filter, inputs, isUpdate);
  },
  coming: ({ members }, horizon) =>
    members.map(({ model, filter }) => engineOf(model).coming?.(filter, horizon)).find(Boolean),
  advance({ members }, value, day) {
    for (let k = 0; k < members.length; k++) engineOf(members[k].model).advance(members[k].filter, value, day);
  },
  predict: ({ members, weights }, tau) => blend(nextOf(members, tau), weights),
  forecastWarnings: ({ members }, n) =>
    members.flatMap(({ model, filter }, k) =>
      attributed(engineOf(model).forecastWarnings?.(filter, n) ?? [], model, k),
    ),
  deviation({ members, weights }, source, tau) {
    const own = members.map(({ model, filter }, k) =>
      deviationOf(engineOf(model), filter, source.members?.[k] ?? {}, tau),
    );
    if (own.every((each) => each !== undefined)) return sum(weights.map((list) => dot(list, own))) / weights.length;
    return undefined;
  },
  simulates: ({ models, horizons }) =>
    horizons !== 'first' && models.some((model) => simulates(engineOf(model), model)),
  paths(state, source, request) {
    if (state.horizons !== 'first') return mixedPaths(state, source, request, engineOf);
    const [{ model, filter }] = state.members;
    const next = nextOf(state.members, request.tau);
    const scales = filled(request.horizon, sizeOver(blend(next, state.weights), next[0]));
    return {
      totals: pathsOf(engineOf(model), model, filter, source.members?.[0] ?? {}, { ...request, scales }).totals,
    };
  },
  ahead({ members, weights, horizons }, source, request) {
    const aheadOf = ({ model, filter }: Member, k: number): Prediction =>
      predictAhead(engineOf(model), model, filter, source.members?.[k] ?? {}, request);
    if (horizons !== 'first') return blend(members.map(aheadOf), weights);
    const next = nextOf(members, request.tau);
    return grownLike(blend(next, weights), next[0], aheadOf(members[0], 0), request.scales?.[0]);
  },
};

export const combineEngine = withCalendar(blendEngine, ({ seasonal }) => (seasonal ? 'where dated' : undefined));
