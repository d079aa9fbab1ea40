import { type Report, type ReportRequest, sideOf } from '../../contract/engine.js';
import type { AnyLevel, AnyVolatility, Estimates } from '../../contract/results.js';
import { numbered } from '../../estimation/arma.js';
import {
  byName,
  estimates,
  isNearMedian,
  padded,
  type Reported,
  rescaled,
  warnNearMedian,
  warnOnBound,
} from '../../estimation/estimates.js';
import { coefficientNames, regimeNames } from '../../estimation/regimes/process.js';
import { describeVolatility } from '../../estimation/scale-model.js';
import { scope } from '../../kernel/memory.js';
import { type Switch, transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { normalTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { type Rows, scaled } from '../../numeric/linear.js';
import { bootstrapCovariances } from './bootstrap.js';
import { warnOfGridEdge } from './grid-edge.js';
import type { SmoothTransitionModel } from './model.js';
import { describeRecursion, type FittedLevel } from './recursion-report.js';
import type { TransitionLevelFields, TransitionResults } from './results.js';
import { type Sample, unitOf } from './sample.js';
import { firstStageCovariance, type FirstStageError, firstStageError, secondStageCovariance } from './sandwich.js';
import { designAt, type SecondStage } from './second-stage.js';
import type { Solution } from './stages.js';

function reportedAs(names: readonly string[], coefficients: readonly number[], at: Switch, sample: Sample): Reported {
  return rescaled(
    names,
    [...coefficients, at.location, at.scale].slice(0, names.length),
    names.map((name) => unitOf(name, sample)),
  );
}

function reportFirstStage(
  model: SmoothTransitionModel,
  { sample, first, window }: Solution,
  error: FirstStageError | null,
  request: ReportRequest,
): AnyVolatility & TransitionResults['volatility'] {
  const n = window.returns.length;
  const own = ['alpha0', ...numbered('alpha', sample.sizes.columns - 1)];
  const local = first.nodes.length > 0;
  const names = local
    ? numbered('Node', first.nodes.length).flatMap((node) => own.map((name) => name + node))
    : regimeNames(own, model);
  const reported = reportedAs(names, first.coefficients.flat(), first.at, sample);
  const described = estimates(
    reported,
    request,
    'the first stage',
    () => error && firstStageCovariance(error, names.length),
  );
  const paths = { sigma: vector.affine(first.fitted, sample.unit), residuals: vector.quotient(sample.y, first.fitted) };
  const volatility = describeVolatility({ ...described, objective: sample.unit * first.loss }, paths, n);
  if (model.regimes === 1 || local) return volatility;
  return { ...volatility, regimeWeights: padded(transitionWeights(sample.x, model.transition, first.at), n) };
}

function regimeTests(names: readonly string[], { params, covariance }: Estimates): Record<string, TestResult> {
  const tests = names.map((name, j) => {
    const nullHypothesis = `${name} is the same in both regimes.`;
    const k = names.length + j;
    if (!covariance?.[j][j] || !covariance[k][k])
      return undefinedTest(nullHypothesis, 'One of the two has no standard error.');
    const variance = covariance[j][j] + covariance[k][k] - 2 * covariance[j][k];
    return normalTest(nullHypothesis, (params[`${name}I`] - params[`${name}II`]) / Math.sqrt(variance));
  });
  return byName(names, tests);
}

function describeRegression(
  model: SmoothTransitionModel,
  solution: Solution,
  second: SecondStage,
  request: ReportRequest,
  covariance: (free: boolean[]) => Rows | null,
): FittedLevel {
  const { sample, regression } = solution;
  const { locations, scales } = sample;
  const { tau, coefficients, at } = second;
  const subject = `the ${tau} quantile`;
  const names = regimeNames(coefficientNames(model), model);
  const inside = (value: number, grid: readonly number[]): boolean => value > grid[0] && value < grid[grid.length - 1];
  const free = [
    ...coefficients.map((value) => value !== 0),
    inside(at.location, locations),
    inside(at.scale, scales),
  ].slice(0, names.length);
  const held = request.inference === 'sandwich';
  warnOnBound(
    names.filter((_, j) => !free[j]),
    subject,
    request.warnings,
    held,
  );
  const design = designAt(model, regression, at);
  return {
    described: estimates(reportedAs(names, coefficients, at, sample), request, subject, () => covariance(free)),
    quantiles: vector.combine(design, coefficients),
    weights: design.column(0),
  };
}

function reportLevel(
  model: SmoothTransitionModel,
  { sample, first, regression, window }: Solution,
  second: SecondStage,
  request: ReportRequest,
  { described, quantiles, weights }: FittedLevel,
): AnyLevel & TransitionLevelFields {
  const { unit, xUnit, locations, scales } = sample;
  const { tau } = second;
  const n = window.returns.length;
  if (request.inference === 'sandwich' && model.regimes === 2 && model.transition === 'threshold') {
    request.warnings.push({
      code: 'NO_STANDARD_ERRORS',
      message: `In the ${tau} quantile, the threshold's location has no normal limit, and standard errors treat it as fixed.`,
    });
  }

  const innovationQuantile = vector.empiricalTail(vector.quotient(sample.y, first.fitted), tau).quantile;
  const identified = innovationQuantile * sideOf(tau) > 0;
  if (isNearMedian(tau) || !identified) warnNearMedian(tau, 'its coefficients are barely identified', request.warnings);
  // In the third stage a beta multiplies the quantile's own past, and so is already that of sigma.
  const local = model.recursion ? /^(beta0|gamma)/ : /^(beta|gamma)/;
  const global = Object.entries(described.params).map(([name, value]) => [
    name,
    local.test(name) ? value / innovationQuantile + 0 : value,
  ]);
  const level = {
    tau,
    ...described,
    loss: unit * (model.recursion ? vector.checkLoss(regression.y, quantiles, tau) : second.loss),
    quantiles: padded(vector.affine(quantiles, unit), n),
    innovationQuantile,
    globalParams: identified ? Object.fromEntries(global) : null,
  };
  if (model.regimes === 1) return level;
  const surface = {
    locations: locations.map((location) => location * xUnit),
    scales: model.transition === 'threshold' ? [0] : scales.map((scale) => scale * xUnit),
    losses: scaled(second.surface, unit),
  };
  return {
    ...level,
    regimeWeights: padded(weights, n),
    surface,
    ...(request.inference && { regimeTests: regimeTests(coefficientNames(model), described) }),
  };
}

export function reportSolution(
  model: SmoothTransitionModel,
  solution: Solution,
  request: ReportRequest,
  maxIterations: number,
): Report<TransitionResults> {
  const error = request.inference ? firstStageError(solution.sample, solution.first) : null;
  const bootstrapped =
    request.inference === 'bootstrap' ? bootstrapCovariances(model, solution, request, maxIterations) : undefined;
  const units = regimeNames(coefficientNames(model), model).map((name) => unitOf(name, solution.sample));
  const describe = (second: SecondStage, i: number): FittedLevel =>
    solution.third
      ? describeRecursion(model, solution.sample, solution.third[i], request, bootstrapped && bootstrapped[i])
      : describeRegression(model, solution, second, request, (free) =>
          bootstrapped !== undefined
            ? bootstrapped && units.map((a, j) => units.map((b, k) => bootstrapped[i][j][k] / (a * b)))
            : error && secondStageCovariance(model, solution, second, free, error),
        );
  const levels = solution.levels.map((second, i) =>
    scope(() => reportLevel(model, solution, second, request, describe(second, i))),
  );
  if (request.confidence && model.regimes === 2 && !model.recursion) {
    request.warnings.push({
      code: 'NARROW_INTERVALS',
      message:
        "With two stages these intervals cover less often than they claim. For ones that hold, set recursion to 'separable' or 'nonSeparable'.",
    });
  }
  warnOfGridEdge(model, solution, request.warnings);
  return { volatility: reportFirstStage(model, solution, error, request), levels };
}
