import { formatTail, formatNumber, formatPValue, formatRate } from '../contract/format.js';
import { mean } from '../numeric/statistics.js';
import { heading } from '../report/tables.js';
import type { Table } from '../report/text.js';
import type { Digest } from './result-line.js';

/** `digests[s][m]` is that of series s under model m. */
export interface BatchResults {
  series: string[];
  models: string[];
  digests: Digest[][];
}

const LISTED = 40;

/** Over the series on which every model ran, so that the rows can be compared. */
function modelTable({ models, digests }: BatchResults): Table[] {
  const levelCount = digests.flat().reduce((most, { levels }) => Math.max(most, levels.length), 1);
  const complete = digests.filter((row) => row.every(({ levels }) => levels.length === levelCount));
  if (complete.length === 0) return [];
  const rows = complete[0][0].levels.flatMap(({ tau }, i) =>
    models.map((model, m) => {
      const levels = complete.map((row) => row[m].levels[i]);
      const relative = Math.exp(mean(levels.map(({ loss }, s) => Math.log(loss / complete[s][0].levels[i].loss || 1))));
      const passed = levels.filter(({ kupiec }) => kupiec !== null && kupiec >= 0.05).length;
      const failed = complete.reduce((total, row) => total + row[m].failedRefits, 0);
      return [
        model,
        formatTail(tau),
        relative.toFixed(3),
        formatRate(mean(levels.map(({ hitRate }) => hitRate))),
        String(passed),
        String(failed),
      ];
    }),
  );
  const header = ['model', 'level', 'relative score', 'hit rate', 'pass Kupiec', 'failed refits'];
  return [
    {
      title: `By model, over ${complete.length} series`,
      header,
      rows,
      notes: [
        "The relative score is the geometric mean of the quantile score over the first model's. Lower is better.",
      ],
    },
  ];
}

export function batchTables(results: BatchResults): Table[] {
  const { series, models, digests } = results;
  const jobs = digests.flatMap((row, s) => row.map((digest, m) => ({ ...digest, name: series[s], model: models[m] })));
  const rows = jobs.flatMap(({ name, model, levels }) =>
    levels.map(({ tau, loss, hitRate, kupiec }) => [
      name,
      model,
      formatTail(tau),
      formatNumber(loss),
      formatRate(hitRate),
      formatPValue(kupiec),
    ]),
  );
  const errors = jobs.flatMap(({ name, model, error }) => (error ? [`${name}, ${model}: ${error.message}`] : []));
  return [
    ...(rows.length > 0 && rows.length <= LISTED
      ? [
          {
            title: 'By series',
            header: ['series', 'model', 'level', 'score', 'hit rate', 'Kupiec p'],
            rows,
            textColumns: [0, 1],
            notes: ["The score is the mean quantile score, in the units of each series' returns. Lower is better."],
          },
        ]
      : []),
    ...modelTable(results),
    ...(errors.length > 0
      ? [
          heading(
            `${errors.length} jobs failed${errors.length > LISTED ? `; the first ${LISTED}` : ''}`,
            errors.slice(0, LISTED),
          ),
        ]
      : []),
  ];
}
