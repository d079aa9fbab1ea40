// npm run bench [-- suite ...] [--write]

import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { printTargets } from './targets.js';

const SUITES = [
  'core',
  'rolling',
  'regression',
  'likelihood',
  'nonlinear',
  'smooth-transition',
  'kernel',
  'scaling',
  'browser',
  'accuracy',
];

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
if (positionals.some((name) => !SUITES.includes(name)) || (values.write && positionals.length > 0)) {
  console.error(`Name any of ${SUITES.join(', ')}, or run them all with --write to update the docs.`);
  process.exit(1);
}

const sections = [];
async function add(markdown) {
  sections.push(await format(markdown, { parser: 'markdown', printWidth: 120, proseWrap: 'always' }));
  console.log(sections.at(-1));
}

await add(`# Speed

One run of \`npm run bench -- --write\` on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.
Both sides get the same data in the same run, and a ratio counts only if their answers agree. A time is the mean
over the fastest of several batches of 50 ms or more, which discounts a busy neighbour.
Ours is taken through the public interface, after a warm-up of up to 1.5 s (a process's first few thousand small fits take about twice as long).
R's is taken inside R, without its start-up. The peers are Debian's
\`r-cran-tseries\`, \`r-cran-quantreg\` and \`r-cran-fgarch\`. On a shared machine a ratio can still move by a third between runs.`);
for (const name of positionals.length > 0 ? positionals : SUITES) {
  await add(await (await import(`./suites/${name}.js`)).default());
  printTargets(name);
}

if (values.write) {
  const [speed, choosing] = ['speed', 'choosing'].map((name) => new URL(`../docs/${name}.md`, import.meta.url));
  // The last section closes the page on choosing a model.
  const accuracy = sections.pop();
  writeFileSync(choosing, readFileSync(choosing, 'utf8').split(accuracy.split('\n')[0])[0] + accuracy);
  writeFileSync(speed, sections.join('\n'));
}
