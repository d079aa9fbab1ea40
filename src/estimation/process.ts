// A conditional mean and scale, one day at a time. The kernel runs these recursions over a window
// to fit them; here they carry a fit forward. Lists of past values hold the latest first.

import type { Day, Walker } from '../contract/engine.js';
import type { InnovationSource } from '../contract/results.js';
import { powerPaths } from '../kernel/power-paths.js';
import { dot, tabulate } from '../numeric/linear.js';
import { exp, ln, pow } from '../numeric/math.js';
import { mean as average } from '../numeric/statistics.js';
import { byKind, finite, list, oneOf, optional, positive, record, text } from '../schema.js';

/** Regressors, their coefficients, and what they add to the next day. */
export interface Drive {
  names: string[];
  weights: number[];
  value: number;
}

/** mean = constant + ar'returns + ma'errors, with the drive and the premium. */
export interface Arma {
  constant: number;
  ar: number[];
  ma: number[];
  returns: number[];
  errors: number[];
  drive?: Drive;
  /** The weight of a `volatilityTerm`. */
  premium?: { exponent: number; weight: number };
}

/** sigma^delta = omega + alphaPlus'plus + alphaMinus'minus + beta'levels. */
export interface PowerScale {
  kind: 'power';
  delta: number;
  omega: number;
  alphaPlus: number[];
  alphaMinus: number[];
  beta: number[];
  plus: number[];
  minus: number[];
  levels: number[];
  drive?: Drive;
  /** Whether the persistence was held at 1. */
  integrated?: true;
}

/** EGARCH; see models/egarch/family.ts. */
export interface LogScale {
  kind: 'log';
  omega: number;
  alpha: number;
  gamma: number;
  beta: number;
  /** The next day's. */
  logVariance: number;
  drive?: Drive;
}

export const NORMAL_MEAN_SIZE = Math.sqrt(2 / Math.PI);

/** One outlier can throw a log variance anywhere, so it is kept within the range of a double. */
const LOG_VARIANCE_REACH = 600;

export interface Process {
  mean: Arma;
  scale: PowerScale | LogScale;
}

export interface PowerProcess extends Process {
  scale: PowerScale;
}

const numbers = list(finite);

const drive = optional(record<Drive>({ names: list(text), weights: numbers, value: finite }));
const premium = optional(record<NonNullable<Arma['premium']>>({ exponent: oneOf(0, 1, 2), weight: finite }));

export const armaSchema = record<Arma>({
  constant: finite,
  ar: numbers,
  ma: numbers,
  returns: numbers,
  errors: numbers,
  drive,
  premium,
});
const powerSchema = record<PowerScale>({
  kind: oneOf('power'),
  delta: positive,
  omega: finite,
  alphaPlus: numbers,
  alphaMinus: numbers,
  beta: numbers,
  plus: numbers,
  minus: numbers,
  levels: numbers,
  drive,
  integrated: optional(oneOf(true)),
});

const logSchema = record<LogScale>({
  kind: oneOf('log'),
  omega: finite,
  alpha: finite,
  gamma: finite,
  beta: finite,
  logVariance: finite,
  drive,
});

export const powerProcessSchema = record<PowerProcess>({ mean: armaSchema, scale: powerSchema });
export const processSchema = record<Process>({
  mean: armaSchema,
  scale: byKind<Process['scale']>({ power: powerSchema, log: logSchema }),
});

export function zeroMean(): Arma {
  return { constant: 0, ar: [], ma: [], returns: [], errors: [] };
}

/** Adds the latest value to a list of past ones, and drops the oldest. */
export function remember(past: number[], value: number): void {
  for (let i = past.length - 1; i > 0; i--) past[i] = past[i - 1];
  if (past.length > 0) past[0] = value;
}

/** sign(x) |x|^exponent. */
export function raise(x: number, exponent: number): number {
  if (exponent === 1) return x;
  const size = Math.abs(x);
  return exponent === 2 ? x * size : Math.sign(x) * (exponent === 0.5 ? Math.sqrt(size) : pow(size, exponent));
}

/** sigma^exponent, or with an exponent of 0 the log variance. */
export function volatilityTerm(sigma: number, exponent: number): number {
  return exponent ? raise(sigma, exponent) : 2 * ln(sigma);
}

