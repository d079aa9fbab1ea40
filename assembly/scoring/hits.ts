// The statistics of the tests on a sequence of hits, and their exact p-values by Dufour's Monte Carlo test. The
// likelihoods take 0 log 0 as 0. `days` holds the indices of the hits, rising.

import { logLanes } from '../elementary';
import { at, both, first, get, set } from '../lanes';
import { Random } from '../random';
import { durationRatio } from './duration';
import { regressHits, standardise } from './hit-regression';

/** Kupiec's, the size of the standardised count, Christoffersen's, the first and third together, the duration test's, and the regression's. */
const TESTS: i32 = 6;
/** Those of a simulated sequence, with the regression's rank; and then how many sequences counted for each test. */
const WORK = memory.data(8 * (2 * TESTS + 1), 8);

function log(x: f64): f64 {
  return first(logLanes(both(x)));
}

/** log(1 - rate). The quotient makes up for the rounding of the difference. */
function logOfRest(rate: f64): f64 {
  const rest = 1 - rate;
  return rest == 1 ? -rate : log(rest) * (rate / (1 - rest));
}

function likelihoodAt(hits: f64, misses: f64, rate: f64): f64 {
  return (hits > 0 ? hits * log(rate) : 0) + (misses > 0 ? misses * logOfRest(rate) : 0);
}

function bestLikelihood(hits: f64, misses: f64): f64 {
  return likelihoodAt(hits, misses, hits / (hits + misses));
}

/** The ratio for a Markov chain, on the n - 1 transitions. */
function independenceRatio(days: usize, count: i32, n: i32): f64 {
  let hitHit = 0;
  for (let i = 1; i < count; i++) hitHit += <i32>(get(days, i) == get(days, i - 1) + 1);
  const missHit = count - hitHit - <i32>(count > 0 && get(days, 0) == 0);
  const hitMiss = count - hitHit - <i32>(count > 0 && get(days, count - 1) == n - 1);
  const missMiss = n - 1 - hitHit - missHit - hitMiss;
  const pooled = bestLikelihood(missHit + hitHit, missMiss + hitMiss);
  return 2 * (bestLikelihood(missHit, missMiss) + bestLikelihood(hitHit, hitMiss) - pooled);
}

function findStatistics(days: usize, count: i32, n: i32, rate: f64, regressor: usize, squares: f64, out: usize): void {
  set(out, 0, 2 * (bestLikelihood(count, n - count) - likelihoodAt(count, n - count, rate)));
  set(out, 1, abs(count - n * rate) / sqrt(n * rate * (1 - rate)));
  set(out, 2, independenceRatio(days, count, n));
  set(out, 3, get(out, 0) + get(out, 2));
  set(out, 4, durationRatio(days, count, n, at(days, n)));
  regressHits(days, count, n, rate, regressor, squares, at(out, 5));
}

/** Independent hits, drawn by their geometric gaps. Gives their number. */
function drawHits(random: Random, n: i32, logQuiet: f64, days: usize): i32 {
  let count = 0;
  for (let day = -1.0; (day += 1 + floor(inline.always(random.logarithm()) / logQuiet)) < n;) set(days, count++, day);
  return count;
}

/**
 * `days` has room for 2n + 4, and is overwritten, as are the n quantiles. out: the statistics, NaN where one is not
 * defined; the regression's rank; and each statistic's rank among those of the simulated sequences on which it is
 * defined. Ties are broken at random, which makes the size exact.
 */
export function testHits(
  state: usize,
  days: usize,
  count: i32,
  n: i32,
  rate: f64,
  quantiles: usize,
  replications: i32,
  out: usize,
): void {
  const random = changetype<Random>(state);
  const squares = standardise(quantiles, n);
  const beyond = at(out, TESTS + 1);
  const counted = at(WORK, TESTS + 1);
  findStatistics(days, count, n, rate, quantiles, squares, out);
  for (let k = 0; k < TESTS; k++) {
    set(beyond, k, 1);
    set(counted, k, 1);
  }
  const ownDraw = random.uniform();
  for (let run = 0, logQuiet = logOfRest(rate); run < replications; run++) {
    const winsTies = random.uniform() >= ownDraw;
    findStatistics(days, drawHits(random, n, logQuiet, days), n, rate, quantiles, squares, WORK);
    for (let k = 0; k < TESTS; k++) {
      const excess = get(WORK, k) - get(out, k);
      if (isNaN(get(WORK, k))) continue;
      set(counted, k, get(counted, k) + 1);
      if (abs(excess) < 1e-9 ? winsTies : excess > 0) set(beyond, k, get(beyond, k) + 1);
    }
  }
  for (let k = 0; k < TESTS; k++) set(beyond, k, get(beyond, k) / get(counted, k));
}
