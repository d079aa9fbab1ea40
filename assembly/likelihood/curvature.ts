// The gradient and the curvature of a pass, block by block. With dv and de the whole derivatives of a day's level and
// error, and a the next day's adjoint, the Hessian is the sum of
//
//   (term_vv + a f_vv) dv dv' + (term_ve + a f_ve) (dv de' + de dv') + (term_ee + a f_ee) de de'
//
// and of the like for the parameters that act on the term or on f directly. It is gathered as a half that is then
// added to its transpose.

import {
  add,
  addProduct,
  at,
  both,
  div,
  get,
  get2,
  getBoth,
  getIndex,
  mul,
  positivePart,
  set,
  set2,
  sub,
  withSign,
  zeros,
} from '../lanes';
import { copy, EXACT } from '../newton';
import { recurseInto } from '../recursion';
import { addGram, addScaled, dot, product, tripleProduct } from '../vector';
import { carriesOf, constantCarry } from './filters';
import { addTo } from './jets';
import { BLOCK, BLOCK_COLUMNS, BLOCK_STRIDE, Family, Pass, Series } from './pass';
import { addDots, addSquare } from './products';
import {
  BY_ERROR,
  BY_ERROR_ERROR,
  BY_ERROR_SHAPE,
  BY_LEVEL,
  BY_LEVEL_ERROR,
  BY_LEVEL_LEVEL,
  BY_LEVEL_SHAPE,
  fillShapeScores,
  fillTerms,
  ratesOf,
} from './terms';

const WORK = BLOCK_COLUMNS - 3;

/** Some days of a pass, and the sums that they add to. */
@unmanaged
class Block {
  pass: Pass = changetype<Pass>(0);
  from: i32 = 0;
  n: i32 = 0;
  half: usize = 0;

  days(which: Series): usize {
    return at(this.pass.series(which), this.from);
  }

  /** The next day's adjoint. */
  get later(): usize {
    return at(this.days(Series.Adjoint), 1);
  }

  /** The derivatives of the levels. */
  get levels(): usize {
    return this.pass.column(BLOCK_COLUMNS);
  }

  /** Those of the errors, with the levels held. */
  get errors(): usize {
    return at(this.pass.slopes, this.from);
  }

  addLevelDots(out: usize, y: usize): void {
    addDots(out, this.levels, BLOCK_STRIDE, this.pass.dynamic, y, this.n);
  }

  /** Adds the sums of byLevel dv and of byError de to `out`. Either may be 0, for none. */
  addThrough(out: usize, byLevel: usize, byError: usize): void {
    const pass = this.pass;
    if (byLevel) this.addLevelDots(out, byLevel);
    if (byError) addDots(out, this.errors, pass.slopeStride, pass.means, byError, this.n);
    if (!byError || !pass.hasFeedback) return;
    const moved = pass.column(WORK + 2);
    tripleProduct(
      byError,
      this.days(Series.Feedback),
      this.days(Series.Ones),
      this.n,
      -get(pass.x, pass.means - 1),
      moved,
    );
    this.addLevelDots(out, moved);
  }

  addCross(j: i32, byLevel: usize, byError: usize): void {
    this.addThrough(at(this.half, j * this.pass.size), byLevel, byError);
  }
}

const block = changetype<Block>(memory.data(offsetof<Block>(), 8));

function findDerivatives(pass: Pass): void {
  const carries = carriesOf(pass);
  for (let j = 0; j < pass.dynamic; j++) {
    const column = at(block.levels, j * BLOCK_STRIDE);
    const source = at(<usize>getIndex(pass.sources, j), block.from);
    set(column, 0, get(pass.carried, j));
    recurseInto(
      source,
      block.n,
      constantCarry(pass),
      carries ? at(carries, block.from) : 0,
      get(column, 0),
      at(column, 1),
    );
    set(pass.carried, j, get(column, block.n));
    if (pass.estimatesDelta && j == pass.betaAt + 1)
      addScaled(column, block.days(Series.DeltaShifts), block.n, 1, column);
  }
}

