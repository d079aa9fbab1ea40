import { QuantailError, type Warning } from '../errors.js';
import { scope } from '../kernel/memory.js';
import { integer, oneOf, optional, record } from '../schema.js';
import type { InferenceMethod } from '../contract/engine.js';
import { predict } from '../verbs/forecast.js';
import {
  checkLength,
  dataWarnings,
  estimationFields,
  type EstimationOptions,
  type EstimationSettings,
  largestSize,
  problemOf,
  readSeries,
  seed,
} from './input.js';
import { engineOf, type Fit, type Model, modelSchema } from '../verbs/catalogue.js';
import type { Level } from '../contract/results.js';
import { innovationSourceOf } from '../contract/fit-access.js';

export interface FitOptions extends EstimationOptions {
  /** False skips standard errors; a name picks their kind, where the model offers several. Default true. */
  inference?: boolean | InferenceMethod;
  /** For bootstrap standard errors. Default 1. */
  seed?: number;
  /** How many bootstrap samples. Default 50. */
  replications?: number;
}

const fitOptions = record<
  EstimationSettings & { inference: boolean | InferenceMethod; seed: number; replications: number }
>({
  ...estimationFields,
  inference: optional(oneOf(true, false, 'sandwich', 'hessian', 'outerProduct', 'bootstrap'), true),
  seed,
  replications: optional(integer(10, 100_000), 50),
});

function inferenceMethod(model: Model, wanted: boolean | InferenceMethod): InferenceMethod | false {
  const offered = engineOf(model).inference;
  if (typeof wanted === 'boolean') return wanted && (offered[0] ?? false);
  if (offered.includes(wanted)) return wanted;
  throw new QuantailError(
    'UNSUPPORTED',
    `For ${model.kind}, options.inference must be ${oneOf(true, false, ...offered).accepts}; got '${wanted}'.`,
  );
}

function warnIfCrossed(levels: readonly Level[], warnings: Warning[]): void {
  const paths = [...levels].sort((a, b) => a.tau - b.tau).map((level) => level.quantiles);
  let days = 0;
  for (let t = 0; paths.length > 1 && t < paths[0].length; t++) {
    let k = 1;
    while (k < paths.length && !(paths[k][t] < paths[k - 1][t])) k++;
    if (k < paths.length) days++;
  }
  if (days === 0) return;
  warnings.push({
    code: 'CROSSED_QUANTILES',
    message: `The fitted quantiles cross on ${days} of ${paths[0].length} days. Forecasts are sorted.`,
  });
}

/** Estimates a model on a series of returns, oldest first, in any unit. */
export function fit(model: Model, returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  const checked = modelSchema.read(model, 'model');
  const settings = fitOptions.read(options, 'options');
  const inference = inferenceMethod(checked, settings.inference);
  const series = readSeries(returns, 'returns');
  const n = series.length;
  checkLength(checked, n, 'returns');
  const problem = problemOf(checked, series, settings, 0, n);
  const warnings = dataWarnings(checked, series, settings.tau, n);

  return scope(() => {
    const estimator = engineOf(checked).open(checked, problem);
    const { state, converged } = estimator.estimate(0, n);
    predict(checked, state, settings.tau);
    if (!converged) {
      warnings.unshift({
        code: 'NOT_CONVERGED',
        message: `The optimiser stopped short of an optimum, so do not rely on this fit. Raise maxIterations (${settings.maxIterations}), or try a simpler model.`,
      });
    }
    const report = estimator.report({
      inference,
      seed: settings.seed,
      replications: settings.replications,
      warnings,
    });
    const { volatility, levels, variables } = report;
    warnIfCrossed(levels, warnings);
    const head = { model: checked, n, offset: 0, converged, warnings };
    return Object.assign(head, volatility && { volatility }, { levels }, variables && { variables }, {
      state: Object.assign({ filter: state, largest: largestSize(series) }, innovationSourceOf(report)),
    });
  });
}
