// Runs the mean and the recursion at the pass's parameters, and finds the first derivatives of f.
//
//   power:        v_{t+1} = omega + a_t |e_t|^delta + beta v_t,   a_t = alphaPlus above 0 and otherwise alphaMinus
//   logarithmic:  v_{t+1} = omega + alpha (|z_t| - sqrt(2 / pi)) + gamma z_t + beta v_t,   z_t = e_t exp(-v_t / 2)

import { egarchFilter } from '../egarch';
import { expLanes, logLanes } from '../elementary';
import {
  add,
  addProduct,
  at,
  both,
  div,
  first,
  get,
  get2,
  getBoth,
  mul,
  second,
  set,
  set2,
  setIndex,
  sub,
  withSign,
  zeros,
} from '../lanes';
import { recurseOnce, sumLogs } from '../recursion';
import { addScaled, affine, combine, product, sum } from '../vector';
import { FIXED, setJet } from './jets';
import { Family, Pass, Series } from './pass';
import { startLevel } from './start-up';
import { ratesOf } from './terms';

export const NORMAL_MEAN_SIZE = 0.7978845608028654;
/** An error is near a kink within so many standard errors of the mean. */
const NEAR_KINK = 2.0;

/** Without the term in the volatility. */
function findErrors(pass: Pass): void {
  const errors = pass.series(Series.Errors);
  combine(pass.slopes, pass.slopeStride, pass.n, pass.means - <i32>pass.hasFeedback, pass.x, pass.returns, errors);
  if (!pass.isAutoregressive) return;
  const slack = 1 - get(pass.x, 1);
  const longRun = get(pass.x, 0) / slack;
  set(errors, 0, get(pass.returns, 0) - longRun);
  set(pass.slopes, 0, -1 / slack);
  set(pass.slopes, pass.slopeStride, -longRun / slack);
}

/** What the regressors add to each day's next level, in the place of the carries. Gives 0 if there are none. */
function findDrifts(pass: Pass): usize {
  if (pass.regressors == 0) return 0;
  const drifts = pass.series(Series.Carries);
  combine(
    at(pass.design, 1),
    pass.designStride,
    pass.n,
    pass.regressors,
    at(pass.x, pass.dynamic - pass.regressors),
    0,
    drifts,
  );
  return drifts;
}

/** Takes the term in the volatility out of a day's error, given sigma and L. */
function feedBack(pass: Pass, errors: usize, t: i32, sigma: f64, logVariance: f64): f64 {
  const term = pass.exponent == 1 ? sigma : pass.exponent == 2 ? sigma * sigma : logVariance;
  const error = get(errors, t) - get(pass.x, pass.means - 1) * (term - pass.centre);
  set(pass.slopes, (pass.means - 1) * pass.slopeStride + t, pass.centre - term);
  set(errors, t, error);
  return error;
}

/** For a delta of 2. */
function findPowerFeedback(pass: Pass, drifts: usize): void {
  const errors = pass.series(Series.Errors);
  const omega = get(pass.x, pass.means);
  const beta = get(pass.x, pass.betaAt);
  // A table, since a branch on the sign is mispredicted every other day.
  const alphas = at(pass.x, pass.means + 1);
  const falls = pass.alphas - 1;
  for (let t = 0, level = startLevel(pass); t < pass.n; t++) {
    const sigma = sqrt(level);
    const error = feedBack(pass, errors, t, sigma, pass.exponent == 0 ? first(logLanes(both(level))) : 0);
    level =
      omega + (drifts ? get(drifts, t) : 0) + beta * level + get(alphas, falls & (<i32>(error < 0))) * (error * error);
  }
}

/** log |x|, or 0 where x is 0. A logarithm and an exponential in one loop would be too long a chain to overlap. */
function findLogs(x: usize, n: i32, out: usize): void {
  for (let i: usize = 0, end = at(0, n); i < end; i += 16) {
    const size = f64x2.abs(v128.load(x + i));
    v128.store(out + i, v128.and(inline.always(logLanes(size)), f64x2.gt(mul(size, size), zeros())));
  }
}

function findExponentials(x: usize, n: i32, factor: f64, out: usize): void {
  for (let i: usize = 0, end = at(0, n); i < end; i += 16)
    v128.store(out + i, inline.always(expLanes(mul(both(factor), v128.load(x + i)))));
}

/** |e|^delta in the place of the first news, and its slopes. For a delta of 2 the next step finds them itself. */
function findSizes(pass: Pass): void {
  const errors = pass.series(Series.Errors);
  const sizes = pass.series(Series.FirstNews);
  const slopes = pass.series(Series.NewsSlopes);
  const logs = pass.series(Series.LogSizes);
  const delta = both(pass.delta);
  const isPlain = pass.delta == 1 && !pass.estimatesDelta;
  if (!isPlain) {
    // Errors that no parameter moves keep their logarithms.
    if (pass.means > 0 || !pass.hasLogs) findLogs(errors, pass.n, logs);
    pass.hasLogs = true;
    findExponentials(logs, pass.n, pass.delta, sizes);
  }
  for (let i: usize = 0, end = at(0, pass.n); i < end; i += 16) {
    const error = v128.load(errors + i);
    const moved = f64x2.gt(mul(error, error), zeros());
    const size = isPlain ? f64x2.abs(error) : v128.and(v128.load(sizes + i), moved);
    v128.store(sizes + i, size);
    v128.store(slopes + i, v128.and(div(mul(delta, size), error), moved));
  }
}

