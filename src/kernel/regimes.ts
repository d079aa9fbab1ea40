import { kernel, type Matrix, scope, Vector } from './memory.js';

export const TRANSITIONS = ['logistic', 'linear', 'threshold'] as const;
export type Transition = (typeof TRANSITIONS)[number];

export interface Switch {
  location: number;
  /** Unused by a threshold. */
  scale: number;
}

/** The weight of regime I on each day. */
export function transitionWeights(
  x: Vector,
  transition: Transition,
  { location, scale }: Switch,
  out = new Vector(x.length),
): Vector {
  kernel.transitionWeights(x.pointer, x.length, TRANSITIONS.indexOf(transition), location, scale, out.pointer);
  return out;
}

/** Fills `out` with the columns of z times the weights, then times 1 - weights. */
export function splitByRegime(z: Matrix, weights: Vector, out: Matrix): Matrix {
  kernel.splitByRegime(z.pointer, z.stride, z.rows, z.columns, weights.pointer, out.pointer, out.stride);
  return out;
}

/** A weighted composite quantile regression of y on a scale. */
export interface Composite {
  y: Vector;
  weights: Vector;
  tau: readonly number[];
  /** The innovations' quantile at each level. */
  quantiles: number[];
  /** Of the Huber smoothing. */
  width: number;
}

/** The mean smoothed loss, and each day's first two derivatives by its scale. */
export function compositeLoss(
  { y, weights, tau, quantiles, width }: Composite,
  scale: Vector,
): { loss: number; slopes: Vector; curves: Vector } {
  const n = y.length;
  const [slopes, curves] = [new Vector(n), new Vector(n)];
  const [levels, q] = [Vector.from(tau), Vector.from(quantiles)];
  const sum = kernel.compositeLoss(
    y.pointer,
    scale.pointer,
    weights.pointer,
    n,
    levels.pointer,
    q.pointer,
    tau.length,
    width,
    slopes.pointer,
    curves.pointer,
  );
  return { loss: sum / n, slopes, curves };
}

/** The least value up to which the weights reach the share tau of their sum. */
export function weightedQuantile(values: Vector, weights: Vector, tau: number): number {
  const n = values.length;
  const target = tau * kernel.sum(weights.pointer, n);
  return scope(() =>
    kernel.weightedSelect(new Vector(n).copy(values).pointer, new Vector(n).copy(weights).pointer, n, target),
  );
}

/** As in assembly/regimes.ts. */
const BLOCK = 192;

/** The mean products of the `chosen` parameters' columns, as a lower triangle; see `addSieveGram`. The earlier sizes lie before `sizes`. */
export function sieveGram(
  sizes: Vector,
  width: number,
  factors: Matrix,
  chosen: readonly number[],
  every: number,
): Vector {
  const gram = new Vector(chosen.length ** 2).fill(0);
  const days = kernel.addSieveGram(
    sizes.pointer,
    width,
    factors.pointer,
    factors.stride,
    factors.rows,
    Vector.from(chosen).pointer,
    chosen.length,
    every,
    new Vector((BLOCK + 2) * chosen.length).pointer,
    gram.pointer,
  );
  kernel.affine(gram.pointer, gram.length, 1 / days, 0, gram.pointer);
  return gram;
}
