import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasShared, sharedFolder } from '../../scripts/series.js';
import { fastest } from '../measure.js';
import { digits, duration, table, times } from '../report.js';
import { target } from '../targets.js';

const KINDS = [
  'hybrid',
  'garch',
  'egarch',
  'zeroDrift',
  'locationScale',
  'caviar',
  'smoothTransition',
  'smoothTransitionGarch',
  'ewma',
  'historical',
  'combine',
];

/** Runs one measurement of ../isolated.js in a process of its own. */
const isolated = (...args) =>
  JSON.parse(execFileSync(process.execPath, [fileURLToPath(new URL('../isolated.js', import.meta.url)), ...args]));

/** The command with its defaults, on the corpus's files whole. */
function wholeCorpus() {
  if (!hasShared) return '';
  const cwd = mkdtempSync(join(tmpdir(), 'quantail-bench-'));
  const folder = `${sharedFolder}/data/assets`;
  const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
  try {
    const elapsed = fastest(() => execFileSync(process.execPath, [cli, 'batch', folder], { cwd, stdio: 'pipe' }), 1);
    return `\`quantail batch\` with its defaults takes ${duration(elapsed)} on ${readdirSync(folder).length} price files of 3,400 to 6,200 days.`;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export default function scaling() {
  const rows = KINDS.map((kind) => {
    const { short, long, shortMemory, longMemory, refit } = isolated('scaling', kind);
    const memory = [shortMemory, longMemory].map((bytes) => `${digits(bytes / 1e6, 2)} MB`).join(', ');
    target(`\`${kind}\` on ten times the length: ${digits(long / short)}x the time`, 'at most 15x', long <= 15 * short);
    return [`\`${kind}\``, duration(short), duration(long), times(long / short), memory, duration(refit)];
  });
  const [one, two] = ['1', '2'].map((threads) => isolated('portfolio', threads));
  const speedUp = one.elapsed / two.elapsed;
  const identical = one.digest === two.digest;
  target(`Two threads: ${digits(speedUp)}x one`, '1.7x, with identical results', speedUp >= 1.7 && identical);
  target(`Memory on two threads: ${digits(two.peak / 1e6)} MB`, 'under 300 MB', two.peak < 300e6);
  return `## Length

A fit at the 5% level with its default standard errors, on 2,500 and on 25,000 simulated returns: the mean over three
series. Memory is the size of the kernel's arena. The last column is a day of a daily-refit backtest on a 1,000-day window.

${table(['Model', '2,500', '25,000', 'Ratio', 'Memory', 'Daily refit'], rows)}

## Many series on threads

\`backtestMany\` on 500 simulated series of 2,500 days, each with \`hybrid()\` refitted daily from day 1,000 at two levels.
Memory is the peak resident size of the whole process.

${table(
  ['Threads', 'Time', 'Memory'],
  [one, two].map(({ elapsed, peak }, i) => [i + 1, duration(elapsed), `${digits(peak / 1e6)} MB`]),
)}

Two threads are ${times(speedUp)} as fast as one, with ${identical ? 'identical' : 'DIFFERENT'} results.

${wholeCorpus()}`;
}
