// The distribution of past profits, with tomorrow's figures marked on it.

import { element } from './dom.js';

const BINS = 61;
/** The axis holds all but this share of the profits on each side, which the outer bars take in. */
const OUTER_SHARE = 0.002;

export interface Mark {
  label: string;
  profit: number;
}

export function histogram(
  title: string,
  profits: Float64Array,
  marks: readonly Mark[],
  format: (amount: number) => string,
): HTMLElement {
  const sizes = profits.map(Math.abs).sort();
  const usual = sizes[Math.floor((1 - 2 * OUTER_SHARE) * (sizes.length - 1))];
  const reach = Math.max(usual, ...marks.map(({ profit }) => 1.15 * Math.abs(profit)));
  const placeOf = (profit: number): number => (1 + profit / reach) / 2;
  const counts = new Float64Array(BINS);
  for (const profit of profits) counts[Math.max(0, Math.min(BINS - 1, Math.floor(BINS * placeOf(profit))))]++;
  const most = Math.max(...counts);
  const bars = Array.from(counts, (count, k) => {
    const isBeyond = (k + 0.5) / BINS < placeOf(marks[0].profit);
    const height = count > 0 ? `max(2px, ${(100 * count) / most}%)` : '0';
    return element('span', {
      style: `height:${height}`,
      title: `${count} of ${profits.length}`,
      ...(isBeyond && { class: 'beyond' }),
    });
  });
  const lines = marks.map(({ label, profit }, k) =>
    element('div', { class: `mark mark-${k}`, style: `left:${100 * placeOf(profit)}%` }, element('span', {}, label)),
  );
  const ticks = [-reach, 0, reach].map((profit) => element('span', {}, format(Number(profit.toPrecision(3)))));
  return element(
    'div',
    { class: 'histogram', role: 'img', 'aria-label': title },
    element('div', { class: 'bars' }, ...bars, ...lines),
    element('div', { class: 'ticks' }, ...ticks),
  );
}
