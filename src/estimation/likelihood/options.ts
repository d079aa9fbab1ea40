import type { Interval, Params } from '../../contract/results.js';
import { QuantailError } from '../../errors.js';
import { either, integer, oneOf, optional, record, type Schema } from '../../schema.js';
import { MAX_ORDER, MeanModel } from '../arma.js';
import { usualBounds } from '../intervals.js';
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

/** Of the parameters of a mean, a power or linear volatility, and a law. */
export function likelihoodBounds(
  name: string,
  { innovations, mean = 'zero' }: { innovations: Innovations; mean?: Mean },
): Interval {
  if (meanModelOf(mean).isRoot(name)) return [-1, 1];
  return name === 'nu' && innovations !== 'ged' ? [2, null] : usualBounds(name);
}

export function meanModelOf(mean: Mean): MeanModel {
  return new MeanModel(mean === 'zero' ? null : { ar: 0, ma: 0, ...(mean === 'constant' ? {} : mean) });
}

/** The mean at the start of a simulated path. */
export function simulatedMean(mean: MeanModel, names: readonly string[], params: Params): Arma {
  const x = names.map((name) => params[name]);
  if (mean.allows(x)) return mean.resting(x);
  throw new QuantailError('INVALID_OPTION', 'params must make the AR part stationary and the MA part invertible.');
}
