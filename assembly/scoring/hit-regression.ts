// The dynamic quantile test's regression of hit - rate on a constant, the quantile and four lags of the hits. Hits are
// few, so the moments are sums over them alone. The statistic is the explained sum of squares over rate (1 - rate).

import { at, get, set } from '../lanes';

const LAGS: i32 = 4;
const COLUMNS: i32 = LAGS + 2;
/** A pivot this small beside its diagonal entry means that a column depends on earlier ones. */
const SINGULAR = 1e-12;
/** The lower triangle of the columns' products by rows, and then a row of their products with the hits. */
const GRAM = memory.data(8 * COLUMNS * (COLUMNS + 1), 8);

function bump(row: i32, column: i32, value: f64): void {
  set(GRAM, row * COLUMNS + column, get(GRAM, row * COLUMNS + column) + value);
}

/**
 * Centres and scales n quantiles in place, which changes no fitted value. A constant quantile becomes exactly 0. Gives
 * the sum of the squares, or NaN on too few days.
 */
export function standardise(quantiles: usize, n: i32): f64 {
  if (n - LAGS <= COLUMNS) return NaN;
  const origin = get(quantiles, LAGS);
  let centre = 0.0;
  let size = 0.0;
  for (let t = LAGS; t < n; t++) {
    centre += get(quantiles, t) - origin;
    size = max(size, abs(get(quantiles, t) - origin));
  }
  centre /= n - LAGS;
  const factor = size > 1e-12 * abs(origin) ? 1 / size : 0;
  let squares = 0.0;
  for (let t = LAGS; t < n; t++) {
    const value = (get(quantiles, t) - origin - centre) * factor;
    set(quantiles, t, value);
    squares += value * value;
  }
  return squares;
}

function sumMoments(days: usize, count: i32, n: i32, regressor: usize): void {
  for (let i = 0; i < count; i++) {
    const day = <i32>get(days, i);
    for (let lag = max(0, LAGS - day); lag <= min(LAGS, n - 1 - day); lag++) {
      const row = lag == 0 ? COLUMNS : lag + 1;
      bump(row, 0, 1);
      bump(row, 1, get(regressor, day + lag));
      if (lag > 0) bump(row, row, 1);
      for (let k = i - 1; k >= 0; k--) {
        const earlier = day + lag - <i32>get(days, k);
        if (earlier > LAGS) break;
        if (lag == 0) bump(row, earlier + 1, 1);
        else bump(earlier + 1, row, 1);
      }
    }
  }
}

/** `regressor` and `squares` are from `standardise`. out: the statistic, and the number of independent columns. */
export function regressHits(
  days: usize,
  count: i32,
  n: i32,
  rate: f64,
  regressor: usize,
  squares: f64,
  out: usize,
): void {
  set(out, 0, NaN);
  if (isNaN(squares)) return;
  for (let i = 0; i < COLUMNS * (COLUMNS + 1); i++) set(GRAM, i, 0);
  bump(0, 0, n - LAGS);
  bump(1, 1, squares);
  sumMoments(days, count, n, regressor);
  for (let j = 0; j < COLUMNS; j++) bump(COLUMNS, j, -rate * get(GRAM, j * COLUMNS));

  // A Cholesky factor, column by column, with zeros for a column that is left out.
  let explained = 0.0;
  let rank = 0;
  for (let j = 0; j < COLUMNS; j++) {
    const own = at(GRAM, j * COLUMNS);
    let inverse = 0.0;
    for (let i = j; i <= COLUMNS; i++) {
      const row = at(GRAM, i * COLUMNS);
      let rest = get(row, j);
      for (let k = 0; k < j; k++) rest -= get(row, k) * get(own, k);
      if (i == j && rest > SINGULAR * get(row, j)) inverse = 1 / sqrt(rest);
      set(row, j, rest * inverse);
    }
    const part = get(GRAM, COLUMNS * COLUMNS + j);
    explained += part * part;
    rank += <i32>(inverse > 0);
  }
  set(out, 0, explained / (rate * (1 - rate)));
  set(out, 1, rank);
}
