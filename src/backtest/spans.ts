// Forecasts over several days. Those of neighbouring days share most of their returns, so their hits come in runs even
// if the model is right, and only spans that do not overlap are tested.

/** The days of a backtest's forecasts. */
export interface Spacing {
  start: number;
  horizon?: number;
  step?: number;
}

/** The return summed over each whole span. */
export function sumsOf(returns: Float64Array, { start, horizon = 1, step = 1 }: Spacing): Float64Array {
  if (horizon === 1) return returns.subarray(start);
  return Float64Array.from({ length: Math.floor((returns.length - start - horizon) / step) + 1 }, (_, i) =>
    returns.subarray(start + i * step, start + i * step + horizon).reduce((total, value) => total + value),
  );
}

/** Of values for each forecast, those of the spans that follow each other from the day `from` on. */
export function apart(values: Float64Array, { start, horizon = 1, step = 1 }: Spacing, from = start): Float64Array {
  const later = values.subarray((from - start) / step);
  return horizon === step ? later : later.filter((_, i) => i % horizon === 0);
}
