import { kernel, Matrix, Vector } from './memory.js';

/** A volatility recursion in the form of assembly/in-mean.ts. */
export interface Feedback {
  /** 0 for a log variance. */
  delta: number;
  alphaPlus: readonly number[];
  alphaMinus: readonly number[];
  beta: readonly number[];
  drifts: Vector;
  /** Each side's shock, and the level, before the sample. */
  shock: number;
  level: number;
}

/** The mean's term, lambda (g - before), and its moving average. */
export interface Premium {
  exponent: number;
  lambda: number;
  before: number;
  ma: readonly number[];
}

/** From the derivatives of the errors by the mean, with g held, and of the levels by the rest, with the errors held. */
type Whole = (errors: Matrix, levels: Matrix, pulls: Vector) => [errors: Matrix, levels: Matrix];

/** Replaces the drifts by g - before, given the errors without that term. */
export function inMeanFilter(
  errors: Vector,
  { delta, alphaPlus, alphaMinus, beta, drifts, shock, level }: Feedback,
  { exponent, lambda, before, ma }: Premium,
): Whole {
  const [n, p, q, m] = [errors.length, alphaPlus.length, beta.length, ma.length];
  const theta = Vector.from([...alphaPlus, ...alphaMinus, ...beta, ...ma]);
  const [rings, weights] = [new Vector(128).fill(0), new Vector(n * (p + q)).pointer];
  for (let slot = 0; slot < 128; slot += 8) rings.slice(slot).write([shock, shock, level]);
  kernel.inMeanFilter(
    errors.pointer,
    n,
    theta.pointer,
    p,
    q,
    m,
    delta,
    exponent,
    lambda,
    before,
    rings.pointer,
    drifts.pointer,
    weights,
  );
  return (ofErrors, ofLevels, pulls) => {
    const size = ofErrors.columns + ofLevels.columns;
    const even = size + (size % 2);
    const [de, dv] = [ofErrors, ofLevels].map((partial, side) => {
      const whole = new Matrix(n, even);
      for (let j = 0; j < even; j++) {
        const from = j - side * ofErrors.columns;
        if (from >= 0 && from < partial.columns) whole.column(j).copy(partial.column(from));
        else whole.column(j).fill(0);
      }
      return whole.sliceColumns(0, size);
    });
    const [psi, work] = [theta.slice(2 * p + q).pointer, new Vector(64 * even).fill(0).pointer];
    kernel.inMeanDerivatives(dv.pointer, de.pointer, de.stride, n, even, weights, p, q, psi, m, pulls.pointer, work);
    return [de, dv];
  };
}
