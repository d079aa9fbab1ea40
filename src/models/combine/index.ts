import { QuantailError } from '../../errors.js';
import { isRecord } from '../../schema.js';
import { engineOf, type Model } from '../../verbs/catalogue.js';
import type { CombineModel } from './engine.js';

export type { CombineModel };

/** A blend of models' forecasts. With no arguments, the recommended one. */
export function combine(models?: readonly Model[], options?: Partial<Pick<CombineModel, 'weights'>>): CombineModel;
export function combine(options: Partial<Omit<CombineModel, 'kind'>>): CombineModel;
export function combine(first?: unknown, options: object = {}): CombineModel {
  if (isRecord(first) && 'kind' in first && first.kind !== 'combine') {
    throw new QuantailError('INVALID_OPTION', 'combine takes its models in a list: combine([garch(), hybrid()]).');
  }
  const given = { ...options, ...(isRecord(first) ? first : { models: first }), kind: 'combine' } as const;
  return engineOf(given).options.read(given, 'combine') as CombineModel;
}
