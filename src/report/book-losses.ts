// The worst that today's positions would have done over several days, and under stress.

import type { Period } from '../contract/period.js';
import { some } from '../errors.js';
import { sum } from '../numeric/linear.js';
import type { BookHistory } from '../portfolio/history.js';
import type { PortfolioRisk } from '../portfolio/risk.js';
import type { Stress } from '../portfolio/stress.js';
import { amountFormat, formatShare } from './money.js';
import { formatFor, spanOf } from './risk-tables.js';
import type { Table } from './text.js';

export interface Stretch {
  /** The close before the loss and the close at its end; or without dates, their indices among the returns. */
  from: string | number;
  to: string | number;
  loss: number;
}

export const STRETCH_DAYS = 10;
const WORST_STRETCHES = 3;

const stretchOf = ({ dates }: BookHistory, first: number, last: number, loss: number): Stretch => ({
  from: dates?.[first] ?? first,
  to: dates?.[last] ?? last,
  loss,
});

/** Bought and held, as by `stress`. No two overlap. */
export function worstStretchesOf(history: BookHistory): Stretch[] {
  const profits = new Float64Array(Math.max(0, history.profits.length - STRETCH_DAYS));
  const growth = new Float64Array(history.profits.length);
  for (const { value, changes } of history.assets) {
    for (let t = 0; t < growth.length; t++) growth[t] = (growth[t - 1] ?? 1) * (1 + changes[t]);
    for (let t = 0; t < profits.length; t++) profits[t] += value * (growth[t + STRETCH_DAYS] / growth[t] - 1);
  }
  const found: Stretch[] = [];
  while (found.length < WORST_STRETCHES && !history.isRiskless) {
    const first = profits.reduce((worst, profit, t) => (profit < profits[worst] ? t : worst), 0);
    if (!(profits[first] < 0)) break;
    found.push(stretchOf(history, first, first + STRETCH_DAYS, -profits[first]));
    profits.fill(0, Math.max(0, first - STRETCH_DAYS + 1), first + STRETCH_DAYS);
  }
  return found;
}

/** Each day's loss since the last peak, as a negative profit, with the positions kept in today's proportions. */
export function drawdownsOf({ returns, exposure }: BookHistory): Float64Array {
  const side = Math.sign(exposure.size);
  let fall = 0;
  return returns.map((value, t) => {
    fall = t > 0 ? Math.max(0, fall - side * value) : 0;
    return fall > 0 ? exposure.profitOf(-side * fall) : 0;
  });
}

/** The deepest of them. Null if the value never fell. */
export function deepestOf(drawdowns: Float64Array, history: BookHistory): Stretch | null {
  const last = drawdowns.reduce((worst, profit, t) => (profit < drawdowns[worst] ? t : worst), 0);
  return drawdowns[last] < 0 ? stretchOf(history, drawdowns.lastIndexOf(0, last), last, -drawdowns[last]) : null;
}

export function stretchTable(
  stretches: readonly Stretch[],
  drawdown: Stretch | null,
  risk: PortfolioRisk,
  period?: Period,
): Table {
  const format = formatFor(risk);
  const row = (label: string, { from, to, loss }: Stretch): string[] => [label, String(from), String(to), format(loss)];
  return {
    title: 'The worst stretches',
    header: ['', 'from', 'to', 'loss'],
    rows: [
      ...stretches.map((each) => row(spanOf(STRETCH_DAYS, period), each)),
      ...(drawdown ? [row('deepest drawdown', drawdown)] : []),
    ],
    textColumns: [0, 1, 2],
  };
}

/** Of the `most` positions that move it the most. */
export function stressTable(
  { unit, currency, from, to, shocks = {}, profit, positions, warnings }: Stress,
  most = Infinity,
): Table {
  const all = Object.entries(positions)
    .filter(([, { value }]) => value !== 0)
    .sort(([, a], [, b]) => Math.abs(b.profit) - Math.abs(a.profit));
  const format = amountFormat(unit, Math.max(...all.map(([, own]) => Math.abs(own.value))));
  const moves = some(Object.entries(shocks), 4, ([name, move]) => `${name} moves by ${formatShare(move)}`);
  const rest = all.slice(all.length > most + 1 ? most : all.length);
  const total = (field: 'value' | 'profit'): string => format(sum(rest.map(([, own]) => own[field])));
  return {
    title: `${from ? `Held from ${from} to ${to}` : `If ${moves}`}: a ${profit < 0 ? 'loss' : 'profit'} of ${format(Math.abs(profit))}`,
    header: ['position', 'value', 'move', 'profit'],
    rows: [
      ...all
        .slice(0, all.length - rest.length)
        .map(([name, own]) => [name, format(own.value), formatShare(own.change), format(own.profit)]),
      ...(rest.length > 0 ? [[`${rest.length} others`, total('value'), '', total('profit')]] : []),
    ],
    notes: from
      ? warnings.filter(({ code }) => code === 'FILLED_HISTORY').map(({ message }) => message)
      : [
          `The other assets move by what is to be expected of them, given these moves.${currency ? ` All moves are of prices in ${currency}.` : ''}`,
        ],
  };
}
