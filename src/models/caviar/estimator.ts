import {
  type Estimate,
  type Estimator,
  type Problem,
  type Report,
  type ReportRequest,
  sideOf,
} from '../../contract/engine.js';
import type { AnyLevel } from '../../contract/results.js';
import {
  estimates,
  isNearMedian,
  namesOnBound,
  offBounds,
  outOfRange,
  warnNearMedian,
  warnOnBound,
} from '../../estimation/estimates.js';
import { inverseBread, powellDensities, quantileCovariance } from '../../estimation/quantile-inference.js';
import { workingReturns } from '../../estimation/working-scale.js';
import { adaptiveLosses } from '../../kernel/adaptive.js';
import { scope, type Vector } from '../../kernel/memory.js';
import * as vector from '../../kernel/vector.js';
import { tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import type { Descent } from '../../numeric/quantile-descent.js';
import { persistenceGrid, QuantileSearch } from '../../numeric/quantile-search.js';
import { AdaptiveCurve, type CaviarCurve, type Form, FORM_SIZES, RecursiveCurve } from './curves.js';
import { inSampleDynamicQuantile } from './dynamic-quantile.js';
import type { CaviarResults } from './results.js';
import { advanceCaviar, type CaviarLevel, type CaviarState } from './state.js';

export interface CaviarModel {
  kind: 'caviar';
  /** Default `'asymmetricSlope'`. */
  form: Form;
  /** The adaptive form's G, per unit of return. Default: 10 over the standard deviation of the first 300 returns. */
  steepness?: number;
}

const GRID = [0, 0.2, ...persistenceGrid(0.35, 0.997, 22)];

/** The adaptive loss is ragged, so a dense grid is narrowed twice around its lowest points. */
function adaptiveStart(curve: AdaptiveCurve): { x: number[]; radius: number } {
  const [limit] = curve.upper;
  let ratio = 1.012;
  let candidates = tabulate(400, (i) => limit / pow(ratio, i));
  for (const kept of [12, 4, 1]) {
    const losses = adaptiveLosses(curve.recursion, candidates);
    const best = [...losses.keys()]
      .sort((a, b) => losses[a] - losses[b])
      .slice(0, kept)
      .map((i) => candidates[i]);
    ratio = pow(ratio, 1 / 15);
    candidates = kept > 1 ? best.flatMap((b) => tabulate(15, (i) => Math.min(limit, b * pow(ratio, i - 7)))) : best;
  }
  return { x: candidates, radius: 0.01 };
}

export class CaviarEstimator implements Estimator<CaviarState, CaviarResults> {
  private readonly model: CaviarModel;
  private readonly problem: Problem;
  private readonly allReturns: Vector;
  private readonly searches: QuantileSearch[];
  private solutions: Descent[] = [];
  private from = 0;
  private to = 0;

  constructor(model: CaviarModel, problem: Problem) {
    this.model = model;
    this.problem = problem;
    this.allReturns = workingReturns(problem);
    this.searches = problem.tau.map(
      () => new QuantileSearch(FORM_SIZES[model.form], GRID.length, problem.maxIterations),
    );
  }

  estimate(from: number, to: number): Estimate<CaviarState> {
    for (const search of this.searches) search.shift(from - this.from);
    [this.from, this.to] = [from, to];
    const levels = this.problem.tau.map((tau, i) =>
      scope(() => {
        const curve = this.curveAt(tau);
        this.solutions[i] = this.solve(curve, this.searches[i]);
        return this.stateOf(curve, this.solutions[i].x);
      }),
    );
    const state = { form: this.model.form, levels };
    advanceCaviar(state, this.problem.returns[to - 1]);
    return { state, converged: this.solutions.every(({ converged }) => converged) };
  }

  report(request: ReportRequest): Report<CaviarResults> {
    return {
      levels: this.problem.tau.map((tau, i) =>
        scope(() => this.reportLevel(this.curveAt(tau), this.solutions[i], request)),
      ),
    };
  }

  private curveAt(tau: number): RecursiveCurve | AdaptiveCurve {
    const { form, steepness } = this.model;
    const y = this.allReturns.slice(this.from, this.to);
    return form === 'adaptive'
      ? new AdaptiveCurve(y, tau, steepness && steepness * this.problem.scale)
      : new RecursiveCurve(form, y, tau);
  }

  private solve(curve: RecursiveCurve | AdaptiveCurve, search: QuantileSearch): Descent {
    const solution =
      curve instanceof AdaptiveCurve
        ? search.finish(curve, adaptiveStart(curve))
        : search.run(curve, {
            start: curve.start(),
            persistence: [1],
            grid: GRID,
            gridRadius: curve.power === 1 ? Infinity : 30,
            candidates: 3,
          });
    if (!Number.isFinite(solution.loss)) throw outOfRange();
    return solution;
  }

  /** As of the window's last day. */
  private stateOf(curve: RecursiveCurve | AdaptiveCurve, x: readonly number[]): CaviarLevel {
    const { scale } = this.problem;
    const { quantiles } = curve.at(x, false);
    return {
      tau: curve.tau,
      coefficients: [...curve.reported(x, scale).values],
      steepness: curve instanceof AdaptiveCurve ? curve.recursion.steepness / scale : 0,
      value: scale * curve.lastValue(x),
      excess: vector.meanExcess(curve.y, quantiles, quantiles, sideOf(curve.tau)),
    };
  }

  private reportLevel(
    curve: CaviarCurve,
    { x, loss }: Descent,
    request: ReportRequest,
  ): AnyLevel & CaviarResults['level'] {
    const { y, tau } = curve;
    const { scale } = this.problem;
    const path = curve.at(x, true);
    if (!path) throw outOfRange();
    const subject = `the ${tau} quantile`;
    const reported = curve.reported(x, scale);
    warnOnBound(namesOnBound(reported.names, x, curve), subject, request.warnings);
    if (isNearMedian(tau)) warnNearMedian(tau, 'its coefficients are barely identified', request.warnings);
    const level = { loss: scale * loss, quantiles: vector.affine(path.quantiles, scale).read() };
    if (!request.inference) return { tau, ...estimates(reported, request, subject, () => null), ...level };

    const residuals = vector.addScaled(y, path.quantiles, -1);
    const densities = powellDensities(residuals, tau);
    const inverse = inverseBread(path.gradient, densities, [...x.keys()], offBounds(x, curve));
    return {
      tau,
      ...estimates(reported, request, subject, () => quantileCovariance(path.gradient, inverse, tau)),
      ...level,
      dynamicQuantile: inSampleDynamicQuantile(residuals, tau, path.gradient, densities, inverse),
    };
  }
}
