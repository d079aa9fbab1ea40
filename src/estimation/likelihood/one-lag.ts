// The normal or t likelihood of a recursion of one lag, with its exact Hessian. The gradient comes from
// the adjoint, the derivative of the whole sum by each day's level, which runs backwards. So do the
// recursion's second derivatives, and a pass without curvature needs no derivative recursion at all.

import { type LawTerms, lawTerms, type Order } from '../../kernel/law-terms.js';
import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { recurse, recurseBack, recurseVarying } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { studentLogConstant } from '../../numeric/laws.js';
import type { Rows } from '../../numeric/linear.js';
import { newPoint, type Objective, type Point } from '../../numeric/newton.js';
import { MeanModel, type MeanPath } from '../arma.js';
import type { Curvatures } from './covariance.js';
import { powerLogConstant, studentConstantByNu, studentConstantByNuNu } from './criteria.js';
import type { OneLagPath } from './family.js';
import { type Parts, WindowLikelihood } from './objective.js';

/** Adds to an entry and to its mirror image, so twice on the diagonal. */
export function addBoth(matrix: Rows, i: number, j: number, value: number): void {
  matrix[i][j] += value;
  matrix[j][i] += value;
}

/** Adds to the leading entries of row j, and of column j. */
export function addCross(matrix: Rows, j: number, values: readonly number[], factor = 1): void {
  for (let i = 0; i < values.length; i++) addBoth(matrix, i, j, factor * values[i]);
}

/** Adds factor times sum w x x' to the leading block. */
export function addWeightedGram(matrix: Rows, x: Matrix, weights: Vector, factor = 1): void {
  for (let i = 0; i < x.columns; i++) {
    const row = vector.dots(x.sliceColumns(0, i + 1), x.column(i).slice(0, weights.length), weights);
    row[i] /= 2;
    addCross(matrix, i, row, factor);
  }
}

const NORMAL_CONSTANT = powerLogConstant(2);

interface Pass {
  mean: MeanPath;
  path: OneLagPath;
  terms: LawTerms;
  nu: number;
}

/** For a mean without moving averages and with at most one lag, or else regressors. A t law's parameter is 1 / nu, and comes last. */
export class OneLagLikelihood implements Objective {
  readonly lower: number[];
  readonly upper: number[];
  private readonly window: WindowLikelihood<unknown>;
  private readonly mean: MeanModel;
  private readonly student: boolean;
  private readonly run: (x: readonly number[], mean: MeanPath) => OneLagPath;

  private constructor(
    window: WindowLikelihood<unknown>,
    { mean, criterion }: Parts<unknown>,
    run: OneLagLikelihood['run'],
  ) {
    this.window = window;
    this.lower = window.lower;
    this.upper = window.upper;
    this.mean = mean;
    this.student = criterion.fused === 't';
    this.run = run;
  }

  /** The same function as `window`, on whatever returns that holds; undefined if the parts do not allow it. */
  static of(window: WindowLikelihood<unknown>, parts: Parts<unknown>): OneLagLikelihood | undefined {
    const { mean, family, criterion } = parts;
    const suits = mean.ma === 0 && mean.ar <= (mean.prepare ? 0 : 1) && !mean.coupled;
    const run = criterion.fused && suits ? family.oneLag?.(mean.size) : undefined;
    return run && new OneLagLikelihood(window, parts, run);
  }

  slope(point: Point): void {
    scope(() => this.pass(point, 'slopes'));
  }

  evaluate(point: Point, exact: boolean): void {
    scope(() => this.pass(point, exact ? 'exact' : 'expected'));
  }

  /** The mean Hessian, and the mean outer product of the scores. */
  curvatures(x: readonly number[]): Curvatures {
    const point = newPoint(x);
    const { mean, path, terms, nu } = this.pass(point, 'exact');
    const outerProduct = (): Rows => {
      const scores = new Matrix(path.sources.rows, x.length);
      for (let j = 0; j < path.sources.columns; j++) {
        const score = vector.product(path.sources.column(j), terms.byLevel, scores.column(j));
        if (j < this.mean.size)
          vector.addScaled(score, vector.product(mean.derivatives.column(j), terms.byError), 1, score);
      }
      if (this.student) {
        const score = scores.column(x.length - 1);
        const pull = (nu + 1) / (2 * (nu - 2));
        vector.quotient(score.fill(pull), terms.sizes, score);
        vector.addScaled(score, vector.logarithm(terms.sizes), 0.5, score);
        vector.affine(score, -nu * nu, nu * nu * (pull + studentConstantByNu(nu)), score);
      }
      return vector.crossMoments(scores, scores);
    };
    return { hessian: () => point.curvature, outerProduct };
  }

