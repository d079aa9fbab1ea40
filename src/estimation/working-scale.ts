import { Vector } from '../kernel/memory.js';
import { affine } from '../kernel/vector.js';
import type { Problem } from '../contract/engine.js';

/** The whole series in the kernel, on the working scale. */
export function workingReturns({ returns, scale }: Problem): Vector {
  const resident = Vector.from(returns);
  return affine(resident, 1 / scale, 0, resident);
}
