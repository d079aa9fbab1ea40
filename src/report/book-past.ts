// A book's worst days and its volatility, under today's positions.

import type { Period } from '../contract/period.js';
import type { BookHistory } from '../portfolio/history.js';
import type { PortfolioRisk } from '../portfolio/risk.js';
import { comingNotes } from './calendar.js';
import { amountFormat, formatShare } from './money.js';
import { inPeriod } from './period.js';
import { formatFor, valuesOf } from './risk-tables.js';
import type { Table } from './text.js';
import { periodsPerYear } from './units.js';

export interface WorstDay {
  /** Or for prices without dates, the index of the return. */
  date: string | number;
  loss: number;
  /** The position that lost the most that day. */
  position: string;
  positionLoss: number;
}

export interface Volatility {
  /** The standard deviation of the profit over a year, at tomorrow's level. Null without dates. */
  annualised: number | null;
  /** The same by an exponentially weighted mean of the squared profits up to each day; if there is no year, of one period. */
  recent: Float64Array;
  sentence: string;
}

const WORST_DAYS = 10;
const RECENT_DECAY = 0.94;

export function worstDaysOf({ profits, dates, assets }: BookHistory): WorstDay[] {
  const limit = profits.toSorted()[WORST_DAYS] ?? 0;
  const days: number[] = [];
  for (let t = 0; t < profits.length; t++) if (profits[t] < 0 && profits[t] <= limit) days.push(t);
  return days
    .sort((s, t) => profits[s] - profits[t])
    .slice(0, WORST_DAYS)
    .map((t) => {
      const { name, value, changes } = assets.reduce((a, b) =>
        b.value * b.changes[t] < a.value * a.changes[t] ? b : a,
      );
      return { date: dates?.[t] ?? t, loss: -profits[t], position: name, positionLoss: -value * changes[t] };
    });
}

export function worstDaysTable(days: readonly WorstDay[], risk: PortfolioRisk, period?: Period): Table {
  const format = formatFor(risk);
  const several = Object.keys(risk.values).length > 1;
  return {
    title: inPeriod(`The worst days that this ${several ? 'book' : 'position'} would have had`, period),
    header: [risk.lastDate ? 'date' : 'index', 'loss', ...(several ? ['mostly from'] : [])],
    rows: days.map(({ date, loss, position, positionLoss }) => [
      String(date),
      format(loss),
      ...(several ? [`${position} ${format(positionLoss)}`] : []),
    ]),
    textColumns: several ? [0, 2] : [0],
  };
}

export function volatilityOf({ profits, dates }: BookHistory, risk: PortfolioRisk, period?: Period): Volatility {
  const perYear = periodsPerYear(period, dates);
  const growth = Math.sqrt(perYear ?? 1);
  let [squares, weight] = [0, 0];
  const recent = profits.map((profit) => {
    [squares, weight] = [RECENT_DECAY * squares + profit * profit, RECENT_DECAY * weight + 1];
    return growth * Math.sqrt(squares / weight);
  });
  const size =
    risk.standardDeviation === null
      ? recent[recent.length - 1]
      : (growth * risk.standardDeviation) / (perYear ? (risk.periods?.[0].toAverage ?? 1) : 1);
  const { net, gross } = valuesOf(risk);
  const share =
    risk.unit === 'money'
      ? `, or ${formatShare(size / gross)} of the ${Math.abs(net) < gross * (1 - 1e-9) ? 'gross ' : ''}value`
      : '';
  const label = perYear ? 'Annualised volatility' : inPeriod('Volatility of one day', period);
  const source = risk.standardDeviation === null ? ', by recent returns' : '';
  return {
    annualised: perYear ? size : null,
    recent,
    sentence: `${label}${source}: ${amountFormat(risk.unit, size)(size)}${share}.${comingNotes(risk.periods)
      .map((note) => ` ${note}`)
      .join('')}`,
  };
}