function bendPower(pass: Pass): void {
  block.addCross(pass.betaAt, block.later, 0);
  if (pass.means == 0) return;
  const later = block.later;
  const errors = block.days(Series.Errors);
  const slopes = block.days(Series.NewsSlopes);
  const curves = pass.column(BY_ERROR_ERROR);
  const rises = pass.column(WORK);
  const falls = pass.column(WORK + 1);
  const rising = getBoth(pass.x, pass.means + 1);
  const falling = getBoth(pass.x, pass.betaAt - 1);
  const isTied = pass.alphas == 1;
  const isSquare = pass.isSquare;
  for (let t = 0, n = block.n; t < n; t += 2) {
    const adjoint = get2(later, t);
    const error = get2(errors, t);
    const slope = isSquare ? add(error, error) : get2(slopes, t);
    const alpha = v128.bitselect(rising, falling, f64x2.gt(error, zeros()));
    const bend = isSquare
      ? both(2)
      : v128.and(div(mul(both(pass.delta - 1), slope), error), f64x2.gt(f64x2.abs(error), both(pass.radius)));
    const rise = isTied ? slope : positivePart(slope);
    set2(curves, t, addProduct(get2(curves, t), mul(adjoint, alpha), bend));
    set2(rises, t, mul(adjoint, rise));
    set2(falls, t, mul(adjoint, sub(slope, rise)));
  }
  for (let side = 0; side < pass.alphas; side++) block.addCross(pass.means + 1 + side, 0, pass.column(WORK + side));
}

/** The column of delta holds its shifts too, so these are the terms that are left. */
function bendDelta(pass: Pass): void {
  const deltaAt = pass.betaAt + 1;
  const row = at(block.half, deltaAt * pass.size);
  const shifts = block.days(Series.DeltaShifts);
  const byLevel = pass.column(WORK);
  const byError = pass.column(WORK + 1);
  const other = pass.column(WORK + 2);
  const inverse = both(1 / pass.delta);
  for (let t = 0; t < block.n; t += 2) {
    const moved = mul(get2(pass.column(BY_LEVEL), t), div(get2(shifts, t), get2(block.days(Series.Levels), t)));
    const pulled = mul(get2(block.later, t), get2(block.days(Series.Pulls), t));
    set2(other, t, moved);
    set2(byLevel, t, sub(moved, mul(inverse, get2(pass.column(BY_LEVEL), t))));
    set2(byError, t, mul(pulled, add(inverse, get2(block.days(Series.LogSizes), t))));
  }
  addTo(row, deltaAt, -0.5 * dot(other, shifts, block.n));
  addTo(row, pass.betaAt, -dot(block.later, shifts, block.n));
  block.addCross(deltaAt, byLevel, byError);
  product(block.later, block.days(Series.LogSizes), block.n, other);
  addTo(row, deltaAt, 0.5 * dot(other, block.days(Series.ByDelta), block.n));
  for (let side = 0; side < pass.alphas; side++)
    addTo(row, pass.means + 1 + side, dot(other, block.days(Series.FirstNews + side), block.n));
}

function bendLogarithmic(pass: Pass): void {
  const later = block.later;
  const signed = block.days(Series.SecondNews);
  const inverses = block.days(Series.NewsSlopes);
  const byLevel = pass.column(WORK);
  const byError = pass.column(WORK + 1);
  const curves = pass.column(BY_LEVEL_LEVEL);
  const crosses = pass.column(BY_LEVEL_ERROR);
  const pulls = block.days(Series.Pulls);
  const errors = block.days(Series.Errors);
  for (let t = 0, n = block.n; t < n; t += 2) {
    const pulled = mul(mul(both(-0.5), get2(later, t)), get2(pulls, t));
    set2(crosses, t, add(get2(crosses, t), pulled));
    set2(curves, t, addProduct(get2(curves, t), mul(both(-0.5), pulled), get2(errors, t)));
    set2(byLevel, t, mul(mul(both(-0.5), get2(later, t)), get2(signed, t)));
    set2(byError, t, mul(get2(later, t), get2(inverses, t)));
  }
  block.addCross(pass.means + 2, byLevel, byError);
  for (let t = 0, n = block.n; t < n; t += 2) {
    const sign = v128.and(withSign(both(1), get2(signed, t)), f64x2.ne(get2(signed, t), zeros()));
    set2(byLevel, t, mul(sign, get2(byLevel, t)));
    set2(byError, t, mul(sign, get2(byError, t)));
  }
  block.addCross(pass.means + 1, byLevel, byError);
  block.addCross(pass.betaAt, later, 0);
}

