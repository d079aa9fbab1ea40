// What the third stage reports at one level.

import { type ReportRequest, sideOf } from '../../contract/engine.js';
import type { Estimates, Intervals } from '../../contract/results.js';
import {
  byName,
  estimates,
  namesOnBound,
  offBounds,
  outOfRange,
  rescaled,
  warnOnBound,
} from '../../estimation/estimates.js';
import {
  flooredSizes,
  inverseBread,
  quantileCovariance,
  scaledDensities,
} from '../../estimation/quantile-inference.js';
import { coordinate, type Profiled, profileIntervals } from '../../estimation/quantile-profile.js';
import { coefficientNames, regimeNames } from '../../estimation/regimes/process.js';
import type { Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { independentColumns, type Rows } from '../../numeric/linear.js';
import type { SmoothTransitionModel } from './model.js';
import { type Sample, unitOf } from './sample.js';
import { signsOf, type ThirdStage } from './third-stage.js';

/** A level's estimates, and its path on the working scale. */
export interface FittedLevel {
  described: Estimates;
  quantiles: Vector;
  weights: Vector;
}

/** The default ranges of the location and the scale limit the search, not the truth, so an interval that reaches them runs on. */
function beyondRange(model: SmoothTransitionModel, name: string, parameter: Profiled): Profiled {
  const { lower, upper, report } = parameter;
  const searched = name === 'location' ? !model.locationRange : name === 'scale' && !model.scaleRange;
  if (!searched || lower === upper) return parameter;
  const least = name === 'scale' ? 0 : -Infinity;
  return { ...parameter, report: (value) => (value <= lower ? least : value >= upper ? Infinity : report(value)) };
}

/** `bootstrapped` is a covariance in the caller's units, to take the place of the sandwich. */
export function describeRecursion(
  model: SmoothTransitionModel,
  sample: Sample,
  { curve, x, rival }: ThirdStage,
  request: ReportRequest,
  bootstrapped: Rows | null | undefined,
): FittedLevel {
  const { tau } = curve;
  const subject = `the ${tau} quantile`;
  const names = regimeNames(coefficientNames(model), model);
  const signs = signsOf(curve, model.regimes);
  const units = names.map((name, j) => signs[j] * unitOf(name, sample));
  warnOnBound(namesOnBound(names, x, curve), subject, request.warnings);
  const weighted = curve.at(x, true);
  if (!weighted) throw outOfRange();
  const scale = flooredSizes(weighted.quantiles, 0.2);

  const covariance = (): Rows | null => {
    if (bootstrapped !== undefined)
      return bootstrapped && units.map((a, j) => units.map((b, k) => bootstrapped[j][k] / (a * b)));
    const gradient = weighted.gradient.sliceColumns(0, names.length);
    const densities = scaledDensities(vector.addScaled(curve.y, weighted.quantiles, -1), scale, tau, names.length);
    const movable = independentColumns(vector.crossMoments(gradient, gradient)).filter(
      (j) => curve.lower[j] < curve.upper[j],
    );
    const inside = offBounds(x, curve).filter((j) => movable.includes(j));
    return quantileCovariance(gradient, densities && inverseBread(gradient, densities, movable, inside), tau);
  };
  const intervalsAt = (confidence: number): Intervals => {
    const parameters = names.map((name, j) => beyondRange(model, name, coordinate(curve, j, units[j])));
    return profileIntervals({ curve, x, scale, confidence, pilot: rival }, byName(names, parameters));
  };
  const reported = rescaled(names, x.slice(0, names.length), units);
  const described = estimates(
    { ...reported, values: reported.values.map((value) => value + 0) },
    request,
    subject,
    covariance,
  );
  if (request.confidence) described.intervals = intervalsAt(request.confidence);
  const { path, weights } = curve.run(x);
  return {
    described,
    quantiles: vector.affine(path.values.slice(model.p), sideOf(tau)),
    weights: weights.slice(model.p),
  };
}
