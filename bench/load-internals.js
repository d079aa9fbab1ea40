// Bundles internals.ts, so that it runs as fast as the library does.

import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const outfile = new URL('../build/internals.js', import.meta.url);
const entry = fileURLToPath(new URL('internals.ts', import.meta.url));
buildSync({ entryPoints: [entry], outfile: fileURLToPath(outfile), bundle: true, format: 'esm', target: 'es2022' });

export default await import(outfile);
