import { FORESEEN, type Presentation } from '../../contract/presentation.js';
import type { AnyModel, ResultTypes } from '../../contract/results.js';
import { acrossLevels } from '../../estimation/across-levels.js';
import { type TestResult, testSchema } from '../../numeric/hypothesis.js';
import { optional } from '../../schema.js';

export interface CaviarResults extends ResultTypes {
  volatility: undefined;
  level: {
    /** With inference: the in-sample dynamic quantile test. */
    dynamicQuantile?: TestResult;
  };
  levelParams: 'beta1' | 'beta2' | 'beta3' | 'beta4';
}

export const saved = { level: { dynamicQuantile: optional(testSchema) } };

export const presentation: Presentation<AnyModel, CaviarResults> = {
  levelTests: ({ dynamicQuantile }) =>
    dynamicQuantile ? [{ name: 'Dynamic quantile', meaning: FORESEEN, run: () => dynamicQuantile }] : [],
  pictures: (_, refit) => [() => acrossLevels(refit)],
};
