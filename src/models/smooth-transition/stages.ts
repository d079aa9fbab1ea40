// The stages on one window, for one transition variable.

import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import { sideOf } from '../../contract/engine.js';
import { historyOf, type Variable } from '../../estimation/regimes/transition.js';
import { outOfRange } from '../../estimation/estimates.js';
import { fitFirstStage } from './first-stage.js';
import type { SmoothTransitionModel } from './model.js';
import { inCallersUnits, sampleOf } from './sample.js';
import type { Stages } from './sandwich.js';
import { designAt, GridWalk, regressionOf, type SecondStage } from './second-stage.js';
import type { TransitionLevel, TransitionState } from './state.js';
import { fitThirdStage, signsOf, type ThirdStage } from './third-stage.js';
import { TransitionSearch } from './transition-search.js';

export interface Window {
  /** Its place in the whole series. */
  from: number;
  returns: Float64Array;
  exogenous: Float64Array | undefined;
}

export interface Solution extends Stages {
  variable: Variable;
  window: Window;
  levels: SecondStage[];
  /** With `recursion`: one for each level. */
  third?: ThirdStage[];
}

/** What each stage carries from one window to the next. */
export interface Searches {
  transitions: TransitionSearch;
  grid: GridWalk;
}

export function newSearches(model: SmoothTransitionModel, tau: readonly number[], isRough = false): Searches {
  return { transitions: new TransitionSearch(isRough), grid: new GridWalk(model, tau) };
}

/** Allocates in the current scope. */
export function solve(
  model: SmoothTransitionModel,
  variable: Variable,
  window: Window,
  { transitions, grid }: Searches,
  maxIterations: number,
): Solution {
  const sample = sampleOf(model, variable, window.returns, window.exogenous);
  const day = window.from + window.returns.length;
  const first = fitFirstStage(model, sample, maxIterations, transitions, day);
  if (!Number.isFinite(first.loss)) throw outOfRange();
  const regression = regressionOf(model, sample, first.fitted);
  const levels = grid.run(regression, sample, day - regression.y.length);
  if (!levels.every(({ loss }) => Number.isFinite(loss))) throw outOfRange();
  return { variable, window, sample, first, regression, levels };
}

/** Adds the third stage, if the model has one. Allocates in the current scope. */
export function refine(model: SmoothTransitionModel, solution: Solution, maxIterations: number): Solution {
  if (!model.recursion) return solution;
  const { sample, first, levels } = solution;
  const third = levels.map((second) => fitThirdStage(model, sample, first.fitted, second, maxIterations));
  return { ...solution, third };
}

/** Lists of coefficients, each opening with an intercept, in the caller's units. */
function withIntercepts(lists: readonly number[][], unit: number): number[][] {
  return lists.map((list) => list.with(0, list[0] * unit));
}

function recursiveLevel(
  model: SmoothTransitionModel,
  { sample, first }: Stages,
  { curve, x }: ThirdStage,
): TransitionLevel {
  const side = sideOf(curve.tau);
  const signs = signsOf(curve, model.regimes);
  const { path } = curve.run(x);
  return {
    coefficients: withIntercepts(curve.regimesOf(x.map((value, j) => signs[j] * value + 0)), sample.unit),
    at: inCallersUnits(curve.switchOf(x), sample),
    excess: vector.meanExcess(sample.y, vector.affine(path.values, side), first.fitted, side),
    feedback: {
      separable: model.recursion === 'separable',
      pasts: tabulate(model.regimes, (r) =>
        path.pasts[r].latest(model.p, side * sample.unit).map((value) => value + 0),
      ),
    },
  };
}

export function stateOf(model: SmoothTransitionModel, solution: Solution): TransitionState {
  const { variable, window, sample, first, regression, levels, third } = solution;
  const { unit } = sample;
  const width = regression.z.columns;
  return {
    transition: model.transition,
    history: historyOf(variable, Math.max(model.q, sample.sizes.columns - 1), window.returns, window.exogenous),
    sieve: {
      coefficients: withIntercepts(first.coefficients, unit),
      at: inCallersUnits(first.at, sample),
      nodes: first.nodes.map((node) => node * sample.xUnit),
    },
    past: tabulate(model.p, (i) => unit * first.fitted.get(first.fitted.length - 1 - i)),
    levels:
      third?.map((stage) => recursiveLevel(model, solution, stage)) ??
      levels.map(({ tau, coefficients, at }) => ({
        coefficients: withIntercepts(
          tabulate(model.regimes, (r) => coefficients.slice(r * width, (r + 1) * width)),
          unit,
        ),
        at: inCallersUnits(at, sample),
        excess: vector.meanExcess(
          regression.y,
          vector.combine(designAt(model, regression, at), coefficients),
          first.fitted.slice(model.p),
          sideOf(tau),
        ),
      })),
  };
}
