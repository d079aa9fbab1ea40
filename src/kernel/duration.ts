import { kernel, scope, Vector } from './memory.js';

/** See assembly/duration.ts. */
export function weibullRatio(waits: readonly number[], complete: number): number {
  return scope(() => kernel.durationRatio(Vector.from(waits).pointer, waits.length, complete));
}
