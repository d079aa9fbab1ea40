// Rival minima of a GARCH(1,1) likelihood differ in beta, and at a fixed beta h is linear in the rest. So
// a profile over a few betas shows where they lie, at a fraction of the cost of descending from cold starts.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import { linearLikelihood, PowerRecursion } from '../../kernel/power-garch.js';
import * as vector from '../../kernel/vector.js';
import { filled } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { backtrack, BoundedStep, newPoint, type Point } from '../../numeric/newton.js';

const BETAS = [0, 0.35, 0.6, 0.78, 0.88, 0.94, 0.97, 0.987, 0.996];
// In log-likelihood: how closely each beta is fitted, and the rise within which a dip could hide between the betas.
const [ACCURACY, FLAT] = [0.5, 3];
/** The rise beyond which a dip cannot be the lowest. */
export const HOPELESS = 30;
/** On fewer days the alphas have rivals of their own, which a profile over beta misses. */
const LONG_SERIES = 1500;
const STEPS = 8;

export interface ProfileProblem {
  recursion: PowerRecursion;
  /** |y|^r. */
  sizes: Vector;
  r: number;
  delta: number;
  /** Of omega and of one alpha or two; the last entry is beta's. */
  lower: readonly number[];
}

type Sample = Pick<Point, 'x' | 'value'>;

/** Its parameters are omega and the alphas. */
class FixedBeta {
  readonly lower: number[];
  readonly upper: number[];
  private beta = 0;
  private readonly step: BoundedStep;
  private columns: Matrix;
  private readonly problem: ProfileProblem;
  private readonly space: Matrix;
  private readonly coefficients = new Vector(4);
  private readonly out = new Vector(9);

  constructor(problem: ProfileProblem) {
    this.problem = problem;
    this.lower = problem.lower.slice(0, -1);
    this.upper = filled(this.lower.length, Infinity);
    this.step = new BoundedStep(this.lower, this.upper);
    this.columns = this.space = new Matrix(problem.sizes.length + 2, this.lower.length);
  }

  hold(beta: number): void {
    this.beta = beta;
    this.columns = this.problem.recursion.linearParts(beta, this.space);
  }

  /** Steps until what is left to gain is small beside `tolerance`, or beside the rise above `least`; then predicts the rest. */
  estimate(start: readonly number[], tolerance: number, least: number): Sample {
    const { step } = this;
    let [point, trial] = [newPoint(start), newPoint(start)];
    this.evaluate(point);
    for (let steps = 0; ; steps++) {
      const gain = step.plan(point);
      const done = steps === STEPS || !(gain / 2 > Math.max(tolerance, 0.2 * (point.value - least)));
      if (done || !backtrack(point, step.target, gain, trial, (at) => this.evaluate(at)))
        return { x: [...(done ? step.target : point.x), this.beta], value: point.value - gain / 2 };
      [point, trial] = [trial, point];
    }
  }

  /** With the expected curvature. */
  evaluate(point: Point): void {
    const { recursion, sizes, r, delta } = this.problem;
    const { x, gradient, curvature } = point;
    const { coefficients, out } = this;
    // What is left of the start-up value, beta^t h_0, is h_0 less 1 - beta times omega's column.
    const before = recursion.startUp.get(2);
    coefficients.set(0, before);
    for (let j = 0; j < x.length; j++) coefficients.set(j + 1, j > 0 ? x[j] : x[0] - before * (1 - this.beta));
    point.value = linearLikelihood(this.columns, sizes, coefficients, r / delta, out);
    for (let i = 0, entry = 3; i < x.length; i++) {
      gradient[i] = out.get(i);
      for (let j = 0; j <= i; j++) curvature[i][j] = curvature[j][i] = out.get(entry++);
    }
  }
}

/** The profile, with the known minimum in its place among the betas. Each is fitted from its neighbour. */
function profileAround(known: readonly number[], problem: ProfileProblem): { samples: Sample[]; place: number } {
  const { r, delta } = problem;
  // The kernel takes the days in pairs, and one day less hardly moves the profile.
  const sizes = problem.sizes.slice(0, problem.sizes.length & ~1);
  const objective = new FixedBeta({ ...problem, sizes });
  const level = pow(vector.mean(sizes), delta / r);
  const own = known[known.length - 1];
  const centre = newPoint(known.slice(0, -1));
  objective.hold(own);
  objective.evaluate(centre);
  const walk = (betas: number[]): Sample[] => {
    let x = known;
    return betas.map((beta) => {
      const growth = (1 - beta) / (1 - x[x.length - 1]);
      const alphas = x.slice(1, -1).map((alpha) => alpha * pow(growth, 0.7));
      objective.hold(beta);
      const start = [Math.max(x[0] * growth, 0.05 * level * (1 - beta)), ...alphas];
      const sample = objective.estimate(start, (r * ACCURACY) / sizes.length, centre.value);
      ({ x } = sample);
      return sample;
    });
  };
  const below = walk(BETAS.filter((beta) => beta <= own).reverse()).reverse();
  const above = walk(BETAS.filter((beta) => beta > own));
  return { samples: [...below, { x: [...known], value: centre.value }, ...above], place: below.length };
}

/** The profile's dips and low points other than the `known` minimum, the lowest first; undefined where it is no guide. */
export function rivalsByProfile(known: readonly number[], problem: ProfileProblem): number[][] | undefined {
  const n = problem.sizes.length;
  if (n < LONG_SERIES) return undefined;
  const { samples, place } = scope(() => profileAround(known, problem));
  const least = Math.min(...samples.map(({ value }) => value));
  if (!Number.isFinite(least)) return undefined;
  const rises = samples.map(({ value }) => (n * (value - least)) / problem.r);
  const promising = (i: number): boolean =>
    rises[i] < (rises[i - 1] < rises[i] || rises[i + 1] < rises[i] ? FLAT : HOPELESS);
  const places = [...rises.keys()].filter((i) => i !== place && promising(i));
  return places.sort((a, b) => rises[a] - rises[b]).map((i) => samples[i].x);
}
