// Power GARCH(1,1) with a delta of 2, in the form that Newton's method needs:
//
//   h_{t+1} = omega + a_t e_t^2 + beta h_t,   a_t = alphaPlus above 0 and otherwise alphaMinus

import { Matrix, Vector } from '../../kernel/memory.js';
import { backcastWeights, recurse, squaredShocks } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { dot, type Rows, sum, tabulate } from '../../numeric/linear.js';
import type { MeanPath } from '../arma.js';
import type { OneLagPath } from '../likelihood/family.js';
import { addBoth, addCross, addWeightedGram } from '../likelihood/one-lag.js';
import type { Regressors } from '../likelihood/regressors.js';
import type { PowerShape } from './path.js';

interface StartUp {
  /** What stands before the sample: the shock of each side, and h. */
  shocks: number[];
  level: number;
  /** Each error's weight in those; the later ones have none. */
  weights: Vector;
  /** How much of a side's weighted shocks goes to each side. */
  mix(from: number, to: number): number;
}

function startUpOf(start: PowerShape['start'], errors: Vector, shocks: Matrix, omega: number, beta: number): StartUp {
  const n = errors.length;
  const weights = start === 'backcast' ? backcastWeights(errors) : new Vector(start === 'sample' ? n : 0).fill(1 / n);
  const means = vector.dots(shocks, weights);
  if (start === 'sample') return { shocks: means, level: sum(means), weights, mix: (from, to) => Number(from === to) };
  const level = start === 'rest' ? omega / (1 - beta) : sum(means);
  return { shocks: means.map(() => sum(means) / means.length), level, weights, mix: () => 1 / means.length };
}

/** `x` holds omega, one alpha or two, beta, and the coefficients of any regressors. */
export function variancePath(
  { asymmetric, start }: PowerShape,
  x: readonly number[],
  mean: MeanPath,
  regressors?: Regressors,
): OneLagPath {
  const { errors, derivatives: de } = mean;
  const n = errors.length;
  const size = de.columns;
  const alphas = x.slice(1, asymmetric ? 3 : 2);
  const [omega, beta, betaAt] = [x[0], x[1 + alphas.length], size + 1 + alphas.length];

  // Both have a row for the day after the window, so that every error has a day to feed.
  const levels = new Vector(n + 1);
  const sources = new Matrix(n + 1, betaAt + 1 + (regressors?.size ?? 0));
  const fed = sources.slice(1);
  const shocks = fed.sliceColumns(size + 1, betaAt);
  const daily = new Vector(size > 0 ? n : 0);
  squaredShocks(errors, omega, alphas, levels.slice(1), shocks, size > 0 ? daily : undefined);
  const before = startUpOf(start, errors, shocks, omega, beta);
  levels.set(0, omega + dot(alphas, before.shocks) + beta * before.level);
  if (regressors) {
    vector.addScaled(levels, regressors.effect(x), 1, levels);
    for (let j = 0; j < regressors.size; j++) sources.column(betaAt + 1 + j).copy(regressors.design.column(j));
  }
  const h = recurse(levels, [beta]).slice(0, n);

  const resting = start === 'rest' ? 1 / (1 - beta) : 1;
  sources.column(size).fill(1).set(0, resting);
  before.shocks.forEach((shock, side) => sources.column(size + 1 + side).set(0, shock));
  sources.column(betaAt).set(0, before.level * resting);
  fed.column(betaAt).copy(h);

  // The derivative by a parameter of the mean of each side's sum of `by` times e^2.
  const bySide = (j: number, by: Vector): number[] => {
    const column = de.sliceColumns(j, j + 1);
    const all = 2 * vector.dots(column, by, errors)[0];
    const above = asymmetric ? 2 * vector.dots(column, by, vector.positivePart(errors.slice(0, by.length), 1))[0] : 0;
    return asymmetric ? [above, all - above] : [all];
  };
  const { weights, mix } = before;
  const opening = tabulate(size, (j) => bySide(j, weights));
  // What the first h gains from each side's start-up mean.
  const gains = alphas.map((_, from) => beta + sum(alphas.map((alpha, to) => alpha * mix(from, to))));
  for (let j = 0; j < size; j++) {
    sources.column(j).set(0, dot(gains, opening[j]));
    vector.tripleProduct(daily, errors, de.column(j), 2, fed.column(j));
  }

  function bend(adjoint: Vector, derivatives: Matrix, hessian: Rows): number {
    const [first, later] = [adjoint.get(0), adjoint.slice(1)];
    addCross(hessian, betaAt, vector.dots(derivatives, later));
    if (start === 'rest') {
      addBoth(hessian, size, betaAt, first * resting ** 2);
      addBoth(hessian, betaAt, betaAt, first * before.level * resting ** 2);
    }
    if (size === 0) return 0;
    for (let j = 0; j < size; j++) {
      addBoth(hessian, j, betaAt, first * sum(opening[j]));
      bySide(j, later).forEach((value, to) =>
        addBoth(hessian, j, size + 1 + to, value + first * sum(opening[j].map((slope, from) => slope * mix(from, to)))),
      );
    }
    // The sum's derivative by each day's e^2.
    const bySquare = new Vector(n);
    bySquare.set(n - 1, 0);
    vector.product(later, daily, bySquare);
    const early = bySquare.slice(0, weights.length);
    if (start === 'sample') vector.addScaled(early, vector.affine(daily, 1, beta), first / n, early);
    else vector.addScaled(early, weights, first * gains[0], early);
    addWeightedGram(hessian, de, bySquare, 2);
    return 2 * errors.get(0) * bySquare.get(0);
  }

  return {
    logarithmic: false,
    scales: h,
    meanLogSigma: vector.meanLogarithm(h) / 2,
    carry: beta,
    sources: sources.slice(0, n),
    bend,
  };
}
