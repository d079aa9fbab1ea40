import { formatInterval, formatNumber } from '../../contract/format.js';
import type { Presentation } from '../../contract/presentation.js';
import type { AnyModel, Estimates, LikelihoodFields, MeanFields, ResultTypes } from '../../contract/results.js';
import { acrossLevels } from '../../estimation/across-levels.js';
import { intervalsSchema } from '../../estimation/intervals.js';
import { boolean, dictionary, finite, list, optional, record, text } from '../../schema.js';

type Name = 'phi0' | 'phi1' | 'psi1' | 'gamma1' | 'gammaPlus1' | 'gammaMinus1' | 'beta1';

/** xi^2 times each gamma, by the gamma's name: what the data determine when xi is near 0. */
export type Products = Pick<Estimates, 'params' | 'intervals'>;

export interface LocationScaleResults extends ResultTypes {
  volatility: MeanFields &
    LikelihoodFields & {
      /** The mean daily growth of the variance, which must be below 1 for the returns to have one. */
      momentCondition: { value: number; stdError: number; holds: boolean };
    };
  level: {
    /** The parameters that these data do not determine. */
    unidentified: string[];
    /** Absent from fits that version 0.1 saved. */
    products?: Products;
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
  level: {
    unidentified: list(text),
    products: optional(record<Products>({ params: dictionary(finite), intervals: optional(intervalsSchema) })),
  },
};

export const presentation: Presentation<AnyModel, LocationScaleResults> = {
  figures: ({ volatility }) => ({ 'moment condition': volatility?.momentCondition.value }),
  levelNotes: ({ products }) =>
    Object.entries(products?.params ?? {}).map(([name, value]) => {
      const interval = products?.intervals?.[name];
      return `xi^2 ${name} ${formatNumber(value)}${interval ? `, interval ${formatInterval(interval)}` : ''}`;
    }),
  pictures: (_, refit) => [() => acrossLevels(refit, (level) => level.unidentified)],
};
