import { backtest, componentGarch, evaluate, fit, forecast, garch, historical, recommended } from 'quantail';
import { assets, columns, hasShared } from '../../scripts/series.js';
import { leftOut, leftOutBefore } from '../left-out.js';
import { geometricMean, table } from '../report.js';
import { target } from '../targets.js';

export const page = 'replication/accuracy';

const HORIZON = 10;
const TAU = [0.01, 0.05];
const ROLLING = { tau: TAU, window: 1000, refitEvery: 50 };
const percent = (share) => `${(100 * share).toFixed(2)}%`;
const total = (values) => values.reduce((a, b) => a + b, 0);

const ownForecast =
  (model) =>
  ({ returns, ranges }) =>
    backtest(model, returns, { ...ROLLING, ranges, horizon: HORIZON, overlap: false }).levels.map(
      ({ evaluation }) => evaluation,
    );

function rootOfTime({ returns }) {
  const { start, levels } = backtest(garch(), returns, ROLLING);
  const sums = returns
    .subarray(start, 1 - HORIZON)
    .map((_, i) => total(returns.subarray(start + i, start + i + HORIZON)));
  return levels.map(({ tau, quantiles }) => {
    const scaled = sums.map((_, i) => Math.sqrt(HORIZON) * quantiles[i]);
    return evaluate(sums, scaled, tau, { horizon: HORIZON });
  });
}

const METHODS = {
  '`garch()`': ownForecast(garch()),
  '`recommended()` with ranges': ownForecast(recommended()),
  "`garch({ innovations: 't' })`": ownForecast(garch({ innovations: 't' })),
  '`componentGarch()`': ownForecast(componentGarch()),
  '`historical()`': ownForecast(historical()),
  "One day's `garch()` times √10": rootOfTime,
};

const SPANS = [10, 60, 250];

/** At 1% in each tail, from every day's forecast: the hit rate, and the score over that of the root of time. */
function growthOf(model, { returns, ranges, start }) {
  const options = { ...ROLLING, tau: [0.01, 0.99], ranges, start };
  const daily = backtest(model, returns, options).levels;
  return SPANS.map((horizon) => {
    const { outcomes, levels } = backtest(model, returns, { ...options, horizon });
    return levels.map(({ tau, quantiles }, i) => {
      const loss = (at) => total(outcomes.map((value, t) => (value - at(t)) * (tau - (value < at(t)))));
      const hits = outcomes.filter((value, t) => (tau < 0.5 ? value < quantiles[t] : value > quantiles[t])).length;
      const ratio = loss((t) => quantiles[t]) / loss((t) => Math.sqrt(horizon) * daily[i].quantiles[t]);
      return { hitRate: hits / outcomes.length, ratio };
    });
  });
}

function growthRows(name, data, modelAt) {
  const all = data.map((series, s) => growthOf(modelAt(s), series));
  return SPANS.map((horizon, h) => [
    h === 0 ? name : '',
    horizon,
    ...['lower', 'upper'].flatMap((side, i) => {
      const hitRate = total(all.map((own) => own[h][i].hitRate)) / all.length;
      const ratios = all.map((own) => own[h][i].ratio);
      if (horizon === HORIZON)
        target(`${name}, ${side} tail: ${percent(hitRate)} hits`, '0.8-1.3%', hitRate >= 0.008 && hitRate <= 0.013);
      return [percent(hitRate), geometricMean(ratios).toFixed(3), Math.max(...ratios).toFixed(2)];
    }),
  ]);
}

/** How often a VaR or shortfall is below that of a day less, after each asset's worst and best day. */
function countFalls(data) {
  let falls = 0;
  for (const { returns, ranges } of data) {
    for (const extreme of [Math.min, Math.max]) {
      const end = returns.indexOf(extreme(...returns.subarray(1000)), 1000) + 1;
      const fitted = fit(recommended(), returns.slice(0, end), { tau: [0.01, 0.99], ranges: ranges.slice(0, end) });
      const sizes = Array.from({ length: 250 }, (_, day) =>
        forecast(fitted, { horizon: day + 1 }).levels.flatMap(({ quantile, expectedShortfall }) =>
          [quantile, expectedShortfall].map(Math.abs),
        ),
      );
      falls += sizes.filter((own, day) => day > 0 && own.some((size, k) => size < sizes[day - 1][k])).length;
    }
  }
  return falls;
}

function longerHorizons(data) {
  const { early, later } = leftOutBefore(data, '2013');
  const others = ['us20_2000_2022', 'dow30_2008_2016', 'world_2013_2024'].flatMap(columns);
  const rows = [
    ...growthRows(`${data.length} assets`, data, leftOut(data).blended),
    ...growthRows('Trained before 2013, scored from then', later, early.blended),
    ...growthRows(`${others.length} other series, from closes`, others, () => recommended()),
  ];
  const falls = countFalls(data);
  target(`VaR or shortfall fell ${falls} times as the horizon grew`, 'never', falls === 0);
  return `## Longer horizons

From \`npm run bench -- horizons\`: the 99% VaR of \`recommended()\` for a long and a short position, forecast on every day. No asset
is scored by coefficients that were trained on it. Score is over that of the one-day VaR times the root of the horizon. The spans
overlap and assets share their crises, so the figures for 250 days rest on very few events.

${table(['Case', 'Days', 'Long: breaches', 'Score', 'Worst', 'Short: breaches', 'Score', 'Worst'], rows)}`;
}

export default async function horizons() {
  if (!hasShared) return '## Ten days ahead\n\nThis needs the corpus in ../shared.';
  const data = await assets();
  const scores = Object.values(METHODS).map((method) => data.map(method));
  const rows = Object.keys(METHODS).map((name, m) => {
    const at = (i, field) => scores[m].map((levels) => levels[i][field]);
    const ratios = TAU.map((_, i) => at(i, 'loss').map((loss, s) => loss / scores[0][s][i].loss));
    return [
      name,
      ...ratios.map((own) => geometricMean(own).toFixed(3)),
      Math.max(...ratios.flat()).toFixed(3),
      ...TAU.map((_, i) => percent(total(at(i, 'hits')) / total(at(i, 'n')))),
      TAU.map((_, i) => at(i, 'kupiec').filter(({ pValue }) => pValue < 0.05).length).join(', '),
    ];
  });
  const spans = total(scores[0].map(([{ n }]) => n)).toLocaleString('en');
  return `## Ten days ahead

From \`npm run bench -- horizons\`: ${spans} spans of ten days that do not overlap, of the same assets and windows. Breaches are over all
the spans, and Kupiec fails counts assets at 1% and at 5%; chance alone gives two. The pooled coefficients are the shipped
ones, which have seen these assets.

${table(['Model', 'Score 1%', 'Score 5%', 'Worst', 'Breaches 1%', 'Breaches 5%', 'Kupiec fails'], rows)}

${longerHorizons(data)}`;
}
