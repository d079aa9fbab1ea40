import { isRecord } from '../schema.js';

/** A result as JSON, with its series as arrays. */
export function toJson(result: unknown): string {
  return JSON.stringify(result, (_, value: unknown) => (value instanceof Float64Array ? Array.from(value) : value));
}

/** JSON that `fromExactJson` gives back exactly: a series is { "series": [...] }, and a negative zero keeps its sign. */
export function toExactJson(value: unknown): string {
  if (value instanceof Float64Array) return `{"series":${toExactJson(Array.from(value))}}`;
  if (Array.isArray(value)) return `[${value.map(toExactJson).join()}]`;
  if (!isRecord(value)) return Object.is(value, -0) ? '-0' : JSON.stringify(value);
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{${entries.map(([name, entry]) => `${JSON.stringify(name)}:${toExactJson(entry)}`).join()}}`;
}

export function fromExactJson(text: string): unknown {
  return JSON.parse(text, (_, value: unknown) =>
    isRecord(value) && Array.isArray(value.series)
      ? Float64Array.from(value.series, (entry) => (typeof entry === 'number' ? entry : NaN))
      : value,
  );
}
