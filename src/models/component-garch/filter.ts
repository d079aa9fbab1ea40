// Engle and Lee's variance h and its long-run component q,
//
//   q' = omega + rho q + phi (e^2 - h),   h' = q' + alpha (e^2 - q) + beta (h - q),
//
// are fitted in an equivalent form: a constant plus two moving averages of e^2, with weights w and decays
// r = 1 - exp(-k). So x = [constant, w1, k1, w2, k2], and plain bounds keep the variance positive and rho above
// alpha + beta. With a = w (1 - r), those two are the roots of (z - r1)(z - r2) = a1 (z - r2) + a2 (z - r1).

import type { LinearFilter } from '../../estimation/linear-variance/estimator.js';
import { type Matrix, Vector } from '../../kernel/memory.js';
import { recurse } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { addCross, diagonal, transpose, zeroMatrix } from '../../numeric/linear.js';
import { exp } from '../../numeric/math.js';

export const COMPONENT_NAMES = ['omega', 'rho', 'phi', 'alpha', 'beta'] as const;

/** `longRun` and `variance` are the next day's. */
export type ComponentScale = Record<(typeof COMPONENT_NAMES)[number] | 'longRun' | 'variance', number>;

/** A memory of 8,000 days. */
const SLOWEST = 9;

const STARTS = [
  [0.1, 0.7, 4, 0.2, 1],
  [0.5, 0.4, 6.5, 0.1, 3],
  [0.1, 0.3, 2, 0.6, 1],
  [0.5, 0.4, 5, 0.1, 4.5],
];

/** Whether the two averages are in effect one. */
const isSingle = ([, w1, k1, w2, k2]: readonly number[]): boolean => w1 * w2 * (k1 - k2) ** 2 < 1e-7;

/** One average is reported as a long-run component alone. */
function canonical(x: readonly number[]): readonly number[] {
  const [constant, w1, k1, w2, k2] = x;
  return isSingle(x) ? [constant, w1 + w2, w1 + w2 && (w1 * k1 + w2 * k2) / (w1 + w2), 0, 0] : x;
}

/** Engle and Lee's parameters, and their derivatives along a move of x. */
function coefficients(x: readonly number[], unit: number): [number[], (move: number[]) => number[]] {
  const [constant, w1, k1, w2, k2] = x;
  const [g1, g2] = [exp(-k1), exp(-k2)];
  const [r1, r2, a1, a2] = [1 - g1, 1 - g2, w1 * g1, w2 * g2];
  const crossed = a1 * r2 + a2 * r1;
  const gap = Math.sqrt((r1 + a1 - r2 - a2) ** 2 + 4 * a1 * a2);
  const rho = (r1 + r2 + a1 + a2 + gap) / 2;
  const fading = Math.max(0, rho - gap);
  const alpha = gap && Math.max(0, (crossed - fading * (a1 + a2)) / gap);
  const perConstant = (unit * g1 * g2) / (1 - fading);
  const omega = constant * perConstant;
  return [
    [omega, rho, Math.max(0, a1 + a2 - alpha), alpha, Math.max(0, fading - alpha)],
    ([dConstant, dw1, dk1, dw2, dk2]) => {
      const [dr1, dr2, da1, da2] = [g1 * dk1, g2 * dk2, g1 * dw1 - a1 * dk1, g2 * dw2 - a2 * dk2];
      const dSum = dr1 + dr2 + da1 + da2;
      const dCrossed = da1 * r2 + a1 * dr2 + da2 * r1 + a2 * dr1;
      const dRho = (rho * dSum - dr1 * r2 - r1 * dr2 - dCrossed) / gap;
      const dFading = dSum - dRho;
      const dAlpha = (dCrossed - dFading * (a1 + a2) - fading * (da1 + da2) - alpha * (dRho - dFading)) / gap;
      const dOmega = perConstant * dConstant + omega * (dFading / (1 - fading) - dk1 - dk2);
      return [dOmega, dRho, da1 + da2 - dAlpha, dAlpha, dFading - dAlpha];
    },
  ];
}

