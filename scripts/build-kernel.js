// Compiles assembly/ and writes what src/kernel imports: its modules as text, a function for each routine, and their types.

import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { split } from './split-kernel.js';

// The kernel specialises a loop by inlining it with constant arguments. Those must be folded in first,
// or the optimiser merges the look-alike copies back into one loop that branches.
const specialise = {
  afterCompile: (module) => module.runPasses(['precompute-propagate', 'vacuum', 'precompute-propagate', 'vacuum']),
};

// These run a few times a pass, or do much for one call, so inlining them would only make the bundles larger.
const NOT_INLINED = ['*/jets/*Jet', '*/newton/copy', '*/newton/addDays*', '*/newton/planChord*', '*/bounded-step/plan'];
const keepCalls = {
  afterCompile(module) {
    for (const pattern of NOT_INLINED) {
      binaryen.setPassArgument('no-inline', pattern);
      module.runPasses(['no-inline']);
    }
  },
};

const { error } = await asc.main(['--config', 'asconfig.json', ...process.argv.slice(2)], {
  stderr: process.stderr,
  transforms: [specialise, keepCalls],
});
if (error) process.exit(1);

// Base64 would cut bytes apart and gzip a third worse. Here ORDER lists the 256 values from the commonest down, and a
// module gives each byte by its place in that list. A number is a digit for its low six bits, after a mark for its high two.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MARKS = ['', '-', '.', ','];
const whole = readFileSync('build/quantail.wasm');
const counts = new Uint32Array(256);
for (const byte of whole) counts[byte]++;
const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
const textOf = (numbers) => numbers.map((number) => MARKS[number >> 6] + DIGITS[number & 63]).join('');
const encoded = (bytes) => textOf([...bytes].map((byte) => order.indexOf(byte)));

const { base, parts } = split(whole, readFileSync('assembly/index.ts', 'utf8'));
const texts = [
  ['ALPHABET', DIGITS + MARKS.join('')],
  ['BASE', encoded(base)],
  ...parts.map(({ bytes }, k) => [`PART_${k}`, encoded(bytes)]),
];
const strings = texts.map(([name, text]) => `export const ${name}: string = '${text}';\n`);
writeFileSync('build/wasm.ts', `export const ORDER = [${order.join(',\n')}];\n${strings.join('')}`);

const functions = parts.flatMap(({ names }, k) =>
  names.map(
    (name, place) =>
      `export let ${name}: KernelExports['${name}'] = routine('${name}', wasm.PART_${k}, ${place}, (to) => (${name} = to));`,
  ),
);
writeFileSync(
  'build/routines.ts',
  `import { routine } from '../src/kernel/module.js';
import type { KernelExports } from './exports.js';
import * as wasm from './wasm.js';

${functions.join('\n')}
`,
);

const declarations = readFileSync('build/quantail.d.ts', 'utf8').matchAll(/^ *export (?:declare )?function (.*)$/gm);
const members = [...declarations].map(([, signature]) => signature).filter((text) => !text.startsWith('instantiate'));
writeFileSync(
  'build/exports.ts',
  `export interface KernelExports {\nmemory: WebAssembly.Memory;\n${members.join('\n')}\n}\n`,
);
