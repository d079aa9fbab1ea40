import { type Switch, type Transition, TRANSITIONS } from '../../kernel/regimes.js';
import type { Sieve } from '../../kernel/sieve.js';
import { dot } from '../../numeric/linear.js';
import { boolean, finite, list, nonNegative, oneOf, optional, record } from '../../schema.js';
import { type Day, type Prediction, sideOf, type Walker } from '../../contract/engine.js';
import { mix, regimeValue } from '../../estimation/regimes/process.js';
import {
  advanceHistory,
  type History,
  historySchema,
  nextVariable,
  switchSchema,
} from '../../estimation/regimes/transition.js';
import { remember } from '../../estimation/process.js';
import { nodeWeights } from './first-stage.js';

/** What the third stage's quantile feeds on, in place of the first stage's scale. */
interface Feedback {
  separable: boolean;
  /** For each regime its last p values, the latest first. */
  pasts: number[][];
}

export interface TransitionLevel {
  /** One list for each regime. */
  coefficients: number[][];
  at: Switch;
  /** How far the shortfall lies beyond the quantile, in units of the first stage's scale. */
  excess: number;
  feedback?: Feedback;
}

export interface TransitionState {
  transition: Transition;
  history: History;
  sieve: Sieve;
  /** The first stage's last p scales, the latest first. */
  past: number[];
  levels: TransitionLevel[];
}

const lists = list(list(finite, 1), 1);

export const transitionStateSchema = record<TransitionState>({
  transition: oneOf(...TRANSITIONS),
  history: historySchema,
  sieve: record<Sieve>({ coefficients: lists, at: switchSchema, nodes: list(finite) }),
  past: list(finite),
  levels: list(
    record<TransitionLevel>({
      coefficients: lists,
      at: switchSchema,
      excess: nonNegative,
      feedback: optional(record<Feedback>({ separable: boolean, pasts: list(list(finite), 1, 2) })),
    }),
  ),
});

function nextScale({ transition, history, sieve: { coefficients, at, nodes } }: TransitionState): number {
  const values = coefficients.map((list) => regimeValue(list, [], history.returns));
  return nodes.length > 0
    ? dot(values, nodeWeights(nodes, nextVariable(history)))
    : mix(values, transition, at, history);
}

function regimeQuantiles({ coefficients, feedback }: TransitionLevel, { past, history }: TransitionState): number[] {
  return coefficients.map((list, r) => regimeValue(list, feedback?.pasts[r] ?? past, history.returns));
}

export function advanceTransition(state: TransitionState, value: number, { exogenous }: Day): void {
  for (const level of state.levels) {
    if (!level.feedback) continue;
    const { separable, pasts } = level.feedback;
    const own = regimeQuantiles(level, state);
    const mixed = mix(own, state.transition, level.at, state.history);
    pasts.forEach((past, r) => remember(past, separable ? own[r] : mixed));
  }
  remember(state.past, nextScale(state));
  advanceHistory(state.history, value, exogenous);
}

export function predictTransition(state: TransitionState, tau: readonly number[]): Prediction {
  const { transition, history, levels } = state;
  const sigma = nextScale(state);
  const quantiles = levels.map((level) => mix(regimeQuantiles(level, state), transition, level.at, history));
  return {
    quantiles,
    shortfalls: levels.map(({ excess }, i) => quantiles[i] + sideOf(tau[i]) * sigma * excess),
    sigma,
  };
}

/** Paths follow the first stage. */
export function transitionWalker(state: TransitionState): Walker {
  return {
    mean: () => 0,
    sigma: () => nextScale(state),
    advance: (value, day) => advanceTransition(state, value, day),
  };
}
