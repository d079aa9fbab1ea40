// Stage 1: the scale s_t as a long ARCH in absolute returns, by composite quantile regression. The
// coefficients and the innovations' quantiles q_k are fitted in turn, under a smoothing that shrinks.

import { Matrix, scope, Vector } from '../../kernel/memory.js';
import type { Composite, Transition } from '../../kernel/regimes.js';
import { type CompositeMinimum, CompositeObjective, ratioQuantiles, type Sieve } from '../../kernel/sieve.js';
import * as vector from '../../kernel/vector.js';
import { normalQuantile } from '../../numeric/distributions.js';
import { sum, tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import { gaussianWeights, robustSpread } from '../../numeric/statistics.js';
import { SIEVE_LEVELS, type SmoothTransitionModel } from './model.js';
import type { Sample } from './sample.js';
import { TransitionSearch } from './transition-search.js';

export interface FirstStage extends Sieve {
  fitted: Vector;
  /** The derivative of s_t by each coefficient, and for two regimes then by the location. */
  columns(): Matrix;
  tau: readonly number[];
  quantiles: number[];
  /** The exact check loss, as a mean over days and levels. */
  loss: number;
  converged: boolean;
}

/** In units of the mean absolute return: for the search over transitions, and then for the fit itself. */
const SEARCH_WIDTH = 0.4;
const FINAL_WIDTHS = [0.12, 0.04];
const NODES = 9;
/** The expected gain below which a descent has converged. */
const TOLERANCE = 1e-6;
/** A rough fit stops where the summed loss has this little left to gain. */
const ROUGH_GAIN = 2;

/** The weight of each node's fit at x: linear between neighbours, and flat beyond the ends. */
export function nodeWeights(nodes: readonly number[], x: number): number[] {
  const upper = Math.max(1, Math.min(nodes.length - 1, nodes.findLastIndex((node) => node <= x) + 1));
  const share = Math.min(1, Math.max(0, (x - nodes[upper - 1]) / (nodes[upper] - nodes[upper - 1]) || 0));
  return nodes.map((_, j) => (j === upper ? share : j === upper - 1 ? 1 - share : 0));
}

class SieveFitter {
  converged = true;
  hasty = false;
  readonly composite: Composite;
  private readonly sample: Sample;
  private readonly maxIterations: number;
  private readonly isRough: boolean;

  constructor(model: SmoothTransitionModel, sample: Sample, maxIterations: number, isRough: boolean) {
    this.isRough = isRough;
    const tau = model.sieveLevels ?? SIEVE_LEVELS;
    this.sample = sample;
    this.maxIterations = maxIterations;
    this.composite = {
      y: sample.y,
      weights: new Vector(sample.y.length).fill(1),
      tau,
      quantiles: tau.map(normalQuantile),
      width: SEARCH_WIDTH,
    };
  }

  /** For a given scale each q_k is a weighted quantile. */
  updateQuantiles(fitted: Vector): void {
    this.composite.quantiles = ratioQuantiles(this.composite.y, fitted, this.composite.tau);
  }

  objective(composite: Composite, transition?: Transition): CompositeObjective {
    const { sample, isRough } = this;
    const design = { sizes: sample.size(0), width: sample.sizes.columns, x: sample.x, transition, isRough };
    return new CompositeObjective(composite, design);
  }

  minimiser(objective: CompositeObjective): (start: readonly number[]) => CompositeMinimum {
    const tolerance = Math.max(TOLERANCE, this.isRough ? ROUGH_GAIN / this.sample.y.length : 0);
    return (start) => objective.minimise(start, tolerance, this.maxIterations, this.hasty);
  }

  /** Narrows the smoothing step by step. */
  finish(objective: CompositeObjective, start: number[]): number[] {
    const minimise = this.minimiser(objective);
    let x = start;
    for (const width of FINAL_WIDTHS) {
      scope(() => this.updateQuantiles(objective.path(x).column(0)));
      this.composite.width = width;
      ({ x, converged: this.converged } = minimise(x));
    }
    return x;
  }

  /** One regime under the widest smoothing: where every other fit starts. */
  pilot(objective: CompositeObjective): number[] {
    const start = objective.lower.map((_, lag) => (lag === 0 ? 0.6 : 0.12 * pow(0.8, lag)));
    scope(() => this.updateQuantiles(objective.path(start).column(0)));
    const { x } = this.minimiser(objective)(start);
    scope(() => this.updateQuantiles(objective.path(x).column(0)));
    return x;
  }

  /** Kernel-weighted fits at nodes of x. All share one set of q_k, and so one scale. */
  local(
    pilot: number[],
    bandwidth: number | undefined,
  ): Pick<FirstStage, 'coefficients' | 'nodes' | 'fitted' | 'columns'> {
    const { x, sizes } = this.sample;
    const n = x.length;
    const nodes = tabulate(NODES, (j) => vector.empiricalTail(x, 0.025 + (0.95 * j) / (NODES - 1)).quantile);
    const shares = new Matrix(n, NODES);
    for (let t = 0; t < n; t++) nodeWeights(nodes, x.get(t)).forEach((share, j) => shares.column(j).set(t, share));
    const reach = bandwidth ? bandwidth / this.sample.xUnit : 2 * robustSpread(x) * pow(n, -0.2);
    const kernels = nodes.map((node) => {
      const weights = gaussianWeights(x, node, reach);
      return vector.affine(weights, 1 / vector.mean(weights), 0, weights);
    });

    const fitted = new Vector(n);
    let coefficients = nodes.map(() => pilot);
    for (const width of [SEARCH_WIDTH, ...FINAL_WIDTHS]) {
      const minima = kernels.map((weights, j) =>
        scope(() => this.minimiser(this.objective({ ...this.composite, weights, width }))(coefficients[j])),
      );
      coefficients = minima.map((minimum) => minimum.x);
      this.converged = minima.every((minimum) => minimum.converged);
      fitted.fill(0);
      coefficients.forEach((list, j) =>
        scope(() => vector.addScaled(fitted, vector.product(vector.combine(sizes, list), shares.column(j)), 1, fitted)),
      );
      this.updateQuantiles(fitted);
    }
    const columns = (): Matrix => {
      const all = new Matrix(n, NODES * sizes.columns);
      for (let k = 0; k < all.columns; k++)
        vector.product(sizes.column(k % sizes.columns), shares.column(Math.floor(k / sizes.columns)), all.column(k));
      return all;
    };
    return { coefficients, nodes, fitted, columns };
  }
}

/** The derivatives of the fitted scale by each parameter. */
function derivativesOf(objective: CompositeObjective, { sizes }: Sample, x: readonly number[]): Matrix {
  const factors = objective.path(x, 4).sliceColumns(1);
  vector.affine(factors.column(2), -1 / objective.scale, 0, factors.column(2));
  const columns = new Matrix(sizes.rows, x.length);
  for (let j = 0; j < x.length; j++)
    vector.product(factors.column(Math.floor(j / sizes.columns)), sizes.column(j % sizes.columns), columns.column(j));
  return columns;
}

/** A rolling fit passes the `search` of its last window, and the `day` on which this one ends. */
export function fitFirstStage(
  model: SmoothTransitionModel,
  sample: Sample,
  maxIterations: number,
  search = new TransitionSearch(),
  day = 0,
): FirstStage {
  const fitter = new SieveFitter(model, sample, maxIterations, search.isRough);
  const { composite } = fitter;
  const width = sample.sizes.columns;
  let objective = fitter.objective(composite);
  let x = fitter.pilot(objective);
  const local = model.regimes === 2 && model.sieve === 'local' ? fitter.local(x, model.bandwidth) : undefined;
  if (!local && model.regimes === 2) {
    objective = fitter.objective(composite, model.transition);
    const smooth = model.transition !== 'threshold';
    fitter.hasty = search.moveTo(day, width) && smooth;
    x = search.run(objective, fitter.minimiser(objective), sample, x, smooth);
  }
  if (!local) x = fitter.finish(objective, x);
  const fitted = local?.fitted ?? objective.path(x).column(0);
  fitter.updateQuantiles(fitted);

  // Only the products q_k s_t are identified. The first q is set to the normal quantile, if it has that sign.
  const { tau } = composite;
  const ratio = composite.quantiles[0] / normalQuantile(tau[0]);
  const factor = ratio > 0 && ratio < Infinity ? ratio : 1;
  const quantiles = composite.quantiles.map((q) => q / factor);
  vector.affine(fitted, factor, 0, fitted);
  const lists = local?.coefficients ?? tabulate(model.regimes, (r) => x.slice(r * width, (r + 1) * width));
  const coefficients = lists.map((list) => list.map((value) => value * factor));
  const at = { location: x[2 * width] ?? 0, scale: objective.scale };
  return {
    coefficients,
    at,
    nodes: local?.nodes ?? [],
    fitted,
    columns:
      local?.columns ?? (() => derivativesOf(objective, sample, [...coefficients.flat(), ...x.slice(2 * width)])),
    tau,
    quantiles,
    loss:
      scope(() => sum(tau.map((level, k) => vector.checkLoss(sample.y, vector.affine(fitted, quantiles[k]), level)))) /
      tau.length,
    converged: fitter.converged,
  };
}
