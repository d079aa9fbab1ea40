// Turns estimates on the working scale into what a fit reports.

import type { ReportRequest } from '../contract/engine.js';
import type { Estimates, Params } from '../contract/results.js';
import { QuantailError, type Warning } from '../errors.js';
import type { Vector } from '../kernel/memory.js';
import { diagonal, type Rows, sandwich, sum, zeroMatrix } from '../numeric/linear.js';
import { finite, record, type Schema } from '../schema.js';

/** Reported parameters, and their derivatives by the parameters that were estimated. */
export interface Reported {
  names: readonly string[];
  values: readonly number[];
  jacobian: Rows;
}

/** Parameters that differ from the estimated ones by a factor each. */
export function rescaled(names: readonly string[], x: readonly number[], units: readonly number[]): Reported {
  return { names, values: x.map((value, j) => value * units[j]), jacobian: diagonal(units) };
}

/** Several runs of parameters as one. */
export function joined(parts: readonly Reported[]): Reported {
  const size = sum(parts.map(({ names }) => names.length));
  const whole = { names: [] as string[], values: [] as number[], jacobian: zeroMatrix(size) };
  for (const { names, values, jacobian } of parts) {
    const before = whole.names.length;
    jacobian.forEach((row, i) => row.forEach((entry, j) => (whole.jacobian[before + i][before + j] = entry)));
    whole.names.push(...names);
    whole.values.push(...values);
  }
  return whole;
}

/** A copy of a path that ends with the sample's `length` days. Days before it begins are NaN. */
export function padded(path: Vector, length: number): Float64Array {
  if (path.length === length) return path.read();
  const whole = new Float64Array(length).fill(NaN);
  whole.set(path.read(), length - path.length);
  return whole;
}

export function byName<T>(names: readonly string[], values: readonly T[]): Record<string, T> {
  const named: Record<string, T> = {};
  names.forEach((name, j) => (named[name] = values[j]));
  return named;
}

/** `covariance` runs only if standard errors are wanted, and gives null where they do not exist. */
export function estimates(
  { names, values, jacobian }: Reported,
  request: ReportRequest,
  subject: string,
  covariance: () => Rows | null,
): Estimates {
  const params = byName(names, values);
  if (!request.inference) return { params, stdErrors: null, covariance: null };
  const working = covariance();
  const matrix = working && sandwich(jacobian, working);
  if (!matrix?.every((row) => row.every(Number.isFinite))) {
    request.warnings.push({
      code: 'NO_STANDARD_ERRORS',
      message: `There are no standard errors for ${subject}: these returns do not tell the parameters apart. Use more data or a simpler model.`,
    });
    return { params, stdErrors: null, covariance: null };
  }
  const errors = matrix.map((row, j) => (row[j] > 0 ? Math.sqrt(row[j]) : null));
  return { params, stdErrors: byName(names, errors), covariance: matrix };
}

/** For a level or a volatility that has no parameters of its own. */
export function noEstimates(): Estimates {
  return { params: {}, stdErrors: {}, covariance: [] };
}

export function warnOnBound(names: readonly string[], subject: string, warnings: Warning[], held = false): void {
  if (names.length === 0) return;
  const consequence = held
    ? 'Standard errors treat it as fixed there.'
    : 'This is common, but no normal interval holds there.';
  warnings.push({ code: 'ON_BOUND', message: `In ${subject}, on a bound: ${names.join(', ')}. ${consequence}` });
}

type Bounds = Record<'lower' | 'upper', readonly number[]>;

/** The indices of the parameters that lie strictly inside their bounds. */
export function offBounds(x: readonly number[], { lower, upper }: Bounds): number[] {
  return [...x.keys()].filter((j) => x[j] > lower[j] && x[j] < upper[j]);
}

export function namesOnBound(names: readonly string[], x: readonly number[], { lower, upper }: Bounds): string[] {
  return names.filter((_, j) => x[j] <= lower[j] || x[j] >= upper[j]);
}

export function warnNearMedian(tau: number, consequence: string, warnings: Warning[]): void {
  warnings.push({
    code: 'NEAR_MEDIAN',
    message: `At tau ${tau} the innovations' quantile is near 0, so ${consequence}.`,
  });
}

export function isNearMedian(tau: number): boolean {
  return Math.abs(tau - 0.5) < 0.101;
}

/** Checks a caller's parameters: exactly these names, each a finite number unless `rule` asks more. */
export function readParams(
  params: Params,
  names: readonly string[],
  rule: (name: string) => Schema<number> = () => finite,
): Params {
  return record<Params>(byName(names, names.map(rule))).read(params, 'params');
}

export function outOfRange(): QuantailError {
  return new QuantailError(
    'NUMERICAL_FAILURE',
    'The model overflows on these returns: they span too many orders of magnitude. Look for a wrong value, or fit a shorter stretch.',
  );
}
