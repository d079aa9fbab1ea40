import type { LikelihoodFields, LyapunovFields } from '../../contract/results.js';
import type { ScaleResults } from '../../estimation/scale-model.js';
import { finite } from '../../schema.js';

export interface ZeroDriftVolatility extends LikelihoodFields, LyapunovFields {
  /** The factor by which the unconditional variance grows each day. */
  varianceGrowth: number;
}

export type ZeroDriftResults = ScaleResults<ZeroDriftVolatility, 'alpha' | 'beta'>;

export const saved = { volatility: { varianceGrowth: finite } };
