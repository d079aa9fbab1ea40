import { kernel, scope, Vector } from './memory.js';

/** `watch` has the fields of assembly/shock.ts in order. Gives them after the returns. */
export function moveWatch(watch: readonly number[], returns: Float64Array, first: number, span: number): number[] {
  return scope(() => {
    const own = Vector.from(watch);
    kernel.watchShocks(own.pointer, Vector.from(returns).pointer, returns.length, first, span);
    return own.toArray();
  });
}
