// The constants of a standardised t or skewed t, as jets in its shapes 1 / nu and skew. Minus its log density is
//
//   POWER log(1 + w^2) + CONSTANT,   w = exp(b) x,   x = z + SHIFT,   b = ABOVE if x >= 0, and otherwise BELOW

import { logLanes } from '../elementary';
import { both, first, get } from '../lanes';
import { addJet, copyJet, expJet, FIXED, invertJet, logJet, mapJet, multiplyJet, setJet } from './jets';

const JETS = memory.data(10 * 7 * 8, 8);
export const POWER = JETS;
export const CONSTANT = JETS + 56;
export const SHIFT = JETS + 2 * 56;
export const ABOVE = JETS + 3 * 56;
export const BELOW = JETS + 4 * 56;
/** The logarithm of the symmetric density at 0. */
const PEAK = JETS + 5 * 56;
const NU = JETS + 6 * 56;
const SKEW = JETS + 7 * 56;
const ONE = JETS + 8 * 56;
const OTHER = JETS + 9 * 56;

/** The second derivative of the symmetric log density at 0 by nu, as the last `prepareStudent` left it. */
export const PEAK_BEND = memory.data(8, 8);

// log gamma(x + 1/2) - log gamma(x) = log(x) / 2 + sum_i SERIES_i / x^(2i + 1), to rounding from LARGE on.
const SERIES = memory.data<f64>([-1.0 / 8, 1.0 / 192, -1.0 / 640, 17.0 / 14336, -31.0 / 18432, 691.0 / 180224]);
const LARGE = 16.0;

/** Replaces nu by the logarithm of the unit-variance t density at 0. */
function peakOf(jet: usize): usize {
  const nu = get(jet, 0);
  let x = nu / 2;
  let ratio = 1.0;
  let slope = 0.0;
  let bend = 0.0;
  for (; x < LARGE; x += 1) {
    ratio *= x / (x + 0.5);
    slope += 1 / x - 1 / (x + 0.5);
    bend += 1 / ((x + 0.5) * (x + 0.5)) - 1 / (x * x);
  }
  let value = 0.5 * first(logLanes(both((ratio * ratio * x) / (Math.PI * (nu - 2)))));
  slope += 0.5 / x;
  bend -= 0.5 / (x * x);
  for (let i = 0, power = 1 / x; i < 6; i++, power /= x * x) {
    const term = get(SERIES, i) * power;
    value += term;
    slope -= ((2 * i + 1) * term) / x;
    bend += ((2 * i + 1) * (2 * i + 2) * term) / (x * x);
  }
  store<f64>(PEAK_BEND, bend / 4 + 0.5 / ((nu - 2) * (nu - 2)));
  return mapJet(jet, 2, value, slope / 2 - 0.5 / (nu - 2), load<f64>(PEAK_BEND));
}

/** `shapes` holds 1 / nu, and the skew if there is one. */
export function prepareStudent(shapes: usize, isSkewed: bool): void {
  invertJet(setJet(NU, 2, get(shapes, 0), 0), 2);
  setJet(SKEW, 2, isSkewed ? get(shapes, 1) : 1, isSkewed ? 1 : FIXED);
  copyJet(POWER, 2, NU, 0.5, 0.5);
  peakOf(copyJet(PEAK, 2, NU));

  // Before it is standardised, its mean is 2 exp(peak) (nu - 2) / (nu - 1) times skew - 1 / skew.
  const mean = expJet(copyJet(SHIFT, 2, PEAK, 1, Math.LN2), 2);
  multiplyJet(mean, 2, copyJet(ONE, 2, invertJet(copyJet(OTHER, 2, NU, 1, -1), 2), -1, 1));
  const inverse = invertJet(copyJet(OTHER, 2, SKEW), 2);
  const gap = addJet(copyJet(ONE, 2, SKEW), 2, inverse, -1);
  multiplyJet(mean, 2, gap);
  // Its variance is 1 + (skew - 1 / skew)^2, less the mean's square.
  const variance = copyJet(ABOVE, 2, multiplyJet(copyJet(BELOW, 2, gap), 2, gap), 1, 1);
  const logVariance = logJet(addJet(variance, 2, multiplyJet(copyJet(BELOW, 2, mean), 2, mean), -1), 2);
  multiplyJet(mean, 2, expJet(copyJet(ONE, 2, logVariance, -0.5), 2));

  addJet(copyJet(CONSTANT, 2, PEAK, -1, -Math.LN2), 2, logJet(addJet(inverse, 2, SKEW), 2));
  addJet(CONSTANT, 2, logVariance, -0.5);
  addJet(copyJet(BELOW, 2, logVariance, 0.5), 2, logJet(copyJet(ONE, 2, NU, 1, -2), 2), -0.5);
  logJet(SKEW, 2);
  addJet(copyJet(ABOVE, 2, BELOW), 2, SKEW, -1);
  addJet(BELOW, 2, SKEW);
}
