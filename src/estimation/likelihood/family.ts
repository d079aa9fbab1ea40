// A likelihood is put together from a mean, a family of scales and a law of the innovations.

import type { Feedback } from '../../kernel/in-mean.js';
import type { PassRecursion } from '../../kernel/likelihood.js';
import type { Matrix, Vector } from '../../kernel/memory.js';
import type { Rows } from '../../numeric/linear.js';
import type { Objective } from '../../numeric/newton.js';
import type { MeanPath } from '../arma.js';
import type { Reported } from '../estimates.js';
import type { Process } from '../process.js';

/** A scale recursion run at some parameters. */
export interface ScalePath<S = Process['scale']> {
  /** It belongs to the scope of the run. */
  sigma(): Vector;
  /** NaN where the parameters give no valid path. */
  meanLogSigma(): number;
  /** The derivative of log sigma is `factor` times each column: by the mean's parameters, then by the family's. */
  logDerivatives(): { columns: Matrix; factor: Vector };
  /** The state after the window, for errors multiplied by `scale`. */
  state(scale: number): S;
}

export interface Run<S> {
  mean: MeanPath;
  scale: ScalePath<S>;
}

/** A variance that the kernel has no recursion for, run at some parameters. */
export interface GivenPath {
  /** Each day's variance, and its derivatives by the mean's parameters and the family's. Both have a row for the day after. */
  variances: Vector;
  derivatives: Matrix;
  /** Adds the sum over the days of the adjoint times the variance's second derivatives. */
  bend(adjoint: Vector, hessian: Rows): void;
}

/** A family in the form that the kernel's likelihood takes. */
export interface FusedFamily extends PassRecursion {
  given?: (x: readonly number[], mean: MeanPath) => GivenPath;
}

export interface ScaleFamily<S = Process['scale']> {
  readonly lower: number[];
  readonly upper: number[];
  /** Where the betas are. Uncertainty about their sum signals rival minima. */
  readonly betas: readonly number[];
  /** Whether sigma has a continuous derivative in the errors. */
  readonly smooth: boolean;
  /** Whether its minima come and go from day to day, so that a rolling fit must try every start. */
  readonly rugged?: boolean;
  /** Whether rival minima are so common that a cold fit tries every start. */
  readonly doubtful?: boolean;
  /** Whether sigma has sharp cusps in the errors at these parameters, so that the mean has a minimum at many returns. */
  hasCusps?(x: readonly number[]): boolean;
  /** Called before each window's search. */
  prepare?(from: number, to: number): void;
  /** For returns `y` of start-up size 1 and innovations with E|eta|^r = 1; the likeliest first. */
  starts(y: Vector, r: number): number[][];
  run(x: readonly number[], mean: MeanPath): ScalePath<S>;
  /** On the present window, if the kernel's likelihood can take it with such a mean. */
  fused?(mean: { size: number; hasFeedback: boolean }): FusedFamily | undefined;
  /** The same objective, with a curvature that gives this family better Newton steps. */
  steadied?(objective: Objective): Objective;
  /** For a family that can act on the mean: its recursion over n days, from the variance `startUp`. */
  feedback?(x: readonly number[], n: number, startUp: number): Feedback;
  /** The parameters for returns multiplied by `scale`. */
  reported(x: readonly number[], scale: number): Reported;
}
