// npm run bench [-- suite ...] [--write]

import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { hasShared } from '../scripts/series.js';
import { printTargets } from './targets.js';

const SUITES = [
  'core',
  'first',
  'rolling',
  'intervals',
  'pooled',
  'regression',
  'likelihood',
  'extensions',
  'nonlinear',
  'smooth-transition',
  'seasonal',
  'kernel',
  'scaling',
  'output',
  'reader',
  'portfolio',
  'browser',
  'async',
  'accuracy',
  'horizons',
  'calendar',
  'information',
  'books',
];

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
if (positionals.some((name) => !SUITES.includes(name))) {
  console.error(`Name any of ${SUITES.join(', ')}. With --write, their sections of the docs are rewritten.`);
  process.exit(1);
}

if (values.write && !hasShared) {
  console.error('The published figures are from the data in ../shared, so --write needs that folder.');
  process.exit(1);
}

const machine = `${cpus().length} cores of ${cpus()[0]
  .model.replace(/\(R\)| Processor/g, '')
  .trim()} with Node ${process.versions.node}`;

/** Puts each section in place of the one with its heading, or at the page's end. */
function write(page, markdown) {
  const file = new URL(`../docs/${page}.md`, import.meta.url);
  const sectionsOf = (text) => text.split(/^(?=## )/m).map((section) => section.trim());
  const sections = sectionsOf(readFileSync(file, 'utf8'));
  for (const section of sectionsOf(markdown)) {
    const place = sections.findIndex((old) => old.split('\n')[0] === section.split('\n')[0]);
    sections[place < 0 ? sections.length : place] = section;
  }
  writeFileSync(file, `${sections.join('\n\n')}\n`);
}

for (const name of positionals.length > 0 ? positionals : SUITES) {
  const { default: run, page = 'speed' } = await import(`./suites/${name}.js`);
  const footer = ['speed', 'replication/kernel'].includes(page)
    ? `\n\nFrom \`npm run bench -- ${name}\`, on ${machine}.`
    : '';
  const markdown = await format((await run()) + footer, { parser: 'markdown', printWidth: 120, proseWrap: 'always' });
  console.log(markdown);
  printTargets(name);
  if (values.write) write(page, markdown);
}