/** Moves what the errors owe to the levels, through the term in the mean, into the levels' weights. */
function foldFeedback(pass: Pass, isExact: bool): void {
  const lambda = getBoth(pass.x, pass.means - 1);
  const byLambda = pass.column(WORK);
  for (let t = 0; t < block.n; t += 2) {
    const feedback = get2(block.days(Series.Feedback), t);
    const moves = f64x2.neg(mul(lambda, feedback));
    const crossed = get2(pass.column(BY_LEVEL_ERROR), t);
    const whole = addProduct(crossed, moves, get2(pass.column(BY_ERROR_ERROR), t));
    let curve = addProduct(get2(pass.column(BY_LEVEL_LEVEL), t), moves, add(crossed, whole));
    if (isExact) {
      const byError = addProduct(
        get2(pass.column(BY_ERROR), t),
        get2(block.later, t),
        get2(block.days(Series.Pulls), t),
      );
      const bend = mul(both((pass.exponent - pass.delta) / 2), get2(ratesOf(pass), block.from + t));
      curve = addProduct(curve, mul(byError, moves), bend);
      set2(byLambda, t, f64x2.neg(mul(byError, feedback)));
    }
    set2(pass.column(BY_LEVEL_ERROR), t, whole);
    set2(pass.column(BY_LEVEL_LEVEL), t, curve);
  }
  if (isExact) block.addCross(pass.means - 1, byLambda, 0);
}

function addCurvature(pass: Pass, isExact: bool): void {
  if (isExact && pass.family == Family.Power) bendPower(pass);
  if (isExact && pass.estimatesDelta) bendDelta(pass);
  if (isExact && pass.family == Family.Logarithmic) bendLogarithmic(pass);
  if (pass.hasFeedback) foldFeedback(pass, isExact);
  addSquare(block.half, pass.size, block.levels, BLOCK_STRIDE, pass.dynamic, pass.column(BY_LEVEL_LEVEL), block.n);
  addSquare(block.half, pass.size, block.errors, pass.slopeStride, pass.means, pass.column(BY_ERROR_ERROR), block.n);
  for (let j = 0; j < pass.means && (isExact || pass.hasFeedback); j++) {
    product(at(block.errors, j * pass.slopeStride), pass.column(BY_LEVEL_ERROR), block.n, pass.column(WORK));
    block.addCross(j, pass.column(WORK), 0);
  }
  const shapes = isExact ? pass.shapes : min(1, pass.shapes);
  for (let shape = 0; shape < shapes; shape++)
    block.addCross(
      pass.dynamic + shape,
      pass.column(BY_LEVEL_SHAPE + 2 * shape),
      isExact ? pass.column(BY_ERROR_SHAPE + 2 * shape) : 0,
    );
}

/** Turns the derivatives of the levels into the days' scores, and adds their products to a lower triangle. */
function addOuterProduct(pass: Pass, out: usize): void {
  const byLevel = pass.column(BY_LEVEL);
  const byError = pass.column(BY_ERROR);
  const work = pass.column(WORK);
  if (pass.hasFeedback) {
    product(byError, block.days(Series.Feedback), block.n, work);
    addScaled(byLevel, work, block.n, -get(pass.x, pass.means - 1), byLevel);
  }
  for (let j = 0; j < pass.size; j++) {
    const score = at(block.levels, j * BLOCK_STRIDE);
    if (j < pass.dynamic) product(score, byLevel, block.n, score);
    else fillShapeScores(pass, block.from, block.n, pass.column(0), BLOCK_STRIDE, j - pass.dynamic, score);
    if (j >= pass.means) continue;
    product(at(block.errors, j * pass.slopeStride), byError, block.n, work);
    addScaled(score, work, block.n, 1, score);
  }
  addGram(block.levels, BLOCK_STRIDE, block.n, pass.size, out);
}

/** Adds to the gradient and to half of the curvature, and to the lower triangle of `outer` unless that is 0. */
export function sumBlocks(pass: Pass, order: i32, gradient: usize, half: usize, outer: usize): void {
  block.pass = pass;
  block.half = half;
  copy(pass.carried, at(pass.jet(0), 1), pass.dynamic);
  for (block.from = 0; block.from < pass.n; block.from += BLOCK) {
    block.n = min(BLOCK, pass.n - block.from);
    findDerivatives(pass);
    fillTerms(pass, block.from, block.n, order, pass.column(0), BLOCK_STRIDE);
    block.addThrough(gradient, pass.column(BY_LEVEL), pass.column(BY_ERROR));
    addCurvature(pass, order == EXACT);
    if (outer) addOuterProduct(pass, outer);
  }
}
