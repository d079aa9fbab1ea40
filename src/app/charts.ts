// Charts that follow their container's width and the page's theme.

import uPlot from 'uplot';
import { element } from './dom.js';

const FONT = '12px Inter, system-ui, sans-serif';
const SERIES_COLOURS = 6;

/** A colour of the style sheet, looked up at each drawing. */
const themed = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export const seriesColour = (i: number): string => `series-${i % SERIES_COLOURS}`;

export const AXIS: uPlot.Axis = {
  stroke: themed('soft'),
  grid: { stroke: themed('line'), width: 1 },
  ticks: { show: false },
  font: FONT,
  labelSize: 18,
  labelFont: FONT,
};

type Drawn = uPlot.Series & { colour?: string };

export function drawn(label: string, colour: string, style: uPlot.Series = {}): Drawn {
  const stroke = themed(colour);
  return { label, colour, stroke, ...style, points: { show: false, stroke, fill: stroke, ...style.points } };
}

const charts = new Map<uPlot, ResizeObserver>();

/** Frees the charts that have left the page. */
export function sweepCharts(): void {
  for (const [chart, observer] of charts) {
    if (chart.root.isConnected) continue;
    observer.disconnect();
    chart.destroy();
    charts.delete(chart);
  }
}

export function followTheme(): void {
  for (const query of ['(prefers-color-scheme: dark)', 'print'])
    matchMedia(query).addEventListener('change', () => charts.forEach((_, chart) => chart.redraw(false)));
}

export function mount(
  label: string,
  options: Omit<uPlot.Options, 'width'>,
  data: uPlot.AlignedData,
): { container: HTMLElement; chart: uPlot } {
  const container = element('div', { class: 'chart', role: 'group', 'aria-label': label });
  const fill = (_: uPlot, k: number): string => `var(--${(options.series[k] as Drawn).colour})`;
  const legend = { ...options.legend, markers: { width: 0, fill } };
  const chart = new uPlot({ ...options, legend, width: 300 }, data, container);
  const observer = new ResizeObserver(() => {
    if (container.clientWidth > 0 && container.clientWidth !== chart.width)
      requestAnimationFrame(() => chart.setSize({ width: container.clientWidth, height: options.height }));
  });
  observer.observe(container);
  charts.set(chart, observer);
  return { container, chart };
}
