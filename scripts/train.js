// Trains the pooled model on the shared corpus, and says whether that gives the shipped coefficients.
// With --write it replaces them, which is for a set that has not been released.

import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { trainPooled } from 'quantail';
import { assets, hasShared } from './series.js';

const FILE = 'src/models/pooled/shipped.ts';

if (!hasShared) {
  console.error('Training needs the price files in ../shared/data/assets.');
  process.exit(1);
}

const all = await assets();
const { coefficients } = trainPooled(all);
const days = all.reduce((sum, { returns }) => sum + returns.length, 0);
const [first, last] = [
  all.map(({ dates }) => dates[0]).sort()[0],
  all
    .map(({ dates }) => dates.at(-1))
    .sort()
    .at(-1),
];
const seen = `${all.length} assets and ${days.toLocaleString('en')} days, from ${first} to ${last}`;
const source = await format(
  `// The set 'daily-1', written by npm run train: ${seen}.

import type { Coefficients } from './coefficients.js';

export const SHIPPED: Coefficients = ${JSON.stringify(coefficients)};
`,
  { ...(await resolveConfig(FILE)), filepath: FILE },
);
if (process.argv.includes('--write')) writeFileSync(FILE, source);
const isSame = readFileSync(FILE, 'utf8') === source;
console.log(`Trained on ${seen}. The coefficients ${isSame ? 'are' : 'DIFFER from'} those in ${FILE}.`);
process.exitCode = isSame ? 0 : 1;
