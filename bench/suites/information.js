import { readFileSync } from 'node:fs';
import { backtest, compare, egarch, garch, realizedGarch, recommended } from 'quantail';
import { readReturns } from 'quantail/io';
import { hasShared, readRecords, sharedFolder, sp500File } from '../../scripts/series.js';
import { table } from '../report.js';

export const page = 'replication/accuracy';

const TITLE = '## The VIX and realised variance';
const TAU = [0.01, 0.05];
const realized = (name) => `${sharedFolder}/data/realized/${name}.csv`;

/** The returns of a file on the days that have a value in each of these columns of other files. */
function joined(file, columns) {
  const { dates, returns, ranges } = readReturns(readFileSync(file));
  const byDate = Object.entries(columns).map(([name, [source, column]]) => [
    name,
    new Map(readRecords(realized(source)).map((record) => [record.date, Number(record[column])])),
  ]);
  const days = [...dates.keys()].filter((t) => byDate.every(([, values]) => values.get(dates[t]) > 0));
  return {
    span: `${dates[days[0]].slice(0, 4)}-${dates[days.at(-1)].slice(0, 4)}`,
    returns: days.map((t) => returns[t]),
    ranges: ranges && days.map((t) => ranges[t]),
    ...Object.fromEntries(byDate.map(([name, values]) => [name, days.map((t) => values.get(dates[t]))])),
  };
}

const withVariance = (model) => model({ regressors: { variance: ['x'] } });

/** Each gives its options from the data, or nothing where the data lack its series. */
const METHODS = [
  ['Closes', '`garch()`', garch(), () => ({})],
  ['Closes', '`recommended()`', recommended(), () => ({})],
  ['Highs and lows', '`recommended()`', recommended(), ({ ranges }) => ranges && { ranges }],
  [
    'Highs and lows',
    '`realizedGarch()` on the squared range',
    realizedGarch(),
    ({ ranges }) => ranges && { exogenous: ranges.map((x) => x * x) },
  ],
  ['VIX', '`garch` on its square', withVariance(garch), ({ vix }) => vix && { exogenous: vix.map((x) => x * x) }],
  ['VIX', '`egarch` on its logarithm', withVariance(egarch), ({ vix }) => vix && { exogenous: vix.map(Math.log) }],
  ['Realised variance', '`garch` on it', withVariance(garch), ({ variance }) => ({ exogenous: variance })],
  ['Realised variance', '`realizedGarch()`', realizedGarch(), ({ variance }) => ({ exogenous: variance })],
];

/** For each method, its scores over the first's. */
function cellsOf(data) {
  const runs = METHODS.map(([, , model, optionsOf]) => {
    const own = optionsOf(data);
    return own && backtest(model, data.returns, { tau: TAU, window: 1000, refitEvery: 10, ...own });
  });
  const field = runs.filter(Boolean);
  const { levels } = compare(field, { monteCarlo: false });
  const entryOf = ({ ranking }, run) => ranking.find(({ index }) => field[index] === run);
  const cellOf = (level, run) =>
    (entryOf(level, run).loss / entryOf(level, runs[0]).loss).toFixed(3) +
    (entryOf(level, run).inConfidenceSet ? '\\*' : '');
  return runs.map((run) => (run ? levels.map((level) => cellOf(level, run)).join(', ') : ''));
}

export default function information() {
  if (!hasShared) return `${TITLE}\n\nThis needs the series in ../shared.`;
  const indices = {
    'S&P 500': joined(sp500File, { vix: ['sp500_vix', 'vix'], variance: ['spx', 'rv5'] }),
    Nasdaq: joined(realized('nasdaq'), { variance: ['nasdaq', 'rv5'] }),
    'FTSE 100': joined(realized('ftse100_rk'), { variance: ['ftse100_rk', 'rk_parzen'] }),
  };
  const columns = Object.values(indices).map(cellsOf);
  return `${TITLE}

From \`npm run bench -- information\`: the scores at 1% and 5% over those of \`garch()\`, with a 1,000-day window refitted every
10 days. A star marks the 90% model confidence set. The VIX is Cboe's, and the realised variances are the Oxford-Man
Institute's. The pooled model has not seen these indices.

${table(
  ['Data', 'Model', ...Object.entries(indices).map(([name, { span }]) => `${name}, ${span}`)],
  METHODS.map(([data, name], m) => [data, name, ...columns.map((cells) => cells[m])]),
)}`;
}
