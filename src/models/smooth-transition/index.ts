import { defineModel } from '../../contract/catalogue.js';
import { transitionEngine } from './engine.js';
import type { SmoothTransitionModel } from './model.js';
import { presentation } from './presentation.js';
import type { TransitionResults } from './results.js';
import type { TransitionState } from './state.js';

export type { SmoothTransitionModel };
export { transitionTest } from './scores.js';
export { separabilityTest } from './separability.js';

/** Conditional quantiles that move smoothly between two regimes. */
export const smoothTransition = defineModel<SmoothTransitionModel, TransitionState, TransitionResults>({
  ...transitionEngine,
  presentation,
});
