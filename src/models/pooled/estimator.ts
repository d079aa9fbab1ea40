// Fitting the pooled model to one series learns only how far its tails lie from the pooled ones.

import * as vector from '../../kernel/vector.js';
import {
  type Estimate,
  type Estimator,
  type Problem,
  type Report,
  type ReportRequest,
  sideOf,
} from '../../contract/engine.js';
import type { ResultTypes } from '../../contract/results.js';
import type { Warning } from '../../errors.js';
import { noEstimates, padded } from '../../estimation/estimates.js';
import { scope, Vector } from '../../kernel/memory.js';
import {
  capRanges,
  type Days,
  daysBetween,
  MEMORY,
  newScales,
  pooledScales,
  RECENT,
  type Scales,
  scalesBetween,
} from '../../kernel/pooled.js';
import { predictiveTail } from '../../numeric/statistics.js';
import { type Network, sideName, sizeAt, TYPICAL_RATE } from './coefficients.js';
import { coefficientsOf, FLOOR, LEAST_HISTORY, type PooledModel } from './model.js';
import { type Start, startOf } from './start.js';
import { type PooledState, type Tomorrow, warningsOn } from './state.js';

export interface PooledResults extends ResultTypes {
  fit: {
    /** The share of the days whose forecast used highs and lows. */
    rangeShare: number;
  };
  volatility: object;
  level: {
    /** The quantile over the one that the pooled coefficients alone would give. */
    factor: number;
  };
  volatilityParams: never;
  levelParams: never;
}

/** The pooled quantile counts for as much as so many of the window's days. */
const PRIOR_DAYS = 500;
/** The window's own quantile is taken where at least so many days lie beyond it, and no nearer the middle than this. */
const [LEAST_HITS, INNERMOST] = [7, 0.2];
/** Beyond these factors, or with a return of so many standard deviations, a series is unlike those of the pool. */
const [LEAST_FACTOR, MOST_FACTOR, BREAK] = [0.8, 1.25, 25];

const NO_DAYS = new Float64Array();

export class PooledEstimator implements Estimator<PooledState, PooledResults> {
  private readonly problem: Problem;
  private readonly tailDays: number;
  private readonly pair: Network[];
  private readonly networks: Vector;
  private readonly days: Days;
  /** By day, for those with a whole memory before them: these do not depend on where a window begins. */
  private readonly scales: Scales;
  private readonly residuals: Record<'lower' | 'upper', Vector>;
  private known = 0;
  private readonly pooled: Start;
  private window = { from: 0, to: 0 };
  private factors: number[] = [];
  private state: PooledState | undefined;

  constructor(model: PooledModel, problem: Problem) {
    const coefficients = coefficientsOf(model);
    const { closes, ranges } = coefficients;
    const { length } = problem.returns;
    this.problem = problem;
    this.tailDays = model.tailDays ?? Infinity;
    this.pair = [closes, ranges];
    const returns = Vector.from(problem.returns);
    this.days = {
      returns,
      ranges: problem.ranges && capRanges(returns, Vector.from(problem.ranges)),
      floor: FLOOR * problem.scale,
    };
    this.scales = newScales(length + 1);
    this.residuals = { lower: new Vector(length), upper: new Vector(length) };
    this.pooled = startOf(coefficients, problem.tau);
    this.networks = Vector.from(this.pooled.networks);
  }

  estimate(from: number, to: number): Estimate<PooledState> {
    const { problem, pooled } = this;
    this.window = { from, to };
    this.extend(from + MEMORY, to);
    this.factors = problem.tau.map((tau) => this.factorAt(tau));
    const factors = [TYPICAL_RATE, 1 - TYPICAL_RATE].map(
      (tau) => this.factors[problem.tau.indexOf(tau)] ?? this.factorAt(tau),
    );
    const isReplayed = to - from >= MEMORY && to < problem.returns.length;
    const times = (values: number[], factor: number): number[] => values.map((value) => value * factor);
    this.state = {
      networks: pooled.networks,
      ...(isReplayed ? this.replayFrom(to) : this.lastDays(Math.max(from, to - MEMORY), to)),
      floor: this.days.floor,
      levels: pooled.levels.map(({ quantiles, shortfalls }, i) => ({
        quantiles: times(quantiles, this.factors[i]),
        shortfalls: times(shortfalls, this.factors[i]),
      })),
      deviations: times(pooled.deviations, Math.sqrt(factors[0] * factors[1])),
      tables: pooled.tables,
      factors,
      ...(pooled.growths && { growths: pooled.growths }),
    };
    return { state: this.state, converged: true };
  }

