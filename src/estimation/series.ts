import { QuantailError, show } from '../errors.js';
import { scope, Vector } from '../kernel/memory.js';
import { mean } from '../kernel/vector.js';

export const MAX_OBSERVATIONS = 5_000_000;

/** A caller's series, refused if any value is not a finite number. A Float64Array is not copied. */
export function readSeries(values: unknown, name: string): Float64Array {
  const series = values as ArrayLike<unknown> | null | undefined;
  if (typeof series !== 'object' || series === null || !Number.isSafeInteger(series.length) || series.length < 0) {
    throw new QuantailError('INVALID_VALUE', `${name} must be an array of numbers; got ${show(values)}.`);
  }
  const { length } = series;
  if (length > MAX_OBSERVATIONS) {
    throw new QuantailError('LIMIT_EXCEEDED', `${name} has ${length} values, above the limit of ${MAX_OBSERVATIONS}.`);
  }
  // The mean is finite only if every value is.
  if (series instanceof Float64Array && Number.isFinite(scope(() => mean(Vector.from(series))))) return series;
  const copy = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const value = series[i];
    if (typeof value !== 'number' || value - value !== 0) {
      throw new QuantailError(
        'INVALID_VALUE',
        `${name} has ${show(value)} at index ${i}. Every value must be a finite number; remove or fill it.`,
      );
    }
    copy[i] = value;
  }
  return copy;
}
