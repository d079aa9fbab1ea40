// What `npm start` shows: the S&P 500 of 2000-2020 with a refit every day, and then the risk of holding it.

import { execFileSync } from 'node:child_process';
import { backtest, hybrid } from 'quantail';
import { sp500, sp500File } from './series.js';

const returns = sp500('2000-01-01', '2020-12-31');
const began = performance.now();
const [{ evaluation }] = backtest(hybrid(), returns, { tau: 0.01, start: 1000 }).levels;
console.log(
  `${evaluation.n} daily refits of the hybrid model on the S&P 500 took ${(performance.now() - began).toFixed(0)} ms.\n` +
    `Its 99% VaR was exceeded on ${evaluation.hits} days, against ${evaluation.expectedHits.toFixed(0)} expected.\n`,
);

console.log('$ npx quantail risk sp500-2000.csv --position 1m');
execFileSync(process.execPath, ['dist/cli.js', 'risk', sp500File, '--position', '1m'], { stdio: 'inherit' });
