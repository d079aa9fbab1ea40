import { banded, type Picture, type Plot, type Values } from '../contract/presentation.js';
import type { AnyLevel } from '../contract/results.js';

const PROCESS_LEVELS = [0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975];

/** Each coefficient against the level. `hidden` names those of a level that mean nothing. */
export function acrossLevels<L extends AnyLevel>(
  refit: (tau: number[]) => { levels: L[] },
  hidden: (level: L) => string[] = () => [],
): Picture {
  const { levels } = refit(PROCESS_LEVELS);
  // The median is a gap, so that no line joins the two tails.
  const along = (pick: (level: L) => number | null): Values => levels.map(pick).toSpliced(7, 0, null);
  const plots = Object.keys(levels[0].params).map((name): Plot => {
    const values = along((level) => (hidden(level).includes(name) ? null : level.params[name]));
    const band = banded(
      values,
      along(({ stdErrors }) => stdErrors?.[name] ?? null),
    );
    return {
      xLabel: 'level',
      yLabel: name,
      x: PROCESS_LEVELS.toSpliced(7, 0, 0.5),
      lines: [{ label: name, values }],
      band,
    };
  });
  return {
    title: 'Coefficients across levels',
    caption:
      'Each level is fitted apart. Bands are 95% intervals. Near the median the coefficients are not identified.',
    plots,
  };
}
