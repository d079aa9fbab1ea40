// Each method's own pictures.

import type uPlot from 'uplot';
import { formatNumber } from '../contract/format.js';
import type { Picture, Plot, Surface } from '../contract/presentation.js';
import { AXIS, drawn, mount, seriesColour } from './charts.js';
import { element } from './dom.js';

/** uPlot's own labels have three decimals at most, so small ticks would all read 0. */
function tickLabel(value: number): string {
  const [rounded, size] = [Number(value.toPrecision(10)), Math.abs(value)];
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

const VERTICAL_AXIS: uPlot.Axis = {
  ...AXIS,
  values: (_, ticks) => ticks.map(tickLabel),
  // It is as wide as its longest label, so that none is clipped.
  size: (_, labels) => 20 + 7.5 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
};

function plotView({ xLabel, yLabel, x, lines, band, range }: Plot, height: number): HTMLElement {
  const series = lines.map(({ label, dashed }, i) =>
    drawn(label, dashed ? 'soft' : seriesColour(i), {
      width: 1.75,
      dash: dashed ? [5, 5] : undefined,
      points: { show: x.length < 20 && !dashed, size: 4 },
    }),
  );
  const edges = (band ?? []).map(() => drawn('', 'paper', { stroke: 'transparent' }));
  const options: Omit<uPlot.Options, 'width'> = {
    height,
    series: [{ label: xLabel }, ...series, ...edges],
    bands: band && [{ series: [lines.length + 2, lines.length + 1], fill: '#4a8ad433' }],
    scales: { x: { time: false }, ...(range && { y: { range } }) },
    axes: [
      { ...AXIS, label: xLabel, size: 28, space: 32 },
      { ...VERTICAL_AXIS, label: yLabel },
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
    'aria-label': 'The score by location and scale',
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
