// Compiles assembly/ and writes what src/kernel imports: the module in base64, and its exports' types.

import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const { error } = await asc.main(['--config', 'asconfig.json'], { stdout: process.stdout, stderr: process.stderr });
if (error) process.exit(1);

const base64 = readFileSync('build/quantail.wasm').toString('base64');
writeFileSync('build/wasm.ts', `const inlined: string = '${base64}';\nexport default inlined;\n`);

const declarations = readFileSync('build/quantail.d.ts', 'utf8').matchAll(/^ *export (?:declare )?function (.*)$/gm);
const members = [...declarations].map(([, signature]) => signature).filter((text) => !text.startsWith('instantiate'));
writeFileSync(
  'build/exports.ts',
  `export interface KernelExports {\nmemory: WebAssembly.Memory;\n${members.join('\n')}\n}\n`,
);
