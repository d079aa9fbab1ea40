import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { digits, duration, table } from '../report.js';
import { target } from '../targets.js';

const SCRIPT = fileURLToPath(new URL('../large-book.js', import.meta.url));
const CASES = [
  ['recommended', 20, 12],
  ['recommended', 50, 6],
  ['recommended', 500, 3],
  ['dcc', 20, 4],
  ['dcc', 500, 1],
];

export default function portfolio() {
  const runs = CASES.map((each) => JSON.parse(execFileSync(process.execPath, [SCRIPT, ...each])));
  const memoryOf = ({ peak }) => `${digits(peak / 1e6)} MB`;
  const [few, some, many] = runs;
  target(`20 assets, once warm: ${duration(few.warm)}`, '150 ms', few.warm < 150);
  target(
    `500 assets: ${duration(many.first)}, ${memoryOf(many)}`,
    '1 s and 300 MB',
    many.first < 1000 && many.peak < 300e6,
  );
  target(`Ten times the assets cost ${digits(many.warm / some.warm)} times as much`, 12, many.warm <= 12 * some.warm);
  const rows = runs.map((run, k) => [
    `\`${CASES[k][0]}()\``,
    CASES[k][1],
    duration(run.first),
    duration(run.warm),
    memoryOf(run),
  ]);
  return `## Portfolios

These are calls of \`portfolioRisk\` for ten days at two levels, on 2,500 simulated days, with contributions and standalone
figures. Memory is the peak of the whole process after its first call.

${table(['Model', 'Assets', 'First call', 'Later calls', 'Memory'], rows)}`;
}
