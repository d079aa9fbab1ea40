/** A result as JSON, with its series as arrays. */
export function toJson(result: unknown): string {
  return JSON.stringify(result, (_, value: unknown) => (value instanceof Float64Array ? Array.from(value) : value));
}
