// What `npm start` shows: the hybrid model on the S&P 500 of 2000-2020, refitted every day.

import { backtest, fit, hybrid, summary } from 'quantail';
import { sp500 } from './series.js';

const returns = sp500('2000-01-01', '2020-12-31');
const tau = [0.01, 0.05];
console.log('S&P 500, 2000-2020, in percent log returns\n');
console.log(`${summary(fit(hybrid(), returns, { tau }))}\n`);

const started = performance.now();
const result = backtest(hybrid(), returns, { tau, start: 1000 });
const elapsed = performance.now() - started;
console.log(summary(result));
console.log(`\n${returns.length - result.start} daily refits took ${elapsed.toFixed(0)} ms.`);
