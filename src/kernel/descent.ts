// The buffers of a Newton descent in the kernel; see assembly/bounded-step.ts and assembly/newton.ts.

import { kernel, Vector } from './memory.js';
import { host } from './module.js';

export interface Point {
  x: number[];
  value: number;
  gradient: number[];
  curvature: number[][];
}

export interface Bounds {
  lower: readonly number[];
  upper: readonly number[];
}

/** The days that a window has gained at its end, and lost at its start. */
export interface Move {
  added: number;
  dropped: number;
}

/** What a pass finds: the value and the gradient alone, or also a positive stand-in for the Hessian, or that itself. */
export const [SLOPES, EXPECTED, EXACT] = [0, 1, 2];

const [TOLERANCE, MAX_ITERATIONS, KNOWN_COUNT, DAMPING, FALL, ADDED, DROPPED, HEAD] = [1, 2, 3, 4, 5, 6, 7, 8];

export const pointLength = (size: number): number => (size + 1) * (size + 1);

function listAt(buffer: Vector, from: number, size: number): number[] {
  const values: number[] = [];
  for (let j = 0; j < size; j++) values.push(buffer.get(from + j));
  return values;
}

/** A square matrix that is stored by rows. */
export function rowsAt(buffer: Vector, from: number, size: number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < size; i++) rows.push(listAt(buffer, from + i * size, size));
  return rows;
}

export function readPoint(buffer: Vector, size: number): Point {
  return {
    x: listAt(buffer, 1, size),
    value: buffer.get(0),
    gradient: listAt(buffer, 1 + size, size),
    curvature: rowsAt(buffer, 1 + 2 * size, size),
  };
}

export function writePoint(buffer: Vector, { x, value, gradient, curvature }: Point): void {
  const size = x.length;
  buffer.set(0, value);
  for (let i = 0; i < size; i++) {
    buffer.set(1 + i, x[i]);
    buffer.set(1 + size + i, gradient[i]);
    for (let j = 0; j < size; j++) buffer.set(1 + (2 + i) * size + j, curvature[i][j]);
  }
}

export class Descent {
  readonly size: number;
  readonly buffer: Vector;
  /** The present point. */
  readonly point: Vector;

  constructor({ lower, upper }: Bounds, tolerance = 0, maxIterations = 0, known: readonly Point[] = [], move?: Move) {
    const size = (this.size = lower.length);
    const [points, length] = [HEAD + (5 + size) * size, pointLength(size)];
    const buffer = (this.buffer = new Vector(points + (2 + known.length) * length));
    buffer.set(0, size);
    buffer.set(TOLERANCE, tolerance);
    buffer.set(MAX_ITERATIONS, maxIterations);
    buffer.set(KNOWN_COUNT, known.length);
    buffer.set(ADDED, move?.added ?? 0);
    buffer.set(DROPPED, move?.dropped ?? 0);
    for (let j = 0; j < size; j++) {
      buffer.set(HEAD + j, lower[j]);
      buffer.set(HEAD + size + j, upper[j]);
    }
    this.point = buffer.slice(points);
    for (let k = 0; k < known.length; k++) writePoint(buffer.slice(points + (2 + k) * length), known[k]);
  }

  get damping(): number {
    return this.buffer.get(DAMPING);
  }

  get fall(): number {
    return this.buffer.get(FALL);
  }

  get target(): number[] {
    return listAt(this.buffer, HEAD + 2 * this.size, this.size);
  }

  /** Sets the target from a point, and gives the rate at which the value falls towards it. */
  plan(point: Point, damping: number): number {
    writePoint(this.point, point);
    return kernel.planStep(this.buffer.pointer, damping);
  }

  /** Descends on an objective that `evaluate` fills in. Gives how it ended. */
  onHost(follows: boolean, hasSlopes: boolean, evaluate: (point: Point, order: number) => void): number {
    const outer = host.evaluate;
    host.evaluate = (pointer, order) => {
      const buffer = new Vector(pointLength(this.size), pointer);
      const point = readPoint(buffer, this.size);
      evaluate(point, order);
      writePoint(buffer, point);
    };
    try {
      return kernel.minimiseOnHost(this.buffer.pointer, follows, hasSlopes);
    } finally {
      host.evaluate = outer;
    }
  }
}
