// Runs the cases of one program, and prints a sketch of what each gave.

import { sketch } from './sketch.js';

const { cases, tolerance } = await import(`../programs/${process.argv[2]}.js`);
const seen = {};
for (const [name, run] of Object.entries(cases)) {
  try {
    seen[name] = sketch(await run());
  } catch (error) {
    seen[name] = { threw: String(error) };
  }
}
console.log(JSON.stringify({ tolerance, seen }));
