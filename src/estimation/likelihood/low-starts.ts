// A descent from a low beta mostly climbs, slowly, to the minimum that is already known. On a long series a few rough
// steps with beta kept low show whether it could do anything else.

import { type KernelObjective, type Minimum, Newton } from '../../numeric/newton.js';
import { HOPELESS, LONG_SERIES } from '../power/profile.js';

/** A start's beta is low below the first of these, and the known one is high above the second. */
const [LOW, HIGH] = [0.75, 0.92];
/** The rough steps may take beta over this share of its distance from 1. */
const REACH = 0.55;
/** In log-likelihood: how rough they are, and the rise from which a beta that ends at its limit is still on its way up. */
const [ROUGHNESS, CLEAR] = [10, 10];
const MOST_STEPS = 5;

/** Those of the starts that may lead to another minimum than the `known` one, on n days. Beta is the parameter at `place`. */
export function promisingStarts(
  objective: KernelObjective,
  starts: number[][],
  known: Minimum,
  place: number,
  n: number,
): number[][] {
  if (n < LONG_SERIES || !(known.x[place] > HIGH)) return starts;
  return starts.filter((start) => {
    if (start[place] > LOW) return true;
    const limit = start[place] + REACH * (1 - start[place]);
    const newton = new Newton({ ...objective, upper: objective.upper.with(place, limit) }, (2 * ROUGHNESS) / n);
    const { x, value, converged } = newton.minimise(start, MOST_STEPS);
    return !(converged && n * (value - known.value) > ROUGHNESS + (x[place] === limit ? CLEAR : HOPELESS));
  });
}
