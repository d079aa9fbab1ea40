import type { Params } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { either, integer, oneOf, optional, record, type Schema } from '../../schema.js';
import { MAX_ORDER, MeanModel } from '../arma.js';
import type { Arma } from '../process.js';
import type { Innovations } from './criteria.js';

/** An ARMA mean has a constant too. */
export type Mean = 'zero' | 'constant' | { ar?: number; ma?: number };

/** The commonest parameters of a mean, and those of a law. */
export type MeanName = 'mu' | 'ar1' | 'ma1';
export type ShapeName = 'nu' | 'skew';

export const order = integer(0, MAX_ORDER);

export const meanOption: Schema<Mean> = optional(
  either<['zero' | 'constant', Mean]>(
    oneOf('zero', 'constant'),
    record<{ ar: number; ma: number }>({ ar: optional(order, 0), ma: optional(order, 0) }),
  ),
  'zero',
);

export const innovationsSchema: Schema<Innovations> = oneOf('empirical', 'normal', 't', 'skewT', 'ged', 'evt');
export const innovationsOption = optional(innovationsSchema, 'empirical');

export function meanModelOf(mean: Mean): MeanModel {
  return new MeanModel(mean === 'zero' ? null : { ar: 0, ma: 0, ...(mean === 'constant' ? {} : mean) });
}

/** The mean at the start of a simulated path. */
export function simulatedMean(mean: MeanModel, names: readonly string[], params: Params): Arma {
  const x = names.map((name) => params[name]);
  if (mean.allows(x)) return mean.resting(x);
  throw new QuantailError('INVALID_OPTION', 'params must make the AR part stationary and the MA part invertible.');
}
