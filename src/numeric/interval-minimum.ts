const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** Rounding hides any difference in a function this close to its minimum. */
const RESOLUTION = 1e-7;
const MOST_STEPS = 200;

interface Sample {
  x: number;
  value: number;
}

/** The minimum of a function with one dip on an interval, by Brent's mix of parabolas and golden sections. */
export function minimiseOnInterval(f: (x: number) => number, from: number, to: number): number {
  const at = (x: number): Sample => ({ x, value: f(x) });
  let best = at(from + GOLDEN * (to - from));
  let [second, third] = [best, best];
  let [move, earlierMove] = [0, 0];
  for (let step = 0; step < MOST_STEPS && Math.max(best.x - from, to - best.x) > 2 * RESOLUTION; step++) {
    const [near, far] = [second.x - best.x, third.x - best.x];
    const [a, b] = [near * (third.value - best.value), far * (second.value - best.value)];
    const vertex = (near * a - far * b) / (2 * (a - b));
    const wider = best.x - from < to - best.x ? to - best.x : from - best.x;
    // A parabola is trusted while its steps keep shrinking.
    const trusted = Math.abs(vertex) < Math.abs(earlierMove) / 2 && best.x + vertex > from && best.x + vertex < to;
    [earlierMove, move] = trusted ? [move, vertex] : [wider, GOLDEN * wider];
    if (Math.abs(move) < RESOLUTION) move = Math.sign(wider) * RESOLUTION;

    const next = at(best.x + move);
    const lower = next.value < best.value;
    const edge = lower ? best.x : next.x;
    if (move > 0 === lower) from = edge;
    else to = edge;
    if (lower) [third, second, best] = [second, best, next];
    else if (next.value <= second.value || second === best) [third, second] = [second, next];
    else if (next.value <= third.value || third === best || third === second) third = next;
  }
  return best.x;
}