export function steer(drive: Drive | undefined, day?: Day): void {
  if (drive)
    drive.value = dot(
      drive.weights,
      drive.names.map((name) => day?.regressors[name] ?? NaN),
    );
}

const driven = (value: number, drive?: Drive): number => (drive ? value + drive.value : value);

/** The next day's mean, without a premium for volatility. */
export const armaMean = (mean: Arma): number =>
  driven(mean.constant, mean.drive) + dot(mean.ar, mean.returns) + dot(mean.ma, mean.errors);

export function nextMean(process: Process): number {
  const { premium } = process.mean;
  const linear = armaMean(process.mean);
  return premium ? linear + premium.weight * volatilityTerm(nextSigma(process), premium.exponent) : linear;
}

function nextLevel(scale: PowerScale): number {
  return (
    driven(scale.omega, scale.drive) +
    dot(scale.alphaPlus, scale.plus) +
    dot(scale.alphaMinus, scale.minus) +
    dot(scale.beta, scale.levels)
  );
}

export function nextSigma({ scale }: Process): number {
  return scale.kind === 'log' ? exp(scale.logVariance / 2) : raise(nextLevel(scale), 1 / scale.delta);
}

export function advanceProcess(process: Process, value: number, day?: Day): void {
  const { mean, scale } = process;
  const error = value - nextMean(process);
  remember(mean.returns, value);
  remember(mean.errors, error);
  steer(mean.drive, day);
  if (scale.kind === 'log') {
    const { omega, alpha, gamma, beta, logVariance } = scale;
    const z = error / nextSigma(process);
    steer(scale.drive, day);
    const next = driven(omega, scale.drive) + alpha * (Math.abs(z) - NORMAL_MEAN_SIZE) + gamma * z + beta * logVariance;
    scale.logVariance = Math.max(-LOG_VARIANCE_REACH, Math.min(LOG_VARIANCE_REACH, next));
    return;
  }
  // Without omega and beta, a zero shock would end the process; it waits for the next instead.
  if (error === 0 && scale.omega === 0 && scale.beta[0] === 0 && !scale.drive) return;
  const shock = raise(error, scale.delta);
  remember(scale.levels, nextLevel(scale));
  remember(scale.plus, Math.max(shock, 0));
  remember(scale.minus, Math.max(-shock, 0));
  steer(scale.drive, day);
}

/** With delta 2 the recursion is linear in the variance, so it holds for expectations too. */
function expectedVariances(
  { scale }: Process,
  { law, residuals = new Float64Array() }: InnovationSource,
  horizon: number,
): number[] | undefined {
  if (scale.kind === 'log' || scale.drive || scale.delta !== 2 || law?.kind === 'skewT') return undefined;
  const [rises, falls] = [1, -1].map((side) =>
    law ? 0.5 : average(residuals.map((eta) => Math.max(side * eta, 0) ** 2)),
  );
  return tabulate(horizon, () => {
    const variance = nextLevel(scale);
    remember(scale.levels, variance);
    remember(scale.plus, rises * variance);
    remember(scale.minus, falls * variance);
    return variance;
  });
}

/** For one lag of each kind, and no more than a constant in the mean. */
function kernelRun({ mean, scale }: Process): Walker['run'] {
  if (scale.kind === 'log' || mean.ar.length + mean.ma.length > 0) return undefined;
  if (mean.drive || mean.premium || scale.drive) return undefined;
  if (scale.alphaPlus.length !== 1 || scale.beta.length !== 1 || scale.omega + scale.beta[0] === 0) return undefined;
  return (...buffers) => {
    const [[alphaPlus], [alphaMinus], [beta]] = [scale.alphaPlus, scale.alphaMinus, scale.beta];
    powerPaths({ ...scale, alphaPlus, alphaMinus, beta, mu: mean.constant, level: nextLevel(scale) }, ...buffers);
  };
}

export function processWalker(process: Process): Walker {
  return {
    mean: () => nextMean(process),
    sigma: () => nextSigma(process),
    advance: (value, day) => advanceProcess(process, value, day),
    run: kernelRun(process),
    expectedVariances: (source, horizon) => expectedVariances(process, source, horizon),
  };
}
