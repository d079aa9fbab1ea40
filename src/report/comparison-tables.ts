import type { Comparison, RankedModel } from '../backtest/compare.js';
import { sideOf } from '../contract/engine.js';
import { formatLevel, formatNumber, formatPValue } from '../contract/format.js';
import type { AnyModel, ForecastLevel } from '../contract/results.js';
import { heading, warningTables } from './tables.js';
import type { Table } from './text.js';

function risk(forecast: ForecastLevel | null): string[] {
  return forecast
    ? [forecast.quantile, forecast.expectedShortfall].map((value) => formatNumber(sideOf(forecast.tau) * value))
    : ['-', '-'];
}

export function rankingTable(
  { confidence, horizon }: Comparison<AnyModel>,
  tau: number,
  ranking: readonly RankedModel<AnyModel>[],
): Table {
  const [best] = ranking;
  return {
    title: `The ${formatLevel(tau)} level, best model first`,
    header: [
      'model',
      'loss',
      'over best',
      'DM p',
      `in ${formatLevel(confidence)} set`,
      'VaR',
      'shortfall',
      ...(horizon ? [`${horizon}-day VaR`, `${horizon}-day shortfall`] : []),
    ],
    rows: ranking.map(({ name, loss, dieboldMariano, inConfidenceSet, next, ahead }) => [
      name,
      formatNumber(loss),
      best.loss > 0 ? `+${(100 * (loss / best.loss - 1)).toFixed(1)}%` : '-',
      formatPValue(dieboldMariano?.pValue ?? null),
      inConfidenceSet ? 'yes' : 'no',
      ...risk(next),
      ...(horizon ? risk(ahead) : []),
    ]),
    notes: ranking.map(({ name, verdict }) => `${name}: ${verdict}`),
  };
}

export const RANKING_NOTES = [
  'Loss is the mean check loss. DM p is the Diebold-Mariano test against the best model; among many, go by the set.',
  'The data cannot tell the models in the confidence set apart. VaR and shortfall are forecasts, as positive losses.',
];

export function comparisonTables(comparison: Comparison<AnyModel>): Table[] {
  const { n, levels, warnings } = comparison;
  return [
    heading(`${levels[0].ranking.length} models on the same ${n} days`, RANKING_NOTES),
    ...levels.map(({ tau, ranking }) => rankingTable(comparison, tau, ranking)),
    ...warningTables(warnings),
  ];
}
