import { backtest, garch, hybrid, recommended, seasonal } from 'quantail';
import { hasShared } from '../../scripts/series.js';
import { hourly, shares } from '../calendar-data.js';
import { geometricMean, table } from '../report.js';
import { target } from '../targets.js';

export const page = 'replication/calendar';

const total = (slots, field) => slots.reduce((sum, slot) => sum + slot[field], 0);
const percent = (slots) => (100 * total(slots, 'hits')) / total(slots, 'n');

/** A label, a model, and the most that it may score on hourly bars and on shares. */
const MODELS = [
  ['`garch()`', garch()],
  ['`hybrid()`', hybrid()],
  ['`seasonal({ model: garch() })`', seasonal({ model: garch() })],
  ['`seasonal({ model: hybrid() })`', seasonal({ model: hybrid() }), [0.86]],
  ['`recommended()`', recommended(), [0.83, 0.82]],
];

function rowsOf(label, data, k) {
  const runs = MODELS.map(([, model]) => data.map(({ series, options }) => backtest(model, series, options).levels[0]));
  return MODELS.map(([name, , goals], m) => {
    const ratios = runs[m].map(({ evaluation }, s) => evaluation.loss / runs[0][s].evaluation.loss);
    const slots = runs[m].flatMap((level) => level.slots);
    const [score, marked] = [geometricMean(ratios), percent(slots.filter(({ isMarked }) => isMarked))];
    if (goals?.[k]) target(`${label}, ${name}: score ${score.toFixed(4)}`, `at most ${goals[k]}`, score <= goals[k]);
    if (goals?.[k])
      target(`${label}, ${name}: marked ${marked.toFixed(2)}%`, '0.5-1.6%', marked >= 0.5 && marked <= 1.6);
    return [
      label,
      name,
      score.toFixed(3),
      Math.max(...ratios).toFixed(3),
      `${percent(slots).toFixed(2)}%`,
      `${marked.toFixed(2)}%`,
    ];
  });
}

export default function calendar() {
  if (!hasShared) return '## What it gains\n\nThis needs the corpus in ../shared.';
  const [bars, reporting] = [hourly(), shares()];
  return `## What it gains

The score is the quantile score of the 99% VaR over that of \`garch()\`, so lower is better. The marked periods are the first bars
after a closure, or the days around a report. The ${bars.length} hourly series are scored from bar 4,000, with a window of 3,000 and a refit
every 250. The ${reporting.length} US shares begin in 2011, with a window of 1,000 and a refit every 50. The figures come from
\`npm run bench -- calendar\`, on data that the project does not ship.

${table(['Data', 'Model', 'Score', 'Worst series', 'Breaches', 'In marked periods'], [...rowsOf('Hourly', bars, 0), ...rowsOf('Shares', reporting, 1)])}`;
}
