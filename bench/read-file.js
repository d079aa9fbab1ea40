// Reads one file in a process of its own, and prints what that cost.

import { readFileSync } from 'node:fs';
import { readReturns } from 'quantail/io';

const content = readFileSync(process.argv[2]);
const began = performance.now();
let outcome;
try {
  outcome = `${readReturns(content).returns.length.toLocaleString('en')} returns`;
} catch (error) {
  outcome = `refused, ${error.code}`;
}
console.log(
  JSON.stringify({ outcome, elapsed: performance.now() - began, peak: 1024 * process.resourceUsage().maxRSS }),
);
