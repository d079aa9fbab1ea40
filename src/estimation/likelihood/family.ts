// A likelihood is put together from a mean, a family of scales and a law of the innovations.

import type { Matrix, Vector } from '../../kernel/memory.js';
import type { MeanPath } from '../arma.js';
import type { Reported } from '../estimates.js';
import type { Process } from '../process.js';

/** A scale recursion run at some parameters. */
export interface ScalePath<S = Process['scale']> {
  sigma: Vector;
  /** NaN where the parameters give no valid path. */
  meanLogSigma: number;
  /** The derivative of log sigma is `factor` times each column: by the mean's parameters, then by the family's. */
  logDerivatives(): { columns: Matrix; factor: Vector };
  /** The state after the window, for errors multiplied by `scale`. */
  state(scale: number): S;
}

export interface ScaleFamily<S = Process['scale']> {
  readonly lower: number[];
  readonly upper: number[];
  /** Where the betas are. Uncertainty about their sum signals rival minima. */
  readonly betas: readonly number[];
  /** Whether sigma has a continuous derivative in the errors. */
  readonly smooth: boolean;
  /** Called before each window's search. */
  prepare?(from: number, to: number): void;
  /** For returns `y` of start-up size 1 and innovations with E|eta|^r = 1; the likeliest first. */
  starts(y: Vector, r: number): number[][];
  run(x: readonly number[], mean: MeanPath): ScalePath<S>;
  /** The parameters for returns multiplied by `scale`. */
  reported(x: readonly number[], scale: number): Reported;
}
