// A judgement of someone's own VaR forecasts, as plain data for the command and the page.

import { evaluate, type Evaluation } from '../backtest/evaluate.js';
import { type Reading, readingOf, standingOf, verdictOf } from '../backtest/verdict.js';
import { formatGrouped, formatLevel } from '../contract/format.js';
import type { ProfitAndLoss } from '../io/ledger/index.js';
import { mean } from '../numeric/statistics.js';
import { auditTable } from './audit.js';
import { type Count, countWithGaps, type WithGaps } from './gaps.js';
import { coverageMeanings } from './meanings.js';
import { inPeriod, tableInPeriod } from './period.js';
import { scalingRemedies } from './remedies.js';
import type { Table } from './text.js';

export interface OwnForecastsReport extends ProfitAndLoss {
  kind: 'evaluation';
  /** The file's name. */
  name: string;
  /** The indices of the days that lost more than their VaR. */
  breaches: number[];
  whole: Evaluation;
  /** Of the last 250 days, or of all if there are fewer. Its `trafficLight` is the one to show. */
  recent: Evaluation;
  /** The same two counts if a day with a missing figure is a hit. Null if there is no such day. */
  withGaps: WithGaps | null;
  /** What the Basel Committee adds to the capital multiplier of 3. Null except for 250 days at 99%. */
  plusFactor: number | null;
  /** `failed`: a red light, or too many hits over the whole period. `held`: a green one, and nothing else amiss. */
  standing: 'held' | 'failed' | 'unclear';
  /** It follows the worse of the lights, those with gaps included. */
  reading: Reading;
  /** The light, and then what the whole period shows. */
  verdict: string;
  /** The counts, the worst breaches if there are any, and the tests. */
  tables: Table[];
  audit: Table;
}

const BASEL_DAYS = 250;
/** By the number of hits: Basel Committee, "Supervisory framework for the use of backtesting" (1996), table 2. */
const PLUS_FACTORS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1];
const LISTED_BREACHES = 5;

type Judged = Omit<OwnForecastsReport, 'standing' | 'reading' | 'verdict' | 'tables' | 'audit'>;

/** A simulation costs as much as the record is long. */
const simulationsFor = (days: number): number => (days <= 20_000 ? 9999 : days <= 200_000 ? 999 : 99);

/** Acerbi and Szekely's test also rejects for many small hits, so only McNeil and Frey's speaks of their size. */
function shortfallFaults({ shortfall }: Evaluation): string[] {
  const [size, total] = [shortfall?.mcNeilFrey, shortfall?.acerbiSzekely].map(
    (test) => (test?.monteCarloPValue ?? test?.pValue ?? 1) < 0.05,
  );
  if (size) return ['The losses beyond the VaR were on average larger than the shortfall forecast.'];
  return total ? ['Taking their number and size together, the breaches cost more than the shortfall allows for.'] : [];
}

const zonesOf = (...counts: (Pick<Count, 'trafficLight'> | undefined)[]): string[] =>
  counts.flatMap((count) => count?.trafficLight.zone ?? []);

function standingFrom({ whole, recent, withGaps, doubts }: Judged): OwnForecastsReport['standing'] {
  const standing = standingOf(whole);
  if (recent.trafficLight.zone === 'red' || standing === 'failed') return 'failed';
  const passes = standing === 'held' || (standing === 'unclear' && whole.n >= BASEL_DAYS);
  const isGreen = zonesOf(recent, withGaps?.recent, withGaps?.whole).every((zone) => zone === 'green');
  return isGreen && passes && shortfallFaults(whole).length + doubts.length === 0 ? 'held' : 'unclear';
}

