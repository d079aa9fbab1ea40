import { ln, pow } from './math.js';

/** Most tries are accepted, so this many fail only for an argument that has no law. */
const MOST_TRIES = 1000;

/** Seeded random numbers from Doty-Humphrey's small fast counting generator (sfc32). */
export class Random {
  /** Three words and the counter. */
  readonly state: Int32Array;
  private spare = NaN;

  constructor(seed: number) {
    this.state = Int32Array.of(0x243f6a88, seed, Math.floor(seed / 2 ** 32), 1);
    for (let i = 0; i < 20; i++) this.bits();
  }

  private bits(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = (c + (c << 3)) | 0;
    state[2] = (((c << 21) | (c >>> 11)) + result) | 0;
    state[3]++;
    return result >>> 0;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return (this.bits() + 0.5) / 2 ** 32;
  }

  /** A whole number from 0 to `count` - 1. */
  index(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** By Marsaglia's polar method. */
  normal(): number {
    const { spare } = this;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * ln(radius)) / radius);
      this.spare = v * factor;
      return u * factor;
    }
    return NaN;
  }

  /** With unit scale, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * pow(this.uniform(), 1 / shape);
    const d = shape - 1 / 3;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const z = this.normal();
      const root = 1 + z / Math.sqrt(9 * d);
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      // The first test implies the second, and mostly spares its logarithms.
      if (u < 1 - 0.0331 * z * z * z * z || ln(u) < 0.5 * z * z + d * (1 - v + ln(v))) return d * v;
    }
    return NaN;
  }
}
