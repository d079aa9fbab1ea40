// The first fits of a new process, with the library in the folder that is named. Prints JSON.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [dist, file, name, count] = process.argv.slice(2);
const library = await import(pathToFileURL(`${dist}/index.js`));
const data = JSON.parse(readFileSync(file, 'utf8')).map((returns) => Float64Array.from(returns));
const { garch, egarch, recommended, smoothTransition } = library;
const model = new Function('garch', 'egarch', 'recommended', 'smoothTransition', `return ${name}`)(
  garch,
  egarch,
  recommended,
  smoothTransition,
);

const times = data.map(() => 0);
const values = [];
for (let k = 0; k < Number(count); k++) {
  const began = performance.now();
  const { volatility, levels } = library.fit(model, data[k % data.length]);
  times[k % data.length] += performance.now() - began;
  values[k % data.length] = volatility?.objective ?? levels[0].loss;
}
console.log(JSON.stringify({ times, values }));
