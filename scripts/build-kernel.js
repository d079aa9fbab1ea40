// Compiles assembly/ and writes what src/kernel imports: the module in base64, and its exports' types.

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

const base64 = readFileSync('build/quantail.wasm').toString('base64');
writeFileSync('build/wasm.ts', `const inlined: string = '${base64}';\nexport default inlined;\n`);

const declarations = readFileSync('build/quantail.d.ts', 'utf8').matchAll(/^ *export (?:declare )?function (.*)$/gm);
const members = [...declarations].map(([, signature]) => signature).filter((text) => !text.startsWith('instantiate'));
writeFileSync(
  'build/exports.ts',
  `export interface KernelExports {\nmemory: WebAssembly.Memory;\n${members.join('\n')}\n}\n`,
);
