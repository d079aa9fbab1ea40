import { Vector } from '../../kernel/memory.js';
import { affine } from '../../kernel/vector.js';
import type { Problem } from '../engine.js';

interface Indexed {
  length: number;
  get(index: number): number;
}

const LENGTH = 75;
const DECAY = 0.94;

/** 0, unless the first 75 values are all zero: then the first that is not. */
function origin(x: Indexed): number {
  let first = 0;
  while (first < x.length && x.get(first) === 0) first++;
  return first >= LENGTH && first < x.length ? first : 0;
}

function weightedMean(x: Indexed, from: number, absolute: boolean): number {
  let [total, weights] = [0, 0];
  for (let t = from, weight = 1; t < Math.min(x.length, from + LENGTH); t++, weight *= DECAY) {
    total += weight * (absolute ? Math.abs(x.get(t)) : x.get(t));
    weights += weight;
  }
  return total / weights;
}

/** A mean of |x| over its first 75 values that favours the earliest. */
export function backcast(x: Indexed): number {
  return weightedMean(x, origin(x), true);
}

/** The same weights as a linear map, so that it serves powers of the errors and their derivatives alike. */
export function linearBackcast(errors: Vector): (x: Vector) => number {
  const from = origin(errors);
  return (x) => weightedMean(x, from, false);
}

/** The whole series in the kernel, on the working scale. */
export function workingReturns({ returns, scale }: Problem): Vector {
  const resident = Vector.from(returns);
  return affine(resident, 1 / scale, 0, resident);
}
