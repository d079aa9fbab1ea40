import { backtest, componentGarch, evaluate, garch, historical, recommended } from 'quantail';
import { assets, hasShared } from '../../scripts/series.js';
import { geometricMean, table } from '../report.js';

export const page = 'choosing';

const HORIZON = 10;
const TAU = [0.01, 0.05];
const ROLLING = { tau: TAU, window: 1000, refitEvery: 50 };
const percent = (share) => `${(100 * share).toFixed(2)}%`;
const total = (values) => values.reduce((a, b) => a + b, 0);

const simulated =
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
  '`garch()`': simulated(garch()),
  '`recommended()` with ranges': simulated(recommended()),
  "`garch({ innovations: 't' })`": simulated(garch({ innovations: 't' })),
  '`componentGarch()`': simulated(componentGarch()),
  '`historical()`': simulated(historical()),
  "One day's `garch()` times √10": rootOfTime,
};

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

From \`npm run bench -- horizons\`: ${spans} spans of ten days that do not overlap, of the same assets and windows. Hits are over all
the spans, and Kupiec fails counts assets at 1% and at 5%; chance alone gives two. The pooled coefficients are the shipped
ones, which have seen these assets.

${table(['Model', 'Score 1%', 'Score 5%', 'Worst', 'Hits 1%', 'Hits 5%', 'Kupiec fails'], rows)}`;
}
