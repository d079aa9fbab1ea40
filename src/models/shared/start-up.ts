const BACKCAST_LENGTH = 75;
const BACKCAST_DECAY = 0.94;

/** The weights of a backcast over `count` values, which sum to 1. */
export function backcastWeights(count: number): number[] {
  const length = Math.min(BACKCAST_LENGTH, count);
  const weights = [(1 - BACKCAST_DECAY) / (1 - BACKCAST_DECAY ** length)];
  while (weights.length < length) weights.push(weights[weights.length - 1] * BACKCAST_DECAY);
  return weights;
}

const FULL_WEIGHTS = backcastWeights(BACKCAST_LENGTH);

/**
 * A mean of |x| over the first 75 values that favours the earliest. Where those are all zero it is
 * taken from the first that is not.
 */
export function backcast(x: { length: number; get(index: number): number }, from = 0): number {
  const weights = x.length - from >= BACKCAST_LENGTH ? FULL_WEIGHTS : backcastWeights(x.length - from);
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * Math.abs(x.get(from + i));
  if (sum > 0) return sum;
  let first = from;
  while (first < x.length && x.get(first) === 0) first++;
  return first > from && first < x.length ? backcast(x, first) : 0;
}
