// Lends a random generator to the kernel; see assembly/random.ts.

import { kernel, scope, Vector } from './memory.js';

export interface Lendable {
  /** Four words of 32 bits. */
  readonly state: Int32Array;
}

/** Runs `work` in a scope, with the address of the generator's state. The generator then goes on from where it was left. */
export function withState<T>({ state }: Lendable, work: (pointer: number) => T): T {
  return scope(() => {
    const lent = new Vector(2);
    lent.words().set(state);
    const result = work(lent.pointer);
    state.set(lent.words());
    return result;
  });
}

/** Fills `out` with draws from `values`, with replacement. */
export function resample(random: Lendable, values: Vector, out: Vector): void {
  withState(random, (state) => kernel.resample(state, values.pointer, values.length, out.length, out.pointer));
}