function readingFrom(judged: Judged): Reading {
  const { whole, recent, withGaps, doubts } = judged;
  const zones = zonesOf(recent, whole, withGaps?.recent, withGaps?.whole);
  if (zones.includes('red')) return 'tooLow';
  if (zones.includes('yellow')) return 'low';
  if (standingFrom(judged) === 'held') return 'right';
  const reading = readingOf({ evaluation: whole });
  return reading === 'right' || doubts.length > 0 ? 'unproven' : reading;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function lightSentences({ whole, recent, withGaps, plusFactor }: Judged): string[] {
  const told = ({ hits, n, expectedHits, trafficLight }: Omit<Count, 'gaps'>, all: number): string =>
    `${trafficLight.zone}: ${counted(hits, 'hit')} in ${n < all ? 'the last ' : ''}${n} days, against ${Number(expectedHits.toFixed(1))} expected`;
  const plain = `${told(recent, whole.n)}${plusFactor ? `, for a plus factor of ${plusFactor.toFixed(2)}` : ''}`;
  if (!withGaps?.recent.gaps) return [`The Basel traffic light is ${plain}.`];
  return [
    `The Basel traffic light is ${told(withGaps.recent, withGaps.whole.n)}.`,
    `That counts ${counted(withGaps.recent.gaps, 'day')} with a missing figure among the hits, since a VaR cannot be shown to have held without it.`,
    `On complete days alone the light is ${plain}.`,
  ];
}

function verdictFrom(judged: Judged): string {
  const { whole, recent, withGaps, daysBefore, doubts, period } = judged;
  const earlier = withGaps ? withGaps.whole.gaps - withGaps.recent.gaps : 0;
  const hangsOnGaps =
    withGaps && withGaps.whole.trafficLight.zone !== whole.trafficLight.zone && whole.hits < whole.expectedHits;
  const subject = recent.n < whole.n ? 'Over the whole period the VaR' : withGaps ? 'On those days the VaR' : 'The VaR';
  return [
    ...lightSentences(judged),
    doubts.length > 0 && 'The figures are in doubt, as the warning says, and so is this verdict.',
    hangsOnGaps
      ? 'How far off the VaR was cannot be told without the missing figures.'
      : verdictOf({ evaluation: whole }, subject),
    ...(doubts.length > 0 || hangsOnGaps ? [] : scalingRemedies(whole, period)),
    earlier > 0 &&
      `The record has ${counted(earlier, 'earlier day')} with a missing figure. With every such day as a hit, the light on the whole period is ${withGaps?.whole.trafficLight.zone}.`,
    whole.n < BASEL_DAYS && `The light is meant for ${BASEL_DAYS} days.`,
    daysBefore > 0 && `The record has ${counted(daysBefore, 'day')} before its first VaR, which nothing here judges.`,
    ...shortfallFaults(whole),
  ]
    .filter(Boolean)
    .join(' ');
}

function countsTable({ whole, recent, withGaps, dates, confidence, plusFactor }: Judged): Table {
  const row = (
    label: string,
    { n, hits, expectedHits, trafficLight, gaps }: (Evaluation & { gaps?: never }) | Count,
  ): string[] => [
    label,
    ...(dates ? [gaps === undefined ? dates[dates.length - n].slice(0, 10) : ''] : []),
    ...[n, hits, expectedHits.toFixed(1), trafficLight.zone].map(String),
  ];
  return {
    title: `Hits of the ${formatLevel(confidence)} VaR`,
    header: ['', ...(dates ? ['from'] : []), 'days', 'hits', 'expected', 'light'],
    rows: [
      ...(recent.n < whole.n ? [row(`last ${recent.n} days`, recent)] : []),
      row('whole period', whole),
      ...(withGaps ? [row('with its gaps as hits', withGaps.whole)] : []),
    ],
    notes: [
      'A hit, or breach, is a day that lost more than its VaR.',
      ...(plusFactor === null
        ? []
        : [
            'On 250 days, green is up to 4 hits, yellow 5 to 9, and red 10 or more. The plus factor is added to the capital multiplier of 3.',
          ]),
    ],
  };
}

function breachTables({ breaches, dates, profitAndLoss, valueAtRisk, period }: Judged): Table[] {
  if (breaches.length === 0) return [];
  const usual = mean(valueAtRisk);
  const digits = usual >= 1000 ? 0 : usual >= 1 ? 2 : usual >= 0.01 ? 4 : 6;
  const format = (amount: number): string => formatGrouped(amount, digits);
  const depth = (t: number): number => -profitAndLoss[t] / valueAtRisk[t];
  const worst = breaches.toSorted((a, b) => depth(b) - depth(a) || a - b).slice(0, LISTED_BREACHES);
  return [
    {
      title:
        breaches.length > worst.length
          ? `The worst ${worst.length} of ${breaches.length} breaches, against their VaR`
          : 'The breaches, worst first',
      header: [dates ? 'date' : inPeriod('day', period), 'loss', 'VaR', 'loss / VaR'],
      rows: worst.map((t) => [
        dates?.[t] ?? String(t + 1),
        format(-profitAndLoss[t]),
        format(valueAtRisk[t]),
        Number.isFinite(depth(t)) ? depth(t).toFixed(2) : '-',
      ]),
    },
  ];
}

function auditOf({ name, columns, dates, whole, confidence, nextDay, period }: Judged): Table {
  const span = dates ? `${dates[0]} to ${dates.at(-1)}, ` : '';
  const timing = nextDay ? 'from the row before each profit and loss' : 'from the same row as each profit and loss';
  return auditTable({
    data: { files: [name] },
    rows: [
      ['Dates', span + inPeriod(`${whole.n} days`, period)],
      ['P&L', `column "${columns.pnl}"`],
      ['VaR', `column "${columns.var}", at ${formatLevel(confidence)}, ${timing}`],
      ['Shortfall', columns.shortfall === undefined ? '' : `column "${columns.shortfall}"`],
      ['Tests', `${simulationsFor(whole.n)} simulations, seed 1`],
    ],
  });
}

export function reportOfOwnForecasts(name: string, ledger: ProfitAndLoss): OwnForecastsReport {
  const { profitAndLoss, valueAtRisk, expectedShortfall, confidence, period } = ledger;
  // Rounded, because 1 - 0.99 is not 0.01.
  const tau = Number((1 - confidence).toFixed(12));
  const ofLast = (days: number): Evaluation => {
    const signed = (losses: Float64Array): Float64Array => losses.subarray(-days).map((loss) => -loss);
    return evaluate(profitAndLoss.subarray(-days), signed(valueAtRisk), tau, {
      expectedShortfall: expectedShortfall && signed(expectedShortfall),
      monteCarlo: simulationsFor(days),
    });
  };
  const whole = ofLast(profitAndLoss.length);
  const recent = whole.n > BASEL_DAYS ? ofLast(BASEL_DAYS) : whole;
  const isBasel = tau === 0.01 && recent.n === BASEL_DAYS && (period ?? 'day') === 'day';
  const breaches = [...profitAndLoss.keys()].filter((t) => profitAndLoss[t] < -valueAtRisk[t]);
  const judged: Judged = {
    kind: 'evaluation',
    name,
    ...ledger,
    breaches,
    whole,
    recent,
    withGaps: countWithGaps(ledger.gaps, breaches, whole.n, tau, BASEL_DAYS),
    plusFactor: isBasel ? PLUS_FACTORS[Math.min(recent.hits, PLUS_FACTORS.length - 1)] : null,
  };
  const tests: Table = {
    ...coverageMeanings(tau, whole, ''),
    title: 'Tests of the whole period',
    textColumns: [0, 2],
    notes: ['A p-value below 0.05 is evidence against the forecasts. Those on the hits are by Monte Carlo.'],
  };
  return {
    ...judged,
    standing: standingFrom(judged),
    reading: readingFrom(judged),
    verdict: inPeriod(verdictFrom(judged), period),
    tables: [countsTable(judged), ...breachTables(judged), tests].map((table) => tableInPeriod(table, period)),
    audit: auditOf(judged),
  };
}
