import type { Presentation } from '../../contract/presentation.js';
import type { AnyModel, LikelihoodFields, MeanFields, ResultTypes } from '../../contract/results.js';
import { acrossLevels } from '../../estimation/across-levels.js';
import { boolean, finite, list, record, text } from '../../schema.js';

type Name = 'phi0' | 'phi1' | 'psi1' | 'gamma1' | 'gammaPlus1' | 'gammaMinus1' | 'beta1';

export interface LocationScaleResults extends ResultTypes {
  volatility: MeanFields &
    LikelihoodFields & {
      /** The mean daily growth of the variance, which must be below 1 for the returns to have one. */
      momentCondition: { value: number; stdError: number; holds: boolean };
    };
  level: {
    /** The parameters that these data do not determine. */
    unidentified: string[];
  };
  volatilityParams: Name | 'omega';
  levelParams: Name | 'xi';
}

export const saved = {
  volatility: {
    momentCondition: record<LocationScaleResults['volatility']['momentCondition']>({
      value: finite,
      stdError: finite,
      holds: boolean,
    }),
  },
  level: { unidentified: list(text) },
};

export const presentation: Presentation<AnyModel, LocationScaleResults> = {
  figures: ({ volatility }) => ({ 'moment condition': volatility?.momentCondition.value }),
  pictures: (_, refit) => [() => acrossLevels(refit, (level) => level.unidentified)],
};
