import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { digits, duration, table } from '../report.js';
import { target } from '../targets.js';

const SCRIPT = fileURLToPath(new URL('../large-book.js', import.meta.url));
const ROUTES = [
  ['recommended', 1000],
  ['dcc', 10_000],
];

export default function portfolio() {
  const rows = ROUTES.flatMap(([route, allowed]) =>
    [20, 500].map((assets) => {
      const [one, ten] = [1, 10].map((days) =>
        JSON.parse(execFileSync(process.execPath, [SCRIPT, route, assets, days])),
      );
      const peak = Math.max(one.peak, ten.peak);
      const memory = `${digits(peak / 1e6)} MB`;
      if (assets === 500)
        target(
          `500 assets by ${route}: ${duration(one.elapsed)}, ${memory}`,
          `${duration(allowed)} and 500 MB`,
          one.elapsed < allowed && peak < 500e6,
        );
      return [`\`${route}()\``, assets, duration(one.elapsed), duration(ten.elapsed), memory];
    }),
  );
  return `## Books

\`portfolioRisk\` at two levels on 2,500 simulated days, with contributions and standalone figures. Each is the first call in a
new process, and memory is the process's peak.

${table(['Route', 'Assets', 'One day', 'Ten days', 'Memory'], rows)}`;
}
