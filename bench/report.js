// Benchmark results as Markdown.

import { target } from './targets.js';

export const digits = (value, count = 3) => String(Number(value.toPrecision(count)));

/** A time's third digit would be noise, and so would that of a ratio of times. */
export function duration(elapsed) {
  const ms = Number(elapsed.toPrecision(2));
  return ms < 1 ? `${digits(1000 * ms)} µs` : ms < 1000 ? `${ms} ms` : `${digits(ms / 1000)} s`;
}

export const times = (ratio) => `${digits(ratio, 2)}x`;

export const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

export const RACE = ['Task', 'quantail', 'Peer', 'Ratio', 'Agreement'];

/** A row of a RACE table. `peer` is undefined without R. `check` gives [whether the answers agree, how]. */
export function race(task, ours, peer, leastRatio, check) {
  if (peer === undefined) return [task, duration(ours), 'R is not installed', '', ''];
  const [agrees, how] = check();
  const ratio = peer / ours;
  target(`${task}: ${digits(ratio)}x`, `${leastRatio}x, with answers that agree`, agrees && ratio >= leastRatio);
  return [task, duration(ours), duration(peer), times(ratio), agrees ? how : `DISAGREES: ${how}`];
}

export const largestGap = (ours, theirs) =>
  Math.max(...Array.from(ours, (value, i) => Math.abs(value / theirs[i] - 1)));

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The geometric mean of one ratio a series, and the worst of them: the least, or with `Math.max` the greatest. */
export function overCorpus(data, ratios, pick = Math.min) {
  const worst = pick(...ratios);
  return { mean: geometricMean(ratios), worst, name: data[ratios.indexOf(worst)].name };
}

export const describeCorpus = (data) =>
  data.length > 1
    ? `The last 2,500 days of each of ${data.length} assets (shares, indices, funds, currencies and a coin)`
    : 'The last 2,500 days of the S&P 500 alone, since ../shared is missing';
