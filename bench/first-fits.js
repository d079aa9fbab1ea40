// The first fits of a new process, with the library in the folder that is named. It takes the series in
// turn, and prints each one's time and criterion as JSON.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [dist, file, specification, count] = process.argv.slice(2);
const library = await import(pathToFileURL(`${dist}/index.js`));
const data = JSON.parse(readFileSync(file, 'utf8')).map((returns) => Float64Array.from(returns));
const { kind, ...options } = JSON.parse(specification);
const model = library[kind](options);

const times = data.map(() => 0);
const values = [];
for (let k = 0; k < Number(count); k++) {
  const began = performance.now();
  const { volatility, levels } = library.fit(model, data[k % data.length]);
  times[k % data.length] += performance.now() - began;
  values[k % data.length] = volatility?.objective ?? levels[0].loss;
}
console.log(JSON.stringify({ times, values }));
