// The innovations' part of a likelihood: minus the log density of z, and its derivatives.

import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import type { LikelihoodFields } from '../../contract/results.js';
import type { Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { gedLogWidth, type Law, studentLogConstant } from '../../numeric/laws.js';
import { diagonal } from '../../numeric/linear.js';
import { exp, ln, pow } from '../../numeric/math.js';
import { type Reported, rescaled } from '../estimates.js';

/** Where a model takes the quantile of its innovations from: its residuals, a Pareto tail on them, or a fitted law. */
export type Innovations = 'empirical' | 'evt' | Law['kind'];

export interface Terms {
  mean: number;
  /** The derivative of each term by z. */
  slope: Vector;
  /** The derivatives of each term by the shape parameters. */
  byShape: Vector[];
}

export interface Criterion {
  lower: number[];
  upper: number[];
  start: number[];
  /** The r of a quasi-likelihood, whose innovations have E|eta|^r = 1. A fitted law has variance 1. */
  r?: number;
  /** Whether the slope is continuous, with a finite derivative. */
  smooth: boolean;
  /** Whether the kernel's likelihood has its terms. */
  isFused?: boolean;
  terms(z: Vector, shape: readonly number[]): Terms;
  law(shape: readonly number[]): Law | undefined;
  reported(shape: readonly number[]): Reported;
  /** Whether it is estimated by 1 / nu. */
  inverted?: boolean;
}

const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** The logarithm of the integral of exp(-|z|^r / r). */
export function powerLogConstant(r: number): number {
  return r === 2 ? LOG_ROOT_TWO_PI : Math.LN2 + (1 / r - 1) * ln(r) + gammaln(1 / r);
}

/** The derivative of `studentLogConstant`. */
function studentConstantByNu(nu: number): number {
  return (digamma((nu + 1) / 2) - digamma(nu / 2) - 1 / (nu - 2)) / 2;
}

export function informationCriteria(logLikelihood: number, parameters: number, n: number): LikelihoodFields {
  return { logLikelihood, aic: 2 * (parameters - logLikelihood), bic: parameters * ln(n) - 2 * logLikelihood };
}

function quasiLikelihood(r: number, law?: Law): Criterion {
  const constant = powerLogConstant(r);
  return {
    lower: [],
    upper: [],
    start: [],
    r,
    smooth: r >= 2,
    isFused: r === 2,
    terms(z) {
      if (r === 2) return { mean: vector.meanProduct(z, z) / 2 + constant, slope: z, byShape: [] };
      const sizes = vector.power(z, r);
      return { mean: vector.mean(sizes) / r + constant, slope: vector.quotientOrZero(sizes, z), byShape: [] };
    },
    law: () => law,
    reported: () => rescaled([], [], []),
  };
}

const generalisedError: Criterion = {
  lower: [0.3],
  upper: [50],
  start: [1.5],
  smooth: false,
  terms(z, [nu]) {
    const logWidth = gedLogWidth(nu);
    const widthByNu = (3 * digamma(3 / nu) - digamma(1 / nu)) / (2 * nu * nu);
    const sizes = vector.power(z, nu, exp(-logWidth));
    const slope = vector.quotientOrZero(vector.affine(sizes, nu), z);
    const byNu = vector.product(sizes, vector.affine(vector.finiteLogarithm(z), 1, -logWidth - nu * widthByNu));
    vector.affine(byNu, 1, widthByNu - 1 / nu - digamma(1 / nu) / (nu * nu), byNu);
    return { mean: vector.mean(sizes) + ln(2 / nu) + logWidth + gammaln(1 / nu), slope, byShape: [byNu] };
  },
  law: ([nu]) => ({ kind: 'ged', nu }),
  reported: (shape) => rescaled(['nu'], shape, [1]),
};

/**
 * The t and the skewed t, in 1 / nu, in which the likelihood is far nearer a parabola. With
 * x = centre + spread z, and u = x / skew above 0 and x skew below, a term is
 * (nu + 1) / 2 log(1 + u^2 / (nu - 2)) plus a constant.
 */
function studentTerms(z: Vector, [inverseNu, given]: readonly number[]): Terms {
  const nu = 1 / inverseNu;
  const skewed = given !== undefined;
  const skew = given ?? 1;
  const constant = studentLogConstant(nu);
  const constantByNu = studentConstantByNu(nu);
  const meanSize = (2 * exp(constant) * (nu - 2)) / (nu - 1);
  const centre = meanSize * (skew - 1 / skew);
  const spread = Math.sqrt(skew ** 2 + pow(skew, -2) - 1 - centre ** 2);

  const x = skewed ? vector.affine(z, spread, centre) : z;
  const above = skewed ? vector.positivePart(x, 1) : z;
  // u du/dx, and from it u^2.
  const pull = skewed ? vector.addScaled(vector.affine(x, skew ** 2), above, pow(skew, -2) - skew ** 2) : z;
  const base = vector.affine(vector.product(pull, x), 1 / (nu - 2), 1);
  const logs = vector.logarithm(base);
  const byX = vector.quotient(vector.affine(pull, (nu + 1) / (nu - 2)), base);
  const mean = ((nu + 1) / 2) * vector.mean(logs) - constant - ln((2 * spread) / (skew + 1 / skew));

  const byNu = vector.addScaled(vector.affine(logs, 0.5, -constantByNu), vector.product(byX, x), -0.5 / (nu - 2));
  if (!skewed) return { mean, slope: byX, byShape: [vector.affine(byNu, -nu * nu, 0, byNu)] };

  // Both shapes also move the centre and the spread.
  const standardising = (direct: Vector, dCentre: number, dSquares: number): Vector => {
    const dSpread = (dSquares / 2 - centre * dCentre) / spread;
    vector.addScaled(direct, vector.product(byX, vector.affine(z, dSpread, dCentre)), 1, direct);
    return vector.affine(direct, 1, -dSpread / spread, direct);
  };
  standardising(byNu, centre * (constantByNu + 1 / (nu - 2) - 1 / (nu - 1)), 0);
  const bySkew = vector.affine(
    vector.product(byX, vector.power(x, 1)),
    -1 / skew,
    (1 - pow(skew, -2)) / (skew + 1 / skew),
  );
  standardising(bySkew, meanSize * (1 + pow(skew, -2)), 2 * (skew - pow(skew, -3)));
  return { mean, slope: vector.affine(byX, spread), byShape: [vector.affine(byNu, -nu * nu, 0, byNu), bySkew] };
}

function student(skewed: boolean): Criterion {
  const size = skewed ? 2 : 1;
  return {
    lower: [1 / 500, 0.1].slice(0, size),
    upper: [1 / 2.05, 10].slice(0, size),
    start: [1 / 7, 1].slice(0, size),
    smooth: true,
    isFused: true,
    inverted: true,
    terms: studentTerms,
    law: ([inverseNu, skew]) =>
      skewed ? { kind: 'skewT', nu: 1 / inverseNu, skew } : { kind: 't', nu: 1 / inverseNu },
    reported: ([inverseNu, skew]) => ({
      names: ['nu', 'skew'].slice(0, size),
      values: [1 / inverseNu, skew].slice(0, size),
      jacobian: diagonal([-pow(inverseNu, -2), 1].slice(0, size)),
    }),
  };
}

export function criterionOf(innovations: Innovations, r = 2): Criterion {
  if (innovations === 't' || innovations === 'skewT') return student(innovations === 'skewT');
  if (innovations === 'ged') return generalisedError;
  return innovations === 'normal' ? quasiLikelihood(2, { kind: 'normal' }) : quasiLikelihood(r);
}