/** For each day and the day after, m' = m + rate (signal - m). */
function average(signal: Vector, rate: number, before: number, out = new Vector(signal.length + 1)): Vector {
  out.set(0, before);
  vector.affine(signal, rate, 0, out.slice(1));
  return recurse(out, [1 - rate]);
}

/** From 0, y' = (1 - rate) y + x - x' / keep: the derivative by k over `keep`, which is 1 for an average and 1 + rate for its slope. */
function byMemory(x: Vector, rate: number, keep: number): Vector {
  const out = new Vector(x.length);
  out.set(0, 0);
  vector.addScaled(x.slice(0, x.length - 1), x.slice(1), -1 / keep, out.slice(1));
  return recurse(out, [1 - rate]);
}

/** The long-run component, which is what makes omega + rho q + (alpha + beta)(h - q) the expected next variance. */
export function longRunOf(x: readonly number[], squares: Vector, before: number): Vector {
  const [constant, w1, k1, w2, k2] = canonical(x);
  const [[omega, rho, phi, alpha, beta]] = coefficients(canonical(x), 1);
  const gap = rho - alpha - beta;
  const path = new Vector(squares.length + 1).fill(gap ? (constant * (1 + phi - beta) - omega) / gap : constant);
  for (const [weight, rate] of [
    [w1, exp(-k1)],
    [w2, exp(-k2)],
  ])
    if (weight) vector.addScaled(path, average(squares, rate, before), (weight * (1 - rate + phi - beta)) / gap, path);
  return path;
}

export const componentFilter: LinearFilter<ComponentScale> = {
  lower: [0, 0, 0, 0],
  upper: [Infinity, SLOWEST, Infinity, SLOWEST],
  starts: STARTS,

  run(x, signal, before, out: Matrix) {
    const parts = [1, 3].map((j) => {
      const rate = exp(-x[j + 1]);
      const slope = byMemory(average(signal, rate, before, out.column(j)), rate, 1);
      vector.affine(slope, x[j], 0, out.column(j + 1));
      return { j, rate, slope };
    });
    vector.addScaled(vector.affine(out.column(1), x[1], 0, out.column(0)), out.column(3), x[3], out.column(0));
    return {
      bend(adjoint) {
        const hessian = zeroMatrix(4);
        for (const { j, rate, slope } of parts) {
          const bent = (x[j] * (1 + rate) * vector.meanProduct(adjoint, byMemory(slope, rate, 1 + rate))) / 2;
          addCross(hessian, j, [0, 0, vector.meanProduct(adjoint, slope), bent].slice(3 - j), adjoint.length);
        }
        return hessian;
      },
      state(unit, variances) {
        const [[omega, rho, phi, alpha, beta]] = coefficients(canonical(x), unit);
        const [longRun, variance] = [longRunOf(x, signal, before), variances].map(
          (path) => unit * path.get(signal.length),
        );
        return { omega, rho, phi, alpha, beta, longRun, variance };
      },
    };
  },

  reported(x, unit) {
    const [values, along] = coefficients(canonical(x), unit);
    const moves = diagonal(x.map(() => (isSingle(x) ? NaN : 1)));
    return { names: COMPONENT_NAMES, values, jacobian: transpose(moves.map(along)) };
  },

  edges(x, warnings) {
    const [, , k1, , k2] = x;
    const [[, rho]] = coefficients(canonical(x), 1);
    if (rho >= 1)
      warnings.push({
        code: 'INFINITE_VARIANCE',
        message: 'rho is 1 or more, so the long-run component has no level to return to.',
      });
    if (isSingle(x)) {
      warnings.push({
        code: 'UNIDENTIFIED',
        message: 'These returns show one component at most, so alpha and beta are given as 0. garch suits them better.',
      });
      return [];
    }
    return [...(Math.max(k1, k2) >= SLOWEST ? ['rho'] : []), ...(k1 * k2 ? [] : ['beta'])];
  },
};
