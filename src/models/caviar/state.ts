import { exp } from '../../numeric/math.js';
import { sideOf } from '../../contract/engine.js';
import type { Form } from './curves.js';

export interface CaviarLevel {
  tau: number;
  coefficients: number[];
  steepness: number;
  /** The next day's V. */
  value: number;
  /** How far the shortfall lies beyond the quantile, as a share of it. */
  excess: number;
}

export interface CaviarState {
  form: Form;
  levels: CaviarLevel[];
}

function nextValue(
  form: Form,
  { tau, coefficients: [b1, b2, b3, b4], steepness, value }: CaviarLevel,
  y: number,
): number {
  switch (form) {
    case 'symmetricAbsolute':
      return b1 + b2 * value + b3 * Math.abs(y);
    case 'asymmetricSlope':
      return b1 + b2 * value + (y > 0 ? b3 * y : -b4 * y);
    case 'indirectGarch':
      return Math.sqrt(b1 + b2 * value * value + b3 * y * y);
    case 'adaptive':
      return value + b1 * (1 / (1 + exp(steepness * (value - sideOf(tau) * y))) - Math.min(tau, 1 - tau));
  }
}

export function advanceCaviar({ form, levels }: CaviarState, y: number): void {
  for (const level of levels) level.value = nextValue(form, level, y);
}
