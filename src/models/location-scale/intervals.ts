// The paper's parameters as functions of the curve's coordinates, for their profile intervals.

import { byName } from '../../estimation/estimates.js';
import { coordinate, type Profiled, type Tie, timesSlack } from '../../estimation/quantile-profile.js';
import { LocationScaleCurve } from './curve.js';

/** xi^2 is the level times 1 - B. The walk is in |xi|, which stops at 0: the curve keeps its sign. */
function xi(curve: LocationScaleCurve, level: number, unit: number): Profiled {
  const square = timesSlack(curve, level, curve.betas);
  const valueAt = (x: readonly number[]): number => Math.sqrt(square.valueAt(x));
  return {
    ...square,
    valueAt,
    // At 0 the root has no slope, and only the direction and a first step are needed.
    gradientAt: (x) => square.gradientAt(x).map((slope) => slope / (2 * Math.max(valueAt(x), 0.05))),
    ties: (value) => square.ties(value * value),
    report: (value) => curve.sign * unit * value,
  };
}

/** A gamma is its coordinate over the level. The walk is in gamma / (1 + gamma), where 1 means no upper end. */
function gamma(index: number, level: number, unit: number): Profiled {
  const inProportion = (tied: number, other: number, ratio: number): Tie[] =>
    ratio < Infinity
      ? [{ index: tied, at: (x) => ({ value: ratio * x[other], slopes: x.map((_, j) => (j === other ? ratio : 0)) }) }]
      : [];
  return {
    valueAt: (x) => x[index] / (x[index] + x[level]),
    gradientAt: (x) =>
      x.map((_, j) => (j === index ? x[level] : j === level ? -x[index] : 0) / (x[index] + x[level]) ** 2),
    lower: 0,
    upper: 1,
    ties: (share) => [
      ...inProportion(index, level, share / (1 - share)),
      ...inProportion(level, index, (1 - share) / share),
    ],
    report: (share) => share / ((1 - share) * unit * unit),
  };
}

function gammaPlaces(curve: LocationScaleCurve): number[] {
  return [...curve.names().keys()].filter((j) => curve.names()[j].startsWith('gamma'));
}

/** xi^2 times each gamma, by the gamma's name. */
export function productsOf(curve: LocationScaleCurve): Record<string, Profiled> {
  return Object.fromEntries(gammaPlaces(curve).map((j) => [curve.names()[j], timesSlack(curve, j, curve.betas)]));
}

/** In the order of `names`, for returns multiplied by `unit`. `level` is the place of the curve's level. */
export function parametersOf(curve: LocationScaleCurve, level: number, unit: number): Record<string, Profiled> {
  const gammas = gammaPlaces(curve);
  const all = curve.lower.map((_, j) =>
    j === level
      ? xi(curve, level, unit)
      : gammas.includes(j)
        ? gamma(j, level, unit)
        : coordinate(curve, j, j === 0 ? unit : 1),
  );
  return byName(curve.names(), curve.xiFirst(all));
}
