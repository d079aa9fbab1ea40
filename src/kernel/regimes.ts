import { kernel, type Matrix, Vector } from './memory.js';

export const TRANSITIONS = ['logistic', 'linear', 'threshold'] as const;
export type Transition = (typeof TRANSITIONS)[number];

export interface Switch {
  location: number;
  /** Unused by a threshold. */
  scale: number;
}

/** Room for what the logistic weights of n days at one scale have in common. */
export function weightMemo(n: number): Vector {
  return new Vector(n + 2).write([NaN]);
}

/** The weight of regime I on each day. Calls on the same x and scale are faster if they share a `memo`. */
export function transitionWeights(
  x: Vector,
  transition: Transition,
  { location, scale }: Switch,
  out = new Vector(x.length),
  memo?: Vector,
): Vector {
  const kind = TRANSITIONS.indexOf(transition);
  kernel.transitionWeights(x.pointer, x.length, kind, location, scale, memo?.pointer ?? 0, out.pointer);
  return out;
}

/** Fills `out` with the columns of z times the weights, then times 1 - weights, and `sums` with their sums. */
export function splitByRegime(z: Matrix, weights: Vector, out: Matrix, sums = new Vector(out.columns)): Matrix {
  kernel.splitByRegime(z.pointer, z.stride, z.rows, z.columns, weights.pointer, out.pointer, out.stride, sums.pointer);
  return out;
}

/** The values of x on the days when y is negative, and then those on the others. Each group keeps its order. */
export function groupBySign(y: Vector, x: Vector, out = new Vector(x.length)): Vector {
  kernel.groupBySign(y.pointer, x.pointer, x.length, out.pointer);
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
