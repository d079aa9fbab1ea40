import type { Surface } from '../../contract/presentation.js';
import type { AnyModel, FitOf, Params, ResultTypes } from '../../contract/results.js';
import type { RegimeName } from '../../estimation/regimes/process.js';
import { type Variable, variableSchema } from '../../estimation/regimes/transition.js';
import { type TestResult, testSchema } from '../../numeric/hypothesis.js';
import { boolean, dictionary, finite, floats, list, nullable, optional, record } from '../../schema.js';

export interface TransitionLevelFields {
  /** The tau-quantile of the first stage's residuals. */
  innovationQuantile: number;
  /** The coefficients over the innovations' quantile, which estimate those of sigma; with `recursion` the betas need no dividing. Null if that quantile is 0 or on the wrong side. */
  globalParams: Params | null;
  /** With two regimes: the weight of regime I on each day. */
  regimeWeights?: Float64Array;
  /** With two regimes: the second stage's loss over the grid. */
  surface?: Surface;
  /** With two regimes and inference: for each coefficient, a test that both regimes share it. */
  regimeTests?: Record<string, TestResult>;
}

interface TriedVariable {
  variable: Variable;
  loss: number;
  chosen: boolean;
}

export interface TransitionResults extends ResultTypes {
  fit: {
    /** With two regimes: each transition variable that was tried, with its mean loss over the levels. */
    variables?: TriedVariable[];
  };
  volatility: {
    /** With two regimes: the first stage's weight of regime I on each day. */
    regimeWeights?: Float64Array;
  };
  level: TransitionLevelFields;
  volatilityParams: 'location' | 'scale';
  levelParams: RegimeName;
}

export type TransitionFit = FitOf<AnyModel, TransitionResults>;

const numbers = list(finite);

export const saved = {
  fit: {
    variables: optional(list(record<TriedVariable>({ variable: variableSchema, loss: finite, chosen: boolean }))),
  },
  volatility: { regimeWeights: optional(floats) },
  level: {
    globalParams: nullable(dictionary(finite)),
    regimeWeights: optional(floats),
    surface: optional(record<Surface>({ locations: numbers, scales: numbers, losses: list(numbers) })),
    regimeTests: optional(dictionary(testSchema)),
  },
};
