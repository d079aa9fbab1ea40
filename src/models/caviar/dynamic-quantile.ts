import { Matrix, Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { chiSquareTest, type TestResult, undefinedTest } from '../../numeric/hypothesis.js';
import { explainedSquares, multiply, type Rows, tabulate } from '../../numeric/linear.js';
import { sideOf } from '../../contract/engine.js';

const LAGS = 4;
/** A residual below this, on the working scale, is a point that the fit interpolates. */
const INTERPOLATED = 1e-7;

/**
 * The in-sample dynamic quantile test of Engle and Manganelli's Theorem 4. Its instruments X, four lags
 * of the hits, lose what the estimation has already fitted: M = X - g H^-1 mean(f g X').
 */
export function inSampleDynamicQuantile(
  residuals: Vector,
  tau: number,
  gradient: Matrix,
  densities: Vector,
  inverseBread: Rows | null,
): TestResult {
  const nullHypothesis = 'In the sample, the last four hits do not predict a hit.';
  if (!inverseBread) return undefinedTest(nullHypothesis, 'The fit has no standard errors.');
  const n = residuals.length;
  const rate = Math.min(tau, 1 - tau);
  const hits = new Vector(n);
  for (let t = 0; t < n; t++) hits.set(t, Number(sideOf(tau) * residuals.get(t) > INTERPOLATED) - rate);

  const instruments = new Matrix(n - LAGS, LAGS);
  for (let j = 0; j < LAGS; j++) instruments.column(j).copy(hits.slice(j, n - LAGS + j));
  const moments = tabulate(LAGS, (j) => vector.meanProduct(instruments.column(j), hits.slice(LAGS)));
  const later = gradient.slice(LAGS);
  multiply(vector.crossMoments(instruments, later, densities.slice(LAGS)), inverseBread).forEach((row, j) =>
    vector.addScaled(instruments.column(j), vector.combine(later, row), -1, instruments.column(j)),
  );
  const { squares, rank } = explainedSquares(vector.crossMoments(instruments, instruments), moments);
  return chiSquareTest(nullHypothesis, rank > 0 ? ((n - LAGS) * squares) / (rate * (1 - rate)) : NaN, rank);
}
