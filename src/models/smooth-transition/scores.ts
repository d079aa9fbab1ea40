// The score tests on a series, or on the series behind a fit.

import type { Problem } from '../../contract/engine.js';
import { coreFit } from '../../contract/fit-access.js';
import type { AnyFit } from '../../contract/results.js';
import { isRefusal, QuantailError } from '../../errors.js';
import { readExogenous } from '../../estimation/exogenous.js';
import { checkLength, estimationFields, type EstimationSettings, problemOf } from '../../estimation/input.js';
import { ONE_REGIME, separabilityScore, SEPARABLE, transitionScore } from '../../estimation/regimes/score-tests.js';
import { type Variable, variableSchema } from '../../estimation/regimes/transition.js';
import { isWholeSeries, type Returns, returnsIn } from '../../estimation/series.js';
import { scope } from '../../kernel/memory.js';
import { type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { anything, isRecord, optional, record } from '../../schema.js';
import { transitionEngine } from './engine.js';
import { candidatesOf, type SmoothTransitionModel, smoothTransitionOptions } from './model.js';
import type { TransitionFit } from './results.js';

export interface TransitionTestOptions {
  /** What would move the volatility between regimes. Default `{ lag: 1 }`, or a fit's own. */
  variable?: Variable;
  exogenous?: ArrayLike<number>;
}

const transitionTestOptions = record<{ variable?: Variable; exogenous: unknown }>({
  variable: optional(variableSchema),
  exogenous: anything,
});
const settingsSchema = record<EstimationSettings>(estimationFields);
const NO_EXOGENOUS = 'A fit does not keep its exogenous variable. Pass it to the test as options.exogenous.';

export function isFit(source: AnyFit | Returns): source is AnyFit {
  return isRecord(source) && 'state' in source;
}

function modelOn(variable: Variable): SmoothTransitionModel {
  return smoothTransitionOptions.read({ kind: 'smoothTransition', variable }, 'options');
}

function problemOn(returns: Float64Array, variable: Variable, exogenous: unknown): Problem {
  const settings = settingsSchema.read({ exogenous }, 'options');
  return problemOf(transitionEngine, modelOn(variable), returns, settings, 0, returns.length);
}

/** The days on which a fit has a scale. Undefined if the variable is exogenous and not given. */
function problemBehind({ volatility, n }: TransitionFit, variable: Variable, given: unknown): Problem | undefined {
  if (!volatility || (variable === 'exogenous' && given === undefined)) return undefined;
  const { sigma, residuals } = volatility;
  const first = sigma.findIndex((value) => !Number.isNaN(value));
  const exogenous =
    variable === 'exogenous' ? readExogenous(transitionEngine, modelOn(variable), given, [n]).exogenous : undefined;
  return problemOn(sigma.map((value, t) => value * residuals[t]).subarray(first), variable, exogenous?.subarray(first));
}

function specificationOf(fit: TransitionFit): SmoothTransitionModel & { variable: Variable } {
  const model = smoothTransitionOptions.read(fit.model, 'fit.model');
  return { ...model, variable: fit.variables?.find(({ chosen }) => chosen)?.variable ?? candidatesOf(model)[0] };
}

/** A null model that cannot be fitted leaves the other separability statistics standing. */
export function separabilityScoreOf(fit: TransitionFit, exogenous: unknown): TestResult {
  const { variable, p, q } = specificationOf(fit);
  const problem = problemBehind(fit, variable, exogenous);
  if (!problem) return undefinedTest(SEPARABLE, NO_EXOGENOUS);
  try {
    return scope(() => separabilityScore(problem, variable, Math.max(1, p), Math.max(1, q)));
  } catch (error) {
    if (isRefusal(error)) return undefinedTest(SEPARABLE, error.message);
    throw error;
  }
}

/**
 * Tests one regime of absolute-value GARCH(1,1) against two, by a score test with 3 degrees of freedom. It regresses
 * |y| / sigma on the null model's derivatives, and asks whether the alternative's explain more.
 *
 * Given a `smoothTransition` fit in place of returns, it uses that fit's variable and leaves out the first stage's
 * opening days. A fit does not keep an exogenous variable, so pass that again.
 */
export function transitionTest(source: AnyFit | Returns, options: TransitionTestOptions = {}): TestResult {
  const { variable: given, exogenous = isWholeSeries(source) && given === 'exogenous' ? source.exogenous : undefined } =
    transitionTestOptions.read(options, 'options');
  if (!isFit(source)) {
    const variable = given ?? { lag: 1 };
    const returns = returnsIn(source);
    checkLength(transitionEngine, modelOn(variable), returns.length, 'returns');
    return scope(() => transitionScore(problemOn(returns, variable, exogenous), variable));
  }
  const fit = coreFit(source as TransitionFit);
  if (fit.model.kind !== transitionEngine.kind || fit.offset !== 0)
    throw new QuantailError(
      'UNSUPPORTED',
      'transitionTest needs returns, or a smoothTransition fit before any update.',
    );
  const variable = given ?? specificationOf(fit).variable;
  const problem = problemBehind(fit, variable, exogenous);
  return problem ? scope(() => transitionScore(problem, variable)) : undefinedTest(ONE_REGIME, NO_EXOGENOUS);
}
