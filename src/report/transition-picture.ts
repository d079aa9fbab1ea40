// The transition function of a fit with two regimes.

import { formatTail } from '../contract/format.js';
import type { Picture } from '../contract/presentation.js';
import { weightAt } from '../estimation/regimes/transition.js';
import { tabulate } from '../numeric/linear.js';
import type { Fit } from '../verbs/fit-types.js';

const POINTS = 201;
/** A logistic weight is within 1% of its limit this many scales from its location. */
const REACH = 5;

export function transitionFunction({ model, volatility, levels }: Fit): Picture | undefined {
  if (model.kind !== 'smoothTransition' && model.kind !== 'smoothTransitionGarch') return undefined;
  const isStaged = model.kind === 'smoothTransition';
  const shape = isStaged ? model.transition : 'logistic';
  const curves = [
    ...levels.map(({ tau, params }) => ({ label: formatTail(tau), dashed: false, params })),
    { label: isStaged ? 'first stage' : 'volatility', dashed: isStaged, params: volatility?.params },
  ].flatMap(({ params, ...line }) =>
    params?.location === undefined ? [] : { line, at: { location: params.location, scale: params.scale ?? 0 } },
  );
  if (curves.length === 0) return undefined;

  // A threshold has no scale, so the grid of locations gives the plot its width.
  const grid = levels.flatMap((level) => ('surface' in level && level.surface?.locations) || []);
  const ends = [...grid, ...curves.flatMap(({ at }) => [-REACH, REACH].map((far) => at.location + far * at.scale))];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const margin = 0.1 * (most - least) || 1;
  const x = tabulate(POINTS, (i) => least - margin + ((most - least + 2 * margin) * i) / (POINTS - 1));
  const lines = curves.map(({ line, at }) => ({ ...line, values: x.map((value) => weightAt(shape, at, value)) }));
  return {
    title: 'Transition function',
    caption:
      'The weight of regime I at each value of the transition variable. It passes one half at the location, and a smaller scale makes it steeper.',
    plots: [{ xLabel: 'transition variable', yLabel: 'weight of regime I', x, lines, range: [-0.05, 1.05] }],
  };
}
