// The days of a portfolio whose markets keep different holidays, and whose assets are of different ages.

import { ln } from '../numeric/math.js';
import { show, some, type Warning } from '../errors.js';
import { sum } from '../numeric/linear.js';
import { LONGEST_CLOSURE, LONGEST_HOLE, warnOfHole } from './calendar.js';
import { LEAST_KNOWN } from './filling.js';
import { dayAt, type Holding } from './holdings.js';

/** A day counts if the assets that traded hold this share of the risk; at a weekend, the next share. */
const [LEAST_OPEN, LEAST_OPEN_AT_WEEKENDS] = [0.1, 0.6];
/** The history begins when the listed assets hold this share. */
const LEAST_LISTED = 0.25;
/** It ends when assets with this share have no more prices. Before that, their returns are filled in. */
const MOST_STALE = 0.05;
/** Risk is judged by so many last returns, which lie within any window. */
const RECENT = 100;
/** An asset that lacks more of the days than this is priced less often than the others. */
const MOST_ABSENT = 0.4;

function recentRisk({ value, prices }: Holding): number {
  let [total, count, later] = [0, 0, NaN];
  for (let row = prices.length - 1; row >= 0 && count < RECENT; row--) {
    if (!(prices[row] > 0)) continue;
    if (later > 0) [total, count] = [total + Math.abs(ln(later / prices[row])), count + 1];
    later = prices[row];
  }
  return count > 0 ? (Math.abs(value) * total) / count : 0;
}

const isWeekend = (date: string): boolean => date.length === 10 && new Date(date).getUTCDay() % 6 === 0;

/**
 * The rows on which enough of the portfolio traded. Undefined where only the common days will do: if every asset has
 * every day anyway, or one is priced less often than the rest.
 */
export function tradingRows(
  holdings: readonly Holding[],
  dates: readonly string[] | null,
  warnings: Warning[],
): number[] | undefined {
  const risks = holdings.map(recentRisk);
  const total = sum(risks);
  const { length } = holdings[0].prices;
  const [open, listed, counts] = [0, 1, 2].map(() => new Float64Array(length));
  const spans = holdings.map(({ name, prices }, i) => {
    const [first, share] = [prices.findIndex((price) => price > 0), risks[i] / total];
    for (let row = first; row < length; row++) {
      listed[row] += share;
      if (!(prices[row] > 0)) continue;
      open[row] += share;
      counts[row]++;
    }
    return { name, prices, share, first, last: prices.findLastIndex((price) => price > 0) };
  });
  if (!(total > 0) || counts.every((count) => count === 0 || count === holdings.length)) return undefined;

  const traded = [...counts.keys()].filter((row) => counts[row] > 0);
  const needs = (row: number): number =>
    dates && open[row] < LEAST_OPEN_AT_WEEKENDS * listed[row] && isWeekend(dates[row])
      ? LEAST_OPEN_AT_WEEKENDS
      : LEAST_OPEN;
  const all = traded.filter((row) => listed[row] >= LEAST_LISTED && open[row] >= needs(row) * listed[row]);
  const laterThan = (row: number): number => all.length - 1 - all.findLastIndex((each) => each <= row);
  let staleShare = 0;
  const byEnd = spans.filter(({ last }) => laterThan(last) > LONGEST_CLOSURE).sort((a, b) => a.last - b.last);
  const stalest = byEnd.find(({ share }) => (staleShare += share) >= MOST_STALE);
  const later = stalest ? laterThan(stalest.last) : 0;
  const rows = all.slice(0, all.length - later);
  const isSeldom = ({ prices, first }: (typeof spans)[number]): boolean => {
    let [days, absent, run] = [0, 0, 0];
    for (const row of rows) {
      if (row < first) continue;
      if (!(prices[row] > 0)) run++;
      // A long hole is filled, and is no sign of how often there is a price.
      else {
        const missed = run > LONGEST_HOLE ? 0 : run;
        days += missed + 1;
        absent += missed;
        run = 0;
      }
    }
    return absent > MOST_ABSENT * days || days <= LEAST_KNOWN;
  };
  if (spans.some(isSeldom)) return undefined;

  const end = rows[rows.length - 1];
  const shut = spans.filter(({ prices }) => !(prices[end] > 0)).map(({ name }) => show(name));
  if (stalest) {
    const message = `${show(stalest.name)} has no price after ${dayAt(dates, stalest.last)}, so this is the risk as of then, without ${later} later days of other assets.`;
    warnings.push({ code: 'STALE_PRICES', message });
  }
  if (shut.length > 0) {
    const message = `There is no price on ${dayAt(dates, end)} for ${some(shut)}, so the last one before it is used.`;
    warnings.push({ code: 'STALE_PRICES', message });
  }
  const early = traded.findIndex((row) => listed[row] >= LEAST_LISTED);
  if (early > LONGEST_CLOSURE) {
    const message = `Most of the risk is in assets without prices before ${dayAt(dates, traded[early])}, so ${early} earlier days of the others are not used.`;
    warnings.push({ code: 'SHORTENED_HISTORY', message });
  }
  warnOfHole(rows, dates, warnings);
  return rows;
}
