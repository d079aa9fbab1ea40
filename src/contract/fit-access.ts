// Reading a fit that a caller hands back.

import { QuantailError, show } from '../errors.js';
import { fraction, isRecord, optional, record } from '../schema.js';
import type { Report } from './engine.js';
import type { AnyFit, AnyLevel, Estimates, InnovationSource } from './results.js';

export function checkFit<F extends AnyFit>(fit: F): F {
  const value: unknown = fit;
  if (!isRecord(value) || !isRecord(value.model) || !isRecord(value.state) || !Array.isArray(value.levels)) {
    throw new QuantailError('INVALID_VALUE', `Expected the result of fit, update or deserialize; got ${show(value)}.`);
  }
  return fit;
}

function levelAt({ levels }: AnyFit, tau: number): AnyLevel {
  const level = levels.find((candidate) => Math.abs(candidate.tau - tau) < 1e-12);
  if (level) return level;
  const fitted = levels.map((candidate) => candidate.tau).join(', ');
  throw new QuantailError('INVALID_OPTION', `options.tau must be one of the fitted levels (${fitted}); got ${tau}.`);
}

/** The estimates at a level, or without one those of the volatility. */
export function estimatesAt(fit: AnyFit, tau: number | undefined): Estimates {
  if (tau !== undefined) return levelAt(fit, tau);
  if (fit.volatility) return fit.volatility;
  if (fit.levels.length === 1) return fit.levels[0];
  throw new QuantailError(
    'INVALID_OPTION',
    `A ${fit.model.kind} fit has parameters only at its levels; name one with options.tau.`,
  );
}

export interface LevelChoice {
  /** Test the parameters of this level. Without it, those of the volatility. */
  tau?: number;
}

export const levelChoice = record<LevelChoice>({ tau: optional(fraction) });

/** The standardised residuals of the estimation sample. */
export function residualsOf({ model, state }: AnyFit): Float64Array {
  if (state.residuals) return state.residuals;
  throw new QuantailError('UNSUPPORTED', `A ${model.kind} fit has no volatility, and so no standardised residuals.`);
}

export function innovationSourceOf({ volatility, law, members }: Omit<Report, 'levels'>): InnovationSource {
  const all = volatility?.residuals;
  const residuals = all && Number.isNaN(all[0]) ? all.slice(all.findLastIndex(Number.isNaN) + 1) : all;
  return { ...(residuals && { residuals }), ...(law && { law }), ...(members && { members }) };
}
