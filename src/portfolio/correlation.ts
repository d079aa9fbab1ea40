// Estimates the dynamic correlation of standardised residuals.

import { type Correlation, newTriangle, type Pair, pairLikelihoods } from '../kernel/correlation.js';
import { type Matrix, scope, Vector } from '../kernel/memory.js';
import * as vector from '../kernel/vector.js';
import { tabulate } from '../numeric/linear.js';
import { type Likelihood, minimiseLikelihood } from '../numeric/secant.js';

export interface CorrelationFit extends Correlation {
  converged: boolean;
  /** What the correlations add to the log-likelihood, summed over the pairs. */
  logLikelihood: number;
}

/** A pair as close as this is one asset twice, whose likelihood has no bound. */
const SAME_ASSET = 0.9999;
/** As a and b / (1 - a). Slow and fast dynamics can each be an optimum. */
const STARTS = [
  [0.02, 0.98],
  [0.05, 0.7],
];

/** The sample's correlations. An asset that never moved has none with the others. */
function targetOf(z: Matrix): Vector {
  const assets = z.columns;
  const target = newTriangle(assets);
  vector.addGram(z, target);
  const means = tabulate(assets, (i) => vector.mean(z.column(i)));
  const covariance = (i: number, j: number): number => target.get(i * assets + j) / z.rows - means[i] * means[j];
  const deviations = tabulate(assets, (i) => Math.sqrt(covariance(i, i)) || Infinity);
  for (let i = 0; i < assets; i++) {
    for (let j = 0; j < i; j++) target.set(i * assets + j, covariance(i, j) / (deviations[i] * deviations[j]));
    target.set(i * assets + i, 1);
  }
  return target;
}

/** In a and c = b / (1 - a), so that bounds on each keep a + b below 1. */
function compositeLikelihood(pairs: readonly Pair[], count: number): Likelihood {
  return {
    lower: [0, 0],
    upper: [0.5, 0.9999],
    evaluate(point, information) {
      const [a, c] = point.x;
      const [value, byA, byB, aa, ab, bb] = pairLikelihoods(pairs, a, c * (1 - a)).map((total) => total / count);
      point.value = Number.isFinite(value) ? value : Infinity;
      point.gradient = [byA - c * byB, (1 - a) * byB];
      const mixed = (1 - a) * (ab - c * bb);
      if (information)
        point.curvature = [
          [aa - 2 * c * ab + c * c * bb, mixed],
          [mixed, (1 - a) ** 2 * bb],
        ];
    },
  };
}

/**
 * By the composite likelihood of neighbouring columns (Pakel, Shephard, Sheppard and Engle, "Fitting vast dimensional
 * time-varying covariance models"), which is exact for two. `q` is that of the first day.
 */
export function fitCorrelation(z: Matrix, maxIterations: number): CorrelationFit {
  const target = targetOf(z);
  const fitted = { a: 0, b: 0, target, q: new Vector(target.length).copy(target), converged: true, logLikelihood: 0 };
  const moving = tabulate(z.columns, (i) => i).filter((i) => vector.largest(z.column(i)) > 0);
  const pairs = moving
    .slice(1)
    .map((i, k) => ({ x: z.column(moving[k]), y: z.column(i), correlation: target.get(i * z.columns + moving[k]) }))
    .filter(({ correlation }) => Math.abs(correlation) < SAME_ASSET);
  if (pairs.length === 0) return fitted;
  const count = pairs.length * z.rows;
  const likelihood = compositeLikelihood(pairs, count);
  const { x, value, converged } = STARTS.map((start) =>
    scope(() => minimiseLikelihood(likelihood, start, z.rows, maxIterations)),
  ).reduce((best, other) => (other.value < best.value - 1e-10 ? other : best));
  const [a, c] = x;
  return { ...fitted, a, b: a > 0 ? c * (1 - a) : 0, converged, logLikelihood: -count * value };
}
