// The four forms of Engle and Manganelli, "CAViaR: conditional autoregressive value at risk by
// regression quantiles". V is the quantile as a positive loss: -q in a lower tail, q in an upper one.

import { sideOf } from '../../contract/engine.js';
import { numbered } from '../../estimation/arma.js';
import { type Reported, rescaled } from '../../estimation/estimates.js';
import { coordinate, type Profiled, timesSlack } from '../../estimation/quantile-profile.js';
import { type Adaptive, adaptiveLosses, adaptivePath } from '../../kernel/adaptive.js';
import { Matrix, Vector } from '../../kernel/memory.js';
import { caviarPath, type CaviarRecursion, type QuantilePath } from '../../kernel/quantile-paths.js';
import { recurseVarying } from '../../kernel/recursion.js';
import * as vector from '../../kernel/vector.js';
import { diagonal, filled, tabulate } from '../../numeric/linear.js';
import { pow } from '../../numeric/math.js';
import type { QuantileCurve } from '../../numeric/quantile-descent.js';
import { standardDeviation } from '../../numeric/statistics.js';

export type Form = 'asymmetricSlope' | 'symmetricAbsolute' | 'indirectGarch' | 'adaptive';

export const FORM_SIZES: Record<Form, number> = {
  asymmetricSlope: 4,
  symmetricAbsolute: 3,
  indirectGarch: 3,
  adaptive: 1,
};

const START_LENGTH = 300;
const PERSISTENCE_LIMIT = 0.9999;

/** V_1: the round(300 rate)-th largest loss of the first 300. */
function firstValue(y: Vector, tau: number): number {
  const early = y.slice(0, Math.min(START_LENGTH, y.length));
  const k = Math.max(1, Math.round(early.length * Math.min(tau, 1 - tau) + 1e-9));
  return sideOf(tau) * vector.outermost(early, k, sideOf(tau)).get(k - 1);
}

export interface CaviarCurve extends QuantileCurve {
  /** The paper's coefficients, for returns multiplied by `unit`. */
  reported(x: readonly number[], unit: number): Reported;
  /** The same, each as a function of the curve's coordinates. */
  profiled(unit: number): Profiled[];
}

/**
 * V^power = beta1 + beta2 V^power + beta3 news..., all lagged on the right. The coefficients other than
 * beta2 are searched over 1 - beta2, so that beta2 alone does not move the whole path.
 */
export class RecursiveCurve implements CaviarCurve, CaviarRecursion {
  readonly y: Vector;
  readonly tau: number;
  readonly lower: number[];
  readonly upper: number[];
  readonly power: number;
  readonly news: Vector[];
  readonly first: number;
  readonly side: number;

  constructor(form: Form, y: Vector, tau: number) {
    const earlier = y.slice(0, y.length - 1);
    this.y = y;
    this.tau = tau;
    this.side = sideOf(tau);
    this.power = form === 'indirectGarch' ? 2 : 1;
    this.news =
      form === 'asymmetricSlope'
        ? [1, -1].map((side) => vector.positivePart(earlier, side))
        : [vector.power(earlier, this.power)];
    this.first = this.power === 2 ? Math.max(firstValue(y, tau) ** 2, 1e-12) : firstValue(y, tau);
    this.lower = this.power === 2 ? [1e-9, 0, 0] : [-Infinity, 0, ...filled(this.news.length, -Infinity)];
    this.upper = [Infinity, PERSISTENCE_LIMIT, ...filled(this.news.length, Infinity)];
  }

  /** A path that is mostly news, at the unconditional quantile on average. */
  start(): number[] {
    const level = pow(Math.max(Math.abs(vector.empiricalTail(this.y, this.tau).quantile), 0.01), this.power);
    const size = this.news.reduce((total, news) => total + vector.mean(news), 0) || 1;
    return [0.2 * level, 0.9, ...this.news.map(() => (0.8 * level) / size)];
  }

  at(x: readonly number[], differentiate: boolean): QuantilePath {
    return caviarPath(this, x, differentiate);
  }

  reported(x: readonly number[], unit: number): Reported {
    const units = x.map((_, j) => (j === 1 ? 1 : (1 - x[1]) * (j === 0 ? pow(unit, this.power) : 1)));
    const values = x.map((value, j) => value * units[j]);
    const jacobian = diagonal(units).map((row, j) => (j === 1 ? row : row.with(1, -values[j] / (1 - x[1]))));
    return { names: numbered('beta', x.length), values, jacobian };
  }

  profiled(unit: number): Profiled[] {
    return this.lower.map((_, j) =>
      j === 1 ? coordinate(this, j) : timesSlack(this, j, [1], j === 0 ? pow(unit, this.power) : 1),
    );
  }
}

/**
 * Where the adaptive recursion turns chaotic: a low loss beyond that is luck. Up to 8 / G it cannot, and
 * from there on it has once the loss changes twice as fast as the coefficient.
 */
function chaosOnset(recursion: Adaptive, largest: number): number {
  const [safe, nudge, count] = [8 / recursion.steepness, 1e-8, 32];
  if (safe >= largest) return largest;
  const probes = tabulate(count, (i) => safe * pow(largest / safe, i / (count - 1)));
  const losses = adaptiveLosses(recursion, [...probes, ...probes.map((b) => b * (1 + nudge))]);
  const first = probes.findIndex((_, i) => Math.abs(losses[count + i] - losses[i]) > 2 * nudge * losses[i]);
  return first < 0 ? largest : probes[Math.max(0, first - 1)];
}

/** V rises after a hit and sinks otherwise; see assembly/adaptive.ts. */
export class AdaptiveCurve implements CaviarCurve {
  readonly y: Vector;
  readonly tau: number;
  readonly lower = [0];
  readonly upper: number[];
  /** The standard deviation of the first 300 returns. */
  private readonly spread: number;
  readonly recursion: Adaptive;

  /** Without a `steepness` it is 10 for each unit of that spread. */
  constructor(y: Vector, tau: number, steepness?: number) {
    this.y = y;
    this.tau = tau;
    this.spread = standardDeviation(y.slice(0, Math.min(START_LENGTH, y.length))) || standardDeviation(y);
    this.recursion = {
      losses: vector.affine(y, sideOf(tau)),
      first: firstValue(y, tau),
      steepness: steepness ?? 10 / this.spread,
      rate: Math.min(tau, 1 - tau),
    };
    this.upper = [chaosOnset(this.recursion, 5 * this.spread)];
  }

  at([b]: readonly number[], differentiate: boolean): QuantilePath {
    const n = this.y.length;
    const side = sideOf(this.tau);
    const { rate, steepness } = this.recursion;
    const { values, hits } = adaptivePath(this.recursion, b);
    const gradient = new Matrix(n, differentiate ? 1 : 0);
    if (differentiate) {
      // dV_{t+1} = hit - rate + (1 - b G hit (1 - hit)) dV_t
      gradient.column(0).set(0, 0);
      vector.affine(hits.slice(0, n - 1), side, -side * rate, gradient.column(0).slice(1));
      const carry = vector.product(hits, vector.affine(hits, 1, -1));
      recurseVarying(gradient, vector.affine(carry, b * steepness, 1, carry));
    }
    return { quantiles: vector.affine(values.slice(0, n), side), gradient };
  }

  reported(x: readonly number[], unit: number): Reported {
    return rescaled(['beta1'], x, [unit]);
  }

  profiled(unit: number): Profiled[] {
    return [coordinate(this, 0, unit)];
  }
}
