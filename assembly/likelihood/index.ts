// Evaluates and minimises the likelihood of ./pass.ts. The adjoint, which is the derivative of the whole sum by each
// day's level, runs backwards. It gives the gradient without any derivative of the levels, and the weights of the
// recursion's second derivatives in the Hessian.

import { curvatureOf, Descent, gradientOf, xOf } from '../bounded-step';
import { at, get, getIndex, set } from '../lanes';
import { EXPECTED, minimise, SLOPES } from '../newton';
import { recurseBack, recurseBackVarying } from '../recursion';
import { addScaled, dot, product } from '../vector';
import { sumBlocks } from './curvature';
import { carriesOf, constantCarry, runFilters } from './filters';
import { addTo, hessianOf, slopeOf } from './jets';
import { stepAcrossKinks } from './kinks';
import { Pass, Series, Start } from './pass';
import { addFirstBend } from './start-up';
import { prepareStudent } from './student';
import {
  BY_ERROR,
  BY_LEVEL,
  byShapes,
  clearSums,
  fillTerms,
  shapeInformation,
  sumOfTerms,
  throughConstants,
} from './terms';

export { openPass, passLength, seriesOf, setDesign } from './pass';

function findAdjoint(pass: Pass): void {
  const byLevel = pass.series(Series.Terms + BY_LEVEL);
  const adjoint = pass.series(Series.Adjoint);
  fillTerms(pass, 0, pass.n, SLOPES, pass.series(Series.Terms), pass.stride);
  if (pass.hasFeedback) {
    product(pass.series(Series.Terms + BY_ERROR), pass.series(Series.Feedback), pass.n, adjoint);
    addScaled(byLevel, adjoint, pass.n, -get(pass.x, pass.means - 1), byLevel);
  }
  if (carriesOf(pass)) recurseBackVarying(byLevel, pass.n, carriesOf(pass), adjoint);
  else recurseBack(byLevel, pass.n, constantCarry(pass), adjoint);
  set(adjoint, pass.n, 0);
}

function findGradient(pass: Pass, gradient: usize): void {
  const adjoint = pass.series(Series.Adjoint);
  for (let j = 0; j < pass.dynamic; j++) {
    let slope =
      get(adjoint, 0) * slopeOf(pass.jet(0), j) + dot(<usize>getIndex(pass.sources, j), at(adjoint, 1), pass.n - 1);
    if (j < pass.means)
      slope += dot(at(pass.slopes, j * pass.slopeStride), pass.series(Series.Terms + BY_ERROR), pass.n);
    if (pass.estimatesDelta && j == pass.betaAt + 1)
      slope += dot(pass.series(Series.DeltaShifts), pass.series(Series.Terms + BY_LEVEL), pass.n);
    set(gradient, j, slope);
  }
}

/** Adds a matrix's transpose to it, or with a diagonal of 0.5 mirrors its lower triangle. */
function symmetrise(matrix: usize, k: i32, diagonal: f64): void {
  for (let i = 0; i < k; i++)
    for (let j = 0; j <= i; j++) {
      const sum = (get(matrix, i * k + j) + get(matrix, j * k + i)) * (i == j ? diagonal : 1);
      set(matrix, i * k + j, sum);
      set(matrix, j * k + i, sum);
    }
}

/** Adds what the blocks leave out: the shapes' own curvature, and that of the first level and the first error. */
function finishCurvature(pass: Pass, order: i32, curvature: usize): void {
  const k = pass.size;
  const corner = at(curvature, pass.dynamic * (k + 1));
  symmetrise(curvature, k, 1);
  for (let i = 0; i < pass.shapes; i++) {
    if (order == EXPECTED) set(corner, i * (k + 1), pass.n * shapeInformation(pass, i));
    else for (let j = 0; j < pass.shapes; j++) set(corner, i * k + j, byShapes(pass, i, j));
  }
  if (order == EXPECTED) return;
  const adjoint = pass.series(Series.Adjoint);
  for (let i = 0; i < k * k; i++) addTo(curvature, i, get(adjoint, 0) * get(hessianOf(pass.jet(0), k), i));
  addFirstBend(
    pass,
    curvature,
    get(pass.series(Series.Terms + BY_ERROR), 0) + get(adjoint, 1) * get(pass.series(Series.Pulls), 0),
  );
}

/** Fills in a point, in means over the days. `outer`, unless it is 0, gets the mean outer product of the scores. */
export function evaluateLikelihood(buffer: usize, point: usize, order: i32, hasKinks: bool, outer: usize): void {
  const pass = changetype<Pass>(buffer);
  const k = pass.size;
  const gradient = gradientOf(point, k);
  const length = order == SLOPES ? k : k * (k + 1);
  pass.x = xOf(point);
  pass.hasKinks = hasKinks;
  set(point, 0, Infinity);
  const logSigmas = runFilters(pass);
  if (!isFinite(logSigmas)) return;
  if (pass.shapes) prepareStudent(at(pass.x, pass.dynamic), pass.shapes > 1);
  clearSums();
  if (order != EXPECTED || hasKinks) findAdjoint(pass);
  if (order == SLOPES) findGradient(pass, gradient);
  else {
    for (let i = 0; i < length; i++) set(gradient, i, 0);
    for (let i = 0; outer && i < k * k; i++) set(outer, i, 0);
    clearSums();
    sumBlocks(pass, order, gradient, curvatureOf(point, k), outer);
    finishCurvature(pass, order, curvatureOf(point, k));
    if (outer) symmetrise(outer, k, 0.5);
    for (let i = 0; outer && i < k * k; i++) set(outer, i, get(outer, i) / pass.n);
  }
  for (let shape = 0; shape < pass.shapes; shape++)
    set(gradient, pass.dynamic + shape, throughConstants(pass, 1 + shape));
  for (let i = 0; i < length; i++) set(gradient, i, get(gradient, i) / pass.n);
  const value = (logSigmas + sumOfTerms(pass)) / pass.n;
  if (isFinite(value)) set(point, 0, value);
}

/** It has the address of its pass. */
@unmanaged
class Likelihood {
  get pass(): Pass {
    return changetype<Pass>(this);
  }

  get hasSlopes(): bool {
    return !this.pass.hasKinks;
  }

  evaluate(point: usize, order: i32): void {
    evaluateLikelihood(changetype<usize>(this), point, order, this.pass.hasKinks, 0);
  }

  get n(): i32 {
    return this.pass.n;
  }

  carryAt(x: usize): f64 {
    const pass = this.pass;
    const isPlain = pass.means < 2 && !pass.hasFeedback && pass.regressors == 0 && pass.start == Start.Backcast;
    return isPlain ? get(x, pass.betaAt) : 1;
  }

  evaluateDays(point: usize, from: i32, to: i32): void {
    const pass = this.pass;
    const n = pass.n;
    pass.moveTo(from, to - from);
    this.evaluate(point, SLOPES);
    pass.moveTo(-from, n);
  }

  get hasKinks(): bool {
    return this.pass.hasKinks;
  }

  crossKinks(descent: Descent, failures: i32): f64 {
    return stepAcrossKinks(this.pass, descent, failures);
  }
}

/** With kinks, the mean must be a constant alone. */
export function minimiseLikelihood(descent: usize, follows: bool, buffer: usize, hasKinks: bool): i32 {
  changetype<Pass>(buffer).hasKinks = hasKinks;
  return minimise(changetype<Likelihood>(buffer), changetype<Descent>(descent), follows);
}
