// The two-stage estimator of Hubner and Čížek, "Quantile-based smooth transition value at risk estimation".

import { type Engine, type Estimator, type Problem, sideOf } from '../../contract/engine.js';
import type { AnyLevel, Interval } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { usualBounds } from '../../estimation/intervals.js';
import { simulateRegimes } from '../../estimation/regimes/process.js';
import { sum } from '../../numeric/linear.js';
import { candidatesOf, firstDayOf, sieveLagsOf, type SmoothTransitionModel, smoothTransitionOptions } from './model.js';
import { reportSolution } from './report.js';
import { saved, type TransitionResults } from './results.js';
import { newSearches, refine, type Solution, solve, stateOf } from './stages.js';
import {
  advanceTransition,
  predictTransition,
  type TransitionState,
  transitionStateSchema,
  transitionWalker,
} from './state.js';

/** Grid points times levels times candidate variables: each keeps a basis. */
const MAX_SOLVES = 500_000;

function open(model: SmoothTransitionModel, problem: Problem): Estimator<TransitionState, TransitionResults> {
  const { tau, maxIterations } = problem;
  const candidates = candidatesOf(model);
  if (tau.includes(0.5)) {
    throw new QuantailError(
      'INVALID_OPTION',
      'smoothTransition does not identify the median, so options.tau must not include 0.5.',
    );
  }
  if (model.grid[0] * model.grid[1] * tau.length * candidates.length > MAX_SOLVES) {
    throw new QuantailError(
      'LIMIT_EXCEEDED',
      `Grid points times levels times variables are above the limit of ${MAX_SOLVES}. Use a coarser grid.`,
    );
  }
  const searches = candidates.map(() => newSearches(model, tau));
  let solutions: Solution[] = [];
  let best: Solution;
  const lossOf = ({ sample, levels }: Solution): number =>
    (sample.unit * sum(levels.map(({ loss }) => loss))) / levels.length;
  return {
    estimate(from, to) {
      const window = {
        from,
        returns: problem.returns.subarray(from, to),
        exogenous: problem.exogenous?.subarray(from, to),
      };
      solutions = candidates.map((variable, k) => solve(model, variable, window, searches[k], maxIterations));
      const chosen = solutions.reduce((a, b) => (lossOf(b) < lossOf(a) ? b : a));
      best = refine(model, chosen, maxIterations);
      return {
        state: stateOf(model, best),
        converged: best.first.converged && (best.third ?? best.levels).every(({ converged }) => converged),
      };
    },
    report: (request) => ({
      ...reportSolution(model, best, request, maxIterations),
      ...(model.regimes === 2 && {
        variables: solutions.map((solution) => ({
          variable: solution.variable,
          loss: lossOf(solution),
          chosen: solution.sample === best.sample,
        })),
      }),
    }),
  };
}

/** Stage 2's coefficients have the sign of their tail. */
function bounds(name: string, _: SmoothTransitionModel, level?: AnyLevel): Interval {
  if (name === 'location' || name === 'scale') return usualBounds(name);
  return level && sideOf(level.tau) < 0 ? [null, 0] : [0, null];
}

export const transitionEngine: Engine<SmoothTransitionModel, TransitionState, TransitionResults> = {
  kind: 'smoothTransition',
  saved,
  dailyFields: ['regimeWeights'],
  options: smoothTransitionOptions,
  state: transitionStateSchema,
  inference: ['bootstrap', 'sandwich'],
  defaultInference: ({ recursion }) => (recursion ? 'sandwich' : 'bootstrap'),
  bounds,
  minimumLength: (model) =>
    firstDayOf(model, 100) +
    model.p +
    Math.max(90, 4 * model.regimes * Math.max(sieveLagsOf(model, 100), model.p + model.q)),
  maximumLength: () => 100_000,
  needsExogenous: (model) => model.regimes === 2 && candidatesOf(model).includes('exogenous'),
  open,
  advance: advanceTransition,
  predict: predictTransition,
  walker: transitionWalker,
  simulator(model, params) {
    const [variable, ...others] = candidatesOf(model);
    if (others.length > 0)
      throw new QuantailError('INVALID_OPTION', 'To simulate, model.variable must be one variable, not a list.');
    const recursion = model.recursion ?? (model.sieve === 'local' ? 'nonSeparable' : 'separable');
    return simulateRegimes({ ...model, recursion }, variable, params);
  },
};