  report({ warnings }: ReportRequest): Report<PooledResults> {
    const { from, to } = this.window;
    const { levels: multiples, deviations, factors } = this.state as PooledState;
    const days = daysBetween(this.days, from, to);
    const returns = days.returns.slice(LEAST_HISTORY);
    const early = Math.min(to - from, MEMORY) - LEAST_HISTORY;
    const scales = newScales(returns.length);
    pooledScales(this.networks, days, LEAST_HISTORY, scalesBetween(scales, 0, early));
    if (early < returns.length)
      for (const name of ['lower', 'upper', 'ranged'] as const)
        scales[name].slice(early).copy(this.scales[name].slice(from + MEMORY, to));
    const byNetwork = (scale: Vector, [closes, ranges]: number[]): Vector =>
      vector.product(scale, vector.affine(scales.ranged, ranges - closes, closes));
    const sigma = byNetwork(vector.power(vector.product(scales.lower, scales.upper), 0.5), deviations);
    const residuals = vector.quotient(returns, sigma);
    const levels = this.problem.tau.map((tau, i) =>
      scope(() => {
        const quantiles = byNetwork(scales[sideName(sideOf(tau))], multiples[i].quantiles);
        const loss = vector.checkLoss(returns, quantiles, tau);
        return { tau, ...noEstimates(), loss, quantiles: padded(quantiles, to - from), factor: this.factors[i] };
      }),
    );
    const rangeShare = vector.mean(scales.ranged);
    warnings.push(...this.warningsOn(factors, vector.largest(residuals), scales.ranged.get(returns.length - 1) > 0));
    const volatility = {
      ...noEstimates(),
      objective: vector.meanProduct(residuals, residuals) + 2 * vector.meanLogarithm(sigma),
      sigma: padded(sigma, to - from),
      residuals: padded(residuals, to - from),
    };
    return { volatility, levels, rangeShare };
  }

  private warningsOn(factors: number[], largest: number, endsWithRanges: boolean): Warning[] {
    const warnings: Warning[] = [];
    const unlike =
      largest > BREAK
        ? `One return is ${Math.round(largest)} standard deviations, as when a peg breaks, and no calm forecast foresees the next`
        : factors.some((factor) => factor < LEAST_FACTOR || factor > MOST_FACTOR)
          ? 'The tails of this series lie far from where the pooled coefficients put them'
          : undefined;
    if (unlike) {
      const message = `${unlike}. The pooled model is for daily returns of freely traded assets; backtest it beside garch.`;
      warnings.push({ code: 'UNSUITABLE_MODEL', message });
    }
    if (this.days.ranges && !endsWithRanges) {
      const message =
        'Too many recent ranges are missing or no larger than their returns, so the forecast is from the closes alone.';
      warnings.push({ code: 'STALE_RANGES', message });
    }
    return warnings;
  }

  private lastDays(from: number, to: number): Pick<PooledState, 'returns' | 'ranges' | 'capped'> {
    const [given, kept] = [this.problem.ranges, this.days.ranges];
    const days = {
      returns: this.problem.returns.slice(from, to),
      ranges: kept?.slice(from, to).read() ?? new Float64Array(),
    };
    for (let age = 0; given && kept && age < RECENT; age++)
      if (kept.get(to - 1 - age) < given[to - 1 - age]) return { ...days, capped: { range: given[to - 1 - age], age } };
    return days;
  }

  private replayFrom(at: number): Pick<PooledState, 'returns' | 'ranges' | 'replay'> {
    return {
      returns: NO_DAYS,
      ranges: NO_DAYS,
      replay: { at, tomorrowAt: this.tomorrowAt, warningsAt: this.warningsAt },
    };
  }

  private readonly warningsAt = (day: number): Warning[] => warningsOn(this.lastDays(day - MEMORY, day), day);

  private readonly tomorrowAt = (day: number): Tomorrow => {
    this.extend(MEMORY, day + 1);
    const { lower, upper, slow, ranged } = this.scales;
    return { lower: lower.get(day), upper: upper.get(day), slow: slow.get(day), network: ranged.get(day) };
  };

  /** Many days cost little more than one, and each day's scales come from the days before it alone. */
  private extend(from: number, needed: number): void {
    const first = Math.max(from, this.known);
    if (first >= needed) return;
    const { length } = this.days.returns;
    this.known = Math.min(length + 1, Math.max(needed, first + 2 * MEMORY));
    const scales = pooledScales(this.networks, this.days, first, scalesBetween(this.scales, first, this.known));
    const to = Math.min(length, this.known);
    for (const side of ['lower', 'upper'] as const)
      vector.quotient(this.days.returns.slice(first, to), scales[side], this.residuals[side].slice(first, to));
  }

  /** The window's own quantile over the pooled one, shrunk towards 1. */
  private factorAt(tau: number): number {
    const [side, wanted] = [sideOf(tau), Math.min(tau, 1 - tau)];
    const { to } = this.window;
    const from = Math.max(this.window.from + MEMORY, to - this.tailDays);
    const n = to - from;
    const rate = Math.max(Math.min(wanted, INNERMOST), LEAST_HITS / n);
    if (n <= 0 || rate > INNERMOST) return 1;
    const residuals = this.residuals[sideName(side)].slice(from, to);
    const own = side * predictiveTail(residuals, side < 0 ? rate : 1 - rate).quantile;
    const pooled = sizeAt(this.pair[this.scales.ranged.get(to - 1)][sideName(side)], rate);
    return 1 + (n / (n + PRIOR_DAYS)) * (Math.max(0, own) / pooled - 1);
  }
}