  private pass(point: Point, order: Order): Pass {
    const { x, gradient } = point;
    const { size } = this.mean;
    const n = this.window.returns.length;
    const nu = this.student ? 1 / x[x.length - 1] : 0;
    const mean = this.mean.path(x, this.window.returns, true);
    const path = this.run(x.slice(size, x.length - Number(this.student)), mean);
    const terms = lawTerms(mean.errors, path.scales, path.logarithmic, nu, order, size > 0);
    const law =
      nu > 0 ? ((nu + 1) / 2) * (terms.total / n) - studentLogConstant(nu) : terms.total / (2 * n) + NORMAL_CONSTANT;
    point.value = path.meanLogSigma + law;
    const pass = { mean, path, terms, nu };
    if (!Number.isFinite(point.value)) {
      point.value = Infinity;
      return pass;
    }

    const adjoint = recurseBack(terms.byLevel, path.carry);
    const throughLevels = vector.dots(path.sources, adjoint);
    const throughErrors = vector.dots(mean.derivatives, terms.byError);
    for (let j = 0; j < throughLevels.length; j++)
      gradient[j] = (throughLevels[j] + (j < size ? throughErrors[j] : 0)) / n;
    if (nu > 0) {
      const byNu = (terms.total - ((nu + 1) / (nu - 2)) * terms.shares) / (2 * n) - studentConstantByNu(nu);
      gradient[x.length - 1] = -nu * nu * byNu;
    }
    if (order !== 'slopes') this.curve(point, pass, order === 'exact' ? adjoint : undefined);
    return pass;
  }

  /** The Hessian given the `adjoint`, and otherwise its expectation. It turns the sources into whole derivatives. */
  private curve({ x, gradient, curvature }: Point, { mean, path, terms, nu }: Pass, adjoint?: Vector): void {
    const { sources: levels, carry } = path;
    const { derivatives: errors } = mean;
    const n = levels.rows;
    if (typeof carry !== 'number') recurseVarying(levels, carry);
    else if (carry !== 0) for (let j = 0; j < levels.columns; j++) recurse(levels.column(j), [carry]);
    for (const row of curvature) row.fill(0);
    addWeightedGram(curvature, levels, terms.byLevelLevel);
    addWeightedGram(curvature, errors, terms.byErrorError);
    for (let j = 0; adjoint && j < errors.columns; j++)
      addCross(curvature, j, vector.dots(levels, errors.column(j), terms.byLevelError));
    const throughFirst = adjoint ? path.bend(adjoint, levels, curvature) : 0;
    if (adjoint && this.mean.ar === 1) {
      // The first error leans on the long-run mean, constant / (1 - phi), and so is not linear.
      const slack = 1 - x[1];
      const byFirst = terms.byError.get(0) + throughFirst;
      addBoth(curvature, 0, 1, -byFirst / slack ** 2);
      curvature[1][1] -= (2 * byFirst * x[0]) / (slack * slack * slack);
    }
    if (nu > 0) {
      const last = x.length - 1;
      addCross(curvature, last, vector.dots(levels, terms.byLevelNu), -nu * nu);
      if (adjoint) addCross(curvature, last, vector.dots(errors, terms.byErrorNu), -nu * nu);
      const share = adjoint ? terms.shares / n : 1 / (nu + 1);
      const square = adjoint ? terms.squaredShares / n : 3 / ((nu + 1) * (nu + 3));
      const byNuNu =
        ((nu + 1) * (2 * share - square)) / (2 * (nu - 2) ** 2) - share / (nu - 2) - studentConstantByNuNu(nu);
      curvature[last][last] = n * ((nu * nu) ** 2 * byNuNu - (adjoint ? 2 * nu * gradient[last] : 0));
    }
    for (const row of curvature) for (let j = 0; j < row.length; j++) row[j] /= n;
  }
}
