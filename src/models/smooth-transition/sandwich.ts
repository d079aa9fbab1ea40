// The covariance of the second stage from both stages' stacked estimating equations. With f_t the
// density of y_t at its quantile, g_t the gradient of that quantile and psi_t = tau - [hit]:
//
//   e_t = psi_t g_t - C H1^-1 u_t,   cov = H^-1 mean(e e') H^-1 / n,   H = mean(f g g')
//
// u_t and H1 are the first stage's score and its derivative, and C = mean(f g dq/da') is how the first
// stage's coefficients a move the second's equation. Parameters on a bound are held fixed.

import { Matrix, Vector } from '../../kernel/memory.js';
import { transitionWeights } from '../../kernel/regimes.js';
import * as vector from '../../kernel/vector.js';
import {
  filled,
  independentColumns,
  invertBlock,
  multiply,
  type Rows,
  sandwich,
  scaled,
  sum,
  zeroMatrix,
} from '../../numeric/linear.js';
import { kernelDensity } from '../../numeric/statistics.js';
import { weightDerivatives } from '../../estimation/regimes/transition.js';
import type { FirstStage } from './first-stage.js';
import type { SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';
import { designAt, type Regression, type SecondStage } from './second-stage.js';

/** tau - [residual < 0]. */
function signs(y: Vector, quantiles: Vector, tau: number): Vector {
  const below = transitionWeights(vector.addScaled(quantiles, y, -1), 'threshold', { location: 0, scale: 1 });
  return vector.affine(below, -1, tau, below);
}

/** The inverse on those of the free parameters that are independent, with zeros elsewhere. */
function freeInverse(matrix: Rows, free: readonly boolean[]): Rows | null {
  return invertBlock(
    matrix,
    independentColumns(matrix.map((row, i) => row.map((entry, j) => (free[i] && free[j] ? entry : 0)))),
  );
}

export interface FirstStageError {
  /** The derivatives of s_t by the free coefficients. */
  columns: Matrix;
  /** u_t: for those coefficients, then for each q_k after the first. */
  scores: Matrix;
  /** The rows of H1^-1 that belong to the coefficients. */
  inverse: Rows;
  /** For each of the first stage's parameters, its column here, or -1 if it is held. */
  places: number[];
}

export function firstStageError({ y, locations }: Sample, first: FirstStage): FirstStageError | null {
  const { fitted, tau, quantiles, coefficients, at } = first;
  const all = first.columns();
  const free = [
    ...coefficients.flat().map((value) => value > 0),
    at.location > locations[0] && at.location < locations[locations.length - 1],
  ];
  const kept = [...Array(all.columns).keys()].filter((j) => free[j]);
  const columns = new Matrix(y.length, kept.length);
  kept.forEach((j, place) => columns.column(place).copy(all.column(j)));

  const innovations = vector.quotient(y, fitted);
  const densities = quantiles.map((q) => kernelDensity(innovations, q));
  const scores = new Matrix(y.length, kept.length + tau.length - 1);
  const bread = zeroMatrix(scores.columns);
  const pull = new Vector(y.length).fill(0);
  tau.forEach((level, k) => {
    const psi = signs(y, vector.affine(fitted, quantiles[k]), level);
    vector.addScaled(pull, psi, quantiles[k], pull);
    if (k === 0) return;
    const own = kept.length + k - 1;
    vector.product(psi, fitted, scores.column(own));
    bread[own][own] = densities[k] * vector.mean(fitted);
    kept.forEach(
      (_, j) => (bread[own][j] = bread[j][own] = densities[k] * quantiles[k] * vector.mean(columns.column(j))),
    );
  });
  const weights = vector.quotient(
    new Vector(y.length).fill(sum(densities.map((f, k) => f * quantiles[k] ** 2))),
    fitted,
  );
  vector.crossMoments(columns, columns, weights).forEach((row, i) => {
    bread[i].splice(0, row.length, ...row);
    vector.product(columns.column(i), pull, scores.column(i));
  });
  const inverse = freeInverse(
    bread,
    bread.map(() => true),
  );
  return (
    inverse && { columns, scores, inverse: inverse.slice(0, kept.length), places: free.map((_, j) => kept.indexOf(j)) }
  );
}

/** Of the first `size` of the first stage's parameters, even under a bootstrap. For the local sieve it is approximate. */
export function firstStageCovariance({ scores, inverse, places }: FirstStageError, size: number): Rows {
  const rows = filled(size).map((_, j) => inverse[places[j]] ?? filled(scores.columns));
  return scaled(sandwich(rows, vector.crossMoments(scores, scores)), 1 / scores.rows);
}

export interface Stages {
  sample: Sample;
  first: FirstStage;
  regression: Regression;
}

/** `free` marks the second stage's parameters that are off their bounds. */
export function secondStageCovariance(
  model: SmoothTransitionModel,
  { sample, first, regression }: Stages,
  second: SecondStage,
  free: readonly boolean[],
  error: FirstStageError,
): Rows | null {
  const { p, transition, regimes } = model;
  const { y, x, z } = regression;
  const { tau, coefficients, at } = second;
  const n = y.length;
  const design = designAt(model, regression, at);
  const gradient = new Matrix(n, free.length);
  for (let j = 0; j < design.columns; j++) gradient.column(j).copy(design.column(j));
  const gaps = coefficients
    .slice(0, z.columns)
    .map((value, j) => value - (regimes === 2 ? coefficients[z.columns + j] : value));
  if (regimes === 2) {
    const derivatives = weightDerivatives(transition, at, x, design.column(0)).slice(0, free.length - design.columns);
    derivatives.forEach((derivative, k) =>
      vector.product(derivative, vector.combine(z, gaps), gradient.column(design.columns + k)),
    );
  }

  const innovations = vector.quotient(sample.y, first.fitted);
  const density = kernelDensity(innovations, vector.empiricalTail(innovations, tau).quantile);
  const densities = vector.quotient(new Vector(n).fill(density), first.fitted.slice(p));
  const inverse = freeInverse(vector.crossMoments(gradient, gradient, densities), free);
  if (!inverse) return null;

  const carried = zeroMatrix(free.length, error.columns.columns);
  for (let i = 1; i <= p; i++) {
    const persistence = vector.affine(design.column(0), gaps[i], coefficients[i] - gaps[i]);
    vector
      .crossMoments(gradient, error.columns.slice(p - i, p - i + n), vector.product(persistence, densities))
      .forEach((row, j) => row.forEach((entry, k) => (carried[j][k] += entry)));
  }
  const psi = signs(y, vector.combine(design, coefficients), tau);
  multiply(carried, error.inverse).forEach((row, j) => {
    const e = vector.product(gradient.column(j), psi, gradient.column(j));
    vector.addScaled(e, vector.combine(error.scores.slice(p), row), -1, e);
  });
  return scaled(sandwich(inverse, vector.crossMoments(gradient, gradient)), 1 / n);
}
