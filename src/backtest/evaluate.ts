import { QuantailError, type Warning } from '../errors.js';
import { sideOf } from '../models/engine.js';
import { level, readSeries } from '../models/input.js';
import { coverageTests, type CoverageTests } from './coverage.js';

/** How well a series of quantile forecasts held. */
export interface Evaluation extends CoverageTests {
  n: number;
  /** Days with the return below the quantile, or above it for tau over 0.5. */
  hits: number;
  hitRate: number;
  /** n times the nominal rate. */
  expectedHits: number;
  /** The mean check loss. */
  loss: number;
  warnings: Warning[];
}

export function checkLoss(value: number, quantile: number, tau: number): number {
  return (value - quantile) * (value < quantile ? tau - 1 : tau);
}

/** `evaluate` on series that are already checked. */
export function evaluateChecked(returns: Float64Array, quantiles: Float64Array, tau: number): Evaluation {
  const n = returns.length;
  const side = sideOf(tau);
  const rate = Math.min(tau, 1 - tau);
  const days: number[] = [];
  let loss = 0;
  let wrongSide = 0;
  for (let t = 0; t < n; t++) {
    if (side * (returns[t] - quantiles[t]) > 0) days.push(t);
    if (side * quantiles[t] < 0) wrongSide++;
    loss += checkLoss(returns[t], quantiles[t], tau);
  }
  const warnings: Warning[] = [];
  if (rate <= 0.25 && wrongSide > 0.9 * n && days.length > 0.5 * n) {
    warnings.push({
      code: 'SIGN_FLIPPED',
      message: `The sign of the quantiles looks flipped. A quantile is a return, so at tau ${tau} it is normally ${side < 0 ? 'negative' : 'positive'}; negate VaR figures.`,
    });
  }
  const hits = days.length;
  return {
    n,
    hits,
    hitRate: hits / n,
    expectedHits: n * rate,
    loss: loss / n,
    ...coverageTests({ days, n, rate }, quantiles),
    warnings,
  };
}

/** Scores quantile forecasts from any source: `quantiles[t]` is the forecast for `returns[t]`. */
export function evaluate(returns: ArrayLike<number>, quantiles: ArrayLike<number>, tau: number): Evaluation {
  level.read(tau, 'tau');
  const series = readSeries(returns, 'returns');
  const forecasts = readSeries(quantiles, 'quantiles');
  if (series.length === 0) throw new QuantailError('TOO_SHORT', 'returns is empty; there is nothing to evaluate.');
  if (forecasts.length !== series.length) {
    throw new QuantailError(
      'INVALID_VALUE',
      `There are ${series.length} returns and ${forecasts.length} quantiles; the lengths must match. For a backtest, pass returns.slice(start).`,
    );
  }
  return evaluateChecked(series, forecasts, tau);
}
