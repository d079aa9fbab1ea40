import {
  backtest,
  caviar,
  combine,
  egarch,
  ewma,
  garch,
  historical,
  hybrid,
  locationScale,
  smoothTransition,
  zeroDrift,
} from 'quantail';
import { hasShared, series, sp500 } from '../../scripts/series.js';
import { table } from '../report.js';
import { target } from '../targets.js';

const SERIES = [
  'sp500_1999_2018',
  'dax_2002_2016',
  'hsi_1993_2012',
  'nikkei_laurent',
  'caviar_sp500',
  'caviar_gm',
  'caviar_ibm',
  'radioshack_2005_2015',
  'sieb_illiquid_2006_2016',
  'usdgbp_2002_2016',
  'dem2gbp',
  'eurchf_1999_2025',
  'bitcoin_2018_2024',
  'wti_1986_2026',
];

const MODELS = {
  'garch()': garch(),
  'combine()': combine(),
  "garch({ delta: 1, innovations: 'evt' })": garch({ delta: 1, innovations: 'evt' }),
  "garch({ innovations: 't' })": garch({ innovations: 't' }),
  'egarch()': egarch(),
  'hybrid()': hybrid(),
  'hybrid({ delta: 1 })': hybrid({ delta: 1 }),
  'zeroDrift()': zeroDrift(),
  'locationScale()': locationScale(),
  'caviar()': caviar(),
  'smoothTransition()': smoothTransition(),
  'ewma()': ewma(),
  'historical()': historical(),
};

export const page = 'choosing';

const TAU = [0.01, 0.05];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export default function accuracy() {
  // The first 8,000 days of oil end before its negative price.
  const data = hasShared ? SERIES.map((name) => series(name).slice(0, 8000)) : [sp500('2000', '2021')];
  const scores = Object.values(MODELS).map((model) =>
    data.map((returns) =>
      backtest(model, returns, { tau: TAU, window: 1000, refitEvery: 50 }).levels.map(({ evaluation }) => evaluation),
    ),
  );
  const relative = (runs, i) =>
    Math.exp(mean(runs.map((levels, s) => Math.log(levels[i].loss / scores[0][s][i].loss))));
  const rows = Object.keys(MODELS).map((name, m) => [
    `\`${name}\``,
    ...TAU.flatMap((_, i) => [
      relative(scores[m], i).toFixed(3),
      scores[m].filter((levels, s) => levels[i].loss < scores[0][s][i].loss).length,
      `${(100 * mean(scores[m].map((levels) => levels[i].hitRate))).toFixed(2)}%`,
    ]),
  ]);
  const blend = TAU.map((_, i) => relative(scores[1], i));
  target(
    `\`combine()\`'s relative loss on ${data.length} series: ${blend.map((loss) => loss.toFixed(3)).join(' and ')}`,
    'at most 0.99 at both levels, on ten series or more',
    data.length >= 10 && Math.max(...blend) <= 0.99,
  );
  const [mixed, single] = [combine(), garch()].map(
    (model) => backtest(model, sp500('2000', '2021'), { tau: TAU, refitEvery: 50 }).levels,
  );
  const expanding = TAU.map((_, i) => (mixed[i].evaluation.loss / single[i].evaluation.loss).toFixed(3));
  return `## Accuracy out of sample

From \`npm run bench -- accuracy\`: ${hasShared ? `${data.length} real series (five indices, four shares, three currencies, bitcoin and oil)` : 'the S&P 500 alone, since ../shared is missing'},
with a 1,000-day window refitted every 50 days. Loss is the geometric mean over the series of the check loss relative to
\`garch()\`; wins count the series on which it is lower. The blend was chosen on these series, so its figures flatter it a little.

${table(['Model', 'Loss 1%', 'Wins', 'Hit rate', 'Loss 5%', 'Wins', 'Hit rate'], rows)}

On the S&P 500 of 2000-2020 with an expanding window,
the relative loss of \`combine()\` is ${expanding.join(' and ')}.`;
}
