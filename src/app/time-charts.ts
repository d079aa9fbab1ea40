// Charts over time. They open whole.

import uPlot from 'uplot';
import { isHit } from '../contract/engine.js';
import { AXIS, drawn, mount, seriesColour } from './charts.js';
import { button, caption, element } from './dom.js';

export interface Frame {
  title: string;
  /** Of the whole series, of which the chart shows the end. */
  dates: readonly string[] | null;
  length: number;
  format: (value: number) => string;
  /** Follows each figure on the axis. */
  suffix: string;
}

interface Trace {
  series: uPlot.Series;
  values: (number | null)[];
}

const LEAST_SHOWN = 10;
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 4 });

/** Buttons do for the keyboard and the phone what dragging does for the mouse. */
function zoomControls(chart: uPlot, x: readonly number[], nameAt: (i: number) => string): HTMLElement {
  const [first, last] = [x[0], x[x.length - 1]];
  const change = (factor: number, shift: number) => (): void => {
    const { min = first, max = last } = chart.scales.x;
    const span = Math.min(last - first, Math.max((max - min) * factor, (LEAST_SHOWN * (last - first)) / x.length));
    const end = Math.min(last, Math.max(first + span, max + shift * span));
    chart.setScale('x', { min: end - span, max: end });
  };
  const zoomIn = button('Zoom in', change(0.5, 0));
  const others = [
    button('Zoom out', change(2, 0)),
    button('Earlier', change(1, -0.5)),
    button('Later', change(1, 0.5)),
    button('Reset', change(Infinity, 0)),
  ];
  const shown = caption('');
  (chart.hooks.draw ??= []).push(() => {
    const {
      x: { min = first, max = last },
      y,
    } = chart.scales;
    const isWhole = min <= first && max >= last;
    if (isWhole && others.some((other) => other === document.activeElement)) zoomIn.focus();
    for (const other of others) other.hidden = isWhole;
    shown.textContent = `${nameAt(chart.valToIdx(min))} to ${nameAt(chart.valToIdx(max))}`;
    Object.assign(chart.root.dataset, { bottom: y.min, top: y.max });
  });
  return element('div', { class: 'zoom' }, shown, ...others, zoomIn);
}

function timeChart({ title, dates, length, format, suffix }: Frame, height: number, traces: Trace[]): HTMLElement {
  const start = length - traces[0].values.length;
  const x = traces[0].values.map((_, i) =>
    dates ? Date.parse(dates[start + i].replace(/(T[^Z]*)$/, '$1Z')) / 1000 : start + i,
  );
  const nameAt = (i: number): string => String(dates?.[start + i] ?? start + i);
  const value = (_: uPlot, figure: number | null): string => (figure === null ? '' : format(figure));
  const options: Omit<uPlot.Options, 'width'> = {
    height,
    series: [
      { label: ' ', value: (_, __, ___, i) => (i === null ? '' : nameAt(i)) },
      ...traces.map(({ series }) => ({ ...series, value })),
    ],
    scales: {
      x: { time: dates !== null },
      y: { range: (_, least, most) => uPlot.rangeNum(Math.min(0, least), Math.max(0, most), 0.05, true) },
    },
    axes: [
      { ...AXIS, size: 40, space: 38, grid: { show: false } },
      { ...AXIS, size: 46, values: (_, ticks) => ticks.map((tick) => compact.format(tick) + suffix) },
    ],
    padding: [8, 12, 0, 0],
    cursor: { y: false, points: { show: false } },
    tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), 'Etc/UTC'),
  };
  const { container, chart } = mount(title, options, [x, ...traces.map(({ values }) => values)]);
  return element('div', { class: 'chart-frame' }, container, zoomControls(chart, x, nameAt));
}

const gapped = (values: Float64Array): (number | null)[] =>
  Array.from(values, (value) => (Number.isFinite(value) ? value : null));

export interface Threshold {
  label: string;
  tau: number;
  /** Signed like the outcomes, and ending with them. */
  quantiles: Float64Array;
}

/** Outcomes against one forecast or several, with the breaches marked. */
export function breachChart(frame: Frame, label: string, all: Float64Array, levels: readonly Threshold[]): HTMLElement {
  const outcomes = all.subarray(-levels[0].quantiles.length);
  // The rarest breaches are drawn last, on top.
  const ordered = levels.toSorted((a, b) => Math.abs(a.tau - 0.5) - Math.abs(b.tau - 0.5));
  const traces = ordered.flatMap((level): Trace[] => {
    const colour = seriesColour(levels.indexOf(level));
    const marks = { paths: () => null, points: { show: true, size: 7 } };
    return [
      { series: drawn(level.label, colour, { width: 1.25 }), values: gapped(level.quantiles) },
      {
        series: drawn('breach', levels.length > 1 ? colour : 'bad', marks),
        values: Array.from(outcomes, (value, t) => (isHit(value, level.quantiles[t], level.tau) ? value : null)),
      },
    ];
  });
  return timeChart(frame, 300, [{ series: drawn(label, 'trace', { width: 1 }), values: gapped(outcomes) }, ...traces]);
}

export function areaChart(frame: Frame, label: string, values: Float64Array): HTMLElement {
  const series = drawn(label, 'accent', { width: 1.25, fill: '#4a8ad422' });
  return timeChart(frame, 200, [{ series, values: gapped(values) }]);
}
