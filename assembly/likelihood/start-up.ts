// The first level, with its derivatives by all the parameters.

import { at, get } from '../lanes';
import { backcastWeights } from '../recursion';
import { affine } from '../vector';
import { addJet, addTo, copyJet, expJet, FIXED, hessianOf, invertJet, logJet, multiplyJet, setJet } from './jets';
import { Family, Pass, Series, Start } from './pass';

enum Shocks {
  Squares,
  All,
  Rises,
  Falls,
}

/** Adds the second derivatives of an AR(1)'s first error, which leans on the long-run mean constant / (1 - phi). */
export function addFirstBend(pass: Pass, hessian: usize, factor: f64): void {
  if (!pass.isAutoregressive) return;
  const slack = 1 - get(pass.x, 1);
  const crossed = -factor / (slack * slack);
  addTo(hessian, 1, crossed);
  addTo(hessian, pass.size, crossed);
  addTo(hessian, pass.size + 1, (2 * crossed * get(pass.x, 0)) / slack);
}

/** The weighted mean of e^2, or of |e|^delta. */
function meanOf(pass: Pass, shocks: Shocks, jet: usize): usize {
  const k = pass.size;
  const hessian = hessianOf(setJet(jet, k, 0, FIXED), k);
  const errors = pass.series(Series.Errors);
  const weights = pass.series(Series.StartWeights);
  const isSquare = shocks == Shocks.Squares || pass.isSquare;
  const deltaAt = pass.betaAt + 1;
  for (let t = 0; t < pass.startDays; t++) {
    const error = get(errors, t);
    if (shocks == (error > 0 ? Shocks.Falls : Shocks.Rises)) continue;
    const weight = get(weights, t);
    const value =
      weight *
      (isSquare
        ? error * error
        : get(pass.series(error > 0 || pass.alphas == 1 ? Series.FirstNews : Series.SecondNews), t));
    const slope = weight * (isSquare ? 2 * error : get(pass.series(Series.NewsSlopes), t));
    const bend = isSquare ? 2 * weight : abs(error) > pass.radius ? ((pass.delta - 1) * slope) / error : 0;
    addTo(jet, 0, value);
    if (t == 0) addFirstBend(pass, hessian, slope);
    for (let i = 0; i < pass.means; i++) {
      const move = get(pass.slopes, i * pass.slopeStride + t);
      addTo(jet, 1 + i, slope * move);
      for (let j = 0; j < pass.means; j++)
        addTo(hessian, i * k + j, bend * move * get(pass.slopes, j * pass.slopeStride + t));
    }
    if (isSquare || !pass.estimatesDelta) continue;
    const log = get(pass.series(Series.LogSizes), t);
    addTo(jet, 1 + deltaAt, value * log);
    addTo(hessian, deltaAt * (k + 1), value * log * log);
    for (let i = 0; i < pass.means; i++) {
      const crossed = slope * (1 / pass.delta + log) * get(pass.slopes, i * pass.slopeStride + t);
      addTo(hessian, i * k + deltaAt, crossed);
      addTo(hessian, deltaAt * k + i, crossed);
    }
  }
  return jet;
}

/** In the last jet, which is free again after each use. */
function parameter(pass: Pass, j: i32): usize {
  return setJet(pass.jet(3), pass.size, get(pass.x, j), j);
}

/** Adds a jet times a parameter to the first level. */
function addTerm(pass: Pass, jet: usize, j: i32, factor: f64 = 1): void {
  addJet(pass.jet(0), pass.size, multiplyJet(parameter(pass, j), pass.size, jet), factor);
}

function logVarianceOf(pass: Pass, jet: usize): usize {
  return logJet(
    pass.start == Start.Fixed ? setJet(jet, pass.size, pass.startUp, FIXED) : meanOf(pass, Shocks.Squares, jet),
    pass.size,
  );
}

function addPowerTerms(pass: Pass): void {
  const k = pass.size;
  const level = pass.jet(1);
  if (pass.start == Start.Rest) {
    invertJet(copyJet(level, k, parameter(pass, pass.betaAt), -1, 1), k);
    multiplyJet(level, k, parameter(pass, pass.means));
  } else if (pass.start == Start.Backcast) meanOf(pass, Shocks.All, level);
  else {
    const delta = setJet(pass.jet(2), k, pass.delta, pass.estimatesDelta ? pass.betaAt + 1 : FIXED);
    expJet(copyJet(level, k, multiplyJet(delta, k, logVarianceOf(pass, level)), 0.5), k);
  }
  addTerm(pass, level, pass.betaAt);
  for (let side = 0; side < pass.alphas && pass.start != Start.Rest; side++) {
    const shocks = pass.alphas == 1 ? Shocks.All : Shocks.Rises + side;
    if (pass.start == Start.Sample) addTerm(pass, meanOf(pass, shocks, pass.jet(2)), pass.means + 1 + side);
    else addTerm(pass, level, pass.means + 1 + side, 1.0 / pass.alphas);
  }
}

/** Leaves it in the pass's first jet, and gives its value. */
export function startLevel(pass: Pass): f64 {
  const weights = pass.series(Series.StartWeights);
  const first = pass.jet(0);
  pass.startDays = pass.start == Start.Sample ? pass.n : 0;
  if (pass.start == Start.Sample) affine(pass.series(Series.Ones), pass.n, 1.0 / pass.n, 0, weights);
  if (pass.start == Start.Backcast) pass.startDays = backcastWeights(pass.series(Series.Errors), pass.n, weights);
  setJet(first, pass.size, get(pass.x, pass.means), pass.means);
  if (pass.family == Family.Power) addPowerTerms(pass);
  else addTerm(pass, logVarianceOf(pass, pass.jet(1)), pass.betaAt);
  for (let j = 0; j < pass.regressors; j++)
    addJet(
      first,
      pass.size,
      parameter(pass, pass.dynamic - pass.regressors + j),
      get(at(pass.design, j * pass.designStride), 0),
    );
  return get(first, 0);
}

/** What the first level of a power gains from |e|^delta on a day, if that has this alpha. */
export function startGain(pass: Pass, t: i32, alpha: f64): f64 {
  if (t >= pass.startDays) return 0;
  const usual = (get(pass.x, pass.means + 1) + get(pass.x, pass.betaAt - 1)) / 2 + get(pass.x, pass.betaAt);
  return get(pass.series(Series.StartWeights), t) * (pass.start == Start.Sample ? alpha : usual);
}
