import type { Comparison, RankedModel } from '../backtest/compare.js';
import type { Standing } from '../backtest/verdict.js';
import { formatLevel, formatNumber, formatPValue, formatTail } from '../contract/format.js';
import type { AnyModel } from '../contract/results.js';
import { type Context, dated } from './context.js';
import { heading, warningTables } from './tables.js';
import type { Table } from './text.js';
import { lossesOf, lossNotes, type Unit } from './units.js';

type Compared = Comparison<AnyModel>;
type Ranking = readonly RankedModel<AnyModel>[];

const COVERAGE: Record<Standing, string> = {
  held: 'holds',
  failed: 'too many',
  cautious: 'too few',
  clustered: 'clustered',
  unclear: 'unclear',
};

const asListed = (ranking: Ranking): Ranking => [...ranking].sort((a, b) => a.index - b.index);

/** Where the days are too few for a ranking, it shows neither an order nor scores. */
function rankingTable({ confidence, levels }: Compared, tau: number, ranking: Ranking): Table {
  const [best] = ranking;
  const { horizon } = best.evaluation;
  const level = `The ${formatTail(tau)} level${horizon ? ` over ${horizon} days` : ''}`;
  const expected = `${Number(best.evaluation.expectedHits.toFixed(1))} hits expected`;
  const coverage = ({ evaluation, standing }: Ranking[number]): string[] => [`${evaluation.hits}`, COVERAGE[standing]];
  if (levels.some((each) => each.tau === tau && !each.ranked)) {
    return {
      title: `${level}, not ranked: only ${expected}`,
      header: ['model', 'hits', 'coverage'],
      rows: asListed(ranking).map((entry) => [entry.name, ...coverage(entry)]),
    };
  }
  return {
    title: `${level}, best score first: ${expected}`,
    header: ['model', 'score', 'over best', 'DM p', `${formatLevel(confidence)} set`, 'hits', 'coverage'],
    rows: ranking.map((entry) => [
      entry.name,
      formatNumber(entry.loss),
      best.loss > 0 ? `+${(100 * (entry.loss / best.loss - 1)).toFixed(1)}%` : '-',
      formatPValue(entry.dieboldMariano?.pValue ?? null),
      entry.inConfidenceSet ? 'yes' : 'no',
      ...coverage(entry),
    ]),
  };
}

function riskTable({ horizon }: Compared, { tau, ranked, ranking }: Compared['levels'][number], unit?: Unit): Table {
  return {
    title: `Tomorrow's risk at the ${formatTail(tau)} level`,
    header: ['model', 'VaR', 'shortfall', ...(horizon ? [`${horizon}-day VaR`, `${horizon}-day shortfall`] : [])],
    rows: (ranked ? ranking : asListed(ranking)).map(({ name, next, ahead }) => [
      name,
      ...lossesOf(next, unit),
      ...(horizon ? (ahead ? lossesOf(ahead, unit) : ['-', '-']) : []),
    ]),
  };
}

const RANKING_NOTES = [
  'The score is the mean quantile score; lower is better. A hit is a return beyond the VaR.',
  'The data cannot tell the models in the confidence set apart. DM p is the Diebold-Mariano test against the best score; among many models, go by the set.',
];

/** The scores and the forecasts of each level, under a heading that explains them. */
export function rankingTables(comparison: Compared, { changes }: Context): Table[] {
  const { n, levels, unit = changes } = comparison;
  const forecasts = levels.flatMap(({ ranking }) => ranking.flatMap(({ next, ahead }) => [next, ahead ?? next]));
  const { length } = levels[0].ranking;
  return [
    heading(length > 1 ? `${length} models on the same ${n} days` : `1 model on ${n} days`, [
      ...(levels.some(({ ranked }) => ranked) ? RANKING_NOTES : []),
      ...lossNotes(forecasts, unit),
    ]),
    ...levels.flatMap((level) => [
      rankingTable(comparison, level.tau, level.ranking),
      riskTable(comparison, level, unit),
    ]),
  ];
}

export function comparisonTables(comparison: Compared, context: Context): Table[] {
  const { start, n, warnings } = comparison;
  return [...rankingTables(comparison, context), ...warningTables(dated(warnings, start + n, context))];
}
