// See assembly/portfolio.ts.

import { kernel, Vector } from './memory.js';

export function smooth(x: Vector, decay: number, out = new Vector(x.length)): Vector {
  kernel.smooth(x.pointer, x.length, decay, out.pointer);
  return out;
}

export function bentLogarithm(x: Vector, factor: number, least: number, unit: number): Vector {
  const out = new Vector(x.length);
  kernel.bentLogarithm(x.pointer, x.length, factor, least, unit, out.pointer);
  return out;
}

export function clip(x: Vector, low: number, high: number, out = new Vector(x.length)): Vector {
  kernel.clip(x.pointer, x.length, low, high, out.pointer);
  return out;
}

/** Running sums, whose ratio over any stretch is its autocorrelation. */
export interface LagMoments<T = Vector> {
  cross: T;
  squares: T;
}

export function addLagMoments(x: Vector, decay: number, reach: number, weight: number, out: LagMoments): void {
  kernel.addLagMoments(x.pointer, x.length, decay, reach, weight, out.cross.pointer, out.squares.pointer);
}
