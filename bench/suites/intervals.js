import { fit } from 'quantail';
import { corpus } from '../../scripts/series.js';
import { fastest, time } from '../measure.js';
import { duration, overCorpus, table } from '../report.js';
import { target } from '../targets.js';

const MODELS = {
  "garch({ innovations: 't' })": { kind: 'garch', innovations: 't' },
  "zeroDrift({ start: 'estimate' })": { kind: 'zeroDrift', start: 'estimate' },
  'caviar()': { kind: 'caviar' },
  'locationScale()': { kind: 'locationScale' },
  'locationScale({ ma: 1 })': { kind: 'locationScale', ma: 1 },
  "smoothTransition({ recursion: 'separable' })": { kind: 'smoothTransition', recursion: 'separable' },
};

export default function intervals() {
  const data = corpus(2000);
  const rows = Object.entries(MODELS).map(([label, model]) => {
    const timed = ({ returns }, options) => fastest(() => fit(model, returns, options), 2);
    time(() => fit(model, data[0].returns, { intervals: true }), 0.5);
    const pairs = data.map((series) => [timed(series, {}), timed(series, { intervals: true })]);
    const [plain, whole] = [0, 1].map((k) => pairs.map((pair) => pair[k]));
    const added = Math.max(...whole.map((elapsed, s) => elapsed - plain[s]));
    target(`${label}: intervals add at most ${duration(added)}`, 'under 0.3 s', added < 300);
    const { mean, worst, name } = overCorpus(data, whole, Math.max);
    const without = overCorpus(data, plain).mean;
    const cost = mean < 1.2 * without ? 'about the same' : duration(mean);
    return [`\`${label}\``, duration(without), cost, `${duration(worst)}, ${name}`];
  });
  return `## Intervals

A fit at the 5% level to the last 2,000 days of ${data.length > 1 ? `each of ${data.length} assets` : 'the S&P 500'}: the geometric mean without and with
\`intervals: true\`, and the slowest with them.

${table(['Model', 'Without', 'With', 'Worst'], rows)}`;
}
