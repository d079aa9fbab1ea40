// Hubner and Čížek's test of the separable form. If each regime feeds on its own past, every lag's
// coefficient depends on today's weight G_t alone; if not, lag j's depends on the last j weights.

import * as vector from '../../kernel/vector.js';
import { coreFit } from '../../contract/fit-access.js';
import type { AnyFit } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { usesExogenous } from '../../estimation/exogenous.js';
import { fitWith } from '../../estimation/fit.js';
import { SEPARABLE } from '../../estimation/regimes/score-tests.js';
import { type Returns, returnsIn } from '../../estimation/series.js';
import { optionsWith } from '../../estimation/whole-series.js';
import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { splitByRegime } from '../../kernel/regimes.js';
import { chiSquareTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { filled, tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { Newton, type Point } from '../../numeric/newton.js';
import { standardDeviation } from '../../numeric/statistics.js';
import { anything, integer, optional, record } from '../../schema.js';
import { transitionEngine } from './engine.js';
import { type SmoothTransitionModel, smoothTransitionOptions } from './model.js';
import type { TransitionFit } from './results.js';
import { isFit, separabilityScoreOf } from './scores.js';

export interface SeparabilityOptions {
  /** Supplies the transition and its variable. Default `smoothTransition()`. */
  model?: SmoothTransitionModel;
  exogenous?: ArrayLike<number>;
  /** The order of the likelihood ratio's two ARCH models, from 2 to 6. Default 4. */
  lags?: number;
}

export interface SeparabilityTest extends TestResult {
  /** The score test, which holds its level under heavy tails and has far more power. Prefer it. */
  score: TestResult;
  /** Vuong's statistic: the summed gain in log-likelihood over its standard error. The models are nested, so it is not standard normal. */
  vuong: number | null;
  /** Allows for the residuals' kurtosis, which inflates a Gaussian likelihood ratio. It seldom rejects, even when it should. */
  robustPValue: number | null;
}

const separabilityOptions = record<{ model?: SmoothTransitionModel; exogenous: unknown; lags: number }>({
  model: optional(smoothTransitionOptions),
  exogenous: anything,
  lags: optional(integer(2, 6), 4),
});

/** The constant and each lag of y^2, split by regime on as many days as `depth` gives for that lag. */
function archDesign(squares: Vector, weights: Vector, lags: number, depth: (lag: number) => number): Matrix {
  const n = squares.length;
  const blocks = tabulate(lags + 1, (lag) => {
    let block = new Matrix(n - lags, 1);
    if (lag === 0) block.column(0).fill(1);
    else block.column(0).copy(squares.slice(lags - lag, n - lag));
    for (let day = 0; day < depth(lag); day++)
      block = splitByRegime(block, weights.slice(lags - day, n - day), new Matrix(block.rows, 2 * block.columns));
    return tabulate(block.columns, (j) => block.column(j));
  }).flat();
  const design = new Matrix(n - lags, blocks.length);
  blocks.forEach((column, j) => design.column(j).copy(column));
  return design;
}

/** Fits h = X b with b non-negative. Gives b and each day's -2 log-likelihood, or null short of the optimum. */
function fitArch(
  design: Matrix,
  squares: Vector,
  start: number[],
): { b: number[]; terms: Vector; ratios: Vector } | null {
  const evaluate = (point: Point, exact: boolean): void =>
    scope(() => {
      const h = vector.combine(design, point.x);
      const ratio = vector.quotient(squares, h);
      const slope = vector.quotient(vector.affine(ratio, -1, 1), h);
      point.value = vector.meanLogarithm(h) + vector.mean(ratio);
      point.gradient = point.x.map((_, j) => vector.meanProduct(slope, design.column(j)));
      point.curvature = vector.crossMoments(
        design,
        design,
        vector.quotient(vector.affine(ratio, exact ? 2 : 0, exact ? -1 : 1), vector.product(h, h)),
      );
    });
  const lower = start.map((_, j) => (j < 2 ? 1e-8 : 0));
  const { x, converged } = new Newton({ lower, upper: filled(start.length, Infinity), evaluate }).minimise(start, 500);
  const h = vector.combine(design, x);
  const ratios = vector.quotient(squares, h);
  return converged ? { b: x, terms: vector.addScaled(vector.logarithm(h), ratios, 1), ratios } : null;
}

/** Hubner and Čížek's likelihood ratio, on a first stage's paths. */
function likelihoodRatio(
  { sigma, residuals, regimeWeights }: Record<'sigma' | 'residuals' | 'regimeWeights', Float64Array>,
  lags: number,
): Omit<SeparabilityTest, 'score'> {
  const first = sigma.findIndex((value) => !Number.isNaN(value));
  return scope(() => {
    const squares = vector.power(
      vector.product(Vector.from(sigma.subarray(first)), Vector.from(residuals.subarray(first))),
      2,
    );
    vector.affine(squares, 1 / vector.mean(squares), 0, squares);
    const weights = Vector.from(regimeWeights.subarray(first));
    const target = squares.slice(lags);
    const restricted = fitArch(
      archDesign(squares, weights, lags, () => 1),
      target,
      [0.5, 0.5, ...filled(2 * lags, 0.1)],
    );
    // The larger model starts at the smaller one's optimum: today's weight is its first split.
    const nested = (b: number[]): number[] =>
      tabulate(lags + 1, (lag) => tabulate(pow(2, Math.max(1, lag)), (j) => b[2 * lag + (j % 2)])).flat();
    const general =
      restricted &&
      fitArch(
        archDesign(squares, weights, lags, (lag) => Math.max(1, lag)),
        target,
        nested(restricted.b),
      );
    if (!restricted || !general)
      return {
        ...undefinedTest(SEPARABLE, 'One of its two ARCH fits did not converge.'),
        vuong: null,
        robustPValue: null,
      };
    const gains = vector.addScaled(restricted.terms, general.terms, -1);
    const spread = standardDeviation(gains);
    const n = gains.length;
    const [ratio, df] = [n * vector.mean(gains), general.b.length - restricted.b.length];
    return {
      ...chiSquareTest(SEPARABLE, ratio, df),
      vuong: spread > 0 ? (Math.sqrt(n) * vector.mean(gains)) / spread : null,
      robustPValue: chiSquareTest(SEPARABLE, (2 * ratio) / standardDeviation(restricted.ratios) ** 2, df).pValue,
    };
  });
}

/**
 * Tests whether each regime's volatility feeds on its own past alone. If not, use `recursion: 'nonSeparable'`. It takes
 * returns or a fit, as `transitionTest` does.
 *
 * The null model of `score` is the separable `smoothTransitionGarch` with t innovations, and the test has 2 degrees of
 * freedom for each lag of sigma. The other fields are the paper's likelihood ratio of two Gaussian ARCH models with
 * non-negative coefficients. With the default `lags` it has 22 degrees of freedom.
 */
export function separabilityTest(source: AnyFit | Returns, options: SeparabilityOptions = {}): SeparabilityTest {
  const { model = smoothTransitionOptions.read({ kind: 'smoothTransition' }, 'model'), lags } =
    separabilityOptions.read(options, 'options');
  const { exogenous } = options;
  const twoStages: SmoothTransitionModel = { ...model, sieve: 'separable', bandwidth: undefined, recursion: undefined };
  const fit = isFit(source)
    ? coreFit(source as TransitionFit)
    : fitWith(
        transitionEngine,
        twoStages,
        returnsIn(source),
        optionsWith(source, { inference: false, exogenous }, usesExogenous(transitionEngine, twoStages)),
      );
  const { volatility, offset } = fit;
  if (!volatility?.regimeWeights || offset !== 0) {
    throw new QuantailError(
      'UNSUPPORTED',
      'separabilityTest needs returns, or a smoothTransition fit with two regimes and the separable sieve, before any update.',
    );
  }
  return {
    ...likelihoodRatio({ ...volatility, regimeWeights: volatility.regimeWeights }, lags),
    score: separabilityScoreOf(fit, exogenous),
  };
}
