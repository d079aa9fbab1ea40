import { kernel, scope, Vector } from './memory.js';

/** Of the `count` values furthest out on a side; see assembly/pareto.ts. Null if nothing lies beyond the next value. */
export function fitPareto(
  x: Vector,
  count: number,
  side: 1 | -1,
  shapes: readonly [least: number, most: number],
): { threshold: number; shape: number; scale: number } | null {
  return scope(() => {
    const out = new Vector(3);
    const work = new Vector(2 * x.length);
    if (!kernel.fitPareto(x.pointer, x.length, count, side, shapes[0], shapes[1], work.pointer, out.pointer))
      return null;
    return { threshold: out.get(0), shape: out.get(1), scale: out.get(2) };
  });
}
