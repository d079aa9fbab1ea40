// What a saved fit of format version 1 holds.

import { lawSchema } from '../numeric/laws.js';
import type { TestResult } from '../numeric/hypothesis.js';
import type { ParetoTail } from '../numeric/pareto.js';
import type { Warning, WarningCode } from '../errors.js';
import { variableSchema } from '../estimation/regimes/transition.js';
import { type Fit, modelSchema } from '../verbs/catalogue.js';
import type { Estimates, FitState, InnovationSource, Level, Volatility } from '../contract/results.js';
import {
  anything,
  boolean,
  dictionary,
  type Fields,
  finite,
  floats,
  fraction,
  integer,
  list,
  nullable,
  optional,
  record,
  type Schema,
  text,
} from '../schema.js';

const numbers = list(finite);
const maybe = nullable(finite);

const test = record<TestResult>({
  statistic: maybe,
  pValue: maybe,
  df: optional(finite),
  nullHypothesis: text,
  reason: optional(text),
  monteCarloPValue: optional(finite),
});

const estimates: Fields<Estimates> = {
  params: dictionary(finite),
  stdErrors: nullable(dictionary(maybe)),
  covariance: nullable(list(numbers)),
};

const volatility = record<Volatility>({
  ...estimates,
  objective: finite,
  sigma: floats,
  residuals: floats,
  mean: optional(floats),
  logLikelihood: optional(finite),
  aic: optional(finite),
  bic: optional(finite),
  lyapunov: optional(maybe),
  lyapunovStdError: optional(maybe),
  lyapunovStatistic: optional(maybe),
  varianceGrowth: optional(finite),
  regimeWeights: optional(floats),
  momentCondition: optional(record({ value: finite, stdError: finite, holds: boolean })),
});

const level = record<Level>({
  tau: fraction,
  ...estimates,
  loss: maybe,
  quantiles: floats,
  innovationQuantile: optional(finite),
  pareto: optional(record<ParetoTail>({ threshold: finite, share: finite, shape: finite, scale: finite })),
  weightedLoss: optional(finite),
  unidentified: optional(list(text)),
  dynamicQuantile: optional(test),
  globalParams: optional(nullable(dictionary(finite))),
  regimeWeights: optional(floats),
  surface: optional(record({ locations: numbers, scales: numbers, losses: list(numbers) })),
  regimeTests: optional(dictionary(test)),
  weights: optional(numbers),
});

const source: Fields<Omit<InnovationSource, 'members'>> = { residuals: optional(floats), law: optional(lawSchema) };

export const fitSchema = record<Fit>({
  model: modelSchema,
  n: integer(1),
  offset: integer(0),
  converged: boolean,
  warnings: list(record<Warning>({ code: text as Schema<WarningCode>, message: text })),
  volatility: optional(volatility),
  levels: list(level, 1),
  variables: optional(list(record({ variable: variableSchema, loss: finite, chosen: boolean }))),
  state: record<FitState>({ filter: anything, largest: finite, ...source, members: optional(list(record(source))) }),
});