/** The news, and in the place of the levels what each day adds to the next. */
function findPowerNews(pass: Pass): void {
  const errors = pass.series(Series.Errors);
  const added = at(pass.series(Series.Levels), 1);
  const rises = pass.series(Series.FirstNews);
  const falls = pass.series(Series.SecondNews);
  const slopes = pass.series(Series.NewsSlopes);
  const pulls = pass.series(Series.Pulls);
  const omega = getBoth(pass.x, pass.means);
  const rising = getBoth(pass.x, pass.means + 1);
  const falling = getBoth(pass.x, pass.betaAt - 1);
  const isTied = pass.alphas == 1;
  if (!pass.isSquare) findSizes(pass);
  for (let i: usize = 0, end = at(0, pass.n), isSquare = pass.isSquare; i < end; i += 16) {
    const error = v128.load(errors + i);
    const rose = f64x2.gt(error, zeros());
    const alpha = v128.bitselect(rising, falling, rose);
    const size = isSquare ? mul(error, error) : v128.load(rises + i);
    v128.store(added + i, addProduct(omega, alpha, size));
    v128.store(pulls + i, mul(alpha, isSquare ? add(error, error) : v128.load(slopes + i)));
    if (isTied) v128.store(rises + i, size);
    else {
      v128.store(rises + i, v128.and(size, rose));
      v128.store(falls + i, v128.andnot(size, rose));
    }
  }
  if (!pass.estimatesDelta) return;
  affine(added, pass.n, 1, -first(omega), pass.series(Series.ByDelta));
  product(pass.series(Series.ByDelta), pass.series(Series.LogSizes), pass.n, pass.series(Series.ByDelta));
}

/** Gives the sum of log sigma. */
function findPrecisions(pass: Pass): f64 {
  const levels = pass.series(Series.Levels);
  const precisions = pass.series(Series.Precisions);
  const n = pass.n;
  if (pass.isSquare) for (let t = 0; t < n; t += 2) set2(precisions, t, div(both(1), get2(levels, t)));
  else {
    const rates = pass.series(Series.Rates);
    const shifts = pass.series(Series.DeltaShifts);
    const isPlain = pass.delta == 1 && !pass.estimatesDelta;
    if (!isPlain) {
      findLogs(levels, n, shifts);
      findExponentials(shifts, n, -2 / pass.delta, precisions);
    }
    const rate = both(2 / pass.delta);
    for (let t = 0; t < n; t += 2) {
      const level = get2(levels, t);
      const inverse = div(both(1), level);
      set2(rates, t, mul(rate, inverse));
      if (isPlain) set2(precisions, t, mul(inverse, inverse));
      else set2(shifts, t, mul(mul(both(-0.5), rate), mul(level, get2(shifts, t))));
    }
  }
  return sumLogs(levels, n) / pass.delta;
}

function findRadius(pass: Pass): void {
  if (pass.hasKinks && pass.delta < 2) pass.radius = NEAR_KINK / sqrt(sum(pass.series(Series.Precisions), pass.n));
}

function runPower(pass: Pass, drifts: usize): f64 {
  const levels = pass.series(Series.Levels);
  if (pass.estimatesDelta) pass.delta = get(pass.x, pass.betaAt + 1);
  if (pass.hasFeedback) findPowerFeedback(pass, drifts);
  findPowerNews(pass);
  if (drifts) addScaled(at(levels, 1), drifts, pass.n, 1, at(levels, 1));
  set(levels, 0, startLevel(pass));
  recurseOnce(at(levels, 1), pass.n, get(pass.x, pass.betaAt), get(levels, 0));
  const logSigmas = findPrecisions(pass);
  findRadius(pass);
  if (pass.radius == 0) return logSigmas;
  // Below a delta of 1 the slope near a kink has no bound, so it is left to ./kinks.ts.
  for (let t = 0; pass.delta < 1 && t < pass.n; t++) {
    if (abs(get(pass.series(Series.Errors), t)) > pass.radius) continue;
    set(pass.series(Series.NewsSlopes), t, 0);
    set(pass.series(Series.Pulls), t, 0);
  }
  startLevel(pass);
  return logSigmas;
}

