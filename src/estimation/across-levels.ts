import type { Picture, Plot, Values } from '../contract/presentation.js';
import type { AnyLevel } from '../contract/results.js';

const PROCESS_LEVELS = [0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975];

const MEDIAN = 7;

/** That of the values, with a margin. */
function rangeOf(values: Values): [number, number] {
  const known = values.filter((value) => value !== null);
  const [least, most] = known.length > 0 ? [Math.min(...known), Math.max(...known)] : [0, 0];
  const margin = 0.1 * (most - least || Math.abs(most) || 1);
  return [least - margin, most + margin];
}

/** Each coefficient against the level. `hidden` names those of a level that mean nothing. */
export function acrossLevels<L extends AnyLevel>(
  refit: (tau: number[]) => { levels: L[] },
  hidden: (level: L) => string[] = () => [],
): Picture {
  const { levels } = refit(PROCESS_LEVELS);
  // The median is a gap, so that no line joins the two tails.
  const along = (pick: (level: L) => number | null): Values => levels.map(pick).toSpliced(MEDIAN, 0, null);
  const plots = Object.keys(levels[0].params).map((name): Plot => {
    const values = along((level) => (hidden(level).includes(name) ? null : level.params[name]));
    const ends = [0, 1].map((side) => along((level) => level.intervals?.[name][side] ?? null));
    const range = rangeOf([values, ...ends].flat());
    const beyond = [2 * range[0] - range[1], 2 * range[1] - range[0]];
    const [lower, upper] = ends.map((end, side) =>
      end.map((value, i) => (i === MEDIAN ? null : (value ?? beyond[side]))),
    );
    return {
      xLabel: 'level',
      yLabel: name,
      x: PROCESS_LEVELS.toSpliced(MEDIAN, 0, 0.5),
      lines: [{ label: name, values }],
      band: [lower, upper],
      range,
    };
  });
  return {
    title: 'Coefficients across levels',
    caption:
      'Each level is fitted apart. Bands are 95% intervals, and one that runs off the plot has no end on that side. Near the median the coefficients are not identified.',
    plots,
  };
}
