// The series of a large reply travel apart from it, as bytes. As JSON they could outgrow a string and a Redis value.

import { isRecord } from '../schema.js';
import type { Reply } from './job.js';

/** A reply with more numbers than this in its series is large. Also the numbers in one part: 1 MiB. */
export const PART = 2 ** 17;

/** A copy, with each value that `swap` has a replacement for replaced, in the order of the JSON text. */
function replaced(value: unknown, swap: (value: unknown) => unknown): unknown {
  const replacement = swap(value);
  if (replacement !== undefined) return replacement;
  if (Array.isArray(value)) return value.map((entry) => replaced(entry, swap));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, replaced(entry, swap)]));
}

/** A large reply with `{ series: length }` for each series, and their numbers end to end. Nothing for a small one. */
export function detachSeries(reply: Reply): { outline: Reply; numbers: Float64Array<ArrayBuffer> } | undefined {
  const found: [Float64Array, number][] = [];
  let count = 0;
  const outline = replaced(reply, (value) => {
    if (!(value instanceof Float64Array)) return undefined;
    found.push([value, count]);
    count += value.length;
    return { series: value.length };
  }) as Reply;
  if (count <= PART) return undefined;
  const numbers = new Float64Array(count);
  for (const [series, offset] of found) numbers.set(series, offset);
  return { outline, numbers };
}

export function attachSeries(outline: Reply, numbers: Float64Array): Reply {
  let offset = 0;
  return replaced(outline, (value) =>
    isRecord(value) && typeof value.series === 'number' ? numbers.slice(offset, (offset += value.series)) : undefined,
  ) as Reply;
}