function runLogarithmic(pass: Pass, drifts: usize): f64 {
  const n = pass.n;
  const errors = pass.series(Series.Errors);
  const levels = pass.series(Series.Levels);
  const inverses = pass.series(Series.NewsSlopes);
  const alpha = get(pass.x, pass.means + 1);
  const gamma = get(pass.x, pass.means + 2);
  const beta = get(pass.x, pass.betaAt);
  const constant = get(pass.x, pass.means) - alpha * NORMAL_MEAN_SIZE;
  set(levels, 0, startLevel(pass));
  if (!pass.hasFeedback) egarchFilter(errors, n, constant, alpha, gamma, beta, levels, inverses, drifts);
  for (let t = 0, level = get(levels, 0); pass.hasFeedback && t < n; t++) {
    const scales = inline.always(expLanes(mul(both(level), f64x2(-0.5, 0.5))));
    const error = feedBack(pass, errors, t, second(scales), level);
    level =
      constant + (drifts ? get(drifts, t) : 0) + beta * level + (alpha * abs(error) + gamma * error) * first(scales);
    set(levels, t + 1, level);
    set(inverses, t, first(scales));
  }
  const precisions = pass.series(Series.Precisions);
  const sizes = pass.series(Series.FirstNews);
  const signed = pass.series(Series.SecondNews);
  const pulls = pass.series(Series.Pulls);
  const carries = pass.series(Series.Carries);
  for (let t = 0; t < n; t += 2) {
    const inverse = get2(inverses, t);
    const z = mul(get2(errors, t), inverse);
    const reaction = add(both(gamma), v128.and(withSign(both(alpha), z), f64x2.ne(z, zeros())));
    set2(precisions, t, mul(inverse, inverse));
    set2(sizes, t, sub(f64x2.abs(z), both(NORMAL_MEAN_SIZE)));
    set2(signed, t, z);
    set2(pulls, t, mul(reaction, inverse));
    set2(carries, t, addProduct(both(beta), both(-0.5), mul(reaction, z)));
  }
  findRadius(pass);
  return sum(levels, n) / 2;
}

/** The errors move with the level by -lambda times the feedback, and so the level carries over through them too. */
function closeLoop(pass: Pass): void {
  const terms = at(pass.slopes, (pass.means - 1) * pass.slopeStride);
  const carries = pass.series(Series.Carries);
  const feedback = pass.series(Series.Feedback);
  const pulls = pass.series(Series.Pulls);
  const rates = ratesOf(pass);
  for (let t = 0; t < pass.n; t += 2) {
    const byLog = pass.exponent == 0 ? both(1) : mul(both(pass.exponent / 2), sub(both(pass.centre), get2(terms, t)));
    const byLevel = mul(byLog, get2(rates, t));
    const own = pass.family == Family.Power ? getBoth(pass.x, pass.betaAt) : get2(carries, t);
    set2(feedback, t, byLevel);
    set2(carries, t, sub(own, mul(mul(getBoth(pass.x, pass.means - 1), byLevel), get2(pulls, t))));
  }
}

function listSources(pass: Pass): void {
  const sources = pass.sources;
  const own = pass.dynamic - pass.regressors;
  for (let j = 0; j < pass.regressors; j++) setIndex(sources, own + j, <i32>at(pass.design, j * pass.designStride + 1));
  if (pass.family == Family.Given) return;
  for (let j = 0; j < pass.means; j++) {
    const source = pass.series(Series.MeanSources + j);
    product(pass.series(Series.Pulls), at(pass.slopes, j * pass.slopeStride), pass.n, source);
    setIndex(sources, j, <i32>source);
  }
  setIndex(sources, pass.means, <i32>pass.series(Series.Ones));
  for (let side = 0; side < pass.alphas; side++)
    setIndex(sources, pass.means + 1 + side, <i32>pass.series(Series.FirstNews + side));
  setIndex(sources, pass.betaAt, <i32>pass.series(Series.Levels));
  if (pass.estimatesDelta) setIndex(sources, pass.betaAt + 1, <i32>pass.series(Series.ByDelta));
}

/** Gives the sum of log sigma, or NaN if the parameters give no valid path. */
export function runFilters(pass: Pass): f64 {
  pass.radius = 0;
  findErrors(pass);
  let logSigmas: f64;
  if (pass.family == Family.Given) {
    setJet(pass.jet(0), pass.size, 0, FIXED);
    for (let j = 0; j < pass.dynamic; j++) set(pass.jet(0), 1 + j, get(pass.design, j * pass.designStride));
    logSigmas = findPrecisions(pass);
  } else
    logSigmas = pass.family == Family.Power ? runPower(pass, findDrifts(pass)) : runLogarithmic(pass, findDrifts(pass));
  if (pass.hasFeedback) closeLoop(pass);
  listSources(pass);
  return logSigmas;
}

/** Each day's derivative of f by v, or 0 if that is constant. */
export function carriesOf(pass: Pass): usize {
  return pass.family == Family.Logarithmic || pass.hasFeedback ? pass.series(Series.Carries) : 0;
}

export function constantCarry(pass: Pass): f64 {
  return pass.family == Family.Given ? 0 : get(pass.x, pass.betaAt);
}
