// Records what the compatibility suite expects, from a build of release 0.1.0:
//   node scripts/record-release.js <folder of the built release>

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, PROGRAMS } from '../test/compat/support/project.js';

const COMMANDS = ['fit', 'forecast', 'backtest', 'compare', 'simulate', 'batch', 'worker', 'app'];

const [release] = process.argv.slice(2);
if (!release || JSON.parse(readFileSync(join(release, 'package.json'), 'utf8')).version !== '0.1.0')
  throw new Error('Give the folder of a built checkout of release 0.1.0.');

const project = createProject(release);
const inSuite = (name) => new URL(`../test/compat/${name}`, import.meta.url);

async function outputOf(run, expected = 0) {
  const { status, stdout, stderr } = await run;
  if (status !== expected) throw new Error(stderr.slice(-2000));
  return stdout;
}

/** One entry a line, so that a diff names the case. */
function writeExpected(name, record) {
  const lines = Object.entries(record).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  writeFileSync(inSuite(`expected/${name}.json`), `{\n${lines.join(',\n')}\n}\n`);
}

async function recordStoredFiles() {
  writeFileSync(project.path('updated-fits.jsonl'), await outputOf(project.node(['support/store-fits.js'])));
  await outputOf(project.quantail('fit short.csv -m garch --simple --save command-fit.json'));
  const batch = 'batch wide.csv --returns -t 0.2 --threads 1 -o results.jsonl';
  await outputOf(project.quantail(`${batch} -m ewma(lambda=0.9)`), 3);
  await outputOf(project.quantail(`${batch} -m historical(window=30) --brief`), 3);
  for (const name of ['updated-fits.jsonl', 'command-fit.json', 'results.jsonl'])
    for (const target of [inSuite(`stored/${name}`), project.path(`stored/${name}`)])
      copyFileSync(project.path(name), target);
}

/** Each spelling of each flag, with `=` after one that takes a value. */
async function flagsOf(command) {
  const help = await outputOf(project.quantail(`${command} --help`));
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( [<[])?/gm)]
    .filter(([, , long]) => long !== '--help')
    .flatMap(([, short, long, value]) => [short, long].filter(Boolean).map((flag) => (value ? `${flag}=` : flag)));
}

try {
  await recordStoredFiles();
  writeExpected(
    'flags',
    Object.fromEntries(await Promise.all(COMMANDS.map(async (name) => [name, await flagsOf(name)]))),
  );
  for (const program of PROGRAMS) {
    const { seen } = await project.observe(program);
    const failed = Object.entries(seen).filter(([, value]) => value?.threw || value === false);
    if (failed.length > 0) throw new Error(`The release fails programs/${program}.js: ${JSON.stringify(failed)}`);
    writeExpected(program, seen);
  }
} finally {
  project.remove();
}
