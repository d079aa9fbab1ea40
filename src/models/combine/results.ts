import { formatNumber } from '../../contract/format.js';
import type { Presentation } from '../../contract/presentation.js';
import type { AnyModel, ResultTypes } from '../../contract/results.js';
import { finite, list } from '../../schema.js';

export interface CombineResults extends ResultTypes {
  volatility: undefined;
  level: {
    /** The weight of each model. */
    weights: number[];
  };
  levelParams: never;
}

export const saved = { level: { weights: list(finite) } };

export const presentation: Presentation<AnyModel, CombineResults> = {
  levelNotes: ({ weights }) => [`weights ${weights.map(formatNumber).join(', ')}`],
};
