// Keeps a plot's axis on its estimates, where a nearly open interval or one wild estimate would flatten the rest.

import type { Picture, Plot } from '../contract/presentation.js';

/** An estimate this many spreads beyond the quartiles is left off the plot. */
const WILD = 100;
/** The band may take this many times the estimates' own span, on each side. */
const ROOM = 1.5;

/** The plot's own range, unless that is too wide. */
function rangeOf({ lines, band, range }: Plot): Plot['range'] {
  if (!band || !range) return range;
  const sorted = lines.flatMap(({ values }) => values.filter((value) => value !== null)).sort((a, b) => a - b);
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const spread = Math.max(upper - lower, Math.abs(median) / 4);
  const usual =
    spread > 0 ? sorted.filter((value) => value >= lower - WILD * spread && value <= upper + WILD * spread) : sorted;
  const [least, most] = [usual[0], usual[usual.length - 1]];
  const span = Math.max(most - least, spread);
  if (!(span > 0)) return range;
  const ends = [...band.flat(), ...sorted].filter(
    (end) => end !== null && end > range[0] && end < range[1],
  ) as number[];
  const [from, to] = [least - ROOM * span, most + ROOM * span];
  if (ends.every((end) => end >= from && end <= to)) return range;
  return [Math.max(from, Math.min(...ends) - span / 10), Math.min(to, Math.max(...ends) + span / 10)];
}

export function focused(picture: Picture): Picture {
  const { plots: given, caption } = picture;
  if (!given) return picture;
  const plots = given.map((plot) => ({ ...plot, range: rangeOf(plot) }));
  const cut = plots.filter(({ range }, i) => range !== given[i].range).map(({ yLabel }) => yLabel);
  if (cut.length === 0) return picture;
  return {
    ...picture,
    plots,
    caption: `${caption} For ${cut.join(', ')}, distant finite values run off the plot too.`,
  };
}
