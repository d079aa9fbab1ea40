// Two score tests of the form of a volatility. Each regresses u_t = |y_t| / sigma_t on a constant and the null's
// derivatives of log sigma_t, and then adds the alternative's. The fall in the residual sum of squares over var(u)
// is chi-square whatever the innovations' law.

import type { Problem } from '../../contract/engine.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { Lagged, recurse } from '../../kernel/recursion.js';
import { transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import { chiSquareTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { explainedSquares, submatrix, tabulate } from '../../numeric/linear.js';
import { standardDeviation } from '../../numeric/statistics.js';
import { MeanModel } from '../arma.js';
import { criterionOf } from '../likelihood/criteria.js';
import { LikelihoodEstimator } from '../likelihood/estimator.js';
import { PowerQmle, SYMMETRIC } from '../power/qmle.js';
import { RegimeFamily } from './family.js';
import { type Variable, variablePath } from './transition.js';

export const SEPARABLE = "Each regime's volatility feeds on its own past alone.";
export const ONE_REGIME = 'The volatility has one regime.';

/** Days in which the recursions forget their start. */
const RUN_IN = 20;

/** `kept` and `added` are derivatives of sigma itself. Columns that depend on earlier ones do not count. */
function scoreTest(nullHypothesis: string, y: Vector, sigma: Vector, kept: Vector[], added: Vector[]): TestResult {
  const scale = sigma.slice(RUN_IN);
  const u = vector.quotient(vector.power(y.slice(RUN_IN), 1), scale);
  const design = new Matrix(u.length, 1 + kept.length + added.length);
  if (design.rows < 2 * design.columns) return undefinedTest(nullHypothesis, 'There are too few returns.');
  [sigma, ...kept, ...added].forEach((column, j) => vector.quotient(column.slice(RUN_IN), scale, design.column(j)));
  const gram = vector.crossMoments(design, design);
  const moments = tabulate(design.columns, (j) => vector.meanProduct(design.column(j), u));
  const own = tabulate(1 + kept.length, (j) => j);
  const [restricted, general] = [explainedSquares(submatrix(gram, own), moments), explainedSquares(gram, moments)];
  const df = general.rank - restricted.rank;
  if (df < 1) return undefinedTest(nullHypothesis, 'On these returns the alternative adds nothing to the null.');
  return chiSquareTest(
    nullHypothesis,
    (u.length * (general.squares - restricted.squares)) / standardDeviation(u) ** 2,
    df,
  );
}

/** The null is the separable form with t innovations. The alternative moves each regime's past towards the mixed sigma. */
export function separabilityScore(problem: Problem, variable: Variable, p: number, q: number): TestResult {
  const family = new RegimeFamily({ p, q, regimes: 2, transition: 'logistic' }, variable, problem);
  const estimator = new LikelihoodEstimator(
    { mean: new MeanModel(null), family, criterion: criterionOf('t') },
    problem,
  );
  estimator.estimate(0, problem.returns.length);
  const { returns } = estimator;
  const { path, weights, regimes, gradient } = family.trace(estimator.minimum.x.slice(0, family.lower.length), returns);
  const added = [weights, vector.affine(weights, -1, 1)].flatMap((share, r) => {
    const pull = new Lagged(returns.length, p).startFrom(0);
    vector.addScaled(path.values, path.pasts[r].values, -1, pull.values);
    const betas = regimes[r].slice(1, 1 + p);
    return tabulate(p, (i) => vector.product(recurse(new Vector(returns.length).copy(pull.lag(i + 1)), betas), share));
  });
  const columns = gradient();
  const kept = tabulate(columns.columns, (j) => columns.column(j));
  return scoreTest(SEPARABLE, returns, path.values, kept, added);
}

/**
 * The null is absolute-value GARCH(1,1). It does not identify a transition, so the alternative has a fixed one:
 * logistic, about the variable's median, over a quarter of its interquartile range.
 */
export function transitionScore(problem: Problem, variable: Variable): TestResult {
  const n = problem.returns.length;
  const qmle = new PowerQmle({ delta: 1, r: 1, slots: SYMMETRIC, start: 'backcast' }, problem);
  qmle.estimate(0, n);
  const { returns } = qmle;
  const x = variablePath(variable, returns, problem.exogenous);
  const [lower, location, upper] = [0.25, 0.5, 0.75].map((share) => vector.empiricalTail(x, share).quantile);
  if (!(upper > lower)) return undefinedTest(ONE_REGIME, 'The transition variable is the same on most days.');
  const tilt = vector.affine(transitionWeights(x, 'logistic', { location, scale: (upper - lower) / 4 }), 1, -0.5);
  const sigma = qmle.recursion.fitted;
  const kept = [new Vector(n).fill(1), sigma, vector.power(returns, 1)].map((source) => {
    const lagged = new Lagged(n, 1).startFrom(source.get(0));
    lagged.values.copy(source);
    return recurse(lagged.lag(1), [qmle.x[SYMMETRIC[3]]]);
  });
  const added = kept.map((column) => vector.product(column, tilt));
  return scoreTest(ONE_REGIME, returns, sigma, kept, added);
}
