import type { Presentation } from '../../contract/presentation.js';
import type { AnyModel, LikelihoodFields, LyapunovFields, ResultTypes } from '../../contract/results.js';
import { acrossLevels } from '../../estimation/across-levels.js';
import { POWER_NAMES } from '../../estimation/power/inference.js';
import { finite } from '../../schema.js';

type Name = (typeof POWER_NAMES)[number];

export interface HybridResults extends ResultTypes {
  volatility: LikelihoodFields & LyapunovFields;
  level: {
    /** The mean check loss of the regression that it solves. */
    weightedLoss: number;
  };
  volatilityParams: Name;
  levelParams: Name;
}

export const saved = { level: { weightedLoss: finite } };

export const presentation: Presentation<AnyModel, HybridResults> = {
  pictures: (_, refit) => [() => acrossLevels(refit)],
};
