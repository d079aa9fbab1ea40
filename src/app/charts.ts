import uPlot from 'uplot';
import { isHit } from '../contract/engine.js';
import { formatLevel, formatNumber } from '../contract/format.js';
import type { Picture, Plot, Surface } from '../contract/presentation.js';
import type { Series } from '../io/reader/index.js';
import type { ModelReport } from '../report/index.js';
import { button, element } from './dom.js';

/** Okabe and Ito's colours, which stay apart for the colour-blind. */
const COLOURS = ['#d55e00', '#0072b2', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const AXIS = {
  stroke: '#566273',
  grid: { stroke: '#e9edf1', width: 1 },
  ticks: { show: false },
  labelSize: 18,
  labelFont: '12px system-ui',
};

const OPENING_DAYS = 1000;

const showValue = (_: uPlot, value: number | null): string => formatNumber(value);
const colourOf = (i: number): string => COLOURS[i % COLOURS.length];

let charts: { chart: uPlot; observer: ResizeObserver }[] = [];

export function clearCharts(): void {
  for (const { chart, observer } of charts) {
    observer.disconnect();
    chart.destroy();
  }
  charts = [];
}

/** A chart that follows its container's width. */
function mount(
  label: string,
  options: Omit<uPlot.Options, 'width'>,
  data: uPlot.AlignedData,
): { container: HTMLElement; chart: uPlot } {
  const container = element('div', { class: 'chart', role: 'group', 'aria-label': label });
  const chart = new uPlot({ ...options, width: 300 }, data, container);
  const observer = new ResizeObserver(() => {
    if (container.clientWidth !== chart.width)
      requestAnimationFrame(() => chart.setSize({ width: container.clientWidth, height: options.height }));
  });
  observer.observe(container);
  charts.push({ chart, observer });
  return { container, chart };
}

/** Buttons do for the keyboard and the phone what dragging does for the mouse. */
function zoomControls(chart: uPlot, x: readonly number[]): HTMLElement {
  const [first, last] = [x[0], x[x.length - 1]];
  const change = (factor: number, shift: number) => (): void => {
    const { min = first, max = last } = chart.scales.x;
    const span = Math.min(last - first, Math.max((max - min) * factor, (10 * (last - first)) / x.length));
    const end = Math.min(last, Math.max(first + span, max + shift * span));
    chart.setScale('x', { min: end - span, max: end });
  };
  const moves: [string, number, number][] = [
    ['Zoom in', 0.5, 0],
    ['Zoom out', 2, 0],
    ['Earlier', 1, -0.5],
    ['Later', 1, 0.5],
    ['All', Infinity, 0],
  ];
  return element(
    'div',
    { class: 'actions' },
    ...moves.map(([label, factor, shift]) => button(label, change(factor, shift))),
  );
}

/** The returns, with each level's quantile and its hits: out of sample if there is a backtest. */
export function returnsChart({ returns, dates }: Series, { backtest, fit }: ModelReport): HTMLElement {
  const levels = backtest?.levels ?? fit?.levels ?? [];
  const start = returns.length - levels[0].quantiles.length;
  const values = Array.from(returns.subarray(start));
  const x = values.map((_, i) => (dates ? Date.parse(dates[start + i].replace(/(T[^Z]*)$/, '$1Z')) / 1000 : start + i));
  const dateAt = (_: uPlot, __: number, ___: number, i: number | null): string =>
    i === null ? '-' : String(dates?.[start + i] ?? start + i);
  const series: uPlot.Series[] = [
    { label: dates ? 'date' : 'day', value: dateAt },
    { label: 'return', stroke: '#8e99a8', width: 1, value: showValue },
  ];
  const data: (number | null)[][] = [values];
  // The rarest hits are drawn last, on top.
  const order = [...levels.keys()].sort((a, b) => Math.abs(levels[a].tau - 0.5) - Math.abs(levels[b].tau - 0.5));
  for (const i of order) {
    const { tau, quantiles } = levels[i];
    const stroke = colourOf(i);
    series.push({
      label: `${formatLevel(tau)} quantile`,
      stroke,
      fill: `${stroke}14`,
      width: 1.25,
      points: { show: false },
      value: showValue,
    });
    series.push({
      label: 'hit',
      stroke,
      paths: () => null,
      points: { show: true, size: 6, fill: stroke },
      value: showValue,
    });
    data.push(Array.from(quantiles, (quantile) => (Number.isNaN(quantile) ? null : quantile)));
    data.push(values.map((value, t) => (isHit(value, quantiles[t], tau) ? value : null)));
  }
  const options = {
    height: 340,
    series,
    scales: { x: { time: dates !== null } },
    axes: [AXIS, { ...AXIS, size: 46 }],
    tzDate: (seconds: number) => uPlot.tzDate(new Date(1000 * seconds), 'Etc/UTC'),
  };
  const { container, chart } = mount('Returns with their quantiles and hits', options, [x, ...data]);
  // Over decades the hits would run together.
  queueMicrotask(() => chart.setScale('x', { min: x.at(-OPENING_DAYS) ?? x[0], max: x[x.length - 1] }));
  return element('div', { id: 'returns' }, container, zoomControls(chart, x));
}

function plotView({ xLabel, yLabel, x, lines, band, range }: Plot, height: number): HTMLElement {
  const drawn = lines.map(({ label, dashed }, i): uPlot.Series => {
    const stroke = dashed ? AXIS.stroke : lines.length > 1 ? colourOf(i) : COLOURS[1];
    return {
      label,
      stroke,
      width: 1.75,
      dash: dashed ? [5, 5] : undefined,
      points: { show: x.length < 20 && !dashed, size: 4, fill: stroke },
      value: showValue,
    };
  });
  const edges = (band ?? []).map(() => ({ stroke: 'transparent', points: { show: false } }));
  const options: Omit<uPlot.Options, 'width'> = {
    height,
    series: [{ label: xLabel, value: showValue }, ...drawn, ...edges],
    bands: band && [{ series: [lines.length + 2, lines.length + 1], fill: '#0072b226' }],
    scales: { x: { time: false }, ...(range && { y: { range } }) },
    axes: [
      { ...AXIS, label: xLabel, size: 28, space: 32 },
      { ...AXIS, label: yLabel, size: 50 },
    ],
    legend: { show: lines.length > 1, live: false },
    cursor: { show: false },
  };
  return mount(`${yLabel} by ${xLabel}`, options, [x, ...lines.map(({ values }) => values), ...(band ?? [])]).container;
}

function surfaceView({ locations, scales, losses }: Surface): HTMLElement {
  const canvas = element('canvas', {
    width: '900',
    height: '400',
    role: 'img',
    'aria-label': 'The loss by location and scale',
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const [width, height] = [canvas.width / locations.length, canvas.height / scales.length];
  const all = losses.flat();
  const [least, most] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  losses.forEach((row, i) =>
    row.forEach((loss, j) => {
      context.fillStyle = `hsl(205 75% ${22 + 73 * Math.sqrt((loss - least) / (most - least) || 0)}%)`;
      context.fillRect(i * width, canvas.height - (j + 1) * height, width + 1, height + 1);
    }),
  );
  const lowest = all.indexOf(least);
  Object.assign(context, { strokeStyle: '#e69f00', lineWidth: 5 });
  context.arc(
    (Math.floor(lowest / scales.length) + 0.5) * width,
    canvas.height - ((lowest % scales.length) + 0.5) * height,
    13,
    0,
    2 * Math.PI,
  );
  context.stroke();
  const axis = (className: string, label: string, values: readonly number[]): HTMLElement =>
    element(
      'div',
      { class: className },
      ...[formatNumber(values[0]), label, formatNumber(values.at(-1))].map((text) => element('span', {}, text)),
    );
  return element(
    'div',
    { class: 'surface' },
    axis('axis upright', 'scale', scales),
    canvas,
    element('span'),
    axis('axis', 'location', locations),
  );
}

export function pictureView({ title, caption, plots = [], surface }: Picture): HTMLElement {
  const several = plots.length > 1;
  return element(
    'figure',
    several ? { class: 'full' } : {},
    element('figcaption', {}, element('h3', {}, title), element('p', { class: 'caption' }, caption)),
    element('div', { class: 'grid small' }, ...plots.map((plot) => plotView(plot, several ? 190 : 240))),
    surface && surfaceView(surface),
  );
}
