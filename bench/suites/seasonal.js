import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { backtest, garch, hybrid, seasonal } from 'quantail';
import { hasShared } from '../../scripts/series.js';
import { hourly, shares } from '../calendar-data.js';
import { duration, geometricMean, table } from '../report.js';
import { target } from '../targets.js';

const PROGRAM = fileURLToPath(new URL('../long-calendar.js', import.meta.url));

/** The least of several turns each, taken in alternation. */
function ratioOf(own, plain) {
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < 10; turn++) {
    const began = performance.now();
    [own, plain][turn % 2]();
    best[turn % 2] = Math.min(best[turn % 2], performance.now() - began);
  }
  return best[0] / best[1];
}

function costRow(label, data, model) {
  const ratios = data.map(({ series, options }) =>
    ratioOf(
      () => backtest(seasonal({ model }), series, options),
      () => backtest(model, series.returns, options),
    ),
  );
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  target(`${label}, ${model.kind}: ${mean.toFixed(2)} times`, 'at most 1.3', mean <= 1.3);
  return [label, `\`${model.kind}()\``, mean.toFixed(1), worst.toFixed(1)];
}

export default function cost() {
  if (!hasShared) return '## The calendar\n\nThis needs the corpus in ../shared.';
  const rows = Object.entries({ Hourly: hourly(), Shares: shares() }).flatMap(([label, data]) =>
    [garch(), hybrid()].map((model) => costRow(label, data, model)),
  );
  const [tenth, whole] = [1e5, 1e6].map((n) => JSON.parse(execFileSync(process.execPath, [PROGRAM, String(n)])));
  target(
    `a million bars: ${(whole.elapsed / tenth.elapsed).toFixed(1)} times a tenth`,
    'at most 12',
    whole.elapsed <= 12 * tenth.elapsed,
  );
  target(`a million bars: ${Math.round(whole.peak / 1e6)} MB`, 'under 500 MB', whole.peak < 5e8);
  return `## The calendar

This is the time of a backtest by \`seasonal\`, with its dates as text, over that of the same model without dates. The series and
windows are those of [the calendar's page](replication/calendar.md#what-it-gains).

${table(['Data', 'Model', 'Time', 'Worst series'], rows)}

A seasonal GARCH backtest of a million minute bars takes ${duration(whole.elapsed)} and ${Math.round(whole.peak / 1e6)} MB, with a window of 5,000 and a refit every 1,000.`;
}
