// Benchmark results as Markdown.

import { target } from './targets.js';

export const digits = (value, count = 3) => String(Number(value.toPrecision(count)));

export const duration = (ms) =>
  ms < 1 ? `${digits(1000 * ms)} µs` : ms < 1000 ? `${digits(ms)} ms` : `${digits(ms / 1000)} s`;

export const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

export const RACE = ['Task', 'quantail', 'Peer', 'Ratio', 'Agreement'];

/** A row of a RACE table. `peer` is undefined without R. `check` gives [whether the answers agree, how]. */
export function race(task, ours, peer, leastRatio, check) {
  if (peer === undefined) return [task, duration(ours), 'R is not installed', '', ''];
  const [agrees, how] = check();
  const ratio = peer / ours;
  target(`${task}: ${digits(ratio)}x`, `${leastRatio}x, with answers that agree`, agrees && ratio >= leastRatio);
  return [task, duration(ours), duration(peer), `${digits(ratio)}x`, agrees ? how : `DISAGREES: ${how}`];
}

export const largestGap = (ours, theirs) =>
  Math.max(...Array.from(ours, (value, i) => Math.abs(value / theirs[i] - 1)));
