// Compiles assembly/ and writes what src/kernel imports: the module as text, and its exports' types.

import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// The kernel specialises a loop by inlining it with constant arguments. Those must be folded in first,
// or the optimiser merges the look-alike copies back into one loop that branches.
const specialise = {
  afterCompile: (module) => module.runPasses(['precompute-propagate', 'vacuum', 'precompute-propagate', 'vacuum']),
};

const { error } = await asc.main(['--config', 'asconfig.json', ...process.argv.slice(2)], {
  stderr: process.stderr,
  transforms: [specialise],
});
if (error) process.exit(1);

// Base64 would cut bytes apart and gzip a third worse. Here the 256 values are listed from the commonest down, and then
// each byte by its place in that list. A number is a digit for its low six bits, after a mark for its high two.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const MARKS = ['', '-', '.', ','];
const bytes = [...readFileSync('build/quantail.wasm')];
const counts = new Uint32Array(256);
for (const byte of bytes) counts[byte]++;
const values = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
const numbers = [...values, ...bytes.map((byte) => values.indexOf(byte))];
const text = numbers.map((number) => MARKS[number >> 6] + DIGITS[number & 63]).join('');
writeFileSync(
  'build/wasm.ts',
  `export const ALPHABET: string = '${DIGITS}${MARKS.join('')}';\nconst inlined: string = '${text}';\nexport default inlined;\n`,
);

const declarations = readFileSync('build/quantail.d.ts', 'utf8').matchAll(/^ *export (?:declare )?function (.*)$/gm);
const members = [...declarations].map(([, signature]) => signature).filter((text) => !text.startsWith('instantiate'));
writeFileSync(
  'build/exports.ts',
  `export interface KernelExports {\nmemory: WebAssembly.Memory;\n${members.join('\n')}\n}\n`,
);
