// The dynamic quantile test's regression of hit - rate on a constant, the quantile and four lags of
// the hits. Hits are few, so the moments are sums over them alone.

import { explainedSquares, filled, zeroMatrix } from '../numeric/linear.js';
import { mean } from '../numeric/statistics.js';
import type { Hits } from './hits.js';

const LAGS = 4;

/** Prepares the regression for one path of quantiles. It gives null on too few days. */
export function hitRegression(quantiles: Float64Array): (hits: Hits) => { statistic: number; rank: number } | null {
  const rows = quantiles.length - LAGS;
  if (rows <= LAGS + 2) return () => null;
  // Centred and scaled, which changes no fitted value. A constant quantile becomes exactly 0.
  const origin = quantiles[LAGS];
  const centre = mean(quantiles.subarray(LAGS).map((quantile) => quantile - origin));
  let size = 0;
  for (let t = LAGS; t < quantiles.length; t++) size = Math.max(size, Math.abs(quantiles[t] - origin));
  const factor = size > 1e-12 * Math.abs(origin) ? 1 / size : 0;
  const regressor = quantiles.map((quantile) => (quantile - origin - centre) * factor);
  let squares = 0;
  for (let t = LAGS; t < quantiles.length; t++) squares += regressor[t] ** 2;

  return ({ days, n, rate }) => {
    // Columns: the constant, the quantile, then lags 1 to 4 of the hit indicator.
    const gram = zeroMatrix(LAGS + 2);
    const moments = filled(LAGS + 2);
    gram[0][0] = rows;
    gram[1][1] = squares;
    for (let i = 0; i < days.length; i++) {
      for (let lag = 0; lag <= LAGS; lag++) {
        const t = days[i] + lag;
        if (t < LAGS || t >= n) continue;
        const row = lag === 0 ? moments : gram[lag + 1];
        row[0] += 1;
        row[1] += regressor[t];
        for (let k = lag === 0 ? i - 1 : i; k >= 0 && t - days[k] <= LAGS; k--) row[t - days[k] + 1] += 1;
      }
    }
    for (let j = 2; j < LAGS + 2; j++) {
      gram[0][j] = gram[j][0];
      gram[1][j] = gram[j][1];
      for (let k = 2; k < j; k++) gram[j][k] = gram[k][j];
    }
    const { squares: explained, rank } = explainedSquares(
      gram,
      moments.map((moment, j) => moment - rate * gram[0][j]),
    );
    return { statistic: explained / (rate * (1 - rate)), rank };
  };
}
