// What a user waits for in a new process. The ratios to the last release go to the terminal only.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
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
  ['`smoothTransition()`', { kind: 'smoothTransition' }, 37, 3],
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
    const runs = inTurn(sides, run, count < 100 ? 1 : ROUNDS);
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

const ASSETS = `${sharedFolder}/data/assets`;
const assetFiles = () => readdirSync(ASSETS).map((name) => join(ASSETS, name));
const everyNth = (list, step) => list.filter((_, k) => k % step === 0);

function foldersOfEight(folder) {
  return [0, 1, 2, 3].map((k) => {
    const own = join(folder, `prices-${k}`);
    mkdirSync(own);
    for (const file of assetFiles().slice(8 * k, 8 * k + 8)) copyFileSync(file, join(own, basename(file)));
    return own;
  });
}

/** `pairs` has our time and the release's for each input. */
function checkRatio(name, pairs, least) {
  if (pairs[0].length < 2) return;
  const ratios = pairs.map(([now, then]) => then / now);
  const [mean, worst] = [geometricMean(ratios), Math.min(...ratios)];
  target(
    `${name}: ${digits(mean)}x the release, at worst ${digits(worst, 2)}x`,
    `${least}x`,
    mean >= least && worst >= 1,
  );
}

function commands(sides, folder) {
  const cases = [
    ['`risk` on one file', 'risk', everyNth(assetFiles(), 3), 2.5],
    ['`risk` on a folder of eight', 'risk', foldersOfEight(folder), 2],
    ['`compare`', 'compare', everyNth(assetFiles(), 8), 2.5],
  ];
  const best = (args, rounds) =>
    inTurn(sides, (dist) => timeOf([join(dist, 'cli.js'), ...args]), rounds).map((times) => Math.min(...times));
  const rows = cases.map(([name, command, inputs, least]) => {
    const pairs = inputs.map((input) => best([command, input], 2));
    checkRatio(name, pairs, least);
    const times = pairs.map(([now]) => now);
    return [name, inputs.length, duration(geometricMean(times)), duration(Math.max(...times))];
  });
  const empty = Math.min(...inTurn([0], () => timeOf(['-e', '']), 7)[0]);
  const late = best(['--version'], 7)[0] - empty;
  target(`--version: ${digits(late, 2)} ms after an empty program`, '60 ms', late < 60);
  return { rows, empty };
}

async function reading(sides) {
  const readers = await Promise.all(sides.map((dist) => import(pathToFileURL(join(dist, 'io.js')))));
  const pairs = assetFiles().map((file) => {
    const bytes = readFileSync(file);
    const rounds = inTurn(readers, ({ readReturns }) => fastest(() => readReturns(bytes), 4));
    return rounds.map((times) => Math.min(...times));
  });
  checkRatio('Reading a file', pairs, 3);
  const times = pairs.map(([now]) => now);
  return `Once warm, \`readReturns\` takes ${duration(geometricMean(times))} for such a file, and ${duration(Math.max(...times))} for the slowest.`;
}

export default async function first() {
  if (!hasShared) return '## In a new process\n\nThis needs the corpus in ../shared.';
  const sides = [DIST, builtRelease('0.2.0')].filter(Boolean);
  const folder = mkdtempSync(join(tmpdir(), 'quantail-bench-'));
  try {
    const [read, { rows, empty }] = [await reading(sides), commands(sides, folder)];
    return `## In a new process

These are the first 200 fits of a process, with standard errors, on the last 2,500 days of 37 assets in turn. For
\`smoothTransition\` there is one fit of each. The times include compiling the kernel.

${table(['Model', 'A fit', 'Slowest series'], firstFits(sides, folder))}

These are whole commands on some of those assets' files, which have 3,400 to 6,200 days. The times include the
${duration(empty)} that Node takes to start. The command starts from bytecode that suits only the Node that built it. With
another Node, a run takes a few hundredths of a second longer.

${table(['Command', 'Inputs', 'Time', 'Slowest'], rows)}

${read}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
