// What a user waits for in a new process. The ratios to the last release go to the terminal only.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { corpus, hasShared, sharedFolder } from '../../scripts/series.js';
import { fastest } from '../measure.js';
import { builtRelease } from '../release.js';
import { digits, duration, geometricMean, overCorpus, table } from '../report.js';
import { target } from '../targets.js';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const [SCRIPT, DIST] = [local('../first-fits.js'), local('../../dist')];
const WITH_MEAN = { mean: 'constant', innovations: 'normal' };

/** Each with how many fits are timed, and its target. */
const MODELS = [
  ['GJR with a mean', { kind: 'garch', ...WITH_MEAN }, 200, 1.7],
  ['EGARCH with a mean', { kind: 'egarch', ...WITH_MEAN }, 200, 3],
  ['The same with a t distribution', { kind: 'egarch', ...WITH_MEAN, innovations: 't' }, 200, 3],
  ['APARCH with a mean', { kind: 'garch', ...WITH_MEAN, delta: 'estimate' }, 200, 2],
  ['AR(1) and GJR with a skewed t', { kind: 'garch', mean: { ar: 1 }, innovations: 'skewT' }, 200, 2],
  ['`recommended()`', { kind: 'recommended' }, 200, 2],
  ['`smoothTransition()`', { kind: 'smoothTransition' }, 4, 3],
];
const ROUNDS = 3;

/** Both sides take turns, so that a busy moment slows neither alone. Gives each side's rounds. */
function inTurn(sides, run, rounds = ROUNDS) {
  const results = sides.map(() => []);
  for (let round = 0; round < rounds; round++) sides.forEach((side, k) => results[k].push(run(side)));
  return results;
}

function firstFits(sides, folder) {
  const [data, file] = [corpus(), join(folder, 'series.json')];
  writeFileSync(file, JSON.stringify(data.map(({ returns }) => [...returns])));
  return MODELS.map(([name, model, count, least]) => {
    const run = (dist) =>
      JSON.parse(execFileSync(process.execPath, [SCRIPT, dist, file, JSON.stringify(model), count]));
    const runs = inTurn(sides, run, count < 10 ? 1 : ROUNDS);
    const [now, then] = runs.map((rounds) =>
      data.slice(0, count).map((_, i) => Math.min(...rounds.map(({ times }) => times[i]))),
    );
    if (then) {
      const {
        mean,
        worst,
        name: slowest,
      } = overCorpus(
        data,
        now.map((time, i) => then[i] / time),
      );
      target(
        `${name}: ${digits(mean)}x the release, and ${digits(worst, 2)}x on ${slowest}`,
        `${least}x, and none slower`,
        mean >= least && worst >= 1,
      );
      const excess = Math.max(...runs[0][0].values.map((value, i) => value - runs[1][0].values[i]));
      if (model.kind !== 'recommended')
        target(`${name}: at most ${excess.toExponential(0)} above the release`, '1e-7', excess <= 1e-7);
    }
    const each = now.map((time, i) => time / Math.ceil((count - i) / data.length));
    return [name, duration(geometricMean(each)), duration(Math.max(...each))];
  });
}

const timeOf = (args) => fastest(() => execFileSync(process.execPath, args, { stdio: 'ignore' }), 1);

function commands(sides, folder) {
  const files = ['aapl', 'gs', 'iwm', 'pg', 'tlt', 'gld', 'cvx', 'dis'].map(
    (name) => `${sharedFolder}/data/assets/${name}.csv`,
  );
  mkdirSync(join(folder, 'prices'));
  files.forEach((file, i) => copyFileSync(file, join(folder, 'prices', `${i}.csv`)));
  const cases = [
    ['`risk` on one file', files.slice(0, 3).map((file) => ['risk', file]), 2.5],
    ['`risk` on a folder of eight', [['risk', join(folder, 'prices')]], 2],
    ['`compare`', [['compare', files[0]]], 2.5],
  ];
  const best = (args, rounds) =>
    inTurn(sides, (dist) => timeOf([join(dist, 'cli.js'), ...args]), rounds).map((times) => Math.min(...times));
  const rows = cases.map(([name, lines, least]) => {
    const times = lines.map((args) => best(args, 2));
    const ratio = geometricMean(times.map(([now, then]) => then / now));
    if (sides.length > 1) target(`${name}: ${digits(ratio)}x the release`, `${least}x`, ratio >= least);
    return [name, duration(geometricMean(times.map(([now]) => now)))];
  });
  const late = best(['--version'], 5)[0] - Math.min(...inTurn([0], () => timeOf(['-e', '']), 5)[0]);
  target(`--version: ${digits(late, 2)} ms after an empty program`, '60 ms', late < 60);
  return rows;
}

async function checkReading(sides) {
  const bytes = readFileSync(`${sharedFolder}/data/assets/aapl.csv`);
  const readers = await Promise.all(sides.map((dist) => import(pathToFileURL(join(dist, 'io.js')))));
  const [now, then] = inTurn(readers, ({ readReturns }) => fastest(() => readReturns(bytes), 10)).map((times) =>
    Math.min(...times),
  );
  if (then) target(`Reading 5,569 rows: ${digits(then / now)}x the release`, '3x', then >= 3 * now);
}

export default async function first() {
  if (!hasShared) return '## In a new process\n\nThis needs the corpus in ../shared.';
  const sides = [DIST, builtRelease('0.2.0')].filter(Boolean);
  const folder = mkdtempSync(join(tmpdir(), 'quantail-bench-'));
  try {
    await checkReading(sides);
    return `## In a new process

These are the first 200 fits of a process, with standard errors, on the last 2,500 days of 37 assets in turn. For
\`smoothTransition\` they are the first four. The times include compiling the kernel.

${table(['Model', 'A fit', 'Slowest series'], firstFits(sides, folder))}

Whole commands take this long on files of about 5,500 days. On files of over 100 kB, both use a second core.

${table(['Command', 'Time'], commands(sides, folder))}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
